"""Finds the history of a title: all titles that field 4244 ties to it, from either side."""

import re
import sqlite3
from collections import defaultdict, deque
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice
from typing import NamedTuple

from pica3marc.checks.backlinks import Backlinks
from pica3marc.checks.link_fields import link_signs_of
from pica3marc.checks.successions import Role, Succession, is_reciprocated, successions
from pica3marc.checks.zdb_numbers import ZdbNumbers
from pica3marc.links.index import Index
from pica3marc.links.resolver import Resolver, script_of
from pica3marc.reporting.findings import Error
from pica3marc_mappings.dnb.titles import years
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.text import join_nonempty

# A ZDB number, also as it is cited: `7700404-8`, `ZDB 7700404-8`, `(DE-600)7700404-8`.
_ZDB_NUMBER = re.compile(r"(?:\(DE-600\)|ZDB[ :-]*)?(?P<number>\d+-[\dX])", re.ASCII)
_MOST_IDNS_NAMED = 10
_UNKNOWN_NAME = "?"


@dataclass(frozen=True, slots=True)
class HistoryTitle:
    """One title of a history. If its record is not at hand, this holds what a link says about it."""

    name: str
    idn: str = ""
    years: str = ""
    at_hand: bool = False

    @property
    def details(self) -> str:
        """The text that is shown after the name, such as `1960-1974, 777001020, not at hand`."""
        if self.at_hand:
            remark = ""
        elif self.idn:
            remark = "not at hand"
        else:
            remark = "text only"
        return join_nonempty(", ", self.years, self.idn, remark)

    @property
    def first_year(self) -> str:
        return self.years[:4]


class ChangeKind(Enum):
    SUCCESSION = auto()
    """The second title follows the first."""
    INTERIM = auto()
    """The first title was called by the second for a while, and then by its own name again."""
    PARTNERS = auto()
    """The two titles merge into a third."""


@dataclass(frozen=True, slots=True)
class Change:
    """A title change that ties two titles together. `first` and `second` are keys of `History.titles`."""

    kind: ChangeKind
    first: str
    second: str
    wordings: tuple[str, ...]
    """The designators or lead-ins of the links: those of the first record, then those of the second."""
    without_backlink: str
    """The IDN of a record that is at hand and does not link back, or the empty string."""


@dataclass(frozen=True, slots=True)
class History:
    """A graph whose nodes are titles, and whose edges are title changes."""

    start: str
    """The IDN of the title that was asked for."""
    titles: dict[str, HistoryTitle]
    """The titles by their IDN. One that is only text has a key of its own, such as `777001020/0000`."""
    changes: list[Change]

    def chronological_key(self, key: str) -> tuple[str, str]:
        """Returns what sorts the title with this key by its years."""
        return self.titles[key].years, key


def history_of(number: str, index: Index) -> History:
    """Returns the history of the title with this IDN or ZDB number. Each title of a history gives the same graph."""
    start = _resolve_number(number.strip().upper(), index)
    graph = _LinkGraph(index)
    graph.collect_from(start)
    if start not in graph.titles:
        raise Error(f"no record has the IDN {start}, and no 4244 links to it")
    return History(start, graph.titles, graph.changes())


def _resolve_number(number: str, index: Index) -> str:
    """Returns the IDN of the one title with this ZDB number. Any other number is taken for an IDN."""
    match = _ZDB_NUMBER.fullmatch(number)
    if not match:
        return number
    zdb_number = match["number"]
    with closing(ZdbNumbers(index)) as zdb_numbers:
        idns = list(islice(zdb_numbers.idns_with(zdb_number), _MOST_IDNS_NAMED))
    if not idns:
        raise Error(f"no record has the ZDB number {zdb_number}")
    if len(idns) > 1:
        raise Error(f"several titles have the ZDB number {zdb_number}; ask for one of {', '.join(idns)}")
    return idns[0]


class _Edge(NamedTuple):
    """The way from one title to another, by their keys."""

    source: str
    target: str

    def reverse(self) -> "_Edge":
        return _Edge(self.target, self.source)


class _LinkGraph:
    """Collects the titles that 4244 connects, and makes title changes of the links between them."""

    def __init__(self, index: Index) -> None:
        self._index = index
        self._resolver = Resolver(index.parser.dialect, index)
        self._backlinks = Backlinks(index)
        self._signs = link_signs_of(index.parser.dialect.directory)
        self._links: dict[_Edge, list[Succession]] = defaultdict(list)
        self.titles: dict[str, HistoryTitle] = {}

    def collect_from(self, start: str) -> None:
        """Adds all titles that can be reached from this IDN, along the links or against them."""
        seen = {start}
        waiting = deque([start])
        with closing(_build_link_table(self._index)) as link_table:
            while waiting:
                idn = waiting.popleft()
                rows = link_table.execute("SELECT source FROM links WHERE target = ?", (ascii(idn),))
                sources = {source for (source,) in rows}
                targets = self._add_record(idn)
                neighbours = sources | targets
                waiting += neighbours - seen
                seen |= neighbours
        self._add_titles_not_at_hand()

    def _add_record(self, idn: str) -> set[str]:
        """Adds the title and the links of a record, if it is at hand. Returns the IDNs that it links to."""
        record = self._index.get(idn)
        if not record:
            return set()
        self.titles[idn] = _title_from_record(record, idn, at_hand=True)
        targets = set()
        for number, succession in enumerate(successions(record, self._backlinks)):
            if target := succession.link.link:
                targets.add(target)
            else:
                target = f"{idn}/{number:04}"
            self._links[_Edge(idn, target)].append(succession)
        return targets

    def _add_titles_not_at_hand(self) -> None:
        """Describes each such title by the first link that tells anything about it."""
        for edge in sorted(self._links):
            key = edge.target
            if key not in self.titles or self.titles[key] == HistoryTitle(_UNKNOWN_NAME, key):
                self.titles[key] = self._title_from_link(self._links[edge][0].link)

    def _title_from_link(self, link: Field) -> HistoryTitle:
        if expanded := self._resolver.expanded(link):
            return _title_from_record(expanded, link.link, at_hand=False)
        creator = link.get("l")
        title = link.get("t") or link.get("r") or self._signs.title_text(link)
        name = without_filing_marks(join_nonempty(": ", creator, title))
        return HistoryTitle(name or _UNKNOWN_NAME, idn=link.link, years=link.get("f"))

    def changes(self) -> list[Change]:
        """Returns the title changes between all titles that are collected."""
        # The links in both directions between two titles make up one change, so only one direction is taken.
        edges = {min(edge, edge.reverse()) for edge in self._links}
        return [change for edge in sorted(edges) for change in self._changes_between(edge)]

    def _changes_between(self, pair: _Edge) -> list[Change]:
        """Returns the change between two titles, or two changes if their links contradict each other."""
        if pair.source == pair.target:
            return [Change(ChangeKind.SUCCESSION, pair.source, pair.target, self._wordings(pair), "")]
        both_ways = [pair, pair.reverse()]
        if any(Role.PARTNER in self._roles(edge) for edge in both_ways):
            return [self._make_change(ChangeKind.PARTNERS, pair)]
        if interim_edges := [edge for edge in both_ways if self._names_interim_title(edge)]:
            return [self._make_change(ChangeKind.INTERIM, self._edge_to_interim_title(interim_edges))]
        forward_edges = [edge for edge in both_ways if self._leads_to_later_title(edge)]
        if forward_edges == both_ways:
            return [self._make_contradicted_change(edge) for edge in forward_edges]
        # With no code on either side, the years are all that tells the order.
        forward = forward_edges[0] if forward_edges else self._edge_to_younger_title(both_ways)
        return [self._make_change(ChangeKind.SUCCESSION, forward)]

    def _links_along(self, edge: _Edge) -> list[Succession]:
        return self._links.get(edge, [])

    def _roles(self, edge: _Edge) -> set[Role]:
        """Returns the roles that the links of the source give to the target."""
        return {succession.role for succession in self._links_along(edge)}

    def _wordings(self, edge: _Edge) -> tuple[str, ...]:
        """Returns the different wordings of the links from source to target, without a closing colon."""
        links = (succession.link for succession in self._links_along(edge))
        wordings = (self._signs.wording(link).strip().rstrip(":") for link in links)
        return tuple(dict.fromkeys(filter(None, wordings)))

    def _leads_to_later_title(self, edge: _Edge) -> bool:
        """Returns whether one of the two records says that the target is the later title."""
        return Role.LATER in self._roles(edge) or Role.EARLIER in self._roles(edge.reverse())

    def _names_interim_title(self, edge: _Edge) -> bool:
        """Returns whether the source links with `z#`, or as older data does, with both `f#` and `s#`."""
        roles = self._roles(edge)
        return Role.INTERIM in roles or {Role.EARLIER, Role.LATER} <= roles

    def _edge_to_interim_title(self, interim_edges: list[_Edge]) -> _Edge:
        """Returns the edge from the lasting title to the interim one, since either may name the other so.

        The interim title is the one that starts later, or else the one that `z#` leads to.
        """
        edges_with_code = [edge for edge in interim_edges if Role.INTERIM in self._roles(edge)]
        return self._edge_to_younger_title(edges_with_code or interim_edges)

    def _edge_to_younger_title(self, edges: list[_Edge]) -> _Edge:
        """Returns the first of these edges that has a link, reversed if its target is the older title."""
        edge = next(edge for edge in edges if edge in self._links)
        source_year = self.titles[edge.source].first_year
        target_year = self.titles[edge.target].first_year
        return edge.reverse() if target_year and target_year < source_year else edge

    def _make_change(self, kind: ChangeKind, edge: _Edge) -> Change:
        wordings = self._wordings(edge) + self._wordings(edge.reverse())
        without_backlink = self._target_without_backlink(edge.reverse()) or self._target_without_backlink(edge)
        return Change(kind, edge.source, edge.target, wordings, without_backlink)

    def _make_contradicted_change(self, forward: _Edge) -> Change:
        """Returns one of the two one-sided changes of titles that each call the other later, or each earlier."""
        stated = forward if Role.LATER in self._roles(forward) else forward.reverse()
        without_backlink = self._target_without_backlink(stated)
        return Change(ChangeKind.SUCCESSION, forward.source, forward.target, self._wordings(stated), without_backlink)

    def _target_without_backlink(self, edge: _Edge) -> str:
        """Returns the target's IDN if it is at hand and lacks a fitting link back, or else the empty string."""
        links_back = [succession.link for succession in self._links_along(edge.reverse())]
        has_links_back = all(is_reciprocated(role, links_back, self._signs) for role in self._roles(edge))
        return edge.target if self.titles[edge.target].at_hand and not has_links_back else ""


def _build_link_table(index: Index) -> sqlite3.Connection:
    """Returns a database of all links in 4244, since a one-sided link shows only in the record that has it."""
    # An empty name gives a database on disk that goes away when it is closed.
    database = sqlite3.connect("")
    database.execute("CREATE TABLE links (target TEXT, source TEXT)")
    database.executemany("INSERT INTO links VALUES (?, ?)", _read_links(index))
    database.execute("CREATE INDEX by_target ON links (target)")
    return database


def _read_links(index: Index) -> Iterator[tuple[str, str]]:
    """Yields target and source of each link in 4244. `ascii` makes even a damaged IDN fit for SQLite."""
    # In a download, the line `SET:` has the IDN.
    wanted_tags = index.parser.tags_in_any_notation(["0100", "4244"]) | {"SET:"}
    for frame in index.frames():
        record = index.parser.parse_only(frame, wanted_tags)
        for link in record.fields("4244"):
            if link.link and record.idn.isprintable():
                yield ascii(link.link), record.idn


def _title_from_record(record: Record, idn: str, *, at_hand: bool) -> HistoryTitle:
    span = years(record.value("1100", "a"), record.value("1100", "b"), record.type)
    return HistoryTitle(_name_of(record), idn, span, at_hand)


def _name_of(record: Record) -> str:
    """Returns the filing title of a record, or else its title. Latin script comes first."""
    for tag in ("3220", "4000"):
        for field in sorted(record.fields(tag), key=script_of):
            if name := field.get("a"):
                return without_filing_marks(name)
    return _UNKNOWN_NAME
