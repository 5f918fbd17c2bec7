"""`pica3marc convert`: writes records as MARC 21, or in another PICA notation."""

import os
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from pica3marc.dialects.shipped import title_of
from pica3marc.items.summary import ItemSummary
from pica3marc.marc import writers
from pica3marc.pipeline.formats import RecordStream
from pica3marc.pipeline.item_files import ItemStreams
from pica3marc.pipeline.project_files import project_folders
from pica3marc.pipeline.record_steps import step_to_bytes
from pica3marc.pipeline.stages import convert_batches
from pica3marc.reporting.findings import Error

from .common import options
from .common.conversion import (
    ConversionInputs,
    mention_format_of_holdings,
    options_that_export_items,
    print_item_summary,
)
from .common.run import choose_record_format, open_run


def convert(
    files: options.FilesArgument = None,
    output: options.OutputOption = None,
    to: options.ToOption = None,
    input_format: options.FromOption = None,
    encoding: options.EncodingOption = None,
    dialect: options.DialectOption = None,
    profile: Annotated[options.ProfileName, Option(help=options.PROFILE_HELP)] = options.ProfileName.native,
    unicode: options.UnicodeOption = None,
    context: options.ContextOption = None,
    no_resolve: Annotated[
        bool, Option("--no-resolve", help="Read the input only once, and fill links only from their expansions.")
    ] = False,
    mapping: options.MappingOption = None,
    isil: Annotated[str | None, Option(metavar="CODE", help=options.ISIL_HELP)] = None,
    no_defaults: options.NoDefaultsOption = False,
    holdings: Annotated[bool, Option("--holdings", help=options.HOLDINGS_HELP)] = False,
    library: options.LibraryOption = None,
    holdings_out: options.HoldingsOutOption = None,
    items_out: options.ItemsOutOption = None,
    folio_project: options.FolioProjectOption = None,
    where: options.WhereOption = None,
    only: options.OnlyOption = None,
    limit: options.LimitOption = None,
    latest: Annotated[bool, Option("--latest", help="Of several records with one IDN, write only the newest.")] = False,
    report: options.ReportOption = None,
    ledger: options.LedgerOption = None,
    rejects: options.RejectsOption = None,
    strict: options.StrictOption = False,
    fail_on: options.FailOnOption = None,
    ignore: options.IgnoreOption = None,
    jobs: options.JobsOption = None,
    quiet: options.QuietOption = False,
) -> None:
    """Convert records to MARC 21, or to another PICA notation."""
    inputs = ConversionInputs(files, input_format, encoding, dialect, context, no_resolve, mapping, only, limit, where)
    settings = inputs.settings(
        profile, unicode, isil, holdings, library, holdings_out, items_out, no_defaults, folio_project
    )
    output_format = choose_record_format(to, output, quiet=quiet)
    writes_marc = output_format in writers.FORMATS
    # The tags of --where may mean something else in a catalogue that has no dialect.
    inputs.input.takes_any_catalogue = not writes_marc and not where
    if not writes_marc:
        item_options = {"--holdings-out": holdings_out, "--items-out": items_out, "--folio-project": folio_project}
        _refuse_marc_options(output_format, {"--ledger": ledger, **item_options})
    mention_format_of_holdings(holdings_out, quiet=quiet)
    item_summary = ItemSummary(inputs.site)
    with (
        project_folders(folio_project),
        open_run(inputs.paths, output, report=report, ledger=ledger, rejects=rejects, quiet=quiet) as run,
    ):
        run.start("convert", fail_on, ignore, inputs.site)
        # A project has the titles itself, so they go to standard output only if that is asked for.
        wants_titles = output or to or not folio_project
        records = RecordStream(run.sink if wants_titles else run.outputs.open(Path(os.devnull)), output_format)
        items = ItemStreams(run.outputs, holdings_out, items_out, folio_project)
        batches = convert_batches(
            inputs.input,
            settings,
            partial(step_to_bytes, output_format=output_format, keeps_ledger=run.needs_ledger()),
            run.report,
            context=inputs.context,
            resolve=inputs.resolves_links and (writes_marc or bool(library)),
            latest=latest,
            selection=inputs.selection,
            item_summary=item_summary,
            jobs=jobs,
            progress=run.show_indexing_progress,
        )
        with closing(batches):
            for batch in batches:
                run.add_batch(batch)
                records.write(batch.results)
                items.write(batch.exported)
        records.close()
        items.close(run.report)
    dissolved = run.read - run.rejected - records.count
    run.read += run.superseded
    print_item_summary(run, settings, items.count, item_summary)
    run.console.note(f"dialect: {title_of(settings.site.base)}")
    outcome = _describe_counts(records.count, dissolved, run.superseded)
    run.print_summary_and_exit(outcome, strict=strict, item_options=options_that_export_items(settings))


def _refuse_marc_options(pica_format: str, paths_by_option: dict[str, Path | None]) -> None:
    """Raises `Error` if one of these options, which a PICA output cannot serve, was given."""
    for option, path in paths_by_option.items():
        if path:
            raise Error(f"{option} is only for MARC, so it cannot be used with {pica_format} as the output")


def _describe_counts(written: int, dissolved: int, superseded: int) -> str:
    """Returns the middle of the summary line, such as `10 written, 2 superseded`."""
    text = f"{written:,} written"
    if dissolved:
        text += f", {dissolved:,} dissolved into volumes"
    if superseded:
        text += f", {superseded:,} superseded"
    return text
