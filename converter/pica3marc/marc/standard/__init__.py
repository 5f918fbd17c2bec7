"""The `standard` profile, which turns what the source catalogue would export into Library of Congress practice.

Read `STEPS` and `StandardProfile.fields` first. Each other module has the steps for one topic, and `context` has what a
step may know of the record. A field that is made from one mapped field keeps its `source` and `rule`.
"""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from operator import attrgetter

from pica3marc.marc.packed_record import UnicodeForm
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.rules import MarcField

from . import (
    control_numbers,
    countries,
    dates,
    filing,
    fixed_fields,
    keywords,
    lead_ins,
    links,
    local_data,
    original_script,
    punctuation,
    tidying,
)
from .context import ProfileContext

FieldStep = Callable[[MarcField, ProfileContext], MarcField]
"""A function that returns a field as it is, or a changed copy."""

# The steps for these tags look at the first and last character of a value.
_TAGS_TO_TRIM = {*punctuation.TAGS, *links.LINK_TAGS, *filing.NON_FILING_INDICATOR, "246", "247", "260", "653"}

# What happens to the fields with these tags, in this order. The steps are chosen by the tag that a field has before
# the first of them, so one that gives it another tag does not change which follow.
STEPS: tuple[tuple[Collection[str], FieldStep], ...] = (
    (local_data.TAGS_WITH_LOCAL_SUBFIELD, local_data.drop_local_subfield),
    (_TAGS_TO_TRIM, tidying.trim_values),
    (local_data.TAGS_OF_TITLES, local_data.simplify_title),
    (["043", "044"], countries.convert_to_iso_codes),
    (["260", "264", *links.LINK_TAGS], dates.drop_filler_year),
    (["653"], keywords.resolve_scheme),
    (["490"], links.mark_untraced_series),
    (["770", "772", "776", "780", "785", "787"], lead_ins.split_lead_in_from_title),
    (["772"], lead_ins.move_host_to_773),
    (["776"], lead_ins.move_other_edition_to_775),
    (["785"], links.move_earlier_and_later_title_to_787),  # PICA3 `4244 z#`
    (["780", "785"], lead_ins.set_type_of_relationship),
    (links.LINK_TAGS, links.reorder_subfields),
    ({*links.LINK_TAGS, *links.SERIES_ENTRY_TAGS}, links.put_own_number_first),
    (["260", "264", *links.LINK_TAGS], filing.drop_trailing_filing_mark),
    (filing.NON_FILING_INDICATOR, filing.set_non_filing_indicator),
    (["246", "247"], filing.drop_article),
    (punctuation.TAGS, punctuation.punctuate),
)


def _group_steps_by_tag() -> dict[str, list[FieldStep]]:
    steps_by_tag: dict[str, list[FieldStep]] = {}
    for tags, step in STEPS:
        for tag in tags:
            steps_by_tag.setdefault(tag, []).append(step)
    return steps_by_tag


_STEPS_BY_TAG = _group_steps_by_tag()


class StandardProfile:
    """Applies the profile to records. Call `convert_fields`, pack the result, and then call `tidy_record`."""

    describe_change = staticmethod(local_data.describe_change)
    is_left_out = staticmethod(local_data.is_left_out)
    tidy_record = staticmethod(tidying.tidy_record)

    def __init__(self, isil: str, form: UnicodeForm, *, shows_all_links: bool = False) -> None:
        """With `shows_all_links`, a link is displayed even if a note tells the same."""
        self._isil = isil
        self._form = form
        self._shows_all_links = shows_all_links

    def adapt_dialect(self, dialect: Dialect) -> Dialect:
        """Returns the dialect marked as not native, and with what the ledger must know of the profile."""
        declarations = keywords.ledger_declarations(dialect.directory)
        return replace(dialect, rules=[*dialect.rules, *declarations], is_native=False)

    def keeps_sort_key_of(self, pica3_tag: str) -> bool:
        """Returns whether the sort key of a link with this tag stays in MARC. Only that of a dependent part does."""
        return pica3_tag == "4000"

    def convert_fields(self, mapped: list[MarcField], record: Record) -> list[MarcField]:
        """Returns the leader and the fields, in the order of their tags, that the profile makes of the mapped ones."""
        has_series_entry = any(field.tag in links.SERIES_ENTRY_TAGS for field in mapped)
        context = ProfileContext(record, self._isil, self._form, has_series_entry)
        leader, *fields = fixed_fields.correct_leader_and_008(mapped)
        converted = control_numbers.build_035_fields(fields, self._isil)
        for field in fields:
            if field.tag == "880":
                converted += original_script.convert_like_partner(field, partial(_convert_field, context=context))
            else:
                converted += _convert_field(field, context)
        if any(field.tag in links.LINK_TAGS for field in mapped):
            converted = links.complete_host_links(converted, links.title_of_set(mapped))
            converted = links.add_notes_on_mergers(converted, shows_all_links=self._shows_all_links)
        converted = original_script.align_with_partners(converted)
        return [leader, *sorted(converted, key=attrgetter("tag"))]


def _convert_field(field: MarcField, context: ProfileContext) -> list[MarcField]:
    """Returns what becomes of one field: nothing, the fields that it moves to, or the field after its steps."""
    if field.tag in local_data.LEFT_OUT:
        return []
    if field.tag == "263":
        return [_run_steps(part, context) for part in dates.split_expected_date(field, context)]
    if move := local_data.MOVES.get(field.tag):
        moved_fields = move(tidying.trim_values(field, context))
        return [_run_steps(moved, context) for moved in moved_fields]
    return [_run_steps(field, context)]


def _run_steps(field: MarcField, context: ProfileContext) -> MarcField:
    for step in _STEPS_BY_TAG.get(field.tag, ()):
        field = step(field, context)
    return field
