"""Helpers that make the signs of a field directory. A sign is the mark by which PICA3 introduces a subfield."""

import re

from pica3marc_mappings.tables.directory import Sign

MOVING_WALLS = {
    "r": "+Y",
    "s": "-Y",
    "3": "+V",
    "7": "-V",
    "t": "+M",
    "u": "-M",
    "z": "+D",
    "y": "-D",
    "v": "+I",
    "w": "-I",
}
"""The PICA3 sign for each subfield of a moving wall. Its unit is years, volumes, months, days or issues."""


# Two subfields of a numbering that need no value.
GAP = "0"
STILL_RUNNING = "6"

_LISTED_CODE = re.compile(r"(?:(?P<typed>\w)>)?(?P<stored>\w)(?P<repeats>\+)?")


def text(code: str = "a", label: str = "text") -> Sign:
    """Returns the sign for text that is typed with no mark before it."""
    return Sign(code, "…", label)


def signs_from_listing(form: str, listing: str, *, old: bool = False, firm: bool = False) -> tuple[Sign, ...]:
    """Returns a sign for each code and label in a listing such as `"n note, d+ place, v>e volume"`.

    The code takes the place of `{}` in `form`, so `"${}…"` gives `$n…`. A `+` lets the subfield repeat, and `v>e` is
    typed with `v` and stored as `e`.
    """
    signs = []
    for item in listing.split(", "):
        letters, label = item.split(" ", 1)
        code = _LISTED_CODE.fullmatch(letters)
        if not code:
            raise ValueError(f"{item!r} does not start with a code")
        typed_form = form.format(code["typed"] or code["stored"])
        signs.append(Sign(code["stored"], typed_form, label, repeat=bool(code["repeats"]), old=old, firm=firm))
    return tuple(signs)


def idn(*, opens: bool = True, repeat: bool = False, name: str = "IDN") -> Sign:
    """Returns the sign for a link, as in `!12345678X!`. With `opens`, it can stand only at the start of a field."""
    form = "^!…!" if opens else "!…!"
    return Sign("9", form, f"{name} of the linked record", repeat=repeat, pattern=r" ?\d{2,12}[Xx]? ?")


def flag(label: str) -> Sign:
    """Returns the sign for a short code between bars at the start of a field, as in `|a|`. It is stored in `$S`."""
    return Sign("S", "^|…|", label, pattern=r"[^|]{1,12}")
