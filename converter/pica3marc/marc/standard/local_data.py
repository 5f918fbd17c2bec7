"""DNB's local fields and subfields: moved where MARC 21 has a place for them, else left out."""

import re
from collections.abc import Callable, Iterable, Iterator

from pica3marc_mappings.rules import MarcField
from pica3marc_mappings.syntax import Subfield
from pica3marc_mappings.text import UNNUMBERED

# Sort keys, copies of other fields, and codes that mean something only to DNB.
LEFT_OUT = frozenset("090 259 591 689 912 925 927 930 931 932".split())
_WITH_LOCAL_SUBFIELD = frozenset("020 024 028 034 600 610 611 630 648 650 651 655".split())
_LOCAL_SUBFIELDS = {"924": set("9cdelnopstuy"), "926": set("oqvx")}


def is_left_out(tags: str, subfields: str) -> bool:
    """For the ledger. `subfields` is what a rule says of its target, such as `$9` or `689 $5`."""
    targets = re.findall(r"\b\d{3}\b", subfields) or tags.split()
    codes = set(re.findall(r"\$(\w)", subfields))
    return all(tag in LEFT_OUT or (codes and codes <= _LOCAL_SUBFIELDS.get(tag, {"9"})) for tag in targets)


def without_local_data(fields: list[MarcField]) -> Iterator[MarcField]:
    for field in fields:
        tag = field.get("6")[:3] if field.tag == "880" else field.tag
        if tag in LEFT_OUT:
            continue
        if field.tag in _MOVED:
            yield from _MOVED[field.tag](field)
        elif tag in ("245", "800", "810", "811", "830"):
            yield field._replace(subfields=_plain_title(tag, field.subfields))
        elif tag in _WITH_LOCAL_SUBFIELD:
            yield field._replace(subfields=[pair for pair in field.subfields if pair[0] != "9"])
        else:
            yield field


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
    separators = {"a": ". ", "v": " / ", "b": ". "}
    note = ""
    for code, value in field.subfields:
        note = f"{note.removesuffix('.') if code != 'v' else note}{separators.get(code, ' ')}{value}" if note else value
        if code == "a":
            yield MarcField("740", "02", [("a", value.partition(" / ")[0].partition(" : ")[0])])
    yield MarcField("501", "  ", [("a", note)])


def _former_number(field: MarcField) -> Iterator[MarcField]:
    yield MarcField("035", "  ", [("z", field.get("w"))])


def _thema(field: MarcField) -> Iterator[MarcField]:
    if code := field.get("a"):
        yield MarcField("072", " 7", [("a", code), ("2", "thema")])


def _item(field: MarcField) -> Iterator[MarcField]:
    """852 for the copy, 866 for what it holds of a serial, 856 for its own address."""
    codes = {"b": "a", "h": "c", "g": "h", "i": "j", "a": "p", "j": "z", "f": "z"}
    location = [(new, field.get(old)) for old, new in codes.items() if field.get(old)]
    yield MarcField("852", "  ", location)
    lead_in, holdings, gaps, comment = (field.get("z")[1:-1].split("> <") + [""] * 4)[:4]
    statement = " ".join(filter(None, (lead_in, holdings))) or _runs(field)
    notes = [("z", note) for note in (gaps, comment) if note]
    if statement or notes:
        where = " ".join(filter(None, (field.get("b"), field.get("g") or field.get("a"))))
        yield MarcField("866", " 0", [*([("a", statement)] if statement else []), *notes, ("x", where)])
    yield from (MarcField("856", "4 ", [("u", value)]) for code, value in field.subfields if code == "k")


def _runs(field: MarcField) -> str:
    """Volumes and years for machines, as text: `1.1990-5.1994; 7.1996-`."""
    text = previous = ""
    for code, value in field.subfields:
        if code in "mqrv":
            text += ("." if previous + code in ("mq", "rv") else "-" if code in "rv" else "") + value
        elif code in "wx":
            text += "; " if code == "w" else "-"
        else:
            continue
        previous = code
    return text


_MOVED: dict[str, Callable[[MarcField], Iterable[MarcField]]] = {
    "029": _parallel_issn,
    "249": _further_works,
    "889": _former_number,
    "924": _item,
    "926": _thema,
}
