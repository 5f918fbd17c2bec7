"""What K10plus's item fields say about an item."""

import re

from pica3marc_mappings.model.record import OWNER_TAG, Field
from pica3marc_mappings.model.tags import ITEM_START, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.addresses import spelled_out
from pica3marc_mappings.shared.signs import MOVING_WALLS
from pica3marc_mappings.tables.items import (
    FIRST_OF_RUN,
    LAST_OF_RUN,
    RUN_CODES,
    Address,
    Item,
    ItemFields,
    ItemTable,
    Owner,
    iso_date,
    runs_of,
)
from pica3marc_mappings.tables.rules import Coded, Superseded

from .codes.agencies import TERMS_OF_ACCESS

SHELF_MARKS = frozenset(expand_tags("7100-7119"))
LICENCE_PERIODS = expand_tags("7140-7149")
# The fields that tell users about a copy, each with the codes that hold text.
NOTES = {
    **dict.fromkeys(("4801", "4803", "4806", "4807", "7130", "8513", "8515"), "a"),
    "209@": "f",
    "4820": "abekmp",
    "4821": "8tdk",
    "4822": "abcd",
    "4830": "cdah",
    "4831": "cdah",
    "4832": "n",
    "4833": "pn",
    "7132": "bc",
}
_SIGLUM = re.compile(r"[A-Za-z]* ?\d+[a-z]?(?:/[A-Za-z\d]+)?")


def _opening(item: ItemFields) -> Field | None:
    return item.local[0] if item.local and item.local[0].tag == OWNER_TAG else None


def _shelf_marks(item: ItemFields) -> list[Field]:
    return [field for field in item.own if field.pica3 in SHELF_MARKS]


def _first(fields: list[Field], code: str) -> str:
    return next(filter(None, (field.get(code).strip() for field in fields)), "")


def library_code(item: ItemFields) -> str:
    """The siglum of the branch or of the institution, else the GBV's number of library and department."""
    marks, opening = _shelf_marks(item), _opening(item)
    number = join_nonempty("/", _first(marks, "b"), _first(marks, "j"))
    return _first(marks, "B") or (opening.get("c").strip() if opening else "") or number


def owner_of(item: ItemFields) -> Owner:
    """The ISIL of a German library is its siglum, written without blank and slash."""
    opening, siglum = _opening(item), _first(_shelf_marks(item), "B")
    isil = f"DE-{siglum.replace(' ', '').replace('/', '-')}" if _SIGLUM.fullmatch(siglum) else ""
    return Owner(
        isil=isil or (opening.get("b").strip() if opening else ""), iln=item.library.iln, name=library_code(item)
    )


def notes_on(item: ItemFields) -> list[str]:
    notes = ([value.strip() for code, value in field if code in NOTES.get(field.pica3, "")] for field in item.own)
    return [note for texts in notes if (note := join_nonempty(" ; ", *texts))]


def note_on_address(address: Field) -> str:
    terms = (spelled_out(value, TERMS_OF_ACCESS) if code == "4" else value for code, value in address if code in "yz34")
    return join_nonempty("; ", *terms)


def describe(item: ItemFields) -> Item:
    marks = _shelf_marks(item)
    texts = (text for field in marks for text in (join_nonempty(" ", field.get("a"), field.get("l")), field.get("g")))
    call_number, *further = list(filter(None, texts)) or [""]
    for_machines = item.fields("7120") or item.fields(*LICENCE_PERIODS)
    runs = [run for field in for_machines for run in runs_of(field)]
    lead_in, text = item.value("7124", "a"), item.value("7121", "a") or item.value("7126", "a")
    periods = item.fields(*LICENCE_PERIODS)
    walls = [MOVING_WALLS[code] + value for field in periods for code, value in field if code in MOVING_WALLS]
    barcode, *further_barcodes = item.values("8200", "a") or [""]
    return Item(
        owner=owner_of(item),
        number=item.value("7800", "0"),
        barcode=barcode,
        accession_number=join_nonempty("; ", *(field.get("a") for field in item.own if field.tag == "209C")),
        entered=iso_date(item.value(ITEM_START, "a")),
        location=join_nonempty("; ", *dict.fromkeys(field.get("f") for field in marks)),
        call_number=call_number,
        further_call_numbers=join_nonempty("; ", *further),
        material=item.value("8001", "c") or item.value("8511", "a"),
        # The SWB's letters in $D are not the GBV's.
        loan_code=_first(marks, "d") or (_first(marks, "D") and f"SWB {_first(marks, 'D')}"),
        interlibrary_loan=_first(marks, "J"),
        statement=join_nonempty(" ", lead_in, text or "; ".join(map(str, runs))) if lead_in else text,
        runs=runs,
        statement_notes=[*item.values("7122", "a"), *item.values("7123", "a"), *walls],
        notes=[*(note for field in marks for note in field.values("c")), *notes_on(item)],
        staff_notes=[*item.values("4802", "a"), *_barcodes_of_volumes(item, bool(further_barcodes))],
        addresses=[
            Address(url, note_on_address(field), "; ".join(field.values("x")))
            for field in item.fields("7133", "7139")
            for url in field.values("u")
        ],
    )


def _barcodes_of_volumes(item: ItemFields, has_several: bool) -> list[str]:
    """One item record may stand for several volumes, but an item elsewhere has one barcode."""
    forms = {"a": "; {}", "b": "-{}", "c": " ({})"}
    pieces = [(code, value) for field in item.fields("8200") for code, value in field if code in forms]
    text = "".join(forms[code].format(value) for code, value in pieces).removeprefix("; ")
    return [f"Barcodes: {text}"] if has_several or len(pieces) > 1 else []


ITEMS = ItemTable(
    describe,
    reads={
        OWNER_TAG: "bc",
        ITEM_START: "a",
        **NOTES,
        "4802 8511 7121-7124 7126 8100-8199": "a",
        "7100-7119": "BbjalgfcdDJ",
        "7120": FIRST_OF_RUN + LAST_OF_RUN,
        "7140-7149": FIRST_OF_RUN + LAST_OF_RUN + "".join(MOVING_WALLS),
        "7133 7139": "uxyz34",
        "7800": "0",
        "8001": "c",
        "8200": "abc",
    },
    declared=(
        Coded(ITEM_START, "a", iso_date),
        Superseded("7120 7140-7149", "the holdings as text stand in its place", RUN_CODES),
    ),
    owner_of=owner_of,
)
