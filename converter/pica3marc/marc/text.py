"""Makes the text of MARC fields safe for every output format."""

import re
import unicodedata
from typing import Literal

from pica3marc_mappings.rules import MarcField

UnicodeForm = Literal["NFC", "NFD"]

# ISO 2709's delimiters, line ends and tabs, and whatever XML 1.0 forbids.
_FORBIDDEN = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def tidied(fields: list[MarcField], form: UnicodeForm | None) -> tuple[list[MarcField], list[str]]:
    """The fields trimmed, normalised and without empty parts; and the tags where a character was replaced."""
    result = []
    damaged: dict[str, None] = {}
    for tag, indicators, subfields in fields:
        kept = []
        for code, value in subfields:
            if not value:
                continue
            if not value.isprintable() and _FORBIDDEN.search(value):
                value = _FORBIDDEN.sub(" ", value)
                damaged[tag] = None
            if form and not value.isascii():
                value = unicodedata.normalize(form, value)
            if not code or (value := value.strip(" ")):
                kept.append((code, value))
        if kept:
            result.append(MarcField(tag, indicators, kept))
    return result, list(damaged)
