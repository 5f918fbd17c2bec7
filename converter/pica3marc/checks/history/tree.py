"""A title history as text. A chain runs straight down, and only a split indents."""

import textwrap
import unicodedata
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

from pica3marc.reporting.findings import escape_controls
from pica3marc_mappings.model.text import join_nonempty

from .graph import Change, History, Kind

# A deeper branch starts again at the margin, so that the output grows in step with the history.
DEEPEST_INDENT = 6
NEXT, INTERIM, BRANCH, LAST_BRANCH = "→ ", "↔ ", "├─ ", "└─ "
BESIDE_BRANCH, AFTER_LAST_BRANCH = "│  ", "   "
_NARROWEST_TEXT = 20


class _Place(NamedTuple):
    """Where a title stands in the tree."""

    key: str
    change: Change | None = None
    """How it is reached."""
    opening: str = ""
    indent: str = ""
    """For the lines below it."""


def as_tree(history: History, width: int | None = None) -> str:
    """With a width, a long line goes on below its own start, so that the branches stay whole."""
    lines = []
    for place, text in _Tree(history).entries():
        text = escape_controls(unicodedata.normalize("NFC", text))
        first, *rest = textwrap.wrap(text, max(width - len(place.indent) - 4, _NARROWEST_TEXT)) if width else [text]
        lines += [place.opening + first, *(f"{place.indent}    {line}" for line in rest)]
    return "".join(f"{line}\n" for line in lines)


class _Tree:
    def __init__(self, history: History) -> None:
        self._history = history
        self._later: dict[str, list[Change]] = defaultdict(list)
        self._interim: dict[str, list[Change]] = defaultdict(list)
        self._partners: dict[str, list[Change]] = defaultdict(list)
        for change in sorted(history.changes, key=lambda change: history.in_time(change.second)):
            if change.kind is Kind.PARTNERS:
                self._partners[change.first].append(change)
                self._partners[change.second].append(change)
            else:
                (self._interim if change.kind is Kind.INTERIM else self._later)[change.first].append(change)
        self._predecessors = Counter(change.second for change in history.changes if change.kind is Kind.SUCCESSION)
        self._shown: set[str] = set()
        self._put_off: deque[str] = deque()

    def entries(self) -> Iterator[tuple[_Place, str]]:
        history = self._history
        reached = {change.second for change in history.changes if change.kind is not Kind.PARTNERS}
        # Titles that nothing leads to come first. Those in a circle come last.
        for root in sorted(history.titles, key=lambda key: (key in reached, history.in_time(key))):
            self._put_off.append(root)
            while self._put_off:
                if (key := self._put_off.popleft()) not in self._shown:
                    yield from self._from_the_margin(key)

    def _from_the_margin(self, root: str) -> Iterator[tuple[_Place, str]]:
        waiting = [_Place(root)]
        while waiting:
            place = waiting.pop()
            if place.key in self._shown:
                yield place, self._text(place, ["see above"])
            elif self._must_wait(place):
                self._put_off.append(place.key)
                yield place, self._text(place, ["see below"])
            else:
                self._shown.add(place.key)
                yield place, self._text(place, self._notes_on_title(place.key))
                waiting += reversed(self._below(place))

    def _must_wait(self, place: _Place) -> bool:
        """What follows an interim title would read as following its host."""
        later = self._later[place.key]
        if place.change and place.change.kind is Kind.INTERIM:
            return bool(later or self._interim[place.key])
        return len(later) > 1 and len(place.indent) >= DEEPEST_INDENT * len(BESIDE_BRANCH)

    def _below(self, place: _Place) -> list[_Place]:
        indent, later = place.indent, self._later[place.key]
        below = [_Place(change.second, change, indent + INTERIM, indent) for change in self._interim[place.key]]
        if len(later) == 1:
            return [*below, _Place(later[0].second, later[0], indent + NEXT, indent)]
        below += (_Place(change.second, change, indent + BRANCH, indent + BESIDE_BRANCH) for change in later[:-1])
        below += (_Place(last.second, last, indent + LAST_BRANCH, indent + AFTER_LAST_BRANCH) for last in later[-1:])
        return below

    def _text(self, place: _Place, notes: list[str]) -> str:
        title, change = self._history.titles[place.key], place.change
        wording = join_nonempty(" / ", *change.wordings) if change else ""
        if change and change.kind is Kind.INTERIM:
            notes = ["in between", *notes]
        if change and change.silent:
            notes = [*notes, _one_sided(change)]
        return f"{join_nonempty(': ', wording, title.name)} ({title.details})" + "".join(f" [{note}]" for note in notes)

    def _notes_on_title(self, key: str) -> list[str]:
        notes = ["asked for"] if key == self._history.start else []
        if self._predecessors[key] > 1:
            notes.append(f"merger of {self._predecessors[key]}")
        if len(self._later[key]) > 1:
            notes.append(f"splits in {len(self._later[key])}")
        for change in self._partners[key]:
            partner = self._history.titles[change.second if key == change.first else change.first]
            notes.append(f"merges with {partner.idn or partner.name}")
            if change.silent not in ("", key):
                notes.append(_one_sided(change))
        return notes


def _one_sided(change: Change) -> str:
    return f"one-sided: {change.silent} has no link back"
