"""Makes the caption of a record: the title by which a cataloguer knows it in a report."""

import re
import unicodedata

from pica3marc.reporting.html import shorten
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import TITLE_TAG, Field, Record
from pica3marc_mappings.model.text import join_nonempty

from .resolver import Resolver, script_of

LONGEST_TITLE = 160
# Departments may stand between a volume and its set. The limit also ends a circle of links.
MOST_STEPS_UPWARDS = 4
LEVEL_TAGS = ("021C", "021D", "021B")
"""The PICA+ tags of subseries, department and volume."""
FILING_TITLE_TAG = "025@"


def caption(record: Record, resolver: Resolver) -> str:
    """Returns the title proper with its parts, as in `Werke : Bd. 2 Briefe`."""
    whole, parts = _whole_and_parts(record, resolver)
    text = _join(_latin_title(whole, TITLE_TAG), _levels(whole), parts)
    return shorten(text, LONGEST_TITLE)


def full_title(record: Record, resolver: Resolver) -> str:
    """Returns the title that tells a record from its relatives. It is like the caption, but prefers a filing title."""
    whole, parts = _whole_and_parts(record, resolver)
    if filing_title := _latin_title(whole, FILING_TITLE_TAG):
        levels_not_shown = [level for level in _levels(whole) if not _shows(filing_title, level)]
        return _join(filing_title, levels_not_shown, parts)
    return _join(_latin_title(whole, TITLE_TAG), _levels(whole), parts)


def _whole_and_parts(record: Record, resolver: Resolver) -> tuple[Record, list[Field]]:
    """Returns the record that has the title, and the levels that lead from there down to this record.

    A dependent part has no title of its own, and gets that of its set.
    """
    parts: list[Field] = []
    for _ in range(MOST_STEPS_UPWARDS):
        link = _link_to_whole(record)
        whole = resolver.title(link) if link else None
        if link is None or whole is None:
            break
        parts = _levels_below_whole(record, link) + parts
        record = whole
    return record, parts


def _link_to_whole(record: Record) -> Field | None:
    """Returns the link from a dependent part to its set. DNB has it in 4000, and K10plus in 4160."""
    title = record.first(TITLE_TAG)
    if title and title.link:
        return None if _latin_title(record, TITLE_TAG) else title
    is_dependent = record.type[1:2] == "f"
    return record.first("4160") if is_dependent else None


def _levels_below_whole(part: Record, link: Field) -> list[Field]:
    """Returns the levels of a part. In K10plus, its numbering stands in the link, and its own title in 4000."""
    if link.tag == TITLE_TAG or _levels(part):
        return _levels(part)
    return [link.with_subfields([("l", link.get("l")), ("a", _latin_title(part, TITLE_TAG))])]


def _levels(record: Record) -> list[Field]:
    return [level for tag in LEVEL_TAGS for level in record.fields(tag) if not script_of(level)]


def _latin_title(record: Record, tag: str) -> str:
    """Returns the title in the fields with this tag, in Latin script if the record has it so."""
    latin_first = sorted(record.fields(tag), key=lambda field: bool(script_of(field)))
    for field in latin_first:
        if title := field.get("a"):
            return title
    return ""


def _shows(filing_title: str, level: Field) -> bool:
    """Returns whether a filing title has the title of a subseries, or the last word of its numbering after ` / `."""
    _, _, subseries = filing_title.partition(" / ")
    title_words = _words(level.get("a"))
    has_title = bool(title_words) and set(title_words) <= set(_words(filing_title))
    number_words = _words(level.get("l"))
    has_number = bool(number_words) and number_words[-1] in _words(subseries)
    return has_title or has_number


def _words(text: str) -> list[str]:
    """Returns the words in lower case. A filing title fills its numbers with zeros, so those are left out."""
    words = re.findall(r"\w+", unicodedata.normalize("NFC", text).casefold())
    return [word.lstrip("0") for word in words]


def _join(title: str, levels: list[Field], parts: list[Field]) -> str:
    texts = [join_nonempty(" ", level.get("l"), level.get("a")) for level in levels + parts]
    return unicodedata.normalize("NFC", without_filing_marks(join_nonempty(" : ", title, *texts)))
