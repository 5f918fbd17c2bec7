"""A dialect is a set of tables. The stages of the converter take one and know no tag by heart."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from .headings import Heading
from .parts import Part
from .rules import AnyRule, Coded, Context, Gather, Remove, Rule
from .syntax import Directory, Entry, Subfield, expand

if TYPE_CHECKING:
    from pica3marc.model import Field, Record


class FieldData(NamedTuple):
    """A field of a linked record, as an expansion tells it."""

    tag: str
    """The PICA3 tag."""
    subfields: tuple[Subfield, ...]
    expansion: tuple[Subfield, ...] = ()


@dataclass(frozen=True, slots=True)
class Linking:
    """How links show their targets, and which of them lead up a hierarchy."""

    title_of: Callable[[Field], list[FieldData]]
    """The fields of the linked title, as far as the expansion tells."""
    parts_of: Callable[[Field], tuple[Part | None, ...]]
    """What each subfield of a dump's expansion is. None for a code that no table knows."""
    heading_of: Callable[[Field, str], Heading]
    authority: Callable[[Record], Heading]
    """The heading of an authority record."""
    as_text: Callable[[Field, Entry, Record], str]
    """A dump's full expansion as PICA3 shows it."""
    inherit: Callable[[Context], list[Field]]
    """The fields that a record takes over from the set it belongs to."""
    naming_tags: frozenset[str]
    """The fields from which a link takes creator and title."""
    part_levels: str
    """The values of 0500's second position that make a record part of another."""
    parent_tags: frozenset[str]


@dataclass(frozen=True, slots=True, eq=False)
class Dialect:
    directory: Directory
    rules: Sequence[AnyRule]
    linking: Linking
    foreign: Mapping[str, Sequence[str]]
    """Other dialects by name, each with patterns for lines that give it away."""
    mapped_last: frozenset[str] = frozenset()
    """Fields are mapped in the order of their PICA+ tags, except these."""
    hidden: frozenset[str] = frozenset()
    """Tags that the rules which gather must not see, because a site has removed them."""

    def amended(self, entries: Sequence[Entry | Remove], rules: Sequence[AnyRule | Remove]) -> Dialect:
        """This dialect with a site's additions, replacements and removals."""
        no_entry, no_rule = _removed(entries), _removed(rules)
        directory = Directory(
            [e for e in self.directory if e.pica3 not in no_entry] + [e for e in entries if isinstance(e, Entry)],
            self.directory.former_tags,
        )
        shipped = [
            rule if isinstance(rule, Gather) else replace(rule, source=_less(rule.source, no_rule))
            for rule in self.rules
        ]
        added: list[AnyRule] = [rule for rule in rules if not isinstance(rule, Remove)]
        # A site's function may translate what it reads, so it is taken at its word.
        added += [Coded(rule.source, rule.reads) for rule in added if isinstance(rule, Rule)]
        return replace(self, directory=directory, rules=shipped + added, hidden=self.hidden | no_rule)


def _removed(items: Sequence[object]) -> frozenset[str]:
    return frozenset(tag for item in items if isinstance(item, Remove) for tag in expand(item.source))


def _less(tags: str, removed: frozenset[str]) -> str:
    return " ".join(tag for tag in expand(tags) if tag not in removed)
