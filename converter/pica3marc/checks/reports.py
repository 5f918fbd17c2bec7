"""Writes the report of `pica3marc check` in each format, a fault at a time, so that their number does not matter."""

import json
import unicodedata
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from pica3marc.pipeline import clock
from pica3marc.reporting.findings import Finding, as_json_line, escape_controls
from pica3marc.reporting.html import displayed_text, read_asset, shared_style
from pica3marc.reporting.spreadsheets import BYTE_ORDER_MARK, format_row

from .checker import CheckFault
from .rules import meanings

# The page of a record in the public catalogue, without the IDN.
CATALOGUE_URLS = {"dnb": "https://d-nb.info/", "k10plus": "https://opac.k10plus.de/DB=2.299/PPNSET?PPN="}

MISSING_TARGET = "link-target-missing"
MOST_MISSING_TARGETS_SHOWN = 5


class CheckScope(NamedTuple):
    """What a run has checked."""

    files: list[str]
    records: int
    dialect: str


class ReportFormat(NamedTuple):
    """The parts of a report: the head, an entry for each fault, and the tail."""

    entry: Callable[[CheckFault], str]
    head: str = ""
    tail: Callable[[CheckScope], str] = lambda scope: ""


def report_format(name: str, *, summarizes_missing_targets: bool = True) -> ReportFormat:
    """Returns the format `html`, `csv`, `jsonl` or `text`. The text can sum up the missing targets at its end."""
    if name == "html":
        return _html_format()
    if name == "csv":
        return ReportFormat(_csv_entry, head=BYTE_ORDER_MARK + format_row(Finding._fields))
    if name == "jsonl":
        return ReportFormat(_jsonl_entry)
    if summarizes_missing_targets:
        text = _TextWithSummary()
        return ReportFormat(text.entry, tail=text.tail)
    return ReportFormat(_text_entry)


class _TextWithSummary:
    """Holds back the links whose target is not at hand. In a partial export, they would bury all other findings."""

    def __init__(self) -> None:
        self._first_faults: list[CheckFault] = []
        self._counts_by_tag: Counter[str] = Counter()

    def entry(self, fault: CheckFault) -> str:
        if fault.finding.rule != MISSING_TARGET:
            return _text_entry(fault)
        self._counts_by_tag[fault.finding.tag] += 1
        if len(self._first_faults) < MOST_MISSING_TARGETS_SHOWN:
            self._first_faults.append(fault)
        return ""

    def tail(self, scope: CheckScope) -> str:
        """Returns the findings that were held back if they are few, and else their number by tag."""
        total = self._counts_by_tag.total()
        if total <= MOST_MISSING_TARGETS_SHOWN:
            return "".join(map(_text_entry, self._first_faults))
        by_tag = ", ".join(f"{count:,} in {tag}" for tag, count in sorted(self._counts_by_tag.items()))
        return (
            f"info: {total:,} links lead to titles that are not at hand, and were not checked [{MISSING_TARGET}]\n"
            f"    {by_tag}\n"
            "    Add the titles with --context, or list each link with --format csv.\n"
        )


def _text_entry(fault: CheckFault) -> str:
    entry = f"{escape_controls(str(fault.finding))}\n"
    if fault.text:
        entry += f"    {escape_controls(fault.text)}\n"
    return entry


def _jsonl_entry(fault: CheckFault) -> str:
    return as_json_line(fault.finding)


def _csv_entry(fault: CheckFault) -> str:
    return format_row(fault.finding)


def _html_format() -> ReportFormat:
    """Returns the format of `report.html`, whose script reads one JSON array: the meanings, each fault, the scope."""
    page = read_asset("pica3marc.checks", "report.html").replace("/* style */", shared_style())
    before_data, _, after_data = page.partition("/* findings */")

    def tail(scope: CheckScope) -> str:
        run = {**scope._asdict(), "date": f"{clock.now():%Y-%m-%d}", "catalogue": CATALOGUE_URLS.get(scope.dialect)}
        return f",\n{_json_for_script(run)}{after_data}"

    return ReportFormat(_html_entry, head=before_data + _json_for_script(meanings()), tail=tail)


def _html_entry(fault: CheckFault) -> str:
    """Returns the next element of the page's array: the finding, the line in three parts, and the title."""
    mark = unicodedata.normalize("NFC", fault.mark)
    if mark and mark in fault.text:
        before, marked, after = fault.text.partition(mark)
    else:
        before, marked, after = "", fault.text, ""
    texts = [displayed_text(text) for text in (before, marked, after, fault.title)]
    return f",\n{_json_for_script([*fault.finding, *texts])}"


def _json_for_script(data: object) -> str:
    """Returns JSON with no `<` in it, so that it cannot end the script element that holds it."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
