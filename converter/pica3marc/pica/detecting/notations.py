"""Tells the notation of a file from its start."""

import re

from pica3marc_mappings.shared.characters import with_plain_characters

from .other_formats import refuse_other_text

_PLUS_FIELD = re.compile(r"(?:\A|[\n\r\x1d\x1e])[012]\d\d[A-Z@](?:/\d{2,3})?[ +-]?\x1f")
_PLAIN_LINE = re.compile(r"(?:\A|[\n\r])[ \t]*+[012]\d\d[A-Z@](?:/\d{2,3})?[ \t]*+[$ƒ]")
_PICA3_LINE = re.compile(r"(?:\A|[\n\r])[ \t]*+(?:\d{4}[ \t]|005 T)")
_XML = re.compile(r"<(?:[?!]|[\w:.-]++(?:/>|>\s*+<|\s++[\w:]+=))")
_JSON = re.compile(r'\[\s*+[\[{\]]|\{\s*+"')


def notation(head: str, file: str) -> str:
    """`pica3`, `plain`, `plus`, `xml` or `json`; empty if nothing in the text looks like PICA."""
    # Before they are known to be Windows-1252, "ƒ" and the no-break space are bad bytes.
    head = with_plain_characters(head.replace("\udc83", "ƒ").replace("\udca0", " ")).lstrip(" \t\r\n")
    if _PLUS_FIELD.search(head):
        return "plus"
    refuse_other_text(head, file)
    if _XML.match(head):
        return "xml"
    if _JSON.match(head):
        return "json"
    plain_lines, pica3_lines = len(_PLAIN_LINE.findall(head)), len(_PICA3_LINE.findall(head))
    return "plain" if plain_lines > pica3_lines else "pica3" if pica3_lines else ""
