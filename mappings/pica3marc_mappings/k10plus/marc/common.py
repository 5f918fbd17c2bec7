"""The conditions and subfields that several modules of rules need. K10plus exports no non-sort characters."""

from collections.abc import Collection

from pica3marc_mappings.k10plus.titles import split_nonfiling_count
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import NON_SORT_BEGIN, with_non_sort_marks, without_non_sort_marks
from pica3marc_mappings.model.headings import Heading, marc_name
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.agencies import GND
from pica3marc_mappings.shared.numbers import with_isil
from pica3marc_mappings.shared.subfields import repeat_subfield
from pica3marc_mappings.tables.rules import Context, Internal, in_other_profiles

LINK_CODES = {"97": "$0", "8": "$a $0"}
"""What a rule reads of a link to an authority record: the PPN, a provisional link and the expansion."""


def authority_ids(heading: Heading, context: Context) -> list[Subfield]:
    """Returns the `$0`s of a heading: its GND number, its PPN and its numbers in other files, as far as known."""
    ids = []
    if heading.gnd:
        ids.append(with_isil(GND, heading.gnd))
    if heading.idn:
        ids.append(with_isil(context.isil, heading.idn))
    return repeat_subfield("0", [*ids, *heading.other_ids])


def is_gnd_number(provisional_link: str) -> bool:
    return provisional_link.startswith("gnd/")


def unmarked_name(heading: Heading) -> tuple[str, str, list[Subfield]]:
    """Returns what `marc_name` does, without non-sort characters: last digits of the tag, indicator and subfields."""
    last_digits, indicator, marked_subfields = marc_name(heading)
    subfields = []
    for code, text in marked_subfields:
        subfields.append((code, without_non_sort_marks(text) if NON_SORT_BEGIN in text else text))
    return last_digits, indicator, subfields


def name_as_text(heading: Heading) -> str:
    """Returns a name as one text, without non-sort characters.

    Examples are `Name (Qualifier). Unit`, `Conference (5. : 1995 : Place)` and `Name, Epithet, 1900-1980`.
    """
    last_digits, _, subfields = unmarked_name(heading)
    is_person = last_digits == "00"
    if is_person:
        return join_nonempty(", ", *(text for _, text in subfields))
    units: list[list[str]] = []  # Each is a name, followed by its qualifiers.
    for code, text in subfields:
        if code in "abetpx" or not units:
            units.append([text])
        else:
            units[-1].append(text)
    return ". ".join(_with_qualifiers(name, qualifiers) for name, *qualifiers in units)


def _with_qualifiers(name: str, qualifiers: list[str]) -> str:
    return f"{name} ({' : '.join(qualifiers)})" if qualifiers else name


def nonfiling_and_title(title: str, context: Context) -> tuple[str, str]:
    """Returns MARC's indicator for the number of non-filing characters, and the title.

    The other profiles get the title with non-sort characters, from which they count the article themselves.
    """
    return split_nonfiling_count(title) if context.is_native else ("0", with_non_sort_marks(title))


def in_native_profile(context: Context) -> bool:
    return context.is_native


def native_only(source: str, codes: str | None = None, parts: Collection[ExpansionPart] = ()) -> Internal:
    """Returns the declaration for data that only the native profile has a place for."""
    return Internal(source, "the profile leaves out local data", codes, parts=parts, when=in_other_profiles)
