"""The left side of a record: its PICA3 lines, with what is not mapped marked and explained."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from pica3marc.pica.download import library_line
from pica3marc.pica.writing.writer import PicaWriter
from pica3marc.reporting.findings import Finding
from pica3marc.reporting.html import Content, Html, displayed_text, element, separated, shortened
from pica3marc.reporting.ledger import FateName, LedgerRow
from pica3marc_mappings.model.record import OWNER_TAG
from pica3marc_mappings.model.tags import EXPANSION, LINK
from pica3marc_mappings.tables.dialect import Dialect

from .line_tokens import Piece, pieces, runs
from .places import Places
from .tracing import Line

LONGEST_QUOTED_VALUE = 60


class PicaSide:
    def __init__(self, dialect: Dialect) -> None:
        self._directory = dialect.directory
        self._writer = PicaWriter(dialect)

    def line(self, line: Line, places: Places, findings: Sequence[Finding], *, with_notes: bool = True) -> Html:
        field = line.field
        entry = self._directory.for_pica3(field.pica3)
        if field.tag == OWNER_TAG:
            tag, text = "", displayed_text(library_line(dict(field.subfields)))
        else:
            tag, _, text = displayed_text(self._writer.line(field)).partition(" ")
        return element(
            f"div.row.line.{_fate_of(line)}",
            element("span.tag", tag, title=f"{entry.label} ({entry.plus})" if entry else None),
            element(
                "div",
                element("code", _marked(text, line, places)),
                _notes(line) if with_notes else None,
                map(finding_note, findings),
            ),
            element("span.refers", places.targets_of(line)),
            id=places.anchor_of(line),
            tabindex=0,
            data_line=places.number_of(line),
            data_tags=f"{field.pica3} {field.plus} {field.tag}",
        )


def finding_note(finding: Finding, place: str = "") -> Html:
    return element(
        f"p.note.finding.{finding.level}",
        element("b", finding.level),
        f" {place}: " if place else " ",
        element("bdi", finding.message),
        " ",
        element("span.muted", f"[{finding.rule}]"),
    )


def _fate_of(line: Line) -> str:
    """That of the whole line, if no part of it is mapped."""
    fates = {row.fate for row in line.rows}
    if line.cells or not fates or "mapped" in fates:
        return ""
    return "unmapped" if "unmapped" in fates else "unused"


def _marked(text: str, line: Line, places: Places) -> Iterator[Content]:
    for run in runs(list(pieces(text, line))):
        marked = [_piece(piece, line, places) for piece in run]
        yield element("span", marked, dir="rtl") if len(run) > 1 else marked


def _piece(piece: Piece, line: Line, places: Places) -> Html:
    """Each value is isolated, so that right-to-left text does not pull the signs around it out of order."""
    text, code, fate = piece
    if code is None:
        # A dump's expansion is no subfield of the line. The writer has made its text.
        is_expansion = line.field.expansion and re.search(r"\w\w", text)
        return element("bdi.expansion" if is_expansion else "span.sign", text)
    selector = f"bdi.{'' if fate == 'mapped' else fate}.{'expansion' if code == EXPANSION else ''}"
    return element(selector, places.link_to(line.field.link, text) if code == LINK else text)


def reasons(line: Line) -> set[tuple[FateName, str]]:
    return {(row.fate, row.reason) for row in line.rows}


def _notes(line: Line) -> Iterator[Html]:
    values = [value for _, value in (*line.field.subfields, *line.field.expansion)]
    left = [(row, value) for row, value in zip(line.rows, values, strict=False) if row.fate != "mapped"]

    def verdict(pair: tuple[LedgerRow, str]) -> tuple[bool, FateName, str]:
        return pair[0].fate != "unmapped", pair[0].fate, pair[0].reason

    for (_, fate, reason), group in groupby(sorted(left, key=verdict), verdict):
        pairs = list(group)
        what = None if len(pairs) == len(values) else [_named(pairs), ": "]
        steers = "; but the marked MARC depends on it" if fate == "internal" and not what and line.cells else ""
        yield element(f"p.note.{fate}", element("b", fate), " ", what, reason, steers)
    if line.is_traced and line.is_mapped and not line.cells:
        yield element("p.note", "A rule reads this line, but here no MARC value depends on it alone.")


def _named(pairs: Sequence[tuple[LedgerRow, str]]) -> Html:
    """Own subfields with their values. Those of an expansion only if they are lost."""
    quoted = [(row, value) for row, value in pairs if row.part == "own" or row.fate == "unmapped"]
    others = dict.fromkeys(row.code for row, _ in pairs if row.part == "expansion" and row.fate != "unmapped")
    codes = " ".join(f"${code}" for code in others)
    expansion = "the expansion" if codes == f"${EXPANSION}" else codes and f"{codes} of the expansion"
    return separated(", ", [*(_quoted(row, value) for row, value in quoted), expansion])


def _quoted(row: LedgerRow, value: str) -> Content:
    text = element("bdi", shortened(value, LONGEST_QUOTED_VALUE)) if value.strip() else "(empty)"
    return [f"${row.code} ", text, " in the expansion" if row.part == "expansion" else ""]
