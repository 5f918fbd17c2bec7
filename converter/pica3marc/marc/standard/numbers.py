"""The record's own numbers in 035, in the form in which links name it. Many systems replace 001."""

from pica3marc_mappings.tables.rules import MarcField

ZDB = "DE-600"


def match_points(fields: list[MarcField], isil: str) -> list[MarcField]:
    numbers = []
    for field in fields:
        if field.tag == "001":
            numbers.append(f"({isil}){field.subfields[0][1]}")
        elif field.tag == "016" and ("2", ZDB) in field.subfields and (number := field.get("a").strip()):
            numbers.append(f"({ZDB}){number}")
        elif field.tag > "016":
            break
    return [MarcField("035", "  ", [("a", number)]) for number in numbers]
