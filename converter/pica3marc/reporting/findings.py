"""What a run has to say about its input."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from typing import Literal, NamedTuple

from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.characters import LOOKALIKE

Level = Literal["error", "warning", "info"]

EXCERPT_LENGTH = 2000
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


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
        return (
            f"{place}{self.level}: {f'{subject}: ' if subject else ''}{escape_lookalikes(self.message)} [{self.rule}]"
        )


Reporter = Callable[[Finding], object]


class Error(Exception):
    """The job cannot be done: a wrong call, unreadable input, or input of another kind."""


class Rejected(Error):
    """One record cannot be used. A run reports it and goes on."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding


def finding_about(record: Record, field: Field | None, rule: str, level: Level, message: str) -> Finding:
    line = (field.line if field else 0) or record.line
    return Finding(rule, level, record.file, line, record.idn, (field.pica3 or field.plus) if field else "", message)


def excerpt(text: str) -> str:
    """Offending text for a message. Any real field fits."""
    return escape_lookalikes(
        text if len(text) <= EXCERPT_LENGTH else f"{text[:EXCERPT_LENGTH]}… ({len(text):,} characters)"
    )


def escape_lookalikes(text: str) -> str:
    """With escapes for the characters that look like others or like nothing, since they may be the cause."""
    return LOOKALIKE.sub(_escape, text)


def _escape(character: re.Match[str]) -> str:
    return ascii(character[0])[1:-1]


def escape_controls(text: str) -> str:
    """With control characters spelled out, so that catalogue text can neither steer a terminal nor end a line."""
    return _UNPRINTABLE.sub(_escape, text)


def as_json_line(finding: Finding) -> str:
    text = json.dumps(finding._asdict(), ensure_ascii=False)
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", text) + "\n"


def ignore_finding(finding: Finding) -> None:
    """For a second look at a record whose findings are reported elsewhere."""


def log_finding(finding: Finding) -> None:
    """Where findings go when a script asks for none: warnings and errors reach standard error."""
    import logging

    logging.getLogger("pica3marc").log(getattr(logging, finding.level.upper()), "%s", finding)
