"""The codes of online addresses."""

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


def spell_out_code(value: str, wordings: dict[str, str]) -> str:
    """Returns the value with its opening code spelled out: `H; 1.2000-` gives `Verlag; 1.2000-`."""
    code = value.partition(";")[0].partition(" ")[0]
    if code not in wordings:
        return value
    return wordings[code] + value.removeprefix(code)
