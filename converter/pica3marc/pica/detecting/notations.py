"""Detects the notation of a file from its start."""

import re

from pica3marc_mappings.shared.characters import with_plain_characters

from .other_formats import refuse_other_text

_PLUS_TAG = r"[012]\d\d[A-Z@](?:/\d{2,3})?"  # `021A` or `209A/01`
_LINE_START = r"(?:\A|[\n\r])[ \t]*+"

_PLUS_FIELD = re.compile(rf"(?:\A|[\n\r\x1d\x1e]){_PLUS_TAG}[ +-]?\x1f")  # A patch has + or - after the tag.
_PLAIN_LINE = re.compile(rf"{_LINE_START}{_PLUS_TAG}[ \t]*+[$ƒ]")
_PICA3_LINE = re.compile(rf"{_LINE_START}(?:\d{{4}}[ \t]|005 T)")  # `005 T` is the type of an authority record.
_XML = re.compile(r"<(?:[?!]|[\w:.-]++(?:/>|>\s*+<|\s++[\w:]+=))")  # `<?`, `<!`, `<a/>`, `<a><` or `<a b=`
_JSON = re.compile(r'\[\s*+[\[{\]]|\{\s*+"')  # `[[`, `[{`, `[]` or `{"`


def detect_notation(head: str, file: str) -> str:
    """Returns `pica3`, `plain`, `plus`, `xml` or `json`, or "" if nothing in the text looks like PICA.

    Raises `Error` if the text is in another format that has a name.
    """
    # Before they are known to be Windows-1252, "ƒ" and the no-break space are bad bytes.
    head = head.replace("\udc83", "ƒ").replace("\udca0", " ")
    head = with_plain_characters(head).lstrip(" \t\r\n")
    if _PLUS_FIELD.search(head):
        return "plus"
    refuse_other_text(head, file)
    if _XML.match(head):
        return "xml"
    if _JSON.match(head):
        return "json"
    plain_lines = len(_PLAIN_LINE.findall(head))
    pica3_lines = len(_PICA3_LINE.findall(head))
    if plain_lines > pica3_lines:
        return "plain"
    return "pica3" if pica3_lines else ""
