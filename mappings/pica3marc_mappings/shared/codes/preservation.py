"""The codes of field 4233, and how they are written in 583."""

from collections.abc import Mapping

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.subfields import subfields_with_codes

PRESERVATION_ACTIONS = {
    "aa": "Archivierung/Langzeitarchivierung gewährleistet",
    "ab": "Archivierung/Langzeitarchivierung geplant",
    "ac": "Archivierung/Langzeitarchivierung nicht möglich",
    "ba": "massenentsäuert",
    "bb": "Massenentsäuerung geplant",
    "bc": "Massenentsäuerung nicht möglich",
    "ca": "Digitalisiert",
    "cb": "Digitalisierung geplant",
    "cc": "Digitalisierung nicht möglich",
    "cd": "Fremddigitalisat/Parallelausgabe verfügbar",
    "da": "Verfilmt",
    "db": "Verfilmung geplant",
    "dc": "Verfilmung nicht möglich",
    "eb": "Archivierung prüfen",
}


def preservation_subfields(field: Field, codes: str, actions: Mapping[str, str]) -> list[Subfield]:
    """Returns the subfields of a 583. A known action in `$a` is spelled out, and `$2` names its vocabulary."""
    subfields = subfields_with_codes(field, codes)
    action = actions.get(field.get("a"))
    if not action:
        return subfields
    subfields = [(code, action if code == "a" else value) for code, value in subfields]
    return [*subfields, ("2", "pdager")]
