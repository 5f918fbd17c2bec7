"""What PICA3 and PICA Plain have in common: a field a line, wrapped lines and download headers."""

import re
from collections.abc import Iterable

from pica3marc_mappings.syntax import BLANKS

from ..findings import excerpt
from ..model import OWNER_TAG, Field
from . import download
from .frames import Frame, Note

_INDENTED = re.compile(r"\n[ \t\xa0\ufeff\x0c]")
_TITLE_TAGS = ("4000", "021A")
_NOT_FIELDS = ("SET:", "Eingabe:", "[ILN:", "Warnung:")


def numbered(frame: Frame, only: frozenset[str] | None) -> Iterable[tuple[int, str]]:
    """The lines of a frame with their numbers, without indentation, wrapped ones joined."""
    text = frame.text
    lines: Iterable[tuple[int, str]] = enumerate(text.split("\n"), frame.line)
    if text[0] in BLANKS or _INDENTED.search(text):
        lines = _unwrapped(lines)
    return lines if only is None else [pair for pair in lines if pair[1][:4] in only]


def _unwrapped(lines: Iterable[tuple[int, str]]) -> list[tuple[int, str]]:
    measured = [
        (number, len(line.lstrip("\ufeff\x0c")) - len(content), content)
        for number, line in lines
        if (content := line.lstrip(BLANKS))
    ]
    fields = [(depth, content) for _, depth, content in measured if content[:3].isdigit()]
    # Text that is pasted often loses the indentation of its first line, so the title has a say too.
    titles = [depth for depth, content in fields if content.startswith(_TITLE_TAGS)]
    indent = max(fields[0][0] if fields else 0, min(titles, default=0))
    joined: list[tuple[int, list[str]]] = []
    for number, depth, content in measured:
        if (
            depth > indent
            and joined
            and not joined[-1][1][0].startswith(_NOT_FIELDS[:3])
            and not content.startswith(_NOT_FIELDS)
        ):
            joined[-1][1].append(content.rstrip(BLANKS))
        else:
            joined.append((number, [content.rstrip(BLANKS)]))
    return [(number, " ".join(parts)) for number, parts in joined]


class OtherLines:
    """Takes the lines of one record that are no fields."""

    __slots__ = ("_fields", "_header", "_notes")

    def __init__(self, fields: list[Field], notes: list[Note]) -> None:
        self._fields = fields
        self._notes = notes
        self._header: list[Field] = []

    def take(self, line: str, number: int) -> None:
        if not (line := line.strip(BLANKS)):
            return
        header = download.read_line(line, number, self._notes)
        if header is None:
            self._notes.append(
                ("bad-line", "warning", number, f"this line is no field and is left out: {excerpt(line)}")
            )
            return
        for tag, pica3, subfields in header:
            field = Field(tag, "", pica3, subfields, number)
            (self._fields if tag == OWNER_TAG else self._header).append(field)

    def with_header(self) -> list[Field]:
        """The record's fields, and before them those that only the header gives."""
        if not self._header:
            return self._fields
        typed = {field.tag for field in self._fields}
        return [field for field in self._header if field.tag not in typed] + self._fields
