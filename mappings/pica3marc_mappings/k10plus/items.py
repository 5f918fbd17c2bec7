"""Describes an item from the item fields of K10plus."""

import re

from pica3marc_mappings.model.record import OWNER_TAG, Field
from pica3marc_mappings.model.tags import ITEM_START, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.addresses import spell_out_code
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
    build_statement,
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
# A library's siglum, such as `7`, `Ka 26` or `18/304`.
_SIGLUM = re.compile(r"[A-Za-z]* ?\d+[a-z]?(?:/[A-Za-z\d]+)?")
# The PICA+ tag of the accession numbers, 8100-8199.
_ACCESSION_NUMBER_TAG = "209C"
# How a note shows the subfields of 8200: a barcode, the last one of a range, and a comment.
_BARCODE_TEMPLATES = {"a": "; {}", "b": "-{}", "c": " ({})"}


def _shelf_mark_fields(item: ItemFields) -> list[Field]:
    return [field for field in item.own if field.pica3 in SHELF_MARKS]


def _first_value(fields: list[Field], code: str) -> str:
    """Returns the subfield from the first of these fields in which it is not empty, trimmed."""
    for field in fields:
        if value := field.get(code).strip():
            return value
    return ""


def _value_in_library_field(item: ItemFields, code: str) -> str:
    return item.library_field.get(code).strip() if item.library_field else ""


def library_code(item: ItemFields) -> str:
    """Returns the siglum of the branch or of the institution, or else the GBV's number of library and department."""
    shelf_marks = _shelf_mark_fields(item)
    siglum_of_branch = _first_value(shelf_marks, "B")
    siglum_of_institution = _value_in_library_field(item, "c")
    gbv_number = join_nonempty("/", _first_value(shelf_marks, "b"), _first_value(shelf_marks, "j"))
    return siglum_of_branch or siglum_of_institution or gbv_number


def owner_of(item: ItemFields) -> Owner:
    """Returns the library that holds an item. Its ISIL comes from the branch's siglum, or else from 101@."""
    siglum = _first_value(_shelf_mark_fields(item), "B")
    isil = _isil_for_siglum(siglum) or _value_in_library_field(item, "b")
    return Owner(isil=isil, iln=item.library.iln, name=library_code(item))


def _isil_for_siglum(siglum: str) -> str:
    """Returns `DE-Ka26` for `Ka 26` and `DE-18-304` for `18/304`, and the empty string for what is no siglum."""
    if not _SIGLUM.fullmatch(siglum):
        return ""
    return "DE-" + siglum.replace(" ", "").replace("/", "-")


def notes_on(item: ItemFields) -> list[str]:
    """Returns a public note for each of the item's fields that `NOTES` lists."""
    notes = []
    for field in item.own:
        codes_with_text = NOTES.get(field.pica3, "")
        texts = [value.strip() for code, value in field if code in codes_with_text]
        if note := join_nonempty(" ; ", *texts):
            notes.append(note)
    return notes


def note_on_address(address: Field) -> str:
    """Returns the public texts beside a URL as one note, with the terms of access in words."""
    texts = []
    for code, value in address:
        if code == "4":
            texts.append(spell_out_code(value, TERMS_OF_ACCESS))
        elif code in "yz3":
            texts.append(value)
    return join_nonempty("; ", *texts)


def describe(item: ItemFields) -> Item:
    """Returns what the fields of an item say about it."""
    shelf_marks = _shelf_mark_fields(item)
    call_number, *further_call_numbers = _call_numbers(shelf_marks) or [""]
    distinct_locations = dict.fromkeys(field.get("f") for field in shelf_marks)
    shelf_mark_notes = [note for field in shelf_marks for note in field.values("c")]
    accession_numbers = [field.get("a") for field in item.own if field.tag == _ACCESSION_NUMBER_TAG]
    barcodes = item.values("8200", "a")
    licence_periods = item.fields(*LICENCE_PERIODS)
    coded_holdings = item.fields("7120") or licence_periods
    runs = [run for field in coded_holdings for run in runs_of(field)]
    holdings_as_text = item.value("7121", "a") or item.value("7126", "a")
    moving_walls = [
        MOVING_WALLS[code] + value for field in licence_periods for code, value in field if code in MOVING_WALLS
    ]
    return Item(
        owner=owner_of(item),
        number=item.value("7800", "0"),
        barcode=barcodes[0] if barcodes else "",
        accession_number=join_nonempty("; ", *accession_numbers),
        entered=iso_date(item.value(ITEM_START, "a")),
        location=join_nonempty("; ", *distinct_locations),
        call_number=call_number,
        further_call_numbers=join_nonempty("; ", *further_call_numbers),
        material=item.value("8001", "c") or item.value("8511", "a"),
        loan_code=_loan_code(shelf_marks),
        interlibrary_loan=_first_value(shelf_marks, "J"),
        statement=build_statement(item.value("7124", "a"), holdings_as_text, runs),
        runs=runs,
        statement_notes=[*item.values("7122", "a"), *item.values("7123", "a"), *moving_walls],
        notes=[*shelf_mark_notes, *notes_on(item)],
        staff_notes=[*item.values("4802", "a"), *_notes_on_barcodes(item)],
        addresses=[
            Address(url, note=note_on_address(field), staff_note="; ".join(field.values("x")))
            for field in item.fields("7133", "7139")
            for url in field.values("u")
        ],
    )


def _call_numbers(shelf_marks: list[Field]) -> list[str]:
    """Returns all call numbers in the fields, the main one first."""
    call_numbers = []
    for field in shelf_marks:
        call_numbers.append(join_nonempty(" ", field.get("a"), field.get("l")))
        call_numbers.append(field.get("g"))
    return [call_number for call_number in call_numbers if call_number]


def _loan_code(shelf_marks: list[Field]) -> str:
    """Returns the GBV's loan code, or else the SWB's. That gets a prefix, since its letters mean other things."""
    if gbv_code := _first_value(shelf_marks, "d"):
        return gbv_code
    if swb_code := _first_value(shelf_marks, "D"):
        return f"SWB {swb_code}"
    return ""


def _notes_on_barcodes(item: ItemFields) -> list[str]:
    """Returns a note with all that 8200 says, if that is more than one barcode.

    An item of K10plus may stand for several volumes, but an item in another system has only one barcode.
    """
    parts = [
        _BARCODE_TEMPLATES[code].format(value)
        for field in item.fields("8200")
        for code, value in field
        if code in _BARCODE_TEMPLATES
    ]
    if len(parts) < 2:
        return []
    return ["Barcodes: " + "".join(parts).removeprefix("; ")]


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
