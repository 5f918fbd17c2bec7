"""The ISILs of catalogues and networks, and their codes for interlibrary loan."""

ZDB = "DE-600"
GND = "DE-588"
DNB = "DE-101"
FIRST_CATALOGUED = "DE-599"
"""Marks the number that a record got in the catalogue that first described the title."""

NETWORKS_BY_NAME = {
    "KOBV": "DE-602",
    "HEBIS": "DE-603",
    "BVB": "DE-604",
    "HBZ": "DE-605",
    "BSZ": "DE-576",
    "GBV": "DE-601",
    "OBV": "AT-OBV",
}

INTERLIBRARY_LOAN = {"a": "a", "k": "b", "l": "c", "n": "d", "e": "e"}
"""The code in 924 `$d` for each PICA code."""
