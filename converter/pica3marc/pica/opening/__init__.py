"""Opens files and streams, and decodes their bytes to text.

Read `inputs.py` (all sources of a run), then `files.py` (one source), then `decoding.py`, which uses the other two.
"""
