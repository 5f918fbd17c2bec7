"""The grammar of an expansion in PICA3: `--Abvz--Creator [Tb1]: [Title]`, where all but the title may be missing."""

import re

from pyparsing import FollowedBy, Opt, ParserElement, Regex

from pica3marc_mappings.grammar.elements import Captured
from pica3marc_mappings.tables.directory import Sign

TYPE, CREATOR, TITLE = (Sign(code, "…", verbatim=True) for code in "yct")

type_code = Regex(r"\w{1,6}")
type_opener, type_closer = Regex("-- ?"), Regex(" ?--")
colon = Regex(":(?: |$)")

up_to_type_mark = Regex(r".*?\[T[a-z][0-9z]?\]", re.DOTALL)
roles = Regex("[^:]*")
marked_name = up_to_type_mark + roles
up_to_colon = Regex(".*?(?=:(?: |$))", re.DOTALL)
name_or_none = FollowedBy(colon) | (marked_name + FollowedBy(colon)) | up_to_colon

# With no record type and no type mark, only the shape of a name tells it from a title that has a colon.
first_word = Regex(r"(?![a-zäöü])[^\s\d,:]+")
next_word = Regex(r" (?![a-zäöü/])[^\s\d,:<]+")
prefix = Regex(r" /[^,:<]*[^,:< ]")
words = first_word + Opt(prefix | next_word) * 3
qualifier = Regex(" <[^:>]*>")
person = words + Regex(", ") + words + Opt(qualifier)
qualified_body = Regex(r"[^:<\[]+(?= <)") + qualifier + Opt(Regex(" / [^:]+"))
evident_name = FollowedBy(Regex(".{0,200}?: ", re.DOTALL)) + ((person + FollowedBy(colon)) | qualified_body)

# These are for the grammars of the fields, to which an expansion is one text.
marked_creator = marked_name + colon
typed_head = type_opener + type_code + type_closer + Opt(name_or_none + colon)
filing_title = Regex(r"\[[^\]]*\]")


def _creator(name: ParserElement) -> ParserElement:
    return Captured(name, CREATOR) + colon


record_type = type_opener + Captured(type_code, TYPE) + type_closer
head = (record_type + Opt(_creator(name_or_none))) | _creator(marked_name) | _creator(evident_name)
expansion = Opt(head) + Captured(Regex(".*", re.DOTALL), TITLE)
