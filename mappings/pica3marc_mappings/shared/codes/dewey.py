"""The tables of the Dewey Decimal Classification (DDC)."""

DDC_TABLES = {"f": "1", "g": "2", "h": "3A", "i": "3B", "j": "3C", "k": "4", "l": "5", "m": "6"}
"""The table whose digits each PICA+ subfield holds."""
