"""The codes of field 4233."""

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
