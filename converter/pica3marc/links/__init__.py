"""Finds the records that links lead to.

Read the modules in this order:

- `catalogue`: what any stage may ask about other records.
- `summaries`, `indexing` and `index`: the first pass stores all records in an index, which is such a catalogue.
- `resolver`: gives the target of a link, from the catalogue or else from the link's expansion.

`duplicates` finds records that share an IDN, and `versions` decides which of them counts.
`captions` names a record in reports, and `gnd/` reads GND records.
`series_titles` tells a ` ; ` in the title of a series from the one that starts the numbering.
"""
