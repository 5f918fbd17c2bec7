"""The command `pica3marc proof`."""

import sys
from collections.abc import Iterator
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

from .common import options
from .common.console import format_count
from .common.conversion import (
    ConversionInputs,
    mention_format_of_holdings,
    options_that_export_items,
    print_item_summary,
)
from .common.run import open_run

MOST_FILES_NAMED = 5


def proof(
    files: options.FilesArgument = None,
    output: options.OutputOption = None,
    to: Annotated[
        str, Option(metavar="|".join(writers.FORMATS), help="The MARC format whose limits reject a record.")
    ] = "marc",
    input_format: options.FromOption = None,
    encoding: options.EncodingOption = None,
    dialect: options.DialectOption = None,
    profile: Annotated[options.ProfileName, Option(help=options.PROFILE_HELP)] = options.ProfileName.native,
    unicode: options.UnicodeOption = None,
    context: options.ContextOption = None,
    no_resolve: Annotated[bool, Option("--no-resolve", help="Fill links from their expansions alone.")] = False,
    mapping: options.MappingOption = None,
    isil: Annotated[str | None, Option(metavar="CODE", help=options.ISIL_HELP)] = None,
    no_defaults: options.NoDefaultsOption = False,
    holdings: Annotated[bool, Option("--holdings", help=options.HOLDINGS_HELP)] = False,
    library: options.LibraryOption = None,
    holdings_out: options.HoldingsOutOption = None,
    items_out: options.ItemsOutOption = None,
    where: Annotated[list[str] | None, Option(metavar="EXPRESSION", help="Show the records that match.")] = None,
    only: Annotated[
        list[str] | None, Option(metavar="LIST", help="Show the records with these IDNs or ZDB numbers, or a file's.")
    ] = None,
    limit: Annotated[int | None, Option(min=1, metavar="N", help="Show the first N records.")] = None,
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

    _check_output_options(output, to)
    inputs = ConversionInputs(files, input_format, encoding, dialect, context, no_resolve, mapping, only, limit, where)
    settings = inputs.settings(profile, unicode, isil, holdings, library, holdings_out, items_out, no_defaults)
    mention_format_of_holdings(holdings_out, quiet=quiet)
    site = inputs.site
    item_summary = ItemSummary(site)
    with open_run(inputs.paths, output, report=report, ledger=ledger, rejects=rejects, quiet=quiet) as run:
        run.set_policy("proof", fail_on, ignore, site)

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
            run_facts = _run_facts(inputs, settings, to, latest=latest)
            progress = partial(run.console.progress, "Tracing", total=len(positions))
            with closing(sheet.draw_page(positions, run_facts, totals, progress)) as page:
                for chunk in page:
                    run.sink.write(chunk)
    missing = sheet.features_not_shown()
    if missing and not (where or only or limit):
        run.console.note(f"the page is full, and lacks {len(missing):,} of the record types, tags and kinds of finding")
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


def _run_facts(inputs: ConversionInputs, settings: Settings, output_format: str, *, latest: bool) -> Iterator[str]:
    """Yields what is being signed off: the input, and each option that changes the result."""
    from importlib.metadata import version

    yield _name_files(inputs.files)
    yield f"{title_of(settings.site.base)} to MARC 21, profile {settings.profile}"
    if settings.exports_items:
        yield f"items of {', '.join(settings.library) or 'all libraries'}"
    elif settings.library:
        yield f"library {', '.join(settings.library)}"
    if inputs.context:
        yield f"context {_name_files(inputs.context)}"
    if not inputs.resolves_links:
        yield "links filled from their expansions alone"
    if latest:
        yield "only the newest record of each IDN"
    if settings.no_defaults:
        yield "no defaults"
    if settings.isil:
        yield f"ISIL {settings.isil}"
    if settings.unicode:
        yield f"Unicode {settings.unicode_form}"
    if output_format != "marc":
        yield f"format {output_format}"
    if settings.site.file:
        yield f"mapping {settings.site.file}"
    yield f"pica3marc {version('pica3marc')}"
    yield f"{clock.now():%Y-%m-%d}"


def _name_files(files: list[str]) -> str:
    """Returns the names of the first files, and how many others there are."""
    names = ", ".join(map(name_of, files[:MOST_FILES_NAMED]))
    others = len(files) - MOST_FILES_NAMED
    return f"{names} and {format_count(others, 'other')}" if others > 0 else names
