"""The grammars of the link fields, as the handbook gives them. Their control characters come from the directory."""

from pyparsing import Opt, ParserElement

from pica3marc_mappings.grammar.elements import Signs, any_number_of
from pica3marc_mappings.tables.directory import Entry

from .expansion_grammar import FILING_TITLE, MARKED_CREATOR, TYPE_AND_CREATOR


def relation(entry: Entry) -> ParserElement:
    """Returns the grammar of 4241-4262.

    `f#Fortsetzung von$nab 2!IDN!--Abvz--Creator: Title`, `...$lCreator$tTitle` or `{...}`
    """
    signs = Signs(entry)
    direction = signs.one_of("b")
    designator = signs.text("a")
    link = signs.link(head=f"(?:{TYPE_AND_CREATOR}|{MARKED_CREATOR})?(?:{FILING_TITLE})?")
    note_or_description = signs.any_marked()
    in_braces = signs.to_the_end("r")
    return Opt(direction) + Opt(designator) + any_number_of(link | note_or_description | in_braces)


def dependent_part(entry: Entry) -> ParserElement:
    """Returns the grammar of 4000 in a volume or department: `#sort key#!IDN!Creator: Title`."""
    signs = Signs(entry)
    sort_key = signs.if_enclosed("x")
    added_entry_flag = signs.if_enclosed("S")
    link = signs.link()
    return Opt(sort_key) + Opt(added_entry_flag) + link


def part_of(entry: Entry) -> ParserElement:
    """Returns the grammar of 4140, 4160, 412X and 418X.

    `#sort key#!IDN!Creator: Title*Abt. 1*++Department ; Numbering`
    """
    signs = Signs(entry)
    sort_key = signs.if_enclosed("x")
    link = signs.link(head=f"(?:{MARKED_CREATOR})?(?:{FILING_TITLE})?")
    department = signs.if_enclosed("n") | signs.marked("p")
    numbering = signs.marked("l")
    return Opt(sort_key) + link + any_number_of(department) + Opt(numbering)


def level(entry: Entry) -> ParserElement:
    """Returns the grammar of 4004 and 4006.

    `*Bd. 1*Title : other title information = parallel title / responsibility` or `{...}`
    """
    signs = Signs(entry)
    unstructured = signs.if_enclosed("r")
    numbering = signs.enclosed("l")
    title = signs.text("a")
    other_title_or_responsibility = signs.any_marked()
    return unstructured | (Opt(numbering) + Opt(title) + any_number_of(other_title_or_responsibility))
