"""Lists the marks that show which catalogue a record comes from. All use the same tags, for different things.

A mark is a pattern for the start of a PICA3 line or a PICA+ field, in which `§` stands for PICA+'s delimiter.
"""

from collections.abc import Mapping
from typing import NamedTuple

CERTAIN = 2
"""The weight of a mark that is enough by itself."""
LIKELY = 1
"""The weight of a mark that needs a second one, since one alone may be a slip of the keyboard."""

Marks = Mapping[str, int]
"""Marks with their weights."""

_TEXT = r"[^\n\x1e]{0,500}"
"""Any text within one field."""
_PLAIN_TEXT = r"[^\n$!]{0,500}"
"""Text within one PICA3 line, with no `$` and no link."""
IN_ANY_FIELD = rf"(?:0\d\d[A-Z@](?:/\d\d)?|\d{{4}}) {_TEXT}"
"""The start of a mark that may stand anywhere in a field with any tag."""


class SourceCatalogue(NamedTuple):
    """A catalogue that records may come from."""

    name: str
    """A short name, which is also that of the catalogue's dialect if there is one."""
    title: str
    """The name in messages."""
    marks: Marks


DNB = SourceCatalogue(
    "dnb",
    "DNB/ZDB",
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
    r"002@ §0 ?[A-Z][a-zA-Z]u(?=\x1e| *$)": LIKELY,  # a type such as Aau
    r"003[OT] §a ?OCoLC": LIKELY,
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
"""The marks that K10plus has in common with the two catalogues that were united in it."""

K10PLUS = SourceCatalogue(
    "k10plus",
    "K10plus",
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
    {
        r"007G §c": CERTAIN,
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
    {
        r"007G §2": CERTAIN,
        rf"{IN_ANY_FIELD} \[GNDNR:": CERTAIN,
    },
)

PREDECESSORS = (GBV, SWB)
CATALOGUES = {catalogue.name: catalogue for catalogue in (DNB, K10PLUS, *PREDECESSORS)}
