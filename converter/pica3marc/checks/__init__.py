"""Checks records against the rules of DNB's handbook on record links, and shows title histories.

Read `rule.py` first, which says what a rule is, and then any module of `rules/`. `checker.py` runs the rules and
`conversion_check.py` on each record, and `reports.py` writes what they find. `history/` serves the command `history`.
The other modules hold what the rules and the history need to know about links.
"""
