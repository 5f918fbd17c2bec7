"""490, 773 and 800-830: the sets and series that a title belongs to.

A set is a multipart work. Here "parent" stands for the linked record, whether it is a set or a series. A department
is a level between a set and its volumes.
"""

from collections.abc import Iterator
from typing import NamedTuple

from pica3marc_mappings.dnb import sort_keys
from pica3marc_mappings.dnb.titles import levels_of_part, title_for_link, title_proper
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import with_non_sort_marks, without_filing_marks
from pica3marc_mappings.model.headings import marc_name
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import UNNUMBERED, join_nonempty
from pica3marc_mappings.shared import assumptions
from pica3marc_mappings.shared.links import creator, linked_number, report_guessed_creator, zdb_number
from pica3marc_mappings.shared.names import assumed_role
from pica3marc_mappings.shared.subfields import repeat_subfield
from pica3marc_mappings.tables.rules import Context, Internal, MarcField, Rule, Superseded, To, builds, record_rule

from .material_00x_33x import type_and_level

# Each link field, with the field that has the same set or series as it is printed in the item.
SETS = {"4140": "4130", "4160": "4150"}
SERIES = {"4180": "4170", "4181": "4171", "4182": "4172"}
SECONDARY_SERIES = {"4120": "4110", "4121": "4111", "4122": "4112"}
PRINTED_FORMS = SETS | SERIES | SECONDARY_SERIES

_POSITIONS_OF_A_TYPE = 4


class SetDivision(NamedTuple):
    """A level between a parent and its volumes: a subseries of the parent, or a department that the link names."""

    number: str
    title: str


@record_rule(
    "490 800 810 811 830",
    reads={
        " ".join(PRINTED_FORMS): {
            "x": "800 810 811 830 $9",
            "9": "800 810 811 830 $w",
            "8": "490 $a; 800 810 811 $a $t; 830 $a",
            "ae": "490 830 $a",
            "n": "490 $a; 800 810 811 830 $n",
            "p": "490 $a; 800 810 811 830 $p",
            "l": "$v",
        },
        " ".join(PRINTED_FORMS.values()): {"ab": "490 $a", "l": "490 $v"},
    },
)
def sets_and_series(context: Context) -> Iterator[MarcField]:
    """Yields a statement (490) for each set and series, and an added entry (8XX) for each that has a link field."""
    for link_tag, printed_tag in PRINTED_FORMS.items():
        printed = context.first(printed_tag)
        link = context.first(link_tag)
        parent = context.target(link) if link and link.link else None
        if printed:
            # DNB's export calls the series "traced" even if it has no added entry.
            indicators = "1 " if link or context.is_native else "0 "
            yield MarcField("490", indicators, statement_as_printed(printed))
        elif link:
            yield MarcField("490", "1 ", statement_from_link(link, parent))
        if link:
            yield _added_entry(link, parent, context) if link.link else _added_entry_without_idn(link)


def statement_as_printed(printed: Field) -> list[Subfield]:
    """Returns the subfields of a series statement, from the field that has the series as printed."""
    title = join_nonempty(" / ", printed.get("a"), printed.get("b"))
    return [("a", without_filing_marks(title)), ("v", without_filing_marks(printed.get("l")))]


def statement_from_link(link: Field, parent: Record | None) -> list[Subfield]:
    """Returns the subfields of a series statement, from a link: `$aTitle / Body : Abt. 1, Department$vBd. 2`."""
    levels = _title_and_subseries(parent) if parent else []
    if not levels:
        levels = [join_nonempty(" : ", link.get("a"), link.get("e"))]
    for department in _departments(link):
        number = "" if department.number == UNNUMBERED else department.number
        levels.append(join_nonempty(", ", number, department.title))
    statement = join_nonempty(" : ", *map(without_filing_marks, levels))
    return [("a", statement), ("v", without_filing_marks(link.get("l")))]


def _title_and_subseries(parent: Record) -> list[str]:
    """Returns the title of a parent and then each subseries, as a statement shows them. Empty if it has no 4000."""
    title = parent.first("4000")
    if title is None:
        return []
    title_and_bodies = [value for _, value in title_proper(title)]
    levels = [join_nonempty(" / ", *title_and_bodies, title.get("q"))]
    for subseries in _levels_of(parent):
        name = join_nonempty(" / ", subseries.get("a"), *subseries.values("e"))
        levels.append(join_nonempty(", ", _number_of(subseries), name))
    return levels


def _levels_of(parent: Record) -> list[Field]:
    """Returns the subseries of a parent, and its own levels if it is a dependent part itself."""
    return parent.fields("4005") + levels_of_part(parent)


def _number_of(subseries: Field) -> str:
    """Returns the numbering of a 4005, or else its text in braces, or else `[...]`."""
    return subseries.get("l") or subseries.get("r") or UNNUMBERED


def _departments(link: Field) -> list[SetDivision]:
    """Returns the departments that a link names, as in `*Abt. 3*++Häfen`. Each may lack its number or its title."""
    departments: list[SetDivision] = []
    for code, value in link.subfields:
        if code == "n":
            departments.append(SetDivision(value, ""))
        elif code == "p" and departments and not departments[-1].title:
            departments[-1] = departments[-1]._replace(title=value)
        elif code == "p":
            departments.append(SetDivision(UNNUMBERED, value))
    return departments


def _added_entry(link: Field, parent: Record | None, context: Context) -> MarcField:
    """Returns an 800, 810 or 811 if the parent has a creator, and else an 830. `parent` is None if it is unknown."""
    title = with_non_sort_marks(title_for_link(parent, context)) if parent else ""
    divisions = _division_subfields(link, parent)
    numbers = _numbering_and_identifiers(link, parent, context)
    author = creator(parent, context) if parent else None
    if author and author.name:
        tag_ending, indicator, name = marc_name(author)
        report_guessed_creator(author, link, context)
        roles = repeat_subfield("4", _role_of_creator(link, parent, context))
        subfields = [*name, *roles, ("t", title), *divisions, *numbers]
        return MarcField(f"8{tag_ending}", f"{indicator} ", subfields)
    # If a filing or uniform title has taken $a, the title proper follows in $t.
    title_in_4000 = with_non_sort_marks(parent.value("4000", "a")) if parent else ""
    second_title = title_in_4000 if title_in_4000 != title else ""
    return MarcField("830", " 0", [("a", title), *divisions, ("t", second_title), *numbers])


def _role_of_creator(link: Field, parent: Record | None, context: Context) -> list[str]:
    """Returns `aut`, which DNB's export gives every creator of a parent. Unless the parent says so, it is assumed."""
    name = parent.first("3000 3100") if parent else None
    is_stated = name is not None and "aut" in name.values("4")
    return ["aut"] if is_stated else assumed_role("aut", link, context)


def _division_subfields(link: Field, parent: Record | None) -> list[Subfield]:
    """Returns `$n` and `$p` for each subseries of the parent, and then for each department of the link."""
    subseries = _levels_of(parent) if parent else []
    divisions = [SetDivision(_number_of(field), field.get("a")) for field in subseries] + _departments(link)
    subfields: list[Subfield] = []
    for division in divisions:
        subfields.append(("n", without_filing_marks(division.number)))
        subfields.append(("p", with_non_sort_marks(division.title)))
    return subfields


def _numbering_and_identifiers(link: Field, parent: Record | None, context: Context) -> list[Subfield]:
    """Returns the end of an added entry: the numbering, the parent's numbers, the sort key and the parent's type."""
    subfields = [("v", without_filing_marks(link.get("l"))), linked_number(link, context)]
    if parent:
        subfields.append(zdb_number(parent))
    sort_key = link.get("x")
    if not sort_key and context.is_native:  # The other profiles leave `$9` out.
        sort_key = _assume_sort_key(_sort_key_of(link, context), link, context)
    subfields.append(("9", sort_key))
    subfields.append(("7", _type_of_parent(link, parent, context)))
    return subfields


def _sort_key_of(link: Field, context: Context) -> str:
    """Returns the key of a link's numbering. A volume of a set that has no numbering files by author and title."""
    if key := sort_keys.of_link(link, sort_keys.style_of(context.record)):
        return key
    is_unnumbered_volume = link.pica3 in SETS and not link.get("l")
    return sort_keys.of_unnumbered_part(context.record) if is_unnumbered_volume else ""


def _assume_sort_key(sort_key: str, link: Field, context: Context) -> str:
    """Reports a computed sort key as an assumption, and returns it. With `--no-defaults`, returns no key."""
    return sort_key if sort_key and context.assume(assumptions.SORT_KEY, link, sort_key) else ""


def _type_of_parent(link: Field, parent: Record | None, context: Context) -> str:
    """Returns the value for `$7`: what the parent would have in leader/06 and /07."""
    if parent is None or not parent.type:
        # An expansion in PICA3 does not give the type, but the handbook allows few.
        usual_type = "am" if link.pica3 in SETS else "as"
        return usual_type if context.assume(assumptions.TYPE_OF_PARENT, link) else ""
    if parent.type.startswith("Tr"):  # The authority record of a music series, which has no type of material.
        return "|s"
    return "".join(type_and_level(parent.type.ljust(_POSITIONS_OF_A_TYPE)))


def _added_entry_without_idn(link: Field) -> MarcField:
    """Returns the 830 for a link field that has text in place of an IDN: `Title ; Numbering`."""
    title, _, numbering = link.get("a").partition(" ; ")
    subfields = [
        ("a", with_non_sort_marks(title)),
        ("p", with_non_sort_marks(link.get("e"))),
        ("v", without_filing_marks(link.get("l") or numbering)),
        ("9", link.get("x")),
    ]
    return MarcField("830", " 0", subfields)


@builds("773", reads={"x": "$q", "9": "$w", "8": "245; 100 110 111"})
def dependent_part(field: Field, context: Context) -> list[MarcField]:
    """Returns the 773 of a part whose 4000 links to its set. What it takes from the set is in dnb/inheritance.py."""
    if not field.link:
        return []
    levels = [*context.fields("4006"), *context.fields("4004")]
    sort_key = field.get("x")
    if not sort_key:
        sort_key = _assume_sort_key(sort_keys.of_levels(levels, sort_keys.style_of(context.record)), field, context)
    return [MarcField("773", "08", [("q", sort_key), linked_number(field, context)])]


PARTS_NOT_INHERITED = {
    ExpansionPart.RECORD_TYPE,
    ExpansionPart.ZDB_NUMBER,
    ExpansionPart.AUTHORISED_ISSN,
    ExpansionPart.RESPONSIBILITY_IN_PARTS,
    ExpansionPart.DATE,
    ExpansionPart.EXTENT,
    ExpansionPart.EDITION,
}

RULES = (
    sets_and_series,
    Rule(
        "4190",
        "490",
        "0 ",
        subfields={"c": "3", "a": To("a", without_filing_marks), "b": To("a", without_filing_marks, join=" / ")},
    ),
    Internal(
        " ".join(PRINTED_FORMS),
        "a series entry shows only creator, title, subseries and numbers",
        parts=(
            ExpansionPart.GND_NUMBER,
            ExpansionPart.ROLE,
            ExpansionPart.RESPONSIBILITY,
            ExpansionPart.SUBSERIES_RESPONSIBILITY,
            ExpansionPart.IMPRINT,
            ExpansionPart.DATE,
            ExpansionPart.EXTENT,
            ExpansionPart.EDITION,
            ExpansionPart.AUTHORISED_ISSN,
        ),
    ),
    Superseded(
        " ".join(PRINTED_FORMS),
        "the series as printed, or its filing title, is used instead",
        parts=(
            ExpansionPart.TITLE,
            ExpansionPart.UNIFORM_TITLE,
            ExpansionPart.COMPLETING_BODY,
            ExpansionPart.RESPONSIBILITY_IN_PARTS,
            ExpansionPart.SUBSERIES_BODY,
        ),
    ),
    Rule("4000", dependent_part),
    Superseded("4000", "the part has a title of its own", "8", beside="a"),
    Internal(
        "4000",
        "a dependent part does not take this from its set",
        parts=PARTS_NOT_INHERITED,
    ),
    Superseded(
        "4000",
        "the part has its own, or the expansion does not name the set's creator",
        parts=set(ExpansionPart) - PARTS_NOT_INHERITED,
    ),
)
