"""Spreads batches over processes, and returns their results in order."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, closing
from itertools import chain, islice
from queue import SimpleQueue
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Future

BatchT = TypeVar("BatchT")
ResultT = TypeVar("ResultT")

StartWorker = Callable[[], AbstractContextManager[Callable[[BatchT], ResultT]]]
"""A function that each process calls once, to get the function that works on a batch. It must be fit for pickling."""

# With fewer batches than this, starting processes costs about as much as it saves.
LARGE_INPUT = 12
# One process reads and writes for all workers, so there is a limit to how many it starts by itself.
MOST_JOBS = 60
# Enough to keep every worker busy, and no more, so that memory stays flat.
PENDING_BATCHES_PER_JOB = 3


def cores() -> int:
    """Returns the number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def map_in_order(
    start_worker: StartWorker[BatchT, ResultT], batches: Iterable[BatchT], jobs: int | None
) -> Generator[tuple[BatchT, ResultT], None, None]:
    """Yields each batch with its result, in the order of the batches.

    One job runs in this process. If `jobs` is None, a large input gets all cores, and a small one gets one job.
    """
    if jobs is None:
        remaining = iter(batches)
        first_batches = list(islice(remaining, LARGE_INPUT))
        batches = chain(first_batches, remaining)
        is_large = len(first_batches) == LARGE_INPUT
        jobs = min(cores(), MOST_JOBS) if is_large else 1
    if jobs == 1:
        with start_worker() as work:
            for batch in batches:
                yield batch, work(batch)
    else:
        yield from _map_in_processes(start_worker, batches, jobs)


def _map_in_processes(
    start_worker: StartWorker[BatchT, ResultT], batches: Iterable[BatchT], jobs: int
) -> Iterator[tuple[BatchT, ResultT]]:
    # A run with one job starts faster without these imports.
    from concurrent.futures import ThreadPoolExecutor

    from .worker_process import WorkerProcess

    remaining = iter(batches)
    first_batches = list(islice(remaining, jobs))
    idle_workers: SimpleQueue[WorkerProcess] = SimpleQueue()

    def work_on(batch: BatchT) -> ResultT:
        worker = idle_workers.get()
        try:
            result: ResultT = worker.work_on(batch)
        finally:
            idle_workers.put(worker)
        return result

    with ExitStack() as stack:
        for _ in first_batches:
            idle_workers.put(stack.enter_context(closing(WorkerProcess(start_worker))))
        # Each thread only waits for a worker. So a worker gets its next batch while the caller is busy with a result.
        threads = ThreadPoolExecutor(jobs)
        stack.callback(threads.shutdown, cancel_futures=True)
        pending: deque[tuple[BatchT, Future[ResultT]]] = deque()
        for batch in chain(first_batches, remaining):
            pending.append((batch, threads.submit(work_on, batch)))
            if len(pending) > PENDING_BATCHES_PER_JOB * jobs:
                yield _wait_for_oldest(pending)
        while pending:
            yield _wait_for_oldest(pending)


def _wait_for_oldest(pending: deque[tuple[BatchT, Future[ResultT]]]) -> tuple[BatchT, ResultT]:
    """Takes the oldest batch from the queue, and returns it with its result."""
    batch, future = pending.popleft()
    return batch, future.result()
