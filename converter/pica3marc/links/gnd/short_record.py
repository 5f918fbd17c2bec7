"""Writes the short form of an authority record as normalized PICA+."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pica3marc_mappings.model.tags import Subfield

_CONTROL_CHARACTER = re.compile("[\x00-\x1f]")


class PlusField(NamedTuple):
    tag: str
    subfields: Sequence[Subfield]


def as_normalized_plus(fields: Iterable[PlusField]) -> str:
    """Returns the text of the record, without empty subfields and fields. Control characters become blanks."""
    texts = []
    for tag, subfields in fields:
        body = "".join(f"\x1f{code}{_CONTROL_CHARACTER.sub(' ', value)}" for code, value in subfields if value)
        if body:
            texts.append(f"{tag} {body}\x1e")
    return "".join(texts)
