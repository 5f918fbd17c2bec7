"""653: the source catalogue puts the name of a scheme before each term, and mixes the book trade's codes among them."""

import re
from collections.abc import Iterator

from pica3marc_mappings.tables.directory import Directory
from pica3marc_mappings.tables.rules import MarcField, Superseded

from .title import KEYWORD_TAG, SCHEME, Title

_CATEGORIES = {"BISAC": "bisacsh", "BIC ": "bicssc"}
_AUDIENCES = {"Lesealter": "1 ", "Zielgruppe": "  "}
# VLB-FS alone has free keywords.
_TRADE_SCHEME = re.compile(
    r"VLB-(?!FS)|produkt|product|darstellungsform|verlag|publisher|categor|(?:sach|waren)gruppe|buchreligion|VdS ",
    re.IGNORECASE,
)


def without_scheme(field: MarcField, title: Title) -> MarcField:
    """A term may begin with a bracket of its own, so only the record tells what is a scheme."""
    first = field.get("a")
    if not first.startswith("("):
        return field
    scheme = max((name for name in title.keyword_schemes if first.startswith(f"({name})")), key=len, default=None)
    if scheme is None:
        return field
    terms = [(code, value.removeprefix(f"({scheme})").lstrip()) for code, value in field.subfields]
    if scheme in _AUDIENCES:
        return MarcField("521", _AUDIENCES[scheme], terms)
    if source := next((code for start, code in _CATEGORIES.items() if scheme.startswith(start)), ""):
        return MarcField("084", "  ", [*terms, ("2", source)])
    if _TRADE_SCHEME.search(scheme):
        return MarcField("084", "  ", [*terms, ("2", scheme)])
    return MarcField(field.tag, field.indicators, terms)


def declared(directory: Directory) -> Iterator[Superseded]:
    if entry := directory.for_plus(KEYWORD_TAG, ""):
        yield Superseded(
            entry.pica3,
            "the tag tells what kind of term this is",
            SCHEME,
            when=lambda context: True,
            values=lambda scheme: not _TRADE_SCHEME.search(scheme),
        )
