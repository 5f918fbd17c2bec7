"""Sorts out 653, where the source catalogue puts a scheme before each term and mixes in the book trade's codes."""

import re
from collections.abc import Iterator

from pica3marc_mappings.tables.directory import Directory
from pica3marc_mappings.tables.rules import MarcField, Superseded

from .context import ProfileContext

# The PICA+ tag and code are the same in every dialect.
_KEYWORD_TAG = "044N"  # Keywords: 5560 in DNB's PICA3.
_SCHEME_CODE = "b"

# The indicators of 521 for each scheme of audiences. A first indicator of 1 means an age level.
_AUDIENCE_INDICATORS = {"Lesealter": "1 ", "Zielgruppe": "  "}
# MARC's source code for each classification, by the start of the scheme's name.
_CLASSIFICATION_SOURCES = {"BISAC": "bisacsh", "BIC ": "bicssc"}
# A part of the name of any other scheme of the book trade's codes. Of the VLB's schemes, only VLB-FS has keywords.
_TRADE_SCHEME = re.compile(
    r"VLB-(?!FS)|produkt|product|darstellungsform|verlag|publisher|categor|(?:sach|waren)gruppe|buchreligion|VdS ",
    re.IGNORECASE,
)


def resolve_scheme(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns a 653 without the scheme before its term. An audience moves to 521, and a trade code to 084.

    `$a(VLB-FS)Deich` gives `653 $aDeich`, and `$a(VLB-PF)BA: Buch` gives `084 $aBA: Buch$2VLB-PF`.
    """
    scheme = _scheme_of(field)
    if not scheme:
        return field
    terms = [(code, value.removeprefix(f"({scheme})").lstrip()) for code, value in field.subfields]
    if scheme in _AUDIENCE_INDICATORS:
        return field._replace(tag="521", indicators=_AUDIENCE_INDICATORS[scheme], subfields=terms)
    if source := _classification_source(scheme):
        return field._replace(tag="084", indicators="  ", subfields=[*terms, ("2", source)])
    return field._replace(subfields=terms)


def _scheme_of(field: MarcField) -> str:
    """Returns the scheme that stands in brackets before the terms, or the empty string.

    A term such as `(Un)ruhe` begins with a bracket of its own, so only the PICA field tells what is a scheme.
    """
    if field.source is None or field.source.tag != _KEYWORD_TAG:
        return ""
    scheme = field.source.get(_SCHEME_CODE)
    return scheme if field.get("a").startswith(f"({scheme})") else ""


def _classification_source(scheme: str) -> str:
    """Returns the `$2` of 084 for a scheme of codes, and the empty string for a scheme of keywords."""
    for start, source in _CLASSIFICATION_SOURCES.items():
        if scheme.startswith(start):
            return source
    return scheme if _TRADE_SCHEME.search(scheme) else ""


def ledger_declarations(directory: Directory) -> Iterator[Superseded]:
    """Yields the declaration that tells the ledger why the name of a scheme is missing, unless it went to `$2`."""
    if entry := directory.for_plus(_KEYWORD_TAG, ""):
        yield Superseded(
            entry.pica3,
            "the tag shows what kind of term this is",
            _SCHEME_CODE,
            # The ledger sees the 653 before this profile removes the name. Only a declaration with a condition
            # holds for a value that the ledger finds, so this one has a condition that is always true.
            when=lambda context: True,
            values=lambda scheme: not _TRADE_SCHEME.search(scheme),
        )
