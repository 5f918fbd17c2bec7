"""The few parts of a link that all dialects read in the same way. Each dialect has its own link rules."""

from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import Context

from .codes.agencies import ZDB


def creator(record: Record, context: Context) -> Heading | None:
    """Returns the first creator of a title: the person in 3000, or else the body in 3100."""
    if person := record.first("3000"):
        return context.heading(person, "p")
    if body := record.first("3100"):
        return context.heading(body, "b")
    return None


def control_number(isil: str, number: str) -> Subfield:
    """Returns a `$w` such as `(DE-600)7001-2`. With no number it is empty, and so is not written."""
    return "w", f"({isil}){number}" if number else ""


def linked_number(link: Field, context: Context) -> Subfield:
    """Returns the `$w` for the record that a field links to."""
    return control_number(context.isil, link.link)


def zdb_number(record: Record) -> Subfield:
    """Returns the `$w` for the number that a title has in the ZDB."""
    return control_number(ZDB, record.value("2110", "0").upper())


def warn_of_empty_link(link: Field, context: Context) -> None:
    context.warn("link-unresolved", link, "the link names neither a record nor a title")
