"""How to tell which catalogue a record comes from. They all use the same tags, for different things.

A mark is a pattern for the start of a PICA3 line or a PICA+ field, in which `§` stands for PICA+'s delimiter.
"""

from collections.abc import Mapping
from typing import NamedTuple

CERTAIN = 2
LIKELY = 1
"""One such mark may be a slip of the keyboard."""

Marks = Mapping[str, int]

_TEXT = r"[^\n\x1e]{0,500}"
IN_ANY_FIELD = rf"(?:0\d\d[A-Z@](?:/\d\d)?|\d{{4}}) {_TEXT}"
_PLAIN_TEXT = r"[^\n$!]{0,500}"


class SourceCatalogue(NamedTuple):
    name: str
    """That of the dialect, if there is one."""
    title: str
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
        rf"(?:02[89]|04[14])[A-Z@](?:/\d\d)? {_TEXT}§7T[bfgnpsu]": CERTAIN,
        r"1[57]00 /1": CERTAIN,
        rf"20[01]0 {_PLAIN_TEXT}\*": LIKELY,
        rf"[345]\d\d\d {_TEXT} \[T[bfgnpsu]\w\w?\]": CERTAIN,
        rf"4\d\d\d {_TEXT}!--[A-Z][a-zA-Z]{{1,3}}--": CERTAIN,
        rf"4000 (?:#|{_PLAIN_TEXT} [:/] [^\n$]*+$)": LIKELY,
        rf"4030 {_PLAIN_TEXT} : [^\n$]*+$": LIKELY,
        r"4244 [fsz]#": CERTAIN,
    },
)

UNION_CATALOGUES: Marks = {
    r"002@ §0 ?[A-Z][a-zA-Z]u(?=\x1e| *$)": LIKELY,
    r"003[OT] §a ?OCoLC": LIKELY,
    r"039[B-S] §i": LIKELY,
    f"{IN_ANY_FIELD} ; ID: gnd/": CERTAIN,
    r"000K utf8": CERTAIN,
    r"0500 [A-Z][a-zA-Z]u *$": LIKELY,
    r"1500 [a-z]{3}(?=\$| *$)": LIKELY,
    r"1700 X[A-Z]-": LIKELY,
    r"2000 [^\n$*]{0,30}\$[cf]": LIKELY,
    rf"4000 {_PLAIN_TEXT}[^\s$]\$[dh]\S": CERTAIN,
    r"4030 [^\n$]{0,200}\$n": LIKELY,
    rf"41[5-8]\d {_TEXT}[^\s$]\$l\S": CERTAIN,
    r"4244 \|[fsz]\|": CERTAIN,
}
"""What K10plus has in common with the two catalogues that were united in it."""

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
CATALOGUES = {origin.name: origin for origin in (DNB, K10PLUS, *PREDECESSORS)}
