"""The tables behind pica3marc: field directory, MARC rules and code lists.

The names in `__all__` are what a site's `--mapping` file builds on. Everything else is private.
"""

from .tables.directory import Entry, Sign
from .tables.rules import Context, Internal, MarcField, Remove, Rule, To, builds

__all__ = ["Context", "Entry", "Internal", "MarcField", "Remove", "Rule", "Sign", "To", "builds"]
