"""Writes a `Record` in a PICA notation."""
