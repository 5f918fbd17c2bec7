"""An 880 is treated like the field that it stands for, and goes where that goes."""

from collections.abc import Callable, Iterator

from pica3marc_mappings.tables.rules import MarcField

from .links import LINKS

NO_PARTNER = "00"


def treated_as_its_partner(field: MarcField, treat: Callable[[MarcField], list[MarcField]]) -> Iterator[MarcField]:
    """Of several fields that come of it, one keeps the `$6`."""
    linkage = field.get("6")
    if linkage[:3] in ("", "880"):
        yield field
        return
    for made in treat(field._replace(tag=linkage[:3])):
        number = linkage[4:] if made.get("6") else f"{NO_PARTNER}/{linkage.partition('/')[2]}".rstrip("/")
        yield _as_880(made, f"{made.tag}-{number}")


def following_their_partners(fields: list[MarcField]) -> list[MarcField]:
    """A lead-in in Latin script may have given a link another tag or other indicators."""
    partners = {_number(field): field for field in fields if field.tag != "880" and field.get("6")}
    made = []
    for field in fields:
        if field.tag == "880" and (partner := partners.get(_number(field))):
            field = _as_880(field, partner.tag + field.get("6")[3:])
            field = field._replace(indicators=partner.indicators) if partner.tag in LINKS else field
        made.append(field)
    return made


def _number(field: MarcField) -> str:
    return field.get("6")[4:].partition("/")[0]


def _as_880(field: MarcField, linkage: str) -> MarcField:
    return MarcField("880", field.indicators, [("6", linkage), *(pair for pair in field.subfields if pair[0] != "6")])
