"""MARC relator codes for roles that a record gives only as text."""

import unicodedata
from collections.abc import Iterable

from pica3marc_mappings.shared.characters import with_plain_characters
from pica3marc_mappings.shared.subfields import without_repeats

OTHER = "oth"

# The first wordings are those of RDA, the abbreviations those of the rules before it.
_WORDINGS = {
    "abr": "Kürzender",
    "act": "Schauspieler; Darst.",
    "aft": "Verfasser eines Nachworts",
    "ant": "Begr.",
    "arr": "Arrangeur",
    "art": "Künstler",
    "aui": "Verfasser eines Geleitworts",
    "aut": "Verfasser; VerfasserIn",
    "cmp": "Komponist; Komp.",
    "cnd": "Dirigent; Dir.; Dir",
    "com": "Zusammenstellender",
    "cre": "Geistiger Schöpfer",
    "ctb": "Mitwirkender; Mitarb.",
    "ctg": "Kartograf",
    "cur": "Kurator",
    "dgg": "Grad-verleihende Institution",
    "dgs": "Akademischer Betreuer",
    "drt": "Regisseur",
    "dsr": "Designer",
    "dst": "Vertrieb",
    "dte": "Widmungsempfänger",
    "edt": "Herausgeber; Hrsg.; Bearb.",
    "enj": "Normerlassende Gebietskörperschaft",
    "his": "Gastgebende Institution",
    "hnr": "Gefeierter",
    "ill": "Illustrator; Ill.",
    "isb": "Herausgebendes Organ",
    "itr": "Instrumentalmusiker",
    "ive": "Interviewter",
    "ivr": "Interviewer",
    "lbt": "Librettist",
    "lyr": "Textdichter",
    "nrt": "Erzähler; Spr.",
    "orm": "Veranstalter",
    "pat": "Auftraggeber",
    "pbl": "Verlag",
    "pht": "Fotograf",
    "prf": "Ausführender",
    "pro": "Produzent",
    "prt": "Drucker",
    "rcp": "Adressat; Adressat.",
    "red": "Red.",
    "scl": "Bildhauer",
    "sng": "Sänger",
    "spn": "Sponsor",
    "trl": "Übersetzer; Übers.",
    "wac": "Kommentarverfasser",
    "wat": "Verfasser von Zusatztexten",
    "win": "Verfasser einer Einleitung",
    "wpr": "Verfasser eines Vorworts",
    "wst": "Verfasser von ergänzendem Text",
}
_CODES = {wording: code for code, wordings in _WORDINGS.items() for wording in wordings.split("; ")}

_VOICES = frozenset("alt bar bass gsg kontraten mezzosopr sopr ten voc".split())
_INSTRUMENTS = frozenset(
    """akk as b bj bl blfl bs cemb cl dr el-b el-g fg fl g git harm hf hr kb keyboards keys kl klar mand ob org p
    perc pk pos sax schz ss synth tb tp trp ts tu va vc vib viol vl zth""".split()
)


def relator(role: str) -> str:
    """Returns the relator code for the wording of a role: `Hrsg.` gives `edt`, and an unknown wording `oth`."""
    wording = unicodedata.normalize("NFC", with_plain_characters(role))
    return _CODES.get(wording, OTHER)


def relators(roles: Iterable[str]) -> list[str]:
    """Returns the relator codes for several roles, each code once."""
    return without_repeats(map(relator, roles))


def known_relators(roles: Iterable[str]) -> list[str]:
    """Returns the relator codes for those of the roles whose wording is known."""
    return [code for code in relators(roles) if code != OTHER]


def performer_relator(role: str) -> str:
    """Returns the relator code for a performer, whose role is mostly a list of voices and instruments: `g voc`."""
    text = with_plain_characters(role).lower()
    words = set(text.replace(".", "").replace(",", " ").split())
    if words & _VOICES:
        return "sng"
    if words & _INSTRUMENTS:
        return "itr"
    return relator(role)
