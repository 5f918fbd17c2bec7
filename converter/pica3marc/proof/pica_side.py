"""Draws the left side of a record: its PICA3 lines, in which all that is not mapped is marked and explained."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pica3marc.dialects.field_names import field_name
from pica3marc.pica.download import library_line
from pica3marc.pica.writing.writer import PicaWriter
from pica3marc.reporting.findings import Finding
from pica3marc.reporting.html import Content, Html, displayed_text, element, format_html, join_html, shorten
from pica3marc.reporting.ledger import FateName, LedgerRow
from pica3marc.reporting.translation import gettext
from pica3marc_mappings.model.record import OWNER_TAG
from pica3marc_mappings.model.tags import EXPANSION, LINK
from pica3marc_mappings.tables.dialect import Dialect

from .cross_references import CrossReferences
from .line_tokens import LineToken, group_right_to_left, tokenize
from .tracing.tracer import TracedLine
from .wording import finding_message

LONGEST_QUOTED_VALUE = 60

_PART_OF_A_WORD = re.compile(r"\w\w")  # A sign such as $a has no two letters in a row.


class _ValueWithFate(NamedTuple):
    value: str
    row: LedgerRow


class PicaSide:
    """Draws PICA fields as the PICA3 lines of one dialect."""

    def __init__(self, dialect: Dialect) -> None:
        self._directory = dialect.directory
        self._writer = PicaWriter(dialect)

    def draw_line(
        self, line: TracedLine, references: CrossReferences, findings: Sequence[Finding], *, with_notes: bool = True
    ) -> Html:
        """Returns the row for a line, with its findings. `with_notes` adds why any of its values is not mapped."""
        field = line.field
        entry = self._directory.for_pica3(field.pica3)
        if field.tag == OWNER_TAG:
            tag = ""
            text = displayed_text(library_line(dict(field.subfields)))
        else:
            tag, _, text = displayed_text(self._writer.line(field)).partition(" ")
        return element(
            f"div.row.line.{_line_class(line)}",
            element("span.tag", tag, title=f"{field_name(entry)} ({entry.plus})" if entry else None),
            element(
                "div",
                element("code", _draw_text(text, line, references)),
                _fate_notes(line) if with_notes else None,
                map(finding_note, findings),
            ),
            element("span.refers", references.marc_tags_label(line)),
            id=references.anchor_of(line),
            tabindex=0,
            data_line=references.number_of(line),
            data_tags=f"{field.pica3} {field.plus} {field.tag}",
        )


def finding_note(finding: Finding, location: str = "") -> Html:
    """Returns the paragraph that shows a finding."""
    return element(
        f"p.note.finding.{finding.level}",
        element("b", gettext(finding.level)),
        f" {location}: " if location else " ",
        finding_message(finding),
        " ",
        element("span.muted", f"[{finding.rule}]", translate="no"),
        data_rule=finding.rule,
    )


def _line_class(line: TracedLine) -> str:
    """Returns the CSS class for a line of which nothing is mapped, and "" for any other."""
    fates = {row.fate for row in line.rows}
    if line.marc_parts or not fates or "mapped" in fates:
        return ""
    return "unmapped" if "unmapped" in fates else "unused"


def _draw_text(text: str, line: TracedLine, references: CrossReferences) -> Iterator[Content]:
    for phrase in group_right_to_left(list(tokenize(text, line))):
        tokens = [_draw_token(token, line, references) for token in phrase]
        yield element("span", tokens, dir="rtl") if len(phrase) > 1 else tokens


def _draw_token(token: LineToken, line: TracedLine, references: CrossReferences) -> Html:
    """Draws a sign or a value. `bdi` keeps a right-to-left value from pulling the signs around it out of order."""
    if token.code is None:
        # A dump's expansion is no subfield of the line. The writer has made its text.
        is_expansion = line.field.expansion and _PART_OF_A_WORD.search(token.text)
        return element("bdi.expansion" if is_expansion else "span.sign", token.text)
    selector = "bdi"
    if token.fate != "mapped":
        selector += f".{token.fate}"
    if token.code == EXPANSION:
        selector += ".expansion"
    text = references.link_to(line.field.link, token.text) if token.code == LINK else token.text
    return element(selector, text)


def _fate_notes(line: TracedLine) -> Iterator[Html]:
    """Yields a note for each reason why values of the line are not mapped. Those on lost values come first."""
    values = [value for _, value in (*line.field.subfields, *line.field.expansion)]
    groups: dict[tuple[FateName, str], list[_ValueWithFate]] = defaultdict(list)
    for row, value in zip(line.rows, values, strict=False):
        if row.fate != "mapped":
            groups[row.fate, row.reason].append(_ValueWithFate(value, row))
    for fate, reason in sorted(groups, key=_unmapped_first):
        group = groups[fate, reason]
        is_whole_line = len(group) == len(values)
        text: list[Content] = [gettext(reason)] if is_whole_line else [_list_values(group), ": ", gettext(reason)]
        if is_whole_line and fate == "internal" and line.marc_parts:
            text += ["; ", gettext("but some MARC values depend on this line")]
        yield element(f"p.note.{fate}", element("b", gettext(fate)), " ", text)
    if line.is_traced and line.is_mapped and not line.marc_parts:
        yield element(
            "p.note", gettext("A rule reads this line. But in this record, no MARC value depends on this line alone.")
        )


def _unmapped_first(fate_and_reason: tuple[FateName, str]) -> tuple[bool, FateName, str]:
    fate, reason = fate_and_reason
    return fate != "unmapped", fate, reason


def _list_values(values: Sequence[_ValueWithFate]) -> Html:
    """Lists subfields with their values. Those of an expansion are given only by code, unless they are lost."""
    listed: list[Content] = []
    expansion_codes = []
    for value, row in values:
        if row.part == "own" or row.fate == "unmapped":
            listed.append(_quote_value(value, row))
        else:
            expansion_codes.append(f"${row.code}")
    codes = " ".join(dict.fromkeys(expansion_codes))
    if codes == f"${EXPANSION}":
        listed.append(gettext("the expansion"))
    elif codes:
        listed.append(gettext("{codes} of the expansion", codes=codes))
    return join_html(", ", listed)


def _quote_value(value: str, row: LedgerRow) -> Content:
    text = element("bdi", shorten(value, LONGEST_QUOTED_VALUE)) if value.strip() else gettext("(empty)")
    subfield = [f"${row.code} ", text]
    if row.part == "expansion":
        return format_html(gettext("{subfield} in the expansion"), subfield=subfield)
    return subfield
