"""What a run has to say about its input."""

from __future__ import annotations

import logging
from collections.abc import Callable
from typing import Literal, NamedTuple

from .model import Field, Record

Level = Literal["error", "warning", "info"]

EXCERPT_LENGTH = 2000


class Finding(NamedTuple):
    """One remark on one place in the input. Rule names are stable; messages may be reworded."""

    rule: str
    level: Level
    file: str
    line: int
    idn: str
    tag: str
    message: str

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}: " if self.line else f"{self.file}: " if self.file else ""
        subject = " ".join(filter(None, (self.idn, self.tag)))
        return f"{place}{self.level}: {f'{subject}: ' if subject else ''}{self.message} [{self.rule}]"


Report = Callable[[Finding], object]


class Error(Exception):
    """The job cannot be done: a wrong call, unreadable input, or input of another kind."""


class Rejected(Error):
    """One record cannot be used. A run reports it and goes on."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding


def about(record: Record, field: Field | None, rule: str, level: Level, message: str) -> Finding:
    line = (field.line if field else 0) or record.line
    return Finding(rule, level, record.file, line, record.idn, (field.pica3 or field.plus) if field else "", message)


def excerpt(text: str) -> str:
    """Offending text for a message. Any real field fits."""
    return text if len(text) <= EXCERPT_LENGTH else f"{text[:EXCERPT_LENGTH]}… ({len(text):,} characters)"


def ignore(finding: Finding) -> None:
    """For a second look at a record whose findings are reported elsewhere."""


def log(finding: Finding) -> None:
    """Where findings go when a script asks for none: warnings and errors reach standard error."""
    logging.getLogger("pica3marc").log(getattr(logging, finding.level.upper()), "%s", finding)
