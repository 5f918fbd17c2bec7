"""The codes of microforms (1105) and of frequencies (1800)."""

# Positions of 1105, counted from 0, whose letters differ in MARC's 007.
MICROFORM_LETTERS = {
    0: {"j": "|"},
    1: {"c": "m"},
    7: {"a": "b", "b": "c", "v": "m"},
    8: {"v": "m", "x": "n"},
    9: {"v": "m"},
    10: {"a": "p", "b": "c", "c": "i", "v": "m", "x": "n"},
}
MICROFORM_OF_ITEM = {"e": "b", "f": "b", "g": "c"}
"""The form of item in 008 for the first letter of 1105."""

# PICA's t (three to five times a week) is MARC's i, and its i (three times a year) is MARC's t.
FREQUENCIES = {**{code: code for code in "dcwesmbqfaghjkz"}, "t": "i", "i": "t"}
