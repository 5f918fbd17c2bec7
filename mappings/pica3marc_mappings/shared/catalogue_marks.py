"""Lists the marks that show which catalogue a record comes from. All use the same tags, for different things.

A mark is a pattern for the start of a PICA3 line or a PICA+ field, as the parser has read it. Its part up to the first
blank must be a pattern for the tag. `§` stands for PICA+'s delimiter, and `OWN_IDN` for the record's own number.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

DECISIVE = 10
"""The weight of a mark that outweighs all that a record has in common with DNB or K10plus."""
CERTAIN = 2
"""The weight of a mark that is enough by itself."""
LIKELY = 1
"""The weight of a mark that needs a second one, since one alone may be a slip of the keyboard."""

Marks = Mapping[str, int]
"""Marks with their weights."""

OWN_IDN = "‹IDN›"

_TEXT = r"[^\n]{0,500}"
"""Any text within one field."""
_VALUE = r"[^\n§]{0,500}"
"""Text within one subfield of PICA+."""
_PLAIN_TEXT = r"[^\n$!]{0,500}"
"""Text within one PICA3 line, with no `$` and no link."""
IN_ANY_FIELD = rf"(?:0\d\d[A-Z@](?:/\d\d)?|\d{{4}}) {_TEXT}"
"""The start of a mark that may stand anywhere in a field with any tag."""
IN_A_HEADING = rf"0(?:2[89]|41)[A-Z](?:/\d\d)? {_TEXT}"
"""The start of a mark that may stand anywhere in a name or subject heading of PICA+."""
WORDS_OF_WIDE_MARKS = ("ID", "GNDNR", "#")
"""A wide mark is one that starts with `IN_ANY_FIELD` or `IN_A_HEADING`. Each must contain one of these words.

Searching for wide marks is slow, so it is done only in a record whose raw text has one of the words.
"""


class SourceCatalogue(NamedTuple):
    """A catalogue that records may come from."""

    name: str
    """A short name, which is also that of the catalogue's dialect if there is one."""
    title: str
    """The name in messages."""
    dialect: str
    """The dialect in which its records are read. For a catalogue that is not supported, it is the most similar one."""
    marks: Marks
    marks_against_k10plus: Marks = MappingProxyType({})
    """Marks that DNB's records may have too. They count only once a record is known to be of a union catalogue."""

    @property
    def is_supported(self) -> bool:
        return self.dialect == self.name


DNB = SourceCatalogue(
    "dnb",
    "DNB/ZDB",
    "dnb",
    {
        r"007G §a": CERTAIN,
        r"007I §S": LIKELY,
        r"001@ §a": LIKELY,
        r"044N §b": LIKELY,
        r"047A §S": LIKELY,
        r"021A §[x9]": LIKELY,
        r"021B §": LIKELY,
        rf"(?:02[89]|04[14])[A-Z@](?:/\d\d)? {_TEXT}§7T[bfgnpsu]": CERTAIN,  # a GND type in $7
        r"1[57]00 /1": CERTAIN,
        rf"20[01]0 {_PLAIN_TEXT}\*": LIKELY,  # an ISBN or ISSN that ends with *
        rf"[345]\d\d\d {_TEXT} \[T[bfgnpsu]\w\w?\]": CERTAIN,  # [Tp1] in an expansion
        rf"4\d\d\d {_TEXT}!--[A-Z][a-zA-Z]{{1,3}}--": CERTAIN,  # --Abvz-- after a link
        rf"4000 (?:#|{_PLAIN_TEXT} [:/] [^\n$]*+$)": LIKELY,  # ISBD punctuation in place of $d and $h
        rf"4030 {_PLAIN_TEXT} : [^\n$]*+$": LIKELY,  # Place : Publisher
        r"4244 [fsz]#": CERTAIN,
    },
)

UNION_CATALOGUE_MARKS: Marks = {
    r"002@ §0[A-Z][a-zA-Z]u$": LIKELY,  # a type such as Aau
    r"003[OT] §aOCoLC": LIKELY,
    r"039[B-S] §i": LIKELY,
    f"{IN_ANY_FIELD} ; ID: gnd/": CERTAIN,
    r"000K utf8": CERTAIN,
    r"0500 [A-Z][a-zA-Z]u *$": LIKELY,
    r"1500 [a-z]{3}(?=\$| *$)": LIKELY,  # a language with no /1
    r"1700 X[A-Z]-": LIKELY,
    r"2000 [^\n$*]{0,30}\$[cf]": LIKELY,  # an ISBN with $c or $f in place of *
    rf"4000 {_PLAIN_TEXT}[^\s$]\$[dh]\S": CERTAIN,  # Title$dSubtitle
    r"4030 [^\n$]{0,200}\$n": LIKELY,
    rf"41[5-8]\d {_TEXT}[^\s$]\$l\S": CERTAIN,  # Series$lNumber
    r"4244 \|[fsz]\|": CERTAIN,
}
"""The marks that K10plus has in common with the other union catalogues."""

K10PLUS = SourceCatalogue(
    "k10plus",
    "K10plus",
    "k10plus",
    {
        r"007G §i": CERTAIN,
        r"003S §0": LIKELY,
        r"017[CGL] §[ua]": LIKELY,
        r"2240 [A-Z]{3}: ": LIKELY,
        r"49[56]0 ": LIKELY,
    },
)

GBV = SourceCatalogue(
    "gbv",
    "GBV (from before K10plus)",
    K10PLUS.name,
    {
        r"007G §c": CERTAIN,
        r"006[LX] §c": LIKELY,
        r"028L(?:/\d\d)? §": LIKELY,
        r"1700 X[A-Z]-[A-Z-]+ ; X": CERTAIN,
        r"4099 \$": LIKELY,
        rf"5[15]\d\d \|[a-z]\|!{_TEXT} ; ID: gnd/": CERTAIN,
        rf"710\d !{_TEXT} @ [a-z]": CERTAIN,
    },
)

SWB = SourceCatalogue(
    "swb",
    "SWB (from before K10plus)",
    K10PLUS.name,
    {
        r"007G §2": CERTAIN,
        r"006[LX] §2": LIKELY,
        rf"{IN_ANY_FIELD} \[GNDNR:": CERTAIN,
        # K10plus has given new numbers to the titles that it took from the SWB.
        rf"007G §iBSZ§0{OWN_IDN}$": DECISIVE,
        rf"2240 BSZ: ?{OWN_IDN}$": DECISIVE,
    },
    marks_against_k10plus={
        r"1130 druck$": LIKELY,
        r"013G §adruck$": LIKELY,
        r"30\d\d [^\n!]{0,30}!\w+![^\n;]++$": LIKELY,  # a linked person with no ` ; ID:`
        r"30\d\d [^\n!]{0,30}!\w+![^\n*;]{1,200}[^\s*]\*\d{3,4}-\d*\*(?!.* ; ID:)": CERTAIN,  # Name*1970-*
    },
)

OLD_HEBIS = SourceCatalogue(
    "old hebis",
    "hebis",
    DNB.name,
    {
        r"alg:$": DECISIVE,  # the heading of a title in an export
        rf"007A §0{_VALUE}§a[A-Z]{{3}}$": DECISIVE,  # the first number, and who gave it
        r"003O §0\d+§aOCoLC": LIKELY,
        f"{IN_A_HEADING}§#": CERTAIN,  # variant names for the search
    },
)

HEBIS = SourceCatalogue(
    "hebis",
    "hebis",
    K10PLUS.name,
    {
        # K10plus has `HEB` too, but with another number than the record's own.
        rf"007G §iHEB§0{OWN_IDN}$": DECISIVE,
        rf"2240 HEB: ?{OWN_IDN}$": DECISIVE,
    },
    marks_against_k10plus={
        r"[12]01C(?:/\d+)? §0": DECISIVE,  # the date of a library's data or an item
        r"247C(?:/\d+)? §[89]": DECISIVE,  # a link to the library that holds an item
    },
)

UNSUPPORTED = (GBV, SWB, OLD_HEBIS, HEBIS)
"""The catalogues that have no dialect. If a record has the marks of several, the first counts."""
CATALOGUES = {catalogue.name: catalogue for catalogue in (DNB, K10PLUS, *UNSUPPORTED)}
