"""Converts the GND's area codes, such as `XA-DE-BY`, to those of ISO 3166 and of MARC."""

import re

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.codes.countries import MARC_COUNTRIES, UNKNOWN
from pica3marc_mappings.tables.rules import MarcField

from .context import ProfileContext

# The `XA-` of `XA-DE-BY`.
_CONTINENT_PREFIX = re.compile(r"^X[A-M]-")
_UNKNOWN_AREA = "ZZ"
# The GND has codes of its own for the German Reich and for Austria until 1918.
_PRESENT_COUNTRIES = {"DXDE": "DE", "AAAT": "AT"}
# MARC codes a place by the country in which it lies today. Kosovo has no code in ISO 3166.
_MARC_CODES = {**MARC_COUNTRIES, "DDDE": "gw", "QV": "kv", "YUCS": UNKNOWN}
# ISO 3166-3 has codes of this length for former states.
_LENGTH_FOR_A_FORMER_STATE = 4


def convert_to_iso_codes(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns an 043 or 044 with ISO's codes in `$c`, and with those that ISO lacks as local codes in `$b`."""
    subfields = [_subfield_for_area(value.strip()) if code == "c" else (code, value) for code, value in field.subfields]
    has_local_code = any(code == "b" and value for code, value in subfields)
    has_source = any(code == "2" for code, _ in subfields)
    if has_local_code and not has_source:
        subfields.append(("2", "local"))
    return field._replace(subfields=list(dict.fromkeys(subfields)))


def _subfield_for_area(area_code: str) -> Subfield:
    """Returns `$c` for a code of ISO 3166, and else `$b`. That is empty for an unknown area, and so is dropped."""
    code = _iso_form(area_code)
    country, _, _ = code.partition("-")
    if country in MARC_COUNTRIES or len(country) == _LENGTH_FOR_A_FORMER_STATE:
        return ("c", code)
    return ("b", "" if code == _UNKNOWN_AREA else code)


def marc_code(area_code: str) -> str:
    """Returns MARC's code for the country in which an area lies today: `gw` for `XA-DE-BY`."""
    country, _, _ = _iso_form(area_code).partition("-")
    return _MARC_CODES.get(country, UNKNOWN)


def _iso_form(area_code: str) -> str:
    """Returns `DE-BY` for `XA-DE-BY`, and `DE` for `XA-DXDE`."""
    code = _CONTINENT_PREFIX.sub("", area_code)
    return _PRESENT_COUNTRIES.get(code, code)
