"""Codes for the physical form: position 1 of 0500, and the codes of 0600, 1105, 1140 and 1800."""

from typing import NamedTuple

from pica3marc_mappings.shared.codes.materials import FREQUENCIES as FREQUENCIES
from pica3marc_mappings.shared.codes.materials import MICROFORM_LETTERS as MICROFORM_LETTERS
from pica3marc_mappings.shared.codes.materials import MICROFORM_OF_ITEM as MICROFORM_OF_ITEM


class RdaTypes(NamedTuple):
    content: str = ""
    media: str = ""
    carrier: str = ""


class Form(NamedTuple):
    leader_06: str
    field_007: str = ""
    form_of_item: str = " "
    rda_types: RdaTypes = RdaTypes()
    """For a record that does not state them."""


TEXT_IN_A_VOLUME = RdaTypes("txt", media="n", carrier="nc")
PRINT = Form("a", "tu", rda_types=TEXT_IN_A_VOLUME)
AUDIOVISUAL = Form("g", rda_types=RdaTypes("tdi", media="v"))
BRAILLE = Form("a", "fu||||||||", form_of_item="f", rda_types=RdaTypes("tct", media="n", carrier="nc"))
MICROFORM = Form("a", "h||||||||||||", form_of_item="a", rda_types=RdaTypes("txt", media="h"))
MUSIC_RECORDING = Form("j", "s|||||||||||||", rda_types=RdaTypes("prm", media="s"))
MAP = Form("e", "a|||||||", rda_types=RdaTypes("cri", media="n", carrier="nb"))
PRINTED_MUSIC = Form("c", "q|", rda_types=RdaTypes("ntm", media="n", carrier="nc"))
ONLINE = Form("a", "cr||||||||||||", form_of_item="o", rda_types=RdaTypes("txt", media="c", carrier="cr"))
ELECTRONIC_CARRIER = Form("a", "c|||||||||||||", form_of_item="q", rda_types=RdaTypes("txt", media="c"))
KIT = Form("o", "ou")
MANUSCRIPT = Form("t", "tu", rda_types=RdaTypes("txt", media="n"))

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
UNKNOWN_FORM = Form("a")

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

RDA_TERMS = {
    "336": {
        "txt": "Text",
        "tct": "taktiler Text",
        "tdi": "zweidimensionales bewegtes Bild",
        "prm": "aufgeführte Musik",
        "spw": "gesprochenes Wort",
        "cri": "kartografisches Bild",
        "ntm": "Noten",
    },
    "337": {
        "n": "ohne Hilfsmittel zu benutzen",
        "v": "video",
        "h": "Mikroform",
        "s": "audio",
        "c": "Computermedien",
    },
    "338": {
        "nc": "Band",
        "nb": "Blatt",
        "cr": "Online-Ressource",
        "cd": "Computerdisk",
        "sd": "Audiodisk",
        "ss": "Audiokassette",
        "vd": "Videodisk",
        "vf": "Videokassette",
        "he": "Mikrofiche",
        "hd": "Mikrofilmspule",
    },
}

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
INTEGRATING = {"da": "d", "ws": "w"}
FORMAT_OF_MUSIC = {"m1": "a", "m2": "z", "m3": "e", "m4": "b", "m5": "d"}

PAPER = {"ks": "c", "es": "d"}
FILM_RATINGS = {"0": "a", "6": "b", "12": "c", "16": "d", "18": "e"}
ZDB_CODES = frozenset("ad ag al dm fn fp fr la ld lp mw nk nl pa pt pu ro rs sc sm sw wk wl".split())

# The codes of 0600 that the leader, 007, 008, 264 or 773 show for any record.
EXPORTED_CODES = frozenset(
    {*LEADER_06_BY_CODE, *FIELD_007_BY_CODE, *SOUND_CARRIERS, *FORMAT_OF_MUSIC}
    | set("at co di lf lo rh tl uk vo zt".split())
)
