"""Exports a record's items: as 852 or Koha's 952 in the title, as holdings records, and as FOLIO's table of items.

Read `exporter` first. It gets each item and its title from `description`, and has `holdings`, `koha` and `folio` build
the output, with `notes` for what they have no place for and with the codes from `site_codes`. `ledger_rules` tells the
ledger what was exported. `libraries` applies `--library`, and `run_checks` finds what only a whole run can show.
"""
