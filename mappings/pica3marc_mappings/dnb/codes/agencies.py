"""Networks, suppliers and the codes of online addresses."""

ZDB = "DE-600"
GND = "DE-588"
DNB = "DE-101"

DNB_SITES = {1: "DE-101a", 2: "DE-101b"}
"""Leipzig and Frankfurt, by their ILN."""

NETWORKS_BY_LETTER = {
    "a": "DE-602",
    "d": "DE-605",
    "e": "DE-603",
    "f": "DE-576",
    "g": "DE-604",
    "h": "DE-601",
}
NETWORKS_BY_NAME = {
    "KOBV": "DE-602",
    "HEBIS": "DE-603",
    "BVB": "DE-604",
    "HBZ": "DE-605",
    "BSZ": "DE-576",
    "GBV": "DE-601",
    "OBV": "AT-OBV",
}
NATIONAL_AGENCIES = {"b": "Uk", "c": "ItFiC", "e": "DE-Rt5", "g": "FrPBN"}

ACCESS_METHODS = {"email": "0", "ftp": "1", "remotelogin": "2", "telnet": "2", "dialup": "3"}
MEDIA_TYPES = {"html": "text/html", "pdf": "application/pdf"}
URL_ORIGINS = {
    "A": "Agentur",
    "C": "Archivierung",
    "D": "Digitalisierung",
    "F": "EZB",
    "G": "Aggregator",
    "H": "Verlag",
    "L": "Langzeitarchivierung",
    "N": "Langzeitarchivierung Nationalbibliothek",
    "R": "Resolving-System",
    "T": "DBIS",
}
TERMS_OF_ACCESS = {
    "LF": "kostenfrei",
    "KF": "kostenfrei, registrierungspflichtig",
    "KW": "teilw. kostenfrei",
    "NL": "Deutschlandweit zugänglich",
    "PU": "Pay-per-Use-Zugang, kostenpflichtig",
}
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
PRESERVATION_ACTIONS = {
    "aa": "Archivierung/Langzeitarchivierung gewährleistet",
    "ab": "Archivierung/Langzeitarchivierung geplant",
    "ac": "Archivierung/Langzeitarchivierung nicht möglich",
    "ba": "massenentsäuert",
    "bb": "Massenentsäuerung geplant",
    "bc": "Massenentsäuerung nicht möglich",
    "ca": "Digitalisiert",
    "cb": "Digitalisierung geplant",
    "cc": "Digitalisierung nicht möglich",
    "cd": "Fremddigitalisat/Parallelausgabe verfügbar",
    "da": "Verfilmt",
    "db": "Verfilmung geplant",
    "dc": "Verfilmung nicht möglich",
    "eb": "Archivierung prüfen",
}
PLANNED_PRESERVATION = {
    "v": "Verfilmungsabsicht",
    "b": "Geplante Digitalisierung",
    "c": "Geplante Entsäuerung",
}
INTERLIBRARY_LOAN = {"a": "a", "k": "b", "l": "c", "n": "d", "e": "e"}
