"""One record on the sheet."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from pica3marc.marc.audit.fates import DISSOLVED, ledger_tag
from pica3marc.pica.frames import Frame
from pica3marc.reporting.findings import Finding
from pica3marc.reporting.html import Content, Html, element, separated, shortened, start_tag
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.dialect import Dialect

from .examples import Example
from .features import Feature
from .marc_side import marc_rows
from .pica_side import PicaSide, finding_note, reasons
from .places import Places
from .survey import features_of
from .tracing import MOST_LINES_TOGETHER, Line

MOST_VOLUMES_NAMED = 20
MOST_RAW_LINES = 300
LONGEST_RAW_LINE = 2000
NOT_TRACED = (
    f"This record or its department has more than {MOST_LINES_TOGETHER} lines, too many to trace. "
    "The MARC is complete, but it is not always marked what a line became, or what comes from a linked record."
)

FindingsByLine = Mapping[Line | None, list[Finding]]
"""Under None are those whose line and tag do not point to one field."""


class Card(NamedTuple):
    html: str
    anchors: dict[Feature, str]
    """Where on the card each of its features can be seen."""


class CardMaker:
    def __init__(self, dialect: Dialect, shown_records: Mapping[str, int]) -> None:
        self._pica = PicaSide(dialect)
        self._shown_records = shown_records

    def card(self, example: Example) -> Card:
        places = Places(example, self._shown_records)
        own_lines = [line for group in (example.lines, *example.items) for line in group]
        findings = _by_line(example.trial.batch.findings, own_lines)
        notation = "As it came" if example.trial.is_rejected else "PICA3"
        html = element(
            "article",
            _heading(example, places),
            (finding_note(finding, _place_of(finding, example.trial.frame)) for finding in findings[None]),
            None if example.trace.is_complete else element("p.note.warning", NOT_TRACED),
            element(
                "div.sides",
                element("section.pica", element("h4", notation), self._left(example, places, findings)),
                element("section.marc", element("h4", "MARC 21"), _right(example, places)),
            ),
            _verdict(places.anchor),
            id=places.anchor,
            data_findings=" ".join(sorted({finding.level for finding in example.trial.batch.findings})) or None,
        )
        return Card(f"{html}\n", _anchors(example, own_lines, places))

    def _left(self, example: Example, places: Places, findings: FindingsByLine) -> Iterator[Content]:
        if example.trial.is_rejected:
            yield _as_it_came(example.trial.frame)
        yield (
            self._pica.line(line, places, findings[line], with_notes=_needs_notes(line, example))
            for line in example.lines
        )
        yield self._items(example.items, places, findings)
        for idn, lines in example.trace.departments.items():
            yield element("h4.further", "From department ", places.link_to(idn, idn), ", which is dissolved")
            yield (self._pica.line(line, places, ()) for line in lines)

    def _items(self, items: Sequence[Sequence[Line]], places: Places, findings: FindingsByLine) -> Iterator[Content]:
        """Those that are left out whole, for one reason, are folded away under that reason."""
        by_reason: dict[str, list[Html]] = defaultdict(list)
        for item in items:
            reason = _one_reason(item, findings)
            lines = (self._pica.line(line, places, findings[line], with_notes=not reason) for line in item)
            by_reason[reason].append(element("div.item", lines))
        yield by_reason.pop("", [])
        for reason, folded in by_reason.items():
            count = f"{len(folded):,} item{'' if len(folded) == 1 else 's'}"
            yield element("details", element("summary.note", element("b", "internal"), f" {count}: {reason}"), folded)


def _needs_notes(line: Line, example: Example) -> bool:
    """That a department is dissolved is said once, on the other side."""
    return not example.trial.is_dissolved or reasons(line) != {DISSOLVED}


def _one_reason(item: Sequence[Line], findings: FindingsByLine) -> str:
    (fate, reason), *others = {reason for line in item for reason in reasons(line)} or [("mapped", "")]
    return reason if fate == "internal" and not others and not any(findings[line] for line in item) else ""


def _by_line(findings: Sequence[Finding], lines: Sequence[Line]) -> FindingsByLine:
    places: dict[tuple[str, int], list[Line]] = defaultdict(list)
    for line in lines:
        places[line.field.pica3 or line.field.plus, line.field.line].append(line)
    found: dict[Line | None, list[Finding]] = defaultdict(list)
    for finding in findings:
        candidates = places.get((finding.tag, finding.line)) or places.get((finding.tag, 0), [])
        found[candidates[0] if len(candidates) == 1 else None].append(finding)
    return found


def _place_of(finding: Finding, frame: Frame) -> str:
    """For a finding that does not stand below its line."""
    line = f"line {finding.line}" if finding.line > frame.line else ""
    return join_nonempty(", ", finding.tag, line)


def _heading(example: Example, places: Places) -> Html:
    trial = example.trial
    idn = trial.record.idn if trial.record else next((finding.idn for finding in trial.batch.findings), "")
    facts = (idn, trial.record.type if trial.record else "", f"{trial.frame.file}:{trial.frame.line}")
    title = example.title or ("No title" if trial.record else "Not read")
    return element(
        "header",
        element("h3", element("bdi", title)),
        element("p.muted", separated(" · ", (element("bdi", fact) for fact in facts if fact))),
    )


def _as_it_came(frame: Frame) -> Iterator[Html]:
    lines = list(filter(None, frame.text.replace("\x1f", "$").replace("\x1e", "\n").split("\n")))
    if len(lines) > MOST_RAW_LINES:
        lines[MOST_RAW_LINES:] = ["…"]
    return (element("div.raw", element("code", shortened(line, LONGEST_RAW_LINE))) for line in lines)


def _right(example: Example, places: Places) -> Content:
    if example.trial.is_rejected:
        return element("p.instead.error", "Rejected: no MARC is written.")
    if not example.trial.is_dissolved:
        return marc_rows(example.trace, places)
    named = sorted(example.volumes, key=lambda idn: not places.is_shown(idn))[:MOST_VOLUMES_NAMED]
    links = separated(", ", (places.link_to(idn, idn) for idn in named))
    text = "This department gets no MARC record. Its data goes into its volumes"
    return element("p.instead", text, [", such as ", links] if links else None, ".")


def _verdict(name: str) -> Html:
    choices = (
        element("label", start_tag("input", type="radio", name=name, value=value), f" {label}")
        for value, label in (("right", "Right"), ("query", "Query"))
    )
    remark = element("span.box.remark", contenteditable="plaintext-only", role="textbox", aria_label="Remark")
    return element("footer", choices, remark)


def _anchors(example: Example, lines: Sequence[Line], places: Places) -> dict[Feature, str]:
    anchors = dict.fromkeys(features_of(example.trial), places.anchor)
    for line in reversed(lines):
        anchors[Feature("tag", ledger_tag(line.field))] = places.anchor_of(line)
        anchors.update((Feature(row.fate, row.tag), places.anchor_of(line)) for row in line.rows)
    return anchors
