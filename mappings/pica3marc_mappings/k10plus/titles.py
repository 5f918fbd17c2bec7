"""Titles as one text, and what a link shows of the record that it leads to."""

import re

from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.links import control_number
from pica3marc_mappings.tables.rules import Context

from .codes.agencies import SWB
from .record_types import is_dependent

_ISBD_SIGN_BEFORE = {"a": " ; ", "e": " / ", "d": " : ", "f": " = ", "h": " / "}
# `Die @Flut`, `L'@eau` or `al-@Nil`. MARC's indicator has one digit, so it can skip nine characters at most.
_LEADING_ARTICLE = re.compile(r"(?P<article>.{1,8}?[ '’ʼ-])@(?=[^ ])")


def split_nonfiling_count(title: str) -> tuple[str, str]:
    """Returns MARC's non-filing indicator, and the title without its marks: `Die @Flut` gives `4` and `Die Flut`."""
    if match := _LEADING_ARTICLE.match(title):
        article = match["article"]
        return str(len(article)), without_filing_marks(article + title[match.end() :])
    return "0", without_filing_marks(title)


def with_punctuation(title: Field, codes: str = "aedfh") -> str:
    """Returns these subfields of a title as one text, with ISBD's signs between them."""
    text = ""
    for code, value in title.subfields:
        if code in codes:
            sign = _ISBD_SIGN_BEFORE[code] if text else ""
            text += sign + without_filing_marks(value)
    return text


def target_or_empty(link: Field, context: Context) -> Record:
    """Returns the title that a field links to, or a record with no fields if there is none or it is unknown."""
    target = context.target(link) if link.link else None
    return target or context.record.with_fields([])


def title_and_parts(record: Record) -> tuple[str, list[Subfield]]:
    """Returns the title of a record with its filing marks, and a `$n` and a `$p` for each level below that title.

    A filing title has no levels, since it names them itself. A dependent part is a level below its parent's title.
    """
    if filing_title := record.value("3220", "a"):
        return filing_title, []
    title = record.value("4000", "a")
    if is_dependent(record.type):
        printed_parent = record.first("4150") or record.first("4170")
        if printed_parent:
            return printed_parent.get("a"), [("n", printed_parent.get("l")), ("p", without_filing_marks(title))]
    parts: list[Subfield] = []
    for subseries in record.fields("4005"):
        parts += [("n", subseries.get("l")), ("p", without_filing_marks(subseries.get("a")))]
    return title, parts


def title_as_text(record: Record) -> str:
    """Returns the title of a record and the levels below it as one text: `Hefte. A, Küste`."""
    title, parts = title_and_parts(record)
    _, unmarked_title = split_nonfiling_count(title)
    numbers = [value for code, value in parts if code == "n"]
    names = [value for code, value in parts if code == "p"]
    levels = [join_nonempty(", ", number, name) for number, name in zip(numbers, names, strict=True)]
    return join_nonempty(". ", unmarked_title, *levels)


def swb_number(record: Record) -> Subfield:
    """Returns the `$w` for the number that a title had in the SWB's catalogue, before K10plus."""
    return control_number(SWB, record.value("0110", "0"))


def issn(record: Record) -> Subfield:
    """Returns the `$x` for the authorised ISSN of a title, or else for its first other one."""
    return "x", record.value("2005", "0") or record.value("2010", "0")
