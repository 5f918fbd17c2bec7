import io
import multiprocessing
import os
import signal
from contextlib import contextmanager
from functools import partial
from multiprocessing.connection import Connection

import pytest

from pica3marc import Error
from pica3marc.parallel.batches import BATCH_CHARACTERS, BATCH_RECORDS, batched, process_batch
from pica3marc.parallel.workers import LARGE_INPUT, PENDING_BATCHES_PER_JOB, map_in_order
from pica3marc.pica.frames import Frame
from pica3marc.pica.opening.inputs import Input
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Rejected, finding_about
from pica3marc_mappings.dnb import DNB
from support import idn, numbered_titles, posix_only


def test_a_batch_keeps_the_order_of_its_records_and_goes_on_after_a_rejection():
    def step(record, batch):
        if record.idn in (idn(1), idn(3)):
            raise Rejected(finding_about(record, None, "rule-failed", "error", "no"))
        return record.value("4000", "a")

    frames = list(Input([io.StringIO(numbered_titles(5))], dialect="dnb").frames(DNB))
    batch = process_batch(frames, Parser(DNB), step)
    assert batch.results == ["Titel 0", "Titel 2", "Titel 4"]
    assert [(record.idn, record.line) for record in batch.accepted] == [(idn(0), 1), (idn(2), 9), (idn(4), 17)]
    assert [finding.idn for finding in batch.findings] == [idn(1), idn(3)]
    assert (batch.rejects, batch.read) == ([frames[1], frames[3]], 5)


@pytest.mark.parametrize(
    ("count", "characters", "sizes"),
    [(BATCH_RECORDS + 1, 1, [BATCH_RECORDS, 1]), (7, BATCH_CHARACTERS // 2, [3, 3, 1]), (0, 1, [])],
)
def test_a_batch_ends_at_a_number_of_records_or_of_characters(count, characters, sizes):
    frames = [Frame("pica3", "x" * characters, "", line) for line in range(count)]
    batches = list(batched(frames))
    assert [len(batch) for batch in batches] == sizes
    assert [frame.line for batch in batches for frame in batch] == list(range(count))


@contextmanager
def start_worker_that_finishes_the_first_batch_late(third_has_started):
    def square(number):
        if number == 0:
            assert third_has_started.wait(60)
        if number == 2:
            third_has_started.set()
        return number * number

    yield square


@pytest.mark.parametrize("count", [3, 20], ids=["all are pending at once", "more than are pending at once"])
def test_results_come_in_the_order_of_the_batches_and_not_as_they_are_finished(count):
    start_worker = partial(start_worker_that_finishes_the_first_batch_late, multiprocessing.Event())
    assert list(map_in_order(start_worker, range(count), jobs=2)) == [(n, n * n) for n in range(count)]


@contextmanager
def start_worker_that_names_its_process():
    yield lambda batch: os.getpid()


def test_only_a_few_batches_are_read_ahead():
    batches = iter(range(100))
    results = map_in_order(start_worker_that_names_its_process, batches, jobs=2)
    next(results)
    results.close()
    assert next(batches) == 2 * PENDING_BATCHES_PER_JOB + 1


@pytest.mark.parametrize(("count", "stays_here"), [(LARGE_INPUT - 1, True), (LARGE_INPUT, False)])
def test_only_a_large_input_goes_to_other_processes_by_default(monkeypatch, count, stays_here):
    monkeypatch.setattr("pica3marc.parallel.workers.cores", lambda: 2)
    results = map_in_order(start_worker_that_names_its_process, range(count), jobs=None)
    assert [(batch, process == os.getpid()) for batch, process in results] == [(n, stays_here) for n in range(count)]


@contextmanager
def start_worker_that_is_killed_while_it_sends():
    def send_a_part_and_die(pipe, data):
        os.write(pipe.fileno(), data[:5])
        os.kill(os.getpid(), signal.SIGKILL)

    Connection._send = send_a_part_and_die
    yield str


@posix_only
def test_a_worker_that_is_killed_in_the_middle_of_a_result_ends_the_run():
    with pytest.raises(Error, match="a worker process was killed"):
        list(map_in_order(start_worker_that_is_killed_while_it_sends, range(20), jobs=2))
    assert multiprocessing.active_children() == []


@contextmanager
def start_worker_that_divides():
    yield lambda number: 1 / number


def test_what_a_worker_raises_is_raised_for_the_caller():
    with pytest.raises(ZeroDivisionError):
        list(map_in_order(start_worker_that_divides, [2, 1, 0], jobs=2))
