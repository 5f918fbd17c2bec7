"""The wordings that open a link, and what they mean."""

import unicodedata
from typing import NamedTuple

from pica3marc_mappings.shared.characters import with_plain_characters


class Designator(NamedTuple):
    """A designator of field 4244."""

    wording: str
    tag: str
    ind2: str
    counterpart: str
    """What the other record says."""

    @property
    def code(self) -> str:
        return "f" if self.tag == "780" else "s"


def _pair(earlier: str, later: str, *, ind2_780: str, ind2_785: str) -> tuple[Designator, Designator]:
    return Designator(earlier, "780", ind2_780, later), Designator(later, "785", ind2_785, earlier)


DESIGNATORS = (
    *_pair("Vorangegangen ist", "Gefolgt von", ind2_780="0", ind2_785="0"),
    *_pair("Fortsetzung von", "Fortgesetzt durch", ind2_780="0", ind2_785="0"),
    *_pair("Teilweise Fortsetzung von", "Teilweise fortgesetzt durch", ind2_780="1", ind2_785="1"),
    *_pair("Ersatz von", "Ersetzt durch", ind2_780="2", ind2_785="2"),
    *_pair("Teilweise Ersatz von", "Teilweise ersetzt durch", ind2_780="3", ind2_785="3"),
    *_pair("Vereinigung von", "Vereinigt, um ... zu bilden", ind2_780="4", ind2_785="7"),
    *_pair("Darin aufgegangen", "Aufgegangen in", ind2_780="5", ind2_785="4"),
    *_pair("Teilweise darin aufgegangen", "Teilweise aufgegangen in", ind2_780="6", ind2_785="5"),
    *_pair("Prequel", "Prequel zu", ind2_780="0", ind2_785="0"),
    *_pair("Sequel zu", "Sequel", ind2_780="0", ind2_785="0"),
    Designator("Abgespalten von", "780", ind2="7", counterpart="Teilweise fortgesetzt durch"),
    Designator("Abgespaltet von", "780", ind2="7", counterpart="Teilweise fortgesetzt durch"),
    Designator("Gesplittet in", "785", ind2="6", counterpart="Teilweise Fortsetzung von"),
    Designator("Fortgesetzt von", "785", ind2="0", counterpart="Fortsetzung von"),
    Designator("Vereinigt, um zu bilden", "785", ind2="7", counterpart="Vereinigung von"),
)

# Lead-ins from before RDA, as patterns in lower case. The first that matches tells the meaning.
OLD_LEAD_INS = {
    "780": (
        (r"(teilw|teils).*darin aufgeg|darin (teilw|teils).*aufgeg", "6"),
        (r"darin aufgeg", "5"),
        (r"vereinig|entstanden aus|fusion", "4"),
        (r"abgespalt|hervorgeg.* aus", "7"),
        (r"(teilw|teils).*ersatz", "3"),
        (r"ersatz", "2"),
        (r"teilw|teils", "1"),
    ),
    "785": (
        (r"(teilw|teils).*aufgeg", "5"),
        (r"aufgeg", "4"),
        (r"aufgeteilt|gesplittet|geteilt in", "6"),
        (r"vereinigt|fusioniert", "7"),
        (r"(teilw|teils).*ersetzt", "3"),
        (r"ersetzt", "2"),
        (r"daraus hervorgeg|teilw|teils", "1"),
    ),
}
OTHER_PHYSICAL_FORM = (
    r"online|druck|elektron|digital|internet|cd|dvd|disket|mikro|e-?book|e-?paper|pdf|braille|blinden"
    r"|kassette|schallplatte|hörbuch|reprod|erscheint auch als"
)
OTHER_EDITION = r"ausg|übers|edition"

# 4241 with these is the host of an article, not the title that a supplement belongs to.
PART_OF = ("enthalten in", "in:", "sonderdruck aus")
ISSUED_WITH = "erscheint mit"


def comparable_wording(wording: str) -> str:
    """A wording without regard to case, blanks or Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", with_plain_characters(wording)).lower().split())


_BY_WORDING = {comparable_wording(designator.wording): designator for designator in DESIGNATORS}


def designator(wording: str) -> Designator | None:
    return _BY_WORDING.get(comparable_wording(wording))
