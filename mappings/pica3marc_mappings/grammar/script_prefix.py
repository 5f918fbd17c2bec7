"""The prefix that marks a field as one of a script pair: `$T01$UCyrl$Lrus%%`. Every field may have it."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import pyparsing as pp
from pyparsing import Group, Opt, Regex

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.directory import Sign

from .elements import SubfieldToken, keep_whitespace

PAIR = "T"
"""The code of the number that ties the two fields of a pair together."""
SCRIPT = "U"
LANGUAGE = "L"
CODES = PAIR + SCRIPT + LANGUAGE
END = "%%"

_FIRST_MARKS = (f"${PAIR}", f"${SCRIPT}")
_LONGEST_PAIR_NUMBER = 2
# `$UCyrl%%`, with or without `$T01` before the script and `$Lrus` after it.
_WELL_FORMED_PREFIX = re.compile(r"(?:\$T\d{1,2})?\$U[A-Z][a-z]{3}(?:\$L[a-z]{3})?%%")


class SplitContent(NamedTuple):
    """The content of a field, split into its script prefix and the rest."""

    prefix: tuple[Subfield, ...]
    rest: str
    expected: str = ""
    """What is missing at `position`, if the prefix is malformed."""
    position: int = 0


def _dollar_subfield(code: str, value_pattern: str) -> pp.ParserElement:
    return SubfieldToken(rf" *\${code}(?P<value>{value_pattern})", Sign(code, f"${code}…"))


@cache
def _grammar() -> pp.ParserElement:
    pair_number = _dollar_subfield(PAIR, r"\d{1,2}")
    script = _dollar_subfield(SCRIPT, "[A-Z][a-z]{3}")
    language = _dollar_subfield(LANGUAGE, "[a-z]{3}")
    # Before the end mark, any short text passes for a code. The command `check` tells whether it is one.
    any_code = _dollar_subfield(SCRIPT, "[^%$]{0,12}") | _dollar_subfield(LANGUAGE, "[^%$]{0,12}")
    end = Regex(f" *{END}").suppress()

    with_end = (pair_number | any_code)[0, len(CODES)] + end
    without_end = (pair_number + Opt(script + Opt(language))) | (script + Opt(language))
    rest = Regex(".*", re.DOTALL)
    return keep_whitespace((Group(with_end) | Group(without_end)("without_end")) + rest)


def may_have_prefix(content: str) -> bool:
    """Tells whether the content has any of the control characters that show a prefix."""
    return END in content or content.startswith(_FIRST_MARKS)


def split_prefix(content: str, *, has_own_t: bool) -> SplitContent:
    """Splits the content of a PICA3 field into its prefix and the rest.

    `has_own_t` says that `$T` has another meaning in this field. Then only `%%` shows that there is a prefix.
    """
    try:
        tokens = _grammar().parse_string(content)
    except pp.ParseException:
        return _split_misplaced_prefix(content)
    prefix = tuple(tokens[0])
    rest = "".join(tokens[1:]).lstrip(" ")
    if "without_end" not in tokens:
        return SplitContent(prefix, rest)
    if has_own_t:
        return SplitContent((), content)
    return SplitContent(prefix, rest, f'"{END}" after the script prefix', len(content) - len(rest))


def _split_misplaced_prefix(content: str) -> SplitContent:
    """Takes out a prefix that stands later in the content, if there is one, and marks it as malformed."""
    misplaced = _WELL_FORMED_PREFIX.search(content)
    if misplaced is None:
        return SplitContent((), content)
    prefix = split_prefix(misplaced[0], has_own_t=False).prefix
    rest = (content[: misplaced.start()] + content[misplaced.end() :]).strip(" ")
    return SplitContent(prefix, rest, "no script prefix here, since it must open the field", misplaced.start())


def prefix_length(subfields: Sequence[Subfield]) -> int:
    """Returns how many of a field's first subfields are its prefix. A prefix has a script or a pair number."""
    if not subfields:
        return 0
    first_code, _ = subfields[0]
    if first_code not in CODES:  # This settles nearly every field, with less work than the loop.
        return 0
    codes = ""
    for code, _ in subfields[: len(CODES)]:
        if code not in CODES or code in codes:
            break
        codes += code
    if SCRIPT in codes:
        return len(codes)
    if codes.startswith(PAIR):
        _, number = subfields[0]
        if number.isdigit() and len(number) <= _LONGEST_PAIR_NUMBER:
            return len(codes)
    return 0


def format_prefix(prefix: Sequence[Subfield]) -> str:
    """Returns the subfields of a prefix as they are typed: `$T01$UCyrl%%`. No subfields give no text."""
    if not prefix:
        return ""
    return "".join(f"${code}{value}" for code, value in prefix) + END
