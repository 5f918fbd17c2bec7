"""The types of a mapping table: how PICA fields become MARC fields."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date
from typing import NamedTuple, Protocol

from pica3marc_mappings.model.expansion_parts import Part
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield

LEADER = "LDR"


class MarcField(NamedTuple):
    """A MARC field in the making. Subfields with no value are dropped when the record is finished."""

    tag: str
    indicators: str
    subfields: list[Subfield]

    def get(self, code: str) -> str:
        for found, value in self.subfields:
            if found == code:
                return value
        return ""


def control(tag: str, data: str) -> MarcField:
    """The leader or a control field: no indicators, and one subfield with no code."""
    return MarcField(tag, "", [("", data)])


class Context(Protocol):
    """What a rule may ask about the record that is being converted."""

    record: Record
    idn: str
    type: str
    """Field 0500, padded with blanks to four positions."""
    codes: tuple[str, ...]
    """The codes of field 0600."""
    isil: str
    today: date
    holdings: bool
    is_native: bool
    """The profile is that of the catalogue's own export."""

    def fields(self, tag: str) -> Sequence[Field]:
        """The record's fields with this PICA3 tag, in the script that is being mapped."""

    def has(self, tag: str) -> bool: ...

    def first(self, tag: str) -> Field | None: ...

    def value(self, tag: str, code: str) -> str:
        """The first such subfield of the first such field, or the empty string."""

    def values(self, tag: str, code: str) -> tuple[str, ...]:
        """Every such subfield of every such field."""

    def target(self, field: Field, *, twins: bool = False) -> Record | None:
        """The title that a field links to: the record itself, or what the expansion tells of it.

        It comes in the script of the field, or with `twins` in all its scripts.
        """

    def heading(self, field: Field, kind: str = "") -> Heading:
        """The name, work or subject of a field. `kind` is the GND type to assume if nothing tells."""

    def link_number(self) -> int:
        """A number not yet used in this record, to tie MARC fields together in `$8`."""

    def warn(self, rule: str, field: Field | None, message: str) -> None: ...

    def supersede(self, field: Field, reason: str) -> None:
        """Tell the ledger that a better source has filled the place of this whole field."""


Reads = str | Mapping[str, str]
"""PICA+ codes. As a mapping, each run of codes also names the MARC subfields that it goes to."""
Condition = Callable[[Context], bool]
FieldFunction = Callable[[Field, Context], Iterable[MarcField]]
RecordFunction = Callable[[Context], Iterable[MarcField]]


@dataclass(frozen=True, slots=True)
class To:
    """Where a PICA subfield goes, if that is more than a plain copy."""

    code: str
    convert: Callable[[str], str] | None = None
    _: KW_ONLY
    form: str = "…"
    join: str | None = None
    """Append to the last subfield with this code, after this separator."""


@dataclass(frozen=True, slots=True)
class Builder:
    """A function for an irregular field, with the MARC tags it makes and the PICA+ codes it reads."""

    function: FieldFunction
    targets: str
    reads: Reads


def builds(targets: str, *, reads: Reads) -> Callable[[FieldFunction], Builder]:
    """Turn a function of a field and its `Context` into something that a `Rule` can name."""
    return lambda function: Builder(function, targets, reads)


@dataclass(frozen=True, slots=True)
class Rule:
    """Maps each field with one of the `source` tags, by a table of subfields or by a function."""

    source: str
    target: str | Builder
    indicators: str = "  "
    _: KW_ONLY
    subfields: Mapping[str, str | To] | None = None
    prepend: Mapping[str, str] | None = None
    append: Mapping[str, str] | None = None
    when: Condition | None = None

    def __post_init__(self) -> None:
        if isinstance(self.target, Builder):
            return
        if not (len(self.target) == 3 and self.target >= "010" and len(self.indicators) == 2):
            raise ValueError(f"the rule for {self.source} needs a MARC tag from 010 up and two indicators")
        if not self.subfields:
            raise ValueError(f"the rule for {self.source} names no subfields")

    @property
    def reads(self) -> str:
        return "".join(self.target.reads if isinstance(self.target, Builder) else self.subfields or ())


@dataclass(frozen=True, slots=True, eq=False)
class Gather:
    """Makes MARC fields from several PICA fields at once. It runs once for a record that has any."""

    function: RecordFunction
    targets: str
    reads: Mapping[str, Reads]
    """PICA3 tags, each with the codes that reach MARC."""
    always: bool = False
    """It runs for a record that has none of them too."""
    when: Condition | None = None


def gathers(
    targets: str, *, reads: Mapping[str, Reads], always: bool = False, when: Condition | None = None
) -> Callable[[RecordFunction], Gather]:
    return lambda function: Gather(function, targets, reads, always, when)


@dataclass(frozen=True, slots=True)
class Coded:
    """Declares that the rules translate these subfields, so the ledger need not find their values in MARC."""

    source: str
    codes: str
    known: Callable[[str], object] = bool
    """Whether the rules can translate this value."""
    _: KW_ONLY
    when: Condition | None = None
    beside: str = ""
    """The rules read it only in a field that has one of these subfields."""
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
    parts: Collection[Part] = ()
    values: Callable[[str], object] | None = None
    """It holds only for the values that pass this test."""

    @property
    def is_whole_field(self) -> bool:
        return self.codes is None and not self.parts


@dataclass(frozen=True, slots=True)
class Superseded(Internal):
    """Says which better source has filled the place of a value that did not reach MARC.

    With a condition it holds even if the value stands in MARC, since the better source may contain it.
    """

    _: KW_ONLY
    beside: str = ""
    """It holds only in a field that has one of these subfields."""


@dataclass(frozen=True, slots=True)
class Remove:
    """In a site's mapping: takes away the shipped entries, or the shipped rules, for these tags."""

    source: str


AnyRule = Rule | Gather | Coded | Internal
