"""Reads which library holds an item of K10plus, from its shelf marks and from the 101@ above it."""

import re
from operator import attrgetter

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.items import ItemFields, Owner

SHELF_MARKS = frozenset(expand_tags("7100-7119"))
# A library's siglum, such as `7`, `Ka 26` or `18/304`.
_SIGLUM = re.compile(r"[A-Za-z]* ?\d+[a-z]?(?:/[A-Za-z\d]+)?")
# SRU and unAPI put the name of the system into 101@ $c, and `Name <siglum>` into $d.
_NAME_OF_THE_SYSTEM = "PICA"
_SIGLUM_AFTER_NAME = re.compile(r"<([^<>]+)>$")


def shelf_mark_fields(item: ItemFields) -> list[Field]:
    """Returns the item's 7100-7119 in the order of their tags, so that the main shelf mark is the first."""
    shelf_marks = [field for field in item.own if field.pica3 in SHELF_MARKS]
    return sorted(shelf_marks, key=attrgetter("pica3"))


def first_value(fields: list[Field], code: str) -> str:
    """Returns the subfield from the first of these fields in which it is not empty, trimmed."""
    for field in fields:
        if value := field.get(code).strip():
            return value
    return ""


def owner_of(item: ItemFields) -> Owner:
    """Returns the library that holds an item. Its ISIL comes from the branch's siglum, or else from 101@.

    Its name is the siglum of the branch, or the institution's name, or else the GBV's number of library and department.
    """
    shelf_marks = shelf_mark_fields(item)
    institution = _institution_of(item)
    siglum = first_value(shelf_marks, "B")
    number = first_value(shelf_marks, "b")
    full_number = join_nonempty("/", number, first_value(shelf_marks, "j"))
    # The siglum of a branch, such as `18/304`, starts with that of its institution.
    institution_siglum = institution.siglum or siglum.partition("/")[0]
    return Owner(
        isil=_isil_for_siglum(siglum) or institution.isil,
        iln=institution.iln,
        name=siglum or institution.name or full_number,
        siglum=siglum or institution.siglum,
        number=number,
        department=full_number if number and full_number != number else "",
        institution_isil=institution.isil or _isil_for_siglum(institution_siglum),
        institution_siglum=institution_siglum,
    )


def _institution_of(item: ItemFields) -> Owner:
    """Returns what 101@ says of the institution. Its `$d` is a name in some exports, and a number in others."""
    field = item.library_field
    if field is None:
        return Owner()
    siglum = field.get("c").strip()
    name = siglum
    if siglum in ("", _NAME_OF_THE_SYSTEM):
        name = "" if item.library.name.isdecimal() else item.library.name
        match = _SIGLUM_AFTER_NAME.search(name)
        siglum = match[1].strip() if match else ""
    return Owner(isil=field.get("b").strip(), iln=item.library.iln, name=name, siglum=siglum)


def _isil_for_siglum(siglum: str) -> str:
    """Returns `DE-Ka26` for `Ka 26` and `DE-18-304` for `18/304`, and the empty string for what is no siglum."""
    if not _SIGLUM.fullmatch(siglum):
        return ""
    return "DE-" + siglum.replace(" ", "").replace("/", "-")
