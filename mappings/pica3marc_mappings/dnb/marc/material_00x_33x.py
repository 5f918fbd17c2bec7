"""What the codes of a record say about its material: leader/06-19, 006, 007, 008/18-34 and 336-338."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from pica3marc_mappings.dnb.codes import materials
from pica3marc_mappings.dnb.record_types import is_serial
from pica3marc_mappings.shared.codes.materials import MICROFORM_OF_ITEM
from pica3marc_mappings.shared.fixed_fields import (
    MaterialFields,
    fit_to_length,
    frequency_006,
    marc_frequencies,
    microform_007,
    translate_codes,
    translate_first_code,
)
from pica3marc_mappings.shared.subfields import one_or_zero
from pica3marc_mappings.tables.rules import MarcField, control_field

MULTIPART_LEVELS = {"c": "a", "E": "a", "F": "b", "f": "c", "v": "c", "e": "c"}
"""Leader/19 for each level in 0500."""


_MAP_TYPES = {"a": "a", "F": "a", "d": "b", "b": "c", "p": "c"}
"""008/25 of a map for each level in 0500: a single map, a series or a serial."""
_FULL_007_LENGTH = 14


class DnbMaterialCodes(NamedTuple):
    """Everything in a record that the description of its material depends on."""

    type: str
    codes: tuple[str, ...]
    """The codes of 0600."""
    content_type: str
    electronic: tuple[str, ...]
    microform: tuple[str, ...]
    serial_kinds: tuple[str, ...]
    frequencies: tuple[str, ...]
    is_festschrift: bool
    states_content_type: bool
    states_media_type: bool
    states_carrier_type: bool


def type_and_level(type_: str) -> tuple[str, str]:
    """Returns leader/06 and leader/07, as far as field 0500 tells them."""
    if type_[0] in materials.ARCHIVAL_LEVELS:
        level = materials.ARCHIVAL_LEVELS[type_[0]]
    elif is_serial(type_):
        level = "s"
    elif type_[1] in "sl":
        level = "a"
    else:
        level = "m"
    return _form(type_).leader_06, level


def _form(type_: str) -> materials.PhysicalForm:
    return materials.FORMS.get(type_[0].upper(), materials.UNKNOWN_FORM)


@lru_cache(maxsize=512)  # Few combinations of codes occur, so each is worked out once.
def material_fields(material: DnbMaterialCodes) -> MaterialFields:
    """Returns leader/06-19, 008/18-34, and the fields 006, 007 and 336-338."""
    leader_06, leader_07 = _refined_type_and_level(material)
    type_of_control = "a" if material.type[0] in materials.ARCHIVAL_LEVELS else " "
    multipart_level = MULTIPART_LEVELS.get(material.type[1], " ")
    frequency, *further_frequencies = marc_frequencies(material.frequencies)
    descriptions = _physical_descriptions(material)
    return MaterialFields(
        leader_06_19=f"{leader_06}{leader_07}{type_of_control}a2200000{_encoding_level(material)}c{multipart_level}",
        field_008_18_34=_field_008_18_34(material, leader_06, leader_07, frequency),
        fields=(
            *(frequency_006(further) for further in further_frequencies),
            *(control_field("007", description) for description in descriptions),
            *_implied_rda_types(material, leader_06, descriptions),
        ),
    )


def _refined_type_and_level(material: DnbMaterialCodes) -> tuple[str, str]:
    """Returns leader/06 and leader/07, with what the content type and the codes add to field 0500."""
    leader_06, leader_07 = type_and_level(material.type)
    if material.type[0] in "BOS":
        leader_06 = materials.LEADER_06_BY_CONTENT.get(material.content_type, leader_06)
    for code in material.codes:
        leader_06 = materials.LEADER_06_BY_CODE.get(code, leader_06)
    is_integrating = "lo" in material.codes or any(kind in materials.INTEGRATING for kind in material.serial_kinds)
    if material.type[1] == "l" and "lf" in material.codes:
        leader_07 = "b"
    elif is_integrating:
        leader_07 = "i"
    return leader_06, leader_07


def _encoding_level(material: DnbMaterialCodes) -> str:
    """Returns leader/17: `8` before publication, `u` for unknown, or a blank for a full record."""
    status = material.type[2]
    if status in "ac" or "vo" in material.codes:
        return "8"
    return "u" if status == "f" else " "


def _physical_descriptions(material: DnbMaterialCodes) -> list[str]:
    """Returns the content of each 007. A category that 1101 and 1105 do not state gets its most exact description."""
    if material.type[0].islower():
        return []
    stated = [fit_to_length(codes.replace("x", "|"), _FULL_007_LENGTH) for codes in material.electronic]
    stated += [microform_007(codes) for codes in material.microform]
    stated_categories = {description[0] for description in stated}
    by_category: dict[str, str] = {}
    for description in _implied_descriptions(material):
        category = description[0]
        is_specific = description[1] != "|"
        if category not in stated_categories and (is_specific or category not in by_category):
            by_category[category] = description
    return [*by_category.values(), *stated]


def _implied_descriptions(material: DnbMaterialCodes) -> list[str]:
    """Returns every 007 that the codes, the content type and the form suggest."""
    implied = [materials.FIELD_007_BY_CODE[code] for code in material.codes if code in materials.FIELD_007_BY_CODE]
    if material.content_type in materials.SOUND_CONTENT:
        if material.type[0] == "S":
            implied.append(fit_to_length("sd", _FULL_007_LENGTH))
        elif material.type[0] == "O":
            implied.append(materials.SOUND)
    by_form = _form(material.type).field_007
    if by_form == "tu" and "lo" in material.codes:
        implied.append("td")  # Loose-leaf.
    elif by_form:
        implied.append(by_form)
    if materials.SOUND in implied:
        carrier = translate_first_code(materials.SOUND_CARRIERS, material.codes, default="|")
        implied.append(fit_to_length(f"s{carrier}", _FULL_007_LENGTH))
    return implied


def _field_008_18_34(material: DnbMaterialCodes, leader_06: str, leader_07: str, frequency: str) -> str:
    """Returns 008/18-34, whose meaning depends on the kind of material."""
    if leader_06 in "cij":  # Music and sound recordings.
        format_of_music = translate_first_code(materials.FORMAT_OF_MUSIC, material.codes, default="|")
        return f"||{format_of_music}||{_form_of_item(material)}|||||||||||"
    if leader_06 == "e":  # Maps.
        map_type = _MAP_TYPES.get(material.type[1], "z")
        return f"|||||||{map_type}||   ||||"
    if leader_06 in "go":  # Films and kits.
        return "||||||||||  |||||"
    if leader_06 == "a" and leader_07 in "bis":
        return _serial_008(material, frequency)
    return _book_008(material)


def _form_of_item(material: DnbMaterialCodes) -> str:
    by_form = _form(material.type).form_of_item
    if material.type[0] == "E" and material.microform:
        return MICROFORM_OF_ITEM.get(material.microform[0][:1], by_form)
    return by_form


def _is_conference(material: DnbMaterialCodes) -> bool:
    return "co" in material.codes or "uk" in material.codes


def _serial_008(material: DnbMaterialCodes, frequency: str) -> str:
    kinds_of_contents = translate_codes(materials.NATURE_OF_SERIAL, material.serial_kinds)
    nature = fit_to_length("".join(kinds_of_contents), 3)
    conference = one_or_zero(_is_conference(material) or "ko" in material.serial_kinds)
    return f"{frequency}||{_type_of_serial(material)}|{_form_of_item(material)} {nature} {conference}||||1"


def _type_of_serial(material: DnbMaterialCodes) -> str:
    """Returns 008/21: a monographic series, a database or website, a newspaper, or else a periodical."""
    if material.type[1] == "d":
        return "m"
    if integrating := translate_first_code(materials.INTEGRATING, material.serial_kinds):
        return integrating
    return "n" if "zt" in material.codes else "p"


def _book_008(material: DnbMaterialCodes) -> str:
    thesis = "m" if "di" in material.codes or "rh" in material.codes else "|"
    conference = one_or_zero(_is_conference(material))
    festschrift = one_or_zero(material.is_festschrift)
    return f"|||||{_form_of_item(material)}{thesis}||| {conference}{festschrift}||||"


def _implied_rda_types(material: DnbMaterialCodes, leader_06: str, descriptions: list[str]) -> Iterator[MarcField]:
    """Yields 336-338 for a record from before RDA, which has no 0501-0503. DNB's export does the same."""
    content, media, carrier = _form(material.type).rda_types
    content = materials.CONTENT_BY_LEADER_06.get(leader_06, content)
    if leader_06 in "ij" and media == "v":
        media = "s"
    if not carrier:
        carrier = translate_first_code(materials.CARRIER_BY_007, [description[:2] for description in descriptions])
    if content and not material.states_content_type:
        yield _rda_type("336", content, "rdacontent")
    if media and not material.states_media_type:
        yield _rda_type("337", media, "rdamedia")
    if carrier and not material.states_carrier_type:
        yield _rda_type("338", carrier, "rdacarrier")


def _rda_type(tag: str, code: str, vocabulary: str) -> MarcField:
    return MarcField(tag, "  ", [("a", materials.RDA_TERMS[tag][code]), ("b", code), ("2", vocabulary)])
