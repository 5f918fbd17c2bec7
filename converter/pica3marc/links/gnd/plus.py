"""Writes the short form of an authority record."""

import re
from collections.abc import Iterable, Sequence

from pica3marc_mappings.model.tags import Subfield

PlusField = tuple[str, Sequence[Subfield]]

_CONTROL_CHARACTER = re.compile("[\x00-\x1f]")


def normalized(fields: Iterable[PlusField]) -> str:
    bodies = (
        (tag, "".join(f"\x1f{code}{_CONTROL_CHARACTER.sub(' ', value)}" for code, value in subfields if value))
        for tag, subfields in fields
    )
    return "".join(f"{tag} {body}\x1e" for tag, body in bodies if body)
