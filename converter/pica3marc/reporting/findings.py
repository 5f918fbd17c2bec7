"""Defines findings and errors, by which a run reports on its input, and makes their text safe to show."""

from __future__ import annotations

import json
import re
from collections.abc import Callable
from typing import Literal, NamedTuple, get_args

from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.characters import LOOKALIKE

Level = Literal["error", "warning", "info"]
"""How grave a finding is, the gravest first."""

LEFT_OUT = "left-out"
TEXT_DECOMPOSED = "text-decomposed"
MAPPING_IGNORED = "mapping-ignored"
MAPPING_INVALID = "mapping-invalid"
# The infos that a script must hear of, although Python's logging shows no info by default.
_LOGGED_AS_WARNINGS = (LEFT_OUT, TEXT_DECOMPOSED)

EXCERPT_LENGTH = 2000
# Control characters, the separators of lines and paragraphs, lone surrogates, and two non-characters.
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
        """Returns `file:line: level: IDN tag: message [rule]`, without the parts that are unknown."""
        parts = []
        if self.line:
            parts.append(f"{self.file}:{self.line}")
        elif self.file:
            parts.append(self.file)
        parts.append(self.level)
        if self.idn or self.tag:
            parts.append(" ".join(filter(None, (self.idn, self.tag))))
        parts.append(f"{escape_lookalikes(self.message)} [{self.rule}]")
        return ": ".join(parts)


Reporter = Callable[[Finding], object]
"""A function that is called with each finding."""


class Error(Exception):
    """The job cannot be done: a wrong call, unreadable input, or input of another kind."""


class Rejected(Error):
    """One record cannot be used. A run reports it and goes on."""

    def __init__(self, finding: Finding) -> None:
        super().__init__(finding)
        self.finding = finding


def finding_about(record: Record, field: Field | None, rule: str, level: Level, message: str) -> Finding:
    """Returns a finding about a field, or about the whole record if the field is None."""
    if not field:
        return Finding(rule, level, record.file, record.line, record.idn, "", message)
    line = field.line or record.line
    tag = field.pica3 or field.plus
    return Finding(rule, level, record.file, line, record.idn, tag, message)


def gravest_first(level_and_rule: tuple[str, str]) -> tuple[int, str]:
    """Returns a sort key that puts errors before warnings and infos, and then goes by the name of the rule."""
    level, rule = level_and_rule
    return get_args(Level).index(level), rule


def excerpt(text: str) -> str:
    """Returns input text as a message may quote it: with lookalikes escaped, and cut if longer than any real field."""
    if len(text) > EXCERPT_LENGTH:
        text = f"{text[:EXCERPT_LENGTH]}… ({len(text):,} characters)"
    return escape_lookalikes(text)


def escape_lookalikes(text: str) -> str:
    """Returns the text with escapes for invisible characters and lookalikes, since they may be the cause."""
    return text if text.isascii() else LOOKALIKE.sub(_escape, text)


def _escape(character: re.Match[str]) -> str:
    """Returns the character as Python escapes it, without the quotes."""
    return ascii(character[0])[1:-1]


def escape_controls(text: str) -> str:
    """Returns the text with escapes for control characters, so that it can neither steer a terminal nor end a line."""
    return _UNPRINTABLE.sub(_escape, text)


def as_json_line(finding: Finding) -> str:
    """Returns the finding as one line of JSON, in which only unprintable characters are escaped."""
    text = json.dumps(finding._asdict(), ensure_ascii=False)
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", text) + "\n"


def ignore_finding(finding: Finding) -> None:
    """Does nothing. It is the reporter for a second look at a record whose findings are reported elsewhere."""


def log_finding(finding: Finding) -> None:
    """Logs a finding, for a script that gives no `on_finding`. By default, warnings and errors reach standard error."""
    import logging  # Only the library needs it, and the commands start faster without.

    level = logging.WARNING if finding.rule in _LOGGED_AS_WARNINGS else getattr(logging, finding.level.upper())
    logging.getLogger("pica3marc").log(level, "%s", finding)
