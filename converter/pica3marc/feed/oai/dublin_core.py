"""Makes simple Dublin Core from MARC, for the format `oai_dc` that every OAI-PMH repository must offer."""

import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from pica3marc.feed.store import leader_of
from pica3marc.marc.packed_record import PackedRecord
from pica3marc.marc.writers import escaped
from pica3marc_mappings.model.filing import without_non_sort_marks
from pica3marc_mappings.tables.rules import MarcField

NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai_dc/"
SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"
_DIGITS_IN_A_YEAR = 4


class DublinCoreSource(NamedTuple):
    """The MARC data from which a Dublin Core element is made."""

    element: str
    tags: str
    codes: str
    separator: str | None
    """What joins the subfields of one field. With None, each subfield is an element of its own."""


CROSSWALK = (
    DublinCoreSource("title", "245", "abnp", ". "),
    DublinCoreSource("creator", "100 110 111", "abcdn", ", "),
    DublinCoreSource("contributor", "700 710 711", "abcdn", ", "),
    DublinCoreSource("subject", "600 610 611 630 648 650 651 688", "abtx", ", "),
    DublinCoreSource("description", "500 502 520", "abcd", ", "),
    DublinCoreSource("publisher", "264", "b", None),
    DublinCoreSource("date", "264", "c", None),
    DublinCoreSource("format", "300", "a", None),
    DublinCoreSource("identifier", "020 022 024", "a", None),
    DublinCoreSource("identifier", "856", "u", None),
    DublinCoreSource("language", "041", "a", None),
    DublinCoreSource("relation", "490 770 772 773 775 776 777 780 785 787", "iatv", " "),
)
# The DCMI type for each type of record in leader/06.
_TYPE_IN_LEADER = 6
DCMI_TYPES = {
    "a": "Text",
    "c": "Text",
    "t": "Text",
    "e": "Image",
    "g": "MovingImage",
    "i": "Sound",
    "j": "Sound",
    "o": "Collection",
}


def to_dublin_core(record: PackedRecord) -> str:
    """Returns the element `oai_dc:dc` for a record, without empty or repeated elements in it."""
    distinct = dict.fromkeys(_elements(record.fields()))
    elements = "".join(f"<dc:{name}>{escaped(text)}</dc:{name}>" for name, text in distinct if text)
    return (
        f'<oai_dc:dc xmlns:oai_dc="{NAMESPACE}" xmlns:dc="http://purl.org/dc/elements/1.1/" '
        f'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{NAMESPACE} {SCHEMA}">'
        f"{elements}</oai_dc:dc>"
    )


def _elements(fields: list[MarcField]) -> Iterator[tuple[str, str]]:
    """Yields the name and the text of each Dublin Core element."""
    for source in CROSSWALK:
        for field in fields:
            if field.tag in source.tags.split():
                for text in _texts(field, source):
                    yield source.element, text
    yield "type", DCMI_TYPES.get(leader_of(fields)[_TYPE_IN_LEADER], "")


def _texts(field: MarcField, source: DublinCoreSource) -> list[str]:
    """Returns the text of each element that one field gives."""
    subfields = [(code, _plain_text(value)) for code, value in field.subfields if code in source.codes]
    if source.separator is None:
        return [value for _, value in subfields]
    text = ""
    for code, value in subfields:
        separator = source.separator
        if field.tag == "245" and code == "b":
            is_parallel_title = value.startswith("= ")
            separator = " " if is_parallel_title else " : "
        if text.endswith("."):
            separator = separator.lstrip(".")
        text = f"{text}{separator}{value}" if text else value
    return [text]


def _plain_text(value: str) -> str:
    """Returns a value without non-sort marks, and without the ISBD punctuation of the standard profile."""
    text = unicodedata.normalize("NFC", without_non_sort_marks(value)).rstrip(" /:;=,+")
    # A full stop after a year is punctuation. Any other may belong to an abbreviation.
    without_stop = text.removesuffix(".")
    return without_stop if without_stop[-_DIGITS_IN_A_YEAR:].isdigit() else text
