"""The source catalogue's local fields and subfields: moved where MARC 21 has a place for them, else left out."""

import re
from collections.abc import Callable, Iterable, Iterator

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import UNNUMBERED
from pica3marc_mappings.tables.rules import MarcField

from .title import Title

# Sort keys, copies of other fields, and codes that mean something only to the source catalogue.
LEFT_OUT = frozenset("090 259 591 689 912 925 927 930 931 932".split())
# In a heading, Koha and FOLIO take $9 for the number of an authority record of their own.
WITH_LOCAL_SUBFIELD = frozenset("020 024 028 034 600 610 611 630 648 650 651 655".split())
TITLES = ("245", "800", "810", "811", "830")
_LOCAL_SUBFIELDS = {"926": set("oqvx")}


def is_left_out(tags: str, subfields: str) -> bool:
    """For the ledger. `subfields` is what a rule says of its target, such as `$9` or `689 $5`."""
    targets = re.findall(r"\b\d{3}\b", subfields) or tags.split()
    codes = set(re.findall(r"\$(\w)", subfields))
    return all(tag in LEFT_OUT or (codes and codes <= _LOCAL_SUBFIELDS.get(tag, {"9"})) for tag in targets)


def without_local_subfield(field: MarcField, title: Title) -> MarcField:
    for code, _ in field.subfields:
        if code == "9":
            return MarcField(field.tag, field.indicators, [pair for pair in field.subfields if pair[0] != "9"])
    return field


def plain_title(field: MarcField, title: Title) -> MarcField:
    for code, _ in field.subfields:
        if code in "nt9":
            return MarcField(field.tag, field.indicators, _plain_title(field.tag, field.subfields))
    return field


def _plain_title(tag: str, subfields: list[Subfield]) -> list[Subfield]:
    """Without the stand-in `[...]` for a missing number, and with a subseries named only once."""
    kept = [pair for pair in subfields if pair != ("n", UNNUMBERED) and pair[0] != "9"]
    proper = next((value for code, value in kept if code == "t"), "")
    if tag != "830" or not proper:
        return kept
    has_subseries = any(code in "np" for code, _ in kept)
    return [(code, proper if code == "a" and has_subseries else value) for code, value in kept if code != "t"]


def _parallel_issn(field: MarcField) -> Iterator[MarcField]:
    issn = field.get("a").partition(" ")[0]
    yield MarcField("022", "  ", [("y", issn)]) if field.indicators == "b " else MarcField("776", "1 ", [("x", issn)])


def _further_works(field: MarcField) -> Iterator[MarcField]:
    """The note takes over the tie to an 880."""
    separators = {"a": ". ", "v": " / ", "b": ". "}
    note = ""
    for code, value in field.subfields:
        if code == "6":
            continue
        note = f"{note.removesuffix('.') if code != 'v' else note}{separators.get(code, ' ')}{value}" if note else value
        if code == "a":
            yield MarcField("740", "02", [("a", value.partition(" / ")[0].partition(" : ")[0])])
    yield MarcField("501", "  ", [("6", field.get("6")), ("a", note)])


def _former_number(field: MarcField) -> Iterator[MarcField]:
    yield MarcField("035", "  ", [("z", field.get("w"))])


def _thema(field: MarcField) -> Iterator[MarcField]:
    if code := field.get("a"):
        yield MarcField("072", " 7", [("a", code), ("2", "thema")])


def _item(field: MarcField) -> Iterator[MarcField]:
    """Only a site's own rule gives a 924 here. The profile makes its items anew, from their description."""
    codes = {"b": "a", "h": "c", "g": "h", "i": "j", "k": "u", "j": "z", "f": "z", "z": "z"}
    yield MarcField("852", "  ", [(codes.get(code, "x"), value) for code, value in field.subfields])


MOVED: dict[str, Callable[[MarcField], Iterable[MarcField]]] = {
    "029": _parallel_issn,
    "249": _further_works,
    "889": _former_number,
    "924": _item,
    "926": _thema,
}
