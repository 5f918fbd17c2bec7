"""Merges the several sets (*c) of one work: sections 8.2 and 9.2 of the handbook."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from pica3marc_mappings.dnb import expansions

from ..findings import Error, Report
from ..links.catalogue import usable_title
from ..links.index import Index
from ..model import Record
from .changes import Migration, relink
from .duplicate_sets import Groups
from .union import Union


class Merger(Migration):
    def __init__(self, index: Index, named: Iterable[Sequence[str]]) -> None:
        self._index = index
        self._groups = Groups()
        self._union = lru_cache(maxsize=64)(self._unite)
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
            record = usable_title(first[1], self._index.parser) if first else None
            if record is None or record.type[1:2] != "c":
                raise Error(f"the group {' '.join(idns)} names {idn}, which is no set (*c) in the input")
            if idns.count(idn) > 1 or self._groups.of(idn):
                raise Error(f"the groups name {idn} twice")
        if len(idns) < 2:
            raise Error(f"the group {' '.join(idns)} needs at least two IDNs")
        return idns

    def apply(self, record: Record, report: Report) -> list[Record]:
        # Of two different records with one IDN, only the one that links lead to takes part.
        takes_part = record.type[1:2] in ("c", "e") and self._index.get(record.idn) == record
        if takes_part and (group := self._groups.of(record.idn)):
            if record.idn != group[0]:
                return []
            union = self._union(tuple(group))
            for finding in union.findings:
                report(finding)
            record = union.whole.copy()
        elif takes_part and (group := self._groups.of(_parent(record))):
            record = self._union(tuple(group)).departments.get(record.idn, record).copy()
        return [self._redirected(record)]

    def _unite(self, idns: tuple[str, ...]) -> Union:
        sets = [record for idn in idns if (record := self._index.get(idn))]
        parts = {idn: [part for child in self._index.children(idn) if (part := self._index.get(child))] for idn in idns}
        return Union(sets, parts)

    def _redirected(self, record: Record) -> Record:
        changed = record
        for position, field in enumerate(record):
            group = self._groups.of(field.link) if field.link else []
            if not group or group[0] == field.link:
                continue
            changed = record.copy() if changed is record else changed
            stays = self._union(tuple(group)).whole
            entry = record.directory.for_pica3(field.pica3)
            text = expansions.of_record(stays, shows_type=bool(entry and entry.shows_type))
            former = self._index.get(field.link)
            keeps_expansion = field.expansion and former and expansions.of_record(former) == expansions.of_record(stays)
            if keeps_expansion:
                relink(changed.fields()[position], stays.idn, "", field.expansion)
            else:
                relink(changed.fields()[position], stays.idn, text if field.get("8") or field.expansion else "")
        return changed


def _parent(department: Record) -> str:
    link = department.first("4000")
    return link.link if link else ""
