"""Lead-ins from before RDA, read by their meaning."""

import re

from pica3marc_mappings.shared.codes import designators
from pica3marc_mappings.tables.rules import MarcField

from .title import Title

_LINKS = ("770", "772", "776", "780", "785", "787")
# Old data keeps lead-in and title as one text: "Vorg. ---> X", "Früher u.d.T.: X", '1=15 von "X"'.
# A word processor turns the arrow's hyphens into dashes, or all of it into one sign. Symbol fonts have U+F0E0.
_ARROW = re.compile(r"(.{1,200}?) ?(?:(?:-{2,}|-*[‐-―−][-‐-―−]*)>|[-‐-―−]*[→⟶⇒➔➝➞\uf0e0\uf0e8]) ?(.+)")
_CONCORDANCE = re.compile(r'(.{1,500}?\bvon):? ["„“»](.+)["“”«]')
_COLON = re.compile(
    r"([^:]{0,80}?(?:u\. ?d\. ?T\.?\]?"
    r"|\b(?:[Ii]n|aus|von|mit|zu|als|[Vv]org\.|[Ff]orts\.|[Aa]usg\.|[Bb]eil\.|aufgeg\.)):) (.+)"
)


def by_meaning(field: MarcField, title: Title) -> MarcField:
    if field.tag not in _LINKS:
        return field
    if not field.get("i"):
        field = field._replace(
            subfields=[pair for code, value in field.subfields for pair in _taken_apart(code, value)]
        )
    lead_in = designators.comparable_wording(field.get("i"))
    if field.tag == "772" and lead_in in designators.PART_OF:
        return field._replace(tag="773")
    if field.tag == "776":
        wording = f"{lead_in} {designators.comparable_wording(field.get('n'))}"
        is_edition = re.search(designators.OTHER_EDITION, wording) and not re.search(
            designators.OTHER_PHYSICAL_FORM, wording
        )
        return field._replace(tag="775") if is_edition else field
    if field.tag == "785" and field.indicators[1] == "8" and title.has_earlier_and_later_title:
        # DNB means "no display constant", but in 785 this indicator says "Changed back to".
        return field._replace(tag="787")
    if field.tag in designators.OLD_LEAD_INS and field.indicators == "00":
        return field._replace(indicators=f"0{_kind_of_change(field.tag, lead_in)}")
    return field


def _kind_of_change(tag: str, lead_in: str) -> str:
    if known := designators.designator(lead_in.removesuffix(":")):
        return known.ind2 if known.tag == tag else "0"
    return next((ind2 for pattern, ind2 in designators.OLD_LEAD_INS[tag] if re.search(pattern, lead_in[:200])), "0")


def _taken_apart(code: str, value: str) -> list[tuple[str, str]]:
    match = code == "t" and (_ARROW.fullmatch(value) or _CONCORDANCE.fullmatch(value) or _COLON.fullmatch(value))
    return [("i", match[1]), ("t", match[2])] if match else [(code, value)]
