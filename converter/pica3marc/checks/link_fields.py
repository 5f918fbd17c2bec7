"""Reads the link fields of a record in the same way, whatever their dialect and script."""

from functools import lru_cache

from pica3marc.links.resolver import script_of
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION
from pica3marc_mappings.tables.directory import Directory

SUCCESSION_TAG = "4244"
DIRECTION_CODE = "b"


class LinkSigns:
    """The signs and subfields that one dialect uses for the parts of a link. They are taken from its entry for 4244."""

    def __init__(self, directory: Directory) -> None:
        entry = directory.for_pica3(SUCCESSION_TAG)
        signs = entry.signs if entry else ()
        codes_without_sign = (sign.code for sign in signs if sign.is_unsigned and sign.code != EXPANSION)
        self._wording_code = next(codes_without_sign, "a")
        direction_sign = next((sign for sign in signs if sign.code == DIRECTION_CODE), None)
        self._before_direction = direction_sign.before if direction_sign else ""
        self._after_direction = direction_sign.after if direction_sign else "#"

    def wording(self, link: Field) -> str:
        """Returns the designator or lead-in of a link, which is the text that no sign introduces."""
        return link.get(self._wording_code)

    def title_text(self, link: Field) -> str:
        """Returns the linked title as `$a` gives it. It is empty in a dialect whose `$a` holds the wording."""
        return "" if self._wording_code == "a" else link.get("a")

    def format_direction(self, code: str) -> str:
        """Returns a direction code as it is typed: `f` gives `f#` at DNB, and `|f|` in K10plus."""
        return f"{self._before_direction}{code}{self._after_direction}"


@lru_cache(maxsize=4)  # The rules ask for it several times for each record.
def link_signs_of(directory: Directory) -> LinkSigns:
    return LinkSigns(directory)


def without_twins(fields: list[Field]) -> list[Field]:
    """Returns the fields without those that only repeat a Latin one in an original script.

    An original-script field with no Latin partner is a link in its own right, and stays.
    """
    latin_keys = {_pair_key(field) for field in fields if not script_of(field)}
    return [field for field in fields if not script_of(field) or _pair_key(field) not in latin_keys]


def _pair_key(field: Field) -> tuple[str, str, str]:
    """Returns what the fields of a script pair have in common: tag, pair number and linked IDN."""
    return field.pica3, field.get("T"), field.link
