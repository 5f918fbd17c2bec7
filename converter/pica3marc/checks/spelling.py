"""How a dialect types the parts of a link that all dialects have."""

from functools import lru_cache

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION
from pica3marc_mappings.tables.directory import Directory

SUCCESSION, DIRECTION = "4244", "b"


class Spelling:
    def __init__(self, directory: Directory) -> None:
        entry = directory.for_pica3(SUCCESSION)
        signs = entry.signs if entry else ()
        self._wording = next((sign.code for sign in signs if sign.bare and sign.code != EXPANSION), "a")
        self._marks = next(((sign.before, sign.after) for sign in signs if sign.code == DIRECTION), ("", "#"))

    def wording(self, link: Field) -> str:
        """The designator or lead-in, which is the text that no sign introduces."""
        return link.get(self._wording)

    def text(self, link: Field) -> str:
        """The other title as one text, where `$a` is not the lead-in."""
        return "" if self._wording == "a" else link.get("a")

    def direction(self, code: str) -> str:
        """`f#` or `|f|`."""
        return code.join(self._marks)


spelling_in = lru_cache(maxsize=4)(Spelling)
