"""Subfields that several tables need. K10plus exports no non-sort characters."""

from collections.abc import Collection

from pica3marc_mappings.k10plus.titles import counted
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import NON_SORT_BEGIN, with_non_sort_marks, without_non_sort_marks
from pica3marc_mappings.model.headings import Heading, marc_name
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.agencies import GND
from pica3marc_mappings.tables.rules import Context, Internal

LINK_CODES = {"97": "$0", "8": "$a $0"}


def authority_ids(heading: Heading, context: Context) -> list[Subfield]:
    ids = [("0", f"({GND}){heading.gnd}")] if heading.gnd else []
    if heading.idn:
        ids.append(("0", f"({context.isil}){heading.idn}"))
    return ids + [("0", number) for number in heading.other_ids] if heading.other_ids else ids


def plain_name(heading: Heading) -> tuple[str, str, list[Subfield]]:
    """The last two digits of the MARC tag, the first indicator and the subfields of a heading."""
    ending, indicator, subfields = marc_name(heading)
    return (
        ending,
        indicator,
        [(code, without_non_sort_marks(text) if NON_SORT_BEGIN in text else text) for code, text in subfields],
    )


def plain_line(heading: Heading) -> str:
    """A name as one text: `Name (Qualifier). Unit`, `Conference (5. : 1995 : Place)`, `Name, Epithet, 1900-1980`."""
    ending, _, subfields = plain_name(heading)
    if ending == "00":
        return join_nonempty(", ", *(text for _, text in subfields))
    units: list[tuple[str, list[str]]] = []
    for code, text in subfields:
        if code in "abetpx" or not units:
            units.append((text, []))
        else:
            units[-1][1].append(text)
    return ". ".join(f"{unit} ({' : '.join(notes)})" if notes else unit for unit, notes in units)


def filed(title: str, context: Context) -> tuple[str, str]:
    """MARC's non-filing indicator, and the title. The other profiles count the article themselves, from its marks."""
    return counted(title) if context.is_native else ("0", with_non_sort_marks(title))


def natively(context: Context) -> bool:
    return context.is_native


def in_other_profiles(context: Context) -> bool:
    return not context.is_native


def local(source: str, codes: str | None = None, parts: Collection[ExpansionPart] = ()) -> Internal:
    """Declares what only the native profile has a place for."""
    return Internal(source, "the profile leaves out local data", codes, parts=parts, when=in_other_profiles)
