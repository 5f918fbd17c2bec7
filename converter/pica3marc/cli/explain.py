"""`pica3marc explain`"""

import re
from typing import Annotated

from typer import Argument, Option

from pica3marc.dialects.shipped import DEFAULT, SHIPPED, title_of
from pica3marc.dialects.site_mapping import Site
from pica3marc.links.catalogue import Catalogue
from pica3marc.marc.plans import TagPlans
from pica3marc.marc.reference import marc_tags, sign_rows
from pica3marc.pica.detecting.catalogues import catalogue_of
from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Error, Finding, Rejected, Reporter, escape_controls, ignore_finding
from pica3marc.reporting.ledger import Ledger
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry
from pica3marc_mappings.tables.rules import MarcField

from . import lookup
from .common import options
from .common.console import say
from .common.run import running

_PICA_TAG = re.compile(r"\d{3}[\dA-Za-z@](?![^\s/])", re.ASCII)
_SHOW_MARKS = str.maketrans("\x98\x9c", "‹›")


def explain(
    what: Annotated[
        list[str],
        Argument(metavar="WHAT", help="A PICA3, PICA+ or MARC tag, a PICA3 line, the name of a rule, or a word."),
    ],
    record_type: Annotated[
        str, Option("--type", metavar="TYPE", help="Field 0500 of the record that the line is in.")
    ] = "Aa",
    profile: Annotated[options.Profile, Option(help=options.PROFILE_HELP)] = options.Profile.native,
    dialect_name: Annotated[
        options.DialectName | None,
        Option("--dialect", help="The catalogue that is meant: dnb or k10plus. Default: as a line tells, else dnb."),
    ] = None,
    mapping: options.Mapping = None,
) -> None:
    """Say what a tag, a line, a rule or a word means, and what it gives in MARC."""
    text = " ".join(what).strip()
    site = Site.read(mapping, dialect_name or _dialect_of(text))
    if _PICA_TAG.match(text) or site.dialect.directory.for_pica3(text.partition(" ")[0]):
        lines = _field(text, record_type, Settings(profile, "nfc", holdings=True, site=site))
    else:
        lines = _looked_up(text, site.dialect, profile)
    with running([], None) as run:
        run.sink.write("".join(f"{escape_controls(line)}\n" for line in lines).encode())


def _dialect_of(text: str) -> str:
    origin = catalogue_of(Frame("pica3", text, "", 1)) if " " in text else None
    if origin is None or origin.name == DEFAULT.name or origin.name not in SHIPPED:
        return DEFAULT.name
    say(f"dialect: {origin.title}")
    return origin.name


def _looked_up(text: str, dialect: Dialect, profile: str) -> list[str]:
    if marc := lookup.MARC_TAG.fullmatch(text.upper()):
        if not (lines := lookup.marc_tag(marc[1], dialect)):
            raise Error(f"no rule for {title_of(dialect.name)} makes MARC {marc[1]}; `proof` shows what a profile adds")
        return lines + _caveat(profile)
    if text and (lines := lookup.rule(text.lower().strip("[]")) or lookup.word(text, dialect)):
        return lines
    raise Error(f"no field and no rule speaks of {text!r}; give an English word, or a tag such as 4244, 039E or 780")


def _caveat(profile: str) -> list[str]:
    """The tables tell of the native profile alone."""
    if profile in ("native", "dnb"):
        return []
    return ["", f"The profile {profile} may move or drop a field; a PICA3 line shows what it becomes there."]


def _field(line: str, record_type: str, settings: Settings) -> list[str]:
    dialect = settings.site.dialect
    tag, *content = line.split(maxsplit=1)
    entry = dialect.directory.for_pica3(tag) or dialect.directory.for_plus(tag[:4].upper(), tag[5:])
    if entry is None:
        raise Error(
            f"the field directory has no tag {tag!r}; give a PICA3 tag such as 4244 or a PICA+ tag such as 039E"
        )
    if content and not dialect.directory.for_pica3(tag):
        raise Error(f"a line must be in PICA3; the tag for {tag} is {entry.pica3}")
    heading = f"{entry.pica3} = {entry.plus}  {entry.label}{' (repeatable)' if entry.repeat else ''}"
    if not content:
        return [heading, "", *_syntax(entry, dialect), *_caveat(settings.profile)]
    try:
        return [heading, "", *_line(line, entry, record_type, settings)]
    except Rejected as rejection:  # Its place is in a record that the user has never seen.
        raise Error(f"{rejection.finding.message} [{rejection.finding.rule}]") from None


def _syntax(entry: Entry, dialect: Dialect) -> list[str]:
    plan = TagPlans(dialect)[entry.pica3]
    signs = lookup.table([("PICA3", "PICA+", "Meaning", "MARC 21"), *sign_rows(entry, plan)]) if entry.signs else []
    codes = ["", *lookup.table(dialect.code_tables[entry.pica3])] if entry.pica3 in dialect.code_tables else []
    lines = [*signs, "", f"MARC 21: {marc_tags(plan)}"]
    if in_an_item := " ".join(f"${code}" for code in lookup.codes_in_an_item(entry, dialect)):
        lines.append(f"That is for the profile native. The others read {in_an_item} for 852, 952 and their kin.")
    return lines + codes


def _line(line: str, entry: Entry, record_type: str, settings: Settings) -> list[str]:
    """What the line adds to a record that has nothing else."""
    findings: list[Finding] = []
    parser = Parser(settings.site.dialect)
    bare = [text for text in ("0100 100000002", f"0500 {record_type}", "4000 …") if text[:4] != entry.pica3]
    without, with_line = (
        parser.parse(Frame("pica3", "\n".join(texts), "", 1), report) or Record([], parser.dialect.directory)
        for texts, report in ((bare, ignore_finding), ([*bare, line], findings.append))
    )
    labels = {sign.code: sign.label for sign in reversed(entry.signs)}
    parsed = [
        (f"${code}", value, labels.get(code, "")) for field in with_line.fields(entry.pica3) for code, value in field
    ]
    ledger = Ledger()
    before = _marc(without, settings, Ledger(), ignore_finding)
    made = [_as_text(field) for field in _marc(with_line, settings, ledger, findings.append) if field not in before]
    remarks = [f"{found.level}: {found.message} [{found.rule}]" for found in (*findings, *ledger.findings())]
    return [*lookup.table(parsed), "", *(made or ["The line adds nothing to the MARC record."]), *remarks]


def _marc(record: Record, settings: Settings, ledger: Ledger, report: Reporter) -> list[MarcField]:
    converted = Converter(settings, Catalogue()).convert(record, report)
    converted.enter_in(ledger)
    return converted.marc.fields() if converted.marc else []


def _as_text(field: MarcField) -> str:
    if not field.indicators:
        return f"{field.tag} {field.subfields[0][1].replace(' ', '#')}"
    subfields = "".join(f"${code}{value}" for code, value in field.subfields)
    return f"{field.tag} {field.indicators.replace(' ', '#')} {subfields.translate(_SHOW_MARKS)}"
