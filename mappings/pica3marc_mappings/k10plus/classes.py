"""Reads and writes a class of a classification scheme that K10plus keeps as authority records, such as BK or RVK."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION, Subfield
from pica3marc_mappings.model.text import join_nonempty

from .authorities import other_ids_in, split_at_codes

# `MS 6380: Top / Below / Caption`, or `MS 6380 [Top / Below / Caption]`.
_NOTATION_AND_PATH = re.compile(r"(?P<notation>.{1,40}?)(?:: (?P<path>.+)| \[(?P<bracketed_path>.+)\])", re.DOTALL)
# `53.00 Caption` in the BK, or `RA01.02 Caption` in the classification of the FIV.
_WITHOUT_CODES = re.compile(r"(?P<notation>\d\d\.\d\d|[A-Z]{2}\d\d(?:\.\d\d)*) (?P<caption>.+)", re.DOTALL)


class SchemeClass(NamedTuple):
    """A class of a classification scheme."""

    notation: str
    captions: tuple[str, ...] = ()
    broader: tuple[str, ...] = ()
    """The captions of the classes above it, from the top down."""
    qualifiers: tuple[str, ...] = ()
    other_ids: tuple[str, ...] = ()
    """Its numbers in other files, as MARC's `$0` has them."""


def class_of(field: Field) -> SchemeClass:
    """Returns the class of a field: from a dump's expansion, an expansion as text, or else its own subfields."""
    if field.expansion:
        return _from_dump(field.expansion)
    class_ = _from_text(field.get(EXPANSION) or field.get("a"))
    if class_.captions:
        return class_
    return class_._replace(captions=tuple(field.values("j")))


def _from_dump(expansion: Sequence[Subfield]) -> SchemeClass:
    def values(codes: str) -> tuple[str, ...]:
        return tuple(value for code, value in expansion if code in codes)

    notations = values("a")
    return SchemeClass(
        notation=notations[0] if notations else "",
        captions=values("j"),
        broader=values("Jk"),
        qualifiers=values("X"),
        other_ids=other_ids_in(expansion),
    )


def _from_text(text: str) -> SchemeClass:
    """Returns the class in a text such as `53.00$jCaption$XQualifier` (BK) or `MS 6380: Top / Caption` (RVK)."""
    notation, subfields = split_at_codes(text)
    if subfields:
        captions = tuple(value for code, value in subfields if code != "X")
        qualifiers = tuple(value for code, value in subfields if code == "X")
        return SchemeClass(notation, captions, qualifiers=qualifiers)
    if match := _WITHOUT_CODES.fullmatch(text):
        return SchemeClass(match["notation"], captions=(match["caption"],))
    if match := _NOTATION_AND_PATH.fullmatch(text):
        path = match["path"] or match["bracketed_path"]
        *broader, caption = path.split(" / ")
        return SchemeClass(match["notation"], captions=(caption,), broader=tuple(broader))
    return SchemeClass(text)


def may_lack_signs(field: Field) -> bool:
    """Returns whether an expansion has a caption of several words and no sign, so that it may be several captions."""
    text = field.get(EXPANSION)
    match = None if "$" in text else _WITHOUT_CODES.fullmatch(text)
    return match is not None and " " in match["caption"]


def as_text(class_: SchemeClass) -> str:
    """Returns a class as the expansion of a PICA3 link shows it."""
    if class_.broader:
        path = join_nonempty(" / ", *class_.broader, *class_.captions)
        return f"{class_.notation}: {path}"
    captions = "".join(f"$j{caption}" for caption in class_.captions)
    qualifiers = "".join(f"$X{qualifier}" for qualifier in class_.qualifiers)
    return class_.notation + captions + qualifiers
