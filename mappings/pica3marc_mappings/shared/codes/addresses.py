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


def spelled_out(value: str, wordings: dict[str, str]) -> str:
    """A code at the start of a value gives way to its wording, and the rest stays."""
    code = value.partition(";")[0].partition(" ")[0]
    return wordings[code] + value[len(code) :] if code in wordings else value
