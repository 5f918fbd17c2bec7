"""Reads the fields of a frame in any notation. Conversion and the detection of the catalogue both do it here."""

from collections.abc import Callable

from pica3marc.pica import in_memory
from pica3marc.pica.detecting.records import idn_in_unreadable
from pica3marc.pica.frames import NOTICE, UNREADABLE, Frame, Note
from pica3marc.pica.pasting import without_screen_styles
from pica3marc_mappings.model.record import IDN_TAG, Field
from pica3marc_mappings.tables.directory import Directory

from .pica3 import Pica3Parser
from .plus import PlusParser

_ESCAPE = "\x1b"
"""The character that starts the colour codes of a terminal."""

_NotationParser = Callable[[Frame, list[Note], frozenset[str] | None], list[Field]]


class FieldReader:
    """Reads fields by one field directory. It repairs no value and rejects no record."""

    def __init__(self, directory: Directory) -> None:
        plus = PlusParser(directory)
        self._parser_by_notation: dict[str, _NotationParser] = {
            "pica3": Pica3Parser(directory).parse,
            "plus": plus.parse_normalized,
            "plain": plus.parse_plain,
            "json": plus.parse_json,
            in_memory.NOTATION: lambda frame, notes, only: in_memory.fields_of(frame),
            NOTICE: lambda frame, notes, only: [],
            UNREADABLE: lambda frame, notes, only: [Field(IDN_TAG, "", "0100", (("0", idn_in_unreadable(frame)),))],
        }

    def read(self, frame: Frame, notes: list[Note], only: frozenset[str] | None = None) -> list[Field]:
        """Returns all fields, or at least those with the tags in `only`. Adds its findings to `notes`."""
        if _ESCAPE in frame.text:
            frame = frame._replace(text=without_screen_styles(frame.text))
        if not frame.text:
            return []
        return self._parser_by_notation[frame.notation](frame, notes, only)
