"""Chooses the records of the input that are written: `--only` and `--limit`. The others still fill links."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

from pica3marc.parallel.batches import Batch, batched
from pica3marc.pica.frames import CUT_OFF, NOTICE, Frame, notice_frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Error, Finding, Reporter

from .idn_lists import IdnList, idns_given, idns_in_file

__all__ = ["EVERYTHING", "Selection"]

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Selection:
    """Which records are wanted. By default, all are."""

    only: IdnList | None = None
    limit: int | None = None

    @classmethod
    def read(cls, only: str | os.PathLike[str] | Iterable[str] | None, limit: int | None) -> Selection:
        """Returns the selection for these options. `only` is a file, or the IDNs themselves."""
        if limit is not None and (type(limit) is not int or limit < 1):
            raise Error(f"the limit is a number of records, from 1 up, not {limit!r}")
        if only is None:
            return cls(None, limit)
        if isinstance(only, str | os.PathLike):
            return cls(idns_in_file(only), limit)
        return cls(idns_given(only), limit)

    def listed(self, frames: Iterable[Frame], parser: Parser, report: Reporter) -> Iterator[Frame]:
        """Yields the frames that `--only` lists, and notices that concern a whole file. Then reports missing IDNs."""
        if self.only is None:
            yield from frames
            return
        for finding in self.only.findings:
            report(finding)
        wanted = self.only.lines
        missing = dict(wanted)
        for frame in frames:
            if frame.notation == NOTICE:
                if not frame.text or frame.text in wanted:
                    yield frame
            elif (idn := parser.parse_only(frame).idn) in wanted:
                missing.pop(idn, None)
                yield frame
            else:
                yield from _notices_on_the_file(frame)
        for idn, line in missing.items():
            message = "this IDN is listed, but the input has no such record"
            report(Finding("idn-not-found", "warning", self.only.file, line, idn, "", message))

    def up_to_the_limit(
        self, frames: Iterator[Frame], work: Callable[[Sequence[Frame]], Batch[T]]
    ) -> Iterator[Batch[T]]:
        """Converts batches until the limit is reached. A record that is rejected or dissolved does not count."""
        remaining = self.limit or 0
        while remaining > 0:
            next_frames = next(batched(islice(frames, remaining)), None)
            if next_frames is None:
                break
            batch = work(next_frames)
            remaining -= len(batch.results)
            yield batch
        if self.only:
            for _ in frames:  # Only the end of the input tells which IDNs are missing.
                pass


def _notices_on_the_file(frame: Frame) -> Iterator[Frame]:
    """Yields those notes of a skipped record that concern its whole file: that it is cut off, or its encoding."""
    for rule, level, line, message in frame.notes:
        if rule == CUT_OFF:
            yield notice_frame((rule, "warning", line, message), frame.file)
        elif rule == "encoding" and level != "error":
            yield notice_frame((rule, level, line, message), frame.file)


EVERYTHING = Selection()
