"""The codes of networks, agencies, online addresses and preservation."""

DNB_SITES = {1: "DE-101a", 2: "DE-101b"}
"""The ISILs of DNB's sites in Leipzig and Frankfurt, by their ILN."""

NETWORKS_BY_LETTER = {
    "a": "DE-602",
    "d": "DE-605",
    "e": "DE-603",
    "f": "DE-576",
    "g": "DE-604",
    "h": "DE-601",
}
"""The ISIL of each regional network in 2241."""
NATIONAL_AGENCIES = {"b": "Uk", "c": "ItFiC", "e": "DE-Rt5", "g": "FrPBN"}
"""The code in 016 `$2` for each agency in 2242."""

ACCESS_METHODS = {"email": "0", "ftp": "1", "remotelogin": "2", "telnet": "2", "dialup": "3"}
"""The first indicator of 856 for each method other than HTTP."""
MEDIA_TYPES = {"html": "text/html", "pdf": "application/pdf"}
ONIX_TEXT_TYPES = {
    "01": "Inhaltstext",
    "02": "Kurzbeschreibung",
    "03": "Ausführliche Beschreibung",
    "04": "Inhaltsverzeichnis",
    "07": "Rezension",
    "08": "Rezension (Auszug)",
    "09": "Werbliche Überschrift",
    "10": "Zitat aus einer vorhergehenden Besprechung",
    "11": "Autorenkommentar",
    "12": "Beschreibung für Leser",
    "13": "Autorenbiografie",
    "14": "Beschreibung für Lesegruppen",
    "15": "Fragen für Lesegruppen",
    "16": "Konkurrierende Titel",
    "17": "Klappentext",
    "18": "Umschlagtext",
    "23": "Auszug",
    "24": "Erstes Kapitel",
    "25": "Beschreibung für Marketing",
    "26": "Pressetext",
    "27": "Beschreibung für die Lizenzabteilung",
    "28": "Beschreibung für Lehrer/Erzieher",
    "30": "Unveröffentlichter Kommentar",
    "31": "Beschreibung für Buchhändler",
    "32": "Beschreibung für Bibliotheken",
    "33": "Einführung/Vorwort",
    "34": "Volltext",
}
OTHER_TEXT_TYPE = "zusätzliche Angaben"

ARCHIVING = {
    "a": "Langzeitarchivierung gewährleistet",
    "b": "Langzeitarchivierung beabsichtigt",
    "v": "Langzeitarchivierung beabsichtigt",
    "c": "Langzeitarchivierung nicht beabsichtigt",
    "e": "Langzeitarchivierung in Teilen gewährleistet",
    "l": "Langzeitarchivierung",
    "n": "Langzeitarchivierung nicht möglich",
}
"""The wording for each archiving status in 4233."""
PLANNED_PRESERVATION = {
    "v": "Verfilmungsabsicht",
    "b": "Geplante Digitalisierung",
    "c": "Geplante Entsäuerung",
}
"""The wording for each measure in 4260."""
