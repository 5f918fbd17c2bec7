"""The prefix that marks a field as one of a script pair: `$T01$UCyrl$Lrus%%`. Every field may have it."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import pyparsing as pp

from .syntax import Subfield

PAIR, SCRIPT, LANGUAGE = "T", "U", "L"
CODES = PAIR + SCRIPT + LANGUAGE
END = "%%"

_OUT_OF_PLACE = re.compile(r"(?:\$T\d{1,2})?\$U[A-Z][a-z]{3}(?:\$L[a-z]{3})?%%")


class Prefix(NamedTuple):
    subfields: tuple[Subfield, ...]
    rest: str
    fault: str = ""


@cache
def _grammar() -> pp.ParserElement:
    def signed(code: str, value: str) -> pp.ParserElement:
        return pp.Regex(rf" *\${code}({value})", as_match=True).add_parse_action(lambda found: [(code, found[0][1])])

    end = pp.Regex(f" *{END}").suppress()
    closed = (signed(PAIR, r"\d{1,2}") | signed(SCRIPT, "[^%$]{0,12}") | signed(LANGUAGE, "[^%$]{0,12}"))[0, 3] + end
    script = signed(SCRIPT, "[A-Z][a-z]{3}") + pp.Opt(signed(LANGUAGE, "[a-z]{3}"))
    left_open = (signed(PAIR, r"\d\d?") + pp.Opt(script)) | script
    prefix = pp.Group(closed) | pp.Group(left_open)("open")
    return (prefix + pp.Regex("(?s:.*)")).leave_whitespace().parse_with_tabs()


def take_prefix(content: str, *, has_own_t: bool) -> Prefix:
    """Parts a PICA3 field into its prefix and the rest. Where `$T` has a meaning of its own, only `%%` tells."""
    if not content.startswith(("$T", "$U", "$L", END)):
        return _out_of_place(content)
    try:
        found = _grammar().parse_string(content)
    except pp.ParseException:
        return _out_of_place(content)
    marks, rest = found[0], "".join(found[1:]).lstrip(" ")
    if "open" not in found:
        return Prefix(tuple((code, value.strip()) for code, value in marks if value.strip()), rest)
    return Prefix((), content) if has_own_t else Prefix(tuple(marks), rest, f"{END} must close the script prefix")


def _out_of_place(content: str) -> Prefix:
    if not (late := _OUT_OF_PLACE.search(content)):
        return Prefix((), content)
    rest = (content[: late.start()] + content[late.end() :]).strip(" ")
    return Prefix(take_prefix(late[0], has_own_t=False).subfields, rest, "the script prefix must open the field")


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
