"""Tells from raw text which notation it is in, which catalogue it comes from, and whether it is PICA at all."""
