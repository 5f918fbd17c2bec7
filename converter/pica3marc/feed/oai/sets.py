"""Sorts records into OAI-PMH sets, by the second position of their record type."""

from typing import NamedTuple


class OaiSet(NamedTuple):
    levels: str
    """The characters that the record type may have in its second position."""
    name: str


OTHER_SET = "other"
SETS = {
    "monograph": OaiSet("a", "Single volumes"),
    "journal": OaiSet("bp", "Journals and newspapers"),
    "series": OaiSet("d", "Series"),
    "multipart": OaiSet("cE", "Multipart works"),
    "volume": OaiSet("fFve", "Volumes of multipart works and journals"),
    "component": OaiSet("sl", "Articles, issues and other component parts"),
    OTHER_SET: OaiSet("", "Other records"),
}
"""The sets by their setSpec. Stores and harvesters keep these keys, so they must not change."""


def set_spec_of(record_type: str) -> str:
    """Returns the set for a record type: `Abvz` gives `journal`."""
    level = record_type.ljust(2)[1]
    for set_spec, oai_set in SETS.items():
        if level in oai_set.levels:
            return set_spec
    return OTHER_SET
