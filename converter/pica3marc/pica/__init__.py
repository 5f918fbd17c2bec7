"""Reads PICA records from bytes, and writes them.

A record passes the subfolders in this order: `opening` (bytes to text), `framing` (text to frames), `parsing` (a frame
to a `Record`). `detecting` recognizes notations and catalogues for them, and `writing` goes the way back.
Read `frames.py` first.
"""
