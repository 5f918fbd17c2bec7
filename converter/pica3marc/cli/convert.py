"""`pica3marc convert`: writes records as MARC 21, or in another PICA notation."""

from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from pica3marc.dialects.shipped import title_of
from pica3marc.items.site_codes import UnlistedCodes
from pica3marc.links.duplicates import SUPERSEDED
from pica3marc.marc import writers
from pica3marc.pipeline.formats import RecordStream
from pica3marc.pipeline.item_files import ItemStreams
from pica3marc.pipeline.record_steps import step_to_bytes
from pica3marc.pipeline.stages import convert_batches
from pica3marc.reporting.findings import Error

from .common import options
from .common.conversion import Reading, item_options, mention_format_of_holdings, tell_of_items
from .common.run import marc_format, running


def convert(
    files: options.Files = None,
    output: options.Output = None,
    to: options.To = None,
    input_format: options.From = None,
    encoding: options.Encoding = None,
    dialect: options.Dialect = None,
    profile: Annotated[options.Profile, Option(help=options.PROFILE_HELP)] = options.Profile.native,
    unicode: options.Unicode = None,
    context: options.Context = None,
    no_resolve: Annotated[
        bool, Option("--no-resolve", help="Stream in one pass, and fill links from their expansions alone.")
    ] = False,
    mapping: options.Mapping = None,
    isil: Annotated[str | None, Option(metavar="CODE", help=options.ISIL_HELP)] = None,
    holdings: Annotated[bool, Option("--holdings", help=options.HOLDINGS_HELP)] = False,
    library: options.Library = None,
    holdings_out: options.HoldingsOut = None,
    items_out: options.ItemsOut = None,
    only: options.Only = None,
    limit: options.Limit = None,
    latest: Annotated[bool, Option("--latest", help="Of several records with one IDN, write only the newest.")] = False,
    report: options.Report = None,
    ledger: options.LedgerFile = None,
    rejects: options.Rejects = None,
    strict: options.Strict = False,
    jobs: options.Jobs = None,
    quiet: options.Quiet = False,
) -> None:
    """Convert records to MARC 21, or to another PICA notation."""
    reading = Reading(files, input_format, encoding, dialect, context, no_resolve, mapping, only, limit)
    settings = reading.settings(profile, unicode, isil, holdings, library, holdings_out, items_out)
    output_format = marc_format(to, output, quiet=quiet)
    writes_marc = output_format in writers.FORMATS
    if not writes_marc:
        _refuse_marc_options(
            output_format, {"--ledger": ledger, "--holdings-out": holdings_out, "--items-out": items_out}
        )
    mention_format_of_holdings(holdings_out, quiet=quiet)
    unlisted = UnlistedCodes(reading.site)
    # The report and the summary tell of unmapped subfields, so they need the ledger too.
    keeps_ledger = bool(ledger or report or not quiet)
    with running(reading.paths, output, report=report, ledger=ledger, rejects=rejects, quiet=quiet) as run:
        records = RecordStream(run.sink, output_format)
        items = ItemStreams(run.outputs, holdings_out, items_out)
        batches = convert_batches(
            reading.main,
            settings,
            partial(step_to_bytes, output_format=output_format, keeps_ledger=keeps_ledger),
            run.report,
            context=reading.context,
            resolve=reading.resolves and writes_marc,
            latest=latest,
            selection=reading.selection,
            unlisted=unlisted,
            jobs=jobs,
            progress=run.indexing,
        )
        with closing(batches):
            for batch in batches:
                run.take(batch)
                records.write(batch.results)
                items.write(batch.exported)
        records.close()
        items.close()
    dissolved = run.read - run.rejected - records.count
    # A record that `--latest` passes over was read, but is in no batch.
    superseded = run.console.counts["info", SUPERSEDED]
    run.read += superseded
    tell_of_items(run, settings, items.count, unlisted)
    run.console.note(f"dialect: {title_of(settings.site.base)}")
    outcome = _describe_counts(records.count, dissolved, superseded)
    run.conclude(outcome, strict=strict, item_options=item_options(settings))


def _refuse_marc_options(pica_format: str, paths_by_option: dict[str, Path | None]) -> None:
    """Raises `Error` if one of these options, which a PICA output cannot serve, was given."""
    for option, path in paths_by_option.items():
        if path:
            raise Error(f"{option} goes with MARC, so it has no use with {pica_format} as the output")


def _describe_counts(written: int, dissolved: int, superseded: int) -> str:
    """Returns the middle of the summary line, such as `10 written, 2 superseded`."""
    text = f"{written:,} written"
    if dissolved:
        text += f", {dissolved:,} dissolved into volumes"
    if superseded:
        text += f", {superseded:,} superseded"
    return text
