"""Searches MARC fields for a PICA value, to see whether it has really arrived."""

import re
from collections.abc import Iterable, Sequence

from pica3marc_mappings.tables.rules import MarcField

_LETTERS_OR_DIGITS = re.compile(r"[^\W_]+")


def _letters_and_digits(text: str) -> str:
    """Returns the part of a text that no rule changes. Rules do change filing marks, punctuation and case."""
    return "".join(_LETTERS_OR_DIGITS.findall(text)).lower()


class MarcValues:
    """The subfield values of some MARC fields, ready to be searched."""

    __slots__ = ("_last_found", "_reduced_text", "_text", "values")

    def __init__(self, fields: Iterable[MarcField]) -> None:
        self.values: list[str] = []
        for field in fields:
            for _, value in field.subfields:
                if value:
                    self.values.append(value)
        self._text = "\x1f".join(self.values)
        self._reduced_text: str | None = None
        self._last_found = 0

    def _all_letters_and_digits(self) -> str:
        """Returns the letters and digits of all values. Few searches need them, so this is done on first use."""
        if self._reduced_text is None:
            self._reduced_text = _letters_and_digits(self._text)
        return self._reduced_text

    def contains(self, value: str) -> bool:
        """Returns whether the value stands in the fields, as it is or with other punctuation."""
        # Values mostly arrive in their order. Searching on from the last one keeps the time linear in a huge record.
        position = self._text.find(value, self._last_found)
        if position >= 0:
            self._last_found = position
            return True
        if value in self._text:
            return True
        return bool(self.values) and _letters_and_digits(value) in self._all_letters_and_digits()

    def has_whole(self, value: str) -> bool:
        """Returns whether a subfield is exactly this value. A single character does not count, as it may be chance."""
        return len(value) > 1 and value in self.values

    def contains_each(self, values: Sequence[str], other_values: Iterable[str]) -> list[bool]:
        """Returns for each value whether it stands in the fields in its own right.

        It does not if it is found only inside a longer one of the values, or inside one of the `other_values`.
        """
        text = self._all_letters_and_digits()
        wanted = [_letters_and_digits(value) for value in values]
        accounted_for = [other for other in map(_letters_and_digits, other_values) if other in text]
        found = [False] * len(wanted)
        longest_first = sorted(range(len(wanted)), key=lambda position: -len(wanted[position]))
        for position in longest_first:
            value = wanted[position]
            times_inside_others = sum(other.count(value) for other in accounted_for)
            is_only_punctuation = not value and bool(self.values)
            if text.count(value) > times_inside_others or is_only_punctuation:
                found[position] = True
                accounted_for.append(value)
        return found
