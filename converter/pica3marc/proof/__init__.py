"""The proof sheet: PICA3 and MARC side by side, for a few records that stand for a whole export.

`survey` converts every record, `choice` picks the examples, and `tracing` finds what each line became. `cards` draws
the records and `overview` the counts, and `sheet` puts it all together.
"""
