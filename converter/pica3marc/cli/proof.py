"""The command `pica3marc proof`."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from pica3marc.dialects.shipped import title_of
from pica3marc.items.summary import ItemSummary
from pica3marc.links.index import Index
from pica3marc.links.indexing import build_index
from pica3marc.marc import writers
from pica3marc.pica.opening.files import name_of
from pica3marc.pipeline import clock
from pica3marc.pipeline.formats import suffix_of
from pica3marc.pipeline.item_files import ItemStreams
from pica3marc.pipeline.library_ties import with_wanted_owners
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Error
from pica3marc.reporting.translation import format_date, format_files, gettext, use_language

from .common import options
from .common.conversion import (
    ConversionInputs,
    mention_format_of_holdings,
    options_that_export_items,
    print_item_summary,
)
from .common.run import open_run

# The singular and the plural for each kind of feature that the sheet may lack.
_NOUNS_FOR_FEATURES = {
    "finding": ("kind of finding", "kinds of finding"),
    "unmapped": ("tag with unmapped data", "tags with unmapped data"),
    "type": ("record type", "record types"),
    "tag": ("tag", "tags"),
    "assumption": ("kind of assumed value", "kinds of assumed value"),
}


def proof(
    files: options.FilesArgument = None,
    output: options.OutputOption = None,
    to: Annotated[
        str, Option(metavar="|".join(writers.FORMATS), help="Reject records that are too long for this MARC format.")
    ] = "marc",
    language: options.LanguageOption = options.Language.en,
    input_format: options.FromOption = None,
    encoding: options.EncodingOption = None,
    dialect: options.DialectOption = None,
    profile: Annotated[options.ProfileName, Option(help=options.PROFILE_HELP)] = options.ProfileName.native,
    unicode: options.UnicodeOption = None,
    context: options.ContextOption = None,
    no_resolve: Annotated[bool, Option("--no-resolve", help="Fill links only from their expansions.")] = False,
    mapping: options.MappingOption = None,
    isil: Annotated[str | None, Option(metavar="CODE", help=options.ISIL_HELP)] = None,
    no_defaults: options.NoDefaultsOption = False,
    holdings: Annotated[bool, Option("--holdings", help=options.HOLDINGS_HELP)] = False,
    library: options.LibraryOption = None,
    holdings_out: options.HoldingsOutOption = None,
    items_out: options.ItemsOutOption = None,
    where: Annotated[list[str] | None, Option(metavar="EXPRESSION", help="Show the records that match.")] = None,
    only: Annotated[
        list[str] | None,
        Option(metavar="LIST", help="Show the records with these IDNs or ZDB numbers, or those in this file."),
    ] = None,
    limit: Annotated[
        int | None, Option(min=1, metavar="N", help="Show the first N records. Default: 40 chosen examples.")
    ] = None,
    latest: Annotated[bool, Option("--latest", help="Of several records with one IDN, take only the newest.")] = False,
    report: options.ReportOption = None,
    ledger: options.LedgerOption = None,
    rejects: options.RejectsOption = None,
    strict: options.StrictOption = False,
    fail_on: options.FailOnOption = None,
    ignore: options.IgnoreOption = None,
    jobs: options.JobsOption = None,
    quiet: options.QuietOption = False,
) -> None:
    """Show PICA3 and MARC side by side, on a page to sign off."""
    # These are imported here, since `pica3marc --help` loads every command and should start fast.
    from pica3marc.proof.examples import ProofSettings
    from pica3marc.proof.extra_findings import FindingsWithoutRecord
    from pica3marc.proof.overview import RunTotals
    from pica3marc.proof.sheet import ProofSheet
    from pica3marc.proof.sign_off import RunFacts, mapping_file_of

    _check_output_options(output, to)
    inputs = ConversionInputs(files, input_format, encoding, dialect, context, no_resolve, mapping, only, limit, where)
    settings = inputs.settings(profile, unicode, isil, holdings, library, holdings_out, items_out, no_defaults)
    mention_format_of_holdings(holdings_out, quiet=quiet)
    site = inputs.site
    mapping_file = mapping_file_of(site)
    item_summary = ItemSummary(site)
    with open_run(inputs.paths, output, report=report, ledger=ledger, rejects=rejects, quiet=quiet) as run:
        run.start("proof", fail_on, ignore, site)

        def proof_settings(index: Index) -> ProofSettings:
            tied_settings = with_wanted_owners(settings, index, jobs) if inputs.resolves_links else settings
            return ProofSettings(index.path, tied_settings, to, inputs.resolves_links, policy=run.policy)

        without_record = FindingsWithoutRecord(run.report)
        with (
            build_index(
                inputs.input,
                inputs.context,
                site,
                without_record.report,
                jobs,
                run.show_indexing_progress,
                latest=latest,
            ) as index,
            closing(ProofSheet(index, proof_settings(index), without_record, jobs)) as sheet,
        ):
            items = ItemStreams(run.outputs, holdings_out, items_out)
            with closing(sheet.convert_export(item_summary)) as batches:
                for batch in batches:
                    run.add_batch(batch)
                    items.write(batch.exported)
            items.close(run.report)
            positions = sheet.choose_records(inputs.selection)
            run.read += run.superseded
            totals = RunTotals(run.read, run.rejected, run.superseded, run.console.counts, run.ledger)
            progress = partial(run.console.progress, "Tracing", total=len(positions))
            with use_language(language):
                phrases = _describe_run(inputs, settings, to, run.policy.ignore, latest=latest)
                facts = RunFacts(list(phrases), mapping_file)
                with closing(sheet.draw_page(positions, facts, totals, progress)) as page:
                    for chunk in page:
                        run.sink.write(chunk)
    missing = sheet.coverage().missing
    if missing and not (where or only or limit):
        run.console.note(_describe_gaps(feature.kind for feature in missing))
    print_item_summary(run, settings, items.count, item_summary)
    run.console.note(f"dialect: {title_of(site.base)}")
    run.print_summary_and_exit(
        f"{len(positions):,} shown", strict=strict, item_options=options_that_export_items(settings)
    )


def _check_output_options(output: Path | None, to: str) -> None:
    """Raises `Error` if `--to` or `-o` does not suit a proof sheet."""
    if to not in writers.FORMATS:
        raise Error(f"--to names a MARC format here: {', '.join(writers.FORMATS)}")
    if str(output or "-") == "-" and sys.stdout.isatty():
        raise Error("the proof sheet is a web page; name its file, as in -o proof.html")
    if suffix_of(output) not in ("", ".html", ".htm"):
        raise Error(f"{output}: the proof sheet is a web page, so its name must end in .html")


def _describe_gaps(missing_kinds: Iterable[str]) -> str:
    """Returns the note on what the sheet does not show. It is given the kind of each missing feature."""
    counts = Counter(missing_kinds)
    gaps = []
    for kind, (singular, plural) in _NOUNS_FOR_FEATURES.items():
        if count := counts[kind]:
            gaps.append(f"{count:,} {singular if count == 1 else plural}")
    return f"the sheet has no room for {', '.join(gaps)}; it lists them, and --only or --limit shows more records"


def _describe_run(
    inputs: ConversionInputs, settings: Settings, output_format: str, ignored: frozenset[str], *, latest: bool
) -> Iterator[str]:
    """Yields what is being signed off: the input, and each option that changes the result."""
    from importlib.metadata import version

    yield _name_files(inputs.files)
    yield gettext(
        "{dialect} to MARC 21, profile {profile}", dialect=title_of(settings.site.base), profile=settings.profile
    )
    libraries = ", ".join(settings.library)
    if settings.exports_items and libraries:
        yield gettext("items of {libraries}", libraries=libraries)
    elif settings.exports_items:
        yield gettext("items of all libraries")
    elif libraries:
        yield gettext("library {libraries}", libraries=libraries)
    if inputs.context:
        yield gettext("context {files}", files=_name_files(inputs.context))
    if not inputs.resolves_links:
        yield gettext("links filled from their expansions alone")
    if latest:
        yield gettext("only the newest record of each IDN")
    if settings.no_defaults:
        yield gettext("no defaults")
    if settings.isil:
        yield f"ISIL {settings.isil}"
    if settings.unicode:
        yield f"Unicode {settings.unicode_form}"
    if output_format != "marc":
        yield gettext("format {name}", name=output_format)
    if settings.site.file:
        yield gettext("mapping {file}", file=settings.site.file)
    if ignored:
        yield gettext("ignored findings: {names}", names=", ".join(sorted(ignored)))
    yield f"pica3marc {version('pica3marc')}"
    yield format_date(clock.now())


def _name_files(files: list[str]) -> str:
    return format_files([name_of(file) for file in files])
