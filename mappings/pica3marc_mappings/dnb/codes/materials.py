"""The codes for the physical form: the first position of 0500, and the codes of 0600 and 1140."""

from typing import NamedTuple

from pica3marc_mappings.shared.codes.rda_types import CARRIER_TYPES, CONTENT_TYPES, MEDIA_TYPES


class RdaTypes(NamedTuple):
    """The codes for 336, 337 and 338."""

    content: str = ""
    media: str = ""
    carrier: str = ""


class PhysicalForm(NamedTuple):
    """What the first position of 0500 means in MARC."""

    leader_06: str
    field_007: str = ""
    form_of_item: str = " "
    rda_types: RdaTypes = RdaTypes()
    """The types to assume for a record that does not state them."""


TEXT_IN_A_VOLUME = RdaTypes("txt", media="n", carrier="nc")
PRINT = PhysicalForm("a", "tu", rda_types=TEXT_IN_A_VOLUME)
AUDIOVISUAL = PhysicalForm("g", rda_types=RdaTypes("tdi", media="v"))
BRAILLE = PhysicalForm("a", "fu||||||||", form_of_item="f", rda_types=RdaTypes("tct", media="n", carrier="nc"))
MICROFORM = PhysicalForm("a", "h||||||||||||", form_of_item="a", rda_types=RdaTypes("txt", media="h"))
MUSIC_RECORDING = PhysicalForm("j", "s|||||||||||||", rda_types=RdaTypes("prm", media="s"))
MAP = PhysicalForm("e", "a|||||||", rda_types=RdaTypes("cri", media="n", carrier="nb"))
PRINTED_MUSIC = PhysicalForm("c", "q|", rda_types=RdaTypes("ntm", media="n", carrier="nc"))
ONLINE = PhysicalForm("a", "cr||||||||||||", form_of_item="o", rda_types=RdaTypes("txt", media="c", carrier="cr"))
ELECTRONIC_CARRIER = PhysicalForm("a", "c|||||||||||||", form_of_item="q", rda_types=RdaTypes("txt", media="c"))
KIT = PhysicalForm("o", "ou")
MANUSCRIPT = PhysicalForm("t", "tu", rda_types=RdaTypes("txt", media="n"))

# Letters, manuscripts and personal papers are parts of a collection; exhibitions and bundles are collections.
ARCHIVAL_LEVELS = {"D": "d", "H": "d", "L": "d", "Q": "c", "V": "c"}
FORMS = {
    "A": PRINT,
    "B": AUDIOVISUAL,
    "C": BRAILLE,
    "E": MICROFORM,
    "G": MUSIC_RECORDING,
    "K": MAP,
    "M": PRINTED_MUSIC,
    "O": ONLINE,
    "S": ELECTRONIC_CARRIER,
    "Z": KIT,
    **dict.fromkeys(ARCHIVAL_LEVELS, MANUSCRIPT),
}
UNKNOWN_FORM = PhysicalForm("a")

LEADER_06_BY_CODE = {"nt": "c", "kt": "e", "tt": "i", "mt": "j"}
LEADER_06_BY_CONTENT = {"spw": "i", "snd": "i", "prm": "j", "ntm": "c", "cri": "e", "tdi": "g"}
CONTENT_BY_LEADER_06 = {"c": "ntm", "e": "cri", "i": "spw", "j": "prm"}

SOUND = "s|||||||||||||"
SOUND_CONTENT = ("spw", "snd", "prm")
FIELD_007_BY_CODE = {
    "mk": "ou",
    "kt": MAP.field_007,
    "nt": PRINTED_MUSIC.field_007,
    "np": ONLINE.field_007,
    **dict.fromkeys(("tt", "sp", "mt"), SOUND),
    "vi": "v||||||||",
    "vb": "vd|||||||",
    "vh": "vf|||||||",
}
SOUND_CARRIERS = {**dict.fromkeys(("as", "cs", "mm", "mp", "ms", "pd", "sa"), "d"), "cc": "s"}
"""007/01 of a sound recording, by the code in 0600."""
CARRIER_BY_007 = {
    "sd": "sd",
    "ss": "ss",
    "vd": "vd",
    "vf": "vf",
    "co": "cd",
    "cj": "cd",
    "he": "he",
    "hd": "hd",
}
"""The RDA carrier type for the first two positions of 007."""

RDA_TERMS = {"336": CONTENT_TYPES, "337": MEDIA_TYPES, "338": CARRIER_TYPES}

NATURE_OF_SERIAL = {
    "ab": "a",
    "bi": "b",
    "kt": "c",
    "in": "i",
    "aa": "l",
    "am": "l",
    "ag": "l",
    "rf": "o",
    "di": "r",
    "st": "s",
    "es": "w",
}
"""008/25-27 of a serial, by the code in 1140."""
INTEGRATING = {"da": "d", "ws": "w"}
"""008/21 of a database or website, by the code in 1140."""
FORMAT_OF_MUSIC = {"m1": "a", "m2": "z", "m3": "e", "m4": "b", "m5": "d"}
"""008/20 of music, by the code in 0600."""

PAPER = {"ks": "c", "es": "d"}
"""090 `$a`, by the code in 0600."""
FILM_RATINGS = {"0": "a", "6": "b", "12": "c", "16": "d", "18": "e"}
"""090 `$i`, by the age in 4216."""
ZDB_CODES = frozenset("ad ag al dm fn fp fr la ld lp mw nk nl pa pt pu ro rs sc sm sw wk wl".split())
"""The codes of 0600 that a ZDB record has in 090 `$n`."""

# The codes of 0600 that the leader, 007, 008, 264 or 773 show for any record.
EXPORTED_CODES = frozenset(
    {*LEADER_06_BY_CODE, *FIELD_007_BY_CODE, *SOUND_CARRIERS, *FORMAT_OF_MUSIC}
    | set("at co di lf lo rh tl uk vo zt".split())
)
