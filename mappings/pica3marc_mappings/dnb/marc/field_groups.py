"""Field groups 4500-4699: titles of other works, from the time before links.

The first three digits of a tag name the group, and the last digit tells the role of the field within it.
"""

from collections.abc import Iterator
from string import digits

from pica3marc_mappings.dnb.titles import title_proper
from pica3marc_mappings.model.filing import with_non_sort_marks, without_filing_marks
from pica3marc_mappings.model.headings import Heading, one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.roles import relator
from pica3marc_mappings.shared.subfields import fields_with_tags, format_nonempty
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Superseded, record_rule

from .names_1xx_7xx import NAME_CODES, access_point

# By the type of the group: the tag and indicators of an earlier, later or parallel title, and the indicators of a 246.
LINKS = {"ft": ("780", "00"), "st": ("785", "00"), "pa": ("775", "08")}
VARIANT_TITLES = {"nt": "3 ", "pt": "31"}
# The roles within a group. Titles are ranked like those of a link's target.
HEAD, AUTHOR, OTHER_PERSON, BODY, OTHER_BODY, COLLECTIVE, MAIN_UNIFORM, UNIFORM, FILING, TITLE = digits
TITLES = FILING + MAIN_UNIFORM + UNIFORM + TITLE + COLLECTIVE
KINDS = {AUTHOR: "p", OTHER_PERSON: "p", BODY: "b", OTHER_BODY: "b"}


def _tags(roles: str) -> str:
    """Returns the tags that have these roles in any group."""
    return " ".join(f"45X{role} 46X{role}" for role in roles)


def _places(tags: str, subfields_by_codes: dict[str, str], *, is_cited: bool = False) -> dict[str, str]:
    """Returns where the codes of a name go: to these tags, and for a creator also into the group's link or note."""
    places = {codes: f"{tags} {subfields}" for codes, subfields in subfields_by_codes.items()}
    if is_cited:
        places |= {codes: f"{place}; 500 775 780 785 $a" for codes, place in places.items() if codes != "9"}
    return places


@record_rule(
    "246 500 700 710 711 740 775 780 785",
    reads={
        _tags(HEAD): {"a": "246 775 780 785 by this code", "c": "500 $a; 775 780 785 $i"},
        _tags(AUTHOR): _places("700", NAME_CODES["p"], is_cited=True),
        _tags(OTHER_PERSON): _places("700", NAME_CODES["p"] | {"B": "$e $4"}),
        _tags(BODY): _places("710 711", NAME_CODES["b"], is_cited=True),
        _tags(OTHER_BODY): _places("710 711", NAME_CODES["b"]),
        _tags(COLLECTIVE): "bar",
        _tags(MAIN_UNIFORM + UNIFORM): "ar",
        _tags(FILING): "a",
        _tags(TITLE): "ae",
    },
)
def field_groups(context: Context) -> Iterator[MarcField]:
    groups = {field.pica3[:3] for field in context.record if field.pica3.startswith(("45", "46"))}
    for group in sorted(groups):
        yield from _map_group(group, context)


def _map_group(group: str, context: Context) -> Iterator[MarcField]:
    """Yields a link or a note for the first title of a group, and added entries for its titles and names."""
    group_type = context.value(group + HEAD, "a")[:2]
    lead_in = context.value(group + HEAD, "c")
    titles = [_title(field) for field in _members(group, TITLES, context)]
    creators = [_heading(field, context) for field in _members(group, AUTHOR + BODY, context)]
    first_creator = creators[0] if creators else None
    name = one_line(first_creator) if first_creator else ""
    first_title = titles[0] if titles else ""
    if titles or group_type in LINKS:
        creators = creators[1:]  # The first one stands with the titles.
    if group_type in LINKS:
        tag, indicators = LINKS[group_type]
        yield MarcField(tag, indicators, [("i", lead_in), ("a", name), ("t", with_non_sort_marks(first_title))])
        titles = titles[1:]
    elif lead_in:
        citation = join_nonempty(": ", name, without_filing_marks(first_title))
        yield MarcField("500", "  ", [("a", join_nonempty(" ", lead_in, citation))])
    for title in titles:
        yield _added_title(group_type, first_creator, title, context)
    for creator in creators:
        yield access_point("7", creator, context)
    for field in _members(group, OTHER_PERSON + OTHER_BODY, context):
        yield _added_name(field, context)


def _members(group: str, roles: str, context: Context) -> list[Field]:
    """Returns the fields of a group that have these roles, in the order of `roles`."""
    return fields_with_tags(context, [group + role for role in roles])


def _heading(name: Field, context: Context) -> Heading:
    role = name.pica3[-1]
    return context.heading(name, KINDS[role])


def _title(field: Field) -> str:
    """Returns a title as one text, with its language or date in angle brackets."""
    title = " / ".join(value for _, value in title_proper(field))
    if not title and field.get("b"):
        title = "Sammlung"
    return title + format_nonempty(" <…>", field.get("r"))


def _added_title(group_type: str, creator: Heading | None, title: str, context: Context) -> MarcField:
    """Returns a name-title entry if the group has a creator, and else a 246 or 740."""
    title = with_non_sort_marks(title)
    if creator:
        return access_point("7", creator, context, ("t", title))
    if group_type in VARIANT_TITLES:
        return MarcField("246", VARIANT_TITLES[group_type], [("a", title)])
    return MarcField("740", "0 ", [("a", title)])


def _added_name(field: Field, context: Context) -> MarcField:
    roles = []
    for wording in field.values("B"):
        roles += [("e", wording), ("4", relator(wording))]
    return access_point("7", _heading(field, context), context, *roles)


RULES = (
    field_groups,
    Coded(_tags(HEAD), "a", lambda kind: kind[:2] in LINKS or kind[:2] in VARIANT_TITLES),
    Internal(_tags(HEAD), "any other kind of group gives an added entry", "a"),
    Coded(_tags(COLLECTIVE), "b"),
    Superseded(_tags(COLLECTIVE), "the form title is used instead", "b", beside="a"),
    Internal(_tags(MAIN_UNIFORM + UNIFORM + FILING + TITLE), "asks for an added entry in a card catalogue", "S"),
)
