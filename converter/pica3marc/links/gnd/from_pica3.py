"""An authority record in PICA3, as WinIBW downloads it. Its tags have three digits."""

import re
from collections.abc import Iterator

from pica3marc.pica.frames import Frame
from pica3marc_mappings.model.tags import Subfield

from .plus import PlusField, normalized

_TYPE = re.compile(r"^[ \t]*+005 +T\w", re.MULTILINE)
_LINE = re.compile(r"^[ \t]*+(\d{3})[ \t]++(.*)", re.MULTILINE)
_IDN = re.compile(r"^[ \t]*+(?:(?:SET:.*)?(?:PPN|IDN):|797)\s*(\d+[Xx]?)", re.MULTILINE)
_CHANGED = re.compile(r"nderung:\s*(\w*:\d\d-\d\d-\d\d)(?:\s+(\d\d:\d\d:\d\d))?")
_SIGN = re.compile(r"\$(\w)")
# The expansion has signs of its own, and ends at the first of these.
_LINK = re.compile(r"!(\w+)!(.*?)(?=\$[45vXYZ]|$)")

_NAMES = {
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


def rewritten(frame: Frame) -> Frame:
    """Any other frame stays as it is."""
    if frame.notation != "pica3" or not _TYPE.search(frame.text):
        return frame
    return frame._replace(notation="plus", text=normalized(_fields(frame.text)))


def _fields(text: str) -> Iterator[PlusField]:
    if changed := _CHANGED.search(text):
        yield "001B", [("0", changed[1]), ("t", changed[2] and f"{changed[2]}.000")]
    if idn := _IDN.search(text):
        yield "003@", [("0", idn[1])]
    for tag, content in _LINE.findall(text):
        content = content.strip()
        if tag == "005":
            yield "002@", [("0", content)]
        elif tag == "006":
            yield "003U", [("a", content.partition("$")[0])]
        elif tag == "008":
            yield "004B", [("a", code) for code in content.split(";")]
        elif tag == "035" and content.startswith("gnd/"):
            yield "007K", [("0", content.removeprefix("gnd/").partition("$")[0])]
        elif tag in _NAMES:
            yield _NAMES[tag], _subfields(content, is_person=tag[1:] == "00")


def _subfields(content: str, *, is_person: bool) -> list[Subfield]:
    link = _LINK.match(content)
    first, *rest = _SIGN.split(content[link.end() :] if link else content)
    signed = list(zip(rest[::2], rest[1::2], strict=True))
    if link:
        return [("9", link[1]), ("8", link[2]), *signed]
    surname, _, forenames = first.partition(", ") if is_person else (first, "", "")
    return [("a", surname), ("d", forenames), *signed]
