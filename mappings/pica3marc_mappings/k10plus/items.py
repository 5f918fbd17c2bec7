"""Describes an item from the item fields of K10plus."""

from pica3marc_mappings.model.record import OWNER_TAG, Field
from pica3marc_mappings.model.tags import ITEM_START, Subfield, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.addresses import spell_out_code
from pica3marc_mappings.shared.numbers import with_isil
from pica3marc_mappings.shared.signs import MOVING_WALLS
from pica3marc_mappings.tables.items import (
    FIRST_OF_RUN,
    LAST_OF_RUN,
    RUN_CODES,
    Address,
    Barcode,
    Item,
    ItemFields,
    ItemTable,
    build_statement,
    is_online,
    iso_date,
    labelled_note,
    runs_of,
    selection_key_of,
)
from pica3marc_mappings.tables.rules import Coded, Superseded

from .codes.agencies import TERMS_OF_ACCESS
from .directory import DIRECTORY
from .owners import first_value, owner_of, shelf_mark_fields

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
# The fields that only staff need. Each gives a note that starts with the field's label.
_FOR_STAFF = (
    "4300-4399 4804 4805 4810-4819 4850-4869 4880 7125 7200-7219 7300-7309 7809-7813 7880 8000 8002-8099 "
    "8510 8512 8514 8519-8529 8600"
)
_STAFF_NOTE_ENTRIES = {tag: DIRECTORY.by_pica3[tag] for tag in expand_tags(_FOR_STAFF)}
_CODES_FOR_STAFF = {
    tag: "".join(dict.fromkeys(sign.code for sign in entry.signs if sign.code != "x"))
    for tag, entry in _STAFF_NOTE_ENTRIES.items()
}
FORMER_HEBIS_NUMBER = "203H"
# The fields with a number from a former catalogue, each with the ISIL of that catalogue.
_FORMER_NUMBERS = {FORMER_HEBIS_NUMBER: "DE-603", "7801": "DE-576"}
# The PICA+ tag of the accession numbers, 8100-8199.
_ACCESSION_NUMBER_TAG = "209C"
# The first letter of the selection key of an item that no public catalogue shows.
_HIDDEN = "d"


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
    shelf_marks = shelf_mark_fields(item)
    call_number, *further_call_numbers = _call_numbers(shelf_marks) or [""]
    distinct_locations = dict.fromkeys(field.get("f") for field in shelf_marks)
    shelf_mark_notes = [note for field in shelf_marks for note in field.values("c")]
    accession_numbers = [field.get("a") for field in item.own if field.tag == _ACCESSION_NUMBER_TAG]
    loan_code, *further_loan_codes = _loan_codes(shelf_marks) or [""]
    notes_on_loans = [f"Further loan code: {code}" for code in further_loan_codes]
    selection_key = selection_key_of(item)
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
        former_numbers=[number for tag in _FORMER_NUMBERS for number in former_numbers(item, tag)],
        barcodes=_barcodes(item),
        copy_count=first_value(shelf_marks, "e"),
        accession_number=join_nonempty("; ", *accession_numbers),
        entered=iso_date(item.value(ITEM_START, "a")),
        location=join_nonempty("; ", *distinct_locations),
        call_number=call_number,
        further_call_numbers=join_nonempty("; ", *further_call_numbers),
        material=item.value("8001", "c") or item.value("8511", "a"),
        loan_code=loan_code,
        interlibrary_loan=first_value(shelf_marks, "J"),
        selection_key=selection_key,
        is_hidden=selection_key.startswith(_HIDDEN),
        is_bound_with=bool(first_value(shelf_marks, "i")),
        is_online=is_online(item),
        statement=build_statement(item.value("7124", "a"), holdings_as_text, runs),
        runs=runs,
        statement_notes=[*item.values("7122", "a"), *item.values("7123", "a"), *moving_walls],
        notes=[*shelf_mark_notes, *notes_on(item)],
        staff_notes=[*item.values("4802", "a"), *_labelled_notes(item), *notes_on_loans],
        addresses=[address for field in item.fields("7133", "7139") for address in _addresses_in(field)],
    )


def _addresses_in(field: Field) -> list[Address]:
    """Returns an address for each URL of a field. All have the notes of the field."""
    note = note_on_address(field)
    staff_note = "; ".join(field.values("x"))
    return [Address(url, note=note, staff_note=staff_note) for url in field.values("u")]


def _call_numbers(shelf_marks: list[Field]) -> list[str]:
    """Returns all call numbers in the fields, the main one first."""
    call_numbers = []
    for field in shelf_marks:
        call_numbers.append(join_nonempty(" ", field.get("a"), field.get("l")))
        call_numbers.append(field.get("g"))
    return [call_number for call_number in call_numbers if call_number]


def _loan_codes(shelf_marks: list[Field]) -> list[str]:
    """Returns the different loan codes, the GBV's first. The SWB's get a prefix, since they mean other things."""
    gbv_codes = [code for field in shelf_marks if (code := field.get("d").strip())]
    swb_codes = [f"SWB {code}" for field in shelf_marks if (code := field.get("D").strip())]
    return list(dict.fromkeys(gbv_codes + swb_codes))


def former_numbers(item: ItemFields, tag: str) -> list[str]:
    """Returns the numbers in one of the fields for a former catalogue, each after the ISIL of that catalogue."""
    return [with_isil(_FORMER_NUMBERS[tag], number) for number in item.values(tag, "0")]


def _barcodes(item: ItemFields) -> list[Barcode]:
    """Returns the barcodes of 8200: `$a`, and `$b` at the end of a span. `$c` names the volume of the one before it."""
    barcodes: list[Barcode] = []
    for field in item.fields("8200"):
        for code, value in _with_volumes_after_barcodes(field):
            if code != "c":
                barcodes.append(Barcode(value, ends_span=code == "b"))
                continue
            last = barcodes.pop() if barcodes else Barcode("")
            barcodes.append(last._replace(volume=join_nonempty(", ", last.volume, value)))
    return barcodes


def _with_volumes_after_barcodes(field: Field) -> list[Subfield]:
    """Returns the subfields of an 8200 that have a value. `$c$a$c$a` and `$a$a$c$c` are put in the order `$a$c$a$c`."""
    subfields = [(code, value.strip()) for code, value in field if code in "abc" and value.strip()]
    numbers = [(code, value) for code, value in subfields if code != "c"]
    volumes = [(code, value) for code, value in subfields if code == "c"]
    if not numbers or not volumes:
        return subfields
    starts_with_volume = subfields[0] == volumes[0]
    is_sorted_by_code = subfields == numbers + volumes
    if len(numbers) == len(volumes) and (starts_with_volume or is_sorted_by_code):
        return [subfield for pair in zip(numbers, volumes, strict=True) for subfield in pair]
    if starts_with_volume:
        subfields.remove(numbers[0])
        return [numbers[0], *subfields]
    return subfields


def _labelled_notes(item: ItemFields) -> list[str]:
    """Returns a note for each of the item's fields that `_FOR_STAFF` lists."""
    notes = []
    for field in item.own:
        entry = _STAFF_NOTE_ENTRIES.get(field.pica3)
        if entry and (note := labelled_note(f"{entry.label} ({entry.pica3})", field)):
            notes.append(note)
    return notes


ITEMS = ItemTable(
    describe,
    reads={
        OWNER_TAG: "bc",
        ITEM_START: "ab",
        **NOTES,
        **_CODES_FOR_STAFF,
        "4802 8511 7121-7124 7126 8100-8199": "a",
        "7100-7119": "BbjalgfcdDJei",
        "7120": FIRST_OF_RUN + LAST_OF_RUN,
        "7140-7149": FIRST_OF_RUN + LAST_OF_RUN + "".join(MOVING_WALLS),
        "7133 7139": "uxyz34",
        f"7800 {' '.join(_FORMER_NUMBERS)}": "0",
        "8001": "c",
        "8200": "abc",
    },
    declared=(
        Coded(ITEM_START, "a", iso_date),
        Coded("7100-7119", "i"),
        Superseded("7120 7140-7149", "the holdings statement in words is used instead", RUN_CODES),
    ),
    owner_of=owner_of,
)
