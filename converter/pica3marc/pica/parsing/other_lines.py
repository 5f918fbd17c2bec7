"""Reads the lines of PICA3 and PICA Plain that are no fields: a download's header, library lines and stray text."""

from pica3marc.pica import download
from pica3marc.pica.frames import Note
from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.record import OWNER_TAG, Field
from pica3marc_mappings.model.tags import BLANKS

_UNKNOWN_LIBRARY: download.HeaderFields = [(OWNER_TAG, OWNER_TAG, (("a", "0"),))]


class OtherLines:
    """Collects what the lines of one record tell that are no fields.

    `fields` is the list that the caller fills with the record's fields. A library line adds its field to it, in place.
    """

    def __init__(self, fields: list[Field], notes: list[Note]) -> None:
        self._fields = fields
        self._notes = notes
        self._header_fields: list[Field] = []
        self._has_library = False

    def add(self, line: str, number: int) -> None:
        """Reads a line as part of a download's header or as a library line, or else notes that it is left out."""
        line = line.strip(BLANKS)
        if not line:
            return
        header = download.read_line(line, number, self._notes)
        if header is None:
            header = self._leave_out(line, number)
        for tag, pica3, subfields in header:
            field = Field(tag, "", pica3, subfields, number)
            if tag == OWNER_TAG:
                self._has_library = True
                self._fields.append(field)
            else:
                self._header_fields.append(field)

    def _leave_out(self, line: str, number: int) -> download.HeaderFields:
        """Notes a line that cannot be read. Returns an unknown library if the line seems to name one."""
        message = f"this line is no field and is left out: {excerpt(line)}"
        self._notes.append(("bad-line", "warning", number, message))
        # The items that follow must not pass for those of the library above.
        if self._has_library and download.LIKE_A_LIBRARY_LINE.match(line):
            return _UNKNOWN_LIBRARY
        return []

    def fields_with_header(self) -> list[Field]:
        """Returns the record's fields, and before them those that only the header gives."""
        if not self._header_fields:
            return self._fields
        own_tags = {field.tag for field in self._fields}
        return [field for field in self._header_fields if field.tag not in own_tags] + self._fields
