"""Describes an item from the item fields of DNB and ZDB."""

from typing import NamedTuple

from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION, ITEM_START
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.agencies import DNB
from pica3marc_mappings.shared.signs import MOVING_WALLS
from pica3marc_mappings.tables.items import (
    FIRST_OF_RUN,
    LAST_OF_RUN,
    RUN_CODES,
    Address,
    Item,
    ItemFields,
    ItemTable,
    Owner,
    build_statement,
    is_online,
    iso_date,
    labelled_note,
    runs_of,
    selection_key_of,
)
from pica3marc_mappings.tables.rules import Coded, Internal, Superseded

from .codes.agencies import DNB_SITES

FURTHER_SHELF_MARKS = [str(tag) for tag in range(7101, 7109)]
LICENCE_PERIODS = [str(tag) for tag in range(7140, 7150)]
_OTHER_NUMBERS = {"8596": "Former local number", "8597": "Regional number"}
_DNB_ILNS = {str(iln) for iln in DNB_SITES}


class _ShelfMark(NamedTuple):
    call_number: str = ""
    remark: str = ""
    """A comment or a location that holds for this call number alone."""

    def __str__(self) -> str:
        return join_nonempty(" ", self.call_number, f"({self.remark})" if self.remark else "")


def owner_of(item: ItemFields) -> Owner:
    """Returns the library that holds an item: the branch that 4800 links to, or else the institution in 101@.

    A dump's expansion of 4800 has the ISIL in `$T`, the ILN in `$I` and the name in `$a`. PICA3 shows only the name.
    """
    institution = item.library
    links = item.fields("4800")
    branch = dict(links[0].expansion) if links else {}
    iln = institution.iln or branch.get("I", "").lstrip("0")
    isil = branch.get("T", "").strip()
    if not isil and iln in _DNB_ILNS:
        isil = DNB
    return Owner(
        isil=isil,
        idn=links[0].link if links else "",
        iln=iln,
        name=branch.get("a") or item.value("4800", EXPANSION) or institution.name,
    )


def describe(item: ItemFields) -> Item:
    """Returns what the fields of an item say about it."""
    shelf_mark, *further_shelf_marks = _shelf_marks(item) or [_ShelfMark()]
    coded_holdings = item.fields("7120") or item.fields(*LICENCE_PERIODS)
    runs = [run for field in coded_holdings for run in runs_of(field)]
    moving_walls = [
        MOVING_WALLS[code] + value for field in coded_holdings for code, value in field if code in MOVING_WALLS
    ]
    remarks = [shelf_mark.remark] if shelf_mark.remark else []
    bound_with = [f"Bound with: {titles}" for titles in item.values("4801", "k")]
    other_numbers = [labelled_note(label, field) for tag, label in _OTHER_NUMBERS.items() for field in item.fields(tag)]
    return Item(
        owner=owner_of(item),
        number=item.value("7800", "0"),
        local_number=join_nonempty("; ", *item.values("8598", "0")),
        accession_number=join_nonempty("; ", *item.values("8100", "a")),
        entered=iso_date(item.value(ITEM_START, "a")),
        location=item.value("7109", "f"),
        call_number=shelf_mark.call_number,
        further_call_numbers=join_nonempty("; ", *map(str, further_shelf_marks)),
        material=item.value("8001", "c"),
        loan_code=item.value("7100", "d"),
        interlibrary_loan=item.value("7100", "l"),
        selection_key=selection_key_of(item),
        is_bound_with=bool(bound_with),
        is_online=is_online(item),
        statement=build_statement(item.value("8031", "a"), item.value("8032", "a"), runs),
        runs=runs,
        statement_notes=[*item.values("8033", "a"), *item.values("8034", "a"), *moving_walls],
        notes=[*item.values("7100", "c"), *remarks, *item.values("4801", "l"), *bound_with],
        staff_notes=[*item.values("4801", "a"), *filter(None, other_numbers)],
        addresses=[address for field in item.fields("7135") for address in _addresses_in(field)],
    )


def _addresses_in(field: Field) -> list[Address]:
    """Returns an address for each URL of a field. All have the notes of the field."""
    note = "; ".join(field.values("z"))
    staff_note = "; ".join(field.values("x"))
    return [Address(url, note=note, staff_note=staff_note) for url in field.values("u")]


def _shelf_marks(item: ItemFields) -> list[_ShelfMark]:
    """Returns all shelf marks of an item, the main one first."""
    marks = [_ShelfMark(call_number) for call_number in item.values("7100", "a") + item.values("7109", "g")]
    for field in item.fields(*FURTHER_SHELF_MARKS, "7150", "7159"):
        call_number = join_nonempty(" ", field.get("a"), field.get("g"))
        remark = join_nonempty(", ", field.get("c"), field.get("f"))
        if call_number or remark:
            marks.append(_ShelfMark(call_number, remark))
    return marks


ITEMS = ItemTable(
    describe,
    reads={
        ITEM_START: "ab",
        "4800": "98",
        "4801": "akl",
        "7100": "acdlx",
        "7101-7108 7150 7159": "acfgx",
        "7109": "fgx",
        "7120 7140-7149": f"{FIRST_OF_RUN}{LAST_OF_RUN}{''.join(MOVING_WALLS)}x",
        "7135": "uxz",
        "7800 8596-8598": "0",
        "8001": "cx",
        "8031-8034": "ax",
        "8100": "a",
    },
    declared=(
        Coded(ITEM_START, "a", iso_date),
        Coded("7101-7108 7150 7159", "x"),
        Superseded("7120 7140-7149", "the holdings statement in words is used instead", RUN_CODES),
        Internal("4800", "describes the library, not its item", parts=[ExpansionPart.LOAN_CODE]),
        Superseded("4800", "the library is named by its ISIL, or else its name", parts=[ExpansionPart.LIBRARY_CODE]),
    ),
    owner_of=owner_of,
)
