"""`pica3marc convert`"""

from contextlib import closing
from functools import partial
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
    for option, path in (("--ledger", ledger), ("--holdings-out", holdings_out), ("--items-out", items_out)):
        if path and output_format not in writers.FORMATS:
            raise Error(f"{option} goes with MARC, so it has no use with {output_format} as the output")
    mention_format_of_holdings(holdings_out, quiet=quiet)
    unlisted = UnlistedCodes(reading.site)
    with running(reading.paths, output, report=report, ledger=ledger, rejects=rejects, quiet=quiet) as run:
        stream, items = RecordStream(run.sink, output_format), ItemStreams(run.outputs, holdings_out, items_out)
        batches = convert_batches(
            reading.main,
            settings,
            partial(step_to_bytes, output_format=output_format, keeps_ledger=bool(ledger or report or not quiet)),
            run.report,
            context=reading.context,
            resolve=reading.resolves and output_format in writers.FORMATS,
            latest=latest,
            selection=reading.selection,
            unlisted=unlisted,
            jobs=jobs,
            progress=run.indexing,
        )
        with closing(batches):
            for batch in batches:
                run.take(batch)
                stream.write(batch.results)
                items.write(batch.exported)
        stream.close()
        items.close()
    dissolved = run.read - run.rejected - stream.count
    superseded = run.console.counts["info", SUPERSEDED]
    run.read += superseded
    outcome = f"{stream.count:,} written"
    outcome += f", {dissolved:,} dissolved into volumes" if dissolved else ""
    outcome += f", {superseded:,} superseded" if superseded else ""
    tell_of_items(run, settings, items.count, unlisted)
    run.console.note(f"dialect: {title_of(settings.site.base)}")
    run.conclude(outcome, strict=strict, item_options=item_options(settings))
