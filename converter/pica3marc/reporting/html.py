"""Builds HTML in which text stays text: every string is escaped unless it was made here."""

import re
import unicodedata
from collections.abc import Iterable
from html import escape
from importlib.resources import files

from pica3marc_mappings.model.filing import NON_SORT_BEGIN, NON_SORT_END

from .findings import escape_controls
from .translation import current_language, gettext

# A text to translate in an HTML file: `{{Findings}}`.
MARKED_TEXT = re.compile(r"\{\{([^{}]+)\}\}")
VISIBLE_NON_SORT_MARKS = str.maketrans({NON_SORT_BEGIN: "‹", NON_SORT_END: "›"})


class Html(str):
    """A string that is HTML already, and so is not escaped again."""

    __slots__ = ()


Content = str | Iterable["Content"] | None
"""What an element can hold: text, `Html`, nothing, or any nesting of these."""


def displayed_text(text: str) -> str:
    """Returns the text as a page shows it: in NFC, with ‹ › for the non-sort marks, and other controls escaped."""
    return escape_controls(unicodedata.normalize("NFC", text).translate(VISIBLE_NON_SORT_MARKS))


def shorten(text: str, length: int) -> str:
    """Returns the text, cut after this many characters with an ellipsis if it is longer."""
    return text if len(text) <= length else f"{text[:length]}…"


def markup(content: Content) -> Html:
    """Returns the content as one piece of HTML, with all plain text in it escaped."""
    if isinstance(content, Html):
        return content
    if isinstance(content, str):
        return Html(escape(displayed_text(content), quote=False))
    return Html("".join(map(markup, content or ())))


def start_tag(selector: str, **attributes: str | int | None) -> Html:
    """Returns a start tag. An attribute that is None is left out.

    `start_tag("td.count.error", data_from=3)` gives `<td class="count error" data-from="3">`.
    """
    name, *classes = selector.split(".")
    class_names = " ".join(filter(None, classes))
    all_attributes = {"class": class_names or None, **attributes}
    parts = [name]
    for keyword, value in all_attributes.items():
        if value is not None:
            attribute_name = keyword.replace("_", "-")
            parts.append(f'{attribute_name}="{escape(displayed_text(str(value)))}"')
    return Html(f"<{' '.join(parts)}>")


def element(selector: str, *content: Content, **attributes: str | int | None) -> Html:
    """Returns a whole element. Selector and attributes are those of `start_tag`."""
    name = selector.partition(".")[0]
    return Html(f"{start_tag(selector, **attributes)}{markup(content)}</{name}>")


def join_html(separator: str, parts: Iterable[Content]) -> Html:
    """Returns the parts that are not empty, with the separator between them."""
    return Html(markup(separator).join(filter(None, map(markup, parts))))


def format_html(text: str, /, **values: Content) -> Html:
    """Returns a text with content in its placeholders: `format_html(gettext("See {link}."), link=element(...))`."""
    return Html(markup(text).format_map({name: markup(value) for name, value in values.items()}))


def read_asset(package: str, name: str) -> str:
    """Returns the text of a file that is shipped in a package."""
    return files(package).joinpath(name).read_text(encoding="utf-8")


def read_template(package: str, name: str) -> str:
    """Returns a shipped HTML file in the current language: with each `{{text}}` translated, and `<html lang>` set."""

    def translate(mark: re.Match[str]) -> str:
        text = " ".join(mark[1].split())
        # A caller may fill the page with `string.Template`, which would take the `$` of a subfield for a placeholder.
        return escape(gettext(text)).replace("$", "&#36;")

    page = MARKED_TEXT.sub(translate, read_asset(package, name))
    return page.replace('<html lang="en"', f'<html lang="{current_language()}"', 1)


def shared_style() -> str:
    """Returns the CSS that the proof sheet and the page of `check` share."""
    return read_asset(__package__, "style.css")
