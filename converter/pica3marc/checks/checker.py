"""Runs every rule on every record."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.captions import caption
from pica3marc.links.index import Index
from pica3marc.links.indexing import Progress, build_index
from pica3marc.links.resolver import Resolver
from pica3marc.migrate.duplicate_sets import SetGroups
from pica3marc.parallel.batches import Batch, process_batch
from pica3marc.parallel.workers import map_in_order
from pica3marc.pica.frames import Frame
from pica3marc.pica.opening.inputs import Input, Source
from pica3marc.pica.parsing.parser import refuse_authority
from pica3marc.pica.writing.writer import PicaWriter
from pica3marc.reporting.findings import Error, Finding, excerpt, finding_about
from pica3marc_mappings.model.record import Field, Record

from .backlinks import Backlinks
from .conversion import TrialConversion, not_yet_told
from .rule import CheckContext
from .rules import RULES, all_finding_kinds
from .zdb_numbers import ZdbNumbers


class Fault(NamedTuple):
    finding: Finding
    text: str = ""
    """The line at fault, in PICA3."""
    mark: str = ""
    title: str = ""
    """That of the record."""


class Checked(NamedTuple):
    records: int
    faults: list[Fault]


_Examined = tuple[Record, list[Fault]]


def check_batches(
    main: Input,
    context: Iterable[Source | Record],
    site: Site,
    ignore: Iterable[str],
    progress: Progress | None = None,
    jobs: int | None = 1,
) -> Generator[Checked, None, None]:
    """The faults in batches: the same, in the same order, for any number of jobs."""
    ignored = frozenset([ignore] if isinstance(ignore, str) else ignore)
    names = set(all_finding_kinds())
    # The functions of a site's mapping may warn under names of their own.
    if (unknown := ignored - names) and not site.file:
        raise Error(f"there is no rule {', '.join(sorted(unknown))}; the rules are {', '.join(sorted(names))}")
    on_context: list[Finding] = []
    with build_index(main, context, site, on_context.append, jobs, progress) as index:
        yield Checked(0, [Fault(finding) for finding in on_context if finding.rule not in ignored])
        with closing(map_in_order(partial(_worker, index.path, site, ignored), index.batches(), jobs)) as results:
            yield from (result for _, result in results)


@contextmanager
def _worker(index_path: Path, site: Site, ignored: frozenset[str]) -> Iterator[Callable[[range], Checked]]:
    """Each worker finds the duplicate sets and ZDB numbers for itself, which takes no longer than waiting for them."""
    with (
        closing(Index(index_path, site.dialect)) as index,
        closing(SetGroups()) as duplicate_sets,
        closing(ZdbNumbers(index)) as zdb_numbers,
    ):
        duplicate_sets.add_duplicates(index)
        yield _Checker(index, duplicate_sets, zdb_numbers, site, ignored).check_all


class _Checker:
    def __init__(
        self, index: Index, duplicate_sets: SetGroups, zdb_numbers: ZdbNumbers, site: Site, ignored: frozenset[str]
    ) -> None:
        self._index = index
        self._resolver = Resolver(site.dialect, index)
        self._subject = partial(
            CheckContext,
            index=index,
            resolver=self._resolver,
            duplicate_sets=duplicate_sets,
            backlinks=Backlinks(index),
            zdb_numbers=zdb_numbers,
        )
        self._conversion = TrialConversion(site, index)
        self._writer = PicaWriter(site.dialect)
        self._rules = [
            rule for rule in RULES if rule.name not in ignored and site.base in (rule.holds_for or [site.base])
        ]
        self._ignored = ignored

    def check_all(self, positions: range) -> Checked:
        pairs = zip(positions, self._index.frames(positions), strict=True)
        results = [self._check(position, frame) for position, frame in pairs]
        return Checked(
            sum(result.records for result in results), [fault for result in results for fault in result.faults]
        )

    def _check(self, position: int, frame: Frame) -> Checked:
        batch = process_batch([frame], self._index.parser, partial(self._examined, position))
        lines = frame.text.split("\n") if batch.findings and frame.notation in ("pica3", "plain") else []
        faults = [
            Fault(finding, excerpt(lines[finding.line - frame.line]) if lines else "") for finding in batch.findings
        ]
        record, found = batch.results[0] if batch.results else (None, [])
        wanted = [fault for fault in faults + found if fault.finding.rule not in self._ignored]
        if wanted and record:
            title = caption(record, self._resolver)
            wanted = [fault._replace(title=title) for fault in wanted]
        return Checked(batch.read, sorted(wanted, key=lambda fault: fault.finding.line))

    def _examined(self, position: int, record: Record, batch: Batch[_Examined]) -> _Examined:
        refuse_authority(record)
        subject = self._subject(record, record.type.ljust(4), position)
        faults = [
            Fault(
                finding_about(record, field, rule.name, rule.level, excerpt(message)), self._line(field), excerpt(mark)
            )
            for rule in self._rules
            for field, message, mark in rule.test(subject)
        ]
        of_the_conversion = self._conversion.findings(record)
        told = batch.findings + [fault.finding for fault in faults]
        if findings := list(not_yet_told(of_the_conversion, told)):
            fields = _by_place(record)
            faults += (Fault(found, self._line(fields.get((found.file, found.line, found.tag)))) for found in findings)
        return record, faults

    def _line(self, field: Field | None) -> str:
        return excerpt(self._writer.line(field)) if field else ""


def _by_place(record: Record) -> dict[tuple[str, int, str], Field | None]:
    """None where file, line and tag do not tell two fields apart, as in PICA+."""
    fields: dict[tuple[str, int, str], Field | None] = {}
    for field in record:
        place = record.file, field.line or record.line, field.pica3
        fields[place] = None if place in fields else field
    return fields
