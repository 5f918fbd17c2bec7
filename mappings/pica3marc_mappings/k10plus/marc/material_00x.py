"""What the codes of a record say about its material: leader/06-19, 006, 007 and 008/18-34."""

from functools import lru_cache
from typing import NamedTuple

from pica3marc_mappings.k10plus.codes import materials
from pica3marc_mappings.k10plus.record_types import is_article, is_serial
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
from pica3marc_mappings.tables.rules import control_field

ONLINE_006 = "m     o  | |      "


class K10plusMaterialCodes(NamedTuple):
    """Everything in a record that the description of its material depends on."""

    form: str
    """The first position of 0500."""
    level: str
    """The second position of 0500."""
    content_types: tuple[str, ...]
    carrier_type: str
    publication_kinds: tuple[str, ...]
    genres: tuple[str, ...]
    electronic: tuple[str, ...]
    microform: tuple[str, ...]
    frequencies: tuple[str, ...]


@lru_cache(maxsize=512)  # Few combinations of codes occur, so each is worked out once.
def material_fields(material: K10plusMaterialCodes) -> MaterialFields:
    """Returns leader/06-19, 008/18-34, and the fields 006 and 007."""
    leader_06 = _leader_06(material)
    leader_07 = _leader_07(material)
    multipart_level = materials.MULTIPART_LEVELS.get(material.level, " ")
    frequency, *further_frequencies = marc_frequencies(material.frequencies)
    fields = []
    if leader_07 == "s":
        fields += [frequency_006(further) for further in further_frequencies]
    if material.form == "O" and leader_06 in "gij":
        fields.append(control_field("006", ONLINE_006))
    fields += [control_field("007", description) for description in _physical_descriptions(material, leader_06)]
    return MaterialFields(
        leader_06_19=f"{leader_06}{leader_07} a2200000 c{multipart_level}",
        field_008_18_34=_field_008_18_34(material, leader_06, leader_07, frequency),
        fields=tuple(fields),
    )


def _leader_06(material: K10plusMaterialCodes) -> str:
    """Returns the type of record. Pictures or a score within a text leave it a text."""
    by_content = translate_codes(materials.LEADER_06_BY_CONTENT, material.content_types)
    has_text = "txt" in material.content_types
    if "m" in by_content and not has_text:  # A computer file.
        return "m"
    for code, leader_06 in materials.LEADER_06_BY_KIND.items():
        if code in material.publication_kinds:
            return leader_06
    by_form = materials.LEADER_06_BY_FORM.get(material.form, "a")
    is_mainly_text = material.content_types[:1] == ("txt",)
    if material.form == "Z" or is_mainly_text:
        return by_form
    if has_text and "k" in by_content:  # Still images.
        by_content.remove("k")
    return by_content[0] if by_content else by_form


def _leader_07(material: K10plusMaterialCodes) -> str:
    """Returns the bibliographic level."""
    type_ = material.form + material.level
    if is_serial(type_):
        return "s"
    return "a" if is_article(type_) else "m"


def _physical_descriptions(material: K10plusMaterialCodes, leader_06: str) -> list[str]:
    """Returns the content of each 007: first for the carrier, then for the content."""
    carrier = material.carrier_type
    descriptions = [_electronic_007(codes) for codes in material.electronic]
    descriptions += [microform_007(codes) for codes in material.microform]
    if material.form in "OS" and not material.electronic:
        descriptions.append(_electronic_007(_electronic_carrier(material)))
    elif material.form in materials.FIELD_007_BY_FORM and not material.microform:
        descriptions.append(materials.FIELD_007_BY_FORM[material.form])
    if by_content := materials.FIELD_007_BY_LEADER_06.get(leader_06):
        # The RDA carrier type gives the first two positions, if it is of the same category.
        if len(carrier) == 2 and carrier[0] == by_content[0]:
            by_content = fit_to_length(carrier, 2) + by_content[2:]
        descriptions.append(by_content)
    if not descriptions:
        descriptions.append("tu" if leader_06 in "at" else "zz")
    return descriptions


def _electronic_carrier(material: K10plusMaterialCodes) -> str:
    """Returns 007/00-01 for an electronic resource that has no 1101."""
    if material.carrier_type.startswith("c"):
        return material.carrier_type
    return "cr" if material.form == "O" else "cu"


def _electronic_007(codes: str) -> str:
    """Returns the 007 of an electronic resource. The positions that `codes` does not reach get their defaults."""
    carrier = codes[:2].ljust(2, "u")
    details = codes[3:].replace("x", "u")
    stated = f"{carrier} {details}"[: len(materials.ELECTRONIC_007)]
    return fit_to_length(stated, len(stated)) + materials.ELECTRONIC_007[len(stated) :]


def _field_008_18_34(material: K10plusMaterialCodes, leader_06: str, leader_07: str, frequency: str) -> str:
    """Returns 008/18-34, whose meaning depends on the kind of material."""
    form_of_item = materials.FORM_OF_ITEM.get(material.form, " ")
    conference = one_or_zero(materials.CONFERENCE in material.genres)
    if leader_06 == "a" and leader_07 == "s":
        by_level = "m" if material.level == "d" else " "
        type_of_serial = translate_first_code(materials.KINDS_OF_SERIAL, material.genres, default=by_level)
        return f"{frequency}| {type_of_serial}|{form_of_item}     {conference}   |0"
    if leader_06 in "cij":  # Music and sound recordings.
        positions_29_31 = "   " if leader_06 == "j" else "|||"
        return f"|||||{form_of_item}|||| {positions_29_31} | "
    if leader_06 in "gkor":  # Films, pictures, kits and objects.
        type_of_visual = "v" if leader_06 == "g" and form_of_item == " " else "|"
        return f"||| |      {form_of_item}   {type_of_visual}|"
    if leader_06 == "m":  # Computer files.
        return f"    |{form_of_item}  |        "
    if leader_06 == "e":  # Maps.
        return f"|||||| |  |{form_of_item} | ||"
    nature = "".join(translate_codes(materials.NATURE_OF_CONTENTS, material.genres))
    return f"|||||{form_of_item}{nature[:4]:4} {conference}0| ||"
