"""The wordings that open a link, and what they mean."""

import unicodedata
from typing import NamedTuple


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


def _pair(earlier: str, ind2_780: str, later: str, ind2_785: str) -> tuple[Designator, Designator]:
    return Designator(earlier, "780", ind2_780, later), Designator(later, "785", ind2_785, earlier)


DESIGNATORS = (
    *_pair("Vorangegangen ist", "0", "Gefolgt von", "0"),
    *_pair("Fortsetzung von", "0", "Fortgesetzt durch", "0"),
    *_pair("Teilweise Fortsetzung von", "1", "Teilweise fortgesetzt durch", "1"),
    *_pair("Ersatz von", "2", "Ersetzt durch", "2"),
    *_pair("Teilweise Ersatz von", "3", "Teilweise ersetzt durch", "3"),
    *_pair("Vereinigung von", "4", "Vereinigt, um ... zu bilden", "7"),
    *_pair("Darin aufgegangen", "5", "Aufgegangen in", "4"),
    *_pair("Teilweise darin aufgegangen", "6", "Teilweise aufgegangen in", "5"),
    *_pair("Prequel", "0", "Prequel zu", "0"),
    *_pair("Sequel zu", "0", "Sequel", "0"),
    Designator("Abgespalten von", "780", "7", "Teilweise fortgesetzt durch"),
    Designator("Abgespaltet von", "780", "7", "Teilweise fortgesetzt durch"),
    Designator("Gesplittet in", "785", "6", "Teilweise Fortsetzung von"),
    Designator("Fortgesetzt von", "785", "0", "Fortsetzung von"),
    Designator("Vereinigt, um zu bilden", "785", "7", "Vereinigung von"),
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


def folded(wording: str) -> str:
    """A wording without regard to case, blanks or Unicode form."""
    return " ".join(unicodedata.normalize("NFC", wording).lower().split())


_BY_WORDING = {folded(designator.wording): designator for designator in DESIGNATORS}


def designator(wording: str) -> Designator | None:
    return _BY_WORDING.get(folded(wording))
