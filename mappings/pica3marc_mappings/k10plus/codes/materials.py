"""What the record type, the RDA types, 1131 and 1140 say about the material."""

LEADER_06_BY_KIND = {"vide": "g", "muto": "j", "soto": "i", "muno": "c", "kart": "e"}
"""Leader/06 for the codes of 1140. The first in this order decides."""
LEADER_06_BY_CONTENT = {
    **dict.fromkeys(("cop", "cod"), "m"),
    **dict.fromkeys(("tdi", "tdm"), "g"),
    "prm": "j",
    **dict.fromkeys(("spw", "snd"), "i"),
    **dict.fromkeys(("ntm", "tcm"), "c"),
    **dict.fromkeys(("cri", "crd", "crm", "crt", "crn", "crf"), "e"),
    **dict.fromkeys(("sti", "tci"), "k"),
    **dict.fromkeys(("tdf", "tcf"), "r"),
}
LEADER_06_BY_FORM = {"B": "g", "H": "t", "V": "r", "Z": "o"}
MULTIPART_LEVELS = {"c": "a", "F": "b", "f": "c", "v": "c"}
"""Leader/19 for each level in 0500."""
KINDS_OF_RECORD = {"a": "BO", "s": "AR", "b": "JT", "d": "ST", "c": "MC", "F": "MV", "f": "MV", "v": "JV"}
"""The code in 951 for each level in 0500."""

FORM_OF_ITEM = {"O": "o", "S": "q", "E": "a", "C": "f"}
ELECTRONIC_007 = "cr uuu---uuuuu"
FIELD_007_BY_FORM = {"C": "fu uuuuuuu", "E": "hu uu---uuuuu", "V": "zz", "Z": "ou"}
FIELD_007_BY_LEADER_06 = {
    "c": "qu",
    "e": "au |u|||",
    "g": "vu uuuuuu",
    "i": "su uuuuuuuuuuu",
    "j": "su uuuuuuuuuuu",
    "k": "ku uu ",
}

CONFERENCE = "Konferenzschrift"
THESIS = "Hochschulschrift"
NATURE_OF_CONTENTS = {THESIS: "m", "Bibliografie": "b", "Biografie": "h", "Forschungsbericht": "t", "Rezension": "o"}
KINDS_OF_SERIAL = {"Monografische Reihe": "m", "Zeitschrift": "p", "Zeitung": "n", "Datenbank": "d", "Website": "w"}

KINDS_AT_THE_ZBW = {
    "5": "Übersichtsarbeit",
    "13": "Amtsdruckschrift",
    "15": "Statistik",
    "16": "Biographie",
    "18": "Dissertation",
    "24": "Arbeitspapier",
    "28": "Lehrbuch",
    "34": "Arbeitspapier",
    "38": "Sammlung",
    "39": "Sammelwerk",
    "41": "Handbuch",
    "42": "Gutachten",
    "49": "Aufsatz in Zeitschrift",
    "50": "Aufsatz im Buch",
    "52": "Glossar enthalten",
    "60": "Buch",
    "68": "Fallstudie",
    "81": "Online-Publikation",
}
"""The codes of 5249 that real records have spelled out."""

_MONTHS = "Jan. Feb. März Apr. Mai Juni Juli Aug. Sept. Okt. Nov. Dez."
MONTHS = {str(number): name for number, name in enumerate(_MONTHS.split(), 1)}
