"""Recognizes input that is not PICA, so that the error can say what it is and what to do."""

import re
from collections.abc import Iterable

from pica3marc.reporting.findings import Error, escape_lookalikes, excerpt

_READS = "pica3marc reads PICA3 and PICA+"
_UNPACK = "unpack it, and give the files or their folder"
PATCH_ADVICE = "apply it with the program that wrote it, and give the whole records"
UNQUOTE_ADVICE = "remove the > at the start of each line"
NAMED_ELEMENTS = 12
"""How many elements of an unknown XML layout a message names."""

_SEARCHED_LENGTH = 65536
_QUOTED_LENGTH = 120

# Each row has a pattern for the start of a file, what such a file is, and the advice.
_OTHER_FILES = (
    (rb"\d{5}[a-z][a-z ]{2}..22\d{5}", "MARC (ISO 2709)", _READS),
    (rb"%PDF-", "a PDF", _READS),
    (rb"PK\x03\x04", "a ZIP archive, or an office file such as a spreadsheet", f"if it is an archive, {_UNPACK}"),
    (rb"(?s).{257}ustar[\x00 ]", "a tar archive", _UNPACK),
    (rb"\x1f\x8b", "compressed with gzip twice", "unpack it once"),
    (rb"BZh\d|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a", "compressed, but not with gzip", _UNPACK),
    (rb"\xd0\xcf\x11\xe0", "an office file such as a spreadsheet", _READS),
    (rb"\{\\rtf", "an RTF document", "save it as plain text"),
    (rb"SQLite format 3", "an SQLite database", _READS),
    (rb"\x89PNG|\xff\xd8\xff", "a picture", _READS),
)
_OTHER_TEXTS = (
    (r"=?LDR[ \t]+\S|\d{5}[a-z][a-z ]{2}..22\d{5}", "MARC as text", _READS),
    (r'[\s\[]*+\{\s*+"(?:leader"|fields"\s*+:\s*+\[\s*+\{\s*+"\d{3}")', "MARC-in-JSON", _READS),
    (r"(?i)(?:<\?xml[^>]*+>\s*+)?(?:<!DOCTYPE html|<html)", "a web page", _READS),
    (r'sep=.\s|"?\d{3}[\dA-Z@]"?(?:[;,\t]"?\d{3}[\dA-Z@]"?){2}', "a spreadsheet saved as text", _READS),
    (r"diff -|(?:--- .*+\s++\+\+\+ )", "a patch", PATCH_ADVICE),
)
# These could also match good input, so they are looked for only in a text with no record.
_NEAR_MISSES = (
    (r"(?m)^>[> ]*+\d{3}[\dA-Z@]\b|^>[> ]*+\d{3}@", "quoted mail", UNQUOTE_ADVICE),
    (r"(?m)^[+-] ?\d{3}[\dA-Z@][ /]", "a patch", PATCH_ADVICE),
    (
        # The first two lines have the same separator of columns.
        r"\A(?!\d{3}[\dA-Z@]:)[^\n\r;,\t]*+([;,\t])[^\n\r]*+[\r\n]++[^\n\r;,\t]*+\1",
        "a table, such as a spreadsheet saved as text",
        _READS,
    ),
)


def refuse_other_file(head: bytes, file: str) -> None:
    """Raises `Error` if the first bytes of a file show another format."""
    for pattern, kind, advice in _OTHER_FILES:
        if re.match(pattern, head):
            raise not_pica_error(file, kind, advice)


def refuse_other_text(head: str, file: str) -> None:
    """Raises `Error` if the decoded start of a file shows another format."""
    for pattern, kind, advice in _OTHER_TEXTS:
        if re.match(pattern, head):
            raise not_pica_error(file, kind, advice)


def not_pica_error(file: str, kind: str, advice: str = _READS) -> Error:
    return Error(f"{file}: this is {kind}; {advice}")


def unknown_xml_error(file: str, elements: Iterable[str]) -> Error:
    """Returns the error for XML in a layout that is not read. It names the first different elements."""
    names = list(dict.fromkeys(elements))[:NAMED_ELEMENTS]
    listing = ", ".join(f"<{excerpt(name)}>" for name in names)
    layout = f", whose layout is unknown: it has {listing}" if names else ""
    return Error(f"{file}: no PICA3 or PICA+ record was found in this XML{layout}; expected PICA XML or PPXML")


def no_records_error(file: str, head: str) -> Error:
    """Returns the error for a text with no record. It quotes the first line, and names the format if it can."""
    head = head[:_SEARCHED_LENGTH].lstrip("\ufeff \t\r\n")
    first_line = re.split("[\r\n]", head[:_QUOTED_LENGTH])[0]
    quotation = f"Its first line is: {escape_lookalikes(first_line)}"
    for pattern, kind, advice in _NEAR_MISSES:
        if re.search(pattern, head):
            return not_pica_error(file, kind, f"{advice}. {quotation}")
    expected = "expected lines such as `4000 Title` or `021A $aTitle`, normalized PICA+, PICA XML or PICA/JSON"
    return Error(f"{file}: no PICA3 or PICA+ record was found in it; {expected}. {quotation}")
