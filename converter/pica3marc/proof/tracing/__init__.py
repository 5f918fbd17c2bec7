"""Finds out which MARC each PICA line became, by altering the line and converting the record again.

Start with `tracer`, which explains the method. `experiment` converts the altered records, which `altered_copies`
makes. `output_fields` gives the result as one list of fields, and `marc_diff` compares two such lists.
"""
