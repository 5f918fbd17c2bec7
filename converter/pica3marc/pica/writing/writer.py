"""Writes records as PICA3, normalized PICA+, PICA Plain or PICA XML."""

from pica3marc.reporting.findings import Reporter
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.tables.dialect import Dialect

from .pica3 import Pica3Writer
from .pica_xml import write_xml
from .plus import write_normalized, write_plain

FORMATS = ("pica3", "plus", "plain", "picaxml")


class PicaWriter:
    """Turns the records of one dialect into text, in any of `FORMATS`."""

    def __init__(self, dialect: Dialect) -> None:
        self._pica3 = Pica3Writer(dialect)

    def write(self, record: Record, notation: str, report: Reporter) -> str:
        """Returns the text of a record, with the line ends that close it. `RecordStream` makes a file of such texts."""
        if notation == "pica3":
            return "\n".join(self.pica3_lines(record, report)) + "\n\n"
        if notation == "plain":
            return write_plain(record, self.line, report)
        if notation == "picaxml":
            return write_xml(record, self.line, report)
        return write_normalized(record, self.line, report)

    def pica3_lines(self, record: Record, report: Reporter) -> list[str]:
        """Returns the lines of a record in PICA3. Raises `Rejected` for an authority record."""
        return self._pica3.record_lines(record, report)

    def line(self, field: Field) -> str:
        """Returns one field as a cataloguer would know it, for a message."""
        return self._pica3.display_line(field)
