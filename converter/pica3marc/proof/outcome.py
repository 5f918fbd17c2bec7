"""All that a record becomes, as one list of fields: its MARC, then its holdings records, then its rows of items."""

import csv
import json
from collections.abc import Iterator
from dataclasses import replace

from pica3marc.items.folio import ItemRow
from pica3marc.links.catalogue import Catalogue
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Rejected, ignore_finding
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.rules import LEADER, MarcField, control_field

from .cells import in_cells

ITEM_ROW = "row"
"""In place of a tag. The names of the columns are the codes."""


class Outcomes:
    def __init__(self, settings: Settings, catalogue: Catalogue) -> None:
        """The records that it gets have been through `--library`, so an altered owner costs no item."""
        files = settings.item_files
        readable = files._replace(holdings_format=files.holdings_format and "jsonl")
        self._converter = Converter(replace(settings, library=(), item_files=readable), catalogue, keeps_ledger=False)

    def of(self, record: Record) -> list[MarcField]:
        """Empty if the record is rejected or dissolved."""
        try:
            converted = self._converter.convert(record, ignore_finding)
        except Rejected:
            return []
        fields = converted.marc.fields() if converted.marc else []
        fields += (field for holdings in converted.items.holdings for field in _decoded(holdings))
        fields += map(_as_a_field, converted.items.rows)
        return list(map(in_cells, fields))


def _decoded(marc_in_json: bytes) -> Iterator[MarcField]:
    record = json.loads(marc_in_json)
    yield control_field(LEADER, record["leader"])
    for tag, body in (pair for field in record["fields"] for pair in field.items()):
        if isinstance(body, str):
            yield control_field(tag, body)
        else:
            subfields = [pair for subfield in body["subfields"] for pair in subfield.items()]
            yield MarcField(tag, body["ind1"] + body["ind2"], subfields)


def _as_a_field(row: bytes) -> MarcField:
    cells = next(csv.reader([row.decode()], "excel-tab"))
    return MarcField(ITEM_ROW, "  ", [pair for pair in zip(ItemRow._fields, cells, strict=True) if pair[1]])
