"""Exports the items of a record, into its title and into the item files, as the profile and the options ask."""

import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import NamedTuple

from pica3marc.dialects.site_mapping import Site
from pica3marc.marc import writers
from pica3marc.marc.packed_record import PackedRecord, UnicodeForm, pack_record
from pica3marc.reporting.findings import Finding, Reporter, excerpt, finding_about
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import NO_DAY
from pica3marc_mappings.model.tags import ITEM_START, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.items import unknown_owner_message
from pica3marc_mappings.tables.rules import AnyRule, MarcField, RecordRule

from . import folio, folio_project, holdings, koha
from .description import DescribedItem, TitleFacts, describe_items
from .ledger_rules import ItemLedgerRules, is_for_ledger_only
from .libraries import OwnerCount
from .pieces import describe_missing_pieces
from .site_codes import SiteCodes, UnlistedCode

# The tags under which items can stand in their title. The dialect's own rules make 924, and this module the others.
NATIVE_ITEM_TAG = "924"
_STANDARD_ITEM_TAG = "852"
_KOHA_ITEM_TAG = "952"
# The only format of MARC that folio-migration-tools reads.
_ISO_2709 = "marc"


class ItemFiles(NamedTuple):
    """Says which files are written beside the titles."""

    holdings_format: str = ""
    """The format of the holdings records, or empty if none are written."""
    table: bool = False
    """Whether the table of items is written."""
    project: bool = False
    """Whether a project for folio-migration-tools is written."""


class UniqueValue(NamedTuple):
    """A barcode or item number, which the target system accepts only once."""

    kind: str
    """`barcode` or `item number`."""
    key: str
    """The value as the target system compares it."""
    finding: Finding
    """The warning to give if the value is a repeat. Its message is just the value, until `ItemChecks` words it."""


@dataclass(slots=True)
class ExportedItems:
    """The holdings, rows and counts that come from the items of one record. It is false if it is empty."""

    holdings: list[bytes] = field(default_factory=list)
    """The encoded holdings records."""
    rows: list[bytes] = field(default_factory=list)
    """The encoded lines for the table of items."""
    unique: list[UniqueValue] = field(default_factory=list)
    unlisted: list[UnlistedCode] = field(default_factory=list)
    owners: list[OwnerCount] = field(default_factory=list)
    """What `--library` did with the items of each owner."""
    project_data: list[tuple[str, bytes]] = field(default_factory=list)
    """Encoded records and rows for the FOLIO project, each after the name of its file."""
    project_codes: list[folio_project.MapRow] = field(default_factory=list)

    def relocate_findings(self, relocate: Callable[[Finding], Finding]) -> "ExportedItems":
        """Returns a copy whose findings have the file and line that `relocate` gives them.

        The feed needs this, since it converts a record apart from the file that the record came in.
        """
        relocated = [value._replace(finding=relocate(value.finding)) for value in self.unique]
        return replace(self, unique=relocated)

    def __bool__(self) -> bool:
        return bool(self.holdings or self.rows or self.unique or self.unlisted or self.owners or self.project_data)


class ItemExporter:
    """Exports the items of each record of a run. For Koha, it also gives each title its item type."""

    def __init__(self, site: Site, item_tag: str, files: ItemFiles, form: UnicodeForm, *, for_koha: bool) -> None:
        """`item_tag` is the tag under which the items stand in their title: 924, 852, 952, or empty for none."""
        self._dialect = site.dialect
        self._item_tag = item_tag
        self._files = files
        self._form = form
        self._for_koha = for_koha
        self._writes_files = any(files)
        self._exports_items = item_tag in (_STANDARD_ITEM_TAG, _KOHA_ITEM_TAG) or self._writes_files
        # The code tables are read only if they are needed, since a mapping file may use their names for other things.
        needs_site_codes = for_koha or self._writes_files
        self._codes = SiteCodes(site if needs_site_codes else Site())

    def adapt_dialect(self, dialect: Dialect) -> Dialect:
        """Returns the dialect without the item rules that this export replaces, and with the rules for the ledger."""
        if not self._exports_items:
            return dialect
        ledger_rules = ItemLedgerRules(
            self._dialect,
            writes_coded_runs=self._item_tag == NATIVE_ITEM_TAG,
            writes_branches=self._item_tag == _KOHA_ITEM_TAG or self._writes_files,
        )
        kept_rules = [rule for rule in dialect.rules if not self._replaces(rule)]
        return replace(dialect, rules=[*kept_rules, *ledger_rules.rules()])

    def _replaces(self, rule: AnyRule) -> bool:
        """Returns whether this export takes the place of a rule of the dialect."""
        if not isinstance(rule, RecordRule):
            return False
        if self._item_tag:
            return rule.targets == NATIVE_ITEM_TAG and self._item_tag != NATIVE_ITEM_TAG
        # The items go only to files of their own, so the title gets nothing of them.
        return self._reads_only_item_fields(rule)

    def _reads_only_item_fields(self, rule: RecordRule) -> bool:
        entries = [self._dialect.directory.for_pica3(tag) for tags in rule.reads for tag in expand_tags(tags)]
        known_entries = [entry for entry in entries if entry]
        return bool(known_entries) and all(entry.is_item for entry in known_entries)

    def remove_ledger_fields(self, marc: list[MarcField]) -> list[MarcField]:
        """Returns the mapped fields without those that `ledger_rules` made only for the ledger."""
        if not self._exports_items:
            return marc
        return [marc_field for marc_field in marc if not is_for_ledger_only(marc_field)]

    def export(
        self, record: Record, marc: list[MarcField], exported: ExportedItems, report: Reporter
    ) -> list[MarcField]:
        """Returns the title's MARC with the fields for its items, and adds all other output to `exported`.

        Raises `writers.TooLong` if a holdings record does not fit its format.
        """
        items = list(describe_items(record, self._dialect)) if self._exports_items else []
        if not items and not self._for_koha:
            return marc
        # Forget the codes of the previous record, in case it was rejected halfway.
        self._codes.take_unlisted()
        self._codes.take_refusals()
        title = TitleFacts.from_marc(record.type, marc)
        export = _RecordExport(record, title, self._codes, self._form, exported, report)
        added = []
        if self._for_koha:
            added += export.build_koha_fields(marc, items if self._item_tag == _KOHA_ITEM_TAG else [])
        if self._item_tag == _STANDARD_ITEM_TAG:
            added += holdings.build_embedded_fields([described.item for described in items], marc)
        for position, described in enumerate(items, 1):
            self._check_item(described, export)
            if self._writes_files:
                export.add_to_files(described, position, self._files)
        exported.unlisted += self._codes.take_unlisted()
        leader, *fields = marc
        return [leader, *sorted(fields + added, key=attrgetter("tag"))]

    def export_title(self, marc: PackedRecord, exported: ExportedItems) -> None:
        """Adds the finished title to the FOLIO project, if there is one. Raises `writers.TooLong`."""
        if self._files.project:
            exported.project_data.append((folio_project.TITLES, writers.FORMATS[_ISO_2709].encode(marc)))

    def _check_item(self, described: DescribedItem, export: "_RecordExport") -> None:
        """Warns of an unknown owner, an impossible date and missing pieces, and notes the barcodes."""
        item, fields = described
        if self._item_tag == _STANDARD_ITEM_TAG and not item.owner.label:
            export.warn("item-owner-unknown", described.first_field, unknown_owner_message(fields))
        typed_date = fields.value(ITEM_START, "a")
        if not item.entered and typed_date not in ("", *NO_DAY):
            export.warn("value-invalid", fields.fields(ITEM_START)[0], f"{typed_date} is no real date, and is left out")
        writes_pieces = self._item_tag == _KOHA_ITEM_TAG or self._files.table or self._files.project
        if not writes_pieces:
            return
        for message in describe_missing_pieces(item):
            export.warn("item-pieces-unknown", described.first_field, message)
        for barcode in item.barcodes:
            stored_barcode = barcode.number[: koha.BARCODE_LIMIT] if self._for_koha else barcode.number
            if stored_barcode:
                export.note_unique_value("barcode", stored_barcode, barcode.number, described.first_field)


@dataclass
class _RecordExport:
    """Builds the output for the items of one record, and reports what does not fit."""

    record: Record
    title: TitleFacts
    codes: SiteCodes
    form: UnicodeForm
    exported: ExportedItems
    report: Reporter

    def warn(self, rule: str, source: Field | None, message: str) -> None:
        self.report(finding_about(self.record, source, rule, "warning", excerpt(message)))

    def note_unique_value(self, kind: str, stored_value: str, value: str, source: Field) -> None:
        """Notes a value that no other item may have. `stored_value` is as much of it as the target system keeps."""
        finding = finding_about(self.record, source, "item-repeated", "warning", value)
        self.exported.unique.append(UniqueValue(kind, stored_value.casefold(), finding))

    def build_koha_fields(self, marc: list[MarcField], items: list[DescribedItem]) -> list[MarcField]:
        """Returns a 942 with the item type, unless a site's own rule has made one, and a 952 for each piece."""
        own_type_field = koha.find_type_field(marc)
        type_by_site_rule = own_type_field.get("c") if own_type_field else ""
        added = [] if own_type_field else [koha.build_type_field(self.title, self.codes)]
        self._warn_of_refused_codes(None)
        for marc_field in marc + added:
            self._warn_of_long_values(marc_field, None)
        for described in items:
            item_fields = koha.build_item_fields(described.item, self.title, type_by_site_rule, self.codes)
            self._warn_of_refused_codes(described.first_field)
            for item_field in item_fields:
                self._warn_of_long_values(item_field, described.first_field)
            branch = item_fields[0].get("a")
            self._warn_of_long_isil(described, branch)
            if not branch:
                self._warn_of_missing_owner(described, "no branch, and Koha cannot lend it")
            added += item_fields
        return added

    def _warn_of_refused_codes(self, source: Field | None) -> None:
        for message in self.codes.take_refusals():
            self.warn("code-invalid", source, message)

    def _warn_of_missing_owner(self, described: DescribedItem, consequence: str) -> None:
        key = next(iter(described.item.owner.codes), "")
        message = f'no code is known for the library, so the item gets {consequence}; enter one for "{key}" in BRANCHES'
        self.warn("item-owner-unknown", described.first_field, message)

    def _warn_of_long_values(self, marc_field: MarcField, source: Field | None) -> None:
        for message in koha.describe_long_values(marc_field):
            self.warn("value-too-long", source, message)

    def _warn_of_long_isil(self, described: DescribedItem, branch: str) -> None:
        isil = described.item.owner.isil
        if len(isil) > koha.BRANCH_LIMIT and self.codes.listed_branch(described.item) is None:
            instead = f"the branch {branch}" if branch else "no branch"
            message = f"{isil} is too long for Koha, so the item gets {instead}; BRANCHES can give it a code"
            self.warn("value-too-long", described.first_field, message)

    def add_to_files(self, described: DescribedItem, position: int, files: ItemFiles) -> None:
        """Adds an item's holdings record and table rows. With no EPN, it is numbered by its position in the title."""
        number = described.item.number or join_nonempty("-", self.title.idn, str(position))
        self.note_unique_value("item number", number, number, described.first_field)
        location = folio.location_code(described.item, self.codes)
        if location == folio.NO_LOCATION:
            self._warn_of_missing_owner(described, f"the location {location}")
        if files.holdings_format:
            self.exported.holdings.append(self._encode_holdings(described, number, location, files.holdings_format))
        if not files.table and not files.project:
            return
        rows = folio.build_rows(described.item, number, location, self.title, self.codes)
        self._warn_of_refused_codes(described.first_field)
        if files.table:
            self.exported.rows += [self._encode_for_spreadsheet(described, row) for row in rows]
        if files.project:
            self._add_to_project(described, rows)

    def _encode_holdings(self, described: DescribedItem, number: str, location: str, marc_format: str) -> bytes:
        fields = holdings.build_holdings_record(described.item, number, location, self.title)
        packed, damaged_tags = pack_record(fields, self.form)
        if damaged_tags:
            message = "a control character became a blank in the holdings record"
            self.warn("control-character", described.first_field, message)
        return writers.FORMATS[marc_format].encode(packed)

    def _encode_for_spreadsheet(self, described: DescribedItem, row: folio.ItemRow) -> bytes:
        cells = []
        for column, value in row._asdict().items():
            normalized = unicodedata.normalize(self.form, value)
            cell = folio.escape_cell(normalized)
            if cell != normalized:
                message = f"so that a spreadsheet reads it as text in one cell, the table's {column} reads: {cell}"
                self.warn("cell-escaped", described.first_field, message)
            cells.append(cell)
        return folio.encode_line(cells)

    def _add_to_project(self, described: DescribedItem, rows: list[folio.ItemRow]) -> None:
        """Adds an item's holdings record, rows and codes to the FOLIO project. Values that look like formulas stay."""
        legacy_rows = [
            self._on_one_line(folio_project.with_legacy_codes(row, described.item, self.title)) for row in rows
        ]
        first = legacy_rows[0]
        holdings_file = folio_project.HIDDEN_HOLDINGS if first.hidden else folio_project.HOLDINGS
        items_file = folio_project.HIDDEN_ITEMS if first.hidden else folio_project.ITEMS
        holdings_record = self._encode_holdings(described, first.holdings_id, first.location, _ISO_2709)
        self.exported.project_data.append((holdings_file, holdings_record))
        self.exported.project_data += [(items_file, folio.encode_line(row)) for row in legacy_rows]
        self.exported.project_codes += folio_project.map_rows(first, self._on_one_line(rows[0]))

    def _on_one_line(self, row: folio.ItemRow) -> folio.ItemRow:
        """Returns a row in the run's Unicode form, without control characters. The holdings record warns of them."""
        return folio.ItemRow(*(folio.without_controls(unicodedata.normalize(self.form, value)) for value in row))
