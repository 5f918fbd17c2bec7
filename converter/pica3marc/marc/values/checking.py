"""Applies the forms to a record, and to the records that it links to."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from pica3marc.links.catalogue import Catalogue, PartCounts
from pica3marc.reporting.findings import Reporter, excerpt, finding_about, ignore_finding
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import LINK, Subfield
from pica3marc_mappings.shared.fixed_forms import FORMS, NUMBER_GROUPS, WITH_TERMS
from pica3marc_mappings.tables.directory import Directory

from . import forms
from .forms import Flaw

_Test = Callable[[str], Flaw | None]
_Tests = tuple[dict[str, _Test], _Test | None]
"""By code, and the test for any other code."""


class Checked(NamedTuple):
    record: Record
    """The one that was given, unless a value had to change."""
    left_out: dict[tuple[int, Subfield], str]
    """Each with the `id` of its field, and with the code for "unknown" if that stands in its place."""


def check_values(record: Record, report: Reporter) -> Checked:
    changed: dict[int, Field] = {}
    left_out: dict[tuple[int, Subfield], str] = {}
    tests = _tests_by_tag(record.directory)
    for field in record:
        if field.tag in tests and (replacements := _replacements(field, tests[field.tag], record, report, left_out)):
            subfields = ((pair[0], replacements.get(pair, pair[1])) for pair in field if replacements.get(pair) != "")
            changed[id(field)] = field.with_subfields(subfields)
    if not changed:
        return Checked(record, {})
    fields = (changed.get(id(field), field) for field in record)
    return Checked(record.with_fields(field for field in fields if field.subfields), left_out)


@lru_cache(maxsize=16)
def _tests_by_tag(directory: Directory) -> dict[str, _Tests]:
    numbers = {entry.tag for entry in directory if entry.tag.startswith(NUMBER_GROUPS)}
    return {tag: _tests_for(tag) for tag in directory.tags_of_links.union(FORMS, numbers)}


def _tests_for(tag: str) -> _Tests:
    tests = {code: forms.FLAW_IN[form] for code, form in FORMS.get(tag, {}).items()}
    # In an item, $9 may be a library's own number.
    link = {LINK: forms.idn} if tag < "1" else {}
    return link | tests, forms.any_number if tag.startswith(NUMBER_GROUPS) else None


def _replacements(
    field: Field, tests: _Tests, record: Record, report: Reporter, left_out: dict[tuple[int, Subfield], str]
) -> dict[Subfield, str]:
    by_code, otherwise = tests
    replacements = {}
    for code, value in field.subfields:
        if (test := by_code.get(code, otherwise)) and (bare := value.strip()):
            if flaw := test(bare):
                report(finding_about(record, field, flaw.rule, "warning", excerpt(flaw.message)))
                replacements[code, value] = flaw.value
                if flaw.is_stand_in or not flaw.value:
                    left_out[id(field), (code, value)] = flaw.value
            elif bare != value and test is not otherwise:
                replacements[code, value] = bare
    if field.tag in WITH_TERMS and "0" not in field and (flaw := forms.terms_with_no_number(field.get("f"))):
        report(finding_about(record, field, flaw.rule, "warning", excerpt(flaw.message)))
    return replacements


class CheckedCatalogue(Catalogue):
    """A link shows the numbers of its target as the target's own MARC has them."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue

    def get(self, idn: str) -> Record | None:
        record = self._catalogue.get(idn)
        return record and check_values(record, ignore_finding).record

    def authority(self, idn: str) -> Heading | None:
        return self._catalogue.authority(idn)

    def is_department(self, idn: str) -> bool:
        return self._catalogue.is_department(idn)

    def parts(self, idn: str) -> PartCounts:
        return self._catalogue.parts(idn)
