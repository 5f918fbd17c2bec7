"""Tells a script of a slip in its own code, by a Python warning that names the script's line."""

import sys
import warnings

_OWN_PACKAGES = ("pica3marc", "pica3marc_mappings")


def warn_script(message: str, category: type[Warning] = UserWarning) -> None:
    """Warns at the nearest line outside pica3marc that has led here. Python shows that once for each line."""
    frame = sys._getframe()
    level = 1
    while frame.f_back and is_own_module(frame.f_globals.get("__name__", "")):
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)


def is_own_module(name: str) -> bool:
    """Returns whether a module belongs to pica3marc."""
    package, _, _ = name.partition(".")
    return package in _OWN_PACKAGES
