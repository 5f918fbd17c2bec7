"""Detects the notation of the input, the catalogue that it comes from, and whether it is PICA at all."""
