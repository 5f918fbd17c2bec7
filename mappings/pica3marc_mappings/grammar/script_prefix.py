"""The prefix that marks a field as one of a script pair: `$T01$UCyrl$Lrus%%`. Every field may have it."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import pyparsing as pp
from pyparsing import Opt

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.directory import Sign

from .elements import Value

PAIR, SCRIPT, LANGUAGE = "T", "U", "L"
CODES = PAIR + SCRIPT + LANGUAGE
END = "%%"

_OUT_OF_PLACE = re.compile(r"(?:\$T\d{1,2})?\$U[A-Z][a-z]{3}(?:\$L[a-z]{3})?%%")


class Prefix(NamedTuple):
    subfields: tuple[Subfield, ...]
    rest: str
    expected: str = ""
    """What is missing at `position`, if the prefix is malformed."""
    position: int = 0


def _signed(code: str, value: str) -> pp.ParserElement:
    return Value(rf" *\${code}(?P<value>{value})", Sign(code, f"${code}…"))


@cache
def _grammar() -> pp.ParserElement:
    pair_number = _signed(PAIR, r"\d{1,2}")
    script = _signed(SCRIPT, "[A-Z][a-z]{3}")
    language = _signed(LANGUAGE, "[a-z]{3}")
    # `check` tells whether what stands before the end mark is a code.
    any_code = _signed(SCRIPT, "[^%$]{0,12}") | _signed(LANGUAGE, "[^%$]{0,12}")
    end = pp.Regex(f" *{END}").suppress()

    closed = (pair_number | any_code)[0, 3] + end
    left_open = (pair_number + Opt(script + Opt(language))) | (script + Opt(language))
    rest = pp.Regex(".*", re.DOTALL)
    return ((pp.Group(closed) | pp.Group(left_open)("open")) + rest).leave_whitespace().parse_with_tabs()


def take_prefix(content: str, *, has_own_t: bool) -> Prefix:
    """Parts a PICA3 field into its prefix and the rest. Where `$T` has a meaning of its own, only `%%` tells."""
    try:
        found = _grammar().parse_string(content)
    except pp.ParseException:
        return _out_of_place(content)
    subfields, rest = tuple(found[0]), "".join(found[1:]).lstrip(" ")
    if "open" not in found:
        return Prefix(subfields, rest)
    if has_own_t:
        return Prefix((), content)
    return Prefix(subfields, rest, f'"{END}" after the script prefix', len(content) - len(rest))


def _out_of_place(content: str) -> Prefix:
    if not (late := _OUT_OF_PLACE.search(content)):
        return Prefix((), content)
    rest = (content[: late.start()] + content[late.end() :]).strip(" ")
    subfields = take_prefix(late[0], has_own_t=False).subfields
    return Prefix(subfields, rest, "no script prefix here, since it must open the field", late.start())


def prefix_length(subfields: Sequence[Subfield]) -> int:
    """How many of a field's first subfields are its prefix."""
    codes = ""
    for code, _ in subfields[:3]:
        if code not in CODES or code in codes:
            break
        codes += code
    is_numbered = codes.startswith(PAIR) and subfields[0][1].isdigit() and len(subfields[0][1]) <= 2
    return len(codes) if SCRIPT in codes or is_numbered else 0


def spelled(subfields: Sequence[Subfield]) -> str:
    return "".join(f"${code}{value}" for code, value in subfields) + END if subfields else ""
