"""Writes records as PICA3, normalized PICA+ or PICA Plain."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

from pica3marc.pica.download import library_line
from pica3marc.pica.parsing.parser import refuse_authority
from pica3marc.pica.parsing.pica3 import Pica3Parser
from pica3marc.reporting.findings import Finding, Reporter, excerpt, finding_about, ignore_finding
from pica3marc_mappings.grammar import script_prefix
from pica3marc_mappings.grammar.regular_field import UNSIGNED, RegularGrammar
from pica3marc_mappings.model.record import OWNER_TAG, Field, Record
from pica3marc_mappings.model.tags import BLANKS, EXPANSION, ITEM_START, LINK, Subfield
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry, Sign

FORMATS = ("pica3", "plus", "plain")
_BREAKS_A_LINE = re.compile("[\n\r\ud800-\udfff]")
_BREAKS_PLUS = re.compile("[\n\x1d-\x1f\ud800-\udfff]")


class PicaWriter:
    def __init__(self, dialect: Dialect) -> None:
        self._dialect = dialect
        self._parser = Pica3Parser(dialect.directory)

    def write(self, record: Record, notation: str, report: Reporter) -> str:
        """The record with the line ends that close it."""
        if notation == "pica3":
            return "\n".join(self.pica3_lines(record, report)) + "\n\n"
        forbidden = _BREAKS_PLUS if notation == "plus" else _BREAKS_A_LINE
        fields = []
        for field in _in_plus_order(record):
            if field.tag.isdigit():
                report(_has_no_tag("PICA+", self.line(field), field, record))
            else:
                fields.append(_cleaned(field, forbidden, record, report))
        if notation == "plain":
            return "\n".join(map(str, fields)) + "\n\n"
        return (
            "".join(
                f"{field.plus} " + "".join([f"\x1f{code}{value}" for code, value in field.in_full]) + "\x1e"
                for field in fields
            )
            + "\n"
        )

    def pica3_lines(self, record: Record, report: Reporter) -> list[str]:
        refuse_authority(record)
        lines = []
        left_out: dict[str, None] = {}
        item = ""
        for field in _in_pica3_order(record):
            entry = self._dialect.directory.for_pica3(field.pica3)
            if field.tag.startswith("1") and field.is_item:
                item = ""
            if field.tag == OWNER_TAG and not (entry and entry.signs):
                lines.append(library_line(dict(field.subfields)))
            elif entry and not entry.signs:
                left_out[f"the system field {field.tag}"] = None
            elif not field.pica3:
                report(_has_no_tag("PICA3", str(field), field, record))
            else:
                if entry and entry.is_of_a_copy:
                    if field.occurrence != item and field.pica3 != ITEM_START:
                        lines.append(_item_tag(field))
                    item = field.occurrence
                if field.expansion:
                    left_out["all that a dump tells of linked records"] = None
                lines.append(self._checked_line(_cleaned(field, _BREAKS_A_LINE, record, report), entry, record, report))
        if left_out:
            report(finding_about(record, None, "left-out", "info", f"PICA3 has no place for {', '.join(left_out)}"))
        return [unicodedata.normalize("NFC", line) for line in lines]

    def line(self, field: Field) -> str:
        """One field as a cataloguer would know it, for a message."""
        entry = self._dialect.directory.for_pica3(field.pica3)
        if not field.pica3 or (entry and not entry.signs):
            return str(field)
        line = self._checked_line(field, entry, Record([], self._dialect.directory), ignore_finding)
        return unicodedata.normalize("NFC", line)

    def _checked_line(self, field: Field, entry: Entry | None, record: Record, report: Reporter) -> str:
        if field.typed:
            return field.typed
        if entry is None:
            return f"{field.pica3} {field.get('a')}"
        grammar = self._parser.grammar(entry)
        tag = _item_tag(field) if entry.pica3 == ITEM_START else entry.pica3
        stored = self._as_pica3_has_them(field, entry, grammar.regular)
        lines = []
        # Text that looks like a lead-in reads back right only behind its own sign, if the dialect has one.
        for may_be_bare in (True, False):
            content, subfields = _spelled(grammar.regular, list(stored), may_be_bare=may_be_bare)
            lines.append(f"{tag} {content}".rstrip(BLANKS))
            if _trimmed(grammar.read(content.strip(BLANKS))[0]) == _trimmed(subfields):
                return lines[-1]
        message = f"{excerpt(str(field))} does not read back the same from its PICA3 form: {excerpt(lines[0])}"
        report(finding_about(record, field, "not-writable", "warning", message))
        return lines[0]

    def _as_pica3_has_them(self, field: Field, entry: Entry, grammar: RegularGrammar) -> list[Subfield]:
        subfields = [pair for pair in field.subfields if not (entry.counter and pair[0] == "x")]
        if field.expansion and grammar.expansion:
            after_link = next((n for n, (code, _) in enumerate(subfields, 1) if code == LINK), 0)
            text = self._dialect.linking.as_text(field, entry, self._dialect.expanded_title(field))
            subfields.insert(after_link, (EXPANSION, text))
        return subfields


def _spelled(grammar: RegularGrammar, subfields: list[Subfield], *, may_be_bare: bool) -> tuple[str, list[Subfield]]:
    """The content of a PICA3 line, and the subfields in the order that it gives them."""
    length = script_prefix.prefix_length(subfields)
    ordered, rest = subfields[:length], subfields[length:]
    content = script_prefix.spelled(ordered)
    inner: dict[str, Sign] = {}
    for sign in sorted(grammar.inner, key=lambda sign: sign.old):
        inner.setdefault(sign.code, sign)
    unsigned = None if grammar.unsigned is UNSIGNED or grammar.unsigned.old else grammar.unsigned.code
    for sign in grammar.opening:
        codes = [code for code, _ in rest]
        if sign.old or sign.code not in codes:
            continue
        position = codes.index(sign.code)
        if sign.code in inner and position:
            continue
        ordered.append(rest.pop(position))
        content += sign.before + ordered[-1][1] + sign.after + (" " if sign.blank_after else "")
    first_text = next((pair for pair in rest if pair[0] == unsigned), None)
    if first_text and _has_dollar(inner, first_text[0]):
        # With a sign of its own it can keep its place, unless what stands before it needs the text to lean on.
        leans = rest[0][0] in inner and not _has_dollar(inner, rest[0][0]) and rest[0][0] != LINK
        follows_link = bool(ordered) and ordered[-1][0] == LINK
        if not leans and (follows_link or rest[0] is not first_text or not may_be_bare):
            first_text = None
    if first_text:
        rest.remove(first_text)
        ordered.append(first_text)
        content += first_text[1].lstrip(" ") if content.endswith(" ") else first_text[1]
    for code, value in rest:
        if code in inner:
            content += inner[code].before + value + inner[code].after
        else:
            content += value if code == EXPANSION and grammar.expansion else f"${code}{value}"
    return content, ordered + rest


def _has_dollar(signs: Mapping[str, Sign], code: str) -> bool:
    return code in signs and signs[code].before.startswith("$")


def _trimmed(subfields: Sequence[Subfield]) -> list[Subfield]:
    """Blanks around a value, and empty values, are no content."""
    return [(code, trimmed) for code, value in subfields if (trimmed := value.strip(BLANKS))]


def _item_tag(field: Field) -> str:
    return f"E{field.occurrence or '1':0>3}"


def _has_no_tag(notation: str, text: str, field: Field, record: Record) -> Finding:
    message = f"{notation} has no tag for this field, so it is left out: {excerpt(text)}"
    return finding_about(record, field, "not-writable", "warning", message)


def _cleaned(field: Field, forbidden: re.Pattern[str], record: Record, report: Reporter) -> Field:
    if not forbidden.search("".join([code + value for code, value in field.in_full])):
        return field
    report(
        finding_about(
            record, field, "control-character", "warning", "a character that would break the output became a blank"
        )
    )
    cleaned = field.with_subfields(
        (forbidden.sub("a", code), forbidden.sub(" ", value)) for code, value in field.subfields
    )
    cleaned.expansion = tuple((forbidden.sub("a", code), forbidden.sub(" ", value)) for code, value in field.expansion)
    return cleaned


def _sorted(record: Record, *, by_pica3: bool) -> list[Field]:
    """The title, then each library with its items."""

    def place(field: Field) -> str:
        if field.tag == OWNER_TAG or (by_pica3 and field.pica3 == ITEM_START):
            return ""
        return field.pica3 if by_pica3 else field.plus

    groups = [[field for field in record if not field.is_item]]
    for library in record.libraries():
        groups += [library.local, *sorted(library.items, key=lambda item: item[0].occurrence.zfill(3))]
    return [field for group in groups for field in sorted(group, key=place)]


def _in_pica3_order(record: Record) -> list[Field]:
    return _sorted(record, by_pica3=True)


def _in_plus_order(record: Record) -> list[Field]:
    """What came as PICA+ keeps its order."""
    return _sorted(record, by_pica3=False) if any(field.typed for field in record) else record.fields()
