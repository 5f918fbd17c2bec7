"""Koha: the title's item type in 942, and each item in a 952."""

from collections.abc import Iterator

from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes import loans
from pica3marc_mappings.tables.items import Item
from pica3marc_mappings.tables.rules import MarcField

from .notes import first_url, one_public_note, one_staff_note
from .site_codes import SiteCodes
from .title import Title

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
_TYPES = {"at": "BK", "cdij": "MU", "ef": "MP", "gkr": "VM", "m": "CF"}


def default_type(title: Title) -> str:
    found = next((code for kinds, code in _TYPES.items() if title.leader[6] in kinds), "MX")
    return "CR" if found == "BK" and title.is_continuing else found


def title_field(title: Title, codes: SiteCodes) -> MarcField:
    item_type = codes.item_type(title.type, Item(), default_type(title))
    return MarcField("942", "  ", [("c", item_type), ("s", "1" if title.leader[7] == "s" else "")])


def default_branch(item: Item) -> str:
    """An ISIL may be longer than a branch code."""
    isil = item.owner.isil
    candidates = filter(None, (isil, isil.partition("-")[2], item.owner.iln))
    return next((code for code in candidates if len(code) <= BRANCH_LIMIT), "")


def item_field(item: Item, title: Title, type_of_title: str, codes: SiteCodes) -> MarcField:
    branch = codes.branch(item, default_branch(item))
    not_for_loan = "1" if item.loan_code in loans.DOES_NOT_LEND else "0" if item.loan_code in loans.LENDS else ""
    owner = f"Library: {item.owner.label}" if item.owner.label not in ("", branch) else ""
    subfields = [
        ("a", branch),
        ("b", branch),
        ("y", codes.item_type(title.type, item, type_of_title)),
        ("o", item.call_number),
        ("p", item.barcode),
        ("c", codes.location(item, item.location)),
        ("7", codes.loan(item, not_for_loan)),
        ("i", item.accession_number),
        ("d", item.entered),
        ("h", item.holdings),
        ("u", first_url(item)),
        ("z", one_public_note(item)),
        ("x", join_nonempty("; ", one_staff_note(item, has_place_for="accession_number entered"), owner)),
    ]
    return MarcField("952", "  ", subfields)


def past_limits(field: MarcField) -> Iterator[str]:
    limits = LIMITS.get(field.tag, {})
    for code, value in field.subfields:
        if code in limits and len(value) > limits[code]:
            yield f"{field.tag} ${code} has {len(value)} characters, and Koha keeps {limits[code]}: {value}"
