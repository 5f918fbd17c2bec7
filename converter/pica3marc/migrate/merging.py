"""Merges the several sets (*c) of one work: sections 8.2 and 9.2 of the handbook."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from pica3marc.links.catalogue import parse_title
from pica3marc.links.index import Index
from pica3marc.reporting.findings import Error, Reporter, finding_about
from pica3marc_mappings.dnb.record_types import is_deletion
from pica3marc_mappings.model.record import Field, Record

from .blocks import MOST_CONCORDANCES
from .departments_in_sets import hand_down, spans_departments
from .duplicate_sets import SetGroups, find_doubts
from .merged_set import MergedSet
from .migration import UPWARD_TAGS, Migration, is_part, is_set, quote_fields
from .relinking import expansion_of, redirect_links, relink, relink_to_record
from .script_pairs import regular_fields
from .set_differences import find_differences

CACHED_SETS = 256


class Merger(Migration):
    """Merges each group of sets into its first one, drops the others, and points all links at the one that stays.

    The groups are those that the user gives, and the duplicates that are found in the index.
    """

    def __init__(self, index: Index, given_groups: Iterable[Sequence[str]]) -> None:
        self._index = index
        self._groups = SetGroups()
        self._first_named: dict[str, str] = {}
        """For each group that the user gives, by the IDN of the set that stays: the IDN that stands first."""
        # Each link to a set asks for its merged form, so the latest ones are kept.
        self._merged_set = lru_cache(maxsize=CACHED_SETS)(self._merge)
        try:
            for group in given_groups:
                idns = [idn.upper() for idn in group]
                self._validate_group(idns)
                self._add_given_group(idns)
            self._groups.add_duplicates(index)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._groups.close()

    def _validate_group(self, idns: list[str]) -> None:
        """Raises `Error` unless a group has at least two sets of the input, none of which is in another group."""
        for idn in idns:
            if not self._is_set_in_input(idn):
                raise Error(f"the group {' '.join(idns)} names {idn}, which is no set (*c) in the input")
            if idns.count(idn) > 1 or self._groups.survivor_of(idn):
                raise Error(f"the groups name {idn} twice")
        if len(idns) < 2:
            raise Error(f"the group {' '.join(idns)} needs at least two IDNs")

    def _add_given_group(self, idns: list[str]) -> None:
        """Adds a group, of which the first set stays that is not deleted. Raises `Error` if all are."""
        survivor = next((record.idn for record in self._records_at_hand(idns) if not is_deletion(record)), None)
        if survivor is None:
            raise Error(f"all sets of the group {' '.join(idns)} are marked as deleted (0599), so none can stay")
        self._groups.add([survivor, *(idn for idn in idns if idn != survivor)])
        self._first_named[survivor] = idns[0]

    def _is_set_in_input(self, idn: str) -> bool:
        first = self._index.first_in_input(idn)
        if first is None:
            return False
        _, frame = first
        record = parse_title(frame, self._index.parser)
        return record is not None and is_set(record.type)

    def apply(self, record: Record, report: Reporter) -> list[Record]:
        if is_set(record.type):
            for reason in self._groups.reasons_to_stay_apart(record.idn):
                report(finding_about(record, None, "sets-apart", "info", reason))
        survivor = self._groups.survivor_of(record.idn)
        # Of two different records with one IDN, only the one that links lead to takes part.
        if survivor and self._index.get(record.idn) == record:
            if record.idn != survivor:
                return []
            if survivor in self._first_named:
                self._report_doubts(record, report)
            merged = self._merged_set(survivor)
            for finding in merged.findings:
                report(finding)
            self._report_unclear_departments(merged, report)
            whole = redirect_links(merged.whole.copy(), self._redirect_to_survivor, report)
            _warn_of_too_many_concordances(whole, report)
            return [whole]
        if is_part(record.type):
            record = self._with_department_data(record, report)
        return [redirect_links(record, self._redirect_to_survivor, report)]

    def _merge(self, survivor: str) -> MergedSet:
        idns = self._groups.group_of(survivor)
        idns_with_parts = {idn for idn in idns if self._index.parts(idn).in_input}
        return MergedSet(list(self._records_at_hand(idns)), idns_with_parts)

    def _records_at_hand(self, idns: Iterable[str]) -> Iterator[Record]:
        return filter(None, map(self._index.get, idns))

    def _report_doubts(self, survivor: Record, report: Reporter) -> None:
        """Warns of all that would keep the sets of a group apart if the user had not named them."""
        idns = self._groups.group_of(survivor.idn)
        sets = list(self._records_at_hand(idns))
        doubts = list(find_doubts(sets, self._index))
        if differences := find_differences(sets):
            doubts.insert(0, f"they differ in {', '.join(differences)}")
        messages = [f"the sets {', '.join(idns)} are merged as named, although {doubt}" for doubt in doubts]
        first_named = self._first_named[survivor.idn]
        if first_named != survivor.idn:
            messages.append(f"{first_named} is marked as deleted, so this set stays in its place")
        for message in messages:
            report(finding_about(survivor, None, "sets-differ", "warning", message))

    def _report_unclear_departments(self, merged: MergedSet, report: Reporter) -> None:
        """Warns of the data of each old set whose parts belong to several departments."""
        for idn, data in merged.department_data.items():
            parts = self._records_at_hand(self._index.children(idn))
            if not spans_departments(parts):
                continue
            _idn_field, *fields = data
            for field in fields:
                message = f"this goes to all departments of this set, but may be about one: {quote_fields([field])}"
                report(finding_about(data, field, "department-unclear", "warning", message))

    def _with_department_data(self, part: Record, report: Reporter) -> Record:
        """Returns a copy of a part with the department data of its old sets, or the part itself if they have none."""
        for idn in dict.fromkeys(link.link for link in part.fields(*UPWARD_TAGS)):
            survivor = self._groups.survivor_of(idn)
            if not survivor:
                continue
            merged = self._merged_set(survivor)
            if data := merged.department_data.get(idn):
                part = part.copy()
                is_only_part = self._index.parts(idn).in_input == 1
                hand_down(data, part, merged.description, report, is_only_part=is_only_part)
        return part

    def _redirect_to_survivor(self, link: Field) -> Field | None:
        """Returns a link to the set that stays in place of one to a set that goes, or None for any other link."""
        survivor = self._groups.survivor_of(link.link)
        if survivor in ("", link.link):
            return None
        new_target = self._merged_set(survivor).description
        old_target = self._index.get(link.link)
        if link.expansion and old_target and expansion_of(old_target) == expansion_of(new_target):
            return relink(link, survivor, dump_subfields=link.expansion)
        return relink_to_record(link, new_target)


def _warn_of_too_many_concordances(whole: Record, report: Reporter) -> None:
    count = len(regular_fields(whole, "4245"))
    if count > MOST_CONCORDANCES:
        message = f'the merged set has {count} concordances: remove them all here, and put "Keine 4245 ff." into 4701'
        report(finding_about(whole, whole.first("4245"), "concordance-limit", "warning", message))
