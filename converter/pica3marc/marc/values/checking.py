"""Checks the values of a record, and those of the records that it links to."""

from functools import lru_cache
from typing import NamedTuple

from pica3marc.links.catalogue import Catalogue, PartCounts
from pica3marc.reporting.findings import Reporter, excerpt, finding_about, ignore_finding
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import LINK, Subfield
from pica3marc_mappings.shared.fixed_forms import FORMS, NUMBER_TAG_PREFIXES, TAGS_WITH_PRICE
from pica3marc_mappings.tables.directory import Directory

from . import forms
from .forms import Flaw, ValueCheck


class RecordWithValidValues(NamedTuple):
    """What the checks make of a record."""

    record: Record
    """The very record that was given, unless a value had to change."""
    left_out: dict[tuple[int, Subfield], str]
    """Each subfield that was taken out, with the `id` of its field. The value is the code for "unknown" that took
    its place, or "" if nothing did."""


class _FieldChecks(NamedTuple):
    """The checks for the subfields of one PICA+ tag."""

    by_code: dict[str, ValueCheck]
    for_other_codes: ValueCheck | None


def check_values(record: Record, report: Reporter) -> RecordWithValidValues:
    """Returns the record with its flawed values repaired or left out, and warns of each flaw."""
    checks_by_tag = _checks_by_tag(record.directory)
    checker = _RecordChecker(record, report)
    # Fields with the same content are equal, so only `id` tells them apart.
    changed_fields: dict[int, Field] = {}
    for field in record:
        if field.tag in checks_by_tag:
            replacements = checker.find_replacements(field, checks_by_tag[field.tag])
            if replacements:
                changed_fields[id(field)] = _replace_values(field, replacements)
    if not changed_fields:
        return RecordWithValidValues(record, {})
    fields = [changed_fields.get(id(field), field) for field in record]
    return RecordWithValidValues(record.with_fields(field for field in fields if field.subfields), checker.left_out)


@lru_cache(maxsize=16)
def _checks_by_tag(directory: Directory) -> dict[str, _FieldChecks]:
    """Returns the checks for each PICA+ tag that has a link, a number or another value of fixed form."""
    tags_of_numbers = {entry.tag for entry in directory if entry.tag.startswith(NUMBER_TAG_PREFIXES)}
    tags = directory.tags_of_links.union(FORMS, tags_of_numbers)
    return {tag: _checks_for(tag) for tag in tags}


def _checks_for(tag: str) -> _FieldChecks:
    by_code: dict[str, ValueCheck] = {}
    is_title_field = tag.startswith("0")
    if is_title_field:  # In an item, $9 may be a library's own number.
        by_code[LINK] = forms.check_idn
    for code, form in FORMS.get(tag, {}).items():
        by_code[code] = forms.CHECKS[form]
    holds_numbers = tag.startswith(NUMBER_TAG_PREFIXES)
    return _FieldChecks(by_code, forms.check_not_rounded if holds_numbers else None)


class _RecordChecker:
    """Checks the fields of one record, and collects the subfields that are left out."""

    def __init__(self, record: Record, report: Reporter) -> None:
        self._record = record
        self._report = report
        self.left_out: dict[tuple[int, Subfield], str] = {}

    def find_replacements(self, field: Field, checks: _FieldChecks) -> dict[Subfield, str]:
        """Warns of each flaw in a field, and returns the new value for each subfield that has one or needs trimming."""
        replacements = {}
        for subfield in field.subfields:
            code, value = subfield
            check = checks.by_code.get(code, checks.for_other_codes)
            trimmed = value.strip()
            if check is None or not trimmed:
                continue
            if flaw := check(trimmed):
                self._warn(field, flaw)
                replacements[subfield] = flaw.replacement
                if flaw.loses_value:
                    self.left_out[id(field), subfield] = flaw.replacement
            elif trimmed != value and code in checks.by_code:
                replacements[subfield] = trimmed
        has_terms_but_no_number = field.tag in TAGS_WITH_PRICE and "0" not in field
        if has_terms_but_no_number and (flaw := forms.check_terms_for_number(field.get("f"))):
            self._warn(field, flaw)
        return replacements

    def _warn(self, field: Field, flaw: Flaw) -> None:
        self._report(finding_about(self._record, field, flaw.rule, "warning", excerpt(flaw.message)))


def _replace_values(field: Field, replacements: dict[Subfield, str]) -> Field:
    """Returns a copy of the field with the new values. A subfield whose new value is empty is left out."""
    subfields = []
    for code, value in field.subfields:
        replacement = replacements.get((code, value))
        if replacement is None:
            subfields.append((code, value))
        elif replacement:
            subfields.append((code, replacement))
    return field.with_subfields(subfields)


class CheckedCatalogue(Catalogue):
    """A catalogue whose titles have checked values, so that a link shows the same numbers as its target's MARC."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue

    def get(self, idn: str) -> Record | None:
        record = self._catalogue.get(idn)
        if record is None:
            return None
        return check_values(record, ignore_finding).record

    def has_signless_expansions(self) -> bool:
        return self._catalogue.has_signless_expansions()

    def authority(self, idn: str) -> Heading | None:
        return self._catalogue.authority(idn)

    def is_department(self, idn: str) -> bool:
        return self._catalogue.is_department(idn)

    def parts(self, idn: str) -> PartCounts:
        return self._catalogue.parts(idn)
