"""Reads the lead-ins of links from before RDA, and gives each link the tag and indicator of their meaning.

A lead-in is the wording before a linked title, such as `Darin aufgeg.`. MARC has it in `$i`.
"""

import re

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.codes import designators
from pica3marc_mappings.tables.rules import MarcField

from .context import ProfileContext
from .links import SUCCESSION_PLUS_TAG

# Old data has lead-in and title as one text, in one of three forms. The limits on length keep the time linear.
# `Vorg. ---> X`. A word processor turns the hyphens into dashes, or the whole arrow into one sign. The last two signs
# are the arrows of symbol fonts.
_ARROW = r"(?:-{2,}|-*[‐-―−][-‐-―−]*)>|[-‐-―−]*[→⟶⇒➔➝➞\uf0e0\uf0e8]"
_WITH_ARROW = re.compile(rf"(?P<lead_in>.{{1,200}}?) ?(?:{_ARROW}) ?(?P<title>.+)")
# `1=15 von "X"`
_WITH_QUOTED_TITLE = re.compile(r'(?P<lead_in>.{1,500}?\bvon):? ["„“»](?P<title>.+)["“”«]')
# `Früher u.d.T.: X` or `Beil. zu: X`. A title may have a colon too, so only certain words may stand before it.
_WITH_COLON = re.compile(
    r"(?P<lead_in>[^:]{0,80}?(?:u\. ?d\. ?T\.?\]?"
    r"|\b(?:[Ii]n|aus|von|mit|zu|als|[Vv]org\.|[Ff]orts\.|[Aa]usg\.|[Bb]eil\.|aufgeg\.)):) (?P<title>.+)"
)
# Only so much of a lead-in is searched for its meaning, which also keeps the time linear.
_SEARCHED_LENGTH = 200
# The second indicator of 780 and 785 for "Continues" and "Continued by".
_CONTINUATION = "0"


def split_lead_in_from_title(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns a link with the lead-in moved out of its title: `$tVorg. ---> Möwe` gives `$iVorg.$tMöwe`."""
    if field.get("i"):
        return field
    subfields = []
    for code, value in field.subfields:
        subfields += _split_title(value) if code == "t" else [(code, value)]
    return field._replace(subfields=subfields)


def _split_title(text: str) -> list[Subfield]:
    for pattern in (_WITH_ARROW, _WITH_QUOTED_TITLE, _WITH_COLON):
        if match := pattern.fullmatch(text):
            return [("i", match["lead_in"]), ("t", match["title"])]
    return [("t", text)]


def move_host_to_773(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns a 772 as a 773 if its lead-in, such as `In:`, names the host of an article."""
    return field._replace(tag="773") if _lead_in_of(field) in designators.PART_OF else field


def move_other_edition_to_775(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns a 776 as a 775 if its lead-in or note, such as `Engl. Ausg.`, names an edition and no physical form."""
    note = designators.comparable_wording(field.get("n"))
    wording = f"{_lead_in_of(field)} {note}"
    if re.search(designators.OTHER_EDITION, wording) and not re.search(designators.OTHER_PHYSICAL_FORM, wording):
        return field._replace(tag="775")
    return field


def set_type_of_relationship(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns a 780 or 785 (PICA3 4244) with the second indicator that its lead-in means, in place of `00`."""
    if field.indicators != "00" or _has_typed_indicator(field):
        return field
    return field._replace(indicators="0" + _type_of_relationship(field.tag, _lead_in_of(field)))


def _has_typed_indicator(field: MarcField) -> bool:
    """Returns whether the cataloguer gave the second indicator, as in `4247 0#`. In 4244, `$b` is only a direction."""
    source = field.source
    return source is not None and source.tag != SUCCESSION_PLUS_TAG and source.get("b") == _CONTINUATION


def _type_of_relationship(tag: str, lead_in: str) -> str:
    """Returns the second indicator for an RDA designator, or else for the first old wording that matches."""
    if designator := designators.designator(lead_in.removesuffix(":")):
        return designator.ind2 if designator.tag == tag else _CONTINUATION
    for pattern, indicator in designators.OLD_LEAD_INS[tag]:
        if re.search(pattern, lead_in[:_SEARCHED_LENGTH]):
            return indicator
    return _CONTINUATION


def _lead_in_of(field: MarcField) -> str:
    return designators.comparable_wording(field.get("i"))
