"""A dialect is a set of tables. The stages of the converter take one, and know only what all PICA catalogues share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Protocol

from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import TITLE_TAG, Field, Record
from pica3marc_mappings.model.tags import Subfield, expand_tags

from .directory import Directory, Entry
from .items import ItemTable
from .rules import AnyRule, Builder, Coded, Context, RecordRule, Remove, Rule


class ExpandedField(NamedTuple):
    """A field of a linked record, as an expansion tells it."""

    tag: str
    """The PICA3 tag."""
    subfields: tuple[Subfield, ...]
    expansion: tuple[Subfield, ...] = ()


class Linking(NamedTuple):
    """A dialect's functions and tags for links: how to read an expansion, and which links lead up a hierarchy.

    By default, an expansion tells nothing.
    """

    title_of: Callable[[Field], list[ExpandedField]] = lambda link: []
    """Returns the fields of the linked title, as far as the expansion tells."""
    parts_of: Callable[[Field], tuple[ExpansionPart | None, ...]] = lambda link: (None,) * len(link.expansion)
    """Returns the meaning of each subfield of a dump's expansion, or None for a code that no table knows."""
    heading_of: Callable[[Field, str], Heading] = lambda name, kind: Heading(kind, name.subfields, idn=name.link)
    """Returns the heading that a field spells out or expands. The text is the GND type to assume."""
    may_lack_signs: Callable[[Field, Heading], bool] = lambda name, heading: False
    """Returns whether the heading of a field would be in doubt, if the export had left out the signs of expansions."""
    authority: Callable[[Record], Heading] = lambda record: Heading()
    """Returns the heading of an authority record. For a redirect, it has the IDN of the record in its place."""
    as_text: Callable[[Field, Entry, Record], str] = lambda link, entry, target: ""
    """Returns a dump's full expansion as PICA3 shows it."""
    inherit: Callable[[Context], list[Field]] = lambda context: []
    """Returns the fields that a record takes over from the set it belongs to."""
    link_to_whole: Callable[[Record], Field | None] = lambda record: None
    """Returns the link that a dependent part needs for its title, or None if the record names itself."""
    with_whole: Callable[[Record, Record], Record] = lambda part, whole: part
    """Returns a dependent part with the fields of its whole that a link to the part shows."""
    title_tags: str = TITLE_TAG
    """The fields that can hold a record's title in `$a`."""
    naming_tags: frozenset[str] = frozenset()
    """The fields from which a link takes creator and title."""
    filing_tags: frozenset[str] = frozenset()
    """The naming fields that outrank the title proper."""
    part_levels: str = ""
    """The values of 0500's second position that make a record part of another."""
    parent_tags: frozenset[str] = frozenset()
    """The fields that link a part to the record above it."""
    issue_as_text: Callable[[Record], str] = lambda issue: ""
    """Returns what tells an issue from the others of its serial, such as its date."""


class LinkageStyle(NamedTuple):
    """How the catalogue's export writes `$6`."""

    counts_by_tag: bool = False
    """Whether the numbers start again for each tag."""
    names_both_scripts: bool = True
    """Whether the partner of an 880 names its script too."""


@dataclass(frozen=True, slots=True, eq=False)
class Dialect:
    """All tables of one catalogue."""

    name: str
    isil: str
    """The ISIL of the catalogue that gives out the IDNs."""
    directory: Directory
    rules: Sequence[AnyRule]
    linking: Linking = field(default_factory=Linking)
    unicode_form: Literal["NFC", "NFD"] = "NFC"
    """The Unicode form of the catalogue's own export."""
    codes_tag: str = ""
    """The field whose codes the rules see as `Context.codes`."""
    is_deletion: Callable[[Record], bool] = lambda record: False
    code_tables: Mapping[str, Sequence[tuple[str, str]]] = field(default_factory=dict)
    """The codes that can be typed in each PICA3 tag, with what they give in MARC, for `explain` and the reference."""
    mapped_last: Sequence[str] = ()
    """The tags that are mapped after all others, in this order. The others go by their PICA+ tags."""
    linkage: LinkageStyle = field(default_factory=LinkageStyle)
    is_native: bool = True
    """Whether the rules follow the catalogue's own export. If not, they use MARC 21's fields and no local ones."""
    hidden: frozenset[str] = frozenset()
    """The tags that no `RecordRule` may see, because a site has removed their rules."""
    items: ItemTable = field(default_factory=ItemTable)

    def expanded_title(self, link: Field) -> Record:
        """Returns a record of what the expansion of a link tells about its target."""
        fields = [
            Field(entry.tag, entry.occurrence, told.tag, told.subfields, link.line, told.expansion)
            for told in self.linking.title_of(link)
            if (entry := self.directory.for_pica3(told.tag))
        ]
        return Record(fields, self.directory)

    def amended(self, entries: Sequence[Entry | Remove], rules: Sequence[AnyRule | Remove]) -> Dialect:
        """Returns this dialect with a site's additions, replacements and removals."""
        no_entry = _removed_tags(entries)
        no_rule = _removed_tags(rules)
        own_entries = [entry for entry in entries if isinstance(entry, Entry)]
        directory = Directory(
            [entry for entry in self.directory if entry.pica3 not in no_entry] + own_entries,
            self.directory.former_tags,
            self.name,
            expansion_length=self.directory.expansion_length,
        )
        shipped = [
            rule if isinstance(rule, RecordRule) else replace(rule, source=_without_tags(rule.source, no_rule))
            for rule in self.rules
        ]
        added: list[AnyRule] = [rule for rule in rules if not isinstance(rule, Remove)]
        # A site's function may translate what it reads, so it is taken at its word.
        with_function = [rule for rule in added if isinstance(rule, Rule) and isinstance(rule.target, Builder)]
        added += [Coded(rule.source, rule.reads) for rule in with_function]
        return replace(self, directory=directory, rules=shipped + added, hidden=self.hidden | no_rule)


class DialectSource(Protocol):
    """Something that gives a dialect and can be pickled, for a worker. A dialect holds functions, so it cannot be."""

    @property
    def dialect(self) -> Dialect: ...


def _removed_tags(items: Sequence[object]) -> frozenset[str]:
    """Returns the tags that the `Remove`s among the items name."""
    return frozenset(tag for item in items if isinstance(item, Remove) for tag in expand_tags(item.source))


def _without_tags(tags: str, removed: frozenset[str]) -> str:
    """Returns a listing of tags without the removed ones."""
    return " ".join(tag for tag in expand_tags(tags) if tag not in removed)
