"""Gives all that a record becomes as one list of fields: its MARC, its holdings records, and its rows of items."""

import csv
import json
from collections.abc import Iterator
from dataclasses import replace

from pica3marc.items.folio import ItemRow
from pica3marc.links.catalogue import Catalogue
from pica3marc.pipeline.converter import Converter, StepMode
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Rejected, ignore_finding
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.rules import LEADER, MarcField, control_field

from .marc_diff import split_data_elements

ITEM_ROW = "row"
"""The tag of a field that stands for a row in the table of items. Its codes are the names of the columns."""


class FieldListConverter:
    """Converts a record to one list of fields, and reports nothing."""

    def __init__(self, settings: Settings, catalogue: Catalogue, *, steps: StepMode = "run") -> None:
        item_files = settings.item_files
        if item_files.holdings_format:
            item_files = item_files._replace(holdings_format="jsonl")  # The format that is easiest to read back.
        # The records have already been through `--library`. A second time, an altered owner would lose its items.
        settings = replace(settings, library=(), item_files=item_files)
        self._converter = Converter(settings, catalogue, keeps_ledger=False, steps=steps)

    def convert(self, record: Record) -> list[MarcField]:
        """Returns the fields, or none if the record is rejected or dissolved."""
        try:
            converted = self._converter.convert(record, ignore_finding)
        except Rejected:
            return []
        fields = converted.marc.fields() if converted.marc else []
        for holdings in converted.items.holdings:
            fields += _fields_from_json(holdings)
        fields += map(_field_from_item_row, converted.items.rows)
        return [split_data_elements(field) for field in fields]


def _fields_from_json(marc_in_json: bytes) -> Iterator[MarcField]:
    record = json.loads(marc_in_json)
    yield control_field(LEADER, record["leader"])
    for field in record["fields"]:
        for tag, body in field.items():
            if isinstance(body, str):
                yield control_field(tag, body)
            else:
                subfields = [pair for subfield in body["subfields"] for pair in subfield.items()]
                yield MarcField(tag, body["ind1"] + body["ind2"], subfields)


def _field_from_item_row(row: bytes) -> MarcField:
    values = next(csv.reader([row.decode()], "excel-tab"))
    subfields = [(column, value) for column, value in zip(ItemRow._fields, values, strict=True) if value]
    return MarcField(ITEM_ROW, "  ", subfields)
