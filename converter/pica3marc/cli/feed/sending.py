"""Ends an update: the delta is written, then the store commits, and only then does the delta count as sent."""

import signal
from collections import Counter
from contextlib import closing

from typer import Exit

from pica3marc.cli.common.run import Run
from pica3marc.cli.common.signals import STOP_SIGNALS
from pica3marc.feed.encoding import encode_records
from pica3marc.feed.store import CHANGED, DELETED, NEW
from pica3marc.feed.updating import Update
from pica3marc.pipeline.formats import RecordStream
from pica3marc.reporting.output_files import Sink


def send_delta(update: Update, run: Run, output_format: str, deleted_idns: Sink | None) -> str:
    """Writes the delta and puts it in place, so that the store may commit. Returns its counts, for the summary."""
    try:
        sent = _write_delta(update, run, output_format, deleted_idns)
        run.finish()
    except BaseException:
        if not run.outputs.may_have_been_seen():
            update.delta.retract()
        raise
    return f"{sent[NEW]:,} new, {sent[CHANGED]:,} changed, {sent[DELETED]:,} deleted"


def _write_delta(update: Update, run: Run, output_format: str, deleted_idns: Sink | None) -> Counter[str]:
    """Writes the records of the delta, and returns how many there were of each status."""
    stream = RecordStream(run.sink, output_format)
    sent = Counter[str]()
    with closing(encode_records(update.delta.records(), output_format, update.jobs)) as records:
        for record, encoded in records:
            if encoded.error:
                update.hold_back(record, encoded.error)
                continue
            stream.write([encoded.data])
            sent[record.status] += 1
            if deleted_idns and record.status == DELETED:
                deleted_idns.write(f"{record.idn}\n".encode())
    stream.close()
    return sent


def confirm_and_exit(update: Update, run: Run, counts: str, *, strict: bool = False) -> None:
    """Prints the summary, confirms the delta, and exits.

    A script may throw away the delta of a run that failed. So it is confirmed last, when nothing can fail the run.
    """
    for line in (*update.item_summary.unlisted.as_python(), *update.item_summary.lines_on_libraries()):
        run.console.note(line)
    exit_code = 0
    try:
        run.print_summary_and_exit(counts, strict=strict)
    except Exit as exit_request:
        exit_code = exit_request.exit_code
    _ignore_stop_signals()
    update.delta.confirm()
    raise Exit(exit_code)


def _ignore_stop_signals() -> None:
    for number in (signal.SIGINT, *STOP_SIGNALS):
        signal.signal(number, signal.SIG_IGN)
