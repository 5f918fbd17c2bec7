"""`pica3marc convert`"""

from contextlib import closing
from typing import Annotated

from typer import Option

from ..dialects import title_of
from ..findings import Error
from ..links.duplicates import SUPERSEDED
from ..marc import writers
from ..output import RecordStream
from ..pica.sources import STANDARD_INPUT, Input
from ..pipeline import Settings, converted
from ..sites import Site
from . import options
from .run import marc_format, running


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
    main = Input(files, input_format, encoding, dialect)
    settings = Settings(profile, unicode, isil, holdings, Site.read(mapping, main.dialect_name()))
    output_format = marc_format(to, output, quiet=quiet)
    if ledger and output_format not in writers.FORMATS:
        raise Error(f"--ledger tells what reached MARC, so it has no use with {output_format} as the output")
    with running(
        [*files, *context, mapping], output, report=report, ledger=ledger, rejects=rejects, quiet=quiet
    ) as run:
        stream = RecordStream(run.sink, output_format)
        batches = converted(
            main,
            output_format,
            settings,
            run.report,
            context=context,
            resolve=not no_resolve,
            latest=latest,
            jobs=jobs,
            progress=run.indexing,
        )
        with closing(batches):
            for batch in batches:
                run.take(batch)
                stream.write(batch.results)
        stream.close()
    dissolved = run.read - run.rejected - stream.count
    superseded = run.console.counts["info", SUPERSEDED]
    run.read += superseded
    outcome = f"{stream.count:,} written"
    outcome += f", {dissolved:,} dissolved into volumes" if dissolved else ""
    outcome += f", {superseded:,} superseded" if superseded else ""
    run.console.note(f"dialect: {title_of(settings.site.base)}")
    run.conclude(outcome, strict=strict)
