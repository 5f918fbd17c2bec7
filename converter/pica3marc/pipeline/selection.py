"""Chooses the records of the input that are written: `--only`, `--where` and `--limit`. The rest fill links."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from pica3marc.parallel.batches import Batch, RecordStep, batched, process_batch
from pica3marc.pica.frames import CUT_OFF, NOTICE, Frame, notice_frame
from pica3marc.pica.parsing.field_lines import IDENTITY_TAGS
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Error, Finding, Rejected, Reporter, ignore_finding
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.dialect import Dialect

if TYPE_CHECKING:
    from .idn_lists import IdnList
    from .query.conditions import RecordTest

__all__ = ["EVERYTHING", "Selection", "process_matching"]

T = TypeVar("T")

_ZDB_NUMBER_TAG = "2110"


class Selection(NamedTuple):
    """Which records are wanted. By default, all are."""

    only: IdnList | None = None
    limit: int | None = None
    where: str | None = None
    """The expression as text, which can be sent to a worker."""

    @classmethod
    def read(
        cls, only: str | os.PathLike[str] | Iterable[str] | None, limit: int | None, where: str | None = None
    ) -> Selection:
        """Returns the selection for these options. `only` is a file, or the numbers themselves."""
        if limit is not None and (type(limit) is not int or limit < 1):
            raise Error(f"the limit is a number of records, from 1 up, not {limit!r}")
        if only is None:
            return cls(None, limit, where)
        from .idn_lists import idns_given, idns_in_file, idns_in_file_or_text  # Most runs start faster without it.

        if isinstance(only, str):
            return cls(idns_in_file_or_text(only), limit, where)
        if isinstance(only, os.PathLike):
            return cls(idns_in_file(only), limit, where)
        return cls(idns_given(only), limit, where)

    @property
    def file(self) -> str | None:
        """The file of `--only`, if there is one."""
        return self.only.file if self.only and self.only.file else None

    def condition(self, dialect: Dialect, report: Reporter = ignore_finding) -> RecordTest | None:
        """Returns the condition of `--where`, if there is one. Raises `Error` for a mistake in it."""
        if self.where is None:
            return None
        from .query.grammar import parse_condition  # A run with no condition starts faster without it.

        return parse_condition(self.where, dialect, report)

    def listed(self, frames: Iterable[Frame], parser: Parser, report: Reporter) -> Iterator[Frame]:
        """Yields the frames that `--only` lists, and notices that concern a whole file. Then reports missing IDNs."""
        if self.only is None:
            yield from frames
            return
        for finding in self.only.findings:
            report(finding)
        wanted = self.only.lines
        missing = dict(wanted)
        tags = IDENTITY_TAGS
        if any(map(_is_zdb_number, wanted)):
            tags |= parser.tags_in_any_notation([_ZDB_NUMBER_TAG])
        for frame in frames:
            if frame.notation == NOTICE:
                if not frame.text or frame.text in wanted:
                    yield frame
            elif found := [number for number in _numbers_of(parser.parse_only(frame, tags)) if number in wanted]:
                for number in found:
                    missing.pop(number, None)
                yield frame
            else:
                yield from _notices_on_the_file(frame)
        for number, line in missing.items():
            kind = "ZDB number" if _is_zdb_number(number) else "IDN"
            message = f"this {kind} is listed, but the input has no such record"
            report(Finding("idn-not-found", "warning", self.only.file, line, number, "", message))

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


def _is_zdb_number(listed_number: str) -> bool:
    return "-" in listed_number


def _numbers_of(record: Record) -> list[str]:
    """Returns the numbers by which a list can name a record: its IDN and its ZDB numbers."""
    zdb_numbers = (field.get("0").strip().upper() for field in record.fields(_ZDB_NUMBER_TAG))
    return [record.idn, *filter(_is_zdb_number, zdb_numbers)]


def process_matching(frames: Iterable[Frame], parser: Parser, step: RecordStep[T], condition: RecordTest) -> Batch[T]:
    """Processes the records that pass the condition, and counts the others.

    What cannot be parsed cannot be tested, so it is processed too, and is thereby reported. Of a record that does not
    pass, only the lines that were left out are reported, since they might have changed the result.
    """
    chosen: list[Frame] = []
    unmatched = 0
    for frame in frames:
        findings: list[Finding] = []
        try:
            record = parser.parse(frame, findings.append)
        except Rejected:
            record = None
        if record is None or condition(record):
            chosen.append(frame)
        else:
            unmatched += 1
            chosen += _notices_on_the_file(frame)
            chosen += (_notice_of(finding) for finding in findings if finding.rule == "bad-line")
    batch = process_batch(chosen, parser, step)
    batch.unmatched = unmatched
    return batch


def _notice_of(finding: Finding) -> Frame:
    return notice_frame((finding.rule, finding.level, finding.line, finding.message), finding.file, finding.idn)


def _notices_on_the_file(frame: Frame) -> Iterator[Frame]:
    """Yields those notes of a skipped record that concern its whole file: that it is cut off, or its encoding."""
    for rule, level, line, message in frame.notes:
        if rule == CUT_OFF:
            yield notice_frame((rule, "warning", line, message), frame.file)
        elif rule == "encoding" and level != "error":
            yield notice_frame((rule, level, line, message), frame.file)


EVERYTHING = Selection()
