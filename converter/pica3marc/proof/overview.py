"""Draws the top of the sheet: the counts of the whole export, each with a link to an example."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, get_args

from pica3marc.checks.rules import all_finding_kinds, explanation_of
from pica3marc.dialects.field_names import field_name
from pica3marc.reporting.assumptions import VALUE_ASSUMED
from pica3marc.reporting.findings import Finding, gravest_first
from pica3marc.reporting.html import Content, Html, element, format_html, join_html
from pica3marc.reporting.ledger import FateName, Ledger, LedgerRow
from pica3marc.reporting.translation import format_number, gettext, ngettext, npgettext, pgettext
from pica3marc_mappings.tables.directory import Directory

from .export_statistics import ExportStatistics
from .extra_findings import FindingsWithoutRecord
from .features import Feature, FeatureKind
from .wording import finding_message, type_name

FATES: tuple[FateName, ...] = get_args(FateName)


class RunTotals(NamedTuple):
    """The counts that the summary of `convert` would give."""

    read: int
    rejected: int
    superseded: int
    findings: Counter[tuple[str, str]]
    """The number of findings for each level and rule."""
    ledger: Ledger


class Overview:
    """Draws the sections at the top of the sheet."""

    def __init__(
        self,
        totals: RunTotals,
        without_record: FindingsWithoutRecord,
        statistics: ExportStatistics,
        anchors: Mapping[Feature, str],
        directory: Directory,
    ) -> None:
        self._totals = totals
        self._without_record = without_record
        self._statistics = statistics
        self._anchors = anchors
        self._directory = directory

    def draw_figures(self) -> Html:
        """Returns the list of main counts: records read, written and rejected, warnings, and losses."""
        totals = self._totals
        written = self._statistics.written
        superseded = totals.superseded
        dissolved = totals.read - totals.rejected - superseded - written
        warnings = sum(count for (level, _), count in totals.findings.items() if level == "warning")
        unmapped = totals.ledger.unmapped_by_tag().total()
        left_out = totals.ledger.items_left_out
        subfields = totals.ledger.counts.total()
        figures = [_figure(totals.read, ngettext("record read", "records read", totals.read))]
        figures.append(_figure(written, pgettext("count of records", "written")))
        if dissolved:
            label = ngettext("department dissolved into volumes", "departments dissolved into volumes", dissolved)
            figures.append(_figure(dissolved, label))
        if superseded:
            figures.append(_figure(superseded, pgettext("count of records", "superseded by a newer one")))
        figures.append(_figure(totals.rejected, pgettext("count of records", "rejected"), "error"))
        figures.append(_figure(warnings, npgettext("count", "warning", "warnings", warnings), "warning"))
        figures.append(_figure(unmapped, gettext("of {count} subfields unmapped", count=subfields), "error"))
        if left_out:
            figures.append(_figure(left_out, ngettext("item left out", "items left out", left_out), "warning"))
        return element("ul.figures", figures)

    def draw_types(self) -> Html:
        """Returns the list of record types, the most frequent first."""
        entries = []
        for feature, count in self._counts_of("type"):
            link = self._link_to_example(feature, type_name(feature.name))
            entries.append(element("li", link, " ", format_number(count)))
        return element("ul.types", entries)

    def _counts_of(self, kind: FeatureKind) -> list[tuple[Feature, int]]:
        """Returns the features of one kind with their numbers of records, the most frequent first."""
        counts = self._statistics.record_counts
        features = self._statistics.most_common_first(feature for feature in counts if feature.kind == kind)
        return [(feature, counts[feature]) for feature in features]

    def draw_findings(self) -> Html:
        """Returns the table of findings, errors first."""
        found = sorted(self._totals.findings, key=gravest_first)
        if not found:
            return element("p.muted", gettext("There are no findings."))
        headings = [
            element("th.count", gettext("Count")),
            element("th", gettext("Level")),
            element("th", gettext("Finding")),
            element("th", gettext("Meaning, and what to do")),
        ]
        return _table(headings, (self._finding_row(level, rule) for level, rule in found))

    def _finding_row(self, level: str, rule: str) -> Html:
        """Returns the row for one kind of finding."""
        feature = Feature.of_finding(level, rule)
        count = self._totals.findings[level, rule]
        without_record = self._without_record.by_kind.get(feature, ())
        assumptions = self._assumption_lines() if rule == VALUE_ASSUMED else None
        return element(
            "tr",
            element("td.count", format_number(count)),
            element(f"td.tight.{level}", gettext(level)),
            element("td.tight", self._link_to_example(feature, rule), translate="no"),
            element("td", _meaning_and_advice(rule), assumptions, _folded_findings(without_record, count)),
        )

    def _assumption_lines(self) -> list[Html]:
        """Returns a line for each kind of assumption, with its number of records, the most frequent first."""
        lines = []
        for feature, count in self._counts_of("assumption"):
            link = self._link_to_example(feature, ngettext("{count} record has", "{count} records have", count))
            lines.append(element("p.note", link, " ", gettext(feature.name)))
        return lines

    def draw_ledger(self) -> Html:
        """Returns the table of fates by tag. Tags with unmapped subfields come first, and tags with a letter last."""
        counts: dict[str, Counter[FateName]] = defaultdict(Counter)
        unmapped: dict[str, list[LedgerRow]] = defaultdict(list)
        for row, count in sorted(self._totals.ledger.counts.items()):
            counts[row.tag][row.fate] += count
            if row.fate == "unmapped":
                unmapped[row.tag].append(row)
        tags = sorted(counts, key=lambda tag: (not counts[tag]["unmapped"], not tag.isdigit(), tag))
        headings = [
            element("th", gettext("Tag")),
            element("th", gettext("Field, and why data is lost")),
            element("th.count", gettext("Records")),
            *(element("th.count", gettext(fate).capitalize()) for fate in FATES),
        ]
        rows = (element("tr", self._ledger_columns(tag, counts[tag], unmapped[tag]), data_tags=tag) for tag in tags)
        return _table(headings, rows)

    def _ledger_columns(self, tag: str, counts: Counter[FateName], unmapped: Sequence[LedgerRow]) -> Iterator[Html]:
        entry = self._directory.for_pica3(tag)
        feature = Feature("tag", tag)
        yield element("td.tight", self._link_to_example(feature, element("code", tag)))
        name = field_name(entry) if entry else gettext("Unknown field")
        reasons = [element("p.note.unmapped", reason) for reason in _reasons_with_codes(unmapped)]
        yield element("td", name, reasons)
        records = format_number(self._statistics.record_counts[feature])
        yield element("td.count", records, data_label=gettext("Records"))
        for fate in FATES:
            count = self._link_to_example(Feature(fate, tag), format_number(counts[fate])) if counts[fate] else None
            yield element(f"td.count.{fate}", count, data_label=gettext(fate) if count else None)

    def _link_to_example(self, feature: Feature, text: Content) -> Content:
        """Returns the text as a link if the sheet shows the feature, and else as it is."""
        return element("a", text, href=f"#{self._anchors[feature]}") if feature in self._anchors else text


def _figure(count: int, label: str, level: str = "") -> Html:
    """Returns one of the main counts. Unless it is 0, it has the colour of the level."""
    css_class = level if count else ""
    return element(f"li.{css_class}", element("b", format_number(count)), f" {label}")


def _meaning_and_advice(rule: str) -> Content:
    """Returns what a finding means and what to do, or nothing for a name that a site's own function gives."""
    if rule not in all_finding_kinds():
        return None
    meaning, advice = explanation_of(rule)
    what_to_do = format_html(gettext("What to do: {advice}"), advice=_with_code(advice))
    return [_with_code(meaning), element("p.advice", what_to_do)]


def _with_code(text: str) -> Content:
    """Returns the text with each part between backquotes as code."""
    parts = text.split("`")
    return [element("code", part) if number % 2 else part for number, part in enumerate(parts)]


def _reasons_with_codes(rows: Iterable[LedgerRow]) -> Iterator[str]:
    """Yields a text like `$a $b: REASON` for each different reason in the rows."""
    codes_by_reason: dict[str, list[str]] = defaultdict(list)
    for row in rows:
        codes_by_reason[row.reason].append(f"${row.code}")
    for reason, codes in codes_by_reason.items():
        yield f"{' '.join(dict.fromkeys(codes))}: {gettext(reason)}"


def _folded_findings(findings: Sequence[Finding], total: int) -> Html | None:
    """Returns a list, folded away, of the findings of one kind that have no record to show."""
    if not findings:
        return None
    summary = element(
        "summary", gettext("With no record to show: {count} of {total}", count=len(findings), total=total)
    )
    return element("details", summary, map(_finding_with_location, findings))


def _finding_with_location(finding: Finding) -> Html:
    location = f"{finding.file}:{finding.line}" if finding.line else finding.file
    return element("p.note", join_html(": ", (location, finding.idn, finding_message(finding))))


def _table(headings: Sequence[Html], rows: Iterable[Html]) -> Html:
    return element("table", element("thead", element("tr", headings)), element("tbody", rows))
