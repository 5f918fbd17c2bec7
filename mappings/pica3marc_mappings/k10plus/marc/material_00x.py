"""What the codes of a record say about its material: leader/06-19, 006, 007 and 008/18-34."""

from functools import lru_cache
from typing import NamedTuple

from pica3marc_mappings.k10plus.codes import materials
from pica3marc_mappings.k10plus.record_types import is_article, is_serial
from pica3marc_mappings.shared.codes.materials import FREQUENCIES
from pica3marc_mappings.shared.fixed_fields import filled, microform_007
from pica3marc_mappings.tables.rules import MarcField, control_field

ONLINE_006 = "m     o  | |      "


class Coding(NamedTuple):
    """All that the material depends on. Few combinations occur, so each is worked out once."""

    form_and_level: str
    contents: tuple[str, ...]
    carrier: str
    kinds: tuple[str, ...]
    genres: tuple[str, ...]
    electronic: tuple[str, ...]
    microform: tuple[str, ...]
    frequencies: tuple[str, ...]


class Material(NamedTuple):
    leader_06_19: str
    field_008_18_34: str
    fields: tuple[MarcField, ...]


@lru_cache(maxsize=512)
def material_of(coding: Coding) -> Material:
    type_, kind = coding.form_and_level, _kind(coding)
    level = "s" if is_serial(type_) else "a" if is_article(type_) else "m"
    frequency, *further = [FREQUENCIES.get(code, "u") for code in coding.frequencies] or ["u"]
    also = [f"s{code}".ljust(18, "|") for code in further if level == "s"]
    if type_[0] == "O" and kind in "gij":
        also.append(ONLINE_006)
    return Material(
        f"{kind}{level} a2200000 c{materials.MULTIPART_LEVELS.get(type_[1], ' ')}",
        _serial(coding, frequency) if (kind, level) == ("a", "s") else _characteristics(coding, kind),
        (
            *(control_field("006", codes) for codes in also),
            *(control_field("007", codes) for codes in _physical(coding, kind)),
        ),
    )


def _kind(coding: Coding) -> str:
    """Leader/06. Pictures or a score within a text leave it a text."""
    form = coding.form_and_level[0]
    by_content = [materials.LEADER_06_BY_CONTENT.get(code, "") for code in coding.contents]
    if "m" in by_content and "txt" not in coding.contents:
        return "m"
    for code, kind in materials.LEADER_06_BY_KIND.items():
        if code in coding.kinds:
            return kind
    by_form = materials.LEADER_06_BY_FORM.get(form, "a")
    if form == "Z" or coding.contents[:1] == ("txt",):
        return by_form
    return next((kind for kind in by_content if kind and (kind != "k" or "txt" not in coding.contents)), by_form)


def _physical(coding: Coding, kind: str) -> list[str]:
    """The 007 of the carrier, then that of the content."""
    form = coding.form_and_level[0]
    found = [_electronic(codes) for codes in coding.electronic] + [microform_007(codes) for codes in coding.microform]
    if form in "OS" and not coding.electronic:
        found.append(_electronic(coding.carrier if coding.carrier[:1] == "c" else "cr" if form == "O" else "cu"))
    elif form in materials.FIELD_007_BY_FORM and not coding.microform:
        found.append(materials.FIELD_007_BY_FORM[form])
    if content := materials.FIELD_007_BY_LEADER_06.get(kind):
        is_its_carrier = len(coding.carrier) == 2 and coding.carrier[0] == content[0]
        found.append(filled(coding.carrier, 2) + content[2:] if is_its_carrier else content)
    return found or ["tu" if kind in "at" else "zz"]


def _electronic(codes: str) -> str:
    stated = filled(f"{codes[:2]:u<2} {codes[3:].replace('x', 'u')}", 14)[: max(len(codes), 3)]
    return stated + materials.ELECTRONIC_007[len(stated) :]


def _form_of_item(coding: Coding) -> str:
    return materials.FORM_OF_ITEM.get(coding.form_and_level[0], " ")


def _serial(coding: Coding, frequency: str) -> str:
    by_level = "m" if coding.form_and_level[1] == "d" else " "
    kind = next(filter(None, map(materials.KINDS_OF_SERIAL.get, coding.genres)), by_level)
    return f"{frequency}| {kind}|{_form_of_item(coding)}     {materials.CONFERENCE in coding.genres:d}   |0"


def _characteristics(coding: Coding, kind: str) -> str:
    form = _form_of_item(coding)
    if kind in "cij":
        return f"|||||{form}|||| {'   ' if kind == 'j' else '|||'} | "
    if kind in "gkor":
        return f"||| |      {form}   {'v' if kind == 'g' and form == ' ' else '|'}|"
    if kind == "m":
        return f"    |{form}  |        "
    if kind == "e":
        return f"|||||| |  |{form} | ||"
    nature = "".join(dict.fromkeys(filter(None, map(materials.NATURE_OF_CONTENTS.get, coding.genres))))
    return f"|||||{form}{nature[:4]:4} {materials.CONFERENCE in coding.genres:d}0| ||"
