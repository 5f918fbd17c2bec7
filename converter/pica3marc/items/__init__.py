"""Exports a record's items: as 852 or Koha's 952 in the title, as holdings records, and as FOLIO's table of items.

Read `exporter` first. It gets each item and its title from `description`. `holdings`, `koha` and `folio` build the
output, with these helpers:

- `pieces` splits an item into its volumes and copies.
- `states` names what is special about an item, such as `lost`.
- `site_codes` looks up the library's own codes.
- `notes` takes the values for which an output has no field.

`ledger_rules` tells the ledger what was exported. `libraries` applies `--library`, and `ties` finds the codes that mean
the same library. `run_checks` finds what only a whole run can show, such as a repeated barcode. `summary` and
`unlisted_codes` write the messages at the end of a run. `folio_project` has the layout of `--folio-project`.
"""
