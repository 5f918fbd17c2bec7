"""What a link shows of its target: creator, title, imprint and date."""

from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.description import imprint as imprint
from pica3marc_mappings.tables.rules import Context

from .record_types import is_serial

_WORK_PUNCTUATION = {"m": ", {}", "s": ". {}", "k": ". {}", "p": " / {}", "h": " / {}", "o": " / {}"}


def creator(record: Record, context: Context) -> Heading | None:
    if person := record.first("3000"):
        return context.heading(person, "p")
    if body := record.first("3100"):
        return context.heading(body, "b")
    return None


def ranked_title(record: Record, context: Context) -> str:
    """The filing title, else the uniform title, else the title proper. It keeps its filing marks."""
    if filing_title := record.value("3220", "a"):
        return filing_title
    if (work := record.first("3210")) and (uniform := work_as_text(context.heading(work, "u"))):
        return uniform
    return record.value("4000", "a")


def work_as_text(heading: Heading) -> str:
    text = ""
    for code, value in heading.work:
        text += _WORK_PUNCTUATION.get(code, " <{}>").format(value) if text else value
    return text


def title_proper(title: Field) -> list[tuple[str, str]]:
    """The title and the bodies that complete it, without those of parallel titles."""
    proper = []
    for code, value in title.subfields:
        if code in "ae":
            proper.append((code, value))
        elif code in "df":
            break
    return proper


def date_of_publication(dates: Field | None, type_: str) -> str:
    return (dates.get("n") or years(dates.get("a"), dates.get("b"), type_)) if dates else ""


def years(first: str, last: str, type_: str) -> str:
    """A serial with no last year is still open: `1990-`."""
    return f"{first}-{last}" if last or (first and is_serial(type_)) else first


def extent(field: Field | None) -> str:
    """With the further sizes and the duration, which may go on inside a bracket that the extent has opened."""
    if field is None:
        return ""
    text, details = field.get("a"), join_nonempty(", ", field.get("c"), field.get("d"))
    if text.count("(") > text.count(")"):
        return join_nonempty(", ", text, details)
    return f"{text} ({details})" if text and details else text or details
