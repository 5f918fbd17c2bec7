"""What the expansion of a link tells about the linked title, in PICA3 and in a dump."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import pyparsing as pp

from ..dialect import FieldData
from ..headings import PERSONS
from ..syntax import EXPANSION, LINK, Entry, Subfield
from . import authorities

if TYPE_CHECKING:
    from pica3marc.model import Field, Record

_MARKED_CREATOR = r"(?>.*?\[T[a-z][0-9z]?\])[^:]*+"
# With no type and no type mark, only the shape of a name tells it from a title that has a colon.
_NAME_WORDS = r"(?![a-zäöü])[^\s\d,:]+(?: (?:/[^,:<]+?|(?![a-zäöü])[^\s\d,:<]+)){0,3}"
_EVIDENT_CREATOR = rf"(?=.{{0,200}}?: )(?:{_NAME_WORDS}, {_NAME_WORDS}(?: <[^:>]*>)?|[^:<\[]+ <[^:>]*>(?: / [^:]+)?)"
_CREATOR = rf"(?(1)(?:|{_MARKED_CREATOR}|.*?)|(?:{_MARKED_CREATOR}|{_EVIDENT_CREATOR}))"
_GRAMMAR = pp.Regex(
    rf"(?:-- ?(\w{{1,6}}) ?--)?(?:({_CREATOR}):(?: |$))?(.*)",
    re.DOTALL,
    as_match=True,
).parse_with_tabs()
_IN_BRACKETS = re.compile(r"\[((?:[^\[\]]|\[[^\[\]]*+\])*+)\]")

# A dump's codes for the data of a linked title, with the field and subfield each comes from.
_COPIED = {
    "g": ("0500", "0"),
    "i": ("2110", "0"),
    "I": ("2005", "0"),
    "D": ("3220", "a"),
    "V": ("3220", "a"),
    "W": ("3210", "a"),
    "X": ("3210", "r"),
    "k": ("3210", "k"),
    "Y": ("4000", "a"),
    "a": ("4000", "a"),
    "3": ("4000", "e"),
    "h": ("4000", "h"),
    "q": ("4000", "q"),
    "M": ("4005", "r"),
    "N": ("4005", "l"),
    "O": ("4005", "a"),
    "P": ("4005", "e"),
    "Q": ("4005", "h"),
    "p": ("4030", "p"),
    "J": ("4030", "n"),
    "R": ("1700", "a"),
    "S": ("5050", "e"),
    "B": ("5050", "f"),
    "U": ("2000", "f"),
    "2": ("2010", "0"),
    "Z": ("2010", "f"),
}
_OLD_CREATOR = {"K": "a", "c": "g", "b": "b", "x": "g", "s": "0"}
_AUTHORITY_TYPE = re.compile(r"T[a-z]\d")


def title_of(field: Field) -> list[FieldData]:
    if field.expansion:
        return _from_dump(field.expansion)
    return list(_from_text(text)) if (text := field.get(EXPANSION)) else []


@lru_cache(maxsize=256)
def _from_text(text: str) -> tuple[FieldData, ...]:
    """`--Abvz--Creator [Tb1]: [Title]`, where all but the title may be missing."""
    type_, creator, title = _GRAMMAR.parse_string(text)[0].groups()
    fields: list[FieldData] = []
    if type_:
        fields.append(("0500", (("0", type_),), ()))
    if creator:
        is_person = authorities.from_text(creator, "").kind in PERSONS
        fields.append(("3000" if is_person else "3100", ((EXPANSION, creator),), ()))
    if title := title.strip():
        bracketed = _IN_BRACKETS.fullmatch(title)
        fields.append(("4000", (("a", bracketed[1] if bracketed else title),), ()))
    return tuple(fields)


def _from_dump(expansion: Sequence[Subfield]) -> list[FieldData]:
    headings, rest = _headings_and_rest(expansion)
    fields: list[FieldData] = []
    for heading in headings:
        kind = heading[0][1][1:2]
        fields.append(("3000" if kind in PERSONS else "3210" if kind == "u" else "3100", ((LINK, ""),), tuple(heading)))
    copied: list[tuple[str, list[Subfield]]] = []
    latest: dict[str, list[Subfield]] = {}
    tag = ""
    for code, value in rest:
        if code == "0":  # The ZDB number comes before the title, an ISBN after it.
            tag, code = "2000" if "4000" in latest else "2110", "0"
        elif code == "T" and tag in ("2000", "2010"):
            code = "c"
        elif code == "h" and tag == "3210":
            pass
        elif code in _COPIED:
            tag, code = _COPIED[code]
        else:
            continue
        if tag not in latest or _starts_another(tag, code, latest[tag]):
            latest[tag] = []
            copied.append((tag, latest[tag]))
        latest[tag].append((code, value.strip()))
    return fields + [(tag, tuple(subfields), ()) for tag, subfields in copied]


def _starts_another(tag: str, code: str, so_far: list[Subfield]) -> bool:
    """Repeated fields of the target arrive as one run of subfields."""
    if tag == "4030":
        return so_far[-1][0] == "n"
    if tag == "4005":
        return code in "rl" or (code == "a" and so_far[-1][0] != "l")
    return tag in ("2000", "2010") and (code == "0" or so_far[-1][0] == "f")


def _headings_and_rest(expansion: Sequence[Subfield]) -> tuple[list[list[Subfield]], list[Subfield]]:
    """Names and titles share their codes, so only the position tells them apart."""
    headings: list[list[Subfield]] = []
    rest: list[Subfield] = []
    in_heading = old_layout = has_name = False
    for code, value in expansion:
        if code == "7" or (code == "g" and _AUTHORITY_TYPE.fullmatch(value)):
            headings.append([("7", value)])
            in_heading, old_layout, has_name = True, code == "g", False
        elif not in_heading or code in ("g" if old_layout else "WY4j") or (code == "D" and has_name):
            in_heading = False
            rest.append((code, value))
        elif not old_layout or code in _OLD_CREATOR:
            headings[-1].append((_OLD_CREATOR[code] if old_layout else code, value))
            has_name = has_name or code in "aPt"
    return headings, rest


def as_text(field: Field, entry: Entry, target: Record) -> str:
    """A dump's full expansion as PICA3 shows it. `target` is what `title_of` makes of the field."""
    codes = dict(field.expansion)
    if "Y" in codes or field.expansion[0][0] == "g":
        return of_record(target, shows_type=entry.shows_type)
    if "j" in codes or entry.is_item:  # A class is shown by its notation, a library by its name.
        return codes.get("a", "")
    kind = {"028": "p", "029": "b"}.get(entry.tag[:3], "s")
    return authorities.as_text(authorities.heading_of(field, kind))


def of_record(record: Record, *, shows_type: bool = False) -> str:
    """The expansion that a PICA3 link to this record gets."""
    creator = ""
    if name := record.first("3000") or record.first("3100"):
        creator = name.get(EXPANSION) or authorities.as_text(
            authorities.heading_of(name, "p" if name.pica3 == "3000" else "b")
        )
    work = record.first("3210")
    uniform = authorities.heading_of(work, "u").work if work else ()
    filed_under = record.value("3220", "a") or (uniform[0][1] if uniform else "")
    title = f"[{filed_under}]" if filed_under else record.value("4000", "a")
    if shows_type:
        return f"--{record.type}--{creator}: {title}".rstrip()
    return f"{creator}: {title}" if creator else title
