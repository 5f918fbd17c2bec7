"""The loan codes of 7100 `$d`, as the GBV defines them, and the SWB's of `$D`. A library may use them otherwise."""

LENDS = frozenset(("u", "b", "c", "s", "d"))
"""The codes of items that are lent: freely, for a short time, not to other libraries, or with consent."""
READING_ROOM = frozenset(("i", "f", "SWB l", "SWB p", "SWB n"))
BARRED = frozenset(("g", "SWB s", "SWB v"))
ON_ORDER = frozenset(("a", "SWB e"))
LOST = frozenset(("z",))
DOES_NOT_LEND = READING_ROOM | BARRED | ON_ORDER | LOST
