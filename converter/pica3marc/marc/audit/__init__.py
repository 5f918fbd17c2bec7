"""Gives each subfield of a record its fate.

A rule's word is not enough. A subfield counts as mapped if a rule reads it and its value stands in what that rule
made, or if the tables declare it a code and know the value. Anything else needs a declared reason, or is unmapped.
"""
