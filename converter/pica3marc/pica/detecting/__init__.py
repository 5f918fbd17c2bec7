"""Detects from raw text its notation, the catalogue that it comes from, and whether it is PICA at all."""
