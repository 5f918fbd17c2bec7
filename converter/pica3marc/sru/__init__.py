"""Fetches records from a catalogue by SRU. No other part of pica3marc asks the network for anything.

Read `fetching` first. `wanted` keeps the numbers that are still to be fetched, and `link_targets` tells which
records a record leads to. `search` goes through the pages of one result, `response` reads one page, and `client` gets
it by HTTP. `services` has what differs between the catalogues.
"""
