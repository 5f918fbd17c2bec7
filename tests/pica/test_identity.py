"""The short way to a record's IDN and type must agree with the parser."""

from hypothesis import given
from hypothesis import strategies as st

from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.identity import usual_identity
from pica3marc.pica.parsing.parser import Parser
from pica3marc_mappings.dnb import DNB
from support import examples

HEADER = "SET: S1 [12] TTL: 3         PPN: 88800002X                            SEITE1 ."
LINES = [
    *(HEADER, HEADER.replace("X", "x"), f"{HEADER} Eingabe: gestern", "PPN: 888000030"),
    *("0100 888000014", "  0100 888000030", "0100 88000014", "0100 888000014 ", "0100 \x1bI888000030\x1bN"),
    *("0500 Aa", "\t0500 Abvz", "0500 A\u200ba", "0500", "0500 Tp1", "\x1bI0500 Oa\x1bN"),
    *("4000 Die @Flut", ""),
]
PARSER = Parser(DNB)


def test_a_typed_and_a_downloaded_record_take_the_short_way():
    assert usual_identity("0100 888000014\n0500 Aa\n4000 Die @Flut") == ("888000014", "Aa")
    assert usual_identity(f"{HEADER}\n\n0500 Abvz\n4000 Die @Flut") == ("88800002X", "Abvz")


@examples(500)
@given(st.lists(st.sampled_from(LINES), min_size=1, max_size=4).map("\n".join))
def test_the_identity_is_that_of_the_parsed_lines(text):
    frame = Frame("pica3", text, "", 1)
    record = PARSER.skim(frame)
    assert PARSER.identity(frame) == (record.idn, record.type)
