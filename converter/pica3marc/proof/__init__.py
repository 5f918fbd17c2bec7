"""The proof sheet: PICA3 and MARC side by side, for a few records that stand for a whole export.

`survey` converts every record, `choice` picks the examples, `tracing` finds what each line became, and `page` draws it.
"""
