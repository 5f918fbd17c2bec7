"""Tells a script what it would otherwise miss: that its text is decomposed, and what a notation has dropped."""

import sys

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
        self._fullest: Finding | None = None
        """The finding that names the most."""
        self._count = 0

    def __call__(self, finding: Finding) -> None:
        if finding.rule != LEFT_OUT or self._report is not log_finding:
            self._report(finding)
            return
        self._count += 1
        if self._fullest is None or len(finding.message) > len(self._fullest.message):
            self._fullest = finding

    def close(self) -> None:
        """Logs one finding, with the number of the others."""
        if self._fullest is None:
            return
        message = self._fullest.message
        if self._count > 1:
            message += f"; {self._count - 1:,} more lose such data, and on_finding= gets a finding for each"
        self._report(self._fullest._replace(message=message))
