"""The right side of a record: its MARC fields, each cell with the lines that it comes from."""

from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

from ..findings import excerpt
from ..pages.markup import Content, Html, element, separated
from .cells import HEAD, Cell
from .places import Places
from .tracing import Lender, Trace


def marc_rows(trace: Trace, places: Places, *, is_traced: bool) -> Iterator[Html]:
    for place, field in enumerate(trace.marc):
        cells = [Cell(place, part) for part in range(len(field.subfields))]
        sources = places.sources_of([Cell(place, HEAD), *cells])
        indicators = field.indicators and element("span.indicators", f" {field.indicators.replace(' ', '#')}")
        text = element("code", separated(" " if indicators else "", (_cell(cell, trace, places) for cell in cells)))
        yield element(
            "div.row.field",
            element("span.tag", field.tag, indicators, data_from=_numbers(Cell(place, HEAD), places)),
            element("div", text, _loans(cells, trace, places)),
            element("span.refers", places.origins(sources) or ("default" if is_traced else "")),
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
        position = f"{field.tag}/{code}" if code else None
        return element(selector, value.replace(" ", "#"), data_from=sources, title=position)
    text: Content = excerpt(value)
    # A link shows the linked record's number after that of its catalogue: (DE-101)123456789.
    if code == "w" and (idn := value.partition(")")[2]) in {line.field.link for line in places.sources_of([cell])}:
        text = places.link_to(idn, text)
    return element(selector, element("span.sign", f"${code}"), element("bdi", text), data_from=sources)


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
    return " ".join(f"${code}" if field.indicators else f"{field.tag}/{code}".rstrip("/") for code in codes)


def _lender(lender: Lender, trace: Trace, places: Places) -> Content:
    kind = "department" if lender.idn in trace.departments else "linked record"
    return [f"{kind} ", places.link_to(lender.idn, lender.idn), "" if lender.is_at_hand else ", as the link shows it"]
