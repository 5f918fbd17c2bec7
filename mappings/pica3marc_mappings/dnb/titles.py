"""The title, date and extent of a record as text, for its own description and for the links that lead to it."""

from pica3marc_mappings.model.filing import with_non_sort_marks, without_filing_marks
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import UNNUMBERED, join_nonempty
from pica3marc_mappings.shared.links import subseries_not_shown, with_levels
from pica3marc_mappings.tables.rules import Context

from .record_types import is_serial

# How each part of a uniform title joins the text before it. Any other part is a qualifier.
_WORK_PUNCTUATION = {"m": ", {}", "s": ". {}", "k": ". {}", "p": " / {}", "h": " / {}", "o": " / {}"}
_QUALIFIER = " <{}>"


def title_for_link(record: Record, context: Context) -> str:
    """Returns the filing title, or else the uniform title, or else the title proper. It keeps its filing marks."""
    if filing_title := record.value("3220", "a"):
        return filing_title
    work = record.first("3210")
    uniform_title = _work_as_text(context.heading(work, "u")) if work else ""
    return uniform_title or record.value("4000", "a")


def full_title(record: Record, context: Context) -> str:
    """Returns the title for a link with the subseries and the levels of a part, as MARC text: `Werke. Bd. 2, Briefe`.

    A subseries is left out if the filing title shows it. A part whose set is unknown has no title.
    """
    title = title_for_link(record, context)
    if not title:
        return ""
    levels = subseries_not_shown(record, title) + levels_of_part(record)
    return with_levels(with_non_sort_marks(title), map(_numbering_and_name, levels))


def levels_of_part(record: Record) -> list[Field]:
    """Returns the departments (4006) and then the levels (4004) of a dependent part."""
    return record.fields("4006") + record.fields("4004")


def _numbering_and_name(level: Field) -> tuple[str, str]:
    numbering = level.get("l") or level.get("r")
    if numbering == UNNUMBERED:
        numbering = ""
    return without_filing_marks(numbering), without_filing_marks(level.get("a"))


def _work_as_text(heading: Heading) -> str:
    """Returns a uniform title as one text: `Sonaten, Klavier <op. 2> / Auswahl`."""
    text = ""
    for code, value in heading.work:
        if text:
            text += _WORK_PUNCTUATION.get(code, _QUALIFIER).format(value)
        else:
            text = value
    return text


def title_proper(title: Field) -> list[Subfield]:
    """Returns the title (`$a`) and the bodies that complete it (`$e`), up to any other or parallel title."""
    proper = []
    for code, value in title.subfields:
        if code in "ae":
            proper.append((code, value))
        elif code in "df":
            break
    return proper


def date_of_publication(dates: Field | None, type_: str) -> str:
    """Returns the date in a field 1100: as it is to be shown (`$n`), or else made from the first and last year."""
    if dates is None:
        return ""
    return dates.get("n") or years(dates.get("a"), dates.get("b"), type_)


def years(first: str, last: str, type_: str) -> str:
    """Returns `1990-1995` or `1990`. A serial that has no last year is still running, and gets `1990-`."""
    if last or (first and is_serial(type_)):
        return f"{first}-{last}"
    return first


def position_as_text(position: Field | None) -> str:
    """Returns the position of an article in its host (4070) as text: `4, Heft 2 (11.01.1979), 18-20`."""
    if position is None:
        return ""
    if own_wording := position.get("y"):
        return own_wording
    issue = f"Heft {position.get('e')}" if position.get("e") else ""
    volume_and_issue = join_nonempty(", ", position.get("d"), issue)
    date = join_nonempty(".", position.get("b"), position.get("c"), position.get("j"))
    dated_issue = join_nonempty(" ", volume_and_issue, f"({date})" if date else "")
    return join_nonempty(", ", dated_issue, position.get("h"))


def issue_as_text(issue: Record) -> str:
    """Returns what tells an issue from the others of its serial: `Heft 2 (1999)`, `31.12.2012`, or else its year."""
    position = position_as_text(issue.first("4070"))
    is_only_a_date = position.startswith("(") and position.endswith(")")
    return position[1:-1] if is_only_a_date else position or issue.value("1100", "a")


def extent(field: Field | None) -> str:
    """Returns the extent in a field 4060, with the further sizes and the duration in brackets: `1 CD (60 Min.)`."""
    if field is None:
        return ""
    text = field.get("a")
    details = join_nonempty(", ", field.get("c"), field.get("d"))
    has_open_bracket = text.count("(") > text.count(")")
    if has_open_bracket:  # The details go on inside it, and close it themselves.
        return join_nonempty(", ", text, details)
    if text and details:
        return f"{text} ({details})"
    return text or details
