"""Values of fixed form are checked before they reach MARC, and repaired where that is certain."""

from .checking import CheckedCatalogue, checked

__all__ = ["CheckedCatalogue", "checked"]
