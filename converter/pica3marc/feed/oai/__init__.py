"""Serves a feed store over OAI-PMH 2.0.

`application` speaks HTTP, `request` checks the arguments of a request, and `repository` writes the answer. `sets`
sorts the records into sets, and `dublin_core` makes the second metadata format.
"""
