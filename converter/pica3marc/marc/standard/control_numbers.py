"""Copies the record's own numbers to 035, in the form in which links name them, since many systems replace 001."""

from pica3marc_mappings.tables.rules import MarcField

_ISIL_OF_ZDB = "DE-600"


def build_035_fields(fields: list[MarcField], isil: str) -> list[MarcField]:
    """Returns an 035 for the IDN in 001 and one for a ZDB number in 016, such as `(DE-600)7700101-1`."""
    added = []
    for field in fields:
        if field.tag == "001":
            _, idn = field.subfields[0]
            added.append(_build_035(field, isil, idn))
        elif field.tag == "016" and ("2", _ISIL_OF_ZDB) in field.subfields:
            zdb_number = field.get("a").strip()
            if zdb_number:
                added.append(_build_035(field, _ISIL_OF_ZDB, zdb_number))
    return added


def _build_035(original: MarcField, isil: str, number: str) -> MarcField:
    return original._replace(tag="035", indicators="  ", subfields=[("a", f"({isil}){number}")])
