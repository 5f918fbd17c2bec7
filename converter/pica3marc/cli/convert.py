"""`pica3marc convert`"""

from contextlib import closing
from typing import Annotated

from typer import Option

from ..dialects import title_of
from ..findings import Error
from ..item_files import ItemStreams, item_files
from ..links.duplicates import SUPERSEDED
from ..marc import writers
from ..output import SUFFIXES, RecordStream, suffix_of
from ..pica.sources import STANDARD_INPUT, Input
from ..pipeline import Settings, converted
from ..selection import Selection
from ..sites import Site
from ..targets.site_codes import UnlistedCodes
from . import options
from .console import counted
from .run import Run, marc_format, mention_unknown_suffix, running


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
    if context and no_resolve:
        raise Error("--context has no use with --no-resolve")
    files, context = files or [STANDARD_INPUT], context or []
    main, selection = Input(files, input_format, encoding, dialect), Selection.read(only, limit)
    site, beside = Site.read(mapping, main.dialect_name()), item_files(holdings_out, items_out)
    settings = Settings(profile, unicode, isil, holdings, site, library=tuple(library or ()), item_files=beside)
    output_format = marc_format(to, output, quiet=quiet)
    for option, path in (("--ledger", ledger), ("--holdings-out", holdings_out), ("--items-out", items_out)):
        if path and output_format not in writers.FORMATS:
            raise Error(f"{option} goes with MARC, so it has no use with {output_format} as the output")
    if suffix_of(holdings_out) not in SUFFIXES:
        mention_unknown_suffix(holdings_out, "ISO 2709", "a suffix such as .xml", quiet=quiet)
    inputs, unlisted = [*files, *context, mapping, only], UnlistedCodes(site)
    with running(inputs, output, report=report, ledger=ledger, rejects=rejects, quiet=quiet) as run:
        stream, items = RecordStream(run.sink, output_format), ItemStreams(run.outputs, holdings_out, items_out)
        batches = converted(
            main,
            output_format,
            settings,
            run.report,
            context=context,
            resolve=not no_resolve,
            latest=latest,
            keeps_ledger=bool(ledger or report or not quiet),
            selection=selection,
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
    _tell_of_items(run, settings, items.count, unlisted)
    run.console.note(f"dialect: {title_of(settings.site.base)}")
    run.conclude(outcome, strict=strict)


def _tell_of_items(run: Run, settings: Settings, count: int, unlisted: UnlistedCodes) -> None:
    for line in unlisted.as_python():
        run.console.note(line)
    if any(settings.item_files):
        run.console.note(f"{counted(count, 'item')} written beside the titles")
    elif settings.profile == "folio" and (settings.holdings or run.ledger.items_left_out):
        run.console.note("FOLIO takes no items from the titles; it needs --holdings-out and --items-out")
