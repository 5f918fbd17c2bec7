"""The small language of `--where` and `select`.

`grammar` reads the text. `paths` finds the values that a path names, and `conditions` tests them.
"""
