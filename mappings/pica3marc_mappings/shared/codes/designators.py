"""The wordings that open a link, such as "Fortsetzung von", and what they mean in MARC.

A wording from RDA's list is a designator. Any text in that position, listed or not, is a lead-in.

Field 4244 links to an earlier title (MARC 780) or a later one (785). In both tags the second indicator tells the kind
of change, and the designator gives it:

    ind2  780                    785
    0     continues              continued by
    1     continues in part      continued in part by
    2     supersedes             superseded by
    3     supersedes in part     superseded in part by
    4     formed by the union    absorbed by
    5     absorbed               absorbed in part by
    6     absorbed in part       split into
    7     separated from         merged with ... to form
    8                            changed back to

No designator stands for the direction `z`, a title that was both earlier and later. Each dialect decides where such a
link goes, in the function `succession` of its link rules.
"""

import unicodedata
from typing import NamedTuple

from pica3marc_mappings.shared.characters import with_plain_characters


class Designator(NamedTuple):
    """A designator of field 4244, with the MARC tag and the second indicator that it stands for."""

    wording: str
    tag: str
    ind2: str
    counterpart: str
    """The designator of the link that leads back from the other record."""

    @property
    def code(self) -> str:
        """The direction that goes with the designator: `f` for an earlier title, `s` for a later one."""
        return "f" if self.tag == "780" else "s"


def _pair(earlier: str, later: str, *, ind2_780: str, ind2_785: str) -> tuple[Designator, Designator]:
    """Returns two designators that are each other's counterpart: one names the earlier title, and one the later."""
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
    # The counterparts of these belong to one of the pairs above.
    Designator("Abgespalten von", "780", ind2="7", counterpart="Teilweise fortgesetzt durch"),
    Designator("Abgespaltet von", "780", ind2="7", counterpart="Teilweise fortgesetzt durch"),
    Designator("Gesplittet in", "785", ind2="6", counterpart="Teilweise Fortsetzung von"),
    Designator("Fortgesetzt von", "785", ind2="0", counterpart="Fortsetzung von"),
    Designator("Vereinigt, um zu bilden", "785", ind2="7", counterpart="Vereinigung von"),
)

# Lead-ins from before RDA, as patterns in lower case, each with its second indicator. The first that matches wins, so
# "teilw. darin aufgeg." comes before "darin aufgeg.". The `standard` profile reads them; the dialects' rules do not.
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
# Patterns for the lead-in of a 776: "Online-Ausg." names another physical form, and "Engl. Ausg." only another edition.
OTHER_PHYSICAL_FORM = (
    r"online|druck|elektron|digital|internet|cd|dvd|disket|mikro|e-?book|e-?paper|pdf|braille|blinden"
    r"|kassette|schallplatte|hörbuch|reprod|erscheint auch als"
)
OTHER_EDITION = r"ausg|übers|edition"

# With these lead-ins, 4241 names the host of an article (773), not the title that a supplement belongs to (772).
PART_OF = ("enthalten in", "in:", "sonderdruck aus")
# With this lead-in, 4243 names a title that is issued with this one (777), not another edition (776).
ISSUED_WITH = "erscheint mit"


def comparable_wording(wording: str) -> str:
    """Returns a wording in lower case, with single blanks and in one Unicode form."""
    normalized = unicodedata.normalize("NFKC", with_plain_characters(wording))
    return " ".join(normalized.lower().split())


_BY_WORDING = {comparable_wording(designator.wording): designator for designator in DESIGNATORS}


def designator(wording: str) -> Designator | None:
    """Returns the designator that has this wording, whatever its case and blanks."""
    return _BY_WORDING.get(comparable_wording(wording))
