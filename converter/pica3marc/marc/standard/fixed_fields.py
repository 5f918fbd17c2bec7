"""The leader and 008, where the source catalogue uses a code otherwise than MARC 21 does."""

from functools import lru_cache

from pica3marc_mappings.shared.codes.countries import UNKNOWN
from pica3marc_mappings.tables.rules import LEADER, MarcField, control_field

from .countries import marc_code

_FORM_IN_29 = "efgkor"
"""Maps and visual materials. The other kinds have the form of item in 008/23."""
_FORM_BY_007 = {"cr": "o", "he": "b", "hf": "b", "hb": "a", "hc": "a", "hd": "a", "co": "q", "cj": "q", "cz": "q"}
_ELECTRONIC = "oqs"


def with_standard_codes(mapped: list[MarcField]) -> list[MarcField]:
    leader = mapped[0].subfields[0][1]
    made = [control_field(LEADER, f"{leader[:18]}i{leader[19:]}"), *mapped[1:]]
    form = ""
    for position, (tag, _, subfields) in enumerate(made):
        if tag == "007":
            form = form or _FORM_BY_007.get(subfields[0][1][:2], "")
        elif tag == "008" and len(data := subfields[0][1]) == 40:
            dates = _dates(data[6:15], leader[7])
            material = _material(data[18:35], leader[6], leader[7], form)
            made[position] = control_field(
                tag, f"{data[:6]}{dates}{_country(data[15:18], mapped)}{material}{data[35:]}"
            )
            break
    return made


def _dates(dates: str, level: str) -> str:
    """008/06-14. An integrating resource is current, dead or unknown, like a serial."""
    kind, years = dates[0], dates[1:].lower().replace("x", "u")
    if level != "i" or kind in "cdu":
        return kind + years
    return f"d{years}" if kind == "m" else f"u{years}" if kind == "n" else f"c{years[:4]}9999"


def _country(code: str, mapped: list[MarcField]) -> str:
    if code.strip() not in (UNKNOWN, "yu"):
        return code
    return marc_code(next((field.get("c") for field in mapped if field.tag == "044"), "")).ljust(3)


@lru_cache(maxsize=512)
def _material(codes: str, kind: str, level: str, form: str) -> str:
    """008/18-34."""
    at = dict(enumerate(codes, 18))
    if kind == "a" and level in "bis":
        if level == "i":
            at[21] = at[21] if at[21] in "dhjlw" else " " if at[23] in _ELECTRONIC else "l"
        # A new title gets a new record, which is successive entry.
        at[34] = "2" if level == "i" else "0" if at[34] == "1" else at[34]
    elif kind in "fkrmpd" and at[29] in "01":
        # These are the positions of a book, which mean other things here.
        at = {**dict.fromkeys(at, "|"), 29 if kind in _FORM_IN_29 else 23: at[23]}
    if kind in _FORM_IN_29 and at[29] == " ":
        at[29] = form or " "
    return "".join(at.values())
