"""Takes one parsed record through the stages: dissolve departments, check values, map, apply the profile, run steps."""

from dataclasses import replace
from datetime import date
from typing import Literal, NamedTuple

from pica3marc.items.exporter import ExportedItems, ItemExporter
from pica3marc.items.libraries import LibraryFilter
from pica3marc.links.catalogue import Catalogue
from pica3marc.links.series_titles import SeriesTitles
from pica3marc.marc import writers
from pica3marc.marc.audit import changed_records, fates
from pica3marc.marc.audit.auditor import Auditor
from pica3marc.marc.engine import Engine, MappedRecord
from pica3marc.marc.packed_record import PackedRecord, UnicodeForm, pack_record
from pica3marc.marc.text_form import CatalogueInForm, has_decomposed_text, record_in_form
from pica3marc.marc.values import CheckedCatalogue, check_values
from pica3marc.migrate import DIALECTS_WITH_DEPARTMENTS
from pica3marc.migrate.departments import Dissolver
from pica3marc.pica.parsing.parser import reject_authority_record
from pica3marc.reporting.assumptions import VALUE_ASSUMED
from pica3marc.reporting.findings import Finding, Rejected, Reporter, finding_about
from pica3marc.reporting.ledger import FieldRows, Ledger, loss_findings
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.rules import MarcField, Rule

from .marc_steps import MarcSteps
from .settings import Settings
from .site_rules import decomposed_text_finding, merge_repeated_fields, warn_of_profile_changes

StepMode = Literal["run", "try", "skip"]
"""What to do with a site's steps. With `try`, one that fails does not reject the record."""


class ConvertedRecord(NamedTuple):
    """All that one PICA record gives."""

    marc: PackedRecord | None
    """None for a department that was dissolved into its volumes."""
    items: ExportedItems
    """The holdings records and the rows of the items table, if these are asked for."""
    ledger_rows: list[FieldRows]
    """The fate of each subfield of the record as it was read."""
    items_left_out: int = 0

    def losses(self, record: Record) -> list[Finding]:
        """Returns a finding for each field of the record that has lost a value."""
        return loss_findings(record, self.ledger_rows)

    def enter_in(self, ledger: Ledger) -> None:
        """Adds this record's counts to a ledger."""
        ledger.enter(self.ledger_rows)
        ledger.items_left_out += self.items_left_out


class Converter:
    """Converts one record at a time, and looks up the targets of its links in a catalogue."""

    def __init__(
        self, settings: Settings, catalogue: Catalogue, *, keeps_ledger: bool = True, steps: StepMode = "run"
    ) -> None:
        """With `keeps_ledger=False`, the fates of mapped records are not worked out, which saves time."""
        self._settings = settings
        self._keeps_ledger = keeps_ledger
        self._unicode_form = settings.unicode_form
        site = settings.site
        self._isil = settings.isil or site.dialect.isil
        for_koha = settings.profile == "koha"
        self._libraries = LibraryFilter(settings.library, site.dialect, settings.wanted_owners)
        self.series_titles = SeriesTitles(site.dialect.directory, catalogue)
        has_departments = site.base in DIALECTS_WITH_DEPARTMENTS
        self._dissolver = Dissolver(catalogue, no_defaults=settings.no_defaults) if has_departments else None
        self._items = ItemExporter(site, settings.item_tag, settings.item_files, self._unicode_form, for_koha=for_koha)
        self._profile = None
        dialect = site.dialect
        if settings.is_standard:
            from pica3marc.marc.standard import StandardProfile  # The default profile starts faster without it.

            self._profile = StandardProfile(self._isil, self._unicode_form, shows_all_links=for_koha)
            dialect = self._profile.adapt_dialect(dialect)
        dialect = self._items.adapt_dialect(dialect)
        auditor = Auditor(dialect, self._is_left_out) if keeps_ledger else None
        catalogue = CheckedCatalogue(catalogue)
        self._text_form = site.text_form
        self._reports_decomposed_text = site.has_rule_functions and not site.text_form
        self._has_site_rules = any(isinstance(rule, Rule) and rule.is_own for rule in dialect.rules)
        self._engine = self._make_engine(dialect, catalogue, self._text_form, auditor)
        self._steps: MarcSteps | None = None
        if site.steps and steps != "skip":
            self._steps = MarcSteps(site.steps, self._unicode_form, skips_failures=steps == "try")
            # A step sees composed text, and also the fields whose rules the site has removed.
            self._engine_of_steps = self._make_engine(replace(dialect, hidden=frozenset()), catalogue, "NFC", None)

    def _make_engine(
        self, dialect: Dialect, catalogue: Catalogue, form: UnicodeForm | None, auditor: Auditor | None
    ) -> Engine:
        """Returns an engine that sees linked records in this Unicode form, or with None as they are."""
        settings = self._settings
        if form:
            catalogue = CatalogueInForm(catalogue, form)
        return Engine(dialect, catalogue, self._isil, settings.exports_items, auditor, no_defaults=settings.no_defaults)

    def convert(self, record: Record, report: Reporter, today: date | None = None) -> ConvertedRecord:
        """Converts a record, or raises `Rejected`. `today` stands in for a missing creation date."""
        reject_authority_record(record)
        _warn_of_missing_idn_or_type(record, report)
        record = self.series_titles.mend(record)
        items = ExportedItems()
        record, fields_of_other_libraries, items.owners = self._libraries.apply(record, report)
        rows_of_other_libraries = [
            fates.rows_of(field, fates.OF_ANOTHER_LIBRARY) for field in fields_of_other_libraries
        ]

        dissolved, dissolving_findings = self._dissolve_departments(record, report)
        if dissolved is None:
            rows = changed_records.rows_of_dissolved_department(record, dissolving_findings)
            return ConvertedRecord(None, items, rows + rows_of_other_libraries)
        checked, malformed = check_values(dissolved, report)
        today = today or self._settings.today
        fields, rows = self._map(checked, today, report)
        try:
            marc = self._finish(fields, checked, items, report)
            if self._steps:
                context = self._engine_of_steps.context_of(record_in_form(checked, "NFC"), today)
                marc = self._steps.apply(marc, context, report)
            self._items.export_title(marc, items)
        except writers.TooLong as error:  # The export of items encodes MARC for its own files.
            raise rejection_for_length(record, error) from None

        if self._keeps_ledger and checked is not dissolved:
            rows = changed_records.rows_before_value_checks(dissolved, rows, malformed)
        if self._keeps_ledger and dissolved is not record:
            rows = changed_records.rows_before_dissolving(record, rows)
        items_left_out = 0 if self._settings.exports_items else len(record.items())
        return ConvertedRecord(marc, items, rows + rows_of_other_libraries, items_left_out)

    def _dissolve_departments(self, record: Record, report: Reporter) -> tuple[Record | None, list[Finding]]:
        """Returns the record with the data of its department, or None for a department; and what was reported."""
        if self._dissolver is None:
            return record, []
        findings: list[Finding] = []
        remaining = self._dissolver.apply(record, findings.append)
        for finding in findings:
            if not self._is_about_a_dropped_sort_key(finding):
                report(finding)
        return (remaining[0] if remaining else None), findings

    def _is_about_a_dropped_sort_key(self, finding: Finding) -> bool:
        """Returns whether a finding of the dissolver, which assumes only sort keys, tells of one that MARC lacks."""
        if self._profile is None or finding.rule != VALUE_ASSUMED:
            return False
        return not self._profile.keeps_sort_key_of(finding.tag)

    def _map(self, record: Record, today: date, report: Reporter) -> MappedRecord:
        """Runs the rules on the record, in the Unicode form that the site asks for."""
        if self._reports_decomposed_text and has_decomposed_text(record):
            report(decomposed_text_finding(self._settings.site))
        if not self._text_form:
            return self._engine.map(record, today, report)
        fields, rows = self._engine.map(record_in_form(record, self._text_form), today, report)
        # The ledger is about the fields that were read, and not about their copies.
        own_rows = [FieldRows(field, copy.rows) for field, copy in zip(record, rows, strict=False)]
        return MappedRecord(fields, own_rows)

    def _finish(self, fields: list[MarcField], record: Record, items: ExportedItems, report: Reporter) -> PackedRecord:
        """Applies the profile to the mapped fields, adds the items, and packs all for the writers."""
        fields = self._items.remove_ledger_fields(fields)
        if self._profile:
            if self._has_site_rules:
                warn_of_profile_changes(fields, self._profile.describe_change, record, report)
            fields = self._profile.convert_fields(fields, record)
        if self._has_site_rules:
            fields = merge_repeated_fields(fields, record, report)
        fields = self._items.export(record, fields, items, report)
        marc, damaged_tags = pack_record(fields, self._unicode_form)
        if damaged_tags:
            message = f"a control character, which MARC cannot hold, became a blank in {', '.join(damaged_tags)}"
            report(finding_about(record, None, "control-character", "warning", message))
        return self._profile.tidy_record(marc) if self._profile else marc

    def _is_left_out(self, marc_tags: str, marc_subfields: str) -> bool:
        return self._profile is not None and self._profile.is_left_out(marc_tags, marc_subfields)


def rejection_for_length(record: Record, error: writers.TooLong) -> Rejected:
    """Returns the rejection of a record that has met a length limit of ISO 2709."""
    return Rejected(finding_about(record, None, "too-long", "error", str(error)))


def _warn_of_missing_idn_or_type(record: Record, report: Reporter) -> None:
    if not record.idn:
        message = "the record has no IDN (0100), so it gets no 001"
        report(finding_about(record, None, "idn-missing", "warning", message))
    if len(record.type) < 2:
        message = "the record has no type (0500), so it counts as a book"
        report(finding_about(record, None, "type-missing", "warning", message))
