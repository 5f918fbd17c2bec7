"""Arguments and options that several commands share.

Each alias is the annotation of a command's parameter. Typer names the option after the parameter, unless the alias
gives a name. The enums list the values that an option allows.
"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option


class InputFormat(StrEnum):
    pica3 = "pica3"
    plus = "plus"
    plain = "plain"
    xml = "xml"
    json = "json"


class OutputFormat(StrEnum):
    marc = "marc"
    marcxml = "marcxml"
    json = "json"
    jsonl = "jsonl"
    mrk = "mrk"
    pica3 = "pica3"
    plus = "plus"
    plain = "plain"
    picaxml = "picaxml"


class ProfileName(StrEnum):
    native = "native"
    dnb = "dnb"
    standard = "standard"
    koha = "koha"
    folio = "folio"


class DialectName(StrEnum):
    dnb = "dnb"
    k10plus = "k10plus"


class UnicodeFormName(StrEnum):
    nfc = "nfc"
    nfd = "nfd"


class Language(StrEnum):
    en = "en"
    de = "de"


def input_files(paths: list[str] | None) -> list[str]:
    """Returns the paths with each folder replaced by its files, and on Windows each wildcard too.

    Typer calls this before the command starts, so an output file in an input folder is known to be an input too.
    """
    from pica3marc.pica.opening.inputs import expand_folders, expand_wildcards

    matches = [match for path in paths or () for match in expand_wildcards(path)]
    return [file for match in matches for file in expand_folders(match)]


FilesArgument = Annotated[
    list[str] | None,
    Argument(
        metavar="[FILE]...",
        help="Input files or folders. With no FILE, or with -, standard input is read.",
        show_default=False,
        callback=input_files,
    ),
]
OutputOption = Annotated[
    Path | None,
    Option(
        "--output",
        "-o",
        metavar="OUT",
        help="Write to this file, not to standard output. A name that ends in .gz is compressed.",
    ),
]
ToOption = Annotated[OutputFormat | None, Option("--to", help="Output format. Default: by the suffix of OUT.")]
FromOption = Annotated[InputFormat | None, Option("--from", help="Input format. Default: detected from the content.")]
EncodingOption = Annotated[
    str | None,
    Option(metavar="NAME", help="Encoding of the input, if it is not UTF-8, UTF-16 or Windows-1252."),
]
DialectOption = Annotated[
    DialectName | None, Option(help="The catalogue that the records come from. Default: detected from the content.")
]
ContextOption = Annotated[
    list[str] | None,
    Option(
        metavar="FILE",
        help="Titles or GND records that links may lead to. Can be repeated.",
        callback=input_files,
    ),
]
MappingOption = Annotated[
    Path | None, Option(metavar="FILE.py", help="A file with your library's own fields, rules and codes.")
]
UnicodeOption = Annotated[UnicodeFormName | None, Option(help="Unicode form. Default: that of the profile.")]
LibraryOption = Annotated[
    list[str] | None, Option(metavar="CODE", help="Only this library's items, by any of its codes. Can be repeated.")
]
WhereOption = Annotated[
    list[str] | None,
    Option(metavar="EXPRESSION", help="Only the records that match, as in \"0500 =^ 'Ab' && 1100.a >= 1990\"."),
]
OnlyOption = Annotated[
    list[str] | None,
    Option(metavar="LIST", help="Only the records with these IDNs or ZDB numbers: a file, or the numbers themselves."),
]
LimitOption = Annotated[int | None, Option(min=1, metavar="N", help="Only the first N records.")]
HoldingsOutOption = Annotated[
    Path | None, Option(metavar="FILE", help="Write a MARC 21 holdings record for each item here.")
]
ItemsOutOption = Annotated[Path | None, Option(metavar="FILE", help="Write the items here, as a tab-separated table.")]
FolioProjectOption = Annotated[
    Path | None,
    Option(metavar="DIR", help="Write titles, holdings and items as a project for folio-migration-tools."),
]
ReportOption = Annotated[Path | None, Option(metavar="FILE", help="Write every finding here, as JSON Lines.")]
LedgerOption = Annotated[
    Path | None,
    Option("--ledger", metavar="FILE", help="Write a table here that shows what happened to every subfield."),
]
RejectsOption = Annotated[Path | None, Option(metavar="FILE", help="Write rejected records here, unchanged.")]
StrictOption = Annotated[bool, Option("--strict", help="Exit with 1 after a warning too.")]
FailOnOption = Annotated[
    list[str] | None, Option(metavar="RULE", help="Exit with 1 after a finding of this name. Can be repeated.")
]
IgnoreOption = Annotated[
    list[str] | None, Option(metavar="RULE", help="Leave out the findings of this name. Can be repeated.")
]
LanguageOption = Annotated[Language, Option("--lang", metavar="LANG", help="en for English, or de for German.")]
QuietOption = Annotated[bool, Option("--quiet", "-q", help="Show only errors.")]
JobsOption = Annotated[
    int | None,
    Option(min=1, max=60, metavar="N", help="Processes to use. Default: all cores for a large input."),
]

PROFILE_HELP = (
    "native, or dnb: as the source catalogue exports. standard: Library of Congress practice. "
    "koha, folio: standard, and what that system needs."
)
ISIL_HELP = "The ISIL to write before IDNs. Default: that of the source catalogue."
NO_DEFAULTS_HELP = "Write no default for a missing language, country or other value."
HOLDINGS_HELP = "Export items too: as 924, in the standard profile as 852 and 866, for Koha as 952."

NoDefaultsOption = Annotated[bool, Option("--no-defaults", help=NO_DEFAULTS_HELP)]
