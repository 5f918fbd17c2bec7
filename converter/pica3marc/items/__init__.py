"""Exports a record's items: as 852 or Koha's 952 in the title, as holdings records, and as FOLIO's table of items.

Read `exporter` first. It gets each item and its title from `description`, and has `holdings`, `koha` and `folio` build
the output. These take an item's volumes and copies from `pieces`, what is special about it from `states`, the library's
codes from `site_codes`, and `notes` for what they have no place for. `ledger_rules` tells the ledger what was exported.

`libraries` applies `--library`, with the help of `ties`. `run_checks` finds what only a whole run can show, and
`summary` and `unlisted_codes` tell of it at the end. `folio_project` has the layout of `--folio-project`.
"""
