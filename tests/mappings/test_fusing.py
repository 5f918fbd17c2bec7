"""A fused grammar must do what the composed one does."""

import pyparsing as pp
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.dnb.expansion_grammar import expansion
from pica3marc_mappings.grammar.elements import Signs
from pica3marc_mappings.grammar.fusing import fused
from pica3marc_mappings.k10plus import K10PLUS
from support import examples

PIECES = [
    *"!#*{}[]|, :",
    *(
        "!888000014!",
        "!888000014",
        "888000014!",
        "#12#",
        "f#",
        "q#",
        "|s|",
        "--Abvz--",
        ": ",
        " [Tp1]",
        " <Ulm>",
        " ; ",
    ),
    *("++", " / ", " = ", " : ", "$n", "$t", "$l", "$BHrsg.", " ; ID: gnd/1", "Alt, Ada", "Flut", "von"),
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=8).map("".join)


def composed(dialect, tag):
    entry = dialect.directory.for_pica3(tag)
    return entry.grammar(entry) + pp.StringEnd()


def outcome(grammar, text):
    try:
        return [token for token in grammar.parse_string(text) if isinstance(token, tuple)]
    except pp.ParseFatalException as fault:
        return fault.loc, fault.msg
    except pp.ParseException:
        return None


GRAMMARS = {f"DNB {tag}": composed(DNB, tag) for tag in ("4000", "4004", "4160", "4180", "4243", "4244")}
GRAMMARS |= {f"K10plus {tag}": composed(K10PLUS, tag) for tag in ("4180", "4244")} | {"expansion": expansion}


@pytest.mark.parametrize("name", GRAMMARS)
def test_a_fused_grammar_gives_the_same_subfields_and_faults(name):
    slow, fast = GRAMMARS[name].copy().leave_whitespace().parse_with_tabs(), fused(GRAMMARS[name])

    @examples(300)
    @given(TEXTS)
    def compare(text):
        assert outcome(fast, text) == outcome(slow, text)

    compare()


@pytest.mark.parametrize("dialect", [DNB, K10PLUS], ids=lambda dialect: dialect.name)
def test_each_shipped_grammar_becomes_one_token(dialect):
    grammars = [composed(dialect, entry.pica3) for entry in dialect.directory if entry.grammar]
    assert {isinstance(fused(grammar), pp.Token) for grammar in [expansion, *grammars]} == {True}


def test_a_choice_drops_what_its_failed_branch_had_read():
    signs = Signs(DNB.directory.for_pica3("4004"))
    numbered = signs.enclosed("l") + pp.ZeroOrMore(pp.Regex("x")) + pp.Regex("!")
    assert list(fused(numbered | signs.text("a")).parse_string("*1*x")) == [("a", "*1*x")]


def test_a_parse_action_is_kept():
    inner = (pp.Regex("a") + pp.Regex("b")).add_parse_action(lambda: [("a", "seen")])
    assert list(fused(pp.And([inner, pp.StringEnd()])).parse_string("ab")) == [("a", "seen")]
