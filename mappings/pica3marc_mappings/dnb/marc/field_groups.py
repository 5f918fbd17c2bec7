"""Field groups 4500-4699: titles of other works, from the time before links."""

from collections.abc import Iterator
from string import digits

from pica3marc_mappings.dnb.titles import title_proper
from pica3marc_mappings.model.filing import with_non_sort_marks, without_filing_marks
from pica3marc_mappings.model.headings import Heading, one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.roles import relator
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Superseded, record_rule

from .names_1xx_7xx import NAME_CODES, access_point

LINKS = {"ft": ("780", "00"), "st": ("785", "00"), "pa": ("775", "08")}
VARIANT_TITLES = {"nt": "3 ", "pt": "31"}
# The roles within a group. Titles are ranked like those of a link's target.
HEAD, AUTHOR, OTHER_PERSON, BODY, OTHER_BODY, COLLECTIVE, MAIN_UNIFORM, UNIFORM, FILING, TITLE = digits
TITLES = FILING + MAIN_UNIFORM + UNIFORM + TITLE + COLLECTIVE
KINDS = {AUTHOR: "p", OTHER_PERSON: "p", BODY: "b", OTHER_BODY: "b"}


def _tags(roles: str) -> str:
    return " ".join(f"45X{role} 46X{role}" for role in roles)


@record_rule(
    "246 500 700 710 711 740 775 780 785",
    reads={
        _tags(HEAD): "ac",
        _tags(AUTHOR): NAME_CODES["p"],
        _tags(OTHER_PERSON): NAME_CODES["p"] | {"B": "$e $4"},
        _tags(BODY + OTHER_BODY): NAME_CODES["b"],
        _tags(COLLECTIVE): "bar",
        _tags(MAIN_UNIFORM + UNIFORM): "ar",
        _tags(FILING): "a",
        _tags(TITLE): "ae",
    },
)
def field_groups(context: Context) -> Iterator[MarcField]:
    for group in sorted({field.pica3[:3] for field in context.record if field.pica3[:2] in ("45", "46")}):
        yield from _group(group, context)


def _group(group: str, context: Context) -> Iterator[MarcField]:
    kind, lead_in = context.value(group + HEAD, "a")[:2], context.value(group + HEAD, "c")
    titles = [_title(field) for role in TITLES for field in context.fields(group + role)]
    creators = [
        context.heading(field, KINDS[role]) for role in (AUTHOR, BODY) for field in context.fields(group + role)
    ]
    creator = creators[0] if creators else None
    name = one_line(creator) if creator else ""
    first_title = titles[0] if titles else ""
    if kind in LINKS:
        yield MarcField(*LINKS[kind], [("i", lead_in), ("a", name), ("t", with_non_sort_marks(first_title))])
        titles, creators = titles[1:], creators[1:]
    else:
        creators = creators[1:] if titles else creators
        if lead_in:
            yield MarcField(
                "500",
                "  ",
                [("a", join_nonempty(" ", lead_in, join_nonempty(": ", name, without_filing_marks(first_title))))],
            )
    yield from (_added_entry(kind, creator, title, context) for title in titles)
    yield from (access_point("7", heading, context) for heading in creators)
    for role in (OTHER_PERSON, OTHER_BODY):
        for field in context.fields(group + role):
            roles = [pair for wording in field.values("B") for pair in (("e", wording), ("4", relator(wording)))]
            yield access_point("7", context.heading(field, KINDS[role]), context, *roles)


def _title(field: Field) -> str:
    title = " / ".join(value for _, value in title_proper(field)) or ("Sammlung" if field.get("b") else "")
    return f"{title} <{field.get('r')}>" if field.get("r") else title


def _added_entry(kind: str, creator: Heading | None, title: str, context: Context) -> MarcField:
    if creator:
        return access_point("7", creator, context, ("t", with_non_sort_marks(title)))
    if kind in VARIANT_TITLES:
        return MarcField("246", VARIANT_TITLES[kind], [("a", with_non_sort_marks(title))])
    return MarcField("740", "0 ", [("a", with_non_sort_marks(title))])


RULES = (
    field_groups,
    Coded(_tags(HEAD), "a", lambda kind: kind[:2] in LINKS or kind[:2] in VARIANT_TITLES),
    Internal(_tags(HEAD), "any other kind of group gives an added entry", "a"),
    Coded(_tags(COLLECTIVE), "b"),
    Superseded(_tags(COLLECTIVE), "the form title stands in its place", "b", beside="a"),
    Internal(_tags(MAIN_UNIFORM + UNIFORM + FILING + TITLE), "asks for an added entry in a card catalogue", "S"),
)
