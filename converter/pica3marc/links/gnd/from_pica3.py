"""Turns a GND record in PICA3, as WinIBW downloads it, into PICA+. Its tags have three digits."""

import re
from collections.abc import Iterator

from pica3marc.pica.frames import Frame
from pica3marc_mappings.model.tags import Subfield

from .short_record import PlusField, as_normalized_plus

_AUTHORITY_TYPE = re.compile(r"^[ \t]*+005 +T\w", re.MULTILINE)  # `005 Tp1`
_FIELD = re.compile(r"^[ \t]*+(?P<tag>\d{3})[ \t]++(?P<content>.*)", re.MULTILINE)
# The IDN in the header of a download, or in field 797.
_IDN = re.compile(r"^[ \t]*+(?:(?:SET:.*)?(?:PPN|IDN):|797)\s*(?P<idn>\d+[Xx]?)", re.MULTILINE)
# `Änderung: 9999:03-10-12 00:53:48`
_LAST_CHANGE = re.compile(r"nderung:\s*(?P<stamp>\w*:\d\d-\d\d-\d\d)(?:\s+(?P<time>\d\d:\d\d:\d\d))?")
_SUBFIELD_CODE = re.compile(r"\$(\w)")
# The expansion has subfields of its own. It ends at the first one that belongs to the field, such as `$4`.
_LINK = re.compile(r"!(?P<idn>\w+)!(?P<expansion>.*?)(?=\$[45vXYZ]|$)")

# The fields with a name, dates or a link, from the PICA3 tag to the PICA+ tag.
_PLUS_TAGS = {
    "100": "028A",
    "110": "029A",
    "111": "030A",
    "130": "022A",
    "150": "041A",
    "151": "065A",
    "500": "028R",
    "510": "029R",
    "511": "030R",
    "551": "065R",
    "548": "060R",
    "682": "039I",
}


def convert_if_authority(frame: Frame) -> Frame:
    """Returns the short form of an authority record in PICA3. Any other frame is returned as it is."""
    if frame.notation != "pica3" or not _AUTHORITY_TYPE.search(frame.text):
        return frame
    return frame._replace(notation="plus", text=as_normalized_plus(_plus_fields(frame.text)))


def _plus_fields(text: str) -> Iterator[PlusField]:
    if change := _LAST_CHANGE.search(text):
        time = f"{change['time']}.000" if change["time"] else ""
        yield PlusField("001B", [("0", change["stamp"]), ("t", time)])
    if match := _IDN.search(text):
        yield PlusField("003@", [("0", match["idn"])])
    for tag, content in _FIELD.findall(text):
        content = content.strip()
        first_value = content.partition("$")[0]
        if tag == "005":
            yield PlusField("002@", [("0", content)])
        elif tag == "006":
            yield PlusField("003U", [("a", first_value)])
        elif tag == "008":
            yield PlusField("004B", [("a", code) for code in content.split(";")])
        elif tag == "035" and content.startswith("gnd/"):
            yield PlusField("007K", [("0", first_value.removeprefix("gnd/"))])
        elif tag in _PLUS_TAGS:
            yield PlusField(_PLUS_TAGS[tag], _parse_name(content, is_person=tag.endswith("00")))


def _parse_name(content: str, *, is_person: bool) -> list[Subfield]:
    """Returns the subfields of a name or a link: `Alt, Adele$cvon` gives `$aAlt$dAdele$cvon` for a person."""
    link = _LINK.match(content)
    after_link = content[link.end() :] if link else content
    name, *codes_and_values = _SUBFIELD_CODE.split(after_link)
    later_subfields = list(zip(codes_and_values[::2], codes_and_values[1::2], strict=True))
    if link:
        return [("9", link["idn"]), ("8", link["expansion"]), *later_subfields]
    if is_person:
        surname, _, forenames = name.partition(", ")
        return [("a", surname), ("d", forenames), *later_subfields]
    return [("a", name), *later_subfields]
