"""Tells the user when the dialect of a file is only a guess, and whether its tags speak against the guess."""

from collections.abc import Sequence

from pica3marc.pica.frames import UNREADABLE, Frame, Note
from pica3marc_mappings.model.record import OWNER_TAG
from pica3marc_mappings.tables.directory import Directory

from .field_reader import FieldReader

DIALECT_ASSUMED = "dialect-assumed"

# One unknown tag, or a few among many, may be a slip of the keyboard or a library's own field.
_FEWEST_UNKNOWN_TAGS = 2
_LEAST_SHARE_OF_UNKNOWN_TAGS = 0.05
_NAMED_TAGS = 5


def note_on_guess(records: Sequence[Frame], directory: Directory, title: str, *, has_weak_mark: bool) -> Note | None:
    """Returns the note for a file whose first records have no certain mark, and are read as the dialect `title`.

    A weak mark of that dialect is enough unless the tags speak against it.
    """
    readable = [frame for frame in records if frame.notation != UNREADABLE]
    if not readable:
        return None
    line = readable[0].line
    guess = f"nothing in this file shows its catalogue, so {title} is assumed"
    unknown = _unknown_tags(directory, readable)
    if unknown:
        examples = ", ".join(unknown[:_NAMED_TAGS])
        doubt = f"{len(unknown)} of its tags are unknown there, such as {examples}"
        return DIALECT_ASSUMED, "warning", line, f"{guess}, but {doubt}; it may come from another catalogue"
    if has_weak_mark:
        return None
    return DIALECT_ASSUMED, "info", line, f"{guess}; name the catalogue with --dialect"


def _unknown_tags(directory: Directory, records: Sequence[Frame]) -> list[str]:
    """Returns the tags that the directory lacks, or none if they are too few to cast doubt on the dialect."""
    reader = FieldReader(directory)
    fields = [field for frame in records for field in reader.read(frame, []) if field.tag != OWNER_TAG]
    tags = {field.tag for field in fields}
    unknown = {field.tag for field in fields if directory.for_pica3(field.pica3) is None}
    if len(unknown) < max(_FEWEST_UNKNOWN_TAGS, len(tags) * _LEAST_SHARE_OF_UNKNOWN_TAGS):
        return []
    return sorted(unknown)
