"""The grammar of an expansion in PICA3: `--Abvz--Creator [Tb1]: [Title]`, where all but the title may be missing."""

import re

import pyparsing as pp
from pyparsing import Combine, FollowedBy, Opt, Regex

type_code = Regex(r"\w{1,6}")
record_type = Regex("-- ?") + type_code("type") + Regex(" ?--")
colon = Regex(":(?: |$)")

up_to_type_mark = Regex(r".*?\[T[a-z][0-9z]?\]", re.DOTALL)
roles = Regex("[^:]*")
marked_name = Combine(up_to_type_mark + roles)
up_to_colon = Regex(".*?(?=:(?: |$))", re.DOTALL)

# With no record type and no type mark, only the shape of a name tells it from a title that has a colon.
first_word = Regex(r"(?![a-zäöü])[^\s\d,:]+")
next_word = Regex(r" (?![a-zäöü/])[^\s\d,:<]+")
prefix = Regex(r" /[^,:<]*[^,:< ]")
words = first_word + (prefix | next_word)[0, 3]
qualifier = Regex(" <[^:>]*>")
person = words + ", " + words + Opt(qualifier)
qualified_body = Regex(r"[^:<\[]+(?= <)") + qualifier + Opt(Regex(" / [^:]+"))
evident_name = FollowedBy(Regex(".{0,200}?: ", re.DOTALL)) + Combine((person + FollowedBy(colon)) | qualified_body)

marked_creator = marked_name("creator") + colon
typed_head = record_type + Opt(colon | marked_creator | (up_to_colon("creator") + colon))
filing_title = Regex(r"\[[^\]]*\]")
title = Regex(".*", re.DOTALL)

expansion: pp.ParserElement = Opt(typed_head | marked_creator | (evident_name("creator") + colon)) + title("title")
expansion.leave_whitespace().parse_with_tabs()
