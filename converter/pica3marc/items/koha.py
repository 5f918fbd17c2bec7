"""Builds Koha's fields: a 942 with the title's item type, and a 952 for each item."""

import unicodedata
from collections.abc import Iterator

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes import loans
from pica3marc_mappings.tables.items import Item
from pica3marc_mappings.tables.rules import MarcField

from .description import TitleFacts
from .notes import first_url, join_public_notes, join_staff_notes
from .pieces import pieces_of
from .site_codes import AcceptedCodes, SiteCodes
from .states import BARRED, BOUND_WITH, BOUND_WITH_TEXT, HIDDEN, LOST, ON_ORDER, ONLINE, STATE_BY_LOAN_CODE

BRANCH_LIMIT = 10
BARCODE_LIMIT = 20
# The lengths of the columns to which Koha copies these subfields.
LIMITS = {
    "010": {"a": 25},
    "300": {"a": 255, "b": 255, "c": 255},
    "942": {"c": 10},
    "952": {"a": BRANCH_LIMIT, "y": 10, "p": BARCODE_LIMIT, "o": 255, "c": 80, "i": 32, "u": 255},
}
# Koha's sample item types, by kind of material.
_ITEM_TYPES = {
    "book": "BK",
    "text": "BK",
    "serial": "CR",
    "score": "MU",
    "sound": "MU",
    "map": "MP",
    "video": "VM",
    "picture": "VM",
    "software": "CF",
    ONLINE: "CF",
    "mixed": "MX",
}
# The states that decide "not for loan" ($7), with their codes. Koha lets users reserve an item with a negative code.
_NOT_FOR_LOAN = {ONLINE: "1", ON_ORDER: "-1", BARRED: "1"}
# The column of a status holds one signed byte. Koha stores 0 for a text, and so would lend the item.
_STATUS_NUMBERS = {"", *map(str, range(-128, 128))}
_STATUS = AcceptedCodes(_STATUS_NUMBERS.__contains__, "Koha needs a whole number from -128 to 127")
_ITEM_TYPE = AcceptedCodes(bool, "Koha needs an item type")


def find_type_field(marc: list[MarcField]) -> MarcField | None:
    """Returns the first 942 that has an item type."""
    return next((field for field in marc if field.tag == "942" and field.get("c")), None)


def build_type_field(title: TitleFacts, codes: SiteCodes) -> MarcField:
    """Returns a 942 with the title's item type, and with Koha's flag for a serial."""
    item_type = _item_type(Item(), title, "", codes)
    return MarcField("942", "  ", [("c", item_type), ("s", "1" if title.is_serial else "")])


def _item_type(item: Item, title: TitleFacts, type_by_site_rule: str, codes: SiteCodes) -> str:
    """Returns the site's entry, or else the type that its own rule has put into 942, or else the default."""
    if type_by_site_rule:
        return codes.listed_item_type(title, item) or type_by_site_rule
    return codes.item_type(title, item, _ITEM_TYPES[title.kind_of(item)], _ITEM_TYPE)


def build_item_fields(item: Item, title: TitleFacts, type_by_site_rule: str, codes: SiteCodes) -> list[MarcField]:
    """Returns a 952 for each piece of an item."""
    branch = codes.branch(item, _default_branch(item))
    item_type = _item_type(item, title, type_by_site_rule, codes)
    location = codes.location(item, item.location)
    statuses = list(_status_subfields(item, codes.states(title, item), codes))
    staff_notes = join_staff_notes(item, placed_elsewhere=["accession_number", "entered"])
    note_on_owner = f"Library: {item.owner.label}" if item.owner.label not in ("", branch) else ""
    fields = []
    for piece in pieces_of(item):
        subfields = [
            ("a", branch),
            ("b", branch),
            ("y", item_type),
            ("o", item.call_number),
            ("p", piece.barcode),
            ("t", piece.copy_number),
            ("c", location),
            *statuses,
            ("i", item.accession_number),
            ("d", item.entered),
            ("h", join_nonempty("; ", item.holdings, piece.volume)),
            ("u", first_url(item)),
            ("z", join_public_notes(item)),
            ("x", join_nonempty("; ", staff_notes, note_on_owner)),
        ]
        fields.append(MarcField("952", "  ", subfields))
    return fields


def _default_branch(item: Item) -> str:
    """Returns the first of these that is short enough for Koha: the ISIL, that without its country, another code."""
    _, _, isil_without_country = item.owner.isil.partition("-")
    for code in (item.owner.isil, isil_without_country, item.owner.short_code, item.owner.iln):
        if code and len(code) <= BRANCH_LIMIT:
            return code
    return ""


def _status_subfields(item: Item, states: set[str], codes: SiteCodes) -> Iterator[Subfield]:
    """Yields the subfields for the item's states and its terms of loan.

    Koha has no field that hides an item. Its setting `OpacHiddenItems` hides by the value of any column, such as $5.
    """
    if LOST in states:
        yield "1", codes.state_code(LOST, "1", "952 $1", _STATUS)
    if BOUND_WITH in states:
        yield "3", codes.state_code(BOUND_WITH, BOUND_WITH_TEXT, "952 $3")
    if HIDDEN in states:
        yield "5", codes.state_code(HIDDEN, "1", "952 $5; to hide these, set OpacHiddenItems in Koha", _STATUS)
    yield "7", _not_for_loan(item, states, codes)


def _not_for_loan(item: Item, states: set[str], codes: SiteCodes) -> str:
    """Returns Koha's status "not for loan", or the empty string if nothing tells it."""
    for state, default in _NOT_FOR_LOAN.items():
        if state not in states:
            continue
        if STATE_BY_LOAN_CODE.get(item.loan_code) == state and codes.has_loan_code(item):
            return codes.loan_code(item, default, _STATUS)
        return codes.state_code(state, default, "952 $7", _STATUS)
    if item.loan_code in loans.READING_ROOM:
        return codes.loan_code(item, "1", _STATUS)
    return codes.loan_code(item, "0" if item.loan_code in loans.LENDS else "", _STATUS)


def describe_long_values(field: MarcField) -> Iterator[str]:
    """Yields a message for each subfield that Koha would cut short. Lengths are those of the composed text."""
    limits = LIMITS.get(field.tag, {})
    for code, value in field.subfields:
        if code in limits:
            composed = unicodedata.normalize("NFC", value)
            if len(composed) > limits[code]:
                yield f"{field.tag} ${code} has {len(composed)} characters, and Koha keeps {limits[code]}: {composed}"
