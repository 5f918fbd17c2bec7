"""Converts an 880 like its partner, the field in Latin script that it stands for.

The `$6` of an 880, such as `245-01/Cyrl`, has the partner's tag, the number that the two share, and the script.
"""

from collections.abc import Callable, Iterator

from pica3marc_mappings.tables.rules import MarcField

from .links import LINK_TAGS

_NUMBER_FOR_NO_PARTNER = "00"


def convert_like_partner(field: MarcField, convert: Callable[[MarcField], list[MarcField]]) -> Iterator[MarcField]:
    """Yields the 880s that result when an 880 is converted under its partner's tag.

    If it gives several fields, only one of them keeps the `$6`. The others become 880s with no partner.
    """
    linkage = field.get("6")
    partner_tag = linkage[:3]
    if partner_tag in ("", "880"):
        yield field
        return
    _, _, script = linkage.partition("/")
    with_partner = linkage[4:]
    without_partner = f"{_NUMBER_FOR_NO_PARTNER}/{script}".rstrip("/")
    for converted in convert(field._replace(tag=partner_tag)):
        number_and_script = with_partner if converted.get("6") else without_partner
        yield _as_880(converted, f"{converted.tag}-{number_and_script}")


def align_with_partners(fields: list[MarcField]) -> list[MarcField]:
    """Returns the fields with each 880 naming its partner's present tag. That of a link gets its indicators too.

    Only the lead-in in Latin script is understood, so the partner alone may have got another tag or other indicators.
    """
    if not any(field.tag == "880" for field in fields):
        return fields
    partners = {_linkage_number(field): field for field in fields if field.tag != "880" and field.get("6")}
    aligned = []
    for field in fields:
        partner = partners.get(_linkage_number(field)) if field.tag == "880" else None
        if partner:
            field = _as_880(field, partner.tag + field.get("6")[3:])
            if partner.tag in LINK_TAGS:
                field = field._replace(indicators=partner.indicators)
        aligned.append(field)
    return aligned


def _linkage_number(field: MarcField) -> str:
    """Returns the `01` of `$6245-01/Cyrl`."""
    number, _, _ = field.get("6")[4:].partition("/")
    return number


def _as_880(field: MarcField, linkage: str) -> MarcField:
    content = [(code, value) for code, value in field.subfields if code != "6"]
    return field._replace(tag="880", subfields=[("6", linkage), *content])
