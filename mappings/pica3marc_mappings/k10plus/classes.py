"""A class of a scheme that K10plus keeps as records, whether it is typed, expanded or dumped."""

import re
from typing import NamedTuple

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION
from pica3marc_mappings.model.text import join_nonempty

from .authorities import other_ids_in

_SIGN = re.compile(r"\$([a-zA-Z])")
_NOTATION_AND_PATH = re.compile(r"(.{1,40}?)(?:: (.+)| \[(.+)\])", re.DOTALL)
_BK_WITHOUT_SIGNS = re.compile(r"(\d\d\.\d\d) (.+)", re.DOTALL)


class Class(NamedTuple):
    notation: str
    captions: tuple[str, ...] = ()
    broader: tuple[str, ...] = ()
    """The captions of the classes above it, from the top down."""
    qualifiers: tuple[str, ...] = ()
    other_ids: tuple[str, ...] = ()


def class_of(field: Field) -> Class:
    if not field.expansion:
        found = _from_text(field.get(EXPANSION) or field.get("a"))
        return found if found.captions else found._replace(captions=tuple(field.values("j")))

    def values(codes: str) -> tuple[str, ...]:
        return tuple(value for code, value in field.expansion if code in codes)

    return Class("".join(values("a")[:1]), values("j"), values("Jk"), values("X"), other_ids_in(field.expansion))


def _from_text(text: str) -> Class:
    """`53.00$jCaption$XQualifier`, or in the RVK `MS 6380: Top / Below / Caption`."""
    notation, *rest = _SIGN.split(text)
    if rest:
        pieces = list(zip(rest[::2], rest[1::2], strict=True))
        captions = tuple(value for code, value in pieces if code != "X")
        return Class(notation, captions, qualifiers=tuple(value for code, value in pieces if code == "X"))
    if old := _BK_WITHOUT_SIGNS.fullmatch(text):
        return Class(old[1], (old[2],))
    if with_path := _NOTATION_AND_PATH.fullmatch(text):
        *broader, caption = (with_path[2] or with_path[3]).split(" / ")
        return Class(with_path[1], (caption,), tuple(broader))
    return Class(text)


def as_text(found: Class) -> str:
    """The class as the expansion of a PICA3 link shows it."""
    if found.broader:
        return f"{found.notation}: {join_nonempty(' / ', *found.broader, *found.captions)}"
    signed = [f"$j{caption}" for caption in found.captions] + [f"$X{qualifier}" for qualifier in found.qualifiers]
    return found.notation + "".join(signed)
