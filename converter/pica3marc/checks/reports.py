"""Writes the report of `pica3marc check` in each format, a fault at a time, so that their number does not matter."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from pica3marc.reporting.findings import Finding, as_json_line, escape_controls
from pica3marc.reporting.spreadsheets import BYTE_ORDER_MARK, format_row
from pica3marc.reporting.translation import ENGLISH, current_language, gettext, ngettext

from .checker import CheckFault, CheckScope
from .rules import explanation_of

MISSING_TARGET = "link-target-missing"
MOST_MISSING_TARGETS_SHOWN = 5


class ReportFormat(NamedTuple):
    """The parts of a report: the head, an entry for each fault, and the tail."""

    entry: Callable[[CheckFault], str]
    head: str = ""
    tail: Callable[[CheckScope], str] = lambda scope: ""


def report_format(name: str, *, summarizes_missing_targets: bool = True) -> ReportFormat:
    """Returns the format `html`, `csv`, `jsonl` or `text`. The text can sum up the missing targets at its end."""
    if name == "html":
        from .page import CheckPage  # The other formats start faster without it.

        page = CheckPage()
        return ReportFormat(page.entry, page.head, page.tail)
    if name == "csv":
        return ReportFormat(_csv_entry, head=BYTE_ORDER_MARK + format_row(Finding._fields))
    if name == "jsonl":
        return ReportFormat(_jsonl_entry)
    text = _TextReport(summarizes_missing_targets=summarizes_missing_targets)
    return ReportFormat(text.entry, tail=text.tail)


class _TextReport:
    """The format `text`.

    It can hold back the links whose target is not at hand. In a partial export, they would bury all other findings.
    The messages are English, so in another language it ends with an explanation of each rule that it has named.
    """

    def __init__(self, *, summarizes_missing_targets: bool) -> None:
        self._summarizes_missing_targets = summarizes_missing_targets
        self._first_missing_targets: list[CheckFault] = []
        self._missing_targets_by_tag: Counter[str] = Counter()
        self._counts_by_rule: Counter[str] = Counter()

    def entry(self, fault: CheckFault) -> str:
        self._counts_by_rule[fault.finding.rule] += 1
        if fault.finding.rule != MISSING_TARGET or not self._summarizes_missing_targets:
            return _text_entry(fault)
        self._missing_targets_by_tag[fault.finding.tag] += 1
        if len(self._first_missing_targets) < MOST_MISSING_TARGETS_SHOWN:
            self._first_missing_targets.append(fault)
        return ""

    def tail(self, scope: CheckScope) -> str:
        explanations = "" if current_language() == ENGLISH else self._explain_rules()
        return self._missing_targets() + explanations

    def _missing_targets(self) -> str:
        """Returns the findings that were held back if they are few, and else their number by tag."""
        total = self._missing_targets_by_tag.total()
        if total <= MOST_MISSING_TARGETS_SHOWN:
            return "".join(map(_text_entry, self._first_missing_targets))
        by_tag = ", ".join(f"{count:,} in {tag}" for tag, count in sorted(self._missing_targets_by_tag.items()))
        return (
            f"info: {total:,} links were not checked, since their titles are not in your files [{MISSING_TARGET}]\n"
            f"    {by_tag}\n"
            "    Add the titles with --context, or list each link with --format csv.\n"
        )

    def _explain_rules(self) -> str:
        """Returns a paragraph for each rule that has findings: their number, its meaning, and what to do."""
        lines = []
        for rule, count in sorted(self._counts_by_rule.items()):
            meaning, advice = explanation_of(rule)
            lines += ["", ngettext("{rule}: {count} finding", "{rule}: {count} findings", count, rule=rule)]
            lines.append(f"    {meaning}")
            if advice:
                lines.append("    " + gettext("What to do: {advice}", advice=advice))
        return "".join(f"{escape_controls(line)}\n" for line in lines)


def _text_entry(fault: CheckFault) -> str:
    entry = f"{escape_controls(str(fault.finding))}\n"
    if fault.text:
        entry += f"    {escape_controls(fault.text)}\n"
    return entry


def _jsonl_entry(fault: CheckFault) -> str:
    return as_json_line(fault.finding)


def _csv_entry(fault: CheckFault) -> str:
    return format_row(fault.finding)
