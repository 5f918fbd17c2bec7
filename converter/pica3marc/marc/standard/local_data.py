"""Moves the source catalogue's local fields and subfields to where MARC 21 has a place, or else leaves them out."""

import re
from collections.abc import Callable, Iterable, Iterator

from pica3marc_mappings.model.text import UNNUMBERED
from pica3marc_mappings.tables.rules import MarcField

from .context import ProfileContext

# Sort keys, copies of other fields, and codes that mean something only to the source catalogue.
LEFT_OUT = frozenset("090 259 591 689 912 925 927 930 931 932".split())
# In a heading, Koha and FOLIO take $9 for the number of an authority record of their own.
TAGS_WITH_LOCAL_SUBFIELD = frozenset("020 024 028 034 600 610 611 630 648 650 651 655".split())
TAGS_OF_TITLES = ("245", "800", "810", "811", "830")
# The subfields that the profile leaves out of fields that it keeps or moves. A 590 or a 952 keeps its $9.
_LOCAL_CODES_BY_TAG = {
    **{tag: {"9"} for tag in (*TAGS_WITH_LOCAL_SUBFIELD, *TAGS_OF_TITLES, "029", "889")},
    "926": set("oqvx9"),
}

# What stands in a 501 before each subfield of 249: a further title, its statement of responsibility, a shared subtitle.
_SEPARATORS_IN_501 = {"a": ". ", "v": " / ", "b": ". "}
# The subfield of 852 for each of 924. Any other becomes a note for staff.
_852_CODES = {"b": "a", "h": "c", "g": "h", "i": "j", "k": "u", "j": "z", "f": "z", "z": "z"}
_STAFF_NOTE_CODE = "x"


def is_left_out(rule_tags: str, rule_subfields: str) -> bool:
    """Returns whether the profile drops all that a rule makes of a PICA subfield. The ledger asks this.

    `rule_subfields` is what the rule says of its target, such as `$9` or `689 $5`. A tag there narrows `rule_tags`.
    """
    tags = re.findall(r"\b\d{3}\b", rule_subfields) or rule_tags.split()
    codes = set(re.findall(r"\$(\w)", rule_subfields))
    return all(tag in LEFT_OUT or _are_all_local(codes, tag) for tag in tags)


def describe_change(field: MarcField) -> str:
    """Returns what the profile does to this field, such as "leaves out 591". It is "" if the field is safe."""
    if field.tag in LEFT_OUT:
        return f"leaves out {field.tag}"
    if field.tag in MOVES and field.tag != "924":  # An item is meant to become an 852.
        return f"takes {field.tag} for the catalogue's own field, and gives it another tag"
    if field.get("9") and field.tag in (*TAGS_WITH_LOCAL_SUBFIELD, *TAGS_OF_TITLES):
        return f"leaves out {field.tag} $9"
    return ""


def _are_all_local(codes: set[str], tag: str) -> bool:
    return bool(codes) and codes <= _LOCAL_CODES_BY_TAG.get(tag, set())


def drop_local_subfield(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns the field without `$9`."""
    return field._replace(subfields=[(code, value) for code, value in field.subfields if code != "9"])


def simplify_title(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns a title without `$9` and without `$n[...]`, which stands for a missing number. An 830 loses `$t` too.

    That `$t` is the series' title proper. If a subseries follows, it replaces `$a`, which names the subseries again.
    """
    subfields = [(code, value) for code, value in field.subfields if code != "9" and (code, value) != ("n", UNNUMBERED)]
    title_proper = field.get("t")
    if field.tag == "830" and title_proper:
        subfields = [(code, value) for code, value in subfields if code != "t"]
        has_subseries = any(code in "np" for code, _ in subfields)
        if has_subseries:
            subfields = [(code, title_proper if code == "a" else value) for code, value in subfields]
    return field._replace(subfields=subfields)


def _move_other_issn(field: MarcField) -> Iterator[MarcField]:
    """Yields an 022 for an incorrect ISSN in 029, and a 776 for the ISSN of another physical form."""
    issn, _, _ = field.get("a").partition(" ")
    if field.indicators == "b ":
        yield field._replace(tag="022", indicators="  ", subfields=[("y", issn)])
    else:
        yield field._replace(tag="776", indicators="1 ", subfields=[("x", issn)])


def _move_further_works(field: MarcField) -> Iterator[MarcField]:
    """Yields a 740 for each further work in 249, and a 501 with the whole text. The 501 keeps the tie to an 880."""
    note = ""
    for code, value in field.subfields:
        if code == "a":
            without_responsibility, _, _ = value.partition(" / ")
            title_proper, _, _ = without_responsibility.partition(" : ")
            yield field._replace(tag="740", indicators="02", subfields=[("a", title_proper)])
        if code != "6":
            note = _append_to_note(note, code, value)
    yield field._replace(tag="501", indicators="  ", subfields=[("6", field.get("6")), ("a", note)])


def _append_to_note(note: str, code: str, value: str) -> str:
    if not note:
        return value
    if code != "v":
        note = note.removesuffix(".")
    return note + _SEPARATORS_IN_501.get(code, " ") + value


def _move_former_number(field: MarcField) -> Iterator[MarcField]:
    """Yields the number of a record that was merged into this one, as a cancelled number in 035."""
    yield field._replace(tag="035", indicators="  ", subfields=[("z", field.get("w"))])


def _move_thema_code(field: MarcField) -> Iterator[MarcField]:
    """Yields a code of the book trade's Thema classification as an 072."""
    if code := field.get("a"):
        yield field._replace(tag="072", indicators=" 7", subfields=[("a", code), ("2", "thema")])


def _move_item(field: MarcField) -> Iterator[MarcField]:
    """Yields a 924 as an 852. Only a site's own rule gives a 924 here, since `pica3marc.items` replaces the others."""
    subfields = [(_852_CODES.get(code, _STAFF_NOTE_CODE), value) for code, value in field.subfields]
    yield field._replace(tag="852", indicators="  ", subfields=subfields)


MOVES: dict[str, Callable[[MarcField], Iterable[MarcField]]] = {
    "029": _move_other_issn,
    "249": _move_further_works,
    "889": _move_former_number,
    "924": _move_item,
    "926": _move_thema_code,
}
"""For each local tag, the function that yields the standard fields which take its place."""
