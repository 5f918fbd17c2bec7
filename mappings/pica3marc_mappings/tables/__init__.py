"""The types that a dialect's tables are written in."""
