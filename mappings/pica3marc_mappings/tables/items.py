"""An item, in one shape for every dialect. 852, Koha's 952, holdings records and the items table come from it."""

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
    """Of the library's own record."""
    iln: str = ""
    """Without leading zeros. The branches of an institution share one."""
    name: str = ""

    @property
    def label(self) -> str:
        """What MARC can show. An IDN or ILN would pass for an ISIL there."""
        return self.isil or self.name

    @property
    def codes(self) -> list[str]:
        """All by which a user may call the library, the most exact first."""
        return [code for code in self if code]


class HoldingsPoint(NamedTuple):
    """The start or end of a run."""

    volume: str = ""
    issue: str = ""
    year: str = ""
    month: str = ""
    day: str = ""

    def __str__(self) -> str:
        """`5.1994,2(03.02.)`"""
        date = join_nonempty(".", self.day, self.month)
        return join_nonempty(",", join_nonempty(".", self.volume, self.year), self.issue) + (date and f"({date}.)")


class HoldingsRun(NamedTuple):
    """Volumes of a serial that are held without a gap."""

    first: HoldingsPoint
    last: HoldingsPoint = HoldingsPoint()
    is_open: bool = False

    def __str__(self) -> str:
        return f"{self.first}-{self.last}" if self.is_open or any(self.last) else str(self.first)


class Address(NamedTuple):
    url: str
    note: str = ""
    staff_note: str = ""


class Item(NamedTuple):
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
    statement_notes: Sequence[str] = ()
    notes: Sequence[str] = ()
    staff_notes: Sequence[str] = ()
    addresses: Sequence[Address] = ()

    @property
    def holdings(self) -> str:
        return self.statement or "; ".join(map(str, self.runs))


class ItemFields:
    """The fields of one item, and those that its library has for the whole title."""

    __slots__ = ("_by_tag", "local", "own")

    def __init__(self, own: list[Field], local: list[Field]) -> None:
        self.own = own
        self.local = local
        self._by_tag: dict[str, list[Field]] = {}
        for one in own:
            self._by_tag.setdefault(one.pica3, []).append(one)

    def fields(self, *tags: str) -> list[Field]:
        """The item's fields with these PICA3 tags."""
        return [one for tag in tags for one in self._by_tag.get(tag, ())]

    def value(self, tag: str, code: str) -> str:
        """The first such subfield of the first such field, or the empty string."""
        return self._by_tag[tag][0].get(code).strip() if tag in self._by_tag else ""

    def values(self, tag: str, code: str) -> list[str]:
        return [text for one in self._by_tag.get(tag, ()) for value in one.values(code) if (text := value.strip())]

    @property
    def library(self) -> Owner:
        """As far as 101@ tells, which a download shows as `[ILN: 11] Name`."""
        if not self.local or self.local[0].tag != OWNER_TAG:
            return Owner()
        return Owner(iln=self.local[0].get("a").strip().lstrip("0"), name=self.local[0].get("d").strip())


@dataclass(frozen=True, slots=True)
class ItemTable:
    """How a dialect's item fields give an `Item`."""

    describe: Callable[[ItemFields], Item] = lambda item: Item(item.library)
    reads: Mapping[str, Reads] = field(default_factory=dict)
    """PICA3 tags, each with the codes that `describe` reads."""
    declared: Sequence[Coded | Internal] = ()
    """For the ledger: which of them it translates or passes over, beside what the dialect's rules declare."""
    owner_of: Callable[[ItemFields], Owner] = lambda item: item.library
    """The same as `describe` gives."""


def items_of(record: Record) -> Iterator[ItemFields]:
    return (ItemFields(own, library.local) for library in record.libraries() for own in library.items)


def unknown_owner(item: ItemFields) -> str:
    """The message for an item whose owner has no label."""
    iln = item.library.iln
    return f"the record has no ISIL or name for the library{iln and f' (ILN {iln})'} that holds this item"


def warn_of_unknown_owner(item: ItemFields, context: Context) -> None:
    context.warn("item-owner-unknown", item.own[0], unknown_owner(item))


def iso_date(stamp: str) -> str:
    """`01-02-21` gives `2021-02-01`."""
    day = stamp_date(stamp)
    return day and f"{day[:4]}-{day[4:6]}-{day[6:]}"


# The PICA+ codes of 231@, in the order of a `Point`.
FIRST_OF_RUN, LAST_OF_RUN, GAP, STILL_RUNNING = "dejcb", "nokml", "0", "6"
RUN_CODES = FIRST_OF_RUN + LAST_OF_RUN + GAP + STILL_RUNNING


def runs_of(holdings: Field) -> list[HoldingsRun]:
    """The runs in a 231@. A code that comes again opens the next run, even if the sign for a gap is missing."""
    groups: list[dict[str, str]] = [{}]
    for code, value in holdings.subfields:
        if code == GAP or code in groups[-1]:
            groups.append({})
        if code in RUN_CODES:
            groups[-1][code] = value.strip()
    runs = (
        HoldingsRun(_point(group, FIRST_OF_RUN), _point(group, LAST_OF_RUN), STILL_RUNNING in group) for group in groups
    )
    return [run for run in runs if any(run.first) or any(run.last)]


def _point(values: Mapping[str, str], codes: str) -> HoldingsPoint:
    return HoldingsPoint(*(values.get(code, "") for code in codes))
