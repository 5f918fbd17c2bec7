"""The lines of PICA3 and PICA Plain that are no fields."""

from pica3marc.pica import download
from pica3marc.pica.frames import Note
from pica3marc.reporting.findings import excerpt
from pica3marc_mappings.model.record import OWNER_TAG, Field
from pica3marc_mappings.model.tags import BLANKS

_UNKNOWN_LIBRARY: download.Header = [(OWNER_TAG, OWNER_TAG, (("a", "0"),))]


class OtherLines:
    """Takes the lines of one record that are no fields."""

    __slots__ = ("_fields", "_has_library", "_header", "_notes")

    def __init__(self, fields: list[Field], notes: list[Note]) -> None:
        self._fields = fields
        self._notes = notes
        self._header: list[Field] = []
        self._has_library = False

    def take(self, line: str, number: int) -> None:
        if not (line := line.strip(BLANKS)):
            return
        header = download.read_line(line, number, self._notes)
        if header is None:
            self._notes.append(
                ("bad-line", "warning", number, f"this line is no field and is left out: {excerpt(line)}")
            )
            # The items that follow must not pass for those of the library above.
            header = _UNKNOWN_LIBRARY if self._has_library and download.LIKE_A_LIBRARY_LINE.match(line) else []
        for tag, pica3, subfields in header:
            self._has_library = self._has_library or tag == OWNER_TAG
            field = Field(tag, "", pica3, subfields, number)
            (self._fields if tag == OWNER_TAG else self._header).append(field)

    def with_header(self) -> list[Field]:
        """The record's fields, and before them those that only the header gives."""
        if not self._header:
            return self._fields
        typed = {field.tag for field in self._fields}
        return [field for field in self._header if field.tag not in typed] + self._fields
