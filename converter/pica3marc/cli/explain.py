"""`pica3marc explain`"""

from collections.abc import Sequence
from typing import Annotated

from typer import Argument, Option

from pica3marc_mappings.dialect import Dialect
from pica3marc_mappings.rules import MarcField
from pica3marc_mappings.syntax import Entry

from ..findings import Error, Finding, Report, ignore, printable
from ..ledger import Ledger
from ..links.catalogue import Catalogue
from ..marc.plans import Plans
from ..model import Record
from ..pica.frames import Frame
from ..pica.parser import Parser
from ..pipeline import Converter, Settings
from ..reference import marc_tags, sign_rows
from ..sites import Site
from . import options
from .run import running

_SHOW_MARKS = str.maketrans("\x98\x9c", "‹›")


def explain(
    what: Annotated[list[str], Argument(metavar="TAG | 'PICA3 LINE'", show_default=False)],
    record_type: Annotated[
        str, Option("--type", metavar="TYPE", help="Field 0500 of the record that the line is in.")
    ] = "Aa",
    profile: Annotated[options.Profile, Option(help=options.PROFILE_HELP)] = options.Profile.native,
    dialect_name: Annotated[
        options.DialectName, Option("--dialect", help="The catalogue whose field is meant.")
    ] = options.DialectName.dnb,
    mapping: options.Mapping = None,
) -> None:
    """Show a field's syntax and MARC targets, or how one line parses and what it becomes."""
    settings = Settings(profile, "nfc", holdings=True, site=Site.read(mapping, dialect_name))
    dialect = settings.site.dialect
    line = " ".join(what).strip()
    tag, *content = line.split(maxsplit=1) or [""]
    entry = dialect.directory.for_pica3(tag) or dialect.directory.for_plus(tag[:4], tag[5:])
    if entry is None:
        raise Error(
            f"the field directory has no tag {tag!r}; give a PICA3 tag such as 4244 or a PICA+ tag such as 039E"
        )
    if content and not dialect.directory.for_pica3(tag):
        raise Error(f"a line must be in PICA3; the tag for {tag} is {entry.pica3}")
    lines = [f"{entry.pica3} = {entry.plus}  {entry.label}{' (repeatable)' if entry.repeat else ''}", ""]
    lines += _line(line, entry, record_type, settings) if content else _syntax(entry, dialect)
    with running([], None) as run:
        run.sink.write("".join(f"{printable(text)}\n" for text in lines).encode())


def _syntax(entry: Entry, dialect: Dialect) -> list[str]:
    plan = Plans(dialect)[entry.pica3]
    table = _table([("PICA3", "PICA+", "Meaning", "MARC 21"), *sign_rows(entry, plan)]) if entry.signs else []
    codes = ["", *_table(dialect.code_tables[entry.pica3])] if entry.pica3 in dialect.code_tables else []
    return [*table, "", f"MARC 21: {marc_tags(plan)}", *codes]


def _line(line: str, entry: Entry, record_type: str, settings: Settings) -> list[str]:
    """What the line adds to a record that has nothing else."""
    findings: list[Finding] = []
    parser = Parser(settings.site.dialect)
    bare = [text for text in ("0100 100000002", f"0500 {record_type}", "4000 …") if text[:4] != entry.pica3]
    without, with_line = (
        parser.parse(Frame("pica3", "\n".join(texts), "", 1), report) or Record([], parser.dialect.directory)
        for texts, report in ((bare, ignore), ([*bare, line], findings.append))
    )
    labels = {sign.code: sign.label for sign in reversed(entry.signs)}
    parsed = [
        (f"${code}", value, labels.get(code, "")) for field in with_line.fields(entry.pica3) for code, value in field
    ]
    ledger = Ledger()
    before = _marc(without, settings, Ledger(), ignore)
    made = [_as_text(field) for field in _marc(with_line, settings, ledger, findings.append) if field not in before]
    remarks = [f"{finding.level}: {finding.message}" for finding in (*findings, *ledger.findings())]
    return [*_table(parsed), "", *(made or ["The line adds nothing to the MARC record."]), *remarks]


def _marc(record: Record, settings: Settings, ledger: Ledger, report: Report) -> list[MarcField]:
    marc = Converter(settings, Catalogue()).convert(record, ledger, report)
    return marc.fields() if marc else []


def _as_text(field: MarcField) -> str:
    if not field.indicators:
        return f"{field.tag} {field.subfields[0][1].replace(' ', '#')}"
    subfields = "".join(f"${code}{value}" for code, value in field.subfields)
    return f"{field.tag} {field.indicators.replace(' ', '#')} {subfields.translate(_SHOW_MARKS)}"


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows]
