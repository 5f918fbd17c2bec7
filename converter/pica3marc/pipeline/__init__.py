"""Runs a conversion: the stages in a row, with their settings, the choice of records and the output formats.

Read `stages.py` first, for a whole run, and then `converter.py`, for one record.
"""
