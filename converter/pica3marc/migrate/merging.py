"""Merges the several sets (*c) of one work: sections 8.2 and 9.2 of the handbook."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from pica3marc.links.catalogue import parse_title
from pica3marc.links.index import Index
from pica3marc.reporting.findings import Error, Reporter, finding_about
from pica3marc_mappings.model.record import Field, Record

from .departments import UPWARD_TAGS, is_part
from .duplicate_sets import SetGroups
from .merged_set import MergedSet
from .migration import Migration, quoted
from .relinking import expansion_of, redirected, relinked, relinked_to
from .set_departments import hand_down, spans_departments

CACHED_SETS = 256


class Merger(Migration):
    def __init__(self, index: Index, named: Iterable[Sequence[str]]) -> None:
        self._index = index
        self._groups = SetGroups()
        self._merged = lru_cache(maxsize=CACHED_SETS)(self._merge)
        try:
            for idns in named:
                self._groups.add(self._checked([idn.upper() for idn in idns]))
            self._groups.add_duplicates(index)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self._groups.close()

    def _checked(self, idns: list[str]) -> list[str]:
        for idn in idns:
            first = self._index.first_in_input(idn)
            record = parse_title(first[1], self._index.parser) if first else None
            if record is None or record.type[1:2] != "c":
                raise Error(f"the group {' '.join(idns)} names {idn}, which is no set (*c) in the input")
            if idns.count(idn) > 1 or self._groups.leader_of(idn):
                raise Error(f"the groups name {idn} twice")
        if len(idns) < 2:
            raise Error(f"the group {' '.join(idns)} needs at least two IDNs")
        return idns

    def apply(self, record: Record, report: Reporter) -> list[Record]:
        leader = self._groups.leader_of(record.idn)
        # Of two different records with one IDN, only the one that links lead to takes part.
        if leader and self._index.get(record.idn) == record:
            if record.idn != leader:
                return []
            merged = self._merged(leader)
            for finding in merged.findings:
                report(finding)
            self._report_unclear_departments(merged, report)
            record = merged.whole.copy()
        elif is_part(record.type):
            record = self._with_department_data(record, report)
        return [redirected(record, self._to_the_set_that_stays, report)]

    def _merge(self, leader: str) -> MergedSet:
        idns = self._groups.of(leader)
        with_parts = {idn for idn in idns if self._index.parts(idn).in_input}
        return MergedSet([record for idn in idns if (record := self._index.get(idn))], with_parts)

    def _report_unclear_departments(self, merged: MergedSet, report: Reporter) -> None:
        for idn, data in merged.handed_down.items():
            if spans_departments(filter(None, map(self._index.get, self._index.children(idn)))):
                for field in data.fields()[1:]:
                    message = f"this goes to all departments of this set, but may be about one: {quoted([field])}"
                    report(finding_about(data, field, "department-unclear", "warning", message))

    def _with_department_data(self, part: Record, report: Reporter) -> Record:
        for idn in dict.fromkeys(link.link for link in part.fields(*UPWARD_TAGS)):
            leader = self._groups.leader_of(idn)
            if leader and (data := self._merged(leader).handed_down.get(idn)):
                part = part.copy()
                is_only_part = self._index.parts(idn).in_input == 1
                hand_down(data, part, self._merged(leader).description, report, is_only_part=is_only_part)
        return part

    def _to_the_set_that_stays(self, link: Field) -> Field | None:
        leader = self._groups.leader_of(link.link)
        if leader in ("", link.link):
            return None
        stays, former = self._merged(leader).description, self._index.get(link.link)
        if link.expansion and former and expansion_of(former) == expansion_of(stays):
            return relinked(link, leader, dump=link.expansion)
        return relinked_to(link, stays)
