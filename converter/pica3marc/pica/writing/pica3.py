"""Writes a record as PICA3, and checks that each line reads back as the field that it was made from."""

import unicodedata
from collections.abc import Sequence

from pica3marc.pica.download import library_line
from pica3marc.pica.parsing.field_grammar import parse_content
from pica3marc.pica.parsing.parser import reject_authority_record
from pica3marc.reporting.findings import LEFT_OUT, Reporter, excerpt, finding_about, ignore_finding
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.record import OWNER_TAG, Field, Record
from pica3marc_mappings.model.tags import BLANKS, EXPANSION, ITEM_START, LINK, Subfield
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry

from .field_content import format_content
from .preparation import BREAKS_A_LINE, no_tag_finding, replace_forbidden, sort_fields


class Pica3Writer:
    """Turns the records and fields of one dialect into PICA3 lines, in NFC."""

    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect

    def record_lines(self, record: Record, report: Reporter) -> list[str]:
        """Returns the lines of a record, and reports what PICA3 cannot hold."""
        reject_authority_record(record)
        lines = []
        left_out = []
        current_item = ""
        for field in sort_fields(record, _sort_key):
            entry = self._dialect.directory.for_pica3(field.pica3)
            if field.is_item and field.tag.startswith("1"):  # Each library numbers its items anew.
                current_item = ""
            if field.tag == OWNER_TAG and not (entry and entry.signs):
                lines.append(library_line(dict(field.subfields)))
            elif _is_system_field(entry):
                left_out.append(f"the system field {field.tag}")
            elif not _has_pica3_tag(field):
                report(no_tag_finding("PICA3", str(field), field, record))
            else:
                if entry and entry.is_copy_level:
                    lines += _missing_item_line(field, current_item)
                    current_item = field.occurrence
                if field.expansion:
                    left_out.append(self._describe_expansion(field))
                cleaned = replace_forbidden(field, BREAKS_A_LINE, record, report)
                lines.append(self._field_line(cleaned, entry, record, report))
        if left_out:
            message = f"PICA3 has no place for {', '.join(dict.fromkeys(left_out))}"
            report(finding_about(record, None, LEFT_OUT, "info", message))
        return [unicodedata.normalize("NFC", line) for line in lines]

    def _describe_expansion(self, field: Field) -> str:
        """Returns words for what is lost of a dump's expansion. GND numbers are named, since MARC needs them."""
        if ExpansionPart.GND_NUMBER in self._dialect.linking.parts_of(field):
            return "the GND numbers and other data that a dump gives of linked names and subjects"
        return "the data that a dump gives about linked records"

    def display_line(self, field: Field) -> str:
        """Returns the line of one field, and reports nothing. A field with no PICA3 form is shown in PICA Plain."""
        entry = self._dialect.directory.for_pica3(field.pica3)
        if not _has_pica3_tag(field) or _is_system_field(entry):
            return str(field)
        line = self._field_line(field, entry, Record([], self._dialect.directory), ignore_finding)
        return unicodedata.normalize("NFC", line)

    def _field_line(self, field: Field, entry: Entry | None, record: Record, report: Reporter) -> str:
        """Returns the line of a field, and reports it if the line would be read back as other subfields."""
        if field.typed:
            return field.typed
        if entry is None:
            return f"{field.pica3} {field.get('a')}"
        tag = _item_tag(field) if entry.pica3 == ITEM_START else entry.pica3
        subfields = self._subfields_to_write(field, entry)
        lines = []
        # Text that looks like a lead-in reads back right only behind its own sign, if the dialect has one.
        for prefers_unsigned in (True, False):
            content = format_content(entry, subfields, prefers_unsigned=prefers_unsigned)
            line = f"{tag} {content.text}".rstrip(BLANKS)
            read_back = parse_content(entry, content.text.strip(BLANKS)).subfields
            if _without_blanks(read_back) == _without_blanks(content.subfields):
                return line
            lines.append(line)
        usual_line = lines[0]
        message = f"{excerpt(str(field))} would change if its PICA3 form were read again: {excerpt(usual_line)}"
        report(finding_about(record, field, "not-writable", "warning", message))
        return usual_line

    def _subfields_to_write(self, field: Field, entry: Entry) -> list[Subfield]:
        """Returns the subfields without the counter, which the tag implies, and with a dump's expansion as one text."""
        subfields = list(field.subfields)
        if entry.counter:
            subfields = [(code, value) for code, value in subfields if code != "x"]
        if field.expansion and entry.expansion_sign:
            codes = [code for code, _ in subfields]
            after_link = codes.index(LINK) + 1 if LINK in codes else 0
            text = self._dialect.linking.as_text(field, entry, self._dialect.expanded_title(field))
            subfields.insert(after_link, (EXPANSION, text))
        return subfields


def _sort_key(field: Field) -> str:
    """Returns the PICA3 tag, or "" for the fields that open a library or an item and so must come first."""
    if field.tag == OWNER_TAG or field.pica3 == ITEM_START:
        return ""
    return field.pica3


def _has_pica3_tag(field: Field) -> bool:
    """Returns whether the directory gives a field a PICA3 tag. If none is known, it lists the field as `046E/01`."""
    return bool(field.pica3) and "/" not in field.pica3


def _is_system_field(entry: Entry | None) -> bool:
    """Tells whether the directory knows the field, but has no signs to type it with."""
    return entry is not None and not entry.signs


def _missing_item_line(field: Field, current_item: str) -> list[str]:
    """Returns an empty item line such as `E002`, if the field starts another item and is no such line itself."""
    if field.occurrence != current_item and field.pica3 != ITEM_START:
        return [_item_tag(field)]
    return []


def _item_tag(field: Field) -> str:
    """Returns the tag that opens the field's item: `E002` for the occurrence 02."""
    number = field.occurrence or "1"
    return f"E{number:0>3}"


def _without_blanks(subfields: Sequence[Subfield]) -> list[Subfield]:
    """Returns the subfields without blanks around their values, and without those that are then empty."""
    stripped = ((code, value.strip(BLANKS)) for code, value in subfields)
    return [(code, value) for code, value in stripped if value]
