"""Shows a title history as text. A chain runs straight down, and only a split indents."""

import textwrap
import unicodedata
from collections import Counter, defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

from pica3marc.reporting.findings import escape_controls
from pica3marc_mappings.model.text import join_nonempty

from .graph import Change, ChangeKind, History

# A deeper branch starts again at the margin, so that the output grows in step with the history.
DEEPEST_INDENT = 6
NEXT = "→ "
BRANCH = "├─ "
LAST_BRANCH = "└─ "
BESIDE_BRANCH = "│  "
AFTER_LAST_BRANCH = "   "
_CONTINUATION_INDENT = "    "
_NARROWEST_TEXT = 20


class _SideLine(NamedTuple):
    """How a title is shown that does not simply follow the one above it."""

    arrow: str
    note: str


_SIDE_LINES = {
    ChangeKind.INTERIM: _SideLine("↔ ", "in between"),
    ChangeKind.ALTERNATION: _SideLine("↔ ", "earlier and later"),
    ChangeKind.UNORDERED: _SideLine("~ ", "order unknown"),
}


class _TreeNode(NamedTuple):
    """A title at one position of the tree."""

    key: str
    change: Change | None = None
    """The change that leads to the title. None at the margin."""
    prefix: str = ""
    """What its line starts with: the indent of its parent, and an arrow or a branch."""
    indent: str = ""
    """What the lines below it start with."""


def as_tree(history: History, width: int | None = None) -> str:
    """Returns the history with a line for each title.

    With a `width`, a long line goes on below its own start, so that the branches stay whole.
    """
    lines = []
    for node, text in _Tree(history).entries():
        first_line, *further_lines = _wrap(text, node, width)
        lines.append(node.prefix + first_line)
        lines += (node.indent + _CONTINUATION_INDENT + line for line in further_lines)
    return "".join(f"{line}\n" for line in lines)


def _wrap(text: str, node: _TreeNode, width: int | None) -> list[str]:
    printable = escape_controls(unicodedata.normalize("NFC", text))
    if not width:
        return [printable]
    room = width - len(node.indent) - len(_CONTINUATION_INDENT)
    return textwrap.wrap(printable, max(room, _NARROWEST_TEXT), break_long_words=False, break_on_hyphens=False)


class _Tree:
    """Walks through a history depth first. A title is shown in full once, and referred to wherever else it stands."""

    def __init__(self, history: History) -> None:
        self._history = history
        # The changes of each kind, by the key of the title that they start from.
        self._successors: dict[str, list[Change]] = defaultdict(list)
        self._side_titles: dict[str, list[Change]] = defaultdict(list)
        self._partners: dict[str, list[Change]] = defaultdict(list)
        self._predecessor_counts: Counter[str] = Counter()
        for change in sorted(history.changes, key=lambda change: history.chronological_key(change.second)):
            if change.kind is ChangeKind.PARTNERS:
                self._partners[change.first].append(change)
                self._partners[change.second].append(change)
            elif change.kind in _SIDE_LINES:
                self._side_titles[change.first].append(change)
            else:
                self._successors[change.first].append(change)
                self._predecessor_counts[change.second] += 1
        self._shown: set[str] = set()
        self._waiting_roots: deque[str] = deque()
        """The titles that will start at the margin, unless they are shown before."""

    def entries(self) -> Iterator[tuple[_TreeNode, str]]:
        """Yields the node and the text of each line, from top to bottom."""
        history = self._history
        reached = {change.second for change in history.changes if change.kind is not ChangeKind.PARTNERS}
        # Titles that nothing leads to come first. Those in a circle come last.
        for key in sorted(history.titles, key=lambda key: (key in reached, history.chronological_key(key))):
            self._waiting_roots.append(key)
            while self._waiting_roots:
                root = self._waiting_roots.popleft()
                if root not in self._shown:
                    yield from self._walk_from(root)

    def _walk_from(self, root: str) -> Iterator[tuple[_TreeNode, str]]:
        stack = [_TreeNode(root)]
        while stack:
            node = stack.pop()
            if node.key in self._shown:
                yield node, self._format_line(node, ["see above"])
            elif self._must_start_at_margin(node):
                self._waiting_roots.append(node.key)
                yield node, self._format_line(node, ["see below"])
            else:
                self._shown.add(node.key)
                yield node, self._format_line(node, self._notes_on_title(node.key))
                stack += reversed(self._children(node))

    def _must_start_at_margin(self, node: _TreeNode) -> bool:
        """Returns whether what follows a title cannot be shown below it here."""
        successors = self._successors[node.key]
        if node.change and node.change.kind in _SIDE_LINES:
            # What follows such a title would read as following the one above it.
            return bool(successors or self._side_titles[node.key])
        depth = len(node.indent) // len(BESIDE_BRANCH)
        return len(successors) > 1 and depth >= DEEPEST_INDENT

    def _children(self, node: _TreeNode) -> list[_TreeNode]:
        """Returns the nodes below a title: those that stand beside it, and then its successors."""

        def child(change: Change, arrow: str, further_indent: str = "") -> _TreeNode:
            return _TreeNode(change.second, change, node.indent + arrow, node.indent + further_indent)

        children = [child(change, _SIDE_LINES[change.kind].arrow) for change in self._side_titles[node.key]]
        successors = self._successors[node.key]
        if len(successors) == 1:
            children.append(child(successors[0], NEXT))
        elif successors:
            children += (child(change, BRANCH, BESIDE_BRANCH) for change in successors[:-1])
            children.append(child(successors[-1], LAST_BRANCH, AFTER_LAST_BRANCH))
        return children

    def _format_line(self, node: _TreeNode, notes: list[str]) -> str:
        """Returns a text of the form `wording: name (details) [note] [note]`."""
        title = self._history.titles[node.key]
        wording = ""
        if change := node.change:
            wording = join_nonempty(" / ", *change.wordings)
            if side_line := _SIDE_LINES.get(change.kind):
                notes = [side_line.note, *notes]
            if change.without_backlink:
                notes = [*notes, _one_sided_note(change)]
        heading = join_nonempty(": ", wording, title.name)
        return f"{heading} ({title.details})" + "".join(f" [{note}]" for note in notes)

    def _notes_on_title(self, key: str) -> list[str]:
        notes = ["asked for"] if key == self._history.start else []
        if self._predecessor_counts[key] > 1:
            notes.append(f"merger of {self._predecessor_counts[key]}")
        if len(self._successors[key]) > 1:
            notes.append(f"splits in {len(self._successors[key])}")
        for change in self._partners[key]:
            partner_key = change.second if key == change.first else change.first
            partner = self._history.titles[partner_key]
            notes.append(f"merges with {partner.idn or partner.name}")
            if change.without_backlink not in ("", key):
                notes.append(_one_sided_note(change))
        return notes


def _one_sided_note(change: Change) -> str:
    return f"one-sided: {change.without_backlink} has no link back"
