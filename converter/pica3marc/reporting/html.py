"""Builds HTML in which text stays text: every string is escaped unless it was made here."""

import unicodedata
from collections.abc import Iterable
from html import escape
from importlib.resources import files

from .findings import escape_controls

_SHOW_NON_SORT_MARKS = str.maketrans("\x98\x9c", "‹›")


class Html(str):
    __slots__ = ()


Content = str | Iterable["Content"] | None


def displayed_text(text: str) -> str:
    """Composed, and with control characters spelled out."""
    return escape_controls(unicodedata.normalize("NFC", text).translate(_SHOW_NON_SORT_MARKS))


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}…"


def markup(content: Content) -> Html:
    if isinstance(content, Html):
        return content
    if isinstance(content, str):
        return Html(escape(displayed_text(content), quote=False))
    return Html("".join(map(markup, content or ())))


def start_tag(selector: str, **attributes: str | int | None) -> Html:
    """`selector` is a name with its classes, as `td.count.error`. `data_from` gives `data-from`; None is left out."""
    name, *classes = selector.split(".")
    pairs = {"class": " ".join(filter(None, classes)) or None, **attributes}
    given = ((key.replace("_", "-"), displayed_text(str(value))) for key, value in pairs.items() if value is not None)
    spelled = (f' {key}="{escape(value)}"' for key, value in given)
    return Html(f"<{name}{''.join(spelled)}>")


def element(selector: str, *content: Content, **attributes: str | int | None) -> Html:
    return Html(f"{start_tag(selector, **attributes)}{markup(content)}</{selector.partition('.')[0]}>")


def separated(separator: str, parts: Iterable[Content]) -> Html:
    return Html(markup(separator).join(filter(None, map(markup, parts))))


def asset(package: str, name: str) -> str:
    """Returns the text of a file that is shipped in a package."""
    return files(package).joinpath(name).read_text(encoding="utf-8")


def shared_style() -> str:
    """Returns the CSS that the proof sheet and the page of `check` share."""
    return asset(__package__, "style.css")
