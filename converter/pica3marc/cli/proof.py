"""`pica3marc proof`"""

import sys
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Option

from .. import clock
from ..dialects import title_of
from ..findings import Error
from ..item_files import ItemStreams, item_files
from ..links.duplicates import SUPERSEDED
from ..links.indexing import indexed
from ..marc import writers
from ..output import suffix_of
from ..pica.opening import name_of
from ..pica.sources import STANDARD_INPUT, Input
from ..pipeline import Settings
from ..selection import Selection
from ..sites import Site
from . import options
from .console import counted
from .run import running

MOST_FILES_NAMED = 5


def proof(
    files: options.Files = None,
    output: options.Output = None,
    to: Annotated[
        str, Option(metavar="|".join(writers.FORMATS), help="The MARC format whose limits reject a record.")
    ] = "marc",
    input_format: options.From = None,
    encoding: options.Encoding = None,
    dialect: options.Dialect = None,
    profile: Annotated[options.Profile, Option(help=options.PROFILE_HELP)] = options.Profile.native,
    unicode: options.Unicode = None,
    context: options.Context = None,
    no_resolve: Annotated[bool, Option("--no-resolve", help="Fill links from their expansions alone.")] = False,
    mapping: options.Mapping = None,
    isil: Annotated[str | None, Option(metavar="CODE", help=options.ISIL_HELP)] = None,
    holdings: Annotated[bool, Option("--holdings", help=options.HOLDINGS_HELP)] = False,
    library: options.Library = None,
    holdings_out: options.HoldingsOut = None,
    items_out: options.ItemsOut = None,
    only: Annotated[Path | None, Option(metavar="FILE", help="Show the records whose IDNs this file lists.")] = None,
    limit: Annotated[int | None, Option(min=1, metavar="N", help="Show the first N records.")] = None,
    latest: Annotated[bool, Option("--latest", help="Of several records with one IDN, take only the newest.")] = False,
    report: options.Report = None,
    ledger: options.LedgerFile = None,
    rejects: options.Rejects = None,
    strict: options.Strict = False,
    jobs: options.Jobs = None,
    quiet: options.Quiet = False,
) -> None:
    """Show PICA3 and MARC side by side, on a page to sign off."""
    from ..proof.examples import Job
    from ..proof.overview import RunRemarks, Totals
    from ..proof.sheet import Sheet

    if context and no_resolve:
        raise Error("--context has no use with --no-resolve")
    if to not in writers.FORMATS:
        raise Error(f"--to names a MARC format here: {', '.join(writers.FORMATS)}")
    if str(output or "-") == "-" and sys.stdout.isatty():
        raise Error("the proof sheet is a web page; name its file, as in -o proof.html")
    if suffix_of(output) not in ("", ".html", ".htm"):
        raise Error(f"{output}: the proof sheet is a web page, so its name must end in .html")
    files, context = files or [STANDARD_INPUT], context or []
    main, selection = Input(files, input_format, encoding, dialect), Selection.read(only, limit)
    site, beside = Site.read(mapping, main.dialect_name()), item_files(holdings_out, items_out)
    settings = Settings(profile, unicode, isil, holdings, site, library=tuple(library or ()), item_files=beside)
    inputs = [*files, *context, mapping, only]
    with (
        running(inputs, output, report=report, ledger=ledger, rejects=rejects, quiet=quiet) as run,
        indexed(main, context, site, remarks := RunRemarks(run.report), jobs, run.indexing, latest=latest) as index,
        closing(Sheet(index, Job(index.path, settings, to, not no_resolve), jobs)) as sheet,
    ):
        items = ItemStreams(run.outputs, holdings_out, items_out)
        with closing(sheet.surveying(remarks)) as batches:
            for batch in batches:
                run.take(batch)
                items.write(batch.exported)
        items.close()
        positions = sheet.examples(selection, remarks)
        run.read += run.console.counts["info", SUPERSEDED]
        totals = Totals(run.read, run.rejected, run.console.counts, run.ledger, remarks)
        progress = partial(run.console.progress, "Tracing", total=len(positions))
        with closing(sheet.page(positions, _about(files, context, settings), totals, progress)) as page:
            for chunk in page:
                run.sink.write(chunk)
    if (missing := sheet.without_example()) and not (only or limit):
        run.console.note(f"the page is full, and lacks {len(missing):,} record types, tags or kinds of finding")
    run.console.note(f"dialect: {title_of(site.base)}")
    run.conclude(f"{len(positions):,} shown", strict=strict)


def _about(files: list[str], context: list[str], settings: Settings) -> Iterator[str]:
    """What is being signed off."""
    from importlib.metadata import version

    yield _listing(files)
    yield f"{title_of(settings.site.base)} to MARC 21, profile {settings.profile}"
    if settings.exports_items:
        yield f"items of {', '.join(settings.library) or 'all libraries'}"
    if context:
        yield f"context {_listing(context)}"
    if settings.site.file:
        yield f"mapping {settings.site.file}"
    yield f"pica3marc {version('pica3marc')}"
    yield f"{clock.now():%Y-%m-%d}"


def _listing(files: list[str]) -> str:
    more = len(files) - MOST_FILES_NAMED
    return ", ".join(map(name_of, files[:MOST_FILES_NAMED])) + (f" and {counted(more, 'other')}" if more > 0 else "")
