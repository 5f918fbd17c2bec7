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
from .site_codes import SiteCodes

NO_LOCATION = "UNKNOWN"
"""The code for an item with no known location or library, since FOLIO refuses a holdings record that has none."""

# The names in FOLIO's reference data: material types by 007/00-01 and by leader/06, and item statuses by loan code.
_MATERIAL_BY_CATEGORY = {"cr": "electronic resource", "h": "microform"}
_MATERIAL_BY_MARC_TYPE = {
    "a": "book",
    "t": "text",
    "i": "sound recording",
    "j": "sound recording",
    "g": "video recording",
}
_STATUSES = {loans.ON_ORDER: "On order", loans.LOST: "Missing"}

# Control characters, Unicode's line and paragraph separators, and surrogates, which UTF-8 cannot hold.
_CONTROL_CHARACTER = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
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


def location_code(item: Item, codes: SiteCodes) -> str:
    """Returns the site's code for the item's shelf, or else a code for its whole library."""
    owner = item.owner
    branch = codes.branch(item, owner.isil or owner.iln or NO_LOCATION)
    return codes.location(item, "") or branch or NO_LOCATION


def build_row(item: Item, number: str, location: str, title: TitleFacts, codes: SiteCodes) -> ItemRow:
    """Returns the row for an item. `number` and `location` are the same as in its holdings record."""
    stays_in_library = item.loan_code in loans.READING_ROOM or item.loan_code == loans.BARRED
    return ItemRow(
        item_id=number,
        holdings_id=number,
        title_id=title.idn,
        library=item.owner.label,
        location=location,
        shelved_in=item.location,
        call_number=item.call_number,
        barcode=item.barcode,
        material_type=codes.item_type(title.record_type, item, _default_material_type(title)),
        loan_type=codes.loan_code(item, "Reading room" if stays_in_library else "Can circulate"),
        status=_STATUSES.get(item.loan_code, "Available"),
        accession_number=item.accession_number,
        entered=item.entered,
        enumeration=item.holdings,
        url=first_url(item),
        public_note=join_public_notes(item),
        staff_note=join_staff_notes(item, placed_elsewhere=["number", "accession_number", "entered"]),
    )


def _default_material_type(title: TitleFacts) -> str:
    by_category = _MATERIAL_BY_CATEGORY.get(title.category) or _MATERIAL_BY_CATEGORY.get(title.category[:1])
    material_type = by_category or _MATERIAL_BY_MARC_TYPE.get(title.marc_type, "unspecified")
    return "text" if material_type == "book" and not title.is_monograph else material_type


def escape_cell(value: str) -> str:
    """Returns a value on one line, and so that no spreadsheet takes it for a formula: `=1` gives `'=1`."""
    text = _CONTROL_CHARACTER.sub(" ", value)
    text = _GAP_BEFORE_INNER_FORMULA.sub(" ", text)
    return f"'{text}" if _FORMULA_START.match(text) else text


def encode_line(cells: Iterable[str]) -> bytes:
    """Returns one line of the table, separated by tabs and in UTF-8."""
    line = io.StringIO()
    csv.writer(line, "excel-tab", lineterminator="\n").writerow(cells)
    return line.getvalue().encode()


# Without the byte order mark, Excel takes UTF-8 for Windows-1252.
TABLE_HEADER = "\ufeff".encode() + encode_line(ItemRow._fields)
