"""The right side of a record: its MARC fields, each cell with the lines that it comes from."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from pica3marc.reporting.html import Content, Html, element, separated
from pica3marc_mappings.tables.rules import LEADER, MarcField

from .cells import HEAD, Cell
from .outcome import ITEM_ROW
from .places import Places
from .tracing import Lender, Trace


def marc_rows(trace: Trace, places: Places) -> Iterator[Html]:
    for place, field in enumerate(trace.marc):
        if place and field.tag == LEADER:
            yield element("h4.further", "Holdings record")
        elif field.tag == ITEM_ROW != trace.marc[place - 1].tag:
            yield element("h4.further", "Table of items")
        yield _row(place, trace, places)


def _row(place: int, trace: Trace, places: Places) -> Html:
    field = trace.marc[place]
    head, cells = Cell(place, HEAD), [Cell(place, part) for part in range(len(field.subfields))]
    indicators = "" if field.tag == ITEM_ROW else field.indicators.replace(" ", "#")
    text = separated(" " if field.indicators else "", (_cell(cell, trace, places) for cell in cells))
    origins = places.origins(places.sources_of([head, *cells]))
    return element(
        "div.row.field",
        element("span.tag", field.tag, element("span.indicators", f" {indicators}"), data_from=_numbers(head, places)),
        element("div", element("code", text), _loans(cells, trace, places)),
        element("span.refers", origins or ("default" if place in trace.defaults else "")),
        tabindex=0,
        data_tags=field.tag,
    )


def _numbers(cell: Cell, places: Places) -> str | None:
    return " ".join(str(places.number_of(line)) for line in places.sources_of([cell])) or None


def _cell(cell: Cell, trace: Trace, places: Places) -> Content:
    field = trace.marc[cell.field]
    code, value = field.subfields[cell.part]
    selector = f"span.{'borrowed' if cell in trace.borrowed else ''}"
    sources = _numbers(cell, places)
    if not field.indicators:
        return element(selector, value.replace(" ", "#"), data_from=sources, title=_name(field, code))
    text: Content = value
    # A link shows the linked record's number after that of its catalogue: (DE-101)123456789.
    if code == "w" and (idn := value.partition(")")[2]) in {line.field.link for line in places.sources_of([cell])}:
        text = places.link_to(idn, text)
    return element(selector, element("span.sign", _name(field, code)), element("bdi", text), data_from=sources)


def _loans(cells: list[Cell], trace: Trace, places: Places) -> Html | None:
    loans = sorted((lender, cell) for cell in cells for lender in trace.borrowed.get(cell, ()))
    notes = [
        [_codes([cell for _, cell in group], trace), " from ", _lender(lender, trace, places)]
        for lender, group in groupby(loans, key=itemgetter(0))
    ]
    return element("p.note.loan", separated("; ", notes)) if notes else None


def _codes(cells: list[Cell], trace: Trace) -> str:
    field = trace.marc[cells[0].field]
    codes = dict.fromkeys(field.subfields[cell.part][0] for cell in cells)
    return " ".join(_name(field, code).rstrip(":") for code in codes)


def _name(field: MarcField, code: str) -> str:
    if not field.indicators:
        return f"{field.tag}/{code}" if code else field.tag
    return f"{code}:" if field.tag == ITEM_ROW else f"${code}"


def _lender(lender: Lender, trace: Trace, places: Places) -> Content:
    kind = "department" if lender.idn in trace.departments else "linked record"
    return [f"{kind} ", places.link_to(lender.idn, lender.idn), "" if lender.is_at_hand else ", as the link shows it"]
