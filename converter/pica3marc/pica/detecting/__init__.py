"""Detects from raw text which notation the input is in, and whether it is PICA at all.

Which catalogue it comes from shows only in its fields, so that is in `parsing/catalogue_detection.py`.
"""
