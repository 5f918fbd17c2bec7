"""What a record says about itself. Its type in 0500 has three positions: form, level and status."""

from pica3marc_mappings.model.record import Record


def is_serial(type_: str) -> bool:
    return type_[1:2] in ("b", "d")


def is_dependent(type_: str) -> bool:
    """Returns whether the record is a part with a dependent title or none, or a volume of a journal."""
    return type_[1:2] in ("f", "v")


def is_article(type_: str) -> bool:
    return type_[1:2] == "s"


def is_deletion(record: Record) -> bool:
    """Returns whether the record has a date of deletion."""
    return record.first("0240") is not None
