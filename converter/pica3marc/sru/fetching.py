"""Fetches what a user asks for: hits, numbers, link targets and histories. The command and the library both call it."""

import re
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import islice
from urllib.parse import urlsplit

from pica3marc.dialects.shipped import SHIPPED
from pica3marc.pica.frames import NOTICE, Frame
from pica3marc.pica.opening.inputs import Input, Source
from pica3marc.pica.parsing.parser import Parser
from pica3marc.pipeline.selection import EVERYTHING, Selection
from pica3marc.reporting.findings import Error, Finding, Rejected, Reporter, excerpt
from pica3marc_mappings.model.record import IDN_TAG, Record

from .client import Client, is_web_address
from .link_targets import LinkTargets
from .search import Searcher
from .services import Service
from .wanted import Purpose, WantedNumber, WantedNumbers

NOT_FOUND = "idn-not-found"
NUMBERS_IN_A_REQUEST = 50

# An IDN or PPN, or a ZDB number. Nothing else is put into a query, so a number cannot act as CQL.
_NUMBER = re.compile(r"\d{8,9}[\dX]|\d{1,10}-[\dX]", re.ASCII)
_ZDB_NUMBER_TAG = "006Z"


@dataclass(frozen=True, slots=True)
class FetchOrder:
    """What is to be fetched, and from where. Raises `Error` for a wrong address, number or query."""

    service: Service
    url: str
    numbers: Sequence[str] = ()
    selection: Selection = EVERYTHING
    query: str | None = None
    links_of: Iterable[Source | Record] = ()
    history: bool = False

    def __post_init__(self) -> None:
        if not is_web_address(self.url):
            raise Error("--url takes the address of an SRU database, which starts with https:// or http://")
        for number in self.numbers:
            if not isinstance(number, str):
                raise Error(f"a number is given as a str, which keeps its leading zeros, not as {number!r}")
            if not _NUMBER.fullmatch(_normalize_number(number)):
                raise Error(f"this is no PPN, IDN or ZDB number: {excerpt(number)}; a search goes into --query")
        if self.query is not None and not self.query.strip():
            raise Error("the query is empty")


def _normalize_number(number: str) -> str:
    """Returns a number with a capital X, and a ZDB number without leading zeros."""
    number = number.strip().upper()
    return re.sub(r"^0+(?=\d+-)", "", number)


def fetch_records(
    order: FetchOrder,
    report: Reporter,
    progress: Callable[[int, int], object] = lambda done, total: None,
    tell: Callable[[str], object] = lambda text: None,
) -> Generator[Record, None, None]:
    """Yields each record of the order once. Raises `Error` if the server fails.

    `progress` gets the hits or numbers that are done, and their total. `tell` gets a line on each delay.
    """
    with closing(Client(tell)) as client, closing(WantedNumbers()) as wanted:
        fetcher = _Fetcher(order, client, wanted, report, progress, tell)
        with closing(fetcher.records()) as records:
            yield from islice(records, order.selection.limit)


class _Fetcher:
    """Works through one order: first the query, and then the queue of numbers, which grows with the links it meets."""

    def __init__(
        self,
        order: FetchOrder,
        client: Client,
        wanted: WantedNumbers,
        report: Reporter,
        progress: Callable[[int, int], object],
        tell: Callable[[str], object],
    ) -> None:
        self._order = order
        self._wanted = wanted
        self._report = report
        self._progress = progress
        self._dialect = SHIPPED[order.service.dialect]
        self._parser = Parser(self._dialect, takes_fragments=True)
        self._searcher = Searcher(client, order.service, self._parser, tell)
        self._targets = LinkTargets(self._dialect, with_authorities=bool(order.service.authority_flag))

    def records(self) -> Generator[Record, None, None]:
        self._queue_given_numbers()
        self._queue_targets_of_input()
        if self._order.query:
            yield from self._records_for_query(self._order.query)
        while numbers := self._wanted.take(NUMBERS_IN_A_REQUEST):
            yield from self._records_for_numbers(numbers)
            self._progress(*self._wanted.progress())

    def _queue(self, numbers: Iterable[WantedNumber]) -> None:
        for wanted in numbers:
            self._wanted.add(wanted._replace(number=_normalize_number(wanted.number)))

    def _queue_given_numbers(self) -> None:
        self._queue(WantedNumber(number, Purpose.REQUESTED) for number in self._order.numbers)
        if listed := self._order.selection.only:
            for finding in listed.findings:
                self._report(finding._replace(level="error"))
            for number, line in listed.lines.items():
                self._queue([WantedNumber(number, Purpose.REQUESTED, listed.file, line)])

    def _queue_targets_of_input(self) -> None:
        """Reads the files of `--links-of`. Only findings that may hide a link are reported."""
        parser = Parser(self._dialect)
        for frame in Input(self._order.links_of).frames(self._dialect):
            try:
                record = parser.parse(frame, self._report if frame.notation == NOTICE else self._report_lost_line)
            except Rejected as rejection:
                self._report(rejection.finding)
                continue
            if record:
                self._wanted.note_held(record.idn)
                self._queue(self._targets.of_all_links(record))

    def _report_lost_line(self, finding: Finding) -> None:
        if finding.rule in ("bad-line", "cut-off", "field-syntax"):
            self._report(finding)

    def _records_for_query(self, query: str) -> Iterator[Record]:
        limit = self._order.selection.limit
        done = 0
        for frame, total in self._searcher.hits(self._order.url, query, limit):
            if record := self._accept(frame):
                done += 1
                self._progress(done, min(total, limit or total))
                yield record

    def _records_for_numbers(self, numbers: list[WantedNumber]) -> Iterator[Record]:
        """Yields the records with these numbers, and reports the numbers that the catalogue lacks."""
        yield from self._look_up(self._order.url, numbers)
        if authority_url := self._authority_url():
            authorities = [wanted for wanted in self._missing(numbers) if wanted.purpose == Purpose.LINKED_AUTHORITY]
            yield from self._look_up(authority_url, authorities)
        for wanted in self._missing(numbers):
            self._report(self._not_found(wanted))

    def _look_up(self, url: str, numbers: list[WantedNumber]) -> Iterator[Record]:
        """Yields the new records that have one of these numbers. An index may find others too, which are left out."""
        valid_numbers = [wanted.number for wanted in numbers if _NUMBER.fullmatch(wanted.number)]
        if not valid_numbers:
            return
        for frame, _ in self._searcher.hits(url, self._order.service.query_for(valid_numbers)):
            own_numbers = set(self._numbers_of(frame))
            if own_numbers and own_numbers.isdisjoint(valid_numbers):
                continue
            if record := self._accept(frame):
                yield record

    def _accept(self, frame: Frame) -> Record | None:
        """Returns the record of a hit, or None if it has come before or is damaged. Queues what it leads to."""
        own_numbers = self._numbers_of(frame)
        for number in own_numbers:
            self._wanted.note_found(number)
        if not self._wanted.note_fetched(self._parser.parse_only(frame).idn or frame.text):
            return None
        try:
            record = self._parser.parse(frame, self._report)
        except Rejected as rejection:
            self._report(rejection.finding)
            return None
        if record and any(map(self._wanted.is_link_target, own_numbers)):
            self._queue(self._targets.needed_with(record))
        if record and self._order.history:
            self._queue(self._targets.of_successions(record))
        return record

    def _numbers_of(self, frame: Frame) -> list[str]:
        """Returns all numbers under which a record may have been asked for."""
        tags = frozenset({IDN_TAG, _ZDB_NUMBER_TAG, self._order.service.former_idn_tag})
        numbers = [field.get("0") for field in self._parser.parse_only(frame, tags) if field.tag in tags]
        return [_normalize_number(number) for number in numbers if number]

    def _missing(self, numbers: list[WantedNumber]) -> list[WantedNumber]:
        return [wanted for wanted in numbers if not self._wanted.is_found(wanted.number)]

    def _authority_url(self) -> str:
        """Returns the address of the database's authority records, or "" if there is no other address for them."""
        flag = self._order.service.authority_flag
        parts = urlsplit(self._order.url)
        if not flag or flag in parts.path:
            return ""
        return parts._replace(path=parts.path.rstrip("/") + flag).geturl()

    def _not_found(self, wanted: WantedNumber) -> Finding:
        if _NUMBER.fullmatch(wanted.number):
            message = f"{self._order.service.title} gives no record for this number"
        else:
            message = "this is no PPN, IDN or ZDB number"
        if wanted.linked_from:
            message += f"; {wanted.linked_from} links to it"
        return Finding(NOT_FOUND, "error", wanted.file, wanted.line, excerpt(wanted.number), "", message)
