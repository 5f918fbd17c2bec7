"""Finds the fate of each subfield of a record, for the ledger.

A subfield counts as mapped if a rule reads it and its value can be found in what that rule made, or if the tables
declare it a code and know the value. Any other subfield needs a declared reason, or else it is unmapped.

`layouts` settles what the tables alone decide. `auditor` decides the rest, by searching the MARC.
"""
