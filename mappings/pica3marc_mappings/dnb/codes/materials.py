"""Codes for the physical form: position 1 of 0500, and the codes of 0600, 1105, 1140 and 1800."""

from typing import NamedTuple


class Form(NamedTuple):
    leader_06: str
    field_007: str = ""
    form_of_item: str = " "
    rda_types: tuple[str, str, str] = ("", "", "")
    """Content, media and carrier type for a record that does not state them."""


PRINT = ("txt", "n", "nc")
FORMS = {
    "A": Form("a", "tu", " ", PRINT),
    "B": Form("g", "", " ", ("tdi", "v", "")),
    "C": Form("a", "fu||||||||", "f", ("tct", "n", "nc")),
    "E": Form("a", "h||||||||||||", "a", ("txt", "h", "")),
    "G": Form("j", "s|||||||||||||", " ", ("prm", "s", "")),
    "K": Form("e", "a|||||||", " ", ("cri", "n", "nb")),
    "M": Form("c", "q|", " ", ("ntm", "n", "nc")),
    "O": Form("a", "cr||||||||||||", "o", ("txt", "c", "cr")),
    "S": Form("a", "c|||||||||||||", "q", ("txt", "c", "")),
    "Z": Form("o", "ou"),
    **dict.fromkeys("DHLQV", Form("t", "tu", " ", ("txt", "n", ""))),
}
UNKNOWN_FORM = Form("a")
ARCHIVAL_LEVELS = {"D": "d", "H": "d", "L": "d", "Q": "c", "V": "c"}

LEADER_06_BY_CODE = {"nt": "c", "kt": "e", "tt": "i", "mt": "j"}
LEADER_06_BY_CONTENT = {"spw": "i", "snd": "i", "prm": "j", "ntm": "c", "cri": "e", "tdi": "g"}
CONTENT_BY_LEADER_06 = {"c": "ntm", "e": "cri", "i": "spw", "j": "prm"}

SOUND = "s|||||||||||||"
SOUND_CONTENT = ("spw", "snd", "prm")
FIELD_007_BY_CODE = {
    "mk": "ou",
    "kt": FORMS["K"].field_007,
    "nt": FORMS["M"].field_007,
    "np": FORMS["O"].field_007,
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

# Positions of 1105, counted from 0, whose letters differ in MARC's 007.
MICROFORM_LETTERS = {
    0: {"j": "|"},
    1: {"c": "m"},
    7: {"a": "b", "b": "c", "v": "m"},
    8: {"v": "m", "x": "n"},
    9: {"v": "m"},
    10: {"a": "p", "b": "c", "c": "i", "v": "m", "x": "n"},
}
MICROFORM_OF_ITEM = {"e": "b", "f": "b", "g": "c"}

# PICA's t (three to five times a week) is MARC's i, and its i (three times a year) is MARC's t.
FREQUENCIES = {**{code: code for code in "dcwesmbqfaghjkz"}, "t": "i", "i": "t"}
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

# The codes of 0600 that the leader, 007, 008, 090, 264 or 773 show for any record.
EXPORTED_CODES = frozenset(
    {*LEADER_06_BY_CODE, *FIELD_007_BY_CODE, *SOUND_CARRIERS, *FORMAT_OF_MUSIC, *PAPER}
    | set("at co di lf lo rh tl uk vo zt".split())
)
