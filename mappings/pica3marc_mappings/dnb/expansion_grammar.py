"""The grammar of an expansion in PICA3: `--Abvz--Creator [Tb1]: [Title]`, where all but the title may be missing."""

import re
from functools import cache

from pyparsing import Combine, FollowedBy, Opt, ParserElement, Regex

from pica3marc_mappings.grammar.elements import keep_whitespace

# The type of the linked record: `--Abvz--`.
type_opener = Regex("-- ?")
type_code = Regex(r"\w{1,6}")
type_closer = Regex(" ?--")

colon = Regex(":(?: |$)")

# A name with the type mark of its authority record, and perhaps with roles: `Alt, Ada [Tp1]$BHrsg.`
up_to_type_mark = Regex(r".*?\[T[a-z][0-9z]?\]", re.DOTALL)
roles = Regex("[^:]*")
marked_name = up_to_type_mark + roles

# After a record type, all that stands before the colon is the name. It may be empty: `--Abvz--: Title`.
up_to_colon = Regex(".*?(?=:(?: |$))", re.DOTALL)
name_or_none = FollowedBy(colon) | (marked_name + FollowedBy(colon)) | up_to_colon

# With no record type and no type mark, only the shape of a name tells it from a title that has a colon.
# Its words have no digits, and do not start with a small letter.
first_word = Regex(r"(?![a-zäöü])[^\s\d,:]+")
next_word = Regex(r" (?![a-zäöü/])[^\s\d,:<]+")
name_prefix = Regex(r" /[^,:<]*[^,:< ]")  # ` /von der`
words = first_word + Opt(name_prefix | next_word) * 3
qualifier = Regex(" <[^:>]*>")  # ` <Ulm>`
person = words + Regex(", ") + words + Opt(qualifier)  # `Alt, Ada /von`
qualified_body = Regex(r"[^:<\[]+(?= <)") + qualifier + Opt(Regex(" / [^:]+"))  # `Amt <Ulm> / Rat`
colon_is_near = FollowedBy(Regex(".{0,200}?: ", re.DOTALL))
evident_name = colon_is_near + ((person + FollowedBy(colon)) | qualified_body)

# These are for the grammars of the fields, to which an expansion is one text.
marked_creator = marked_name + colon
typed_head = type_opener + type_code + type_closer + Opt(name_or_none + colon)
filing_title = Regex(r"\[[^\]]*\]")  # `[Werke]`


@cache
def expansion() -> ParserElement:
    """Returns the grammar of a whole expansion. It accepts any text, and names `type`, `creator` and `title`."""
    record_type = type_opener + type_code("type") + type_closer
    head = (record_type + Opt(_creator(name_or_none))) | _creator(marked_name) | _creator(evident_name)
    title = Regex(".*", re.DOTALL)("title")
    return keep_whitespace(Opt(head) + title)


def _creator(name: ParserElement) -> ParserElement:
    return Combine(name)("creator") + colon
