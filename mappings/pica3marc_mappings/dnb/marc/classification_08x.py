"""082-085: DDC numbers, subject groups and other class numbers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ...rules import Context, Internal, MarcField, Rule, builds, gathers
from ..codes.agencies import ZDB
from ..directory.subjects_5xxx import DDC_TABLES
from ..record_types import stamp_date
from .common import PROVENANCE, in_zdb, outside_zdb, traced, with_provenance

if TYPE_CHECKING:
    from pica3marc.model import Field

FULL_NUMBERS = [f"54{n}0" for n in range(5)]
OLDER_GROUPS = "adbcm"


@gathers(
    "082 083 084 085 883",
    reads={
        " ".join(FULL_NUMBERS) + " 5470": "ea" + PROVENANCE,
        "5401 5402 5404 5411 5412 5414 5421 5422 5424 5431 5432 5434 5441 5442 5444": "a",
        "5403 5413 5423 5433 5443": "".join(DDC_TABLES),
        "5050": "ef" + OLDER_GROUPS + PROVENANCE,
        "5080": "e",
    },
)
def dewey(context: Context) -> list[MarcField]:
    fields: list[MarcField] = []
    in_use = {field.pica3[:3] for field in context.record if "5400" <= field.pica3 <= "5444"}
    for group in sorted(in_use):
        fields += _full_number(f"{group}0", context)
    for number in context.fields("5470"):
        made = MarcField("083", "7 ", [("a", number.get("a")), ("q", context.isil), ("2", _edition(number))])
        fields += with_provenance([made], number, context)
    # Subject groups follow the 23rd edition in records made since 2013.
    scheme = "23sdnb" if stamp_date(context.value("0200", "0")) >= "2013" else "22sdnb"
    for groups in context.fields("5050"):
        both = _groups("083", "7 ", groups, "ef", context.isil, scheme) + _groups(
            "084", "  ", groups, OLDER_GROUPS, context.isil, "sdnb"
        )
        fields += with_provenance(both, groups, context)
    for groups in context.fields("5080"):
        fields += _groups("083", "7 ", groups, "e", ZDB, scheme)
    # 082 stands once. It takes the first number, and the others stay in 083.
    for position, field in enumerate(fields):
        if field.tag == "083":
            fields[position] = MarcField("082", f"{field.indicators[0]}4", field.subfields)
            break
    return fields


def _full_number(tag: str, context: Context) -> Iterator[MarcField]:
    tie = ("8", f"{context.link_number()}\\u")
    for number in context.fields(tag):
        edition = _edition(number)
        subfields = [tie, ("a", number.get("a")), ("q", context.isil), ("2", edition)]
        yield from with_provenance(
            [MarcField("083", "7 " if edition == "DDCbio01" else "0 ", subfields)], number, context
        )
    for digit, code in (("1", "b"), ("2", "s"), ("4", "t")):
        for part in context.fields(tag[:3] + digit):
            yield MarcField("085", "  ", [tie, (code, part.get("a"))])
    for part in context.fields(f"{tag[:3]}3"):
        for code, digits in part.subfields:
            if code in DDC_TABLES:
                yield MarcField("085", "  ", [tie, ("z", DDC_TABLES[code]), ("s", digits)])


def _edition(number: Field) -> str:
    """`DDC22ger` gives `22/ger`."""
    edition = number.get("e")
    if edition.startswith("DDC") and edition[3:5].isdigit():
        return f"{edition[3:5]}/{edition[5:]}".rstrip("/")
    return edition


def _groups(tag: str, indicators: str, field: Field, codes: str, agency: str, scheme: str) -> list[MarcField]:
    groups = [("a", value) for code, value in field.subfields if code in codes]
    return [MarcField(tag, indicators, [*groups, ("q", agency), ("2", scheme)])] if groups else []


@builds("084", reads="ab")
def imported_numbers(field: Field, context: Context) -> Iterator[MarcField]:
    if numbers := field.values("a"):
        yield MarcField("084", "  ", [*(("a", number) for number in numbers), ("2", field.get("b").lower())])


THEMA = {"a": "a", "o": "o", "q": "q", "v": "v", "x": "x"}

RULES = (
    dewey,
    Rule("5056", "084", subfields={"a": "a"}, append={"2": "ssgn"}),
    Rule("5450", traced(imported_numbers), when=in_zdb),
    Internal("5450", "class numbers from imports are exported for ZDB titles only", when=outside_zdb),
    Rule("5460", "926", "1 ", subfields=THEMA),
    Rule("5461", "926", "2 ", subfields=THEMA),
)
