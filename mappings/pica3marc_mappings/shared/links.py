"""The few parts of a link that all dialects read in the same way. Each dialect has its own link rules."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from pica3marc_mappings.model.filing import filing_part
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION, Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.rules import Context

from .codes.agencies import ZDB
from .names import report_guessed_name
from .numerals import value_of_roman

_WORD = re.compile(r"\w+")
# What ends the title in `Beihefte = Supplements`, `Beihefte : Zusatz` and `Beihefte / Amt`.
_END_OF_THE_TITLE = re.compile(r" [=:/] ")


def creator(record: Record, context: Context) -> Heading | None:
    """Returns the first creator of a title: the person in 3000, or else the body in 3100."""
    if person := record.first("3000"):
        return context.heading(person, "p")
    if body := record.first("3100"):
        return context.heading(body, "b")
    return None


def subseries_not_shown(record: Record, title: str) -> list[Field]:
    """Returns the subseries (4005) of a record that this title does not show. `Hefte / B` shows `Reihe B`."""
    all_subseries = record.fields("4005")
    if not all_subseries:
        return []
    added_words = Counter(_words(title)) - Counter(_words(record.value("4000", "a")))
    sections = [_words(section) for section in title.split(" / ")[1:]] if added_words else []
    return [subseries for subseries in all_subseries if not _is_shown(subseries, set(added_words), sections)]


def _is_shown(subseries: Field, added_words: set[str], sections: list[list[str]]) -> bool:
    """Returns whether a filing title names a subseries.

    It does if the words that it adds to the title proper include the name of the subseries, or if one of its sections
    after ` / ` is the end of the numbering or name, as `B` is of `Reihe B`.
    """
    text = subseries.get("a") or subseries.get("r")
    name = _words(filing_part(_END_OF_THE_TITLE.split(text)[0]))
    if name and added_words.issuperset(name):
        return True
    numbering_in_old_text, _, _ = subseries.get("r").partition(", ")
    numbering = _words(subseries.get("l") or numbering_in_old_text)
    return any(_ends_with(numbering, section) or _ends_with(name, section) for section in sections if section)


def _ends_with(words: list[str], ending: list[str]) -> bool:
    return words[-len(ending) :] == ending


def _words(text: str) -> list[str]:
    """Returns the words in lower case. Numbers get one form, since a filing title may have `03` for `III`."""
    words = _WORD.findall(unicodedata.normalize("NFC", text))
    with_arabic_numbers = [str(value_of_roman(word) or word) for word in words]
    return [word.casefold().lstrip("0") for word in with_arabic_numbers]


def with_levels(title: str, levels: Iterable[tuple[str, str]]) -> str:
    """Returns a title with the numbering and name of each level below it: `Hefte. Reihe A, Küste. Bd. 2`."""
    for numbering, name in levels:
        level = join_nonempty(", ", _without_closing_sign(numbering), name)
        title = join_nonempty(" " if title.endswith(".") else ". ", title, level)
    return title


def _without_closing_sign(numbering: str) -> str:
    """Returns `Bd. 2` for `Bd. 2.` or `Bd. 2,`. A full stop after a letter stays, as it may end an abbreviation."""
    numbering = numbering.rstrip(", ")
    return numbering.removesuffix(".") if numbering[-2:-1].isdigit() else numbering


def own_imprint(subfields: Iterable[Subfield]) -> str:
    """Returns the imprint in `$d $e $f` of a link: `Kiel : Nordverlag ; Husum : Westverlag, 1990`."""
    places_and_publishers = ""
    dates = []
    for code, value in _places_first(subfields):
        if code == "f":
            dates.append(value)
        else:
            places_and_publishers = join_nonempty(" ; " if code == "d" else " : ", places_and_publishers, value)
    return join_nonempty(", ", places_and_publishers, *dates)


def _places_first(subfields: Iterable[Subfield]) -> list[Subfield]:
    """Returns `$d $e $f`. A single publisher follows all places. Several stay with the places before them."""
    imprint = [(code, value) for code, value in subfields if code in "def"]
    publishers = [value for code, value in imprint if code == "e"]
    return imprint if len(publishers) > 1 else sorted(imprint, key=lambda subfield: subfield[0])


def report_guessed_creator(author: Heading | None, link: Field, context: Context) -> None:
    """Reports the creator of a linked title, if only the expansion has it, with no type mark or dates."""
    if author is None or author.level or author.dates:
        return
    if link.expansion:
        report_guessed_name(author, link, context)
    elif link.get(EXPANSION) and not context.is_at_hand(link):
        report_guessed_name(author._replace(is_kind_guessed=True), link, context)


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


def warn_of_part_without_title(link: Field, context: Context) -> None:
    message = f"{link.link} is a dependent part, and its set, which has the title, is not in your files"
    context.warn("link-unresolved", link, message)
