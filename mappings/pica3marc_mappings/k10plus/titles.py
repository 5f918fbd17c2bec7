"""Titles as one text, and what a link shows of its target."""

import re

from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.rules import Context

from .codes.agencies import SWB, ZDB
from .record_types import is_dependent

_PUNCTUATION = {"a": " ; ", "e": " / ", "d": " : ", "f": " = ", "h": " / "}
_ARTICLE = re.compile(r"(.{1,8}?[ '’ʼ-])@(?=[^ ])")


def counted(title: str) -> tuple[str, str]:
    """MARC's non-filing indicator, and the title without its marks."""
    if "@" in title and (article := _ARTICLE.match(title)):
        return str(len(article[1])), without_filing_marks(article[1] + title[article.end() :])
    return "0", without_filing_marks(title)


def with_punctuation(title: Field, codes: str = "aedfh") -> str:
    """These subfields of a title, with ISBD's signs between them."""
    text = ""
    for code, value in title.subfields:
        if code in codes:
            text += (_PUNCTUATION[code] if text else "") + without_filing_marks(value)
    return text


def creator(record: Record, context: Context) -> Heading | None:
    if person := record.first("3000"):
        return context.heading(person, "p")
    if body := record.first("3100"):
        return context.heading(body, "b")
    return None


def title_and_parts(record: Record) -> tuple[str, list[Subfield]]:
    """The title, with its filing marks, and the `$n` and `$p` below it. A filing title names them itself."""
    if filing_title := record.value("3220", "a"):
        return filing_title, []
    title = record.value("4000", "a")
    if is_dependent(record.type) and (whole := record.first("4150") or record.first("4170")):
        return whole.get("a"), [("n", whole.get("l")), ("p", without_filing_marks(title))]
    levels = record.fields("4005")
    return title, [
        pair for level in levels for pair in (("n", level.get("l")), ("p", without_filing_marks(level.get("a"))))
    ]


def title_as_text(record: Record) -> str:
    title, parts = title_and_parts(record)
    levels = (join_nonempty(", ", number, name) for (_, number), (_, name) in zip(parts[::2], parts[1::2], strict=True))
    return join_nonempty(". ", counted(title)[1], *levels)


def swb_number(record: Record) -> Subfield:
    number = record.value("0110", "0")
    return "w", number and f"({SWB}){number}"


def zdb_number(record: Record) -> Subfield:
    number = record.value("2110", "0").upper()
    return "w", number and f"({ZDB}){number}"


def issn(record: Record) -> Subfield:
    return "x", record.value("2005", "0") or record.value("2010", "0")
