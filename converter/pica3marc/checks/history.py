"""The history of a title: all that field 4244 ties to it, from either side."""

import sqlite3
from collections import deque
from contextlib import closing
from dataclasses import dataclass, field

from pica3marc_mappings.dnb.codes.designators import designator
from pica3marc_mappings.dnb.titles import joined, years
from pica3marc_mappings.filing import plain

from ..findings import Error
from ..links.index import Index
from ..links.resolver import Resolver, script_of
from ..model import Field, Record


@dataclass(frozen=True, slots=True)
class Title:
    name: str
    idn: str = ""
    years: str = ""
    at_hand: bool = False


@dataclass(slots=True)
class Change:
    """One step from an earlier to a later title, with what each of the two records says about it."""

    forward: str | None = None
    backward: str | None = None
    in_between: bool = False


@dataclass(slots=True)
class History:
    start: str
    titles: dict[str, Title] = field(default_factory=dict)
    changes: dict[tuple[str, str], Change] = field(default_factory=dict)

    def wording(self, earlier: str, later: str) -> str:
        change = self.changes[earlier, later]
        return joined(" / ", change.forward or "", change.backward or "") or ("in between" if change.in_between else "")

    def silent_side(self, earlier: str, later: str) -> str:
        """The IDN of a record that is at hand and does not link back, or the empty string."""
        change = self.changes[earlier, later]
        silent = (
            self.titles[earlier] if change.forward is None else self.titles[later] if change.backward is None else None
        )
        return silent.idn if silent and silent.at_hand else ""


def history_of(idn: str, index: Index) -> History:
    resolver = Resolver(index.parser.dialect, index)
    history = History(idn)
    with closing(_incoming_links(index)) as incoming:
        seen, waiting = {idn}, deque([idn])
        while waiting:
            current = waiting.popleft()
            neighbours = [
                source for (source,) in incoming.execute("SELECT source FROM links WHERE target = ?", (ascii(current),))
            ]
            if record := index.get(current):
                history.titles[current] = _described(record, current, at_hand=True)
                links = [link for link in record.fields("4244") if not script_of(link)]
                for number, link in enumerate(links):
                    _add(history, current, link, link.link or f"{current}/{number}", resolver)
                neighbours += (link.link for link in links if link.link)
            for neighbour in sorted(set(neighbours) - seen):
                seen.add(neighbour)
                waiting.append(neighbour)
    if idn not in history.titles:
        raise Error(f"no record has the IDN {idn}, and no 4244 links to it")
    return history


def _incoming_links(index: Index) -> sqlite3.Connection:
    """A one-sided link shows only in the record that has it, so all records are skimmed."""
    tags = index.parser.tags_in_any_notation(["0100", "4244"]) | {"SET:"}
    records = (index.parser.skim(frame, tags) for frame in index.frames())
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


def _add(history: History, idn: str, link: Field, other: str, resolver: Resolver) -> None:
    if other not in history.titles:
        expanded = resolver.expanded(link)
        typed = plain(joined(": ", link.get("l"), link.get("t") or link.get("r")))
        history.titles[other] = (
            _described(expanded, other, at_hand=False) if expanded else Title(typed or "?", link.link, link.get("f"))
        )
    wording, known = link.get("a").strip(), designator(link.get("a"))
    code = link.get("b") or (known.code if known else "z")
    is_answer = code == "z" and (other, idn) in history.changes
    if code == "f" or is_answer:
        change = history.changes.setdefault((other, idn), Change())
        change.backward = wording
    else:
        change = history.changes.setdefault((idn, other), Change())
        change.forward = wording
    change.in_between = change.in_between or code == "z"


def _described(record: Record, idn: str, *, at_hand: bool) -> Title:
    span = years(record.value("1100", "a"), record.value("1100", "b"), record.type)
    return Title(plain(record.value("3220", "a") or record.value("4000", "a")) or "?", idn, span, at_hand)
