"""`pica3marc explain`: says what a tag, a line, a rule or a word means.

This module decides what kind of thing was asked about. `pica_fields` answers for a PICA tag or a PICA3 line, and
`lookup` for a MARC tag, the name of a rule or a word. Both lay out their answers with `text_layout`.
"""

import re
from typing import Annotated

from typer import Argument, Option

from pica3marc.cli.common import options
from pica3marc.cli.common.console import say
from pica3marc.cli.common.run import open_run
from pica3marc.dialects.shipped import DEFAULT, SHIPPED, title_of
from pica3marc.dialects.site_mapping import Site
from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.catalogue_detection import catalogue_of
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Error, escape_controls
from pica3marc_mappings.tables.dialect import Dialect

from . import lookup, pica_fields

# A PICA3 or PICA+ tag as the first word: `4244`, `4030 Husum`, `039E`, `028C/01`.
_PICA_TAG = re.compile(r"\d{3}[\dA-Za-z@](?![^\s/])", re.ASCII)
# A MARC tag, alone or as it is copied from a record: `245`, `245 $a`, `008/35`, `=780  04`.
_MARC_TAG = re.compile(r"=?(?P<tag>\d{3}|LDR)(?:[ $/].*)?", re.ASCII)


def explain(
    what: Annotated[
        list[str],
        Argument(metavar="WHAT", help="A PICA3, PICA+ or MARC tag, a PICA3 line, the name of a rule, or a word."),
    ],
    record_type: Annotated[
        str, Option("--type", metavar="TYPE", help="Field 0500 of the record that the line is in.")
    ] = "Aa",
    profile: Annotated[options.ProfileName, Option(help=options.PROFILE_HELP)] = options.ProfileName.native,
    dialect_name: Annotated[
        options.DialectName | None,
        Option("--dialect", help="The catalogue that is meant: dnb or k10plus. Default: as a line tells, else dnb."),
    ] = None,
    mapping: options.MappingOption = None,
    no_defaults: options.NoDefaultsOption = False,
) -> None:
    """Say what a tag, a line, a rule or a word means, and what it gives in MARC."""
    text = " ".join(what).strip()
    site = Site.read(mapping, dialect_name or _detect_dialect(text))
    first_word, _, _ = text.partition(" ")
    if _PICA_TAG.match(text) or site.dialect.directory.for_pica3(first_word):
        settings = Settings(profile, "nfc", holdings=True, site=site, no_defaults=no_defaults)
        lines = _explain_pica(text, record_type, settings)
    elif match := _MARC_TAG.fullmatch(text.upper()):
        lines = _explain_marc_tag(match["tag"], site.dialect, profile)
    else:
        lines = _explain_rule_or_word(text, site.dialect)
    lines += _notes_on_mapping(site)
    with open_run([], None) as run:
        run.sink.write("".join(f"{escape_controls(line)}\n" for line in lines).encode())


def _detect_dialect(text: str) -> str:
    """Returns the name of the dialect whose marks a PICA3 line shows, or else that of the default."""
    is_line = " " in text
    catalogue = catalogue_of(Frame("pica3", text, "", 1)) if is_line else None
    if catalogue is None or catalogue.name == DEFAULT.name or catalogue.name not in SHIPPED:
        return DEFAULT.name
    say(f"dialect: {catalogue.title}")
    return catalogue.name


def _explain_pica(text: str, record_type: str, settings: Settings) -> list[str]:
    """Returns the answer for a PICA3 or PICA+ tag, or for a whole PICA3 line."""
    dialect = settings.site.dialect
    tag, *content = text.split(maxsplit=1)
    entry = pica_fields.find_entry(tag, dialect)
    if not content:
        return pica_fields.explain_tag(entry, dialect) + _note_on_profile(settings.profile)
    if not dialect.directory.for_pica3(tag):
        raise Error(f"a line must be in PICA3; the tag for {tag} is {entry.pica3}")
    return pica_fields.explain_line(text, entry, record_type, settings)


def _explain_marc_tag(tag: str, dialect: Dialect, profile: str) -> list[str]:
    lines = lookup.explain_marc_tag(tag, dialect)
    if not lines:
        raise Error(f"no rule for {title_of(dialect.name)} makes MARC {tag}; `proof` shows what a profile adds")
    return lines + _note_on_profile(profile)


def _explain_rule_or_word(text: str, dialect: Dialect) -> list[str]:
    rule_name = text.lower().strip("[]")  # A message shows the name in brackets.
    if text and (lines := lookup.explain_rule(rule_name) or lookup.search_for_word(text, dialect)):
        return lines
    raise Error(f"no field and no rule speaks of {text!r}; give an English word, or a tag such as 4244, 039E or 780")


def _notes_on_mapping(site: Site) -> list[str]:
    """Returns the findings on a site's mapping file, and a caution if it has steps."""
    notes = [str(finding) for finding in site.findings]
    if site.steps:
        notes.append("MARC_STEPS may change any field. For a PICA3 line, they run on a record that has little else.")
    return ["", *notes] if notes else []


def _note_on_profile(profile: str) -> list[str]:
    """Returns a caution for an answer that comes from the tables, since they describe only the native profile."""
    if profile in ("native", "dnb"):
        return []
    return ["", f"The profile {profile} may move or drop a field; a PICA3 line shows what it becomes there."]
