"""The loan codes of 7100 `$d`, as the GBV defines them. A library may use them otherwise."""

LENDS = frozenset("u b c s d".split())
"""Freely, for a short time, not to other libraries, or with consent."""
READING_ROOM = frozenset("i f".split())
BARRED, ON_ORDER, LOST = "g", "a", "z"
DOES_NOT_LEND = READING_ROOM | {BARRED, ON_ORDER, LOST}
