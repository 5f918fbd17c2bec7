"""`--only` and `--limit`: which records of the input are written. The others still resolve links."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

from pica3marc.parallel.batches import Batch, batched
from pica3marc.pica.frames import CUT_OFF, NOTICE, Frame, notice
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Error, Finding, Reporter

from .idn_lists import IdnList, idns_given, idns_in_file

__all__ = ["EVERYTHING", "Selection"]

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Selection:
    only: IdnList | None = None
    limit: int | None = None

    @classmethod
    def read(cls, only: str | os.PathLike[str] | Iterable[str] | None, limit: int | None) -> Selection:
        """`only` is a file, or the IDNs themselves."""
        if limit is not None and (type(limit) is not int or limit < 1):
            raise Error(f"the limit is a number of records, from 1 up, not {limit!r}")
        if only is None:
            return cls(None, limit)
        return cls(idns_in_file(only) if isinstance(only, str | os.PathLike) else idns_given(only), limit)

    def listed(self, frames: Iterable[Frame], parser: Parser, report: Reporter) -> Iterator[Frame]:
        """The listed frames, and what there is to say of the files. Then it reports the IDNs not found."""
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
        """A record that is rejected or dissolved does not count."""
        remaining = self.limit
        while remaining != 0 and (portion := next(batched(islice(frames, remaining)), None)):
            batch = work(portion)
            remaining = remaining and remaining - len(batch.results)
            yield batch
        if self.only:
            deque(frames, maxlen=0)  # Only the end of the input tells which IDNs are missing.


def _notices_on_the_file(frame: Frame) -> Iterator[Frame]:
    """What a record that is passed over tells about all others."""
    for rule, level, line, message in frame.notes:
        if rule == CUT_OFF:
            yield notice((rule, "warning", line, message), frame.file)
        elif rule == "encoding" and level != "error":
            yield notice((rule, level, line, message), frame.file)


EVERYTHING = Selection()
