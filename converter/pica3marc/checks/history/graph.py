"""Finds the history of a title: all titles that 4244 and the groups `ft-` and `st-` tie to it, from either side."""

import re
import sqlite3
from collections import defaultdict, deque
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from enum import Enum, auto
from itertools import islice
from typing import NamedTuple

from pica3marc.checks.backlinks import Backlinks, must_link_both_ways
from pica3marc.checks.field_groups import groups_as_links
from pica3marc.checks.former_idns import REDIRECT_TAGS, FormerIdns, redirect_of
from pica3marc.checks.link_fields import link_signs_of
from pica3marc.checks.number_table import number_in
from pica3marc.checks.successions import Role, Succession, is_reciprocated, successions
from pica3marc.checks.zdb_numbers import ZdbNumbers
from pica3marc.links.captions import full_title
from pica3marc.links.index import Index
from pica3marc.links.resolver import Resolver
from pica3marc.pipeline.idn_lists import zdb_number_in
from pica3marc.reporting.findings import Error
from pica3marc_mappings.dnb.titles import years
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.text import join_nonempty

_YEAR = re.compile(r"(?<!\d)\d{4}(?!\d)")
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
        """The text that is shown after the name, such as `1960-1974, 777001020, not in your files`."""
        if self.at_hand:
            remark = ""
        elif self.idn:
            remark = "not in your files"
        else:
            remark = "text only"
        return join_nonempty(", ", self.years, self.idn, remark)

    @property
    def first_year(self) -> str:
        """The year in which the title starts, or the empty string if that is not known."""
        year = _YEAR.match(self.years)
        return year[0] if year else ""


class ChangeKind(Enum):
    SUCCESSION = auto()
    """The second title follows the first."""
    INTERIM = auto()
    """The first title was called by the second for a while, and then by its own name again."""
    ALTERNATION = auto()
    """One title is both earlier and later than the other, and nothing tells which of them stands in between."""
    UNORDERED = auto()
    """The titles are linked, and nothing tells which is the earlier one."""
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
    """The IDN of a record that is at hand and should link back but does not, or the empty string."""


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
    with closing(FormerIdns(index)) as former_idns:
        start = former_idns.current(_resolve_number(number.strip().upper(), index))
        graph = _LinkGraph(index, former_idns)
        graph.collect_from(start)
    if start not in graph.titles:
        raise Error(f"no record has the IDN {start}, and no 4244 links to it")
    return History(start, graph.titles, graph.changes())


def _resolve_number(number: str, index: Index) -> str:
    """Returns the IDN of the one title with this ZDB number. Any other number is taken for an IDN."""
    zdb_number = zdb_number_in(number)
    if not zdb_number:
        return number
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

    def __init__(self, index: Index, former_idns: FormerIdns) -> None:
        self._index = index
        self._former_idns = former_idns
        self._resolver = Resolver(index.parser.dialect, index)
        self._backlinks = Backlinks(index, former_idns)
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
                sources = {source for (source,) in rows if self._belongs_to_history(source, idn)}
                targets = self._add_record(idn)
                neighbours = sources | targets
                waiting += neighbours - seen
                seen |= neighbours
        self._add_titles_not_at_hand()

    def _belongs_to_history(self, source: str, target: str) -> bool:
        """Returns whether to follow a link back to its source. From a redirected record, only the redirect counts."""
        current_source = self._former_idns.current(source)
        is_redirected = current_source != source
        return not is_redirected or current_source == self._former_idns.current(target)

    def _add_record(self, idn: str) -> set[str]:
        """Adds the title and the links of a record, if it is at hand and not redirected.

        Returns the IDNs that it links to, and its former IDNs, which other records may still link to.
        """
        record = self._index.get(idn)
        if not record or self._former_idns.current(idn) != idn:
            return set()
        self.titles[idn] = self._title_from_record(record, idn, at_hand=True)
        groups = [Succession(link, Role(link.get("b"))) for link in groups_as_links(record, self._resolver)]
        targets = set()
        for number, succession in enumerate(successions(record, self._backlinks) + groups):
            if target := self._former_idns.current(succession.link.link):
                targets.add(target)
            else:
                target = f"{idn}/{number:04}"
            self._links[_Edge(idn, target)].append(succession)
        former_idns = {number_in(field) for field in record.fields("2115")}
        return targets | {former for former in former_idns if self._former_idns.current(former) == idn}

    def _add_titles_not_at_hand(self) -> None:
        """Describes each such title by the first link that tells anything about it."""
        for edge in sorted(self._links):
            key = edge.target
            if key not in self.titles or self.titles[key] == HistoryTitle(_UNKNOWN_NAME, key):
                self.titles[key] = self._title_from_link(self._links[edge][0].link)

    def _title_from_record(self, record: Record, idn: str, *, at_hand: bool) -> HistoryTitle:
        name = full_title(record, self._resolver) or _UNKNOWN_NAME
        span = years(record.value("1100", "a"), record.value("1100", "b"), record.type)
        return HistoryTitle(name, idn, span, at_hand)

    def _title_from_link(self, link: Field) -> HistoryTitle:
        if expanded := self._resolver.expanded(link):
            return self._title_from_record(expanded, link.link, at_hand=False)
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
        if any(self._is_earlier_and_later(edge) for edge in both_ways):
            if to_interim := self._edge_to_younger_title(pair) or self._edge_with_period(both_ways):
                return [self._make_change(ChangeKind.INTERIM, to_interim)]
            return [self._make_change(ChangeKind.ALTERNATION, self._edge_with_link(pair))]
        forward_edges = [edge for edge in both_ways if self._leads_to_later_title(edge)]
        if forward_edges == both_ways:
            return [self._make_contradicted_change(edge) for edge in forward_edges]
        # With no code on either side, the years are all that tells the order.
        forward = forward_edges[0] if forward_edges else self._edge_to_younger_title(pair)
        if forward:
            return [self._make_change(ChangeKind.SUCCESSION, forward)]
        return [self._make_change(ChangeKind.UNORDERED, self._edge_with_link(pair))]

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

    def _is_earlier_and_later(self, edge: _Edge) -> bool:
        """Returns whether the source links with `z#`, or as older data does, with both `f#` and `s#`."""
        roles = self._roles(edge)
        return Role.INTERIM in roles or {Role.EARLIER, Role.LATER} <= roles

    def _edge_to_younger_title(self, pair: _Edge) -> _Edge | None:
        """Returns the edge to the title that starts later, or None if the years do not tell."""
        source_year = self.titles[pair.source].first_year
        target_year = self.titles[pair.target].first_year
        if not source_year or not target_year or source_year == target_year:
            return None
        return pair if source_year < target_year else pair.reverse()

    def _edge_with_period(self, edges: list[_Edge]) -> _Edge | None:
        """Returns the edge whose `z#` says when the target stood in between, if only one of them does."""
        with_period = [edge for edge in edges if self._names_period(edge)]
        return with_period[0] if len(with_period) == 1 else None

    def _names_period(self, edge: _Edge) -> bool:
        """Returns whether a `z#` has years in its lead-in, as in `z#2001 - 2003`, and none before the source starts."""
        links = [succession.link for succession in self._links_along(edge) if succession.role is Role.INTERIM]
        named_years = [year for link in links for year in _YEAR.findall(self._signs.wording(link))]
        return bool(named_years) and min(named_years) >= self.titles[edge.source].first_year

    def _edge_with_link(self, pair: _Edge) -> _Edge:
        return pair if self._links_along(pair) else pair.reverse()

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
        """Returns the target's IDN if it needs a fitting link back and lacks one, or else the empty string."""
        records = [self._index.get(key) for key in edge]
        if not all(record and must_link_both_ways(record) for record in records):
            return ""
        links_back = [succession.link for succession in self._links_along(edge.reverse())]
        has_links_back = all(is_reciprocated(role, links_back, self._signs) for role in self._roles(edge))
        return "" if has_links_back else edge.target


def _build_link_table(index: Index) -> sqlite3.Connection:
    """Returns a database of all links in 4244 and all redirects, since each shows only in the record that has it."""
    # An empty name gives a database on disk that goes away when it is closed.
    database = sqlite3.connect("")
    database.execute("CREATE TABLE links (target TEXT, source TEXT)")
    database.executemany("INSERT INTO links VALUES (?, ?)", _read_links(index))
    database.execute("CREATE INDEX by_target ON links (target)")
    return database


def _read_links(index: Index) -> Iterator[tuple[str, str]]:
    """Yields target and source of each link and redirect. `ascii` makes even a damaged IDN fit for SQLite."""
    # In a download, the line `SET:` has the IDN.
    wanted_tags = index.parser.tags_in_any_notation(["0100", "4244", *REDIRECT_TAGS]) | {"SET:"}
    for frame in index.frames():
        record = index.parser.parse_only(frame, wanted_tags)
        if record.idn.isprintable():
            targets = [link.link for link in record.fields("4244")] + [redirect_of(record)]
            yield from ((ascii(target), record.idn) for target in targets if target)
