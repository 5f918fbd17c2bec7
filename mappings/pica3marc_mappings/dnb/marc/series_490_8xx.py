"""490, 773 and 800-830: the sets and series that a title belongs to."""

from collections.abc import Iterator

from pica3marc_mappings.dnb import sort_keys
from pica3marc_mappings.dnb.codes.agencies import ZDB
from pica3marc_mappings.dnb.titles import creator, ranked_title, title_proper
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import with_non_sort_marks, without_filing_marks
from pica3marc_mappings.model.headings import marc_name
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import UNNUMBERED, join_nonempty
from pica3marc_mappings.tables.rules import Context, Internal, MarcField, Rule, Superseded, To, builds, record_rule

from .material_00x_33x import type_and_level

# Each link field with the field that holds its printed form.
SETS = {"4140": "4130", "4160": "4150"}
SERIES = {"4180": "4170", "4181": "4171", "4182": "4172"}
SECONDARY_SERIES = {"4120": "4110", "4121": "4111", "4122": "4112"}
PRINTED_FORMS = SETS | SERIES | SECONDARY_SERIES
NOT_INHERITED = {
    ExpansionPart.RECORD_TYPE,
    ExpansionPart.ZDB_NUMBER,
    ExpansionPart.AUTHORISED_ISSN,
    ExpansionPart.RESPONSIBILITY_IN_PARTS,
    ExpansionPart.DATE,
    ExpansionPart.EXTENT,
    ExpansionPart.EDITION,
}


@record_rule(
    "490 800 810 811 830",
    reads={
        " ".join(PRINTED_FORMS): {"x": "$9", "9": "$w", "8ae": "$a $t", "n": "$n", "p": "$p", "l": "$v"},
        " ".join(PRINTED_FORMS.values()): "abl",
    },
)
def sets_and_series(context: Context) -> Iterator[MarcField]:
    for link_tag, printed_tag in PRINTED_FORMS.items():
        printed = context.first(printed_tag)
        if printed:
            yield MarcField("490", "1 ", as_printed(printed))
        if link := context.first(link_tag):
            whole = context.target(link) if link.link else None
            if not printed:
                yield MarcField("490", "1 ", as_linked(link, whole))
            yield _added_entry(link, whole, context) if link.link else _unlinked_entry(link)


def as_printed(printed: Field) -> list[Subfield]:
    return [
        ("a", without_filing_marks(join_nonempty(" / ", printed.get("a"), printed.get("b")))),
        ("v", without_filing_marks(printed.get("l"))),
    ]


def as_linked(link: Field, whole: Record | None) -> list[Subfield]:
    """The statement of the handbook: `Title / Body : Abt. 1, Department ; Bd. 2`."""
    parts = [join_nonempty(" : ", link.get("a"), link.get("e"))]
    if whole and (title := whole.first("4000")):
        parts = [join_nonempty(" / ", *(value for _, value in title_proper(title)), title.get("q"))]
        for level in whole.fields("4005"):
            name = join_nonempty(" / ", level.get("a"), *level.values("e"))
            parts.append(join_nonempty(", ", _number_of(level), name))
    parts += (join_nonempty(", ", "" if number == UNNUMBERED else number, name) for number, name in _departments(link))
    return [("a", join_nonempty(" : ", *map(without_filing_marks, parts))), ("v", without_filing_marks(link.get("l")))]


def _number_of(subseries: Field) -> str:
    return subseries.get("l") or subseries.get("r") or UNNUMBERED


def _departments(link: Field) -> list[tuple[str, str]]:
    departments: list[tuple[str, str]] = []
    for code, value in link.subfields:
        if code == "n":
            departments.append((value, ""))
        elif code == "p":
            number = departments.pop()[0] if departments and not departments[-1][1] else UNNUMBERED
            departments.append((number, value))
    return departments


def _added_entry(link: Field, whole: Record | None, context: Context) -> MarcField:
    title = with_non_sort_marks(ranked_title(whole, context)) if whole else ""
    levels = [(_number_of(level), level.get("a")) for level in whole.fields("4005")] if whole else []
    parts = [
        pair
        for number, name in levels + _departments(link)
        for pair in (("n", without_filing_marks(number)), ("p", with_non_sort_marks(name)))
    ]
    zdb_number = whole.value("2110", "0").upper() if whole else ""
    closing = [
        ("v", without_filing_marks(link.get("l"))),
        ("w", f"({context.isil}){link.link}"),
        ("w", zdb_number and f"({ZDB}){zdb_number}"),
        ("9", link.get("x") or sort_keys.of_link(link)),
        ("7", _type_of(whole, link)),
    ]
    author = creator(whole, context) if whole else None
    if author and author.name:
        ending, indicator, name = marc_name(author)
        return MarcField(f"8{ending}", f"{indicator} ", [*name, ("4", "aut"), ("t", title), *parts, *closing])
    proper = with_non_sort_marks(whole.value("4000", "a")) if whole else ""
    return MarcField("830", " 0", [("a", title), *parts, ("t", proper if proper != title else ""), *closing])


def _type_of(whole: Record | None, link: Field) -> str:
    """An expansion in PICA3 does not give the type, but the handbook allows few."""
    type_ = whole.type if whole else ""
    if type_.startswith("Tr"):
        return "|s"
    return "".join(type_and_level(type_.ljust(4))) if type_ else "am" if link.pica3 in SETS else "as"


def _unlinked_entry(link: Field) -> MarcField:
    title, _, numbering = link.get("a").partition(" ; ")
    subfields = [
        ("a", with_non_sort_marks(title)),
        ("p", with_non_sort_marks(link.get("e"))),
        ("v", without_filing_marks(link.get("l") or numbering)),
        ("9", link.get("x")),
    ]
    return MarcField("830", " 0", subfields)


@builds("773", reads={"x": "$q", "9": "$w", "8": "$w; the title goes to 245 and the creator to 1XX"})
def dependent_part(field: Field, context: Context) -> list[MarcField]:
    if not field.link:
        return []
    key = field.get("x") or sort_keys.of_levels([*context.fields("4006"), *context.fields("4004")])
    return [MarcField("773", "08", [("q", key), ("w", f"({context.isil}){field.link}")])]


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
        "the series as printed, or its filing title, stands in its place",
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
        parts=NOT_INHERITED,
    ),
    Superseded(
        "4000",
        "the part has its own, or the expansion does not name the set's creator",
        parts=set(ExpansionPart) - NOT_INHERITED,
    ),
)
