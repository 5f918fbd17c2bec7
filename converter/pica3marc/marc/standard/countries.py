"""The GND's area codes, such as `XA-DE-BY`, as ISO 3166 has them."""

import re
from functools import lru_cache

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.codes.countries import MARC_COUNTRIES, UNKNOWN
from pica3marc_mappings.tables.rules import MarcField

from .title import Title

_CONTINENT = re.compile(r"^X[A-M]-")
_NOT_KNOWN = "ZZ"
# The GND's own codes for the German Reich and for Austria until 1918.
_AS_TODAY = {"DXDE": "DE", "AAAT": "AT"}
# MARC codes a place by the country in which it lies today. Kosovo has no code in ISO 3166.
_MARC_CODES = {**MARC_COUNTRIES, "DDDE": "gw", "QV": "kv", "YUCS": UNKNOWN}


def _without_continent(code: str) -> str:
    bare = _CONTINENT.sub("", code)
    return _AS_TODAY.get(bare, bare)


@lru_cache(maxsize=1024)
def marc_code(code: str) -> str:
    return _MARC_CODES.get(_without_continent(code).partition("-")[0], UNKNOWN)


def _subfield(code: str) -> Subfield:
    """A former state has four letters in ISO 3166-3. What ISO does not know is a local code."""
    bare = _without_continent(code)
    country = bare.partition("-")[0]
    return ("c", bare) if country in MARC_COUNTRIES or len(country) == 4 else ("b", "" if bare == _NOT_KNOWN else bare)


@lru_cache(maxsize=1024)
def _subfields(given: tuple[Subfield, ...]) -> tuple[Subfield, ...]:
    subfields = [_subfield(value.strip()) if code == "c" else (code, value) for code, value in given]
    if any(code == "b" and value for code, value in subfields) and "2" not in dict(given):
        subfields.append(("2", "local"))
    return tuple(dict.fromkeys(subfields))


def as_iso_codes(field: MarcField, title: Title) -> MarcField:
    return MarcField(field.tag, field.indicators, list(_subfields(tuple(field.subfields))))
