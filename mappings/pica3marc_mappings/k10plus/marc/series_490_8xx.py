"""490, 773 and 800-830: the multipart works and series that a title belongs to."""

from collections.abc import Iterator
from functools import partial
from itertools import zip_longest

from pica3marc_mappings.k10plus.record_types import is_serial
from pica3marc_mappings.k10plus.titles import creator, issn, swb_number, title_and_parts, with_punctuation, zdb_number
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.rules import Context, Internal, MarcField, Superseded, record_rule

from .common import filed, plain_name
from .titles_2xx import SECTIONS, whole_of_dependent_part

# Each printed form with its link.
SERIES = dict(zip(expand_tags("4170-4179"), expand_tags("4180-4189"), strict=True))
AS_PRINTED = "a dependent part has the title of the whole as printed"
LINKS = "4120-4129 4160 4180-4189"


@record_rule(
    "490 773 800 810 811 830",
    reads={
        "4150-4159 4170-4179": {"aebdfhp": "490 $a", "lm": "490 $v"},
        "4160 4180-4189": {"Xx": "$9", "97": "$w", "8a": "$a $t", "l": "$v"},
    },
)
def wholes(context: Context) -> Iterator[MarcField]:
    """The whole from which a dependent part has its title is in 245 and 773. Any other is in 490 and 8XX."""
    in_title, host = whole_of_dependent_part(context)
    if host:
        yield _host(host, context)
    tags = {field.pica3 for field in context.record}
    sections = [field for tag in SECTIONS if tag in tags for field in context.fields(tag)]
    printed, link = context.first("4150"), context.first("4160")
    if printed and printed is not in_title:
        yield MarcField("490", "1 " if link else "0 ", _multipart_work(printed, sections))
    if link and link is not host:
        yield _added_entry(link, sections, context)
    for printed_tag, link_tag in SERIES.items():
        if printed_tag in tags or link_tag in tags:
            for printed, link in zip_longest(context.fields(printed_tag), context.fields(link_tag)):
                if printed and printed is not in_title:
                    yield MarcField("490", "1 " if link else "0 ", as_printed(printed))
                if link and link is not host:
                    yield _added_entry(link, [], context)


def _multipart_work(printed: Field, sections: list[Field]) -> list[Subfield]:
    subfields = [("a", with_punctuation(printed)), ("v", without_filing_marks(printed.get("l")))]
    for section in sections:
        name = join_nonempty(", ", without_filing_marks(section.get("m")), with_punctuation(section))
        subfields += ("a", name), ("v", without_filing_marks(section.get("l")))
    return subfields


def as_printed(series: Field) -> list[Subfield]:
    """A subseries is a further `$a`."""
    subfields: list[Subfield] = []
    for code, value in series.subfields:
        if code in "hb" and (titles := [n for n, (found, _) in enumerate(subfields) if found == "a"]):
            subfields[titles[-1]] = "a", f"{subfields[titles[-1]][1]} / {without_filing_marks(value)}"
        elif code in "ahbpelm":
            subfields.append(("v" if code in "lm" else "a", without_filing_marks(value)))
    return subfields


def _target(link: Field, context: Context) -> Record:
    found = context.target(link) if link.link else None
    if not (link.link or link.get("a") or link.get("7")):
        context.warn("link-unresolved", link, "the link names neither a record nor a title")
    return found or context.record.with_fields([])


def record_numbers(link: Field, whole: Record, context: Context) -> list[Subfield]:
    numbers = [("w", link.link and f"({context.isil}){link.link}"), swb_number(whole), zdb_number(whole)]
    if (provisional := link.get("7")) and not numbers[-1][1]:
        source = "DE-101" if link.pica3 == "4160" else "DE-600"
        numbers.append(("w", f"({source}){provisional.removeprefix('zdb/')}"))
    return numbers


def _host(link: Field, context: Context) -> MarcField:
    whole = _target(link, context)
    level = "s" if link.pica3 != "4160" or is_serial(whole.type) else "m"
    subfields = [
        ("t", without_filing_marks(link.get("a"))),
        *record_numbers(link, whole, context),
        issn(whole),
        ("g", without_filing_marks(link.get("l"))),
        ("q", (link.get("X") or link.get("x")) if context.is_native else ""),
        ("7", f"nnn{level}" if context.is_native else ""),
    ]
    return MarcField("773", "18", subfields)


def _added_entry(link: Field, sections: list[Field], context: Context) -> MarcField:
    whole = _target(link, context)
    title, parts = title_and_parts(whole)
    skipped, title = filed(title or link.get("a"), context)
    for section in sections:
        parts += (
            ("n", without_filing_marks(section.get("m"))),
            ("p", join_nonempty(" ; ", without_filing_marks(section.get("a")), section.get("l"))),
        )
    parts += ("v", without_filing_marks(link.get("l"))), ("9", link.get("X") or link.get("x"))
    parts += *record_numbers(link, whole, context), issn(whole)
    if (author := creator(whole, context)) and author.name:
        ending, indicator, name = plain_name(author)
        return MarcField(f"8{ending}", f"{indicator} ", [*name, ("t", title), *parts])
    return MarcField(
        "830", f" {skipped}", [("a", title), *parts, ("7", "am" if link.link and context.is_native else "")]
    )


def _is_only_host(tag: str, context: Context) -> bool:
    printed, link = whole_of_dependent_part(context)
    return bool(printed and link and link.pica3 == tag and len(context.fields(tag)) == 1)


RULES = (
    wholes,
    *(
        Superseded(tag, AS_PRINTED, "8", when=partial(_is_only_host, tag), values=lambda text: "ZDB-ID" not in text)
        for tag in ("4160", "4180")
    ),
    Superseded(LINKS, "the sort key that was typed stands in its place", "x", beside="X"),
    Superseded(LINKS, "the link leads to the record itself", "7", beside="9"),
    Internal(
        LINKS,
        "a link to a whole shows only its creator, title and numbers",
        parts=(
            ExpansionPart.RECORD_TYPE,
            ExpansionPart.GND_NUMBER,
            ExpansionPart.IMPRINT,
            ExpansionPart.DATE,
            ExpansionPart.LATER_DATES,
        ),
    ),
    Superseded(
        "4160 4180",
        AS_PRINTED,
        parts=(ExpansionPart.TITLE, ExpansionPart.NAME, ExpansionPart.LIFE_DATES),
    ),
)
