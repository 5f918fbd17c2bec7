"""Values of fixed form are checked before they reach MARC, and repaired where that is certain."""

from .checking import CheckedCatalogue, check_values

__all__ = ["CheckedCatalogue", "check_values"]
