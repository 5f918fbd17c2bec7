"""Makes the rows of `pica3marc select`."""

from collections.abc import Iterable

from pica3marc.links.catalogue import Catalogue
from pica3marc.parallel.batches import Batch, RecordStep
from pica3marc.reporting import spreadsheets
from pica3marc.reporting.findings import excerpt, finding_about
from pica3marc_mappings.model.record import Record

from .query.grammar import parse_paths
from .query.paths import FieldPath
from .settings import Settings

BETWEEN_REPEATS = "|"


def table_head(columns: Iterable[FieldPath], table_format: str) -> bytes:
    """Returns the start of a table in the format `csv` or `tsv`: the row with the names of its columns."""
    start = spreadsheets.BYTE_ORDER_MARK if table_format == "csv" else ""
    return (start + spreadsheets.format_row((column.name for column in columns), table_format)).encode()


def step_to_row(settings: Settings, catalogue: Catalogue, *, paths: str, table_format: str) -> RecordStep[bytes]:
    """Returns the step that gives a record's row, and reports each value that had to be changed for it."""
    columns = parse_paths(paths, settings.site.dialect)

    def step(record: Record, batch: Batch[bytes]) -> bytes:
        cells = [BETWEEN_REPEATS.join(column.values(record)) for column in columns]
        for column, cell in zip(columns, cells, strict=True):
            if (escaped := spreadsheets.as_text_cell(cell)) != cell:
                message = f"so that a spreadsheet reads it as text in one cell, {column.name} reads: {excerpt(escaped)}"
                batch.report(finding_about(record, None, "cell-escaped", "info", message))
        return spreadsheets.format_row(cells, table_format).encode()

    return step
