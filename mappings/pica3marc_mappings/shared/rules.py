"""The rules for the fields that have one tag, one meaning and one MARC form in all dialects.

Each dialect puts them before its own rules. A field here still needs an `Entry` in the directory of each dialect.
"""

from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.tables.rules import Coded, Internal, Rule, Superseded, To

from .description import rda_type
from .fixed_fields import TIME, YEAR_OR_SPLIT_YEAR
from .names import EARLIEST
from .numbers import hyphenated_number
from .signs import GAP, STILL_RUNNING
from .subfields import equal_to

THESIS = {"a": "a", "d": "b", "e": "c", "f": "d", "g": "g"}
"""The subfields of 4204, with their codes in 502."""

RULES = (
    Coded("0210", "t", TIME.match),
    Coded("1100", "ab", YEAR_OR_SPLIT_YEAR.fullmatch),
    Superseded("1108", "the date as printed is in 264", "ab", beside="nop"),
    Internal("1698", "log of automatic matching and merging"),
    Rule("2019", "022", subfields={"0": "y"}),
    Rule("2020", hyphenated_number("024", "2 ", "a")),
    Rule("2029", hyphenated_number("024", "2 ", "z")),
    Rule("2051", "024", "7 ", subfields={"0": "a"}, append={"2": "doi"}),
    Rule("2052", "024", "7 ", subfields={"0": "a"}, append={"2": "hdl"}),
    Rule("2200", "030", subfields={"0": "a"}),
    Rule("0501", rda_type("336", "rdacontent")),
    Rule("0502", rda_type("337", "rdamedia")),
    Rule("0503", rda_type("338", "rdacarrier")),
    Internal("0501-0503", "groups the three types for display", "X"),
    Rule("4025", "362", "0 ", subfields={"a": "a"}),
    Coded("4024 7120 7140-7149", GAP + STILL_RUNNING, lambda flag: True),
    Coded("4213", "z", equal_to(EARLIEST)),
    Rule("3216", "383", subfields={code: code for code in "abcde2"}),
    Rule("3217", "384", "0 ", subfields={"a": "a"}),
    Rule("3217", "384", "1 ", subfields={"b": "a"}),
    Rule("4209", "508", subfields={"a": "a"}),
    Rule("4223", "511", "0 ", subfields={"a": "a"}),
    Rule("4225", "515", subfields={"a": To("a", without_filing_marks)}),
    Rule("4203", "555", "8 ", subfields={"a": "a"}),
)
