"""FOLIO: the location of a holdings record, and the table of items that folio_migration_tools reads."""

import csv
import io
import re
from collections.abc import Iterable
from typing import NamedTuple

from pica3marc_mappings.shared.codes import loans
from pica3marc_mappings.tables.items import Item

from .notes import first_url, one_public_note, one_staff_note
from .site_codes import SiteCodes
from .title import Title

NO_LOCATION = "UNKNOWN"
"""FOLIO refuses a holdings record that has no location."""

# The names of FOLIO's reference data: material types by 007/00-01 and by leader/06, and item statuses.
_BY_CATEGORY = {"cr": "electronic resource", "h": "microform"}
_BY_KIND = {"a": "book", "t": "text", "i": "sound recording", "j": "sound recording", "g": "video recording"}
_STATUSES = {loans.ON_ORDER: "On order", loans.LOST: "Missing"}

_CONTROL_CHARACTER = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_FORMULA = re.compile(r"\s*[=+\-@]")
# A spreadsheet may part the cells at commas and semicolons too.
_FORMULA_WITHIN = re.compile(r'(?<=[,;])(?="*=)|(?<=;)(?="*[+\-@])')


class ItemRow(NamedTuple):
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
    """A library is one location, unless the site names its shelves."""
    owner = item.owner
    branch = codes.branch(item, owner.isil or owner.iln or NO_LOCATION)
    return codes.location(item, "") or branch or NO_LOCATION


def row_of(item: Item, number: str, location: str, title: Title, codes: SiteCodes) -> ItemRow:
    stays_in = item.loan_code in loans.READING_ROOM or item.loan_code == loans.BARRED
    return ItemRow(
        item_id=number,
        holdings_id=number,
        title_id=title.idn,
        library=item.owner.label,
        location=location,
        shelved_in=item.location,
        call_number=item.call_number,
        barcode=item.barcode,
        material_type=codes.item_type(title.type, item, _material_type(title)),
        loan_type=codes.loan(item, "Reading room" if stays_in else "Can circulate"),
        status=_STATUSES.get(item.loan_code, "Available"),
        accession_number=item.accession_number,
        entered=item.entered,
        enumeration=item.holdings,
        url=first_url(item),
        public_note=one_public_note(item),
        staff_note=one_staff_note(item, has_place_for="number accession_number entered"),
    )


def _material_type(title: Title) -> str:
    carrier = _BY_CATEGORY.get(title.category) or _BY_CATEGORY.get(title.category[:1])
    found = carrier or _BY_KIND.get(title.leader[6], "unspecified")
    return "text" if found == "book" and title.leader[7] != "m" else found


def cell(value: str) -> str:
    """On one line, and nothing that a spreadsheet would take for a formula."""
    text = _FORMULA_WITHIN.sub(" ", _CONTROL_CHARACTER.sub(" ", value))
    return f"'{text}" if _FORMULA.match(text) else text


def table_line(cells: Iterable[str]) -> bytes:
    line = io.StringIO()
    csv.writer(line, "excel-tab", lineterminator="\n").writerow(cells)
    return line.getvalue().encode()


# Without the byte order mark, Excel takes UTF-8 for Windows-1252.
TABLE_HEAD = "\ufeff".encode() + table_line(ItemRow._fields)
