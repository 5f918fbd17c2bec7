"""Simple Dublin Core from MARC, for the `oai_dc` that every OAI-PMH repository must offer."""

import unicodedata
from collections.abc import Iterator

from pica3marc.marc.packed_record import PackedRecord
from pica3marc.marc.writers import escaped
from pica3marc_mappings.model.filing import without_non_sort_marks
from pica3marc_mappings.tables.rules import MarcField

NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai_dc/"
SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"

# The element, its MARC tags, the subfields, and what joins them. With None, each is an element.
CROSSWALK = (
    ("title", "245", "abnp", ". "),
    ("creator", "100 110 111", "abcdn", ", "),
    ("contributor", "700 710 711", "abcdn", ", "),
    ("subject", "600 610 611 630 648 650 651", "abtx", ", "),
    ("description", "500 502 520", "abcd", ", "),
    ("publisher", "264", "b", None),
    ("date", "264", "c", None),
    ("format", "300", "a", None),
    ("identifier", "020 022 024", "a", None),
    ("identifier", "856", "u", None),
    ("language", "041", "a", None),
    ("relation", "490 770 772 773 775 776 777 780 785 787", "iatv", " "),
)
TYPES = {
    "a": "Text",
    "c": "Text",
    "t": "Text",
    "e": "Image",
    "g": "MovingImage",
    "i": "Sound",
    "j": "Sound",
    "o": "Collection",
}


def dublin_core(record: PackedRecord) -> str:
    elements = "".join(
        f"<dc:{name}>{escaped(text)}</dc:{name}>" for name, text in dict.fromkeys(_elements(record.fields())) if text
    )
    return (
        f'<oai_dc:dc xmlns:oai_dc="{NAMESPACE}" xmlns:dc="http://purl.org/dc/elements/1.1/" '
        f'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="{NAMESPACE} {SCHEMA}">'
        f"{elements}</oai_dc:dc>"
    )


def _elements(record: list[MarcField]) -> Iterator[tuple[str, str]]:
    for name, tags, codes, separator in CROSSWALK:
        for field in record:
            if field.tag in tags.split():
                parts = [(code, _bare(value)) for code, value in field.subfields if code in codes]
                if separator is None:
                    yield from ((name, text) for _, text in parts)
                else:
                    yield name, _joined(parts, separator, is_title=field.tag == "245")
    yield "type", TYPES.get(record[0].subfields[0][1][6], "")


def _joined(parts: list[tuple[str, str]], separator: str, *, is_title: bool) -> str:
    text = ""
    for code, value in parts:
        between = (" " if value.startswith("= ") else " : ") if is_title and code == "b" else separator
        text += (between.lstrip(".") if text.endswith(".") else between) + value if text else value
    return text


def _bare(value: str) -> str:
    """Without non-sort characters, and without the ISBD punctuation of the standard profile."""
    text = unicodedata.normalize("NFC", without_non_sort_marks(value)).rstrip(" /:;=,+")
    return text[:-1] if text.endswith(".") and text[-5:-1].isdigit() else text
