"""What a target has no place for goes into the item's notes, with a label, so that nothing is lost."""

from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.items import Item

LABELS = {
    "number": "Item number",
    "local_number": "Local number",
    "accession_number": "Accession number",
    "entered": "Entered",
    "further_call_numbers": "Further call numbers",
    "material": "Material",
    "loan_code": "Loan code",
    "interlibrary_loan": "Interlibrary loan",
}


def staff_notes(item: Item, *, has_place_for: str = "") -> list[str]:
    """`has_place_for` names attributes of `Item`."""
    placed = has_place_for.split()
    labelled = ((label, getattr(item, name)) for name, label in LABELS.items() if name not in placed)
    return [*item.staff_notes, *(f"{label}: {value}" for label, value in labelled if value)]


def one_public_note(item: Item) -> str:
    """For a target with room for one note and one address."""
    first, *further = [(address.url, address.note) for address in item.addresses] or [("", "")]
    return join_nonempty(
        "; ", *item.statement_notes, *item.notes, first[1], *(join_nonempty(" ", *other) for other in further)
    )


def one_staff_note(item: Item, *, has_place_for: str) -> str:
    of_addresses = (address.staff_note for address in item.addresses)
    return join_nonempty("; ", *staff_notes(item, has_place_for=has_place_for), *of_addresses)


def first_url(item: Item) -> str:
    return item.addresses[0].url if item.addresses else ""
