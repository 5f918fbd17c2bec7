"""Splits an item of PICA into the volumes and copies that it stands for. Each is an item in Koha and FOLIO."""

from collections.abc import Iterator
from typing import NamedTuple

from pica3marc_mappings.tables.items import Barcode, Item

MOST_COPIES = 200
"""A higher count is taken for a typing error. It could also make a title too long for ISO 2709."""


class Piece(NamedTuple):
    """One thing that can be lent."""

    barcode: str = ""
    volume: str = ""
    copy_number: str = ""


def pieces_of(item: Item) -> list[Piece]:
    """Returns a piece for each barcode. If the count of copies is higher, pieces with no barcode are added."""
    copies = _copy_count(item) or 1
    missing = copies - len(item.barcodes)
    barcodes = [*item.barcodes, *[Barcode("")] * missing]
    # With more barcodes than copies, it is not known to which copy a barcode belongs.
    are_copies = copies > 1 and missing >= 0
    return [
        Piece(barcode.number, barcode.volume, str(position) if are_copies else "")
        for position, barcode in enumerate(barcodes, 1)
    ]


def _copy_count(item: Item) -> int | None:
    """Returns the count of copies, or None if the item has no usable one."""
    digits = item.copy_count.lstrip("0")
    if digits.isdecimal() and len(digits) <= len(str(MOST_COPIES)) and int(digits) <= MOST_COPIES:
        return int(digits)
    return None


def describe_missing_pieces(item: Item) -> Iterator[str]:
    """Yields a message for each reason why the item may stand for more pieces than `pieces_of` gives."""
    if item.copy_count and _copy_count(item) is None:
        yield f"the count of copies (7100) must be from 1 to {MOST_COPIES}, but is {item.copy_count}; it counts as 1"
    for barcode in item.barcodes:
        if barcode.ends_span:
            # The barcodes in between cannot be worked out, since a barcode may end in a check digit.
            yield f"a range of barcodes (8200) ends with {barcode.number}; only the first and the last become items"
