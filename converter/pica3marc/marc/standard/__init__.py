"""The `standard` profile: turns what the source catalogue would export into Library of Congress practice."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from operator import itemgetter

from pica3marc.marc.packed_record import UnicodeForm
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.rules import MarcField

from . import countries, filing, keywords, links, local_data, numbers, original_script, punctuation, tidying
from .fixed_fields import with_standard_codes
from .lead_ins import by_meaning
from .title import Title

Step = Callable[[MarcField, Title], MarcField]

# What happens to a field, in this order. A field with no step costs no time, and most have none.
STEPS: tuple[tuple[Iterable[str], Step], ...] = (
    (local_data.WITH_LOCAL_SUBFIELD, local_data.without_local_subfield),
    ({*punctuation.PUNCTUATED, *links.LINKS, *filing.COUNTING_INDICATOR, "246", "247", "260", "653"}, tidying.trimmed),
    (local_data.TITLES, local_data.plain_title),
    (["043", "044"], countries.as_iso_codes),
    (["653"], keywords.without_scheme),
    (["490"], links.traced_if_it_is),
    (links.LINKS, by_meaning),
    (links.LINKS, links.in_standard_order),
    (links.SERIES_ENTRIES, links.own_number_first),
    (["260", "264", *links.LINKS], filing.without_stray_mark),
    (filing.COUNTING_INDICATOR, filing.with_filing_indicator),
    (["246", "247"], filing.without_article),
    (punctuation.PUNCTUATED, punctuation.punctuated),
)
_STEPS_BY_TAG = {tag: [step for tags, step in STEPS if tag in tags] for tags, _ in STEPS for tag in tags}
_TO_LOOK_AT = {"880", *_STEPS_BY_TAG, *local_data.LEFT_OUT, *local_data.MOVED}
_TAG = itemgetter(0)


class StandardProfile:
    is_left_out = staticmethod(local_data.is_left_out)
    tidied = staticmethod(tidying.tidied)

    def __init__(self, isil: str, form: UnicodeForm, *, shows_all_links: bool = False) -> None:
        """With `shows_all_links`, a link is displayed even if a note tells the same."""
        self._isil = isil
        self._form = form
        self._shows_all_links = shows_all_links

    def amended(self, dialect: Dialect) -> Dialect:
        """With what the ledger must know of the profile."""
        return replace(dialect, rules=[*dialect.rules, *keywords.declared(dialect.directory)], is_native=False)

    def fields(self, mapped: list[MarcField], record: Record) -> list[MarcField]:
        """`tidied` does the rest, when they are one text."""
        tags = set(map(_TAG, mapped))
        title = Title(record, self._isil, self._form, not tags.isdisjoint(links.SERIES_ENTRIES))
        leader, *fields = with_standard_codes(mapped)
        made = numbers.match_points(fields, self._isil)
        for field in fields:
            if field.tag not in _TO_LOOK_AT:
                made.append(field)
            elif field.tag in _STEPS_BY_TAG:
                made.append(_converted(field, title))
            elif field.tag == "880":
                made += original_script.treated_as_its_partner(field, lambda twin: _in_its_place(twin, title))
            elif field.tag not in local_data.LEFT_OUT:
                made += _in_its_place(field, title)
        if not tags.isdisjoint(links.LINKS):
            made = links.with_titled_hosts(made, links.title_of_set(mapped))
            made = links.with_notes_on_mergers(made, shows_all_links=self._shows_all_links)
        if "880" in tags:
            made = original_script.following_their_partners(made)
        return [leader, *sorted(made, key=_TAG)]


def _in_its_place(field: MarcField, title: Title) -> list[MarcField]:
    if field.tag in local_data.LEFT_OUT:
        return []
    moved = local_data.MOVED[field.tag](tidying.trimmed(field, title)) if field.tag in local_data.MOVED else [field]
    return [_converted(one, title) for one in moved]


def _converted(field: MarcField, title: Title) -> MarcField:
    for step in _STEPS_BY_TAG.get(field.tag, ()):
        field = step(field, title)
    return field
