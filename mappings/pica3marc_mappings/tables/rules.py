"""The types of a mapping table: how PICA fields become MARC fields.

`Rule` and `RecordRule` make MARC. `Coded`, `Internal` and `Superseded` make none: they tell the ledger why a value
cannot be found in the MARC as it was typed.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date
from typing import Any, NamedTuple, Protocol

from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield

from .assumptions import Assumption
from .marc_syntax import is_control_tag, marc_indicators, marc_tag, subfield_code
from .source_line import SourceLine, line_of_caller

LEADER = "LDR"


class _MarcContent(NamedTuple):
    tag: str
    indicators: str
    subfields: list[Subfield]


class MarcField(_MarcContent):
    """A MARC field, as a rule makes it. Subfields with no value are dropped when the record is written.

    It is a tuple of tag, indicators and subfields, since sites' functions unpack it. The engine adds where it came
    from, which plays no part when fields are compared.
    """

    source: Field | None = None
    """The PICA field that it was made from. None if a `RecordRule` or a profile made it from several."""
    rule: Rule | RecordRule | None = None
    """The rule that made it. None if a profile did."""

    def get(self, code: str) -> str:
        """Returns the first value with this code, or the empty string."""
        for found, value in self.subfields:
            if found == code:
                return value
        return ""

    def _replace(self, **changes: Any) -> MarcField:
        """Returns a changed copy that has the same origin."""
        changed = super()._replace(**changes)
        changed.source = self.source
        changed.rule = self.rule
        return changed


def control_field(tag: str, data: str) -> MarcField:
    """Returns the leader or a control field. It has no indicators, and one subfield with no code."""
    return MarcField(tag, "", [("", data)])


class Context(Protocol):
    """What a rule may ask about the record that is being converted. Tags are those of PICA3."""

    record: Record
    idn: str
    type: str
    """Field 0500, padded with blanks to four positions."""
    codes: tuple[str, ...]
    """The codes of field 0600."""
    isil: str
    today: date
    holdings: bool
    """Whether the items are exported."""
    is_native: bool
    """Whether the profile is that of the catalogue's own export."""

    def fields(self, tag: str) -> Sequence[Field]:
        """Returns the record's fields with this tag, in the script that is being mapped."""

    def has(self, tag: str) -> bool:
        """Returns whether the record has a field with this tag."""

    def first(self, tag: str) -> Field | None:
        """Returns the first field with this tag."""

    def value(self, tag: str, code: str) -> str:
        """Returns the first such subfield of the first such field, or the empty string."""

    def values(self, tag: str, code: str) -> tuple[str, ...]:
        """Returns every such subfield of every such field."""

    def target(self, field: Field, *, twins: bool = False) -> Record | None:
        """Returns the title that a field links to: the record itself, or else what the expansion tells of it.

        The title comes in the script of the field, or with `twins` in all its scripts.
        """

    def is_at_hand(self, field: Field) -> bool:
        """Returns whether the title that a field links to is in the input or the context."""

    def heading(self, field: Field, kind: str = "") -> Heading:
        """Returns the name, work or subject of a field. `kind` is the GND type to assume if the field gives none."""

    def link_number(self) -> int:
        """Returns a number that is not yet used in this record, to tie MARC fields together in `$8`."""

    def warn(self, rule: str, field: Field | None, message: str) -> None:
        """Reports a warning on a field, or on the whole record. `rule` is the name of the finding."""

    def assume(self, assumption: Assumption, field: Field | None = None, value: str = "") -> bool:
        """Returns whether the rule may write what the record does not state, and reports it if so.

        With `--no-defaults` it may not. `field` is the field that lacks something, and `value` goes into the message.
        """

    def supersede(self, field: Field, reason: str) -> None:
        """Tells the ledger that a better source has taken the place of this whole field."""

    def note_dropped(self, field: Field, subfield: Subfield, rule: Rule) -> None:
        """Tells the ledger that the `convert` of a table has made nothing of a value."""


Reads = str | Mapping[str, str]
"""The PICA+ codes that a function reads. As a mapping, it also says where in MARC the codes go.

`"$a"` means this subfield in any target of the rule. `"008/00-05; 040 $a"` means only these two places. A place that
ends in `(standard)` exists only in the profiles other than native.
"""

Condition = Callable[[Context], bool]
FieldFunction = Callable[[Field, Context], Iterable[MarcField]]
RecordFunction = Callable[[Context], Iterable[MarcField]]


def in_other_profiles(context: Context) -> bool:
    """Returns whether the profile is another than native.

    Give this very function as a rule's `when`. Then `explain` and the mapping reference mark the rule's targets so.
    """
    return not context.is_native


def _set(row: object, name: str, value: object) -> None:
    """Sets a member of a frozen row while it is being made."""
    object.__setattr__(row, name, value)


def _tag_listing(given: object) -> str:
    """Returns tags as one text. They may be given as a number or as a list."""
    return " ".join(map(str, given)) if isinstance(given, list | tuple) else str(given)


def _check_function(name: str, given: object) -> None:
    if given and not callable(given):
        raise ValueError(f"{name} must be a function, not {given!r}")


@dataclass(frozen=True, slots=True)
class To:
    """Says where a PICA subfield goes, if that is more than a plain copy."""

    code: str
    convert: Callable[[str], str | None] | None = None
    _: KW_ONLY
    form: str = "…"
    """Text around the value, for which `…` or `...` stands. With neither, it is the text before the value."""
    join: str | None = None
    """If set, the value is appended to the last subfield with this code, after this separator."""

    def __post_init__(self) -> None:
        _set(self, "code", subfield_code(self.code))
        _check_function("the second argument of To", self.convert)
        # A form that ends in a blank, such as "[...] ", is text that stands before the value.
        if "…" not in self.form and self.form.count("...") == 1 and not self.form.endswith(" "):
            _set(self, "form", self.form.replace("...", "…"))


@dataclass(frozen=True, slots=True)
class Builder:
    """A function that maps an irregular field, with the MARC tags that it makes and the PICA+ codes that it reads.

    Only the function maps. `targets` and `reads` describe it, for the ledger, `explain` and the mapping reference.
    """

    function: FieldFunction
    targets: str
    reads: Reads

    def giving(self, targets: str) -> Builder:
        """Returns a copy that declares only these MARC tags, for a PICA field that cannot give the others."""
        return Builder(self.function, targets, self.reads)


def builds(targets: str, *, reads: Reads) -> Callable[[FieldFunction], Builder]:
    """Returns a decorator that makes a `Builder` of a function, so that a `Rule` can name it."""
    return lambda function: Builder(function, _tag_listing(targets), reads)


@dataclass(frozen=True, slots=True)
class Rule:
    """Maps each field that has one of the `source` tags, by a table of subfields or by a function."""

    source: str
    target: str | Builder
    indicators: str = "  "
    _: KW_ONLY
    subfields: Mapping[str, str | To] | None = None
    """The MARC subfield for each PICA+ code."""
    prepend: Mapping[str, str] | None = None
    append: Mapping[str, str] | None = None
    when: Condition | None = None
    written_at: SourceLine = field(default_factory=line_of_caller, compare=False, repr=False)
    is_own: bool = field(default=False, compare=False, repr=False)
    """Whether the rule comes from a site's mapping."""

    def __post_init__(self) -> None:
        _set(self, "source", _tag_listing(self.source))
        _check_function("when", self.when)
        if isinstance(self.target, Builder):
            return
        if callable(self.target):
            raise ValueError(f'the function for {self.source} needs a line like @builds("590", reads="a") above it')
        _set(self, "target", marc_tag(self.target))
        if is_control_tag(self.target):
            raise ValueError(f"the rule for {self.source} needs a MARC tag from 010 up; MARC_STEPS can set the others")
        if not self.subfields or not isinstance(self.subfields, Mapping):
            raise ValueError(f'the rule for {self.source} names no subfields, as subfields={{"a": "a"}} does')
        _set(self, "indicators", marc_indicators(self.indicators))
        _set(self, "subfields", {subfield_code(code): _target_of(to) for code, to in self.subfields.items()})
        _set(self, "prepend", _fixed_subfields(self.prepend))
        _set(self, "append", _fixed_subfields(self.append))

    @property
    def converts(self) -> bool:
        """Whether the table passes any value to a function."""
        return any(isinstance(to, To) and to.convert for to in (self.subfields or {}).values())

    @property
    def reads(self) -> str:
        """The PICA+ codes that the rule reads."""
        return "".join(self.target.reads if isinstance(self.target, Builder) else self.subfields or ())


def _target_of(given: object) -> str | To:
    return given if isinstance(given, To) else subfield_code(given)


def _fixed_subfields(given: Mapping[str, object] | None) -> dict[str, str] | None:
    if not given:
        return None
    return {subfield_code(code): str(value) for code, value in dict(given).items() if value is not None}


@dataclass(frozen=True, slots=True, eq=False)
class RecordRule:
    """Makes MARC fields from several PICA fields at once. It runs once for a record that has any of them."""

    function: RecordFunction
    targets: str
    reads: Mapping[str, Reads]
    """PICA3 tags, each with the codes that reach MARC."""
    always: bool = False
    """Whether it also runs for a record that has none of these fields."""
    when: Condition | None = None
    also_reads: Mapping[str, Reads] = field(default_factory=dict)
    """Further fields that the function looks at, written like `reads`. The ledger credits them to their own rules.

    Only `explain` and the mapping reference use this list.
    """
    written_at: SourceLine = field(default_factory=line_of_caller, repr=False)


def record_rule(
    targets: str,
    *,
    reads: Mapping[str, Reads],
    always: bool = False,
    when: Condition | None = None,
    also_reads: Mapping[str, Reads] | None = None,
) -> Callable[[RecordFunction], RecordRule]:
    """Returns a decorator that makes a `RecordRule` of a function."""
    return lambda function: RecordRule(function, targets, reads, always, when, also_reads or {})


@dataclass(frozen=True, slots=True)
class Coded:
    """Declares that the rules translate these subfields, so the ledger need not find their values in MARC."""

    source: str
    codes: str
    known: Callable[[str], object] = bool
    """Tells whether the rules can translate a value."""
    _: KW_ONLY
    when: Condition | None = None
    beside: str = ""
    """If set, the rules read the codes only in a field that also has one of these subfields."""
    targets: str = ""
    """The MARC tags that show these values, if the other values of the subfield go elsewhere."""


@dataclass(frozen=True, slots=True)
class Internal:
    """Declares that a field, some of its subfields or some parts of its expansion stay out of MARC, and why."""

    source: str
    reason: str
    codes: str | None = None
    _: KW_ONLY
    when: Condition | None = None
    parts: Collection[ExpansionPart] = ()
    values: Callable[[str], object] | None = None
    """If set, the declaration holds only for the values that pass this test."""
    written_at: SourceLine = field(default_factory=line_of_caller, compare=False, repr=False)

    def __post_init__(self) -> None:
        _set(self, "source", _tag_listing(self.source))

    @property
    def is_whole_field(self) -> bool:
        return self.codes is None and not self.parts


@dataclass(frozen=True, slots=True)
class Superseded(Internal):
    """Declares which better source has taken the place of a value that did not reach MARC.

    With `when`, it holds even if the value stands in MARC, since the better source may contain the same text.
    """

    _: KW_ONLY
    beside: str = ""
    """If set, the declaration holds only in a field that also has one of these subfields."""


@dataclass(frozen=True, slots=True)
class Remove:
    """Takes away the shipped entries, or the shipped rules, for these tags. It is for a site's mapping."""

    source: str
    _: KW_ONLY
    written_at: SourceLine = field(default_factory=line_of_caller, compare=False, repr=False)

    def __post_init__(self) -> None:
        _set(self, "source", _tag_listing(self.source))


AnyRule = Rule | RecordRule | Coded | Internal
