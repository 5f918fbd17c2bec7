"""Draws one record of the sheet: its heading, its two sides, and the controls for signing it off."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from pica3marc.marc.audit.fates import DISSOLVED, ledger_tag
from pica3marc.pica.frames import Frame
from pica3marc.reporting.assumptions import VALUE_ASSUMED
from pica3marc.reporting.findings import TEXT_DECOMPOSED, Finding
from pica3marc.reporting.html import Content, Html, element, format_html, join_html, shorten
from pica3marc.reporting.ledger import FateName
from pica3marc.reporting.translation import gettext, ngettext
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.dialect import Dialect

from .cross_references import CrossReferences
from .examples import Example
from .features import Feature, features_of
from .marc_side import draw_marc
from .pica_side import PicaSide, finding_note
from .sign_off import draw_record_controls
from .tracing.tracer import MOST_LINES_TOGETHER, TracedLine

MOST_VOLUMES_NAMED = 20
MOST_RAW_LINES = 300
LONGEST_RAW_LINE = 2000

# The separators of PICA+ as it is stored.
_SUBFIELD_START = "\x1f"
_FIELD_END = "\x1e"

FindingsByLine = Mapping[TracedLine | None, list[Finding]]
"""The findings to show below each line. The key None has those that do not point to just one line."""


class RecordView(NamedTuple):
    """The part of the page for one record."""

    html: str
    anchors: dict[Feature, str]
    """Where in it each of the record's features can be seen."""


class RecordDrawer:
    """Draws the records of one sheet."""

    def __init__(self, dialect: Dialect, shown_positions: Mapping[str, int]) -> None:
        """`shown_positions` has the position of each IDN on the sheet."""
        self._pica = PicaSide(dialect)
        self._shown_positions = shown_positions

    def draw(self, example: Example) -> RecordView:
        conversion = example.conversion
        references = CrossReferences(example, self._shown_positions)
        findings = _findings_by_line(conversion.batch.findings, example.own_lines())
        levels = sorted({finding.level for finding in conversion.batch.findings})
        notation = gettext("Text as in the input") if conversion.is_rejected else "PICA3"
        assumptions = [finding for finding in findings[None] if finding.rule == VALUE_ASSUMED]
        others = [finding for finding in findings[None] if finding.rule not in (VALUE_ASSUMED, TEXT_DECOMPOSED)]
        html = element(
            "article",
            _draw_heading(example),
            _draw_findings(others, conversion.frame),
            None if example.trace.is_complete else _draw_not_traced(),
            element(
                "div.sides",
                element("section.pica", element("h4", notation), self._draw_left_side(example, references, findings)),
                element("section.marc", element("h4", "MARC 21"), _draw_right_side(example, references)),
            ),
            _draw_findings(assumptions, conversion.frame),  # Most records have some, and they must not hide a warning.
            draw_record_controls(references.record_anchor),
            id=references.record_anchor,
            data_findings=" ".join(levels) or None,
        )
        return RecordView(f"{html}\n", _feature_anchors(example, references))

    def _draw_left_side(
        self, example: Example, references: CrossReferences, findings: FindingsByLine
    ) -> Iterator[Content]:
        if example.conversion.is_rejected:
            yield _draw_raw_text(example.conversion.frame)
        for line in example.title_lines:
            # That a department is dissolved is said once, on the other side.
            is_only_dissolved = example.conversion.is_dissolved and _fates_and_reasons([line]) == {DISSOLVED}
            yield self._pica.draw_line(line, references, findings[line], with_notes=not is_only_dissolved)
        yield self._draw_items(example.items, references, findings)
        for idn, lines in example.trace.departments.items():
            heading = gettext("Lines that this volume takes from its department {idn}")
            yield element("h4.further", format_html(heading, idn=references.link_to(idn, idn)))
            for line in lines:
                yield self._pica.draw_line(line, references, ())

    def _draw_items(
        self, items: Sequence[Sequence[TracedLine]], references: CrossReferences, findings: FindingsByLine
    ) -> Iterator[Content]:
        """Yields the items. Those that are left out whole, for one reason, come last and are folded away."""
        folded_by_reason: dict[str, list[Html]] = defaultdict(list)
        for item in items:
            reason = _reason_to_fold(item, findings)
            lines = (self._pica.draw_line(line, references, findings[line], with_notes=not reason) for line in item)
            html = element("div.item", lines)
            if reason:
                folded_by_reason[reason].append(html)
            else:
                yield html
        for reason, folded in folded_by_reason.items():
            count = ngettext("{count} item", "{count} items", len(folded))
            summary = element("summary.note", element("b", gettext("internal")), f" {count}: {gettext(reason)}")
            yield element("details", summary, folded)


def _fates_and_reasons(lines: Iterable[TracedLine]) -> set[tuple[FateName, str]]:
    return {(row.fate, row.reason) for line in lines for row in line.rows}


def _reason_to_fold(item: Sequence[TracedLine], findings: FindingsByLine) -> str:
    """Returns the reason for which all of an item is internal, or "" if there is none or the item has a finding."""
    fates_and_reasons = _fates_and_reasons(item)
    if len(fates_and_reasons) != 1 or any(findings[line] for line in item):
        return ""
    fate, reason = fates_and_reasons.pop()
    return reason if fate == "internal" else ""


def _findings_by_line(findings: Sequence[Finding], lines: Sequence[TracedLine]) -> FindingsByLine:
    """Matches findings to lines by tag and line number. A field that has no line number matches by its tag alone."""
    lines_by_location: dict[tuple[str, int], list[TracedLine]] = defaultdict(list)
    for line in lines:
        tag = line.field.pica3 or line.field.plus
        lines_by_location[tag, line.field.line].append(line)
    by_line: dict[TracedLine | None, list[Finding]] = defaultdict(list)
    for finding in findings:
        matches = lines_by_location[finding.tag, finding.line] or lines_by_location[finding.tag, 0]
        only_match = matches[0] if len(matches) == 1 else None
        by_line[only_match].append(finding)
    return by_line


def _draw_findings(findings: Iterable[Finding], frame: Frame) -> list[Html]:
    return [finding_note(finding, _location_of(finding, frame)) for finding in findings]


def _location_of(finding: Finding, frame: Frame) -> str:
    """Returns a text such as `4000, line 12`, for a finding that is not shown below its line."""
    line = gettext("line {number}", number=str(finding.line)) if finding.line > frame.line else ""
    return join_nonempty(", ", finding.tag, line)


def _draw_heading(example: Example) -> Html:
    conversion = example.conversion
    if conversion.record:
        facts = [conversion.record.idn, conversion.record.type]
        title = example.title or gettext("No title")
    else:
        facts = [finding.idn for finding in conversion.batch.findings[:1]]
        title = gettext("This record could not be read")
    facts.append(f"{conversion.frame.file}:{conversion.frame.line}")
    return element(
        "header",
        element("h3", element("bdi", title)),
        element("p.muted", join_html(" · ", (element("bdi", fact) for fact in facts if fact))),
    )


def _draw_not_traced() -> Html:
    """Returns the warning for a record that is too long for its lines to be traced."""
    text = gettext(
        "This record or its department has more than {count} lines. The MARC is complete, but the sheet cannot always "
        "show which line or which linked record a value comes from.",
        count=MOST_LINES_TOGETHER,
    )
    return element("p.note.warning", text)


def _draw_raw_text(frame: Frame) -> list[Html]:
    """Returns the lines of a rejected record as they came, cut short if they are very many or very long."""
    text = frame.text.replace(_SUBFIELD_START, "$").replace(_FIELD_END, "\n")
    lines = [line for line in text.split("\n") if line]
    if len(lines) > MOST_RAW_LINES:
        lines = [*lines[:MOST_RAW_LINES], "…"]
    return [element("div.raw", element("code", shorten(line, LONGEST_RAW_LINE))) for line in lines]


def _draw_right_side(example: Example, references: CrossReferences) -> Content:
    """Returns the MARC, or the reason why there is none."""
    if example.conversion.is_rejected:
        return element("p.instead.error", gettext("Rejected: no MARC is written."))
    if not example.conversion.is_dissolved:
        return draw_marc(example.trace, references)
    shown_first = sorted(example.volumes, key=lambda idn: not references.is_shown(idn))
    links = join_html(", ", (references.link_to(idn, idn) for idn in shown_first[:MOST_VOLUMES_NAMED]))
    text = gettext("This department gets no MARC record. Its data goes into its volumes.")
    if links:
        text = gettext("This department gets no MARC record. Its data goes into its volumes, such as {links}.")
    return element("p.instead", format_html(text, links=links))


def _feature_anchors(example: Example, references: CrossReferences) -> dict[Feature, str]:
    """Returns for each feature of a record the anchor of the first line that has it, or else that of the record."""
    anchors = dict.fromkeys(features_of(example.conversion), references.record_anchor)
    for line in reversed(example.own_lines()):
        anchor = references.anchor_of(line)
        anchors[Feature("tag", ledger_tag(line.field))] = anchor
        for row in line.rows:
            anchors[Feature(row.fate, row.tag)] = anchor
    return anchors
