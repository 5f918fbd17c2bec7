"""Translates the text of the pages and of `explain`, and writes numbers as each language does.

To add a text:

1. Write it in English, as a whole sentence with named placeholders, and mark it:

       gettext("The target of {tag} is missing.", tag=field.pica3)
       ngettext("{count} record", "{count} records", len(records))
       pgettext("button", "Next")                # One English text that has several translations.
       npgettext("count", "error", "errors", 2)  # The same, with a plural.
       HEADING = gettext_noop("Findings")        # A constant. Call `gettext(HEADING)` where it is shown.

   In an HTML file, write `{{Findings}}` and read the file with `html.read_template`. A script gets its texts from
   Python, as JSON. `html.format_html` puts markup into a placeholder.
2. Run `pytest tests/translation`. It prints the entries that are missing. Add them, with their German, to the file
   of your area in `locale/de/`. A text has its entry in only one file, which is `common.po` if areas share it.

The texts of a table need no mark. List them in a function `texts` in `tests/translation/texts_of_AREA.py`, and call
`gettext` where they are shown.

The language is English, except within `with use_language("de")`. Worker processes that start there take it over.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from datetime import date
    from gettext import NullTranslations

ENGLISH = "en"
GERMAN = "de"
MOST_FILES_NAMED = 5

_language = ContextVar("language", default=ENGLISH)


@contextmanager
def use_language(language: str) -> Iterator[None]:
    """Sets the language for this thread until the block ends.

    Do not `yield` in the block, since the language would then hold in the caller's code too.
    """
    token = _language.set(str(language))
    try:
        yield
    finally:
        _language.reset(token)


def current_language() -> str:
    """Returns the code of the language in use, as `<html lang>` wants it: `en` or `de`."""
    return _language.get()


def gettext(text: str, /, **values: object) -> str:
    """Returns the text in the current language, with the values in its placeholders.

    An `int` is written by `format_number`, so give a year or a line number as a string. Without values, the
    placeholders stay. A text that has no translation, such as one from a site's mapping, stays as it is.
    """
    if not text:  # For the empty text, a catalogue gives its header.
        return text
    return _fill(_translations(current_language()).gettext(text), values)


def ngettext(singular: str, plural: str, count: int, /, **values: object) -> str:
    """Returns the form of the text that fits the count. The count fills the placeholder `{count}`."""
    text = _translations(current_language()).ngettext(singular, plural, count)
    return _fill(text, {"count": count, **values})


def pgettext(context: str, text: str, /, **values: object) -> str:
    """Returns the translation that the text has in this context (`msgctxt` in the .po file)."""
    return _fill(_translations(current_language()).pgettext(context, text), values)


def npgettext(context: str, singular: str, plural: str, count: int, /, **values: object) -> str:
    """Returns the form of the text that fits the count, with the translation that it has in this context."""
    text = _translations(current_language()).npgettext(context, singular, plural, count)
    return _fill(text, {"count": count, **values})


def gettext_noop(text: str) -> str:
    """Marks a text that `gettext` translates later, and returns it unchanged."""
    return text


def format_number(number: int) -> str:
    """Returns a whole number as the current language writes it: `1,500` or `1.500`."""
    return f"{number:,}".replace(",", pgettext("thousands separator", ","))


def format_date(day: date) -> str:
    """Returns a date as the current language writes it: `2026-01-31` or `31.01.2026`."""
    return gettext("{year}-{month}-{day}", year=f"{day:%Y}", month=f"{day:%m}", day=f"{day:%d}")


def format_files(names: list[str]) -> str:
    """Returns the names of the first files, and how many others there are."""
    first_names = ", ".join(names[:MOST_FILES_NAMED])
    others = len(names) - MOST_FILES_NAMED
    if others <= 0:
        return first_names
    return ngettext("{files} and {count} other", "{files} and {count} others", others, files=first_names)


def _fill(text: str, values: dict[str, object]) -> str:
    """Returns the text with the values in its placeholders."""
    if not values:
        return text
    shown = {name: format_number(value) if isinstance(value, int) else value for name, value in values.items()}
    return text.format_map(shown)


@cache
def _translations(language: str) -> NullTranslations:
    """Returns the translations into a language. Its .po files are compiled in memory."""
    # The imports are late, so that a run pays only for what it shows.
    from gettext import GNUTranslations, NullTranslations

    if language == ENGLISH:
        return NullTranslations()

    from importlib.resources import files
    from io import BytesIO

    from babel.messages.catalog import Catalog
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    catalog = Catalog(language)
    for file in files(__package__).joinpath("locale", language).iterdir():
        if file.name.endswith(".po"):
            for message in read_po(BytesIO(file.read_bytes())):
                if message.id:
                    catalog[message.id] = message
    compiled = BytesIO()
    write_mo(compiled, catalog)
    compiled.seek(0)
    return GNUTranslations(compiled)
