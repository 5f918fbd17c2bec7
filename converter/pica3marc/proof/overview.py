"""Draws the top of the sheet: the counts of the whole export, each with a link to an example."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, get_args

from pica3marc.reporting.assumptions import VALUE_ASSUMED, records_have
from pica3marc.reporting.findings import Finding
from pica3marc.reporting.html import Content, Html, element, join_html
from pica3marc.reporting.ledger import FateName, Ledger, LedgerRow
from pica3marc_mappings.tables.directory import Directory

from .export_statistics import ExportStatistics
from .extra_findings import FindingsWithoutRecord
from .features import Feature

FATES: tuple[FateName, ...] = get_args(FateName)
LEVELS = ("error", "warning", "info")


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
        figures = [_figure(totals.read, "record read" if totals.read == 1 else "records read")]
        figures.append(_figure(written, "written"))
        if dissolved:
            figures.append(_figure(dissolved, "dissolved into volumes"))
        if superseded:
            figures.append(_figure(superseded, "superseded by a newer one"))
        figures.append(_figure(totals.rejected, "rejected", "error"))
        figures.append(_figure(warnings, "warning" if warnings == 1 else "warnings", "warning"))
        figures.append(_figure(unmapped, f"of {totals.ledger.counts.total():,} subfields unmapped", "error"))
        if left_out:
            figures.append(_figure(left_out, "item left out" if left_out == 1 else "items left out", "warning"))
        return element("ul.figures", figures)

    def draw_types(self) -> Html:
        """Returns the list of record types, the most frequent first."""
        counts = self._statistics.record_counts
        types = [feature for feature in counts if feature.kind == "type"]
        types.sort(key=lambda feature: (-counts[feature], feature.name))
        entries = []
        for feature in types:
            name = element("code", feature.name or "none")
            entries.append(element("li", self._link_to_example(feature, name), f" {counts[feature]:,}"))
        return element("ul.types", entries)

    def draw_findings(self, meanings: Mapping[str, str]) -> Html:
        """Returns the table of findings, errors first. `meanings` explains each rule."""
        kinds = sorted(self._totals.findings, key=_most_severe_first)
        if not kinds:
            return element("p.muted", "None.")
        rows = [self._finding_row(level, rule, meanings.get(rule, "")) for level, rule in kinds]
        return _table(("Count", "Level", "Rule", "Meaning"), ("Count",), rows)

    def _finding_row(self, level: str, rule: str, meaning: str) -> Html:
        feature = Feature.of_finding(level, rule)
        count = self._totals.findings[level, rule]
        without_record = self._without_record.by_kind.get(feature, ())
        assumptions = self._assumption_lines() if rule == VALUE_ASSUMED else None
        return element(
            "tr",
            element("td.count", f"{count:,}"),
            element(f"td.tight.{level}", level),
            element("td.tight", self._link_to_example(feature, rule)),
            element("td", meaning.replace("`", ""), assumptions, _folded_findings(without_record, count)),
        )

    def _assumption_lines(self) -> list[Html]:
        """Returns a line for each kind of assumption, with its number of records, the most frequent first."""
        counts = self._statistics.record_counts
        kinds = [feature for feature in counts if feature.kind == "assumption"]
        kinds.sort(key=lambda feature: (-counts[feature], feature.name))
        lines = []
        for kind in kinds:
            link = self._link_to_example(kind, records_have(counts[kind]))
            lines.append(element("p.note", link, f" {kind.name}"))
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
        count_headings = ("Records", *(fate.capitalize() for fate in FATES))
        rows = (element("tr", self._ledger_columns(tag, counts[tag], unmapped[tag]), data_tags=tag) for tag in tags)
        return _table(("Tag", "Field", *count_headings, "Why unmapped"), count_headings, rows)

    def _ledger_columns(self, tag: str, counts: Counter[FateName], unmapped: Sequence[LedgerRow]) -> Iterator[Html]:
        entry = self._directory.for_pica3(tag)
        feature = Feature("tag", tag)
        yield element("td.tight", self._link_to_example(feature, element("code", tag)))
        yield element("td", entry.label if entry else "Unknown field")
        yield element("td.count", f"{self._statistics.record_counts[feature]:,}")
        for fate in FATES:
            count = self._link_to_example(Feature(fate, tag), f"{counts[fate]:,}") if counts[fate] else None
            yield element(f"td.count.{fate}", count)
        yield element("td", join_html("; ", _reasons_with_codes(unmapped)))

    def _link_to_example(self, feature: Feature, text: Content) -> Content:
        """Returns the text as a link if the sheet shows the feature, and else as it is."""
        return element("a", text, href=f"#{self._anchors[feature]}") if feature in self._anchors else text


def _figure(count: int, label: str, level: str = "") -> Html:
    """Returns one of the main counts. Unless it is 0, it has the colour of the level."""
    css_class = level if count else ""
    return element(f"li.{css_class}", element("b", f"{count:,}"), f" {label}")


def _most_severe_first(level_and_rule: tuple[str, str]) -> tuple[int, str]:
    level, rule = level_and_rule
    return LEVELS.index(level), rule


def _reasons_with_codes(rows: Iterable[LedgerRow]) -> Iterator[str]:
    """Yields a text like `$a $b: REASON` for each different reason in the rows."""
    codes_by_reason: dict[str, list[str]] = defaultdict(list)
    for row in rows:
        codes_by_reason[row.reason].append(f"${row.code}")
    for reason, codes in codes_by_reason.items():
        yield f"{' '.join(dict.fromkeys(codes))}: {reason}"


def _folded_findings(findings: Sequence[Finding], total: int) -> Html | None:
    """Returns a list, folded away, of the findings of one kind that have no record to show."""
    if not findings:
        return None
    summary = element("summary", f"{len(findings):,} of {total:,}, with no record to show")
    return element("details", summary, map(_finding_with_location, findings))


def _finding_with_location(finding: Finding) -> Html:
    location = f"{finding.file}:{finding.line}" if finding.line else finding.file
    return element("p.note", join_html(": ", (location, finding.idn, element("bdi", finding.message))))


def _table(headings: Sequence[str], count_headings: Sequence[str], rows: Iterable[Html]) -> Html:
    """Returns a table. `count_headings` are those of the headings that stand above numbers."""
    head = (element("th.count" if heading in count_headings else "th", heading) for heading in headings)
    return element("table", element("thead", element("tr", head)), element("tbody", rows))
