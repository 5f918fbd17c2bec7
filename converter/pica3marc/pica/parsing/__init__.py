"""Turns the raw text of one record into a `Record`.

Start with `parser`. It has the text checked by `validation`, read by `field_reader`, and put right by `repair`.
`field_reader` calls the module for the notation:

- `pica3` reads PICA3, with `field_grammar` for the content of a field and `item_lines` for the bounds of items.
- `plus` reads the notations of PICA+, with `plus_links` for the data of a link's target.
- `catalogue_detection` and `assumed_dialect` tell from the fields which catalogue a record comes from.
- `field_lines` and `other_lines` serve both notations that have a line for each field, PICA3 and PICA Plain.
"""
