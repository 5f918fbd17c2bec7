"""490, 773 and 800-830: the multipart works and series that a title belongs to.

Here "parent" stands for either. A record has each parent as it is printed in the item (4150, 417X), as a link (4160,
418X), or in both forms. A section (4151-4159) is a level between a multipart work and its volumes.
"""

from collections.abc import Iterator
from functools import partial
from itertools import zip_longest

from pica3marc_mappings.k10plus.codes.agencies import agency_and_number
from pica3marc_mappings.k10plus.record_types import is_serial
from pica3marc_mappings.k10plus.titles import (
    issn,
    provisional_number,
    swb_number,
    target_or_empty,
    title_and_levels,
    title_of_whole,
    with_punctuation,
)
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield, expand_tags
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared import assumptions
from pica3marc_mappings.shared.codes.agencies import DNB, ZDB
from pica3marc_mappings.shared.links import (
    creator,
    linked_number,
    report_guessed_creator,
    warn_of_empty_link,
    zdb_number,
)
from pica3marc_mappings.tables.rules import Coded, Context, Internal, MarcField, Superseded, record_rule

from .common import nonfiling_and_title, unmarked_name
from .titles_2xx import SECTIONS, whole_of_dependent_part

# Each field for a series as printed, with the field that links to the same series.
SERIES = dict(zip(expand_tags("4170-4179"), expand_tags("4180-4189"), strict=True))


@record_rule(
    "490 773 800 810 811 830",
    reads={
        "4150-4159 4170-4179": {"aebdfhp": "490 $a", "lm": "490 $v"},
        "4160 4180-4189": {
            "Xx": "800 810 811 830 $9",
            "97": "773 800 810 811 830 $w",
            "8": "800 810 811 $a $t; 830 $a",
            "a": "773 $t; 830 $a",
            "l": "773 $g; 800 810 811 830 $v",
        },
    },
)
def multipart_works_and_series(context: Context) -> Iterator[MarcField]:
    """Yields a statement (490) for each parent as printed, and an added entry (8XX) for each link to a parent.

    The exception is the parent from which a dependent part takes its title. Its printed form goes to 245, and its
    link to 773.
    """
    printed_in_245, host_link = whole_of_dependent_part(context)
    if host_link:
        yield _host_entry(host_link, context)

    sections = [field for tag in SECTIONS for field in context.fields(tag)]
    printed = context.first("4150")
    link = context.first("4160")
    if printed and printed is not printed_in_245:
        yield _statement(_multipart_work_as_printed(printed, sections), link, context)
    if link and link is not host_link:
        yield _added_entry(link, sections, context)

    for printed_tag, link_tag in SERIES.items():
        for printed, link in zip_longest(context.fields(printed_tag), context.fields(link_tag)):
            if printed and printed is not printed_in_245:
                yield _statement(statement_as_printed(printed), link, context)
            if link and link is not host_link:
                yield _added_entry(link, [], context)


def _statement(subfields: list[Subfield], link: Field | None, context: Context) -> MarcField:
    """Returns a 490. Its first indicator says whether the parent also has an added entry.

    If only a numbering is printed, the title is that of the link.
    """
    if not any(code == "a" and text for code, text in subfields):
        subfields = [("a", without_filing_marks(title_of_whole(link, context))), *subfields]
    return MarcField("490", "1 " if link else "0 ", subfields)


def _multipart_work_as_printed(printed: Field, sections: list[Field]) -> list[Subfield]:
    """Returns the subfields of a 490: `$a` and `$v` for the multipart work, and again for each section."""
    subfields = [("a", with_punctuation(printed)), ("v", without_filing_marks(printed.get("l")))]
    for section in sections:
        name = join_nonempty(", ", without_filing_marks(section.get("m")), with_punctuation(section))
        subfields += [("a", name), ("v", without_filing_marks(section.get("l")))]
    return subfields


def statement_as_printed(series: Field) -> list[Subfield]:
    """Returns the subfields of a series statement: `Hefte$hAmt$pKüste$m3` gives `$aHefte / Amt$aKüste$v3`."""
    subfields: list[Subfield] = []
    last_title: int | None = None  # The position of the last $a.
    for code, value in series.subfields:
        text = without_filing_marks(value)
        if code in "hb" and last_title is not None:  # A responsibility or a body joins the title before it.
            _, title = subfields[last_title]
            subfields[last_title] = ("a", f"{title} / {text}")
        elif code in "ahbpe":  # A subseries is a further $a.
            last_title = len(subfields)
            subfields.append(("a", text))
        elif code in "lm":
            subfields.append(("v", text))
    return subfields


def _parent_of(link: Field, context: Context) -> Record:
    """Returns the linked record, which is empty if nothing is known of it. Warns if the link names nothing."""
    if not (link.link or link.get("a") or link.get("7")):
        warn_of_empty_link(link, context)
    return target_or_empty(link, context)


def record_numbers(link: Field, parent: Record, context: Context) -> list[Subfield]:
    """Returns the numbers of a parent. A provisional link (`$7`) counts unless there is a ZDB number."""
    numbers = [linked_number(link, context), swb_number(parent), zdb_number(parent)]
    provisional_link = link.get("7")
    if provisional_link and not parent.value("2110", "0"):
        numbers.append(provisional_number(provisional_link, DNB if link.pica3 == "4160" else ZDB))
    return numbers


def _has_agency(expected_agency: str, provisional_link: str) -> bool:
    agency, _ = agency_and_number(provisional_link, expected_agency)
    return bool(agency)


def _sort_key(link: Field) -> str:
    """Returns the sort key that was typed, or else the one that the system made."""
    return link.get("X") or link.get("x")


def _host_entry(link: Field, context: Context) -> MarcField:
    """Returns the 773 that links a dependent part to the parent from which it takes its title."""
    parent = _parent_of(link, context)
    subfields = [
        ("t", without_filing_marks(link.get("a"))),
        *record_numbers(link, parent, context),
        issn(parent),
        ("g", without_filing_marks(link.get("l"))),
    ]
    if context.is_native:
        is_monograph = link.pica3 == "4160" and not is_serial(parent.type)
        subfields += [("q", _sort_key(link)), ("7", "nnnm" if is_monograph else "nnns")]
    return MarcField("773", "18", subfields)


def _added_entry(link: Field, sections: list[Field], context: Context) -> MarcField:
    """Returns an 800, 810 or 811 if the parent has a creator, and else an 830."""
    parent = _parent_of(link, context)
    title_of_parent, levels = title_and_levels(parent)
    nonfiling_count, title = nonfiling_and_title(title_of_parent or link.get("a"), context)
    # 8XX has no place for a number of an unknown agency.
    numbers = [(code, number) for code, number in record_numbers(link, parent, context) if code == "w"]
    after_title = [
        *_level_subfields(levels),
        *_section_subfields(sections),
        ("v", without_filing_marks(link.get("l"))),
        ("9", _sort_key(link)),
        *numbers,
        issn(parent),
    ]
    author = creator(parent, context)
    if author and author.name:
        report_guessed_creator(author, link, context)
        tag_ending, indicator, name = unmarked_name(author)
        return MarcField(f"8{tag_ending}", f"{indicator} ", [*name, ("t", title), *after_title])
    # The export has `am` for every parent, whatever its type.
    has_type = link.link and context.is_native and context.assume(assumptions.TYPE_OF_PARENT, link)
    type_of_parent = "am" if has_type else ""
    return MarcField("830", f" {nonfiling_count}", [("a", title), *after_title, ("7", type_of_parent)])


def _level_subfields(levels: list[tuple[str, str]]) -> Iterator[Subfield]:
    for numbering, name in levels:
        yield "n", numbering
        yield "p", name


def _section_subfields(sections: list[Field]) -> list[Subfield]:
    """Returns `$n` and `$p` for each section: `*Abt. 1*Deiche$lBand 2` gives `$nAbt. 1$pDeiche ; Band 2`."""
    subfields: list[Subfield] = []
    for section in sections:
        subfields.append(("n", without_filing_marks(section.get("m"))))
        subfields.append(("p", join_nonempty(" ; ", without_filing_marks(section.get("a")), section.get("l"))))
    return subfields


def _is_only_link_to_printed_host(tag: str, context: Context) -> bool:
    """Returns whether the record has one field with this tag, and has the title of that parent in 245 as printed."""
    printed, link = whole_of_dependent_part(context)
    if printed is None or link is None or not printed.get("a"):
        return False
    return link.pica3 == tag and len(context.fields(tag)) == 1


def _lacks_zdb_number(expansion: str) -> bool:
    return "ZDB-ID" not in expansion


LINK_TAGS = "4120-4129 4160 4180-4189"
AS_PRINTED = "a dependent part has the title of its set as printed"

RULES = (
    multipart_works_and_series,
    Coded("4160", "7", partial(_has_agency, DNB)),
    Coded("4120-4129 4180-4189", "7", partial(_has_agency, ZDB)),
    Superseded("4160", AS_PRINTED, "8", when=partial(_is_only_link_to_printed_host, "4160"), values=_lacks_zdb_number),
    Superseded("4180", AS_PRINTED, "8", when=partial(_is_only_link_to_printed_host, "4180"), values=_lacks_zdb_number),
    Superseded(LINK_TAGS, "the sort key that was typed is used instead", "x", beside="X"),
    Superseded(LINK_TAGS, "the link leads to the record itself", "7", beside="9"),
    Internal(
        LINK_TAGS,
        "a link to a set or series shows only its creator, title and numbers",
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
