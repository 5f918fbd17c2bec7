"""The description of an item, in one shape for every dialect, and the helpers with which a dialect fills it.

A dialect's `ItemTable` turns the `ItemFields` of a record into an `Item`. 852, Koha's 952, holdings records and the
items table are made from that.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from pica3marc_mappings.model.record import OWNER_TAG, Field, Record
from pica3marc_mappings.model.record_facts import stamp_date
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

    @property
    def label(self) -> str:
        """The ISIL or else the name, as MARC shows it. An IDN or ILN would be mistaken for an ISIL there."""
        return self.isil or self.name

    @property
    def codes(self) -> list[str]:
        """The codes and the name by which a user may call the library, the most exact first."""
        return [code for code in self if code]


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


class Item(NamedTuple):
    """A copy that a library holds, or its holdings of a serial."""

    owner: Owner = Owner()
    number: str = ""
    """The EPN, which no other item of the catalogue has."""
    local_number: str = ""
    barcode: str = ""
    accession_number: str = ""
    entered: str = ""
    """The day on which the item was entered, as YYYY-MM-DD."""
    location: str = ""
    call_number: str = ""
    further_call_numbers: str = ""
    material: str = ""
    loan_code: str = ""
    interlibrary_loan: str = ""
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


@dataclass(frozen=True, slots=True)
class ItemTable:
    """Says how a dialect's item fields give an `Item`."""

    describe: Callable[[ItemFields], Item] = lambda item: Item(item.library)
    reads: Mapping[str, Reads] = field(default_factory=dict)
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


# The PICA+ codes of 231@ (7120). Those of the first and the last issue are in the order of a `HoldingsPoint`.
FIRST_OF_RUN = "dejcb"
LAST_OF_RUN = "nokml"
GAP = "0"
STILL_RUNNING = "6"
RUN_CODES = FIRST_OF_RUN + LAST_OF_RUN + GAP + STILL_RUNNING


def runs_of(holdings: Field) -> list[HoldingsRun]:
    """Returns the runs in a 231@. A code that comes again opens the next run, even if the sign for a gap is missing."""
    values_of_each_run: list[dict[str, str]] = [{}]
    for code, value in holdings.subfields:
        if code == GAP or code in values_of_each_run[-1]:
            values_of_each_run.append({})
        if code in RUN_CODES:
            values_of_each_run[-1][code] = value.strip()
    runs = []
    for values in values_of_each_run:
        first = _build_point(values, FIRST_OF_RUN)
        last = _build_point(values, LAST_OF_RUN)
        if any(first) or any(last):
            runs.append(HoldingsRun(first, last, is_open=STILL_RUNNING in values))
    return runs


def _build_point(values: Mapping[str, str], codes: str) -> HoldingsPoint:
    return HoldingsPoint(*(values.get(code, "") for code in codes))
