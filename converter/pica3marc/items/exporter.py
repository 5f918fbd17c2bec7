"""Makes of a record's items what the profile and the item files want."""

import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from pica3marc.dialects.site_mapping import Site
from pica3marc.marc import writers
from pica3marc.marc.packed_record import UnicodeForm, pack_record
from pica3marc.reporting.findings import Finding, Reporter, excerpt, finding_about
from pica3marc_mappings.model.record import OWNER_TAG, Field, Record
from pica3marc_mappings.model.record_facts import NO_DAY
from pica3marc_mappings.model.tags import ITEM_START, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.signs import MOVING_WALLS
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.items import RUN_CODES, Item, ItemFields, Owner, items_of, unknown_owner
from pica3marc_mappings.tables.rules import Context, MarcField, RecordRule

from . import folio, holdings, koha
from .site_codes import SiteCodes, Unlisted
from .title import Title

NATIVE_ITEM = "924"
EVIDENCE = "ITM"
"""The tag under which the rules show the ledger what the items hold. No such field is written."""
_TAGS_OF_RUNS = ("231@", "231L")
_CODES_OF_RUNS = frozenset((*RUN_CODES, *MOVING_WALLS, "x"))


class ItemFiles(NamedTuple):
    """The outputs beside the titles."""

    holdings_format: str = ""
    table: bool = False


class UniqueValue(NamedTuple):
    """A barcode or item number, which the target system accepts only once."""

    kind: str
    key: str
    place: Finding
    """With the value as its message."""


@dataclass(slots=True)
class ExportedItems:
    """What one record gives beside its MARC."""

    holdings: list[bytes] = field(default_factory=list)
    rows: list[bytes] = field(default_factory=list)
    unique: list[UniqueValue] = field(default_factory=list)
    unlisted: list[Unlisted] = field(default_factory=list)
    libraries_met: set[str] = field(default_factory=set)

    def placed(self, move: Callable[[Finding], Finding]) -> "ExportedItems":
        """For a record that was converted away from its place in the input."""
        return replace(self, unique=[value._replace(place=move(value.place)) for value in self.unique])

    def __bool__(self) -> bool:
        return bool(self.holdings or self.rows or self.unique or self.unlisted or self.libraries_met)


class _Described(NamedTuple):
    item: Item
    fields: ItemFields


class ItemExporter:
    """`in_title` is the tag under which the items stand in their title: 924, 852, 952, or none."""

    def __init__(self, site: Site, in_title: str, files: ItemFiles, form: UnicodeForm, *, for_koha: bool) -> None:
        self._dialect = site.dialect
        self._in_title = in_title
        self._files = files
        self._form = form
        self._for_koha = for_koha
        self._wants_items = in_title in ("852", "952") or any(files)
        # A mapping file from before these tables may use their names for something else.
        self._codes = SiteCodes(site if for_koha or any(files) else Site())

    def amended(self, dialect: Dialect) -> Dialect:
        """With rules by which the ledger sees the items as they are exported."""
        if not self._wants_items:
            return dialect
        rules = [rule for rule in dialect.rules if not (isinstance(rule, RecordRule) and self._is_replaced(rule))]
        table = dialect.items
        of_items = RecordRule(self._evidence, EVIDENCE, table.reads)
        of_libraries = RecordRule(self._evidence_of_libraries, EVIDENCE, {OWNER_TAG: "ad"})
        return replace(dialect, rules=[*rules, of_items, of_libraries, *table.declared])

    def _is_replaced(self, rule: RecordRule) -> bool:
        """If the items go only to files of their own, the title gets nothing of them."""
        if self._in_title:
            return rule.targets == NATIVE_ITEM and self._in_title != NATIVE_ITEM
        entries = [self._dialect.directory.for_pica3(tag) for tags in rule.reads for tag in expand_tags(tags)]
        return any(entries) and all(entry.is_item for entry in entries if entry)

    def _evidence(self, context: Context) -> Iterator[MarcField]:
        for item, fields in self._described(context.record):
            runs = item.runs if self._writes_runs(item) else ()
            if item.runs and not runs:
                _supersede_runs(fields, context)
            texts = [
                item.owner.label,
                *(value for value in item if isinstance(value, str)),
                *(part for run in runs for part in (*run.first, *run.last)),
                *item.statement_notes,
                *item.notes,
                *item.staff_notes,
                *(part for address in item.addresses for part in address),
            ]
            yield MarcField(EVIDENCE, "  ", [("a", text) for text in texts if text])

    def _writes_runs(self, item: Item) -> bool:
        is_coded = self._files.holdings_format or self._in_title == NATIVE_ITEM
        return bool(is_coded) or all(str(run) in item.holdings for run in item.runs)

    def _evidence_of_libraries(self, context: Context) -> Iterator[MarcField]:
        """Apart from that of the items, since an ILN is so short that any number may contain it."""
        for fields in items_of(context.record) if context.has(OWNER_TAG) else ():
            if fields.local and (opening := fields.local[0]).tag == OWNER_TAG:
                owner = self._dialect.items.owner_of(fields)
                iln = opening.get("a") if self._uses_iln(owner) else ""
                name = owner.label if owner.label == fields.library.name else ""
                yield MarcField(EVIDENCE, "  ", [("a", iln), ("a", name)])

    def _uses_iln(self, owner: Owner) -> bool:
        """It gives the ISIL of the catalogue's own agency, and the branch of a library that has no ISIL."""
        has_branches = self._in_title == "952" or any(self._files)
        return owner.isil == self._dialect.isil or (has_branches and not owner.isil)

    def _described(self, record: Record) -> Iterator[_Described]:
        describe, hidden = self._dialect.items.describe, self._dialect.hidden
        for fields in items_of(record) if self._wants_items else ():
            seen = (
                ItemFields([one for one in fields.own if one.pica3 not in hidden], fields.local) if hidden else fields
            )
            yield _Described(describe(seen), fields)

    def without_evidence(self, fields: list[MarcField]) -> list[MarcField]:
        if not self._wants_items:
            return fields
        return [f for f in fields if f.tag != EVIDENCE and not (f.tag == "880" and f.get("6")[:3] == EVIDENCE)]

    def export(
        self, record: Record, marc: list[MarcField], exported: ExportedItems, report: Reporter
    ) -> list[MarcField]:
        """The title with what it gains. Raises `writers.TooLong`."""
        described = list(self._described(record))
        if not described and not self._for_koha:
            return marc
        self._codes.take_unlisted()
        run = _OneRecord(record, Title.of(record.type, marc), self._codes, self._form, exported, report)
        added = run.for_koha(marc, described if self._in_title == "952" else []) if self._for_koha else []
        if self._in_title == "852":
            for number, (item, _) in enumerate(described, _next_link_number(marc)):
                added += holdings.embedded(item, number)
        for position, (item, fields) in enumerate(described, 1):
            has_no_branch = self._in_title == "852" or self._codes.listed_branch(item) is None
            if not item.owner.label and has_no_branch and self._in_title != NATIVE_ITEM:
                run.warn("item-owner-unknown", fields.own[0], unknown_owner(fields))
            if not item.entered and (typed := fields.value(ITEM_START, "a")) not in ("", *NO_DAY):
                run.warn("value-invalid", fields.fields(ITEM_START)[0], f"{typed} is no real date, and is left out")
            if item.barcode and (self._in_title == "952" or self._files.table):
                kept = item.barcode[: koha.BARCODE_LIMIT] if self._for_koha else item.barcode
                run.once("barcode", kept, item.barcode, fields.own[0])
            if any(self._files):
                run.for_files(item, fields.own[0], position, self._files)
        exported.unlisted += self._codes.take_unlisted()
        return [marc[0], *sorted(marc[1:] + added, key=lambda made: made.tag)]


def _supersede_runs(item: ItemFields, context: Context) -> None:
    """Their volumes and years would pass for mapped, since the text has the same numbers."""
    for own in item.own:
        if own.tag in _TAGS_OF_RUNS and _CODES_OF_RUNS.issuperset(code for code, _ in own):
            context.supersede(own, "the holdings as text stand in its place")


def _next_link_number(fields: list[MarcField]) -> int:
    links = (value for made in fields for code, value in made.subfields if code == "8")
    numbers = (link.partition("\\")[0].partition(".")[0] for link in links)
    return max((int(number) for number in numbers if number.isdecimal() and len(number) < 9), default=0) + 1


class _OneRecord(NamedTuple):
    record: Record
    title: Title
    codes: SiteCodes
    form: UnicodeForm
    exported: ExportedItems
    report: Reporter

    def warn(self, rule: str, where: Field | None, message: str) -> None:
        self.report(finding_about(self.record, where, rule, "warning", excerpt(message)))

    def once(self, kind: str, key: str, value: str, where: Field) -> None:
        place = finding_about(self.record, where, "item-repeated", "warning", value)
        self.exported.unique.append(UniqueValue(kind, key.casefold(), place))

    def for_koha(self, marc: list[MarcField], described: list[_Described]) -> list[MarcField]:
        """A site's own rule for 942 has the last word."""
        own = next((made for made in marc if made.tag == "942" and made.get("c")), None)
        title_field = own or koha.title_field(self.title, self.codes)
        added = [] if own else [title_field]
        for made in marc + added:
            self._check_limits(made, None)
        for item, fields in described:
            added.append(koha.item_field(item, self.title, title_field.get("c"), self.codes))
            self._check_limits(added[-1], fields.own[0])
            if len(isil := item.owner.isil) > koha.BRANCH_LIMIT and self.codes.listed_branch(item) is None:
                outcome = f"the branch {branch}" if (branch := added[-1].get("a")) else "no branch"
                message = f"{isil} is too long for Koha, so the item gets {outcome}; BRANCHES can give it a code"
                self.warn("value-too-long", fields.own[0], message)
        return added

    def _check_limits(self, made: MarcField, where: Field | None) -> None:
        if made.tag in koha.LIMITS:
            composed = [(code, unicodedata.normalize("NFC", value)) for code, value in made.subfields]
            for message in koha.past_limits(made._replace(subfields=composed)):
                self.warn("value-too-long", where, message)

    def for_files(self, item: Item, where: Field, position: int, files: ItemFiles) -> None:
        number = item.number or join_nonempty("-", self.title.idn, str(position))
        self.once("item number", number, number, where)
        location = folio.location_code(item, self.codes)
        if files.holdings_format:
            marc, damaged = pack_record(holdings.holdings_record(item, number, location, self.title), self.form)
            self.exported.holdings.append(writers.FORMATS[files.holdings_format].encode(marc))
            if damaged:
                self.warn("control-character", where, "a control character became a blank in the holdings record")
        if files.table:
            row = folio.row_of(item, number, location, self.title, self.codes)
            values = [unicodedata.normalize(self.form, value) for value in row]
            cells = list(map(folio.cell, values))
            for column, value, cell in zip(row._fields, values, cells, strict=True):
                if cell != value:
                    message = f"so that it stays one text in a spreadsheet, the table's {column} reads: {cell}"
                    self.warn("cell-escaped", where, message)
            self.exported.rows.append(folio.table_line(cells))
