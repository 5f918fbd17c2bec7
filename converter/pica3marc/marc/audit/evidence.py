"""Whether a value has really arrived in the MARC fields that a rule made."""

import re
from collections.abc import Iterable, Sequence

from pica3marc_mappings.tables.rules import MarcField

_NO_LETTER_OR_DIGIT = re.compile(r"[\W_]+")


def essence(text: str) -> str:
    """Rules change filing marks, punctuation and case, but no letter and no digit."""
    return _NO_LETTER_OR_DIGIT.sub("", text).lower()


class Evidence:
    """The values in some MARC fields."""

    __slots__ = ("_cursor", "_essence", "_text", "values")

    def __init__(self, made: Iterable[MarcField]) -> None:
        self.values = [value for field in made for _, value in field.subfields if value]
        self._text = "\x1f".join(self.values)
        self._essence: str | None = None
        self._cursor = 0

    @property
    def essence(self) -> str:
        if self._essence is None:
            self._essence = essence(self._text)
        return self._essence

    def shows(self, value: str) -> bool:
        # Values mostly arrive in order, so going on from the last one keeps a huge record linear.
        position = self._text.find(value, self._cursor)
        if position >= 0:
            self._cursor = position
            return True
        return value in self._text or (bool(self.values) and essence(value) in self.essence)

    def shows_each(self, values: Sequence[str], rivals: Iterable[str] = ()) -> list[bool]:
        """For each value: whether it stands there in its own right, not just as a part of a longer or earlier one."""
        text, wanted = self.essence, [essence(value) for value in values]
        shown = [rival for rival in map(essence, rivals) if rival in text]
        found = [False] * len(wanted)
        for position in sorted(range(len(wanted)), key=lambda position: -len(wanted[position])):
            value = wanted[position]
            explained = sum([other.count(value) for other in shown if value in other])
            if text.count(value) > explained or (not value and self.values):
                found[position] = True
                shown.append(value)
        return found
