"""What DNB's and ZDB's item fields say about an item."""

from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.tags import EXPANSION, ITEM_START
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.items import (
    FIRST_OF_RUN,
    LAST_OF_RUN,
    RUN_CODES,
    Address,
    Item,
    ItemFields,
    ItemTable,
    Owner,
    iso_date,
    runs_of,
)
from pica3marc_mappings.tables.rules import Coded, Internal, Superseded

from .codes.agencies import DNB, DNB_SITES
from .directory.items import MOVING_WALLS

FURTHER_SHELF_MARKS = [str(tag) for tag in range(7101, 7109)]
LICENCE_PERIODS = [str(tag) for tag in range(7140, 7150)]
_DNB_ILNS = {str(iln) for iln in DNB_SITES}


def owner_of(item: ItemFields) -> Owner:
    """4800 names the branch, and 101@ its institution. In PICA3 the link shows no ISIL, only a name."""
    institution = item.library
    links = item.fields("4800")
    told = dict(links[0].expansion) if links else {}
    iln = institution.iln or told.get("I", "").lstrip("0")
    return Owner(
        isil=told.get("T", "").strip() or (DNB if iln in _DNB_ILNS else ""),
        idn=links[0].link if links else "",
        iln=iln,
        name=told.get("a") or item.value("4800", EXPANSION) or institution.name,
    )


def describe(item: ItemFields) -> Item:
    (call_number, remark), *further = _shelf_marks(item) or [("", "")]
    for_machines = item.fields("7120") or item.fields(*LICENCE_PERIODS)
    runs = [run for field in for_machines for run in runs_of(field)]
    lead_in, text = item.value("8031", "a"), item.value("8032", "a")
    walls = [MOVING_WALLS[code] + value for field in for_machines for code, value in field if code in MOVING_WALLS]
    return Item(
        owner=owner_of(item),
        number=item.value("7800", "0"),
        local_number=join_nonempty("; ", *item.values("8598", "0")),
        accession_number=join_nonempty("; ", *item.values("8100", "a")),
        entered=iso_date(item.value(ITEM_START, "a")),
        location=item.value("7109", "f"),
        call_number=call_number,
        further_call_numbers=join_nonempty(
            "; ", *(join_nonempty(" ", mark, note and f"({note})") for mark, note in further)
        ),
        material=item.value("8001", "c"),
        loan_code=item.value("7100", "d"),
        interlibrary_loan=item.value("7100", "l"),
        statement=join_nonempty(" ", lead_in, text or "; ".join(map(str, runs))) if lead_in else text,
        runs=runs,
        statement_notes=[*item.values("8033", "a"), *item.values("8034", "a"), *walls],
        notes=[*item.values("7100", "c"), *filter(None, [remark]), *item.values("4801", "l")],
        staff_notes=item.values("4801", "a"),
        addresses=[
            Address(url, "; ".join(field.values("z")), "; ".join(field.values("x")))
            for field in item.fields("7135")
            for url in field.values("u")
        ],
    )


def _shelf_marks(item: ItemFields) -> list[tuple[str, str]]:
    """Each with the remark that belongs to it alone."""
    marks = [(mark, "") for mark in item.values("7100", "a") + item.values("7109", "g")]
    for field in item.fields(*FURTHER_SHELF_MARKS, "7150", "7159"):
        marks.append(
            (join_nonempty(" ", field.get("a"), field.get("g")), join_nonempty(", ", field.get("c"), field.get("f")))
        )
    return list(filter(any, marks))


ITEMS = ItemTable(
    describe,
    reads={
        ITEM_START: "a",
        "4800": "98",
        "4801": "al",
        "7100": "acdlx",
        "7101-7108 7150 7159": "acfgx",
        "7109": "fgx",
        "7120 7140-7149": f"{FIRST_OF_RUN}{LAST_OF_RUN}{''.join(MOVING_WALLS)}x",
        "7135": "uxz",
        "7800 8598": "0",
        "8001": "cx",
        "8031-8034": "ax",
        "8100": "a",
    },
    declared=(
        Coded(ITEM_START, "a", iso_date),
        Coded("7101-7108 7150 7159", "x"),
        Superseded("7120 7140-7149", "the holdings as text stand in its place", RUN_CODES),
        Internal("4800", "tells of the library, not of its item", parts=[ExpansionPart.LOAN_CODE]),
        Superseded("4800", "the library is named by its ISIL, or else its name", parts=[ExpansionPart.LIBRARY_CODE]),
    ),
    owner_of=owner_of,
)
