"""Names what is not PICA, or not yet, and the way out."""

import re

from pica3marc.reporting.findings import Error, escape_lookalikes

_READS = "pica3marc reads PICA3 and PICA+"
_UNPACK = "unpack it, and give the files or their folder"
APPLY_THE_PATCH = "apply it with the program that wrote it, and give the whole records"
UNQUOTE = "remove the > at the start of each line"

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
    (r"diff -|(?:--- .*+\s++\+\+\+ )", "a patch", APPLY_THE_PATCH),
)
# These are looked for only in a text with no record.
_NEAR_MISSES = (
    (r"(?m)^>[> ]*+\d{3}[\dA-Z@]\b|^>[> ]*+\d{3}@", "quoted mail", UNQUOTE),
    (r"(?m)^[+-] ?\d{3}[\dA-Z@][ /]", "a patch", APPLY_THE_PATCH),
    (
        r"\A(?!\d{3}[\dA-Z@]:)[^\n\r;,\t]*+([;,\t])[^\n\r]*+[\r\n]++[^\n\r;,\t]*+\1",
        "a table, such as a spreadsheet saved as text",
        _READS,
    ),
)


def refuse_other_file(head: bytes, file: str) -> None:
    for pattern, kind, way_out in _OTHER_FILES:
        if re.match(pattern, head):
            raise not_pica(file, kind, way_out)


def refuse_other_text(head: str, file: str) -> None:
    for pattern, kind, way_out in _OTHER_TEXTS:
        if re.match(pattern, head):
            raise not_pica(file, kind, way_out)


def not_pica(file: str, kind: str, way_out: str = _READS) -> Error:
    return Error(f"{file}: this is {kind}; {way_out}")


def no_records(file: str, head: str) -> Error:
    head = head[:65536].lstrip("\ufeff \t\r\n")
    first_line = re.split("[\r\n]", head[:120])[0]
    starts = f"Its first line is: {escape_lookalikes(first_line)}"
    for pattern, kind, way_out in _NEAR_MISSES:
        if re.search(pattern, head):
            return not_pica(file, kind, f"{way_out}. {starts}")
    expected = "expected lines such as `4000 Title` or `021A $aTitle`, normalized PICA+, PICA XML or PICA/JSON"
    return Error(f"{file}: no PICA3 or PICA+ record was found in it; {expected}. {starts}")
