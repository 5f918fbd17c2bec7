"""What the codes of a record say about its material: leader/06-19, 006, 007, 008/18-34 and 336-338."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from pica3marc_mappings.dnb.codes import materials
from pica3marc_mappings.dnb.record_types import is_serial
from pica3marc_mappings.shared.fixed_fields import filled, microform_007
from pica3marc_mappings.tables.rules import MarcField, control_field

MULTIPART_LEVELS = {"c": "a", "E": "a", "F": "b", "f": "c", "v": "c", "e": "c"}


class Coding(NamedTuple):
    """All that the material depends on. Few combinations occur, so each is worked out once."""

    type: str
    codes: tuple[str, ...]
    content_type: str
    electronic: tuple[str, ...]
    microform: tuple[str, ...]
    serial_kinds: tuple[str, ...]
    frequencies: tuple[str, ...]
    is_festschrift: bool
    stated_rda_types: tuple[bool, bool, bool]


class Material(NamedTuple):
    leader_06_19: str
    field_008_18_34: str
    fields: tuple[MarcField, ...]


def type_and_level(type_: str) -> tuple[str, str]:
    """Leader/06 and /07, as far as field 0500 tells."""
    level = "s" if is_serial(type_) else "a" if type_[1] in "sl" else "m"
    return _form(type_).leader_06, materials.ARCHIVAL_LEVELS.get(type_[0], level)


def _form(type_: str) -> materials.Form:
    return materials.FORMS.get(type_[0].upper(), materials.UNKNOWN_FORM)


@lru_cache(maxsize=512)
def material_of(coding: Coding) -> Material:
    type_ = coding.type
    kind, level = _refined_type_and_level(coding)
    archival = "a" if type_[0] in materials.ARCHIVAL_LEVELS else " "
    encoding = "8" if type_[2] in "ac" or "vo" in coding.codes else "u" if type_[2] == "f" else " "
    first, *further = [materials.FREQUENCIES.get(code, "u") for code in coding.frequencies] or ["u"]
    physical = _physical_descriptions(coding)
    return Material(
        f"{kind}{level}{archival}a2200000{encoding}c{MULTIPART_LEVELS.get(type_[1], ' ')}",
        _characteristics(coding, kind, level, first),
        (
            *(control_field("006", f"s{code}".ljust(18, "|")) for code in further),
            *(control_field("007", description) for description in physical),
            *_implied_rda_types(coding, kind, physical),
        ),
    )


def _refined_type_and_level(coding: Coding) -> tuple[str, str]:
    kind, level = type_and_level(coding.type)
    if coding.type[0] in "BOS":
        kind = materials.LEADER_06_BY_CONTENT.get(coding.content_type, kind)
    for code in coding.codes:
        kind = materials.LEADER_06_BY_CODE.get(code, kind)
    if coding.type[1] == "l" and "lf" in coding.codes:
        level = "b"
    elif "lo" in coding.codes or not materials.INTEGRATING.keys().isdisjoint(coding.serial_kinds):
        level = "i"
    return kind, level


def _physical_descriptions(coding: Coding) -> list[str]:
    if coding.type[0].islower():
        return []
    stated = [filled(codes.replace("x", "|"), 14) for codes in coding.electronic]
    stated += map(microform_007, coding.microform)
    by_form = _form(coding.type).field_007
    implied = [materials.FIELD_007_BY_CODE.get(code, "") for code in coding.codes]
    if coding.type[0] in "OS" and coding.content_type in materials.SOUND_CONTENT:
        implied.append(filled("sd", 14) if coding.type[0] == "S" else materials.SOUND)
    implied.append("td" if by_form == "tu" and "lo" in coding.codes else by_form)
    if materials.SOUND in implied:
        carrier = next(filter(None, map(materials.SOUND_CARRIERS.get, coding.codes)), "|")
        implied.append(filled(f"s{carrier}", 14))
    # One description for each category of material, the most exact one.
    by_category: dict[str, str] = {}
    for description in implied:
        if description and (description[0] not in by_category or description[1] != "|"):
            by_category[description[0]] = description
    for description in stated:
        by_category.pop(description[0], None)
    return [*by_category.values(), *stated]


def _characteristics(coding: Coding, kind: str, level: str, frequency: str) -> str:
    """008/18-34, whose meaning depends on the kind of material."""
    codes, form_of_item = coding.codes, _form(coding.type).form_of_item
    if coding.type[0] == "E" and coding.microform:
        form_of_item = materials.MICROFORM_OF_ITEM.get(coding.microform[0][:1], form_of_item)
    if kind in "cij":
        score = next(filter(None, map(materials.FORMAT_OF_MUSIC.get, codes)), "|")
        return f"||{score}||{form_of_item}|||||||||||"
    if kind == "e":
        extent = {"a": "a", "F": "a", "d": "b", "b": "c", "p": "c"}.get(coding.type[1], "z")
        return f"|||||||{extent}||   ||||"
    if kind in "go":
        return "||||||||||  |||||"
    conference = "co" in codes or "uk" in codes
    if kind == "a" and level in "bis":
        kinds = coding.serial_kinds
        nature = "".join(dict.fromkeys(filter(None, map(materials.NATURE_OF_SERIAL.get, kinds))))
        integrating = next(filter(None, map(materials.INTEGRATING.get, kinds)), "")
        genre = "m" if coding.type[1] == "d" else integrating or ("n" if "zt" in codes else "p")
        return f"{frequency}||{genre}|{form_of_item} {nature[:3]:|<3} {conference or 'ko' in kinds:d}||||1"
    thesis = "m" if "di" in codes or "rh" in codes else "|"
    return f"|||||{form_of_item}{thesis}||| {conference:d}{coding.is_festschrift:d}||||"


def _implied_rda_types(coding: Coding, kind: str, physical: list[str]) -> Iterator[MarcField]:
    """Records from before RDA have no 0501-0503. DNB's export gives them 336-338 all the same."""
    content, media, carrier = _form(coding.type).rda_types
    content = materials.CONTENT_BY_LEADER_06.get(kind, content)
    if kind in "ij" and media == "v":
        media = "s"
    carrier = carrier or next(filter(None, (materials.CARRIER_BY_007.get(codes[:2]) for codes in physical)), "")
    implied = (("336", content, "rdacontent"), ("337", media, "rdamedia"), ("338", carrier, "rdacarrier"))
    for is_stated, (tag, code, vocabulary) in zip(coding.stated_rda_types, implied, strict=True):
        if code and not is_stated:
            yield MarcField(tag, "  ", [("a", materials.RDA_TERMS[tag][code]), ("b", code), ("2", vocabulary)])
