"""What the dialects have in common.

`rules.py` has the rules that both dialects use as they are. `signs.py` helps to write a field directory, and
`subfields.py` to write a rule. `codes/` has the code lists. Most other modules hold the steps that the dialects share
for one range of MARC fields.
"""
