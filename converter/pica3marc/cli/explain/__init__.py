"""`pica3marc explain`: says what a tag, a line, a rule or a word means.

This module decides what kind of thing was asked about. `pica_fields` answers for a PICA tag or a PICA3 line,
`marc_fields` for a MARC tag, `findings` for the name of a finding, and `word_search` for any other words.
`text_layout` makes text of the answer.
"""

import re
import sys
from typing import Annotated

from typer import Argument, Option

from pica3marc.cli.common import options
from pica3marc.cli.common.console import say
from pica3marc.cli.common.run import open_run
from pica3marc.cli.common.terminal import terminal_width
from pica3marc.dialects.shipped import DEFAULT, SHIPPED, title_of
from pica3marc.dialects.site_mapping import Site
from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.catalogue_detection import catalogue_of
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Error
from pica3marc.reporting.translation import gettext, use_language
from pica3marc_mappings.tables.dialect import Dialect

from . import findings, marc_fields, pica_fields, word_search
from .text_layout import Answer, as_text, join_paragraphs

# A PICA3 or PICA+ tag as the first word: `4244`, `4030 Husum`, `039E`, `028C/01`.
_PICA_TAG = re.compile(r"\d{3}[\dA-Za-z@](?![^\s/])", re.ASCII)
# A MARC tag, alone or as it is copied from a record: `245`, `245 $a`, `008/35`, `=780  04`.
_MARC_TAG = re.compile(r"=?(?P<tag>\d{3}|LDR)(?:[ $/].*)?", re.ASCII)


def explain(
    what: Annotated[
        list[str],
        Argument(
            metavar="WHAT",
            help="A PICA3, PICA+ or MARC tag, a PICA3 line, a finding, or a German or English word.",
        ),
    ],
    record_type: Annotated[
        str, Option("--type", metavar="TYPE", help="Field 0500 of the record that the line is in.")
    ] = "Aa",
    profile: Annotated[options.ProfileName, Option(help=options.PROFILE_HELP)] = options.ProfileName.native,
    dialect_name: Annotated[
        options.DialectName | None,
        Option(
            "--dialect", help="The catalogue that is meant: dnb or k10plus. Default: detected from the line, else dnb."
        ),
    ] = None,
    mapping: options.MappingOption = None,
    no_defaults: options.NoDefaultsOption = False,
    language: options.LanguageOption = options.Language.en,
) -> None:
    """Say what a tag, a line, a rule or a word means, and what it gives in MARC."""
    text = " ".join(what).strip()
    with use_language(language):
        site = Site.read(mapping, dialect_name or _detect_dialect(text))
        first_word, _, _ = text.partition(" ")
        if _PICA_TAG.match(text) or site.dialect.directory.for_pica3(first_word):
            settings = Settings(profile, "nfc", holdings=True, site=site, no_defaults=no_defaults)
            answer = _explain_pica(text, record_type, settings)
        elif match := _MARC_TAG.fullmatch(text.upper()):
            answer = _explain_marc_tag(match["tag"], site.dialect, profile)
        else:
            answer = _explain_finding_or_word(text, site.dialect)
        answer = join_paragraphs([answer, _notes_on_mapping(site)])
    with open_run([], None) as run:
        run.sink.write(as_text(answer, terminal_width(sys.stdout)).encode())


def _detect_dialect(text: str) -> str:
    """Returns the name of the dialect whose marks a PICA3 line shows, or else that of the default."""
    is_line = " " in text
    catalogue = catalogue_of(Frame("pica3", text, "", 1)) if is_line else None
    if catalogue is None or catalogue.name == DEFAULT.name or catalogue.name not in SHIPPED:
        return DEFAULT.name
    say(gettext("dialect: {name}", name=catalogue.title))
    return catalogue.name


def _explain_pica(text: str, record_type: str, settings: Settings) -> Answer:
    """Returns the answer for a PICA3 or PICA+ tag, or for a whole PICA3 line."""
    dialect = settings.site.dialect
    tag, *content = text.split(maxsplit=1)
    entry = pica_fields.find_entry(tag, dialect)
    if not content:
        return pica_fields.explain_tag(entry, dialect) + _note_on_profile(settings.profile)
    if not dialect.directory.for_pica3(tag):
        raise Error(gettext("a line must be in PICA3; the tag for {plus} is {pica3}", plus=tag, pica3=entry.pica3))
    return pica_fields.explain_line(text, entry, record_type, settings)


def _explain_marc_tag(tag: str, dialect: Dialect, profile: str) -> Answer:
    if answer := marc_fields.explain_marc_tag(tag, dialect):
        return answer + _note_on_profile(profile)
    message = gettext(
        "no rule for {dialect} makes MARC {tag}; `proof` shows what a profile adds",
        dialect=title_of(dialect.name),
        tag=tag,
    )
    raise Error(message)


def _explain_finding_or_word(text: str, dialect: Dialect) -> Answer:
    name = text.lower().strip("[]")  # A message shows the name in brackets.
    if answer := findings.explain_finding_kind(name) or word_search.search_for_words(text, dialect):
        return answer
    message = gettext(
        "no field and no finding mentions {words}; try a shorter word, or a tag such as 4244, 039E or 780",
        words=repr(text),
    )
    raise Error(message)


def _notes_on_mapping(site: Site) -> Answer:
    """Returns the findings on a site's mapping file, and a caution if it has steps."""
    notes: Answer = [findings.describe_finding(finding) for finding in site.findings]
    if site.steps:
        notes.append(gettext("MARC_STEPS may change any field. For a PICA3 line, they run on an almost empty record."))
    return notes


def _note_on_profile(profile: str) -> Answer:
    """Returns a caution for an answer that comes from the tables, since they describe only the native profile."""
    if profile in ("native", "dnb"):
        return []
    note = gettext("The profile {name} may move or drop a field. Give a PICA3 line to see the result.", name=profile)
    return ["", note]
