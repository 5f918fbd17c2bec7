"""The intermediate model, as the stages import it. It is defined beside the tables, whose functions take it."""

from pica3marc_mappings.model import IDN_TAG, OWNER_TAG, TITLE_TAG, TYPE_TAG, Field, Record

__all__ = ["IDN_TAG", "OWNER_TAG", "TITLE_TAG", "TYPE_TAG", "Field", "Record"]
