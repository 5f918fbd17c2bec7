"""The top of the sheet: the counts of the whole export, each leading to an example."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple, get_args

from pica3marc.links.duplicates import SUPERSEDED
from pica3marc.reporting.findings import Finding
from pica3marc.reporting.html import Content, Html, element, separated
from pica3marc.reporting.ledger import FateName, Ledger
from pica3marc_mappings.tables.directory import Directory

from .features import Feature
from .remarks import Remarks
from .survey import Survey

FATES: tuple[FateName, ...] = get_args(FateName)
LEVELS = ("error", "warning", "info")


class Totals(NamedTuple):
    """What the summary of `convert` would say."""

    read: int
    rejected: int
    findings: Counter[tuple[str, str]]
    """By level and rule."""
    ledger: Ledger


class Overview:
    def __init__(
        self, totals: Totals, remarks: Remarks, survey: Survey, anchors: Mapping[Feature, str], directory: Directory
    ) -> None:
        self._totals = totals
        self._remarks = remarks
        self._survey = survey
        self._anchors = anchors
        self._directory = directory

    def figures(self) -> Html:
        totals, counts = self._totals, self._totals.ledger.counts
        left_out, superseded = totals.ledger.items_left_out, totals.findings["info", SUPERSEDED]
        warnings = sum(count for (level, _), count in totals.findings.items() if level == "warning")
        dissolved = totals.read - totals.rejected - superseded - self._survey.written
        figures = (
            (totals.read, "record read" if totals.read == 1 else "records read", ""),
            (self._survey.written, "written", ""),
            (dissolved or None, "dissolved into volumes", ""),
            (superseded or None, "superseded by a newer one", ""),
            (totals.rejected, "rejected", "error"),
            (warnings, "warning" if warnings == 1 else "warnings", "warning"),
            (totals.ledger.unmapped_by_tag().total(), f"of {counts.total():,} subfields unmapped", "error"),
            (left_out or None, "item left out" if left_out == 1 else "items left out", "warning"),
        )
        return element(
            "ul.figures",
            (
                element(f"li.{level if count else ''}", element("b", f"{count:,}"), f" {label}")
                for count, label, level in figures
                if count is not None
            ),
        )

    def types(self) -> Html:
        types = [(feature, count) for feature, count in self._survey.records_with.items() if feature.kind == "type"]
        return element(
            "ul.types",
            (
                element("li", self._example(feature, element("code", feature.name or "none")), f" {count:,}")
                for feature, count in sorted(types, key=lambda pair: (-pair[1], pair[0]))
            ),
        )

    def findings(self, meanings: Mapping[str, str]) -> Html:
        found = sorted(self._totals.findings.items(), key=lambda item: (LEVELS.index(item[0][0]), item[0][1]))
        rows = [self._finding(level, rule, count, meanings.get(rule, "")) for (level, rule), count in found]
        return _table(("Count", "Level", "Rule", "Meaning"), ("Count",), rows) if rows else element("p.muted", "None.")

    def _finding(self, level: str, rule: str, count: int, meaning: str) -> Html:
        feature = Feature.of_finding(level, rule)
        return element(
            "tr",
            element("td.count", f"{count:,}"),
            element(f"td.tight.{level}", level),
            element("td.tight", self._example(feature, rule)),
            element("td", meaning.replace("`", ""), _folded(self._remarks.by_kind.get(feature, ()), count)),
        )

    def ledger(self) -> Html:
        counts: dict[str, Counter[FateName]] = defaultdict(Counter)
        losses: dict[str, dict[str, dict[str, None]]] = defaultdict(lambda: defaultdict(dict))
        for row, count in sorted(self._totals.ledger.counts.items()):
            counts[row.tag][row.fate] += count
            if row.fate == "unmapped":
                losses[row.tag][row.reason][f"${row.code}"] = None
        tags = sorted(counts, key=lambda tag: (not counts[tag]["unmapped"], not tag.isdigit(), tag))
        numbers = ("Records", *(fate.capitalize() for fate in FATES))
        rows = (element("tr", self._cells(tag, counts[tag], losses[tag]), data_tags=tag) for tag in tags)
        return _table(("Tag", "Field", *numbers, "Why unmapped"), numbers, rows)

    def _cells(self, tag: str, counts: Counter[FateName], losses: Mapping[str, Iterable[str]]) -> Iterator[Html]:
        entry, feature = self._directory.for_pica3(tag), Feature("tag", tag)
        yield element("td.tight", self._example(feature, element("code", tag)))
        yield element("td", entry.label if entry else "Unknown field")
        yield element("td.count", f"{self._survey.records_with[feature]:,}")
        for fate in FATES:
            count = self._example(Feature(fate, tag), f"{counts[fate]:,}") if counts[fate] else None
            yield element(f"td.count.{fate}", count)
        yield element("td", separated("; ", (f"{' '.join(codes)}: {reason}" for reason, codes in losses.items())))

    def _example(self, feature: Feature, text: Content) -> Content:
        return element("a", text, href=f"#{self._anchors[feature]}") if feature in self._anchors else text


def _folded(remarks: Sequence[Finding], count: int) -> Html | None:
    if not remarks:
        return None
    summary = element("summary", f"{len(remarks):,} of {count:,}, with no record to show")
    return element("details", summary, map(_remark, remarks))


def _remark(finding: Finding) -> Html:
    place = f"{finding.file}:{finding.line}" if finding.line else finding.file
    return element("p.note", separated(": ", (place, finding.idn, element("bdi", finding.message))))


def _table(headings: Sequence[str], numbers: Sequence[str], rows: Iterable[Html]) -> Html:
    head = (element("th.count" if heading in numbers else "th", heading) for heading in headings)
    return element("table", element("thead", element("tr", head)), element("tbody", rows))
