"""What `pica3marc explain` says of a PICA tag, and of a line of PICA3."""

import re

from pica3marc.dialects.field_names import field_name, german_name
from pica3marc.links.catalogue import Catalogue
from pica3marc.marc.reference import marc_summary, sign_rows, subfield_name
from pica3marc.marc.targets import Targets
from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.assumptions import VALUE_ASSUMED, assumption_in
from pica3marc.reporting.findings import Error, Finding, Rejected, Reporter, ignore_finding
from pica3marc.reporting.html import VISIBLE_NON_SORT_MARKS
from pica3marc.reporting.ledger import Ledger
from pica3marc.reporting.translation import gettext
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry
from pica3marc_mappings.tables.rules import MarcField

from .findings import describe_finding, message_of
from .text_layout import Answer, MarcLine, Table, join_paragraphs

# The handbooks print `!IDN!` or `!PPN!` in place of a link.
_PLACEHOLDER = re.compile("!(?:IDN|PPN)!", re.IGNORECASE)
_EXAMPLE_LINK = "!123456789!"


def find_entry(tag: str, dialect: Dialect) -> Entry:
    """Returns the field directory's entry for a tag such as `4244`, `039E` or `028C/01`, or raises `Error`."""
    entry = dialect.directory.for_pica3(tag)
    if entry is None:
        plus_tag = tag[:4].upper()
        occurrence = tag[5:]
        entry = dialect.directory.for_plus(plus_tag, occurrence)
    if entry is None:
        message = gettext(
            "the field directory has no tag {tag}; give a PICA3 tag such as 4244 or a PICA+ tag such as 039E",
            tag=repr(tag),
        )
        raise Error(message)
    return entry


def explain_tag(entry: Entry, dialect: Dialect) -> Answer:
    """Returns how the subfields of a field are typed, and where in MARC they go."""
    targets = Targets(dialect)
    names: Answer = [_heading(entry)]
    if german_name(entry) not in ("", field_name(entry)):
        names.append(gettext("German name: {name}", name=german_name(entry)))
    head = ("PICA3", "PICA+", gettext("Meaning"), "MARC 21")
    subfields: Answer = [Table([head, *sign_rows(entry, targets)])] if entry.signs else []
    summary: Answer = [f"MARC 21: {marc_summary(entry, targets)}"]
    if item_codes := " ".join(f"${code}" for code in codes_read_for_items(entry, dialect)):
        summary.append(
            gettext(
                "That is for the profile native. The others read {codes} for 852, 952 and the other item fields.",
                codes=item_codes,
            )
        )
    code_rows = [(gettext(typed), marc) for typed, marc in dialect.code_tables.get(entry.pica3, ())]
    codes: Answer = [Table(code_rows)] if code_rows else []
    return join_paragraphs([names, subfields, summary, codes])


def codes_read_for_items(entry: Entry, dialect: Dialect) -> list[str]:
    """Returns the codes of the field's subfields that 852, 952, holdings records and the items table are made from."""
    codes_read = ""
    for tags, codes in dialect.items.reads.items():
        if entry.pica3 in expand_tags(tags):
            codes_read += "".join(codes)
    return list(dict.fromkeys(sign.code for sign in entry.signs if sign.code in codes_read))


def explain_line(line: str, entry: Entry, record_type: str, settings: Settings) -> Answer:
    """Returns the subfields of a PICA3 line, the MARC that it gives, and any findings.

    A minimal record is converted with and without the line. What differs is the line's MARC. So is a field in which the
    line replaces a default, even by the same value.
    """
    line = _PLACEHOLDER.sub(_EXAMPLE_LINK, line)
    minimal_lines = ["0100 100000002", f"0500 {record_type}", "4000 …"]
    other_lines = [other for other in minimal_lines if other[:4] != entry.pica3]
    parser = Parser(settings.site.dialect)
    findings: list[Finding] = []
    findings_without_line: list[Finding] = []
    ledger = Ledger()
    try:
        record_without_line = _parse(other_lines, parser, ignore_finding)
        record_with_line = _parse([*other_lines, line], parser, findings.append)
        marc_without_line = _convert(record_without_line, settings, Ledger(), findings_without_line.append)
        marc_with_line = _convert(record_with_line, settings, ledger, findings.append)
    except Rejected as rejection:
        # The finding's place is left out, since it is in a record that the user has never seen.
        raise Error(message_of(rejection.finding)) from None
    findings += ledger.findings()
    replaced_tags = _tags_of_replaced_defaults(findings_without_line, findings)
    # What the minimal record lacks says nothing about the line.
    findings = [finding for finding in findings if finding.rule != VALUE_ASSUMED or finding.tag]

    marc_of_line = [field for field in marc_with_line if field not in marc_without_line or field.tag in replaced_tags]
    added_marc: Answer = [_format_marc_field(field) for field in marc_of_line]
    answer: Answer = [_heading(entry), "", _subfield_table(record_with_line, entry), ""]
    answer += added_marc or [gettext("The line adds nothing to the MARC record.")]
    answer += map(describe_finding, findings)
    return answer


def _tags_of_replaced_defaults(without_line: list[Finding], with_line: list[Finding]) -> set[str]:
    """Returns the MARC tags of the values that are assumed only as long as the record lacks the line."""
    replaced = set(map(assumption_in, without_line)) - set(map(assumption_in, with_line))
    tags: set[str] = set()
    for assumption in filter(None, replaced):
        tags |= {place[:3] for place in assumption.marc.split()}  # A place is such as `008/35-37`.
    return tags


def _heading(entry: Entry) -> str:
    heading = f"{entry.pica3} = {entry.plus}  {field_name(entry)}"
    return f"{heading} ({gettext('repeatable')})" if entry.repeat else heading


def _parse(lines: list[str], parser: Parser, report: Reporter) -> Record:
    record = parser.parse(Frame("pica3", "\n".join(lines), "", 1), report)
    return record or Record([], parser.dialect.directory)


def _convert(record: Record, settings: Settings, ledger: Ledger, report: Reporter) -> list[MarcField]:
    # A site's step may fail for no other reason than that the record is minimal.
    converted = Converter(settings, Catalogue(), steps="try").convert(record, report)
    converted.enter_in(ledger)
    return converted.marc.fields() if converted.marc else []


def _subfield_table(record: Record, entry: Entry) -> Table:
    """Returns a row with code, value and meaning for each subfield that the record has under the entry's tag."""
    labels: dict[str, str] = {}
    for sign in entry.signs:
        labels.setdefault(sign.code, subfield_name(sign))
    rows = []
    for field in record.fields(entry.pica3):
        rows += [(f"${code}", value, labels.get(code, "")) for code, value in field]
    return Table(rows)


def _format_marc_field(field: MarcField) -> MarcLine:
    """Returns a field as the MARC 21 manual shows it, with `#` for a blank: `264 #1 $aHusum`."""
    if not field.indicators:
        data = field.get("").replace(" ", "#")
        return MarcLine(field.tag, [data])
    indicators = field.indicators.replace(" ", "#")
    subfields = [f"${code}{value.translate(VISIBLE_NON_SORT_MARKS)}" for code, value in field.subfields]
    return MarcLine(f"{field.tag} {indicators}", subfields)
