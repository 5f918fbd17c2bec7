"""A WinIBW download of K10plus glues the expansion to the PPN."""

from itertools import count

import pytest

from pica3marc_mappings.shared.check_digits import is_idn, with_check_digit
from support import parsed, rules_of

SHORT_PPNS = (with_check_digit(str(number)) for number in count(17770000))
UNMISTAKABLE = next(ppn for ppn in SHORT_PPNS if ppn.isdigit() and not is_idn(f"{ppn}1"))


def continued_by(character):
    """A PPN of nine digits that is a PPN with this character after it too."""
    return next(ppn for ppn in SHORT_PPNS if ppn.isdigit() and is_idn(ppn + character))


def link(tag, value, dialect="k10plus"):
    (record,), findings = parsed(f"002@ ƒ0Aau\n{tag} ƒ9{value}ƒlBand 1\n", dialect=dialect)
    field = record.first(tag)
    return field.get("9"), field.get("8"), rules_of(findings)


@pytest.mark.parametrize(
    ("tag", "ppn", "text"),
    [
        ("036F", UNMISTAKABLE, "Hefte / Amt$gNord"),
        ("036F", UNMISTAKABLE, "1001 Nacht"),
        ("036F", with_check_digit("177700001"), "1001 Nacht"),
        ("045Q/01", continued_by("8"), "85.40$jMarketing"),
        ("045Q/01", continued_by("8") + "8", "05.40$jMedien"),
        ("045R", continued_by("X"), "XF 1101: Medizin"),
        ("028A", continued_by("3") + "3", "Deich, Ada"),
        ("036F", continued_by("3") + "3", "BWL kompakt"),
        ("036F", continued_by("X"), "Xenien"),
        ("036F", continued_by("1"), "1984"),
        ("036F", continued_by("1") + "1", "2018 in Zahlen"),
        ("036F", continued_by("3"), "3. Bericht"),
    ],
)
def test_check_digit_and_text_tell_where_the_number_ends(tag, ppn, text):
    assert link(tag, ppn + text) == (ppn, text, [])


@pytest.mark.parametrize("text", ["3D-Druck", "50 Jahre", "XML kompakt"])
def test_a_number_that_could_end_in_two_places_is_reported(text):
    ppn = continued_by(text[0])
    assert link("036F", ppn + text) == (ppn + text[0], text[1:], ["link-ambiguous"])


def test_a_number_alone_has_no_expansion():
    ppn = continued_by("3") + "3"
    assert link("036F", ppn) == (ppn, "", [])


def test_dnb_glues_nothing():
    assert link("036F", f"{UNMISTAKABLE}Hefte", "dnb")[:2] == (f"{UNMISTAKABLE}Hefte", "")
