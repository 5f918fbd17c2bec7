"""Builds the fields of MARC 21 for holdings: within the title, or as a holdings record for each item."""

from collections.abc import Iterator, Sequence

from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes import loans
from pica3marc_mappings.tables.items import HoldingsPoint, HoldingsRun, Item
from pica3marc_mappings.tables.rules import LEADER, MarcField, control_field

from .description import TitleFacts
from .notes import notes_on_pieces, staff_notes
from .states import ONLINE

# The subfields of 853 and 863 for the parts of a `HoldingsPoint`. With no volume, the year takes its place.
_CODES_WITH_VOLUMES = {"volume": "a", "issue": "b", "year": "i", "month": "j", "day": "k"}
_CODES_WITH_ISSUES_OF_A_YEAR = {"year": "a", "issue": "b", "month": "j", "day": "k"}
_CODES_WITH_DATES_ALONE = {"year": "a", "month": "b", "day": "c"}

# Leader/06 of a holdings record.
_SINGLE_PART = "x"
_MULTIPART = "v"
_SERIAL = "y"

# Leader/17: the levels of detail.
_LOCATION_ALONE = "1"
_SUMMARY = "3"
_DETAILED = "4"

# A longer number in a `$8` is not taken for a link number.
_MOST_DIGITS_OF_A_LINK_NUMBER = 8
# As the link number of an 866, this says that the text stands for all coded holdings.
_ALL_CODED_HOLDINGS = "0"


def build_embedded_fields(items: list[Item], title_marc: list[MarcField]) -> list[MarcField]:
    """Returns 852, 866 and 856 for a title's items. A number in `$8` ties the fields of one item together."""
    embedded = []
    for link_number, item in enumerate(items, _next_link_number(title_marc)):
        item_name = join_nonempty(" ", item.owner.label, item.call_number or item.number)
        fields = [_location_field(item, "  ")]
        for statement in _statement_fields(item):
            fields.append(statement._replace(subfields=[*statement.subfields, ("x", item_name)]))
        fields += _address_fields(item)
        embedded += [_with_link_number(field, str(link_number)) for field in fields]
    return embedded


def _next_link_number(fields: list[MarcField]) -> int:
    """Returns a number above all that open a `$8` in these fields, such as the 2 of `2.1\\p`."""
    highest = 0
    for field in fields:
        for code, value in field.subfields:
            if code == "8":
                numbers, _, _ = value.partition("\\")
                link_number, _, _ = numbers.partition(".")
                if link_number.isdecimal() and len(link_number) <= _MOST_DIGITS_OF_A_LINK_NUMBER:
                    highest = max(highest, int(link_number))
    return highest + 1


def _with_link_number(field: MarcField, link_number: str) -> MarcField:
    return field._replace(subfields=[("8", link_number), *field.subfields])


def build_holdings_record(item: Item, number: str, location_code: str, title: TitleFacts) -> list[MarcField]:
    """Returns the leader and the fields of an item's holdings record, which gets `number` as its 001."""
    status = "d" if title.is_deleted else "n"
    holdings_type = _holdings_type(item, title)
    # FOLIO shows both 863 and 866, so the volumes stand in only one of them.
    coded_runs = item.runs if _fits_863(item) else ()
    statements = () if coded_runs else _statement_fields(item)
    encoding_level = _level_of_detail(coded_runs) if item.holdings else _LOCATION_ALONE
    return [
        control_field(LEADER, f"00000{status}{holdings_type}  a2200000{encoding_level}n 4500"),
        control_field("001", number),
        control_field("003", title.isil if item.number else ""),
        control_field("004", title.idn),
        control_field("007", "cr" if title.kind_of(item) == ONLINE else ""),
        control_field("008", _build_008(item, title, is_single_part=holdings_type == _SINGLE_PART)),
        *(MarcField("035", "  ", [("a", number)]) for number in item.former_numbers),
        _location_field(item, "8 " if item.call_number else "  ", location_code),
        *_caption_fields(coded_runs),
        *_address_fields(item),
        *_enumeration_fields(coded_runs),
        *(_with_link_number(field, _ALL_CODED_HOLDINGS) for field in statements),
    ]


def _fits_863(item: Item) -> bool:
    """Returns whether 863 can hold the volumes: there is no text on them, and all runs have the same levels.

    A range in 863 needs both ends, and a lone value holds for both. So `1.1990,3 - 20.2009` can only be text.
    """
    if item.statement or item.statement_notes:
        return False
    points = [run.first for run in item.runs] + [run.last for run in item.runs if any(run.last)]
    levels_of_points = {tuple(map(bool, point)) for point in points}
    has_end_and_goes_on = any(run.is_open and any(run.last) for run in item.runs)
    return len(levels_of_points) == 1 and not has_end_and_goes_on


def _level_of_detail(runs: Sequence[HoldingsRun]) -> str:
    """Returns the level of the holdings, for leader/17 and for the first indicator of 863."""
    is_summary = _codes_by_level(runs).keys() <= {"volume", "year"}
    return _SUMMARY if is_summary else _DETAILED


def _holdings_type(item: Item, title: TitleFacts) -> str:
    if title.is_continuing:
        return _SERIAL
    if title.is_set or item.holdings:
        return _MULTIPART
    return _SINGLE_PART


def _build_008(item: Item, title: TitleFacts, *, is_single_part: bool) -> str:
    """Returns the 008 of a holdings record. What PICA does not tell is coded as unknown."""
    item_entered = item.entered.replace("-", "")[2:]  # As YYMMDD.
    entered = item_entered or title.entered.rjust(6, "0")
    is_open = any(run.is_open for run in item.runs) or item.statement.endswith("-")
    receipt_status = "4" if is_open else "0"  # Currently received, or unknown.
    completeness = "4" if is_single_part else "0"  # Not applicable, or other.
    return f"{entered}{receipt_status}u    0   {completeness}001{_lending_policy(item)}uund0{entered}"


def _lending_policy(item: Item) -> str:
    """Returns the code for 008/20."""
    if item.loan_code in loans.LENDS:
        return "a"
    if item.loan_code in loans.DOES_NOT_LEND:
        return "b"
    return "u"


def _location_field(item: Item, indicators: str, location_code: str = "") -> MarcField:
    subfields = [
        ("a", item.owner.label),
        ("b", location_code),
        ("c", item.location),
        ("h", item.call_number),
        ("j", item.further_call_numbers),
        ("p", item.barcodes[0].number if item.barcodes else ""),
        *(("x", note) for note in notes_on_pieces(item)),
        *(("x", note) for note in staff_notes(item, placed_elsewhere=["further_call_numbers"])),
        *(("z", note) for note in item.notes),
    ]
    return MarcField("852", indicators, subfields)


def _statement_fields(item: Item) -> Iterator[MarcField]:
    """Yields an 866 if the item says which volumes are held, or has a note on that."""
    if item.holdings or item.statement_notes:
        yield MarcField("866", " 0", [("a", item.holdings), *(("z", note) for note in item.statement_notes)])


def _address_fields(item: Item) -> Iterator[MarcField]:
    for address in item.addresses:
        access_method = "4" if address.url.lower().startswith("http") else " "
        subfields = [("u", address.url), ("x", address.staff_note), ("z", address.note)]
        yield MarcField("856", f"{access_method} ", subfields)


def _codes_by_level(runs: Sequence[HoldingsRun]) -> dict[str, str]:
    """Returns the subfield code for each level that the runs use, as in `{"volume": "a", "year": "i"}`."""
    points = [point for run in runs for point in (run.first, run.last)]
    used_levels = {level for level in HoldingsPoint._fields if any(getattr(point, level) for point in points)}
    if "volume" in used_levels:
        codes = _CODES_WITH_VOLUMES
    elif "issue" in used_levels:
        codes = _CODES_WITH_ISSUES_OF_A_YEAR
    else:
        codes = _CODES_WITH_DATES_ALONE
    return {level: code for level, code in codes.items() if level in used_levels}


def _caption_fields(runs: Sequence[HoldingsRun]) -> Iterator[MarcField]:
    """Yields an 853 that names the levels of the 863s, if there are any runs.

    PICA does not record what the volumes are called. So the captions are in brackets, which hides them in a display.
    """
    if runs:
        captions = [(code, f"({level})") for level, code in _codes_by_level(runs).items()]
        yield MarcField("853", "33", [("8", "1"), *captions])


def _enumeration_fields(runs: Sequence[HoldingsRun]) -> Iterator[MarcField]:
    """Yields an 863 for each run. `$wg` says that a gap follows."""
    codes = _codes_by_level(runs)
    level_of_detail = _level_of_detail(runs)
    for number, run in enumerate(runs, 1):
        ranges = [(code, _range_at_level(run, level)) for level, code in codes.items()]
        gap = "g" if number < len(runs) else ""
        form = "0" if run.is_range else "1"  # Compressed, or not.
        yield MarcField("863", level_of_detail + form, [("8", f"1.{number}"), *ranges, ("w", gap)])


def _range_at_level(run: HoldingsRun, level: str) -> str:
    """Returns the part of a run for one level, such as `1990-1993`, `1990-` or `1990` for the year."""
    first: str = getattr(run.first, level)
    last: str = getattr(run.last, level)
    if last or (first and run.is_open):
        return f"{first}-{last}"
    return first
