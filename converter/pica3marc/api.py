"""The functions of the library."""

from __future__ import annotations

import io
import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import ExitStack, closing
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path
from types import EllipsisType
from typing import IO, TYPE_CHECKING, TypeVar, cast
from unicodedata import is_normalized

from pica3marc_mappings.model.record import Field, Record

from .checks.finding_names import finding_policy
from .dialects.shipped import DEFAULT
from .dialects.site_mapping import Site
from .links.catalogue import Catalogue
from .marc import writers
from .marc.packed_record import UnicodeForm, pack_record
from .marc.text_form import has_decomposed_text, record_in_form
from .parallel.batches import Batch, process_batch
from .pica.opening.inputs import Input, Source, refuse_unsupported_record
from .pica.parsing.parser import Parser
from .pica.writing.writer import FORMATS as PICA_FORMATS
from .pica.writing.writer import PicaWriter
from .pipeline.converter import Converter
from .pipeline.formats import FORMATS, SUFFIXES, RecordStream, suffix_of
from .pipeline.item_files import ItemStreams, item_files, profile_for
from .pipeline.project_files import project_folders
from .pipeline.record_steps import step_to_bytes, step_to_pymarc
from .pipeline.selection import Selection
from .pipeline.settings import Settings, unicode_form_named
from .pipeline.stages import convert_batches
from .reporting import arguments
from .reporting.arguments import as_iterable, validate_keywords
from .reporting.findings import Error, Finding, Reporter, log_finding
from .reporting.ledger import Ledger
from .reporting.output_files import Outputs
from .reporting.policy import NO_POLICY, PolicyReporter, RepeatFilter
from .reporting.scripts import LeftOutSummary, is_taken_by_script, warn_of_decomposed_text

if TYPE_CHECKING:
    import pymarc

__all__ = [
    "Error",
    "Field",
    "Finding",
    "Record",
    "check",
    "convert",
    "fetch",
    "parse",
    "read",
    "to_marc",
    "to_pica3",
    "write",
]

T = TypeVar("T")
FilePath = str | os.PathLike[str]
InputSources = Source | Iterable[Source | Record]


@validate_keywords
def read(
    source: Source,
    *,
    format: str | None = None,
    encoding: str | None = None,
    dialect: str | None = None,
    unicode: str | None = None,
    mapping: FilePath | None = None,
    on_finding: Reporter = log_finding,
) -> Iterator[Record]:
    """Yields the records of a file or stream, one at a time. A bad record becomes a finding.

    Without `unicode`, the text keeps the form that it has in the file.
    """
    main = Input([source], format, encoding, dialect)
    return _in_unicode_form(_parse_records(main, mapping, on_finding), unicode_form_named(unicode), "read")


def _parse_records(
    main: Input, mapping: FilePath | None, on_finding: Reporter, *, takes_fragments: bool = False
) -> Iterator[Record]:
    main.takes_any_catalogue = True
    site = Site.read(mapping, main.dialect_name())
    _report_mapping(site, on_finding)
    tables = site.dialect
    parser = Parser(tables, takes_fragments=takes_fragments)
    for frame in main.frames(tables):
        batch: Batch[Record] = process_batch([frame], parser, lambda record, batch: record)
        for finding in batch.findings:
            on_finding(finding)
        for record in batch.results:
            record.detected_catalogue = main.detected_catalogues.get(frame.file, "")
            yield record


@validate_keywords
def parse(
    text: str,
    *,
    format: str | None = None,
    dialect: str | None = None,
    unicode: str | None = None,
    mapping: FilePath | None = None,
    on_finding: Reporter = log_finding,
) -> Iterator[Record]:
    """Yields the records of a text. So that a few lines can be tried, one of IDN, type and title is enough."""
    arguments.check_text(text)
    main = Input([io.StringIO(text, newline="")], format, None, dialect)
    records = _parse_records(main, mapping, on_finding, takes_fragments=True)
    return _in_unicode_form(records, unicode_form_named(unicode), "parse")


def _in_unicode_form(records: Iterable[Record], form: UnicodeForm | None, function: str) -> Iterator[Record]:
    """Yields the records in this form. With None they stay as they are, and decomposed text gives one warning."""
    may_warn = not form and is_taken_by_script()
    for record in records:
        if may_warn and has_decomposed_text(record):
            warn_of_decomposed_text(function)
            may_warn = False
        yield record_in_form(record, form) if form else record


@validate_keywords
def convert(
    sources: InputSources,
    *,
    profile: str = "native",
    unicode: str | None = None,
    context: InputSources = (),
    resolve: bool = True,
    mapping: FilePath | None = None,
    isil: str | None = None,
    no_defaults: bool = False,
    holdings: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    dialect: str | None = None,
    latest: bool = False,
    ledger: FilePath | None = None,
    library: str | int | Iterable[str | int] = (),
    holdings_out: FilePath | None = None,
    items_out: FilePath | None = None,
    folio_project: FilePath | None = None,
    where: str | None = None,
    only: FilePath | Iterable[str] | None = None,
    limit: int | None = None,
    fail_on: Iterable[str] = (),
    ignore: Iterable[str] = (),
    on_finding: Reporter = log_finding,
) -> Iterator[pymarc.Record]:
    """Yields MARC records from files, streams or records, with links resolved and departments dissolved.

    `where` is an expression as for `--where`. `only` is a list of IDNs or ZDB numbers, or a file that has them.

    The files `ledger`, `holdings_out` and `items_out`, and those in the folder `folio_project`, appear when the last
    record has been taken. After that, `Error` is raised if a finding that `fail_on` names has occurred.
    """
    main = Input(as_iterable(sources), format, encoding, dialect)
    selection = Selection.read(only, limit, where)
    project = Path(folio_project) if folio_project else None
    holdings_path = Path(holdings_out) if holdings_out else None
    items_path = Path(items_out) if items_out else None
    wanted_item_files = item_files(holdings_path, items_path, project)
    profile = profile_for(profile, wanted_item_files)
    site = Site.read(mapping, main.dialect_name())
    settings = Settings(
        profile,
        unicode,
        isil,
        holdings,
        site,
        library=_library_codes(library),
        item_files=wanted_item_files,
        no_defaults=no_defaults,
    )
    report = PolicyReporter(finding_policy(fail_on, ignore, site), on_finding)
    _report_mapping(site, report)
    totals = Ledger()
    with ExitStack() as stack:
        # No output may replace an input. An iterator of inputs is left alone, since a look would use it up.
        named = [given for given in (main.sources, as_iterable(context)) if isinstance(given, Collection)]
        stack.enter_context(project_folders(project))
        outputs = stack.enter_context(Outputs([mapping, selection.file, *chain(*named)]))
        ledger_file = outputs.open(Path(ledger)) if ledger else None
        items = ItemStreams(outputs, holdings_path, items_path, project)
        batches = convert_batches(
            main,
            settings,
            step_to_pymarc,
            report,
            context=as_iterable(context),
            resolve=resolve,
            latest=latest,
            selection=selection,
            one_by_one=True,
        )
        may_warn = not unicode and settings.unicode_form == "NFD" and is_taken_by_script()
        for batch in _report_findings(stack.enter_context(closing(batches)), report, totals):
            items.write(batch.exported)
            if may_warn and not all(is_normalized("NFC", str(marc)) for marc in batch.results):
                warn_of_decomposed_text("convert")
                may_warn = False
            yield from batch.results
        items.close(report)
        if ledger_file:
            ledger_file.write(totals.as_table())
    report.raise_if_failed()


def _library_codes(codes: str | int | Iterable[str | int]) -> tuple[str, ...]:
    """Returns the codes of `library=`, which may be one code or several, as texts."""
    if isinstance(codes, str | int):
        return (str(codes),)
    return tuple(map(str, codes))


@validate_keywords
def to_marc(
    record: Record,
    *,
    profile: str = "native",
    unicode: str | None = None,
    mapping: FilePath | None = None,
    isil: str | None = None,
    no_defaults: bool = False,
    holdings: bool = False,
    library: str | int | Iterable[str | int] = (),
    fail_on: Iterable[str] = (),
    ignore: Iterable[str] = (),
    on_finding: Reporter = log_finding,
) -> pymarc.Record:
    """Returns one record as MARC, with its links filled from their expansions alone. Raises `Error` for a bad one."""
    arguments.check_record(record, "to_marc()")
    refuse_unsupported_record(record)
    ledger = Ledger()
    site = _site_of(record, mapping)
    settings = Settings(
        profile, unicode, isil, holdings, site, library=_library_codes(library), no_defaults=no_defaults
    )
    report = PolicyReporter(finding_policy(fail_on, ignore, site), on_finding, _repeats_for(site))
    _report_mapping(site, report)
    converted = _converter_without_catalogue(settings).convert(record, report)
    assert converted.marc is not None  # With no volume at hand, no department is dissolved.
    converted.enter_in(ledger)
    for finding in converted.losses(record):
        report(finding)
    for finding in ledger.findings():
        report(finding._replace(file=record.file, line=record.line, idn=record.idn))
    report.raise_if_failed()
    if not unicode and not is_normalized("NFC", converted.marc.text):
        warn_of_decomposed_text("to_marc")
    return writers.to_pymarc(converted.marc)


@validate_keywords
def to_pica3(
    record: Record,
    field: Field | EllipsisType = ...,
    *,
    mapping: FilePath | None = None,
    on_finding: Reporter = log_finding,
) -> str:
    """Returns the record in PICA3, or the line of one of its fields."""
    arguments.check_record(record, "to_pica3()")
    site = _site_of(record, mapping)
    _report_mapping(site, PolicyReporter(NO_POLICY, on_finding, _repeats_for(site)))
    writer = _pica_writer(site)
    if field is ...:  # Not None, which `record.first` gives for a field that is missing.
        return "\n".join(writer.pica3_lines(record, on_finding))
    if not isinstance(field, Field):
        raise Error(f'to_pica3() takes a Field after the record, as in record["4000"], not {field!r}')
    return writer.line(field)


@lru_cache(maxsize=8)
def _pica_writer(site: Site) -> PicaWriter:
    return PicaWriter(site.dialect)


def _site_of(record: Record, mapping: FilePath | None) -> Site:
    """Returns the tables for a record: those of its dialect, changed by the site's mapping."""
    return Site.read(mapping, record.directory.dialect or DEFAULT.name)


def _report_mapping(site: Site, report: Reporter) -> None:
    """Reports what the mapping file sets with no effect."""
    for finding in site.findings:
        report(finding)


@lru_cache(maxsize=8)
def _repeats_for(site: Site) -> RepeatFilter:
    """Returns one filter for all calls of `to_marc` and `to_pica3`, so that a loop hears of a mapping only once."""
    return RepeatFilter()


@lru_cache(maxsize=8)
def _converter_without_catalogue(settings: Settings) -> Converter:
    """Returns a converter that has no other records at hand. It is kept, since making one is slow."""
    return Converter(settings, Catalogue())


@validate_keywords
def write(
    records: Iterable[Record] | Iterable[pymarc.Record] | Record | pymarc.Record,
    target: FilePath | IO[bytes],
    *,
    format: str | None = None,
    mapping: FilePath | None = None,
    on_finding: Reporter = log_finding,
) -> int:
    """Writes PICA or MARC records to a file or binary stream, and returns how many were written.

    The format follows the file's suffix unless it is given. PICA records are converted if it is MARC.
    `mapping` applies only to PICA records. MARC records are written as they are.
    """
    destination = Path(target) if isinstance(target, str | os.PathLike) else target
    if isinstance(destination, io.TextIOBase) or not (isinstance(destination, Path) or hasattr(destination, "write")):
        raise Error("write() needs a path or a binary stream after the records, such as sys.stdout.buffer")
    format = _output_format(format, destination)
    remaining: Iterator[object] = arguments.iterate_records(records, "write()", takes_marc=True)
    first = next(remaining, None)
    everything = chain([] if first is None else [first], remaining)
    site = _site_of(first, mapping) if isinstance(first, Record) else Site()
    with Outputs() as outputs:
        stream = RecordStream(outputs.open(destination), format)
        if not isinstance(first, Record):
            for record in cast("Iterable[pymarc.Record]", everything):
                stream.write(_encode_marc(record, format, on_finding))
        elif format in PICA_FORMATS:
            _report_mapping(site, on_finding)
            writer = PicaWriter(site.dialect)
            report = LeftOutSummary(on_finding)
            for pica in cast(Iterable[Record], everything):
                stream.write([writer.write(pica, format, report).encode()])
            report.close()
        else:
            main = Input(cast(Iterable[Record], everything))
            make_step = partial(step_to_bytes, output_format=format)
            report_once = PolicyReporter(NO_POLICY, on_finding)
            _report_mapping(site, report_once)
            with closing(convert_batches(main, Settings(site=site), make_step, report_once)) as batches:
                for batch in _report_findings(batches, report_once):
                    stream.write(batch.results)
        stream.close()
    return stream.count


def _output_format(given: str | None, destination: Path | IO[bytes]) -> str:
    """Returns the format that the caller has given, or else the one that the file's suffix implies."""
    path = destination if isinstance(destination, Path) else None
    format = given or SUFFIXES.get(suffix_of(path))
    if format is None:
        raise Error(f"name the output format with format=, one of {', '.join(FORMATS)}")
    if format not in FORMATS:
        raise Error(f"unknown output format {format!r}; choose from {', '.join(FORMATS)}")
    return format


def _encode_marc(record: pymarc.Record, format: str, report: Reporter) -> list[bytes]:
    """Returns a pymarc record in an output format, or nothing if it is too long for that format."""
    if format in PICA_FORMATS:
        raise Error("MARC records cannot be written as PICA")
    marc, damaged = pack_record(writers.from_pymarc(record))
    idn = dict(marc.controls).get("001", "")
    for tag in damaged:
        report(Finding("control-character", "warning", "", 0, idn, tag, "a control character became a blank"))
    try:
        return [writers.FORMATS[format].encode(marc)]
    except writers.TooLong as error:
        report(Finding("too-long", "error", "", 0, idn, "", str(error)))
        return []


@validate_keywords
def check(
    sources: InputSources,
    *,
    context: InputSources = (),
    ignore: Iterable[str] = (),
    mapping: FilePath | None = None,
    format: str | None = None,
    encoding: str | None = None,
    dialect: str | None = None,
) -> Iterator[Finding]:
    """Yields the findings of `pica3marc check`: what breaks the handbook's rules on links, and what does not parse."""
    from .checks.checker import check_batches

    main = Input(as_iterable(sources), format, encoding, dialect)
    site = Site.read(mapping, main.dialect_name())
    policy = finding_policy((), ignore, site)
    yield from (finding for finding in site.findings if not policy.drops(finding))
    for batch in check_batches(main, as_iterable(context), site, policy.ignore):
        yield from (fault.finding for fault in batch.faults)


@validate_keywords
def fetch(
    catalogue: str,
    numbers: str | Iterable[str] = (),
    *,
    only: FilePath | Iterable[str] | None = None,
    query: str | None = None,
    links_of: InputSources = (),
    history: bool = False,
    limit: int | None = None,
    url: str | None = None,
    on_finding: Reporter = log_finding,
) -> Iterator[Record]:
    """Yields records of `k10plus` or `zdb`, each once. A number that is not found becomes a finding.

    The server is asked as the records are taken. If it fails, `Error` is raised in the loop.
    """
    from .sru.fetching import FetchOrder, fetch_records
    from .sru.services import service_named

    service = service_named(catalogue)
    order = FetchOrder(
        service,
        service.url if url is None else url,
        list(as_iterable(numbers)),
        Selection.read(only, limit),
        query,
        as_iterable(links_of),
        history,
    )
    return fetch_records(order, on_finding)


def _report_findings(batches: Iterable[Batch[T]], report: Reporter, ledger: Ledger | None = None) -> Iterator[Batch[T]]:
    """Yields the batches, and reports their findings. After the last one it reports the unmapped subfields."""
    ledger = ledger or Ledger()
    for batch in batches:
        ledger.add(batch.ledger)
        for finding in batch.findings:
            report(finding)
        yield batch
    for finding in ledger.findings():
        report(finding)
