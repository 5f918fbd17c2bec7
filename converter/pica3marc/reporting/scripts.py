"""Tells a script what it would otherwise miss: that its text is decomposed, and what a notation has dropped."""

import sys
from collections import Counter

from pica3marc_mappings.model.script_warnings import is_own_module, warn_script

from .findings import LEFT_OUT, Finding, Reporter, log_finding


def is_taken_by_script() -> bool:
    """Returns whether the generator that calls this yields to a script, and not to another function of the library."""
    taker = sys._getframe(1).f_back
    return taker is None or not is_own_module(taker.f_globals.get("__name__", ""))


def warn_of_decomposed_text(function: str) -> None:
    """Warns that this function of the library gives decomposed text."""
    message = (
        f"{function}() gives decomposed text (NFD), in which a typed ü is not found; "
        'unicode="nfc" composes it, and unicode="nfd" ends this warning'
    )
    warn_script(message, UnicodeWarning)


class LeftOutSummary:
    """A reporter that passes findings on. If they are only logged, it logs one `left-out` for many records."""

    def __init__(self, report: Reporter) -> None:
        self._report = report
        self._first_by_message: dict[str, Finding] = {}
        self._counts: Counter[str] = Counter()

    def __call__(self, finding: Finding) -> None:
        if finding.rule == LEFT_OUT and self._report is log_finding:
            self._first_by_message.setdefault(finding.message, finding)
            self._counts[finding.message] += 1
        else:
            self._report(finding)

    def close(self) -> None:
        """Logs the first finding of each wording, with the number of the others."""
        for message, first in self._first_by_message.items():
            others = self._counts[message] - 1
            addition = f"; the same holds for {others:,} more, which on_finding= gets one by one" if others else ""
            self._report(first._replace(message=message + addition))
