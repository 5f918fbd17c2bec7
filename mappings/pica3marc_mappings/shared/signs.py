"""Short ways to write the signs of a field directory."""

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


def text(code: str = "a", label: str = "text") -> Sign:
    """The text that no sign introduces."""
    return Sign(code, "…", label)


def signed(form: str, listing: str, *, old: bool = False, firm: bool = False) -> tuple[Sign, ...]:
    """Signs that contain their own code, from a listing like `"n note, d+ place"`.

    `+` repeats, and `v>d` is typed with `v` and stored as `d`.
    """
    signs = []
    for item in listing.split(", "):
        letters, label = item.split(" ", 1)
        if not re.fullmatch(r"(?:\w>)?\w\+?", letters):
            raise ValueError(f"{item!r} does not start with a code")
        code, repeat = letters.removesuffix("+")[-1], letters.endswith("+")
        signs.append(Sign(code, form.format(letters[0]), label, repeat=repeat, old=old, firm=firm))
    return tuple(signs)


def idn(*, opens: bool = True, repeat: bool = False, name: str = "IDN") -> Sign:
    return Sign(
        "9",
        "^!…!" if opens else "!…!",
        f"{name} of the linked record",
        repeat=repeat,
        pattern=r" ?\d{2,12}[Xx]? ?",
    )


def flag(label: str) -> Sign:
    return Sign("S", "^|…|", label, pattern=r"[^|]{1,12}")
