"""The history of a title: all that field 4244 ties to it, from either side."""

import re
import sqlite3
from collections import defaultdict, deque
from contextlib import closing
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice

from pica3marc.checks.backlinks import Backlinks
from pica3marc.checks.spelling import spelling_in
from pica3marc.checks.successions import Role, Succession, is_answered, successions
from pica3marc.checks.zdb_numbers import ZdbNumbers
from pica3marc.links.index import Index
from pica3marc.links.resolver import Resolver, script_of
from pica3marc.reporting.findings import Error
from pica3marc_mappings.dnb.titles import years
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.text import join_nonempty

_ZDB_NUMBER = re.compile(r"(?:\(DE-600\)|ZDB[ :-]*)?(\d+-[\dX])", re.ASCII)
_MOST_NAMED = 10


@dataclass(frozen=True, slots=True)
class Title:
    name: str
    idn: str = ""
    years: str = ""
    at_hand: bool = False

    @property
    def details(self) -> str:
        return join_nonempty(
            ", ", self.years, self.idn, "" if self.at_hand else "not at hand" if self.idn else "text only"
        )


class Kind(Enum):
    SUCCESSION = auto()
    INTERIM = auto()
    """The first title was called by the second for a while, and then by its own name again."""
    PARTNERS = auto()
    """The two merge into a third."""


@dataclass(frozen=True, slots=True)
class Change:
    """What ties two titles together. They are keys of `History.titles`."""

    kind: Kind
    first: str
    second: str
    wordings: tuple[str, ...]
    """What the first record says about it, then the second."""
    silent: str
    """The IDN of a record that is at hand and does not link back, or the empty string."""


@dataclass(frozen=True, slots=True)
class History:
    start: str
    titles: dict[str, Title]
    """By IDN. A title that is only text has a key of its own."""
    changes: list[Change]

    def in_time(self, key: str) -> tuple[str, str]:
        """A sort key."""
        return self.titles[key].years, key


def history_of(number: str, index: Index) -> History:
    """The number is an IDN or a ZDB number. The result is the same for each title of a history."""
    start = _idn_of(number.strip().upper(), index)
    web = _Web(index)
    web.follow(start)
    if start not in web.titles:
        raise Error(f"no record has the IDN {start}, and no 4244 links to it")
    pairs = sorted({(min(pair), max(pair)) for pair in web.said})
    return History(start, web.titles, [change for pair in pairs for change in web.changes_between(*pair)])


def _idn_of(number: str, index: Index) -> str:
    if not (zdb_number := _ZDB_NUMBER.fullmatch(number)):
        return number
    with closing(ZdbNumbers(index)) as zdb_numbers:
        idns = list(islice(zdb_numbers.titles(zdb_number[1]), _MOST_NAMED))
    if not idns:
        raise Error(f"no record has the ZDB number {zdb_number[1]}")
    if len(idns) > 1:
        raise Error(f"several titles have the ZDB number {zdb_number[1]}; ask for one of {', '.join(idns)}")
    return idns[0]


class _Web:
    """The titles that hang together, and what each says about the others."""

    def __init__(self, index: Index) -> None:
        self._index = index
        self._resolver = Resolver(index.parser.dialect, index)
        self._backlinks = Backlinks(index)
        self._spelling = spelling_in(index.parser.dialect.directory)
        self.titles: dict[str, Title] = {}
        self.said: dict[tuple[str, str], list[Succession]] = defaultdict(list)
        """By the title that has the links, and the one that they lead to."""

    def follow(self, start: str) -> None:
        with closing(_incoming_links(self._index)) as incoming:
            seen, waiting = {start}, deque([start])
            while waiting:
                idn = waiting.popleft()
                sources = incoming.execute("SELECT source FROM links WHERE target = ?", (ascii(idn),))
                neighbours = {source for (source,) in sources} | self._read(idn)
                waiting += neighbours - seen
                seen |= neighbours
        for (_, key), said in sorted(self.said.items()):
            if key not in self.titles or self.titles[key] == Title("?", key):
                self.titles[key] = self._as_linked(said[0].link)

    def _read(self, idn: str) -> set[str]:
        """Notes what a record says, and returns the IDNs that it names."""
        if not (record := self._index.get(idn)):
            return set()
        self.titles[idn] = _described(record, idn, at_hand=True)
        said = successions(record, self._backlinks)
        for number, succession in enumerate(said):
            self.said[idn, succession.link.link or f"{idn}/{number:04}"].append(succession)
        return {link.link for link, _ in said if link.link}

    def _as_linked(self, link: Field) -> Title:
        if expanded := self._resolver.expanded(link):
            return _described(expanded, link.link, at_hand=False)
        typed = without_filing_marks(
            join_nonempty(": ", link.get("l"), link.get("t") or link.get("r") or self._spelling.text(link))
        )
        return Title(typed or "?", link.link, link.get("f"))

    def changes_between(self, one: str, other: str) -> list[Change]:
        ways = [(one, other), (other, one)]
        if one == other:
            return [Change(Kind.SUCCESSION, one, one, self._wordings(one, one), "")]
        if any(Role.PARTNER in self._roles(*way) for way in ways):
            return [self._change(Kind.PARTNERS, one, other)]
        if hosts := [way for way in ways if self._names_interim(*way)]:
            return [self._change(Kind.INTERIM, *self._host_first(hosts))]
        forward = [
            (earlier, later)
            for earlier, later in ways
            if Role.LATER in self._roles(earlier, later) or Role.EARLIER in self._roles(later, earlier)
        ]
        if len(forward) == 2:
            return [self._contradicted(*way) for way in forward]
        # With no code on either side, the years are all that tells the order.
        earlier, later = forward[0] if forward else self._by_years(ways)
        return [self._change(Kind.SUCCESSION, earlier, later)]

    def _roles(self, source: str, target: str) -> set[Role]:
        return {role for _, role in self.said.get((source, target), ())}

    def _names_interim(self, source: str, target: str) -> bool:
        """Before there was `z#`, one title stood as both the earlier and the later one."""
        roles = self._roles(source, target)
        return Role.INTERIM in roles or {Role.EARLIER, Role.LATER} <= roles

    def _host_first(self, hosts: list[tuple[str, str]]) -> tuple[str, str]:
        """Either title may name the other so. The interim one starts later; else it is the one that `z#` leads to."""
        ways = [way for way in hosts if Role.INTERIM in self._roles(*way)] or hosts
        return self._by_years(ways)

    def _by_years(self, ways: list[tuple[str, str]]) -> tuple[str, str]:
        """The way from the older title to the younger. If the years do not tell, the first that a record states."""
        one, other = next(way for way in ways if way in self.said)
        start_of_one, start_of_other = (self.titles[key].years[:4] for key in (one, other))
        return (other, one) if start_of_other and start_of_other < start_of_one else (one, other)

    def _change(self, kind: Kind, first: str, second: str) -> Change:
        silent = [key for key, other in ((first, second), (second, first)) if self._is_silent(key, other)]
        wordings = self._wordings(first, second) + self._wordings(second, first)
        return Change(kind, first, second, wordings, silent[0] if silent else "")

    def _is_silent(self, key: str, other: str) -> bool:
        links_back = [link for link, _ in self.said.get((key, other), ())]
        return self.titles[key].at_hand and not all(
            is_answered(role, links_back, self._spelling) for role in self._roles(other, key)
        )

    def _contradicted(self, earlier: str, later: str) -> Change:
        """Each title calls the other its successor, or each its predecessor. That makes two one-sided links."""
        source, target = (earlier, later) if Role.LATER in self._roles(earlier, later) else (later, earlier)
        silent = target if self._is_silent(target, source) else ""
        return Change(Kind.SUCCESSION, earlier, later, self._wordings(source, target), silent)

    def _wordings(self, source: str, target: str) -> tuple[str, ...]:
        wordings = (self._spelling.wording(link).strip().rstrip(":") for link, _ in self.said.get((source, target), ()))
        return tuple(dict.fromkeys(filter(None, wordings)))


def _incoming_links(index: Index) -> sqlite3.Connection:
    """A one-sided link shows only in the record that has it, so all records are skimmed."""
    tags = index.parser.tags_in_any_notation(["0100", "4244"]) | {"SET:"}
    records = (index.parser.parse_only(frame, tags) for frame in index.frames())
    # An empty name gives a database on disk that goes away when it is closed.
    database = sqlite3.connect("")
    database.execute("CREATE TABLE links (target TEXT, source TEXT)")
    pairs = (
        (ascii(link.link), record.idn)
        for record in records
        for link in record.fields("4244")
        if link.link and record.idn.isprintable()
    )
    database.executemany("INSERT INTO links VALUES (?, ?)", pairs)
    database.execute("CREATE INDEX by_target ON links (target)")
    return database


def _described(record: Record, idn: str, *, at_hand: bool) -> Title:
    span = years(record.value("1100", "a"), record.value("1100", "b"), record.type)
    names = [field for tag in ("3220", "4000") for field in sorted(record.fields(tag), key=script_of)]
    return Title(
        next((without_filing_marks(name.get("a")) for name in names if name.get("a")), "?"), idn, span, at_hand
    )
