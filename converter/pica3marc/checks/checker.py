"""Runs every rule of `check` on every record."""

from collections import Counter, defaultdict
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
from pica3marc.links.series_titles import SeriesTitles
from pica3marc.migrate.duplicate_sets import SetGroups
from pica3marc.parallel.batches import Batch, process_batch
from pica3marc.parallel.workers import map_in_order
from pica3marc.pica.frames import Frame
from pica3marc.pica.opening.inputs import Input, Source
from pica3marc.pica.parsing.parser import reject_authority_record
from pica3marc.pica.writing.writer import PicaWriter
from pica3marc.reporting.findings import Finding, excerpt, finding_about
from pica3marc_mappings.model.record import Field, Record

from .backlinks import Backlinks
from .conversion_check import ConversionCheck, drop_repeated_findings
from .finding_names import validate_finding_names
from .former_idns import FormerIdns
from .levels import pad_type
from .rule import CheckContext
from .rules import RULES
from .zdb_numbers import ZdbNumbers

_NOTATIONS_WITH_A_LINE_PER_FIELD = ("pica3", "plain")
# A shorter value, such as the code `the` or `und`, may stand in a message by chance.
_SHORTEST_TELLING_VALUE = 5


class CheckFault(NamedTuple):
    """A finding, and what the reports show beside it."""

    finding: Finding
    text: str = ""
    """The line at fault, in PICA3. For a finding about the whole record, it is a line that identifies the record."""
    mark: str = ""
    """The part of that line which the HTML report highlights."""
    title: str = ""
    """The title of the record."""


class CheckedBatch(NamedTuple):
    record_count: int
    faults: list[CheckFault]


class CheckScope(NamedTuple):
    """What a run has checked."""

    files: list[str]
    records: int
    site: Site
    ignored: frozenset[str] = frozenset()
    """The names of the findings that `--ignore` has left out."""


class _CheckedRecord(NamedTuple):
    record: Record
    faults: list[CheckFault]


def check_batches(
    main: Input,
    context: Iterable[Source | Record],
    site: Site,
    ignore: Iterable[str],
    progress: Progress | None = None,
    jobs: int | None = 1,
) -> Generator[CheckedBatch, None, None]:
    """Yields the faults of the input in batches. They are the same, in the same order, for any number of jobs.

    The first batch counts no records. It holds what was found while reading the `context`.
    """
    ignored = frozenset([ignore] if isinstance(ignore, str) else ignore)
    validate_finding_names(ignored, site)
    index_findings: list[Finding] = []
    with build_index(main, context, site, index_findings.append, jobs, progress) as index:
        yield CheckedBatch(0, [CheckFault(finding) for finding in index_findings if finding.rule not in ignored])
        start_worker = partial(_start_worker, index.path, site, ignored)
        with closing(map_in_order(start_worker, index.batches(), jobs)) as results:
            for _, batch in results:
                yield batch


@contextmanager
def _start_worker(index_path: Path, site: Site, ignored: frozenset[str]) -> Iterator[Callable[[range], CheckedBatch]]:
    """Opens the index in a worker process, and yields the function that checks a range of its positions."""
    # Each worker finds the duplicate sets and ZDB numbers for itself, which takes no longer than waiting for them.
    with (
        closing(Index(index_path, site.dialect)) as index,
        closing(SetGroups()) as duplicate_sets,
        closing(ZdbNumbers(index)) as zdb_numbers,
        closing(FormerIdns(index)) as former_idns,
    ):
        duplicate_sets.add_duplicates(index)
        backlinks = Backlinks(index, former_idns)
        yield _Checker(index, duplicate_sets, zdb_numbers, backlinks, site, ignored).check_batch


class _Checker:
    """Collects the faults of records from three sources: the parser, the rules and a conversion."""

    def __init__(
        self,
        index: Index,
        duplicate_sets: SetGroups,
        zdb_numbers: ZdbNumbers,
        backlinks: Backlinks,
        site: Site,
        ignored: frozenset[str],
    ) -> None:
        self._index = index
        self._resolver = Resolver(site.dialect, index)
        self._series_titles = SeriesTitles(site.dialect.directory, index)
        self._duplicate_sets = duplicate_sets
        self._backlinks = backlinks
        self._zdb_numbers = zdb_numbers
        self._conversion = ConversionCheck(site, index)
        self._writer = PicaWriter(site.dialect)
        self._rules = [rule for rule in RULES if rule.name not in ignored and rule.applies_to(site.base)]
        self._ignored = ignored

    def check_batch(self, positions: range) -> CheckedBatch:
        """Returns the faults of the records at these positions of the index."""
        record_count = 0
        faults: list[CheckFault] = []
        for position, frame in zip(positions, self._index.frames(positions), strict=True):
            result = self._check_frame(position, frame)
            record_count += result.record_count
            faults += result.faults
        return CheckedBatch(record_count, faults)

    def _check_frame(self, position: int, frame: Frame) -> CheckedBatch:
        """Parses and checks one record, and returns its faults in the order of their lines."""
        batch = process_batch([frame], self._index.parser, partial(self._check_record, position))
        faults = _with_input_lines(batch.findings, frame)
        record = None
        if batch.results:  # There is none if the record was rejected.
            record = batch.results[0].record
            faults += batch.results[0].faults
        faults = [fault for fault in faults if fault.finding.rule not in self._ignored]
        if faults and record:
            title = caption(record, self._resolver)
            faults = [fault._replace(title=title) for fault in faults]
        return CheckedBatch(batch.read, sorted(faults, key=lambda fault: fault.finding.line))

    def _check_record(self, position: int, record: Record, batch: Batch[_CheckedRecord]) -> _CheckedRecord:
        reject_authority_record(record)
        record = self._series_titles.mend(record)
        faults = list(self._run_rules(record, position))
        reported = batch.findings + [fault.finding for fault in faults]
        faults += self._try_conversion(record, reported)
        return _CheckedRecord(record, faults)

    def _run_rules(self, record: Record, position: int) -> Iterator[CheckFault]:
        context = CheckContext(
            record=record,
            type=pad_type(record.type),
            position=position,
            index=self._index,
            resolver=self._resolver,
            duplicate_sets=self._duplicate_sets,
            backlinks=self._backlinks,
            zdb_numbers=self._zdb_numbers,
        )
        for rule in self._rules:
            for violation in rule.function(context):
                finding = finding_about(record, violation.field, rule.name, rule.level, excerpt(violation.message))
                yield CheckFault(finding, self._pica3_line(violation.field), excerpt(violation.mark))

    def _try_conversion(self, record: Record, reported: list[Finding]) -> Iterator[CheckFault]:
        """Yields what `convert` would warn of, unless it is among the findings that are `reported` already."""
        findings = list(drop_repeated_findings(self._conversion.findings(record), reported))
        if not findings:
            return
        fields = _fields_by_location(record)
        for finding in findings:
            if finding.tag:
                field = _field_meant(finding, fields.get((finding.file, finding.line, finding.tag), []))
            else:  # The finding is about the whole record, so show a line by which the reader knows it.
                field = record.first("4000") or record.first("0500") or record.first("0100")
            yield CheckFault(finding, self._pica3_line(field))

    def _pica3_line(self, field: Field | None) -> str:
        return excerpt(self._writer.line(field)) if field else ""


def _with_input_lines(findings: list[Finding], frame: Frame) -> list[CheckFault]:
    """Returns the parser's findings as faults, each with its line of the input if that is no more than one field."""
    if findings and frame.notation in _NOTATIONS_WITH_A_LINE_PER_FIELD:
        lines = frame.text.split("\n")
        return [CheckFault(finding, excerpt(lines[finding.line - frame.line])) for finding in findings]
    return [CheckFault(finding) for finding in findings]


def _fields_by_location(record: Record) -> dict[tuple[str, int, str], list[Field]]:
    """Returns the fields by file, line and tag. In normalized PICA+, all fields of a record stand on one line."""
    fields = defaultdict(list)
    for field in record:
        fields[record.file, field.line or record.line, field.pica3].append(field)
    return fields


def _field_meant(finding: Finding, candidates: list[Field]) -> Field | None:
    """Returns the field that a finding is about, among those with its file, line and tag, or None if that is unclear.

    Of several candidates, it is the one that has a value which the message quotes and which no other candidate has.
    """
    if len(candidates) == 1:
        return candidates[0]
    message = f" {finding.message} "
    fields_with_value = Counter(value for field in candidates for value in _distinctive_values(field))
    unique_values = {value for value, count in fields_with_value.items() if count == 1}
    quoted_values = {value for value in unique_values if f" {value} " in message}
    quoted_fields = [field for field in candidates if _distinctive_values(field) & quoted_values]
    return quoted_fields[0] if len(quoted_fields) == 1 else None


def _distinctive_values(field: Field) -> set[str]:
    """Returns the values of a field that are too long to stand in a message by chance."""
    return {value for _, value in field if len(value) >= _SHORTEST_TELLING_VALUE}
