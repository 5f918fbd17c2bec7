"""Builds an item's notes. A value for which an output has no place goes into them, so that nothing is lost."""

from collections.abc import Collection

from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.items import Item

from .states import BOUND_WITH_TEXT

# The attributes of `Item` that may end up in a note, each with the label that it gets there.
_LABELS = {
    "number": "Item number",
    "local_number": "Local number",
    "copy_count": "Copies",
    "accession_number": "Accession number",
    "entered": "Entered",
    "further_call_numbers": "Further call numbers",
    "material": "Material",
    "loan_code": "Loan code",
    "interlibrary_loan": "Interlibrary loan",
    "selection_key": "Selection key",
}


def staff_notes(item: Item, *, placed_elsewhere: Collection[str]) -> list[str]:
    """Returns the item's notes for staff, and one such as `Loan code: u` for each value that has no other place.

    `placed_elsewhere` names the attributes of `Item` for which the output does have a place.
    """
    notes = list(item.staff_notes)
    for attribute, label in _LABELS.items():
        value = getattr(item, attribute)
        if value and attribute not in placed_elsewhere:
            notes.append(f"{label}: {value}")
    notes += [f"Former number: {number}" for number in item.former_numbers]
    return notes


def notes_on_pieces(item: Item) -> list[str]:
    """Returns what an output with one entry for the whole item has no place for: further barcodes, and the binding."""
    listing = ""
    for barcode in item.barcodes:
        separator = "-" if barcode.ends_span else "; "
        volume = f" ({barcode.volume})" if barcode.volume else ""
        listing += f"{separator}{barcode.number}{volume}"
    says_more_than_one_barcode = len(item.barcodes) > 1 or any(barcode.volume for barcode in item.barcodes)
    notes = [f"Barcodes: {listing.removeprefix('; ')}"] if says_more_than_one_barcode else []
    if item.is_bound_with:
        notes.append(BOUND_WITH_TEXT)
    return notes


def join_staff_notes(item: Item, *, placed_elsewhere: Collection[str]) -> str:
    """Returns the `staff_notes` and the staff notes on the addresses as one text."""
    notes = staff_notes(item, placed_elsewhere=placed_elsewhere)
    notes += [address.staff_note for address in item.addresses]
    return join_nonempty("; ", *notes)


def join_public_notes(item: Item) -> str:
    """Returns all public notes as one text, with every address but the first, which has a place of its own."""
    notes = [*item.statement_notes, *item.notes]
    if item.addresses:
        first, *further = item.addresses
        notes.append(first.note)
        notes += [join_nonempty(" ", address.url, address.note) for address in further]
    return join_nonempty("; ", *notes)


def first_url(item: Item) -> str:
    return item.addresses[0].url if item.addresses else ""
