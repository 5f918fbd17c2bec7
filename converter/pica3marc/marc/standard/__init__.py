"""The `standard` profile: turns what DNB would export into Library of Congress practice."""

from pica3marc_mappings.rules import LEADER, MarcField, control

from .filing import with_filing_indicator
from .lead_ins import by_meaning
from .local_data import without_local_data
from .punctuation import punctuated


def to_standard(record: list[MarcField]) -> list[MarcField]:
    leader, *fields = record
    has_series_entry = any("800" <= field.tag <= "830" for field in fields)
    made: list[MarcField] = []
    seen = set()
    for field in without_local_data(fields):
        if field.tag == "008":
            data = field.subfields[0][1]
            field = control("008", data[:7] + data[7:15].lower().replace("x", "u") + data[15:])
        elif field.indicators:
            field = (
                _as_its_partner(field, has_series_entry) if field.tag == "880" else _converted(field, has_series_entry)
            )
        # DNB gives a subject once for each chain that it is in.
        if (key := (field.tag, field.indicators, *field.subfields)) not in seen:
            seen.add(key)
            made.append(field)
    text = leader.subfields[0][1]
    return [
        control(LEADER, f"{text[:18]}i{text[19:]}"),
        *sorted(_with_partner_tags(made), key=lambda field: field.tag),
    ]


def _converted(field: MarcField, has_series_entry: bool) -> MarcField:
    if field.tag == "490" and not has_series_entry:
        field = field._replace(indicators="0 ")
    return punctuated(with_filing_indicator(by_meaning(field)))


def _as_its_partner(field: MarcField, has_series_entry: bool) -> MarcField:
    linkage = field.get("6")
    made = _converted(field._replace(tag=linkage[:3]), has_series_entry)
    return _linked_to(made._replace(tag="880"), made.tag)


def _with_partner_tags(fields: list[MarcField]) -> list[MarcField]:
    """A lead-in may have moved a field to another tag, or the field may be gone. Its 880 follows."""
    if not any(field.tag == "880" for field in fields):
        return fields
    partners = {_number(field): field for field in fields if field.tag != "880" and field.get("6")}
    made = []
    for field in fields:
        if field.tag == "880" and (partner := partners.get(_number(field))):
            field = _linked_to(field, partner.tag)
            field = field._replace(indicators=partner.indicators) if partner.tag[:2] in ("77", "78") else field
        made.append(field)
    return made


def _number(field: MarcField) -> str:
    return field.get("6")[4:].partition("/")[0]


def _linked_to(field: MarcField, tag: str) -> MarcField:
    return field._replace(
        subfields=[(code, tag + value[3:] if code == "6" else value) for code, value in field.subfields]
    )
