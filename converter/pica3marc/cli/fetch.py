"""The command `pica3marc fetch`."""

from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from pica3marc.dialects.shipped import SHIPPED
from pica3marc.pica.writing.writer import FORMATS, PicaWriter
from pica3marc.pipeline.formats import SUFFIXES, RecordStream, suffix_of
from pica3marc.pipeline.selection import Selection
from pica3marc.reporting.findings import Error, Rejected
from pica3marc.sru.services import SERVICES, service_named

from .common import options
from .common.console import format_count
from .common.run import mention_unknown_suffix, open_run


def fetch(
    catalogue: Annotated[
        str, Argument(metavar="|".join(SERVICES), show_default=False, autocompletion=lambda: list(SERVICES))
    ],
    numbers: Annotated[
        list[str] | None, Argument(metavar="[NUMBER]...", help="PPNs, IDNs or ZDB numbers.", show_default=False)
    ] = None,
    query: Annotated[str | None, Option(metavar="CQL", help="Fetch all hits of this search.")] = None,
    links_of: Annotated[
        list[str] | None,
        Option(metavar="FILE", help="Fetch the linked records that are missing from this file. Can be repeated."),
    ] = None,
    history: Annotated[
        bool, Option("--history", help="Also fetch all earlier and later titles that 4244 leads to.")
    ] = False,
    url: Annotated[str | None, Option("--url", metavar="URL", help="Ask this SRU server or database.")] = None,
    only: Annotated[Path | None, Option(metavar="FILE", help="Fetch the numbers that this file lists.")] = None,
    limit: Annotated[int | None, Option(min=1, metavar="N", help="Stop after N records.")] = None,
    output: options.OutputOption = None,
    to: Annotated[
        str | None,
        Option(
            "--to",
            metavar="|".join(FORMATS),
            help="Output format. Default: by the suffix of OUT, else plain.",
            autocompletion=lambda: list(FORMATS),
        ),
    ] = None,
    report: options.ReportOption = None,
    quiet: options.QuietOption = False,
) -> None:
    """Fetch PICA records from K10plus or ZDB by SRU."""
    from pica3marc.sru.fetching import NOT_FOUND, FetchOrder, fetch_records  # The HTTP library takes long to load.

    service = service_named(catalogue)
    if not (numbers or only or links_of or query is not None):
        raise Error("say what to fetch: a NUMBER, --only FILE, --query CQL or --links-of FILE")
    files = options.input_files(links_of)
    notation = _choose_notation(to, output, quiet=quiet)
    if notation == "pica3" and files and service.authority_flag:
        raise Error("--links-of fetches authority records too, which pica3marc cannot write as PICA3; use --to plain")
    order = FetchOrder(
        service,
        service.url if url is None else url,
        numbers or (),
        Selection.read(only, limit),
        query,
        files,
        history,
    )
    writer = PicaWriter(SHIPPED[service.dialect])
    with open_run([*files, only], output, report=report, quiet=quiet) as run:
        run.console.always_shown = NOT_FOUND
        stream = RecordStream(run.sink, notation)
        show_progress = partial(run.console.progress, "Fetching")
        with closing(fetch_records(order, run.report, show_progress, run.console.note)) as records:
            for record in records:
                try:
                    stream.write([writer.write(record, notation, run.report).encode()])
                except Rejected as rejection:
                    run.report(rejection.finding)
        stream.close()
    run.console.summary(f"{format_count(stream.count, 'record')} written")
    if run.console.has("error"):
        raise typer.Exit(1)


def _choose_notation(to: str | None, output: Path | None, *, quiet: bool) -> str:
    """Returns the notation of `--to`, or else the one that the output's suffix names, or else PICA Plain."""
    notation = to or SUFFIXES.get(suffix_of(output))
    if notation is None:
        mention_unknown_suffix(output, "PICA Plain", "--to", quiet=quiet)
        return "plain"
    if notation not in FORMATS:
        raise Error(f"fetch writes PICA, not {notation}: give --to {'|'.join(FORMATS)}. `convert` turns it into MARC")
    return notation
