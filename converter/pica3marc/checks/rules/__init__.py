"""The rules of `check`, by topic."""
