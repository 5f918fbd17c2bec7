"""With `--holdings`: 924 for each item, and 981-985 for what it has no place for."""

from collections.abc import Iterator
from itertools import chain

from pica3marc_mappings.k10plus.classes import class_of
from pica3marc_mappings.k10plus.codes.agencies import INTERLIBRARY_LOAN_BY_LOAN_CODE
from pica3marc_mappings.k10plus.directory import DIRECTORY
from pica3marc_mappings.k10plus.items import NOTES, SHELF_MARKS, library_code, note_on_address, notes_on, owner_of
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.record import OWNER_TAG, Field
from pica3marc_mappings.model.tags import ITEM_START, Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.agencies import INTERLIBRARY_LOAN
from pica3marc_mappings.shared.holdings import RUN, runs
from pica3marc_mappings.shared.signs import MOVING_WALLS
from pica3marc_mappings.tables.items import ItemFields, items_of, warn_of_unknown_owner
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Rule, Superseded, builds, record_rule

from .common import authority_ids, local, plain_line

HOLDINGS_TEXT = ("7124", "7121", "7126", "7122", "7123")
BELOW_THE_TITLE = " ".join(entry.pica3 for entry in DIRECTORY if entry.is_item)
WITH_A_COUNTER = " ".join(entry.pica3 for entry in DIRECTORY if entry.counter) + " 7200 8200 8600"
# By PICA+ tag: the field that K10plus's discovery index has for it.
LOCAL_FIELDS = {
    "109R": "981",
    **dict.fromkeys(("144Z", "244Z"), "982"),
    **dict.fromkeys(("145Z", "145S", "245Z"), "983"),
    "209G": "984",
    "209C": "985",
}
CLASSES_AND_SUBJECTS = "6000-6099 6200-6299 6500-6599 6700-6899"


def wanted(context: Context) -> bool:
    return context.holdings


@record_rule(
    "924",
    reads={
        "101@": {"b": "$b", "c": "$9", "f": "$c"},
        "7800": {"0": "$a"},
        "7100-7119": {"Bbj": "$9", "dJ": "$d $e", "al": "$g", "f": "$h", "g": "$i", "c": "$j"},
        **{tag: {codes: "$j"} for tag, codes in NOTES.items()},
        "7133 7139": {"u": "$k", "yz34": "$l"},
        "7120 7140-7149": {**{code: f"${to}" for code, to in RUN.items()}, "0": "$w", "6": "$x"},
        "7140-7149": {"".join(MOVING_WALLS): "$y"},
        " ".join(HOLDINGS_TEXT): {"a": "$z"},
        "7813": {"0": "$1"},
        "8079": {"a": "$1"},
    },
    when=wanted,
)
def items(context: Context) -> Iterator[MarcField]:
    for item in items_of(context.record):
        owner = owner_of(item)
        if not owner.label:
            warn_of_unknown_owner(item, context)
        region = item.local[0].get("f") if item.local and item.local[0].tag == OWNER_TAG else ""
        subfields = [("a", item.value("7800", "0")), ("b", owner.isil), ("9", library_code(item)), ("c", region)]
        subfields += _shelf_marks([field for field in item.own if field.pica3 in SHELF_MARKS])
        subfields += (("j", note) for note in notes_on(item))
        yield MarcField("924", f"{context.type[0] == 'O':d} ", subfields + _access_and_holdings(item))


def _shelf_marks(fields: list[Field]) -> list[Subfield]:
    subfields: list[Subfield] = []
    if loans := [loan for field in fields if (loan := _interlibrary_loan(field))]:
        subfields += ("d", loans[0][0]), *(("e", code) for code in loans[0][1:] if code != "x")
    for field in fields:
        subfields += ("g", join_nonempty(" ", field.get("a"), field.get("l"))), ("h", field.get("f"))
        subfields += ("i", field.get("g")), ("j", field.get("c"))
    return subfields


def _interlibrary_loan(shelf_mark: Field) -> str:
    stated = shelf_mark.get("J")
    if stated[:1] in INTERLIBRARY_LOAN:
        return INTERLIBRARY_LOAN[stated[0]] + stated[1:3]
    return INTERLIBRARY_LOAN_BY_LOAN_CODE.get(shelf_mark.get("d"), "")


def _access_and_holdings(item: ItemFields) -> list[Subfield]:
    subfields: list[Subfield] = []
    for field in item.own:
        if field.pica3 in ("7133", "7139"):
            subfields += ("k", field.get("u")), ("l", note_on_address(field))
        elif field.tag in ("231@", "231L"):
            subfields += (pair for pair in runs(field) if field.tag == "231L" or pair[0] != "y")
    subfields.append(("z", join_nonempty(" ", *(item.value(tag, "a") for tag in HOLDINGS_TEXT))))
    return subfields + [("1", code) for code in item.values("7813", "0") + item.values("8079", "a")]


@record_rule(
    "981 982 983 984 985",
    reads={
        "101@": {"a": "$2"},
        "3433": {"u": "981 $r", "y3": "981 $y"},
        "6500-6599 6800-6899": {"98a": "982"},
        "6000-6099 6200-6299 6700-6799": {"98a": "983"},
        "8200": {"abc": "984"},
        "8100-8199": {"a": "985"},
    },
    when=lambda context: context.holdings and context.is_native,
)
def local_data(context: Context) -> Iterator[MarcField]:
    """`$2` names the library by its ILN, and `$1` the item by its number, or `00` for all of them."""
    for library in context.record.libraries():
        iln = library.local[0].get("a") if library.local and library.local[0].tag == OWNER_TAG else ""
        for field in chain(library.local, *library.items):
            if tag := LOCAL_FIELDS.get(field.tag):
                number = field.occurrence.lstrip("0") if field.tag >= "2" else ""
                yield MarcField(tag, "  ", [("2", iln), ("1", number.zfill(2)), *_content(field, tag, context)])


def _content(field: Field, tag: str, context: Context) -> list[Subfield]:
    if tag == "981":
        return [("r", field.get("u")), ("y", join_nonempty("; ", *field.values("y"), field.get("3")))]
    if not field.link:
        return [pair for pair in field.subfields if pair[0] == "a" or (tag == "984" and pair[0] in "bc")]
    if tag == "982":
        heading = context.heading(field, "s")
        return [*authority_ids(heading, context), ("a", plain_line(heading))]
    found = class_of(field)
    numbers = [("0", number) for number in (f"({context.isil}){field.link}", *found.other_ids)]
    return [*numbers, ("a", found.notation), *(("b", caption) for caption in found.captions)]


@builds("084 653 856", reads={"98a": "084 653", "uy3": "856"})
def in_standard_fields(field: Field, context: Context) -> Iterator[MarcField]:
    tag = LOCAL_FIELDS[field.tag]
    content = _content(field, tag, context)
    if tag == "981":
        yield MarcField("856", "4 ", [("u" if code == "r" else code, value) for code, value in content])
    elif tag == "982":
        yield MarcField("653", "  ", content)
    elif any(code == "a" and value for code, value in content):
        yield MarcField("084", "  ", [*(pair for pair in content if pair[0] != "b"), ("2", "local")])


RULES = (
    items,
    local_data,
    Rule(
        f"3433 {CLASSES_AND_SUBJECTS}",
        in_standard_fields,
        when=lambda context: wanted(context) and not context.is_native,
    ),
    Rule("3487 9000", "520", subfields={"a": "a"}, when=wanted),
    Internal(
        BELOW_THE_TITLE,
        "local data and items are exported only with --holdings",
        when=lambda context: not context.holdings,
    ),
    local("6000-6099 6200-6299 6700-6799", parts=[ExpansionPart.CAPTION]),
    local("7813", "0"),
    Internal(WITH_A_COUNTER, "tells the PICA3 tag", "x"),
    Internal(
        f"{ITEM_START} 0241 0242 0247 0248 0251 0261 4903 4904 7138 7801 7809-7812 7880 7901-7904 2070 2080-2089",
        "dates, former numbers and messages that the system keeps for a library's data",
    ),
    Internal("101@", "924 names the library by its ISIL and siglum", "acdf"),
    Internal(
        "3489 3540-3549 4763 4764 4780 4790 4802 4804 4805 4810-4819 4850-4869 4880 6100-6110 7125 8512 8520-8529 8600",
        "remarks and codes for a library's own workflow",
    ),
    Internal("4300-4399 7200-7219 7300-7309", "holdings of other libraries, which steer interlibrary loan"),
    Internal("8000-8099 8519 8510 8514", "codes for a library's own selections, orders and statistics"),
    Internal("7813", "details of the licence, for the management of packages", "bcdeikpt"),
    Internal("7130", "says who added the field", "b"),
    Internal("4821", "the note names the former owner, and needs no number", "9"),
    Internal("7121", "sorts the items of one library", "g"),
    Internal("3433 7133 7139", "steers the display and the exchange of the address, or tells its origin", "5ABCSmnqvx"),
    Coded("7133 7139", "4"),
    Internal("6500-6599 6800-6899", "the term stands without its kind", "S", parts=[ExpansionPart.HEADING_TYPE]),
    Coded("7120 7140-7149", "06", lambda flag: True),
    Coded("7100-7119", "J", lambda code: code[:1] in INTERLIBRARY_LOAN),
    Coded("7100-7119", "d", INTERLIBRARY_LOAN_BY_LOAN_CODE.get),
    Superseded("7100-7119", "the library is named once, by its best code", "Bbj"),
    Internal("7100-7119", "924 tells only whether the item can be had by interlibrary loan", "Dei"),
)
