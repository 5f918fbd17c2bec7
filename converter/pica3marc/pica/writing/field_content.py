"""Turns the subfields of one field into the content of a PICA3 line, with the control characters of its entry."""

from typing import NamedTuple

from pica3marc_mappings.grammar import script_prefix
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.tables.directory import Entry, Sign


class FormattedContent(NamedTuple):
    text: str
    subfields: list[Subfield]
    """The subfields in the order in which the text has them."""


def format_content(entry: Entry, subfields: list[Subfield], *, prefers_unsigned: bool) -> FormattedContent:
    """Returns the content of a field: its script prefix, its opening signs, its unsigned text, and then the rest.

    Some text can be typed both with no sign and behind a `$` sign. `prefers_unsigned` says which form it gets where
    both would do.
    """
    builder = _ContentBuilder(entry, subfields)
    builder.add_script_prefix()
    builder.add_opening_signs()
    builder.add_unsigned_text(prefers_unsigned)
    builder.add_inner_signs()
    return FormattedContent(builder.text, builder.written)


class _ContentBuilder:
    """Moves the subfields of a field, step by step, from `remaining` into the text."""

    def __init__(self, entry: Entry, subfields: list[Subfield]) -> None:
        self._entry = entry
        self._inner_signs = _inner_signs_by_code(entry)
        self.remaining = list(subfields)
        self.written: list[Subfield] = []
        self.text = ""

    def add_script_prefix(self) -> None:
        length = script_prefix.prefix_length(self.remaining)
        prefix = [self._take(0) for _ in range(length)]
        self.text += script_prefix.format_prefix(prefix)

    def add_opening_signs(self) -> None:
        for sign in self._entry.opening_signs:
            position = self._position_of(sign.code)
            if sign.old or position is None:
                continue
            if position > 0 and sign.code in self._inner_signs:
                continue  # With its inner sign, the subfield can keep its position.
            _, value = self._take(position)
            self.text += sign.before + value + sign.after
            if sign.blank_after:
                self.text += " "

    def add_unsigned_text(self, prefers_unsigned: bool) -> None:
        sign = self._entry.unsigned_sign
        if sign is None or sign.old:
            return
        position = self._position_of(sign.code)
        if position is None:
            return
        if self._has_dollar_sign(sign.code) and self._uses_dollar_sign(position, prefers_unsigned):
            return
        _, value = self._take(position)
        self.text += value.lstrip(" ") if self.text.endswith(" ") else value

    def add_inner_signs(self) -> None:
        """Adds all the remaining subfields. One that has no sign is written as `$` and its code."""
        for code, value in self.remaining:
            if sign := self._inner_signs.get(code):
                self.text += sign.before + value + sign.after
            elif code == EXPANSION and self._entry.expansion_sign:
                self.text += value
            else:
                self.text += f"${code}{value}"
        self.written += self.remaining
        self.remaining = []

    def _uses_dollar_sign(self, position: int, prefers_unsigned: bool) -> bool:
        """Tells whether the text at this position is written behind its `$` sign, which lets it stay where it is."""
        next_code, _ = self.remaining[0]
        next_is_punctuation = next_code in self._inner_signs and not self._has_dollar_sign(next_code)
        if next_is_punctuation and next_code != LINK:
            return False  # Punctuation such as " : " needs the text before it.
        return self._follows_link() or position > 0 or not prefers_unsigned

    def _follows_link(self) -> bool:
        """Tells whether the text ends in a link, so that unsigned text would be taken for its expansion."""
        if not self.written:
            return False
        last_code, _ = self.written[-1]
        return last_code == LINK

    def _has_dollar_sign(self, code: str) -> bool:
        return code in self._inner_signs and self._inner_signs[code].is_dollar

    def _position_of(self, code: str) -> int | None:
        """Returns the index of the first remaining subfield with this code."""
        codes = [remaining_code for remaining_code, _ in self.remaining]
        return codes.index(code) if code in codes else None

    def _take(self, position: int) -> Subfield:
        """Moves a subfield from `remaining` to `written`, and returns it."""
        subfield = self.remaining.pop(position)
        self.written.append(subfield)
        return subfield


def _inner_signs_by_code(entry: Entry) -> dict[str, Sign]:
    """Returns the first inner sign for each code. An old sign counts only if the code has no other."""
    signs: dict[str, Sign] = {}
    for sign in sorted(entry.inner_signs, key=lambda sign: sign.old):
        signs.setdefault(sign.code, sign)
    return signs
