"""Builds what FOLIO needs: the location of a holdings record, and the table of items for folio_migration_tools."""

import csv
import io
import re
from collections.abc import Iterable
from typing import NamedTuple

from pica3marc_mappings.shared.codes import loans
from pica3marc_mappings.tables.items import Item

from .description import TitleFacts
from .notes import first_url, join_public_notes, join_staff_notes
from .pieces import pieces_of
from .site_codes import AcceptedCodes, SiteCodes
from .states import BARRED, BOUND_WITH, BOUND_WITH_TEXT, HIDDEN, LOST, ON_ORDER, ONLINE

NO_LOCATION = "UNKNOWN"
"""The code for an item with no known location or library, since FOLIO refuses a holdings record that has none."""

# The names of the material types in FOLIO's reference data, by kind of material.
_MATERIAL_TYPES = {
    "book": "book",
    "text": "text",
    "serial": "text",
    "sound": "sound recording",
    "video": "video recording",
    ONLINE: "electronic resource",
}
_CIRCULATES = "Can circulate"
_DOES_NOT_CIRCULATE = "Reading room"
AVAILABLE = "Available"
# The states that give a status. The first that fits counts.
_STATUS_BY_STATE = {LOST: "Missing", ON_ORDER: "On order", BARRED: "Restricted", ONLINE: "Intellectual item"}
# FOLIO's statuses, apart from those of a current loan or request. A tenant cannot add any.
_STATUSES = (
    AVAILABLE,
    *_STATUS_BY_STATE.values(),
    "In process",
    "In process (non-requestable)",
    "Long missing",
    "Order closed",
    "Unavailable",
    "Unknown",
    "Withdrawn",
    "Aged to lost",
    "Declared lost",
    "Lost and paid",
)
_STATUS = AcceptedCodes(_STATUSES.__contains__, f"FOLIO needs one of the statuses {', '.join(_STATUSES)}")
_NAME = AcceptedCodes(str.strip, "FOLIO needs a name")

# Control characters, Unicode's line and paragraph separators, and surrogates, which UTF-8 cannot hold.
_CONTROL_CHARACTER = "[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]"
# The start of a formula, as in `=1+1` or `@SUM(A1)`.
_FORMULA_START = re.compile(r"\s*[=+\-@]")
# A spreadsheet may also split cells at commas and semicolons. This is the gap before a formula in `a,=1` or `a;"+1`.
_GAP_BEFORE_INNER_FORMULA = re.compile(r'(?<=[,;])(?="*=)|(?<=;)(?="*[+\-@])')


class ItemRow(NamedTuple):
    """A row in the table of items. The names of the attributes are those of the columns."""

    item_id: str
    holdings_id: str
    title_id: str
    library: str
    location: str
    shelved_in: str
    call_number: str
    barcode: str
    material_type: str
    loan_type: str
    status: str
    accession_number: str
    entered: str
    enumeration: str
    url: str
    public_note: str
    staff_note: str
    volume: str
    copy_number: str
    bound_with: str
    former_id: str
    hidden: str
    """`true` for an item that users must not see, and else empty."""


def location_code(item: Item, codes: SiteCodes) -> str:
    """Returns the site's code for the item's shelf, or else a code for its whole library."""
    owner = item.owner
    branch = codes.branch(item, owner.isil or owner.short_code or NO_LOCATION)
    return codes.location(item, "") or branch or NO_LOCATION


def build_rows(item: Item, number: str, location: str, title: TitleFacts, codes: SiteCodes) -> list[ItemRow]:
    """Returns a row for each piece of an item. `number` and `location` are the same as in its holdings record."""
    states = codes.states(title, item)
    bound_with = codes.state_code(BOUND_WITH, BOUND_WITH_TEXT, "description of pieces") if BOUND_WITH in states else ""
    row = ItemRow(
        item_id=number,
        holdings_id=number,
        title_id=title.idn,
        library=item.owner.label,
        location=location,
        shelved_in=item.location,
        call_number=item.call_number,
        barcode="",
        material_type=codes.item_type(title, item, _default_material_type(item, title), _NAME),
        loan_type=_loan_type(item, states, codes),
        status=_status(states, codes),
        accession_number=item.accession_number,
        entered=item.entered,
        enumeration=item.holdings,
        url=first_url(item),
        public_note=join_public_notes(item),
        staff_note=join_staff_notes(item, placed_elsewhere=["number", "accession_number", "entered"]),
        volume="",
        copy_number="",
        bound_with=bound_with,
        former_id=item.former_numbers[0] if item.former_numbers else "",
        hidden="true" if HIDDEN in states else "",
    )
    pieces = pieces_of(item)
    rows = []
    for position, piece in enumerate(pieces, 1):
        item_id = f"{number}-{position}" if len(pieces) > 1 else number
        rows.append(
            row._replace(item_id=item_id, barcode=piece.barcode, volume=piece.volume, copy_number=piece.copy_number)
        )
    return rows


def _default_material_type(item: Item, title: TitleFacts) -> str:
    kind = title.kind_of(item)
    if title.category.startswith("h") and kind != ONLINE:
        return "microform"
    return _MATERIAL_TYPES.get(kind, "unspecified")


def _loan_type(item: Item, states: set[str], codes: SiteCodes) -> str:
    """Returns the loan type. An online resource is never lent, so it counts as having the loan code `online`."""
    if ONLINE in states:
        online_item = item._replace(loan_code=ONLINE)
        is_listed = codes.has_loan_code(online_item)
        return codes.loan_code(online_item, _DOES_NOT_CIRCULATE, _NAME) if is_listed else _DOES_NOT_CIRCULATE
    stays_in_library = item.loan_code in loans.READING_ROOM | loans.BARRED
    return codes.loan_code(item, _DOES_NOT_CIRCULATE if stays_in_library else _CIRCULATES, _NAME)


def _status(states: set[str], codes: SiteCodes) -> str:
    for state, default in _STATUS_BY_STATE.items():
        if state in states:
            return codes.state_code(state, default, "status", _STATUS)
    return AVAILABLE


def without_controls(value: str) -> str:
    """Returns a value with a blank for each control character, so that it stays on one line."""
    return re.sub(_CONTROL_CHARACTER, " ", value)


def escape_cell(value: str) -> str:
    """Returns a value on one line, and so that no spreadsheet takes it for a formula: `=1` gives `'=1`."""
    text = _GAP_BEFORE_INNER_FORMULA.sub(" ", without_controls(value))
    return f"'{text}" if _FORMULA_START.match(text) else text


def encode_line(cells: Iterable[str]) -> bytes:
    """Returns one line of the table, separated by tabs and in UTF-8."""
    line = io.StringIO()
    csv.writer(line, "excel-tab", lineterminator="\n").writerow(cells)
    return line.getvalue().encode()


# Without the byte order mark, Excel takes UTF-8 for Windows-1252.
TABLE_HEADER = "\ufeff".encode() + encode_line(ItemRow._fields)
