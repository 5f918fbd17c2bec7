"""Finds decomposed text in a record, and brings a record into one Unicode form.

A dump has `ü` as `u` and two dots, which is NFD. A keyboard types it as one character, which is NFC.
"""

from collections.abc import Iterable
from unicodedata import is_normalized, normalize

from pica3marc.links.catalogue import Catalogue, PartCounts
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield

from .packed_record import UnicodeForm

UNICODE_FORMS: dict[str, UnicodeForm] = {"nfc": "NFC", "nfd": "NFD"}


def has_decomposed_text(record: Record) -> bool:
    """Returns whether a value of the record is not in NFC."""
    return not all(is_normalized("NFC", value) for field in record for _, value in field.in_full)


def record_in_form(record: Record, form: UnicodeForm) -> Record:
    """Returns a copy of the record with all its text in this form."""
    return record.with_fields(_field_in_form(field, form) for field in record)


def _field_in_form(field: Field, form: UnicodeForm) -> Field:
    subfields = subfields_in_form(field.subfields, form)
    expansion = subfields_in_form(field.expansion, form)
    typed = normalize(form, field.typed)
    return Field(field.tag, field.occurrence, field.pica3, subfields, field.line, expansion, typed)


def subfields_in_form(subfields: Iterable[Subfield], form: UnicodeForm) -> tuple[Subfield, ...]:
    """Returns the subfields with their values in this form."""
    return tuple((code, normalize(form, value)) for code, value in subfields)


class CatalogueInForm(Catalogue):
    """A catalogue whose titles and headings all have one Unicode form."""

    def __init__(self, catalogue: Catalogue, form: UnicodeForm) -> None:
        self._catalogue = catalogue
        self._form = form

    def get(self, idn: str) -> Record | None:
        record = self._catalogue.get(idn)
        return record_in_form(record, self._form) if record else None

    def authority(self, idn: str) -> Heading | None:
        heading = self._catalogue.authority(idn)
        if heading is None:
            return None
        name = subfields_in_form(heading.name, self._form)
        work = subfields_in_form(heading.work, self._form)
        return heading._replace(name=name, work=work, dates=normalize(self._form, heading.dates))

    def has_signless_expansions(self) -> bool:
        return self._catalogue.has_signless_expansions()

    def is_department(self, idn: str) -> bool:
        return self._catalogue.is_department(idn)

    def parts(self, idn: str) -> PartCounts:
        return self._catalogue.parts(idn)
