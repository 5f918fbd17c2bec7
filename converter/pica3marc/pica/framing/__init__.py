"""Cuts text into frames, with one module for each family of notations: `lines`, `plus`, `pica_json` and `pica_xml`.

All four use `cutting`. `envelope` reads the server's response around XML records, and `harvest` finds missing pages.
"""
