"""Builds Koha's fields: a 942 with the title's item type, and a 952 for each item."""

import unicodedata
from collections.abc import Iterator

from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes import loans
from pica3marc_mappings.tables.items import Item
from pica3marc_mappings.tables.rules import MarcField

from .description import TitleFacts
from .notes import first_url, join_public_notes, join_staff_notes
from .site_codes import SiteCodes

BRANCH_LIMIT = 10
BARCODE_LIMIT = 20
# The lengths of the columns to which Koha copies these subfields.
LIMITS = {
    "010": {"a": 25},
    "300": {"a": 255, "b": 255, "c": 255},
    "942": {"c": 10},
    "952": {"a": BRANCH_LIMIT, "y": 10, "p": BARCODE_LIMIT, "o": 255, "c": 80, "i": 32, "u": 255},
}
# Koha's sample item types, by leader/06.
_ITEM_TYPES = {"at": "BK", "cdij": "MU", "ef": "MP", "gkr": "VM", "m": "CF"}
_BOOK = "BK"
_CONTINUING_RESOURCE = "CR"
_MIXED_MATERIALS = "MX"


def find_type_field(marc: list[MarcField]) -> MarcField | None:
    """Returns the first 942 that has an item type."""
    return next((field for field in marc if field.tag == "942" and field.get("c")), None)


def build_type_field(title: TitleFacts, codes: SiteCodes) -> MarcField:
    """Returns a 942 with the title's item type, and with Koha's flag for a serial."""
    item_type = codes.item_type(title.record_type, Item(), _default_item_type(title))
    return MarcField("942", "  ", [("c", item_type), ("s", "1" if title.is_serial else "")])


def _default_item_type(title: TitleFacts) -> str:
    matches = (item_type for marc_types, item_type in _ITEM_TYPES.items() if title.marc_type in marc_types)
    item_type = next(matches, _MIXED_MATERIALS)
    return _CONTINUING_RESOURCE if item_type == _BOOK and title.is_continuing else item_type


def build_item_field(item: Item, title: TitleFacts, item_type_of_title: str, codes: SiteCodes) -> MarcField:
    """Returns the 952 for an item."""
    branch = codes.branch(item, _default_branch(item))
    staff_notes = join_staff_notes(item, placed_elsewhere=["accession_number", "entered"])
    note_on_owner = f"Library: {item.owner.label}" if item.owner.label not in ("", branch) else ""
    subfields = [
        ("a", branch),
        ("b", branch),
        ("y", codes.item_type(title.record_type, item, item_type_of_title)),
        ("o", item.call_number),
        ("p", item.barcode),
        ("c", codes.location(item, item.location)),
        ("7", codes.loan_code(item, _default_not_for_loan(item))),
        ("i", item.accession_number),
        ("d", item.entered),
        ("h", item.holdings),
        ("u", first_url(item)),
        ("z", join_public_notes(item)),
        ("x", join_nonempty("; ", staff_notes, note_on_owner)),
    ]
    return MarcField("952", "  ", subfields)


def _default_branch(item: Item) -> str:
    """Returns the first of these that is short enough for Koha: the ISIL, the ISIL without its country, the ILN."""
    _, _, isil_without_country = item.owner.isil.partition("-")
    for code in (item.owner.isil, isil_without_country, item.owner.iln):
        if code and len(code) <= BRANCH_LIMIT:
            return code
    return ""


def _default_not_for_loan(item: Item) -> str:
    """Returns Koha's status "not for loan", or the empty string if the loan code does not tell."""
    if item.loan_code in loans.DOES_NOT_LEND:
        return "1"
    if item.loan_code in loans.LENDS:
        return "0"
    return ""


def describe_long_values(field: MarcField) -> Iterator[str]:
    """Yields a message for each subfield that Koha would cut short. Lengths are those of the composed text."""
    limits = LIMITS.get(field.tag, {})
    for code, value in field.subfields:
        if code in limits:
            composed = unicodedata.normalize("NFC", value)
            if len(composed) > limits[code]:
                yield f"{field.tag} ${code} has {len(composed)} characters, and Koha keeps {limits[code]}: {composed}"
