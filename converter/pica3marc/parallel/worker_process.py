"""One worker process, which gets batches and returns results through a pipe of its own.

Python's process pools share one pipe for all results. If a worker is killed while it sends one, they wait for the rest
for ever. A pipe that only one worker holds is closed by its death, so the main process notices.
"""

import multiprocessing
import os
import signal
import threading
import traceback
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from multiprocessing.connection import Connection
from typing import Any

from pica3marc.reporting.findings import Error
from pica3marc.reporting.translation import current_language, use_language

from .garbage import tune_garbage_collector

_StartAnyWorker = Callable[[], AbstractContextManager[Callable[[Any], Any]]]
_NO_MORE_BATCHES = None


class WorkerProcess:
    """Starts a worker, and is the main process's end of the pipe to it."""

    def __init__(self, start_worker: _StartAnyWorker) -> None:
        self._pipe, workers_end = multiprocessing.Pipe()
        arguments = (start_worker, workers_end, current_language())
        self._process = multiprocessing.Process(target=_serve, args=arguments, daemon=True)
        self._process.start()
        workers_end.close()

    def work_on(self, batch: object) -> Any:
        """Returns the worker's result for a batch, or raises what the worker has raised."""
        try:
            self._pipe.send(batch)
            result, error = self._pipe.recv()
        except (EOFError, OSError):
            raise Error("a worker process was killed, perhaps for lack of memory") from None
        if error is not None:
            raise error
        return result

    def close(self) -> None:
        """Ends the worker, and waits until it has closed its files."""
        with suppress(OSError):  # It may have been killed.
            self._pipe.send(_NO_MORE_BATCHES)
        self._process.join()
        self._pipe.close()


def _serve(start_worker: _StartAnyWorker, pipe: Connection, language: str) -> None:
    """Runs in the worker, and answers each batch until there are no more."""
    # Ctrl-C is for the main process, which cleans up and then ends the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if main_process := multiprocessing.parent_process():
        threading.Thread(target=_exit_after, args=(main_process.join,), daemon=True).start()
    tune_garbage_collector()
    # The pipe breaks if the main process is killed.
    with use_language(language), start_worker() as work, suppress(EOFError, ConnectionError):
        while (batch := pipe.recv()) is not _NO_MORE_BATCHES:
            pipe.send(_result_or_error(work, batch))


def _result_or_error(work: Callable[[Any], Any], batch: object) -> tuple[Any, BaseException | None]:
    try:
        return work(batch), None
    except BaseException as error:  # A site's function may even call sys.exit.
        error.add_note(traceback.format_exc())  # The traceback itself cannot be sent.
        return None, error


def _exit_after(wait_for_main_process: Callable[[], None]) -> None:
    """Ends this worker when the main process has ended. If that was killed, the worker would wait for work for ever."""
    wait_for_main_process()
    os._exit(1)
