"""Tells the notation of a file from its start, and names what is not PICA at all."""

import re

from ..findings import Error

_OTHER_FILES = (
    (rb"\d{5}[a-z][a-z ]{2}..22\d{5}", "MARC (ISO 2709)"),
    (rb"%PDF-", "a PDF"),
    (rb"PK\x03\x04", "a ZIP archive or an office file such as a spreadsheet"),
    (rb"\xd0\xcf\x11\xe0", "an office file such as a spreadsheet"),
    (rb"\{\\rtf", "an RTF document"),
    (rb"BZh\d|\xfd7zXZ|\x28\xb5\x2f\xfd|7z\xbc\xaf", "compressed, but not with gzip"),
    (rb"SQLite format 3", "an SQLite database"),
    (rb"\x89PNG|\xff\xd8\xff", "a picture"),
)
_OTHER_TEXTS = (
    (r"=?LDR[ \t]+\S|\d{5}[a-z][a-z ]{2}..22\d{5}", "MARC as text"),
    (r'[\s\[]*+\{\s*+"(?:leader|fields)"', "MARC-in-JSON"),
    (r"(?i)<!DOCTYPE html|<html", "a web page"),
    (r'sep=.\s|"?\d{3}[\dA-Z@]"?(?:[;,\t]"?\d{3}[\dA-Z@]"?){2}', "a spreadsheet saved as text"),
)
_PLUS_FIELD = re.compile(r"(?:\A|[\n\r\x1d\x1e])[012]\d\d[A-Z@](?:/\d{2,3})? ?\x1f")
_PLAIN_LINE = re.compile(r"(?:\A|[\n\r])[ \t]*+[012]\d\d[A-Z@](?:/\d{2,3})?[ \t\xa0]++[$ƒ]")
_PICA3_LINE = re.compile(r"(?:\A|[\n\r])[ \t\xa0]*+(?:\d{4}[ \t\xa0]|005 T)")
_XML = re.compile(r"<(?:[?!]|[\w:.-]+(?:>\s*+<|\s++[\w:]+=))")
_JSON = re.compile(r'\[\s*+[\[{\]]|\{\s*+"')
_TABLE = re.compile(r"[^\n\r;,\t]*+([;,\t])[^\n\r]*+[\r\n]++[^\n\r;,\t]*+\1")


def refuse_other_files(head: bytes, file: str) -> None:
    for pattern, kind in _OTHER_FILES:
        if re.match(pattern, head):
            raise not_pica(file, kind)


def notation(head: str, file: str) -> str:
    """`pica3`, `plain`, `plus`, `xml` or `json`; empty if nothing in the text looks like PICA."""
    head = head.lstrip("\ufeff \t\r\n")
    if _PLUS_FIELD.search(head):
        return "plus"
    for pattern, kind in _OTHER_TEXTS:
        if re.match(pattern, head):
            raise not_pica(file, kind)
    if _XML.match(head):
        return "xml"
    if _JSON.match(head):
        return "json"
    plain, pica3 = len(_PLAIN_LINE.findall(head)), len(_PICA3_LINE.findall(head))
    if not plain and not pica3 and _TABLE.match(head):
        raise not_pica(file, "a table, such as a spreadsheet saved as text")
    return "plain" if plain > pica3 else "pica3" if pica3 else ""


def not_pica(file: str, kind: str) -> Error:
    return Error(f"{file}: this is {kind}; pica3marc reads PICA3 and PICA+")


def no_records(file: str) -> Error:
    return Error(f"{file}: no PICA3 or PICA+ record was found in it")
