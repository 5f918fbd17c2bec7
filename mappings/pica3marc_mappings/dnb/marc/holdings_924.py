"""924: one field for each item, with `--holdings`."""

from collections.abc import Iterator

from pica3marc_mappings.dnb.codes.agencies import INTERLIBRARY_LOAN
from pica3marc_mappings.dnb.directory import DIRECTORY
from pica3marc_mappings.dnb.directory.items import MOVING_WALLS
from pica3marc_mappings.dnb.items import owner_of
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.tags import ITEM_START
from pica3marc_mappings.shared.holdings import RUN, runs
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
        "7120 7140-7149": {
            **{code: f"${to}" for code, to in RUN.items()},
            "0": "$w",
            "6": "$x",
            "x": "",
            "".join(MOVING_WALLS): "$y",
        },
        "7135": {"u": "$k", "xz": "$l"},
        "7800 8598": {"0": "$a"},
        "8001": {"c": "first indicator", "x": ""},
        " ".join(HOLDINGS_TEXT): {"a": "$z", "x": ""},
    },
    when=lambda context: context.holdings,
)
def items(context: Context) -> Iterator[MarcField]:
    for item in items_of(context.record):
        yield _item(item, context)


def _item(item: ItemFields, context: Context) -> MarcField:
    value, owner = item.value, owner_of(item).label
    library = next((dict(link.expansion) for link in item.fields("4800")), {})
    if not owner:
        warn_of_unknown_owner(item, context)
    local_number, loan = value("8598", "0"), value("7100", "l")
    subfields = [
        ("a", f"({library.get('T', 'XX-XxUND')}){local_number}" if local_number else value("7800", "0")),
        ("b", owner),
        ("9", library.get("S", "")),
        ("c", library.get("L", "")),
        ("d", INTERLIBRARY_LOAN.get((loan or library.get("h", ""))[:1], "")),
        *(("e", code) for code in loan[1:3] if code != "x"),
        ("f", value("4801", "l")),
        ("g", value("7100", "a")),
        ("h", value("7109", "f")),
        ("i", value("7109", "g")),
        ("j", value("7100", "c")),
    ]
    for field in item.own:
        if field.pica3 == "7135":
            subfields += [
                *(("k", url) for url in field.values("u")),
                ("l", "; ".join(field.values("x") + field.values("z"))),
            ]
        elif field.tag in ("231@", "231L"):
            subfields += runs(field)
    texts = [next((field.get("a") for field in item.fields(tag)), "") for tag in HOLDINGS_TEXT]
    subfields.append(("z", " ".join(f"<{text}>" for text in texts) if any(texts) else ""))
    electronic = _is_electronic(value("8001", "c")) or context.type[0] in "OS"
    return MarcField("924", f"{electronic:d} ", subfields)


def _is_electronic(material: str) -> bool:
    return material.startswith("8")


RULES = (
    items,
    Internal(ITEM_TAGS, "items are exported only with --holdings", when=lambda context: not context.holdings),
    Internal(f"{ITEM_START} 7900 8596 8597", "dates and former numbers that the system keeps for an item"),
    Coded("7100 7109 7140-7149 8001 8031-8034", "x"),
    Coded("7120 7140-7149", "06", lambda flag: True),
    Coded("7100", "l", lambda code: code[:1] in INTERLIBRARY_LOAN),
    Coded("8001", "c", _is_electronic),
    Internal("8001", "924 tells only whether an item is electronic", "c"),
    Superseded("7800", "the item's local number stands in its place", "0"),
    Superseded("4800", "the library is named by its ISIL, or else its name", "9", parts=[ExpansionPart.NAME]),
    Internal("8032", "sorts the items of one library", "g"),
)
