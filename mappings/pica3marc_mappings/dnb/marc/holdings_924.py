"""924: one field for each item, with `--holdings`."""

from collections.abc import Iterator

from pica3marc_mappings.dnb.directory import DIRECTORY
from pica3marc_mappings.dnb.items import owner_of
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.tags import ITEM_START, Subfield
from pica3marc_mappings.shared.codes.agencies import INTERLIBRARY_LOAN
from pica3marc_mappings.shared.holdings import (
    FURTHER_HOLDINGS_TAG,
    HOLDINGS_TAG,
    RUN_READS,
    is_interlibrary_loan_code,
    loan_restrictions,
    volumes_held,
    with_holdings,
    without_holdings,
)
from pica3marc_mappings.shared.numbers import with_isil
from pica3marc_mappings.shared.signs import MOVING_WALLS
from pica3marc_mappings.shared.subfields import one_or_zero, repeat_subfield
from pica3marc_mappings.tables.items import ItemFields, items_of, warn_of_unknown_owner
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Superseded, record_rule

HOLDINGS_TEXT = ("8031", "8032", "8033", "8034")
ITEM_TAGS = " ".join(entry.pica3 for entry in DIRECTORY if entry.is_item)


@record_rule(
    "924",
    reads={
        "101@": {"d": "$b"},
        "4800": {"98": "$b"},
        "4801": {"l": "$f"},
        "7100": {"a": "$g", "c": "$j", "l": "$d $e", "x": ""},
        "7109": {"f": "$h", "g": "$i", "x": ""},
        "7120 7140-7149": {**RUN_READS, "x": "", "".join(MOVING_WALLS): "$y"},
        "7135": {"u": "$k", "xz": "$l"},
        "7800 8598": {"0": "$a"},
        "8001": {"c": "first indicator", "x": ""},
        " ".join(HOLDINGS_TEXT): {"a": "$z", "x": ""},
    },
    when=with_holdings,
)
def items(context: Context) -> Iterator[MarcField]:
    for item in items_of(context.record):
        yield _item_as_924(item, context)


def _item_as_924(item: ItemFields, context: Context) -> MarcField:
    owner = owner_of(item).label
    if not owner:
        warn_of_unknown_owner(item, context)
    library = _linked_library(item)
    local_number = with_isil(library.get("T", "XX-XxUND"), item.value("8598", "0"))
    own_loan_code = item.value("7100", "l")
    loan_code = own_loan_code or library.get("h", "")
    subfields = [
        ("a", local_number or item.value("7800", "0")),
        ("b", owner),
        ("9", library.get("S", "")),
        ("c", library.get("L", "")),
        ("d", INTERLIBRARY_LOAN.get(loan_code[:1], "")),
        *loan_restrictions(own_loan_code),
        ("f", item.value("4801", "l")),
        ("g", item.value("7100", "a")),
        ("h", item.value("7109", "f")),
        ("i", item.value("7109", "g")),
        ("j", item.value("7100", "c")),
        *_addresses_and_volumes(item),
        ("z", _holdings_as_text(item)),
    ]
    is_electronic = _is_electronic(item.value("8001", "c")) or context.type[0] in "OS"
    return MarcField("924", f"{one_or_zero(is_electronic)} ", subfields)


def _linked_library(item: ItemFields) -> dict[str, str]:
    """Returns the expansion of the item's link to its library: `T` ISIL, `S` siglum, `L` region, `h` loan code."""
    for link in item.fields("4800"):
        return dict(link.expansion)
    return {}


def _addresses_and_volumes(item: ItemFields) -> Iterator[Subfield]:
    for field in item.own:
        if field.pica3 == "7135":
            yield from repeat_subfield("k", field.values("u"))
            yield "l", "; ".join(field.values("x") + field.values("z"))
        elif field.tag in (HOLDINGS_TAG, FURTHER_HOLDINGS_TAG):
            yield from volumes_held(field)


def _holdings_as_text(item: ItemFields) -> str:
    """Returns lead-in, holdings, gaps and comment, each in angle brackets: `<> <1.1990 -> <> <>`."""
    texts = []
    for tag in HOLDINGS_TEXT:
        values = [field.get("a") for field in item.fields(tag)]
        texts.append(values[0] if values else "")
    return " ".join(f"<{text}>" for text in texts) if any(texts) else ""


def _is_electronic(material_code: str) -> bool:
    return material_code.startswith("8")


RULES = (
    items,
    Internal(ITEM_TAGS, "items are exported only with --holdings", when=without_holdings),
    Internal(f"{ITEM_START} 7900 8596 8597", "dates, keys and former numbers that the system keeps for an item"),
    Coded("7100 7109 7140-7149 8001 8031-8034", "x"),
    Coded("7100", "l", is_interlibrary_loan_code),
    Coded("8001", "c", _is_electronic),
    Internal("8001", "924 shows only whether an item is electronic", "c"),
    Superseded("7800", "the item's local number is used instead", "0"),
    Superseded("4800", "the library is named by its ISIL, or else its name", "9", parts=[ExpansionPart.NAME]),
    Internal("8035", "a library's own remark, which DNB does not export"),
    Internal("8032", "sorts the items of one library", "g"),
)
