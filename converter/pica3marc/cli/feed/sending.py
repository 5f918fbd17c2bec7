"""The end of an update: the delta leaves, then the store commits, and only then does the delta count as sent."""

import signal
from collections import Counter
from contextlib import closing

from typer import Exit

from pica3marc.cli.common.run import Run
from pica3marc.feed.encoding import encoded
from pica3marc.feed.store import CHANGED, DELETED, NEW
from pica3marc.feed.updating import Update
from pica3marc.pipeline.formats import RecordStream
from pica3marc.reporting.output_files import Sink


def send(step: Update, run: Run, output_format: str, deleted: Sink | None) -> str:
    """Puts the delta in place, so that the store may commit. Returns its counts."""
    try:
        sent = _write(step, run, output_format, deleted)
        run.finish()
    except BaseException:
        if not run.outputs.may_have_been_seen():
            step.delta.retract()
        raise
    return f"{sent[NEW]:,} new, {sent[CHANGED]:,} changed, {sent[DELETED]:,} deleted"


def _write(step: Update, run: Run, output_format: str, deleted: Sink | None) -> Counter[str]:
    stream, sent = RecordStream(run.sink, output_format), Counter[str]()
    with closing(encoded(step.delta.records(), output_format, step.jobs)) as records:
        for record, data, obstacle in records:
            if obstacle:
                step.hold_back(record, obstacle)
                continue
            stream.write([data])
            sent[record.status] += 1
            if deleted and record.status == DELETED:
                deleted.write(f"{record.idn}\n".encode())
    stream.close()
    return sent


def conclude(step: Update, run: Run, outcome: str, *, strict: bool = False) -> None:
    """A script may throw away the delta of a run that failed. So it is confirmed last, when nothing can fail it."""
    code = 0
    for line in step.unlisted.as_python():
        run.console.note(line)
    try:
        run.conclude(outcome, strict=strict)
    except Exit as verdict:
        code = verdict.exit_code
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):
        if number := getattr(signal, name, None):
            signal.signal(number, signal.SIG_IGN)
    step.delta.confirm()
    raise Exit(code)
