"""The loan codes of 7100 `$d`, as the GBV defines them. A library may use them otherwise."""

LENDS = frozenset("u b c s d".split())
"""The codes of items that are lent: freely, for a short time, not to other libraries, or with consent."""
READING_ROOM = frozenset("i f".split())
BARRED = "g"
ON_ORDER = "a"
LOST = "z"
DOES_NOT_LEND = READING_ROOM | {BARRED, ON_ORDER, LOST}
