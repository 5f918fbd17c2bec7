"""Turns PICA records into MARC 21, and writes it.

A record passes the modules in this order:

- `values/` repairs or leaves out malformed numbers and codes.
- `engine` runs the rules. `plans` finds the rules for a tag, `context` answers their questions about the record, and
  `original_script` makes the 880s.
- `audit/` takes the engine's `results`, and finds the fate of each subfield for the ledger.
- `standard/` changes the MARC for the profiles other than `native`.
- `packed_record` cleans the values, and `writers` encodes the record.

`reference` describes the rules in words, for `explain` and the docs.
"""
