"""Reads a MARC tag, indicators or a subfield code as a person writes them. Raises `ValueError` for what is none."""

import re

_TAG = re.compile("[0-9A-Za-z]{3}")
# A visible ASCII character that needs no escape in XML.
_CODE = re.compile(r"""(?![<>&"$])[!-~]""")
# How the manual of MARC 21, Koha and MarcEdit show a blank.
_SHOWN_BLANKS = str.maketrans("#_\\␣\xa0", "     ")


def marc_tag(given: object) -> str:
    """Returns a tag of three letters or digits. It may be given as a number."""
    tag = f"{given:03}" if isinstance(given, int) else given
    if not isinstance(tag, str) or not _TAG.fullmatch(tag):
        raise ValueError(f'{given!r} is no MARC tag; one looks like "590"')
    return tag


def marc_indicators(given: object) -> str:
    """Returns two indicators, with a blank for `#`. They may be given as a pair, and nothing means two blanks."""
    text = "".join(str(each) or " " for each in given) if isinstance(given, tuple | list) else given
    if text is None or isinstance(text, str):
        indicators = (text or "").translate(_SHOWN_BLANKS)
        if not indicators.strip(" "):
            return "  "
        if len(indicators) == 2 and all(each == " " or _CODE.fullmatch(each) for each in indicators):
            return indicators
    raise ValueError(f'{given!r} are not two indicators; they look like "10", or "1#" with a blank')


def subfield_code(given: object) -> str:
    """Returns a code of one character. It may be given with its `$`, or as a number."""
    code = str(given).removeprefix("$")
    if not _CODE.fullmatch(code):
        raise ValueError(f'{given!r} is no subfield code; one looks like "a"')
    return code


def is_control_tag(tag: str) -> bool:
    return tag < "010"
