"""`pica3marc select`: writes chosen fields and subfields as a table."""

from contextlib import closing
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pica3marc.dialects.shipped import title_of
from pica3marc.pipeline.formats import suffix_of
from pica3marc.pipeline.query.grammar import parse_paths
from pica3marc.pipeline.settings import Settings
from pica3marc.pipeline.stages import convert_batches
from pica3marc.pipeline.table import step_to_row, table_head

from .common import options
from .common.conversion import ConversionInputs
from .common.run import mention_unknown_suffix, open_run

# CSV cannot mark a cell as text. A guard such as ="0123" would be wrong data for every other program.
_ADVICE_FOR_EXCEL = "in Excel, import all columns as text; a double click turns 0123 into 123, and 1-2 into a date"


class TableFormat(StrEnum):
    csv = "csv"
    tsv = "tsv"


def select(
    paths: Annotated[
        str, Argument(metavar="PATHS", help='The columns, as in "0100, 4000.a, 033A.p".', show_default=False)
    ],
    files: options.FilesArgument = None,
    output: options.OutputOption = None,
    wanted_format: Annotated[
        TableFormat | None, Option("--format", "--to", help="csv or tsv. Default: by the suffix of OUT, else csv.")
    ] = None,
    input_format: options.FromOption = None,
    encoding: options.EncodingOption = None,
    dialect: options.DialectOption = None,
    mapping: options.MappingOption = None,
    where: options.WhereOption = None,
    only: options.OnlyOption = None,
    limit: options.LimitOption = None,
    latest: Annotated[bool, Option("--latest", help="Of several records with one IDN, list only the newest.")] = False,
    report: options.ReportOption = None,
    rejects: options.RejectsOption = None,
    strict: options.StrictOption = False,
    fail_on: options.FailOnOption = None,
    ignore: options.IgnoreOption = None,
    jobs: options.JobsOption = None,
    quiet: options.QuietOption = False,
) -> None:
    """List fields and subfields as a table, with a row for each record."""
    inputs = ConversionInputs(
        files,
        input_format,
        encoding,
        dialect,
        context=None,
        no_resolve=True,
        mapping=mapping,
        only=only,
        limit=limit,
        where=where,
    )
    site = inputs.site
    table_format = wanted_format or _format_of(output, quiet=quiet)
    rows = 0
    with open_run(inputs.paths, output, report=report, rejects=rejects, quiet=quiet) as run:
        run.start("select", fail_on, ignore, site)
        run.stage = "Listing"
        columns = parse_paths(paths, site.dialect, run.report)
        head = table_head(columns, table_format)  # It waits for the first batch, since the input may be refused.
        batches = convert_batches(
            inputs.input,
            Settings(site=site),
            partial(step_to_row, paths=paths, table_format=table_format),
            run.report,
            resolve=False,
            latest=latest,
            selection=inputs.selection,
            jobs=jobs,
            progress=run.show_indexing_progress,
        )
        with closing(batches):
            for batch in batches:
                run.add_batch(batch)
                run.sink.write(head + b"".join(batch.results))
                head = b""
                rows += len(batch.results)
        run.sink.write(head)
    run.read += run.superseded
    run.console.note(f"dialect: {title_of(site.base)}")
    if suffix_of(output) == ".csv":
        run.console.note(_ADVICE_FOR_EXCEL)
    superseded = f", {run.superseded:,} superseded" if run.superseded else ""
    run.print_summary_and_exit(f"{rows:,} listed{superseded}", strict=strict)


def _format_of(output: Path | None, *, quiet: bool) -> TableFormat:
    """Returns the format that the suffix of the output names, or else CSV."""
    suffix = suffix_of(output)
    if suffix == ".tsv":
        return TableFormat.tsv
    if suffix != ".csv":
        mention_unknown_suffix(output, "CSV", "--format", quiet=quiet)
    return TableFormat.csv
