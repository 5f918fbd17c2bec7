"""Reads the field groups (4500-4699) that name an earlier, later or parallel title as text."""

from collections.abc import Iterator
from typing import NamedTuple

from pica3marc.links.resolver import Resolver, script_of
from pica3marc_mappings.dnb.marc.field_groups import AUTHOR, BODY, COLLECTIVE, HEAD, KINDS, LINKS, TITLES
from pica3marc_mappings.model.headings import one_line
from pica3marc_mappings.model.record import Field, Record

_HEAD_TAGS = f"45X{HEAD} 46X{HEAD}"
_DIRECTION_CODES = {"ft": "f", "st": "s"}


class TitleGroup(NamedTuple):
    """A field group of the type `ft-`, `st-` or `pa-`."""

    type: str
    head: Field
    title: str
    creator: Field | None


def title_groups(record: Record) -> Iterator[TitleGroup]:
    """Yields the groups that stand in place of a link."""
    for head in record.fields(_HEAD_TAGS):
        group_type = head.get("a")[:2]
        if group_type in LINKS and not script_of(head):
            titles = [_title_in(field) for field in _members(record, head, TITLES)]
            first_title = next((title for title in titles if title), "")
            creators = _members(record, head, AUTHOR + BODY)
            first_creator = creators[0] if creators else None
            yield TitleGroup(group_type, head, first_title, first_creator)


def groups_as_links(record: Record, resolver: Resolver) -> Iterator[Field]:
    """Yields each group `ft-` or `st-` that has a title, with the subfields of a 4244 that gives a title as text."""
    for group in title_groups(record):
        if group.type in _DIRECTION_CODES and group.title:
            direction = _DIRECTION_CODES[group.type]
            creator = _name_in(group.creator, resolver) if group.creator else ""
            subfields = [("b", direction), ("a", group.head.get("c")), ("l", creator), ("t", group.title)]
            yield group.head.with_subfields(subfields)


def _members(record: Record, head: Field, roles: str) -> list[Field]:
    """Returns the fields of a group that have these roles, in the order of `roles` and with Latin script first."""
    group = head.pica3[:3]
    return [field for role in roles for field in sorted(record.fields(group + role), key=script_of)]


def _title_in(field: Field) -> str:
    is_collection = field.pica3.endswith(COLLECTIVE) and field.get("b")
    return field.get("a") or ("Sammlung" if is_collection else "")


def _name_in(creator: Field, resolver: Resolver) -> str:
    role = creator.pica3[-1]
    return one_line(resolver.own_heading(creator, KINDS[role]))
