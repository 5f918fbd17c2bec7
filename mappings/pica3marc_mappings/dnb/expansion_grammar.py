"""The grammar of an expansion in PICA3: `--Abvz--Creator [Tb1]: [Title]`, where all but the title may be missing.

Its parts are regular expressions. `(?>…)`, `*+` and `++` never give back what they have matched.
"""

import re
from functools import cache

from pyparsing import Opt, ParserElement, Regex

from pica3marc_mappings.grammar.elements import keep_whitespace

# The type of the linked record: `--Abvz--`.
_RECORD_TYPE = r"-- ?(?P<type>\w{1,6}) ?--"

_COLON = ":(?: |$)"

# A name with the type mark of its authority record, and perhaps with roles: `Alt, Ada [Tp1]$BHrsg.`
_UP_TO_FIRST_TYPE_MARK = r"(?>.*?\[T[a-z][0-9z]?\])"
_ROLES = "[^:]*+"
_MARKED_NAME = _UP_TO_FIRST_TYPE_MARK + _ROLES

# After a record type, all that stands before the colon is the name. It may be empty: `--Abvz--: Title`.
# The first of the three that a colon follows is taken, so a marked name may have a colon of its own.
_NO_NAME = ""
_SHORTEST_TEXT = ".*?"
_NAME_OR_NONE = f"(?:{_NO_NAME}|{_MARKED_NAME}|{_SHORTEST_TEXT})"

# With no record type and no type mark, only the shape of a name tells it from a title that has a colon.
# Its words have no digits, and do not start with a small letter.
_FIRST_WORD = r"(?![a-zäöü])[^\s\d,:]+"
_NEXT_WORD = r" (?![a-zäöü/])[^\s\d,:<]+"
_NAME_PREFIX = " /[^,:<]*[^,:< ]"  # ` /von der`
_WORDS = f"(?>{_FIRST_WORD}(?:{_NAME_PREFIX}|{_NEXT_WORD}){{0,3}})"
_QUALIFIER = " <[^:>]*>"  # ` <Ulm>`
_PERSON = f"{_WORDS}, {_WORDS}(?:{_QUALIFIER})?"  # `Alt, Ada /von`
_QUALIFIED_BODY = rf"[^:<\[]+{_QUALIFIER}(?: / [^:]++)?"  # `Amt <Ulm> / Rat`
_COLON_IS_NEAR = "(?=.{0,200}?: )"
_EVIDENT_NAME = f"{_COLON_IS_NEAR}(?:{_PERSON}|{_QUALIFIED_BODY})"

# These are for the grammars of the fields, to which an expansion is one text.
MARKED_CREATOR = _MARKED_NAME + _COLON
TYPE_AND_CREATOR = f"{_RECORD_TYPE}(?:(?P<creator>{_NAME_OR_NONE}){_COLON})?"
FILING_TITLE = r"\[[^\]]*\]"  # `[Werke]`


@cache
def expansion() -> ParserElement:
    """Returns the grammar of a whole expansion. It accepts any text, and names `type`, `creator` and `title`."""
    type_and_creator = Regex(TYPE_AND_CREATOR, re.DOTALL)
    creator_alone = Regex(f"(?P<creator>{_MARKED_NAME}|{_EVIDENT_NAME}){_COLON}", re.DOTALL)
    title = Regex(".*", re.DOTALL)("title")
    return keep_whitespace(Opt(type_and_creator | creator_alone) + title)
