"""Checks values of fixed form, such as ISBNs and language codes, before they are mapped.

A value is repaired only where that is certain. Read `checking` first, which goes through a record. `forms` has the
check for each form, and `pica3marc_mappings.shared.fixed_forms` says which subfield has which form.
"""

from .checking import CheckedCatalogue, check_values

__all__ = ["CheckedCatalogue", "check_values"]
