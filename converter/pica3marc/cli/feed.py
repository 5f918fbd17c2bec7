"""`pica3marc feed update|rebuild|export|serve`"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option, Typer

from ..findings import Error, Finding
from ..marc import writers
from ..output import RecordStream
from ..pica.sources import STANDARD_INPUT, Input
from ..pipeline import Settings
from ..sites import Site
from . import options
from .console import counted, say
from .run import Run, marc_format, running

if TYPE_CHECKING:
    from ..feed.store import Published, Store

feed = Typer(help="Publish a MARC feed: deltas from repeated exports, and OAI-PMH.", no_args_is_help=True)

StorePath = Annotated[Path, Argument(metavar="STORE", help="The feed's SQLite file.", show_default=False)]
To = Annotated[
    str | None,
    Option("--to", metavar="|".join(writers.FORMATS), help="MARC format, if the suffix of OUT does not tell."),
]
Profile = Annotated[options.Profile | None, Option(help=options.PROFILE_HELP)]
Isil = Annotated[str | None, Option(metavar="CODE", help=options.ISIL_HELP)]
Holdings = Annotated[bool | None, Option("--holdings/--no-holdings", help=options.HOLDINGS_HELP, show_default=False)]


@feed.command()
def update(
    path: StorePath,
    files: options.Files = None,
    full: Annotated[
        bool, Option("--full", help="The export is the whole catalogue: what it lacks is deleted.")
    ] = False,
    force: Annotated[bool, Option("--force", help="Let a full export delete over 10% of the store.")] = False,
    output: options.Output = None,
    to: To = None,
    context: options.Context = None,
    input_format: options.From = None,
    encoding: options.Encoding = None,
    profile: Profile = None,
    unicode: options.Unicode = None,
    mapping: options.Mapping = None,
    isil: Isil = None,
    holdings: Holdings = None,
    report: options.Report = None,
    rejects: options.Rejects = None,
    strict: options.Strict = False,
    quiet: options.Quiet = False,
) -> None:
    """Take an export into the store, and write the records that are new, changed or deleted.

    The first update makes the store and sets its profile and mapping.
    """
    from ..feed.intake import Intake
    from ..feed.settings import settings_of
    from ..feed.store import writing

    files, context, output_format = files or [STANDARD_INPUT], context or [], _format(to, output)
    wishes = {
        "profile": profile,
        "unicode": unicode,
        "isil": isil,
        "holdings": holdings,
        "site": Site.read(mapping) if mapping else None,
    }
    with (
        running(
            [path, *files, *context, mapping],
            output,
            report=report,
            rejects=rejects,
            quiet=quiet,
            pipe_may_close=False,
        ) as run,
        writing(path, create=True) as store,
    ):
        settings = settings_of(store, wishes, may_change=False)
        intake = Intake(store, settings)
        intake.add_context(Input(context, encoding=encoding).frames(settings.site.dialect))
        for batch in intake.add(Input(files, input_format, encoding).frames(settings.site.dialect)):
            run.take(batch)
        if full:
            intake.remove_absent(run.report, force=force)
        intake.add_dependants()
        outcome = _publish(store, settings, run, output_format)
    run.conclude(outcome, strict=strict)


@feed.command()
def rebuild(
    path: StorePath,
    output: options.Output = None,
    to: To = None,
    profile: Profile = None,
    unicode: options.Unicode = None,
    mapping: options.Mapping = None,
    no_mapping: Annotated[bool, Option("--no-mapping", help="Drop the store's own mapping.")] = False,
    isil: Isil = None,
    holdings: Holdings = None,
    report: options.Report = None,
    quiet: options.Quiet = False,
) -> None:
    """Convert all records again, with new settings or a new release, and write those that differ."""
    from ..feed.intake import Intake
    from ..feed.settings import settings_of
    from ..feed.store import writing

    output_format = _format(to, output)
    site = Site.read(mapping) if mapping or no_mapping else None
    wishes = {"profile": profile, "unicode": unicode, "isil": isil, "holdings": holdings, "site": site}
    with (
        running([path, mapping], output, report=report, quiet=quiet, pipe_may_close=False) as run,
        writing(path, create=False) as store,
    ):
        settings = settings_of(store, wishes, may_change=True)
        run.advance(Intake(store, settings).add_everything())
        outcome = _publish(store, settings, run, output_format)
    run.conclude(outcome)


def _publish(store: Store, settings: Settings, run: Run, output_format: str) -> str:
    from ..feed.publishing import Publisher

    publisher = Publisher(store, settings)
    for batch in publisher.publish_pending():
        run.take(batch)
    sent = _write(publisher.delta(), store, run, output_format)
    # If the delta cannot be written, the store must not change.
    run.finish()
    publisher.stamp()
    return f"{sent['n']:,} new, {sent['c']:,} changed, {sent['d']:,} deleted"


@feed.command()
def export(
    path: StorePath,
    since: Annotated[
        str | None,
        Option(
            metavar="TIME",
            help="Only changes from this time on, deletions included: 2026-03-01 or 2026-03-01T02:00:00Z.",
        ),
    ] = None,
    output: options.Output = None,
    to: To = None,
    quiet: options.Quiet = False,
) -> None:
    """Write the current records of the store, or the changes since a time."""
    from ..feed.store import DELETED, reading

    output_format = _format(to, output)
    with running([path], output, quiet=quiet) as run, reading(path) as store:
        if since is None:
            records = (record for record in store.published() if record.status != DELETED)
        else:
            records = (record for record in store.published(after=store.last_sequence_before(_seconds(since))))
        sent = _write(records, store, run, output_format)
    run.console.summary(f"{counted(sent.total(), 'record')} written, {run.rejected:,} rejected")
    if run.rejected:
        raise Exit(1)


@feed.command()
def serve(
    path: StorePath,
    host: Annotated[str, Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="0 picks a free port.")] = 8080,
    name: Annotated[str, Option(help="The name of the repository.")] = "pica3marc feed",
    admin_email: Annotated[str, Option(metavar="ADDRESS", help="Whom harvesters can write to.")] = "nobody@example.org",
    namespace: Annotated[str, Option(help="Identifiers are oai:NAMESPACE:IDN.")] = "pica3marc",
    base_url: Annotated[str | None, Option(metavar="URL", help="The public address, if a proxy is in front.")] = None,
    page_size: Annotated[int, Option(min=1, metavar="N", help="Records in one response.")] = 200,
) -> None:
    """Serve the store as a read-only OAI-PMH 2.0 repository at /oai."""
    try:
        from waitress.server import create_server
    except ImportError:
        raise Error(
            "`feed serve` needs the extra pica3marc[feed]; in the source folder, run: pip install '.[feed]'"
        ) from None
    from ..feed import wsgi_app

    application = wsgi_app(
        path, name=name, admin_email=admin_email, namespace=namespace, base_url=base_url, page_size=page_size
    )
    try:
        server = create_server(application, host=host, port=port, max_request_body_size=1 << 20)
    except (OSError, ValueError) as error:
        raise Error(f"cannot listen on {host}:{port}: {getattr(error, 'strerror', None) or error}") from None
    say(f"Serving http://{f'[{host}]' if ':' in host else host}:{getattr(server, 'effective_port', port)}/oai")
    server.run()


def _format(wanted: str | None, output: Path | None) -> str:
    if (output_format := marc_format(wanted, output)) not in writers.FORMATS:
        raise Error(f"a feed is written as {', '.join(writers.FORMATS)}, not as {output_format}")
    return output_format


def _seconds(time: str) -> float:
    try:
        moment = datetime.fromisoformat(time)
    except ValueError:
        raise Error(f"--since takes a time like 2026-03-01 or 2026-03-01T02:00:00Z, not {time!r}") from None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()


def _write(records: Iterable[Published], store: Store, run: Run, output_format: str) -> Counter[str]:
    """How many records of each status were written."""
    stream, encode = RecordStream(run.sink, output_format), writers.FORMATS[output_format].encode
    sent: Counter[str] = Counter()
    for record in records:
        try:
            stream.write([encode(record.marc())])
            sent[record.status] += 1
        except writers.TooLong as error:
            run.rejected += 1
            run.report(
                Finding(
                    "too-long", "error", str(store.path), 0, record.idn, "", f"the record is in the store, but {error}"
                )
            )
    stream.close()
    return sent
