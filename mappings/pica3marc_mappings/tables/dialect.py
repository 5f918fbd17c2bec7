"""A dialect is a set of tables. The stages of the converter take one, and know only what all PICA catalogues share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, Protocol

from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield, expand_tags

from .directory import Directory, Entry
from .items import ItemTable
from .rules import AnyRule, Coded, Context, RecordRule, Remove, Rule


class ExpandedField(NamedTuple):
    """A field of a linked record, as an expansion tells it."""

    tag: str
    """The PICA3 tag."""
    subfields: tuple[Subfield, ...]
    expansion: tuple[Subfield, ...] = ()


@dataclass(frozen=True, slots=True)
class Linking:
    """How links show their targets, and which of them lead up a hierarchy. By default an expansion tells nothing."""

    title_of: Callable[[Field], list[ExpandedField]] = lambda link: []
    """The fields of the linked title, as far as the expansion tells."""
    parts_of: Callable[[Field], tuple[ExpansionPart | None, ...]] = lambda link: (None,) * len(link.expansion)
    """What each subfield of a dump's expansion is. None for a code that no table knows."""
    heading_of: Callable[[Field, str], Heading] = lambda name, kind: Heading(kind, name.subfields, idn=name.link)
    authority: Callable[[Record], Heading] = lambda record: Heading()
    """The heading of an authority record. That of a redirect has the IDN of the record that takes its place."""
    as_text: Callable[[Field, Entry, Record], str] = lambda link, entry, target: ""
    """A dump's full expansion as PICA3 shows it."""
    inherit: Callable[[Context], list[Field]] = lambda context: []
    """The fields that a record takes over from the set it belongs to."""
    naming_tags: frozenset[str] = frozenset()
    """The fields from which a link takes creator and title."""
    filing_tags: frozenset[str] = frozenset()
    """Those of them that outrank the title proper."""
    part_levels: str = ""
    """The values of 0500's second position that make a record part of another."""
    parent_tags: frozenset[str] = frozenset()


class LinkageStyle(NamedTuple):
    """How the catalogue's export writes `$6`."""

    counts_by_tag: bool = False
    """The numbers start again for each tag."""
    names_both_scripts: bool = True
    """The partner of an 880 has its script too."""


@dataclass(frozen=True, slots=True, eq=False)
class Dialect:
    name: str
    isil: str
    """Of the catalogue that gives out the IDNs."""
    directory: Directory
    rules: Sequence[AnyRule]
    linking: Linking = field(default_factory=Linking)
    unicode_form: Literal["NFC", "NFD"] = "NFC"
    """That of the catalogue's own export."""
    codes_tag: str = ""
    """The field whose codes the rules see as `Context.codes`."""
    is_deletion: Callable[[Record], bool] = lambda record: False
    code_tables: Mapping[str, Sequence[tuple[str, str]]] = field(default_factory=dict)
    """For `explain` and the reference: by PICA3 tag, what can be typed and what it gives in MARC."""
    mapped_last: Sequence[str] = ()
    """Fields are mapped in the order of their PICA+ tags, and then these in their order."""
    linkage: LinkageStyle = field(default_factory=LinkageStyle)
    is_native: bool = True
    """If not, a profile wants the places that MARC 21 has for things, and none of the catalogue's local fields."""
    hidden: frozenset[str] = frozenset()
    """Tags that the rules which gather must not see, because a site has removed them."""
    items: ItemTable = field(default_factory=ItemTable)

    def expanded_title(self, link: Field) -> Record:
        """A record of what the expansion of a link tells about its target."""
        fields = [
            Field(entry.tag, entry.occurrence, told.tag, told.subfields, link.line, told.expansion)
            for told in self.linking.title_of(link)
            if (entry := self.directory.for_pica3(told.tag))
        ]
        return Record(fields, self.directory)

    def amended(self, entries: Sequence[Entry | Remove], rules: Sequence[AnyRule | Remove]) -> Dialect:
        """This dialect with a site's additions, replacements and removals."""
        no_entry, no_rule = _removed(entries), _removed(rules)
        own_entries = [entry for entry in entries if isinstance(entry, Entry)]
        directory = Directory(
            [entry for entry in self.directory if entry.pica3 not in no_entry] + own_entries,
            self.directory.former_tags,
            self.name,
            expansion_length=self.directory.expansion_length,
        )
        shipped = [
            rule if isinstance(rule, RecordRule) else replace(rule, source=_less(rule.source, no_rule))
            for rule in self.rules
        ]
        added: list[AnyRule] = [rule for rule in rules if not isinstance(rule, Remove)]
        # A site's function may translate what it reads, so it is taken at its word.
        added += [Coded(rule.source, rule.reads) for rule in added if isinstance(rule, Rule)]
        return replace(self, directory=directory, rules=shipped + added, hidden=self.hidden | no_rule)


class DialectSource(Protocol):
    """A dialect holds functions, so another process gets this, which can be pickled, and makes its own."""

    @property
    def dialect(self) -> Dialect: ...


def _removed(items: Sequence[object]) -> frozenset[str]:
    return frozenset(tag for item in items if isinstance(item, Remove) for tag in expand_tags(item.source))


def _less(tags: str, removed: frozenset[str]) -> str:
    return " ".join(tag for tag in expand_tags(tags) if tag not in removed)
