"""The description of an item, in one shape for every dialect, and the helpers with which a dialect fills it.

A dialect's `ItemTable` turns the `ItemFields` of a record into an `Item`. 852, Koha's 952, holdings records and the
items table are made from that.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from pica3marc_mappings.model.record import OWNER_TAG, Field, Record
from pica3marc_mappings.model.record_facts import stamp_date
from pica3marc_mappings.model.tags import ITEM_START, Subfield
from pica3marc_mappings.model.text import join_nonempty

from .rules import Coded, Context, Internal, Reads


class Owner(NamedTuple):
    """What the record says of the library that holds an item. Nothing in it is guessed."""

    isil: str = ""
    idn: str = ""
    """The IDN of the record that describes the library."""
    iln: str = ""
    """The internal library number, without leading zeros. The branches of an institution share one."""
    name: str = ""
    siglum: str = ""
    number: str = ""
    """The GBV's number of the library, such as `206`."""
    department: str = ""
    """That number with the one of a department, such as `206/1`."""
    institution_isil: str = ""
    """The ISIL of the institution, if the library is a branch or `isil` is empty."""
    institution_siglum: str = ""

    @property
    def label(self) -> str:
        """The ISIL or else the name, as MARC shows it. An IDN or ILN would be mistaken for an ISIL there."""
        return self.isil or self.name

    @property
    def codes(self) -> list[str]:
        """The codes and the name by which a user may call the library, the most certain first."""
        # An ILN comes before a siglum or library number, since these may equal the ILN of another library.
        unique_codes = (self.isil, self.idn, self.department, self.iln)
        other_codes = (self.name, self.siglum, self.number, self.institution_isil, self.institution_siglum)
        return [code for code in (*unique_codes, *other_codes) if code]

    @property
    def short_code(self) -> str:
        """A code for a library that has no ISIL, such as `206-1`, or the empty string."""
        code = self.department or self.iln or self.siglum or self.number
        return code.replace(" ", "").replace("/", "-")


class HoldingsPoint(NamedTuple):
    """The first or the last issue of a `HoldingsRun`."""

    volume: str = ""
    issue: str = ""
    year: str = ""
    month: str = ""
    day: str = ""

    def __str__(self) -> str:
        """Returns volume and year, issue, and day and month, in the form `5.1994,2(03.02.)`."""
        volume_and_year = join_nonempty(".", self.volume, self.year)
        text = join_nonempty(",", volume_and_year, self.issue)
        day_and_month = join_nonempty(".", self.day, self.month)
        return f"{text}({day_and_month}.)" if day_and_month else text


class HoldingsRun(NamedTuple):
    """Volumes of a serial that are held without a gap."""

    first: HoldingsPoint
    last: HoldingsPoint = HoldingsPoint()
    is_open: bool = False
    """Whether the library still receives the serial."""

    @property
    def is_range(self) -> bool:
        """Whether the run is more than a single volume or issue."""
        return self.is_open or any(self.last)

    def __str__(self) -> str:
        return f"{self.first}-{self.last}" if self.is_range else str(self.first)


class Address(NamedTuple):
    """A URL at which an item can be read."""

    url: str
    note: str = ""
    staff_note: str = ""


class Barcode(NamedTuple):
    """The barcode of one volume or copy."""

    number: str
    volume: str = ""
    ends_span: bool = False
    """Whether it is the last of a span, whose other barcodes the record does not list."""


class Item(NamedTuple):
    """A copy that a library holds, or its holdings of a serial."""

    owner: Owner = Owner()
    number: str = ""
    """The EPN, which no other item of the catalogue has."""
    local_number: str = ""
    former_numbers: Sequence[str] = ()
    """Its numbers in catalogues that it has left, each after the ISIL of its catalogue: `(DE-603)123`."""
    barcodes: Sequence[Barcode] = ()
    copy_count: str = ""
    accession_number: str = ""
    entered: str = ""
    """The day on which the item was entered, as YYYY-MM-DD."""
    location: str = ""
    call_number: str = ""
    further_call_numbers: str = ""
    material: str = ""
    loan_code: str = ""
    interlibrary_loan: str = ""
    selection_key: str = ""
    is_hidden: bool = False
    """Whether the public catalogue does not show it."""
    is_bound_with: bool = False
    """Whether it shares its binding with other titles."""
    is_online: bool = False
    """Whether its own fields say that it is read online. Its title may say so too."""
    statement: str = ""
    """The volumes that are held, as text."""
    runs: Sequence[HoldingsRun] = ()
    """The volumes that are held, as they are coded for machines."""
    statement_notes: Sequence[str] = ()
    """Public notes on the volumes that are held, such as gaps and moving walls."""
    notes: Sequence[str] = ()
    """All other public notes."""
    staff_notes: Sequence[str] = ()
    addresses: Sequence[Address] = ()

    @property
    def holdings(self) -> str:
        """The volumes that are held, as text: the statement, or else the runs."""
        return self.statement or "; ".join(map(str, self.runs))


class ItemFields:
    """The fields of one item, and those that its library has for the whole title."""

    __slots__ = ("_by_tag", "local", "own")

    def __init__(self, own: list[Field], local: list[Field]) -> None:
        self.own = own
        self.local = local
        self._by_tag: dict[str, list[Field]] = {}
        for own_field in own:
            self._by_tag.setdefault(own_field.pica3, []).append(own_field)

    def fields(self, *tags: str) -> list[Field]:
        """Returns the item's fields with these PICA3 tags, in the order of the tags."""
        return [own_field for tag in tags for own_field in self._by_tag.get(tag, ())]

    def value(self, tag: str, code: str) -> str:
        """Returns the first such subfield of the first such field, trimmed, or the empty string."""
        return self._by_tag[tag][0].get(code).strip() if tag in self._by_tag else ""

    def values(self, tag: str, code: str) -> list[str]:
        """Returns every such subfield of every such field, trimmed. Empty ones are left out."""
        values = [value.strip() for own_field in self.fields(tag) for value in own_field.values(code)]
        return [value for value in values if value]

    @property
    def library_field(self) -> Field | None:
        """The 101@ that opens the library's part of the record. A download shows it as `[ILN: 11] Name`."""
        if self.local and self.local[0].tag == OWNER_TAG:
            return self.local[0]
        return None

    @property
    def library(self) -> Owner:
        """The ILN and the name of the library, as far as 101@ tells them."""
        if self.library_field is None:
            return Owner()
        iln = self.library_field.get("a").strip().lstrip("0")
        return Owner(iln=iln, name=self.library_field.get("d").strip())


class ItemTable(NamedTuple):
    """Says how a dialect's item fields give an `Item`."""

    describe: Callable[[ItemFields], Item] = lambda item: Item(item.library)
    reads: Mapping[str, Reads] = MappingProxyType({})
    """PICA3 tags, each with the codes that `describe` reads."""
    declared: Sequence[Coded | Internal] = ()
    """Tells the ledger which of those codes are translated or passed over, beside what the dialect's rules declare."""
    owner_of: Callable[[ItemFields], Owner] = lambda item: item.library
    """Returns only the owner, which must be the same as `describe` gives."""


def items_of(record: Record) -> Iterator[ItemFields]:
    """Yields the fields of each item of a record, library by library."""
    for library in record.libraries():
        for own_fields in library.items:
            yield ItemFields(own_fields, library.local)


def unknown_owner_message(item: ItemFields) -> str:
    """Returns the message for an item whose owner has no label."""
    iln = item.library.iln
    library = f"the library (ILN {iln})" if iln else "the library"
    return f"the record has no ISIL or name for {library} that holds this item"


def warn_of_unknown_owner(item: ItemFields, context: Context) -> None:
    context.warn("item-owner-unknown", item.own[0], unknown_owner_message(item))


def iso_date(stamp: str) -> str:
    """Returns `2021-02-01` for `01-02-21`, and the empty string for what is no date."""
    day = stamp_date(stamp)
    return f"{day[:4]}-{day[4:6]}-{day[6:]}" if day else ""


def build_statement(lead_in: str, text: str, runs: Sequence[HoldingsRun]) -> str:
    """Returns a holdings statement with its lead-in. If a lead-in has no text to follow it, the runs do."""
    if not lead_in:
        return text
    return join_nonempty(" ", lead_in, text or "; ".join(map(str, runs)))


def selection_key_of(item: ItemFields) -> str:
    """Returns the item's selection key. A bare `x` is what a cataloguer types to select nothing."""
    key = item.value(ITEM_START, "b")
    return "" if key == "x" else key


def is_online(item: ItemFields) -> bool:
    """Returns whether the item's material (8001) is an online resource. Its `$d` has the form of MARC's 007."""
    return item.value("8001", "c") == "8g" or item.value("8001", "d").startswith("cr")


def labelled_note(label: str, source: Field) -> str:
    """Returns the values of a field after a label, or the empty string if it has none. The counter is left out."""
    text = join_nonempty(" ; ", *(value.strip() for code, value in source if code != "x"))
    return f"{label}: {text}" if text else ""


# The PICA+ codes of 231@ (7120). Those of the first and the last issue are in the order of a `HoldingsPoint`.
FIRST_OF_RUN = "dejcb"
LAST_OF_RUN = "nokml"
GAP = "0"
STILL_RUNNING = "6"
RUN_CODES = FIRST_OF_RUN + LAST_OF_RUN + GAP + STILL_RUNNING
_VOLUME_AND_ISSUE = "deno"
_LAST_YEAR = "k"


def runs_of(holdings: Field) -> list[HoldingsRun]:
    """Returns the runs in a 231@."""
    subfields = [(code, value.strip()) for code, value in holdings.subfields if code in RUN_CODES]
    if subfields and subfields[0][0] == STILL_RUNNING:  # An export that sorts subfields has moved it from the end.
        subfields.append(subfields.pop(0))
    runs = []
    for values in _runs_in_sorted_field(subfields) or _split_runs(subfields):
        first = _build_point(values, FIRST_OF_RUN)
        last = _build_point(values, LAST_OF_RUN)
        if any(first) or any(last):
            runs.append(HoldingsRun(first, last, is_open=STILL_RUNNING in values))
    return runs


def _split_runs(subfields: Sequence[Subfield]) -> list[dict[str, str]]:
    """Returns the values of each run. The sign for a gap may be missing, since some exports drop empty subfields."""
    runs: list[dict[str, str]] = [{}]
    for code, value in subfields:
        starts_after_end = code in FIRST_OF_RUN and _LAST_YEAR in runs[-1]
        if code == GAP or code in runs[-1] or starts_after_end:
            runs.append({})
        runs[-1][code] = value
    return runs


def _runs_in_sorted_field(subfields: list[Subfield]) -> list[dict[str, str]]:
    """Returns the values of each run, if the field has all volumes first and then all years: `$d1$d3$j1998$j2000`.

    For any other field it returns nothing. If the counts differ, the years follow the volumes as runs of their own.
    """
    volumes = [(code, value) for code, value in subfields if code in _VOLUME_AND_ISSUE]
    dates = subfields[len(volumes) :]
    has_gap_sign = any(code == GAP for code, _ in subfields)
    runs_of_volumes = _split_runs(volumes)
    starts_with_volumes = subfields[: len(volumes)] == volumes
    has_dates = any(code != STILL_RUNNING for code, _ in dates)
    if has_gap_sign or not starts_with_volumes or not has_dates or len(runs_of_volumes) == 1:
        return []
    runs_of_dates = _split_runs(dates)
    if len(runs_of_volumes) != len(runs_of_dates):
        return runs_of_volumes + runs_of_dates
    return [volume | date for volume, date in zip(runs_of_volumes, runs_of_dates, strict=True)]


def _build_point(values: Mapping[str, str], codes: str) -> HoldingsPoint:
    return HoldingsPoint(*(values.get(code, "") for code in codes))
