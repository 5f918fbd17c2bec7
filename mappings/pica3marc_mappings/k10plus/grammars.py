"""The grammars of the link fields. Their control characters come from the directory."""

from pyparsing import Opt, ParserElement

from pica3marc_mappings.grammar.elements import Signs, any_number_of
from pica3marc_mappings.tables.directory import Entry

# A creator's name in an expansion has `$` signs of its own, which must not be taken for those of the field.
# So the expansion reaches at least to the name's GND number: `Title / Alt, Ada$cvon ; ID: gnd/`.
_UP_TO_GND_NUMBER = r".* ; ID: gnd/"
# Or it reaches to the `$l` of a single name's epithet, if the field's own `$l` follows: `Title / $POtto$nI.$l`.
_UP_TO_EPITHET = r"[^$]* / \$P[^$]*+(?:\$n[^$]*+)?\$l(?=[^$]*+\$l)"
_CREATOR = f"{_UP_TO_GND_NUMBER}|{_UP_TO_EPITHET}"


def relation(entry: Entry) -> ParserElement:
    """Returns the grammar of 4241-4262.

    `|f|Fortsetzung von$nab 2!PPN!Title / Creator$CZDB$6123` or `...$lCreator$tTitle`
    """
    signs = Signs(entry)
    direction = signs.one_of("b")
    designator = signs.text("i")
    link = signs.link(head=_CREATOR)
    note_or_description = signs.any_marked()
    return Opt(direction) + Opt(designator) + any_number_of(link | note_or_description)


def part_of(entry: Entry) -> ParserElement:
    """Returns the grammar of 4160, 412X and 418X: `#sort key#!PPN!Title / Creator$lNumbering`."""
    signs = Signs(entry)
    sort_key = signs.if_enclosed("X")
    link = signs.link(head=_CREATOR)
    numbering = signs.any_marked()
    return Opt(sort_key) + link + any_number_of(numbering)
