"""Draws the right side of a record: its MARC fields, each part with the numbers of the lines that it comes from."""

from collections import defaultdict
from collections.abc import Iterator

from pica3marc.reporting.html import Content, Html, element, format_html, join_html
from pica3marc.reporting.translation import gettext, pgettext
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.rules import LEADER, MarcField

from .cross_references import CrossReferences
from .tracing.marc_diff import TAG_AND_INDICATORS, MarcPart
from .tracing.output_fields import ITEM_ROW
from .tracing.tracer import LinkedSource, Trace
from .wording import marc_tag_name


def draw_marc(trace: Trace, references: CrossReferences) -> Iterator[Html]:
    """Yields a row for each field, with a heading before each holdings record and before the table of items."""
    for index, field in enumerate(trace.marc):
        if index > 0 and field.tag == LEADER:
            yield element("h4.further", gettext("Holdings record"))
        elif field.tag == ITEM_ROW and trace.marc[index - 1].tag != ITEM_ROW:
            yield element("h4.further", gettext("Table of items"))
        yield _draw_field(index, trace, references)
    if references.steps.new_parts:
        yield element("p.note", gettext("Values with a double underline come from MARC_STEPS in your mapping file."))
    if references.steps.former_fields:
        yield element("h4.further", gettext("Changed or removed by your steps"))
        yield from map(_draw_former_field, references.steps.former_fields)


def _draw_former_field(field: MarcField) -> Html:
    """Returns a field as it was before the site's steps."""
    if field.indicators:
        text = field.indicators.replace(" ", "#") + "".join(f" ${code}{value}" for code, value in field.subfields)
    else:
        text = "".join(value for _, value in field.subfields).replace(" ", "#")
    return element("p.note", gettext("Before:"), " ", element("code", element("bdi", f"{field.tag} {text}")))


def _with_step_mark(content: Content, part: MarcPart, references: CrossReferences) -> Content:
    return element("span.stepped", content) if part in references.steps.new_parts else content


def _draw_field(index: int, trace: Trace, references: CrossReferences) -> Html:
    field = trace.marc[index]
    tag_part = MarcPart(index, TAG_AND_INDICATORS)
    subfield_parts = [MarcPart(index, subfield_index) for subfield_index in range(len(field.subfields))]
    indicators = "" if field.tag == ITEM_ROW else field.indicators.replace(" ", "#")
    tag = element(
        "span.tag.assumed" if tag_part in references.assumed else "span.tag",
        _with_step_mark(marc_tag_name(field.tag), tag_part, references),
        element("span.indicators", f" {indicators}"),
        data_from=_source_line_numbers(tag_part, references),
    )
    separator = " " if field.indicators else ""
    drawn_subfields = []
    for part in subfield_parts:
        drawn_subfields.append(_with_step_mark(_draw_subfield(part, trace, references), part, references))
    subfields = join_html(separator, drawn_subfields)
    origin = references.pica_tags_label([tag_part, *subfield_parts])
    if not references.steps.new_parts.isdisjoint([tag_part, *subfield_parts]):
        origin = join_nonempty(" ", origin, pgettext("origin of a field", "step"))
    elif all(part in references.assumed for part in subfield_parts):
        origin = pgettext("origin of a field", "assumed")
    elif not origin and index in trace.default_fields:
        origin = pgettext("origin of a field", "default")
    return element(
        "div.row.field",
        tag,
        element("div", element("code", subfields), _linked_sources_note(field, subfield_parts, trace, references)),
        element("span.refers", origin),
        tabindex=0,
        data_tags=field.tag,
    )


def _source_line_numbers(part: MarcPart, references: CrossReferences) -> str | None:
    """Returns the attribute `data-from` for a part, such as `3 7`, or None if it comes from no line."""
    numbers = [str(references.number_of(line)) for line in references.source_lines([part])]
    return " ".join(numbers) or None


def _draw_subfield(part: MarcPart, trace: Trace, references: CrossReferences) -> Content:
    field = trace.marc[part.field_index]
    code, value = field.subfields[part.subfield_index]
    selector = "span.borrowed" if part in trace.linked_sources else "span"
    if part in references.assumed:
        selector = "span.assumed"
    line_numbers = _source_line_numbers(part, references)
    label = _subfield_label(field, code)
    if not field.indicators:
        return element(selector, value.replace(" ", "#"), data_from=line_numbers, title=label)
    text: Content = value
    if code == "w":
        # $w has the linked record's number after that of its catalogue: (DE-101)123456789.
        _, _, idn = value.partition(")")
        if any(line.field.link == idn for line in references.source_lines([part])):
            text = references.link_to(idn, value)
    return element(selector, element("span.sign", label), element("bdi", text), data_from=line_numbers)


def _subfield_label(field: MarcField, code: str) -> str:
    """Returns `$a` for a subfield, `008/07-10` for a data element, or `barcode:` for a column of an item's row."""
    if not field.indicators:
        return f"{field.tag}/{code}" if code else field.tag
    return f"{code}:" if field.tag == ITEM_ROW else f"${code}"


def _linked_sources_note(
    field: MarcField, parts: list[MarcPart], trace: Trace, references: CrossReferences
) -> Html | None:
    """Returns a note such as "$t $w from linked record 123456789", if the field has values from linked records."""
    labels_by_source: dict[LinkedSource, list[str]] = defaultdict(list)
    for part in parts:
        code, _ = field.subfields[part.subfield_index]
        for source in trace.linked_sources.get(part, ()):
            labels_by_source[source].append(_subfield_label(field, code).rstrip(":"))
    notes = [
        _describe_source(" ".join(dict.fromkeys(labels)), source, trace, references)
        for source, labels in sorted(labels_by_source.items())
    ]
    return element("p.note.loan", join_html("; ", notes)) if notes else None


def _describe_source(subfields: str, source: LinkedSource, trace: Trace, references: CrossReferences) -> Content:
    if not source.is_resolved:
        text = gettext("{subfields} from the expansion of the link to {idn}")
    elif source.idn in trace.departments:
        text = gettext("{subfields} from department {idn}")
    else:
        text = gettext("{subfields} from linked record {idn}")
    return format_html(text, subfields=subfields, idn=references.link_to(source.idn, source.idn))
