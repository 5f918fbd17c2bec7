"""The dialect of the German National Library (DNB) and the serials database ZDB."""

from ..dialect import Dialect, Linking
from . import authorities, dump_expansions, expansions
from .codes import agencies
from .directory import DIRECTORY
from .inheritance import inherit
from .marc import RULES
from .marc.links_76x_78x import designator_table
from .record_types import PART_LEVELS, is_deletion

# K10plus gives the same tags other meanings. Each pattern matches the start of a line or field
# that DNB data never holds, in PICA3 or in PICA+ (whose delimiters are U+001F and `$`).
K10PLUS = (
    r"000K utf8",
    r"0500 [A-Z][a-zA-Z]u *$",
    r"1500 [a-z]{3}\b",
    r"1700 X[A-Z]-",
    r"2000 [^\n$*]{0,30}\$[cf]",
    r"30[01]0 [^\n]{0,200} ; ID: gnd/",
    r"4000 [^\n$!]{0,500}\$[dh]",
    r"4030 [^\n$]{0,200}\$n",
    r"4950 ",
    r"002@ [\x1f$ƒ]0[A-Z][a-zA-Z]u(?:\x1e| *$)",
    r"007G [\x1f$ƒ][ci]",
    r"003O [\x1f$ƒ]aOCoLC",
)

LINKING = Linking(
    title_of=expansions.title_of,
    parts_of=dump_expansions.parts_of,
    heading_of=authorities.heading_of,
    authority=authorities.from_authority_record,
    as_text=expansions.as_text,
    inherit=inherit,
    naming_tags=frozenset({"3000", "3100", "3210", "3220", "4000"}),
    filing_tags=frozenset({"3210", "3220"}),
    part_levels=PART_LEVELS,
    parent_tags=frozenset({"4000", "4140", "4160"}),
)

DNB = Dialect(
    "dnb",
    agencies.DNB,
    DIRECTORY,
    RULES,
    LINKING,
    foreign={"K10plus": K10PLUS},
    codes_tag="0600",
    is_deletion=is_deletion,
    code_tables={"4244": designator_table()},
    mapped_last=frozenset({"3211"}),
)
