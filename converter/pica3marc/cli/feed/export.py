"""The command `pica3marc feed export`."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Annotated

from typer import Exit, Option

from pica3marc.cli.common import options
from pica3marc.cli.common.console import format_count
from pica3marc.cli.common.run import open_run
from pica3marc.feed.connections import open_for_reading
from pica3marc.feed.encoding import encode_records
from pica3marc.feed.store import DELETED, PublishedRecord
from pica3marc.pipeline.formats import RecordStream
from pica3marc.reporting.findings import Error, Finding

from .shared import FeedFormatOption, StorePath, choose_feed_format, store_files


def export(
    path: StorePath,
    since: Annotated[
        str | None,
        Option(
            metavar="TIME",
            help="Only changes from this time on, deletions included: 2026-03-01 or 2026-03-01T02:00:00Z.",
        ),
    ] = None,
    output: options.OutputOption = None,
    to: FeedFormatOption = None,
    quiet: options.QuietOption = False,
) -> None:
    """Write the current records of the store, or the changes since a time."""
    output_format = choose_feed_format(to, output, quiet=quiet)
    with open_run(store_files(path), output, quiet=quiet) as run, open_for_reading(path) as store:
        records: Iterator[PublishedRecord]
        if since is None:
            records = (record for record in store.published_records() if record.status != DELETED)
        else:
            records = store.published_records(after=store.last_sequence_surely_before(_parse_time(since)))
        stream = RecordStream(run.sink, output_format)
        for record, encoded in encode_records(records, output_format, jobs=1):
            if encoded.error:
                run.rejected += 1
                run.report(Finding("too-long", "error", str(path), 0, record.idn, "", encoded.error))
            else:
                stream.write([encoded.data])
        stream.close()
    run.console.summary(f"{format_count(stream.count, 'record')} written, {run.rejected:,} rejected")
    if run.rejected:
        raise Exit(1)


def _parse_time(time: str) -> float:
    """Returns the seconds since 1970. A time without a zone is taken as UTC."""
    try:
        moment = datetime.fromisoformat(time)
    except ValueError:
        raise Error(f"--since takes a time like 2026-03-01 or 2026-03-01T02:00:00Z, not {time!r}") from None
    return moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
