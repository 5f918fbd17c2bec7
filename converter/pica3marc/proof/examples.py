"""Gathers all that the sheet shows of one record."""

from collections.abc import Iterator, Sequence, Set
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from pica3marc.items.libraries import LibraryFilter
from pica3marc.links.captions import caption
from pica3marc.links.catalogue import Catalogue
from pica3marc.links.resolver import Resolver
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Finding, ignore_finding
from pica3marc.reporting.policy import NO_POLICY, FindingPolicy
from pica3marc_mappings.model.record import OWNER_TAG, Field, Record
from pica3marc_mappings.model.tags import ITEM_START

from .assumed_parts import assumed_parts
from .conversion import FrameConversion, convert_frame
from .link_targets import target_position
from .step_changes import StepChanges, step_changes
from .tracing.experiment import SubstitutingIndex
from .tracing.marc_diff import MarcPart
from .tracing.output_fields import FieldListConverter
from .tracing.tracer import Trace, TracedLine, Tracer


class ProofSettings(NamedTuple):
    """What a worker needs in order to convert as `convert` would."""

    index_path: Path
    settings: Settings
    output_format: str
    resolves_links: bool
    policy: FindingPolicy = NO_POLICY


class Example(NamedTuple):
    """A record that the sheet shows."""

    conversion: FrameConversion
    title: str = ""
    title_lines: Sequence[TracedLine] = ()
    """The lines that belong to no item. A rejected record has none."""
    items: Sequence[Sequence[TracedLine]] = ()
    """The lines of each item."""
    trace: Trace = Trace()
    volumes: Sequence[str] = ()
    """For a dissolved department, the IDNs of the volumes that its data went into."""
    assumed: Set[MarcPart] = frozenset()
    """The parts of the MARC that the record does not state."""
    steps: StepChanges = StepChanges()

    def own_lines(self) -> list[TracedLine]:
        """Returns the lines of the title, and then those of the items."""
        return [line for group in (self.title_lines, *self.items) for line in group]


class ExampleMaker:
    """Converts the records at given positions of the input, and traces those that the sheet shows."""

    def __init__(self, proof: ProofSettings, index: SubstitutingIndex) -> None:
        settings = proof.settings
        dialect = settings.site.dialect
        catalogue = index if proof.resolves_links else Catalogue()
        self._index = index
        self._converter = Converter(settings, catalogue)
        self._output_format = proof.output_format
        self._policy = proof.policy
        self._libraries = LibraryFilter(settings.library, dialect, settings.wanted_owners)
        self._resolver = Resolver(dialect, catalogue)
        self._tracer = Tracer(FieldListConverter(settings, catalogue), index, dialect.linking)
        self._without_defaults = FieldListConverter(replace(settings, no_defaults=True), catalogue)
        self._without_steps = FieldListConverter(settings, catalogue, steps="skip") if settings.site.steps else None

    def convert(self, positions: range) -> Iterator[FrameConversion]:
        """Converts the frames at these positions, without tracing them."""
        for position, frame in zip(positions, self._index.frames(positions), strict=True):
            conversion = convert_frame(position, frame, self._index, self._converter, self._output_format)
            batch = conversion.batch
            batch.findings = [finding for finding in batch.findings if not self._policy.drops(finding)]
            yield conversion

    def make_example(self, position: int, late_findings: Sequence[Finding] = ()) -> Example:
        """Converts and traces the record at a position."""
        (conversion,) = self.convert(range(position, position + 1))
        conversion.batch.findings += late_findings
        if conversion.record is None:
            return Example(conversion)
        title = caption(conversion.record, self._resolver)
        if conversion.is_rejected:
            return Example(conversion, title)
        line_of = {id(each.field): TracedLine(each.field, each.rows) for each in conversion.ledger_rows}
        title_lines = [line_of[id(field)] for field in _title_fields(conversion.record)]
        items = [[line_of[id(field)] for field in item] for item in _fields_by_item(conversion.record)]
        # The items of other libraries are shown, but they are not converted and so not traced.
        record = self._libraries.apply(conversion.record, ignore_finding).record
        if conversion.is_dissolved:
            return Example(conversion, title, title_lines, items, volumes=self._volumes_of(record))
        lines = [line_of[id(field)] for field in record]
        trace = self._tracer.trace(record, lines)
        assumed = assumed_parts(trace.marc, self._without_defaults.convert(record), conversion.batch.findings, lines)
        steps = step_changes(self._without_steps.convert(record), trace.marc) if self._without_steps else StepChanges()
        return Example(conversion, title, title_lines, items, trace, assumed=assumed, steps=steps)

    def _volumes_of(self, department: Record) -> list[str]:
        """Returns the IDNs of a department's volumes, except those that are rejected or only in the context."""
        return sorted(idn for idn in self._index.children(department.idn) if target_position(idn, self._index))


@contextmanager
def open_example_maker(proof: ProofSettings) -> Iterator[ExampleMaker]:
    """Yields an `ExampleMaker` with a connection of its own to the link index."""
    with closing(SubstitutingIndex(proof.index_path, proof.settings.site.dialect)) as index:
        yield ExampleMaker(proof, index)


def _title_fields(record: Record) -> list[Field]:
    return _in_display_order([field for field in record if not field.is_item])


def _fields_by_item(record: Record) -> Iterator[list[Field]]:
    """Yields the fields of each item. The first item of a library opens with that library's own fields."""
    for library in record.libraries():
        first_item, *other_items = library.items or [[]]
        yield _in_display_order(library.local) + _in_display_order(first_item)
        yield from map(_in_display_order, other_items)


def _in_display_order(fields: list[Field]) -> list[Field]:
    """Returns fields that came as PICA3 as they were typed, and those that came as PICA+ sorted by PICA3 tag."""
    if any(field.typed for field in fields):
        return fields
    opening_tags = (OWNER_TAG, ITEM_START)
    # Opening tags come first, and tags with a letter last.
    return sorted(fields, key=lambda field: (field.pica3 not in opening_tags, not field.pica3.isdigit(), field.pica3))
