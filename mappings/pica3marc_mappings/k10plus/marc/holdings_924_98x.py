"""924 for each item, and 981-985 for what 924 has no place for. They are made only with `--holdings`."""

from collections.abc import Iterator, Sequence
from itertools import chain

from pica3marc_mappings.k10plus.classes import class_of
from pica3marc_mappings.k10plus.codes.agencies import INTERLIBRARY_LOAN_BY_LOAN_CODE
from pica3marc_mappings.k10plus.directory import DIRECTORY
from pica3marc_mappings.k10plus.items import FORMER_HEBIS_NUMBER, NOTES, former_numbers, note_on_address, notes_on
from pica3marc_mappings.k10plus.owners import owner_of, shelf_mark_fields
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.record import OWNER_TAG, Field
from pica3marc_mappings.model.tags import ITEM_START, Subfield
from pica3marc_mappings.model.text import join_nonempty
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
from pica3marc_mappings.shared.subfields import one_or_zero, repeat_subfield, subfields_with_codes
from pica3marc_mappings.tables.items import ItemFields, items_of, warn_of_unknown_owner
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Rule, Superseded, builds, record_rule

from .common import authority_ids, name_as_text, native_only

HOLDINGS_TEXT = ("7124", "7121", "7126", "7122", "7123")
LOCAL_AND_ITEM_TAGS = " ".join(entry.pica3 for entry in DIRECTORY if entry.is_item)
WITH_A_COUNTER = " ".join(entry.pica3 for entry in DIRECTORY if entry.counter) + " 7200 8200 8600"
# The fields that K10plus's discovery index has for local data, and the PICA+ tags that go there.
ADDRESS = "981"
SUBJECT = "982"
CLASS = "983"
BARCODE = "984"
ACCESSION_NUMBER = "985"
LOCAL_FIELDS = {
    "109R": ADDRESS,
    **dict.fromkeys(("144Z", "244Z"), SUBJECT),
    **dict.fromkeys(("145Z", "145S", "245Z"), CLASS),
    "209G": BARCODE,
    "209C": ACCESSION_NUMBER,
}
LOCAL_CLASSES = "6000-6099 6200-6299 6700-6799"
LOCAL_SUBJECTS = "6500-6599 6800-6899"


@record_rule(
    "924",
    reads={
        "101@": {"b": "$b", "cd": "$9", "f": "$c"},
        "7800": {"0": "$a"},
        FORMER_HEBIS_NUMBER: {"0": "$0"},
        "7100-7119": {"Bbj": "$9", "dJ": "$d $e", "al": "$g", "f": "$h", "g": "$i", "c": "$j"},
        **{tag: {codes: "$j"} for tag, codes in NOTES.items()},
        "7133 7139": {"u": "$k", "yz34": "$l"},
        "7120 7140-7149": RUN_READS,
        "7140-7149": {"".join(MOVING_WALLS): "$y"},
        " ".join(HOLDINGS_TEXT): {"a": "$z"},
        "7813": {"0": "$1"},
        "8079": {"a": "$1"},
    },
    when=with_holdings,
)
def items(context: Context) -> Iterator[MarcField]:
    for item in items_of(context.record):
        yield _item_as_924(item, context)


def _item_as_924(item: ItemFields, context: Context) -> MarcField:
    owner = owner_of(item)
    if not owner.label:
        warn_of_unknown_owner(item, context)
    shelf_marks = shelf_mark_fields(item)
    holdings_texts = [item.value(tag, "a") for tag in HOLDINGS_TEXT]
    subfields = [
        ("a", item.value("7800", "0")),
        ("b", owner.isil),
        ("9", owner.name),
        ("c", _about_library(item.local, "f")),
        *_interlibrary_loan(shelf_marks),
        *_shelf_marks(shelf_marks),
        *repeat_subfield("j", notes_on(item)),
        *_addresses_and_volumes(item),
        ("z", join_nonempty(" ", *holdings_texts)),
        *repeat_subfield("0", former_numbers(item, FORMER_HEBIS_NUMBER)),
        *repeat_subfield("1", item.values("7813", "0")),
        *repeat_subfield("1", item.values("8079", "a")),
    ]
    is_online = context.type[0] == "O"
    return MarcField("924", f"{one_or_zero(is_online)} ", subfields)


def _about_library(local_fields: Sequence[Field], code: str) -> str:
    """Returns a subfield of the 101@ that opens a library's data: `a` is its ILN, and `f` its region."""
    if local_fields and local_fields[0].tag == OWNER_TAG:
        return local_fields[0].get(code)
    return ""


def _interlibrary_loan(shelf_marks: list[Field]) -> list[Subfield]:
    """Returns `$d` and `$e` from the first shelf mark that has a known code for interlibrary loan, or for loan."""
    for field in shelf_marks:
        stated = field.get("J")
        if is_interlibrary_loan_code(stated):
            return [("d", INTERLIBRARY_LOAN[stated[0]]), *loan_restrictions(stated)]
        if implied := INTERLIBRARY_LOAN_BY_LOAN_CODE.get(field.get("d")):
            return [("d", implied)]
    return []


def _shelf_marks(fields: list[Field]) -> Iterator[Subfield]:
    for field in fields:
        yield "g", join_nonempty(" ", field.get("a"), field.get("l"))
        yield "h", field.get("f")
        yield "i", field.get("g")
        yield "j", field.get("c")


def _addresses_and_volumes(item: ItemFields) -> Iterator[Subfield]:
    for field in item.own:
        if field.pica3 in ("7133", "7139"):
            yield "k", field.get("u")
            yield "l", note_on_address(field)
        elif field.tag == HOLDINGS_TAG:  # Its moving walls, which would give $y, are left out.
            yield from ((code, value) for code, value in volumes_held(field) if code != "y")
        elif field.tag == FURTHER_HOLDINGS_TAG:
            yield from volumes_held(field)


@record_rule(
    "981 982 983 984 985",
    reads={
        "101@": {"a": "$2"},
        "3433": {"u": "981 $r", "y3": "981 $y"},
        LOCAL_SUBJECTS: {"98a": "982"},
        LOCAL_CLASSES: {"98a": "983"},
        "8200": {"abc": "984"},
        "8100-8199": {"a": "985"},
    },
    when=lambda context: context.holdings and context.is_native,
)
def local_data(context: Context) -> Iterator[MarcField]:
    """Yields 981-985. `$2` names the library by its ILN, and `$1` the item by its number, or `00` for all of them."""
    for library in context.record.libraries():
        iln = _about_library(library.local, "a")
        for field in chain(library.local, *library.items):
            if tag := LOCAL_FIELDS.get(field.tag):
                is_of_an_item = field.tag.startswith("2")
                item_number = field.occurrence.lstrip("0").zfill(2) if is_of_an_item else "00"
                yield MarcField(tag, "  ", [("2", iln), ("1", item_number), *_local_content(field, tag, context)])


def _local_content(field: Field, tag: str, context: Context) -> list[Subfield]:
    """Returns the subfields that a field gives in one of 981-985, apart from library and item."""
    if tag == ADDRESS:
        return [("r", field.get("u")), ("y", join_nonempty("; ", *field.values("y"), field.get("3")))]
    if not field.link:
        return subfields_with_codes(field, "abc" if tag == BARCODE else "a")
    if tag == SUBJECT:
        heading = context.heading(field, "s")
        return [*authority_ids(heading, context), ("a", name_as_text(heading))]
    class_ = class_of(field)
    ids = repeat_subfield("0", [with_isil(context.isil, field.link), *class_.other_ids])
    return [*ids, ("a", class_.notation), *repeat_subfield("b", class_.captions)]


@builds("084 653 856", reads={"98auy3": "(standard)"})
def local_data_in_standard_fields(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a library's address as 856, its subject as 653, or its class as 084."""
    tag = LOCAL_FIELDS[field.tag]
    content = _local_content(field, tag, context)
    if tag == ADDRESS:
        yield MarcField("856", "4 ", [("u" if code == "r" else code, value) for code, value in content])
    elif tag == SUBJECT:
        yield MarcField("653", "  ", content)
    elif any(code == "a" and value for code, value in content):
        without_captions = [(code, value) for code, value in content if code != "b"]
        yield MarcField("084", "  ", [*without_captions, ("2", "local")])


def _with_standard_holdings(context: Context) -> bool:
    return context.holdings and not context.is_native


RULES = (
    items,
    local_data,
    Rule("3433", local_data_in_standard_fields.giving("856"), when=_with_standard_holdings),
    Rule(LOCAL_SUBJECTS, local_data_in_standard_fields.giving("653"), when=_with_standard_holdings),
    Rule(LOCAL_CLASSES, local_data_in_standard_fields.giving("084"), when=_with_standard_holdings),
    Rule("3487 9000", "520", subfields={"a": "a"}, when=with_holdings),
    Internal(
        LOCAL_AND_ITEM_TAGS,
        "local data and items are exported only with --holdings",
        when=without_holdings,
    ),
    native_only("6000-6099 6200-6299 6700-6799", parts=[ExpansionPart.CAPTION]),
    native_only("7813", "0"),
    Internal(WITH_A_COUNTER, "only shows which PICA3 tag the field has", "x"),
    Internal(
        f"{ITEM_START} 0241 0242 0247 0248 0251 0261 4903 4904 7138 7801 7809-7812 7880 7901-7904 2070 2080-2089",
        "dates, former numbers and messages that the system keeps for a library's data",
    ),
    Internal("101@", "924 names the library by its ISIL and siglum", "acdf"),
    Internal(
        "3489 3540-3549 4763 4764 4780 4790 4802 4804 4805 4810-4819 4850-4869 4880 6100-6110 7125 8512 8520-8529 8600",
        "remarks and codes for a library's own workflow",
    ),
    Internal("4300-4399 7200-7219 7300-7309", "holdings of other libraries, which control interlibrary loan"),
    Internal("8000-8099 8519 8510 8514", "codes for a library's own selections, orders and statistics"),
    Internal("7813", "details of the licence, for the management of packages", "bcdeikpt"),
    Internal("7130", "says who added the field", "b"),
    Internal("4821", "the note names the former owner, and needs no number", "9"),
    Internal("7121", "sorts the items of one library", "g"),
    Internal(
        "3433 7133 7139", "controls the display and the exchange of the address, or gives its origin", "5ABCSmnqvx"
    ),
    Coded("7133 7139", "4"),
    Internal("6500-6599 6800-6899", "the term is written without its kind", "S", parts=[ExpansionPart.HEADING_TYPE]),
    Coded("7100-7119", "J", is_interlibrary_loan_code),
    Coded("7100-7119", "d", INTERLIBRARY_LOAN_BY_LOAN_CODE.get),
    Superseded("7100-7119", "the library is named once, by its best code", "Bbj"),
    Internal("7100-7119", "924 shows only whether the item is available for interlibrary loan", "D"),
    Internal("7100-7119", "924 has no place for the number of copies, or for what an item is bound with", "ei"),
)
