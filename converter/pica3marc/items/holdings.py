"""An item in the fields of MARC 21 for holdings: within its title, or as a record of its own."""

from collections.abc import Iterator, Sequence

from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes import loans
from pica3marc_mappings.tables.items import HoldingsPoint, HoldingsRun, Item
from pica3marc_mappings.tables.rules import LEADER, MarcField, control_field

from .notes import staff_notes
from .title import Title

# The subfields of 853 and 863 for the parts of a `Point`. With no enumeration, the chronology takes its place.
_WITH_ENUMERATION = {"volume": "a", "issue": "b", "year": "i", "month": "j", "day": "k"}
_ISSUES_OF_A_YEAR = {"year": "a", "issue": "b", "month": "j", "day": "k"}
_CHRONOLOGY_ALONE = {"year": "a", "month": "b", "day": "c"}


def embedded(item: Item, link_number: int) -> list[MarcField]:
    """852, 866 and 856, tied together by `$8`."""
    where = join_nonempty(" ", item.owner.label, item.call_number or item.number)
    fields = [
        _location(item, "  "),
        *(MarcField("866", " 0", [*field.subfields, ("x", where)]) for field in _statement(item)),
        *_addresses(item),
    ]
    return [field._replace(subfields=[("8", str(link_number)), *field.subfields]) for field in fields]


def holdings_record(item: Item, number: str, location_code: str, title: Title) -> list[MarcField]:
    kind = "y" if title.is_continuing else "v" if title.leader[19] == "a" or item.holdings else "x"
    status = "d" if title.leader[5] == "d" else "n"
    return [
        control_field(LEADER, f"00000{status}{kind}  a2200000{'3' if item.holdings else '1'}n 4500"),
        control_field("001", number),
        control_field("003", title.isil if item.number else ""),
        control_field("004", title.idn),
        control_field("008", _fixed_data(item, title, is_single_part=kind == "x")),
        _location(item, "8 " if item.call_number else "  ", location_code),
        *_captions(item.runs),
        *_addresses(item),
        *_enumeration(item.runs),
        # The number 0 says that the text stands for all coded holdings.
        *(field._replace(subfields=[("8", "0"), *field.subfields]) for field in _statement(item)),
    ]


def _fixed_data(item: Item, title: Title, *, is_single_part: bool) -> str:
    entered = item.entered.replace("-", "")[2:] or title.entered.rjust(6, "0")
    receipt = "4" if any(run.is_open for run in item.runs) else "0"
    completeness = "4" if is_single_part else "0"
    lending = "a" if item.loan_code in loans.LENDS else "b" if item.loan_code in loans.DOES_NOT_LEND else "u"
    return f"{entered}{receipt}u    0   {completeness}001{lending}uund0{entered}"


def _location(item: Item, indicators: str, location_code: str = "") -> MarcField:
    subfields = [
        ("a", item.owner.label),
        ("b", location_code),
        ("c", item.location),
        ("h", item.call_number),
        ("j", item.further_call_numbers),
        ("p", item.barcode),
        *(("x", note) for note in staff_notes(item, has_place_for="further_call_numbers")),
        *(("z", note) for note in item.notes),
    ]
    return MarcField("852", indicators, subfields)


def _statement(item: Item) -> Iterator[MarcField]:
    if item.holdings or item.statement_notes:
        yield MarcField("866", " 0", [("a", item.holdings), *(("z", note) for note in item.statement_notes)])


def _addresses(item: Item) -> Iterator[MarcField]:
    for address in item.addresses:
        method = "4" if address.url.lower().startswith("http") else " "
        yield MarcField("856", f"{method} ", [("u", address.url), ("x", address.staff_note), ("z", address.note)])


def _levels(runs: Sequence[HoldingsRun]) -> dict[str, str]:
    points = [point for run in runs for point in (run.first, run.last)]
    used = {name for name in HoldingsPoint._fields if any(getattr(point, name) for point in points)}
    codes = _WITH_ENUMERATION if "volume" in used else _ISSUES_OF_A_YEAR if "issue" in used else _CHRONOLOGY_ALONE
    return {name: code for name, code in codes.items() if name in used}


def _captions(runs: Sequence[HoldingsRun]) -> Iterator[MarcField]:
    """PICA does not record what the volumes are called. A caption in brackets is not displayed."""
    if runs:
        yield MarcField("853", "33", [("8", "1"), *((code, f"({name})") for name, code in _levels(runs).items())])


def _enumeration(runs: Sequence[HoldingsRun]) -> Iterator[MarcField]:
    levels = _levels(runs)
    for number, run in enumerate(runs, 1):
        is_range = run.is_open or any(run.last)
        values = ((code, _range(run, name)) for name, code in levels.items())
        gap = "g" if number < len(runs) else ""
        yield MarcField("863", "40" if is_range else "41", [("8", f"1.{number}"), *values, ("w", gap)])


def _range(run: HoldingsRun, level: str) -> str:
    first: str = getattr(run.first, level)
    last: str = getattr(run.last, level)
    return f"{first}-{last}" if last or (first and run.is_open) else first
