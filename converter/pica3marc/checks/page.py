"""Writes the page of `check`: `report.html`, with one JSON array in it for its script.

The array has an element for each fault. Its last element has what is known only at the end, and the script's texts.
"""

import json
import unicodedata
from collections import Counter

from pica3marc.dialects.field_names import field_name
from pica3marc.pipeline import clock
from pica3marc.reporting.html import displayed_text, read_template, shared_style
from pica3marc.reporting.translation import format_date, format_files, gettext, ngettext, npgettext
from pica3marc_mappings.tables.directory import Directory

from .checker import CheckFault, CheckScope
from .rules import explanation_of

# The page of a record in the public catalogue, without the IDN.
CATALOGUE_URLS = {"dnb": "https://d-nb.info/", "k10plus": "https://opac.k10plus.de/DB=2.299/PPNSET?PPN="}


class CheckPage:
    """The parts of the page in the current language: the head, an entry for each fault, and the tail."""

    def __init__(self) -> None:
        page = read_template("pica3marc.checks", "report.html").replace("/* style */", shared_style())
        self.head, _, self._after_data = page.partition("/* findings */")
        self._counts_by_level: Counter[str] = Counter()
        self._rules: set[str] = set()
        self._tags: set[str] = set()

    def entry(self, fault: CheckFault) -> str:
        """Returns the next element of the array: the finding, the line in three parts, and the title."""
        finding = fault.finding
        self._counts_by_level[finding.level] += 1
        self._rules.add(finding.rule)
        self._tags.add(finding.tag)
        texts = [displayed_text(text) for text in (*_split_at_mark(fault), fault.title)]
        return f"\n{_json_for_script([*finding, *texts])},"

    def tail(self, scope: CheckScope) -> str:
        """Returns the last element of the array, and the rest of the page."""
        about_the_run = {
            "about": _describe_run(scope),
            "figures": self._figures(scope.records),
            "catalogue": CATALOGUE_URLS.get(scope.site.base),
            "kinds": {rule: explanation_of(rule)._asdict() for rule in sorted(self._rules)},
            "fieldNames": self._field_names(scope.site.dialect.directory),
            "texts": _script_texts(),
        }
        return f"\n{_json_for_script(about_the_run)}{self._after_data}"

    def _figures(self, records: int) -> list[dict[str, object]]:
        """Returns the large numbers at the top of the page, each with its noun."""
        findings = self._counts_by_level.total()
        errors = self._counts_by_level["error"]
        warnings = self._counts_by_level["warning"]
        return [
            {"count": records, "noun": ngettext("record", "records", records), "level": ""},
            {"count": findings, "noun": ngettext("finding", "findings", findings), "level": ""},
            {"count": errors, "noun": npgettext("count", "error", "errors", errors), "level": "error"},
            {"count": warnings, "noun": npgettext("count", "warning", "warnings", warnings), "level": "warning"},
        ]

    def _field_names(self, directory: Directory) -> dict[str, str]:
        """Returns the name for each tag that has a finding. An unknown tag has none."""
        entries = {tag: directory.for_pica3(tag) for tag in sorted(self._tags)}
        return {tag: field_name(entry) for tag, entry in entries.items() if entry}


def _split_at_mark(fault: CheckFault) -> tuple[str, str, str]:
    """Returns the line before, within and after its marked part. A line with no such part is all in the first."""
    mark = unicodedata.normalize("NFC", fault.mark)
    return fault.text.partition(mark) if mark else (fault.text, "", "")


def _describe_run(scope: CheckScope) -> str:
    """Returns the line under the heading: the input files, the ignored findings, the command and the date."""
    phrases = [format_files(scope.files)]
    if scope.ignored:
        phrases.append(gettext("ignored findings: {names}", names=", ".join(sorted(scope.ignored))))
    phrases += ["pica3marc check", format_date(clock.now())]
    return displayed_text(" · ".join(phrases))


def _script_texts() -> dict[str, str]:
    """Returns the texts that the page's script writes. The script fills their placeholders."""
    return {
        "error": gettext("error"),
        "warning": gettext("warning"),
        "info": gettext("info"),
        "advice": gettext("What to do: {advice}"),
        "range": gettext("{first}–{last} of {total}"),
        "noMatch": gettext("No finding matches the filter."),
        "filtered": gettext("(Filter: {choices}. Findings without the filter: {total}.)"),
    }


def _json_for_script(data: object) -> str:
    """Returns JSON with no `<` in it, so that it cannot end the script element that holds it."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
