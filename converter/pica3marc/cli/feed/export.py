"""`pica3marc feed export`"""

from datetime import UTC, datetime
from typing import Annotated

from typer import Exit, Option

from pica3marc.cli.common import options
from pica3marc.cli.common.console import counted
from pica3marc.cli.common.run import running
from pica3marc.feed.connections import reading
from pica3marc.feed.encoding import encoded
from pica3marc.feed.store import DELETED
from pica3marc.pipeline.formats import RecordStream
from pica3marc.reporting.findings import Error, Finding

from .shared import StorePath, To, feed_format, files_of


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
    output_format = feed_format(to, output, quiet=quiet)
    with running(files_of(path), output, quiet=quiet) as run, reading(path) as store:
        if since is None:
            records = (record for record in store.published() if record.status != DELETED)
        else:
            records = (record for record in store.published(after=store.last_surely_before(_seconds(since))))
        stream = RecordStream(run.sink, output_format)
        for record, data, obstacle in encoded(records, output_format, jobs=1):
            if obstacle:
                run.rejected += 1
                run.report(Finding("too-long", "error", str(path), 0, record.idn, "", obstacle))
            else:
                stream.write([data])
        stream.close()
    run.console.summary(f"{counted(stream.count, 'record')} written, {run.rejected:,} rejected")
    if run.rejected:
        raise Exit(1)


def _seconds(time: str) -> float:
    try:
        moment = datetime.fromisoformat(time)
    except ValueError:
        raise Error(f"--since takes a time like 2026-03-01 or 2026-03-01T02:00:00Z, not {time!r}") from None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
