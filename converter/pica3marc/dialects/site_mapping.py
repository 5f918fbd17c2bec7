"""Loads a site's own mapping: a Python file that sets `ENTRIES`, `RULES`, `MARC_STEPS`, or tables of its codes."""

import codecs
import inspect
import io
import re
import sys
import tokenize
import traceback
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from pica3marc.marc.packed_record import UnicodeForm
from pica3marc.marc.text_form import UNICODE_FORMS
from pica3marc.reporting.findings import Error, Finding
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry
from pica3marc_mappings.tables.rules import Internal, Remove, Rule
from pica3marc_mappings.tables.source_line import SourceLine

from . import shipped
from .site_functions import has_functions, wrap_rule
from .table_checks import check_entries, check_rules, why_unknown
from .unused_settings import line_of_setting, no_effect, unused_settings

CODE_TABLES = ("BRANCHES", "LOCATIONS", "ITEM_TYPES", "LOAN_CODES", "ITEM_STATES", "STATE_CODES")
SETTINGS = ("ENTRIES", "RULES", "MARC_STEPS", "TEXT_FORM", *CODE_TABLES)
# The bytes of a byte order mark, an umlaut or `…`.
_COMMON_IN_UTF_8 = re.compile(rb"^\xef\xbb\xbf|\xc3[\x80-\xbf]|\xe2\x80")


class MarcStep(NamedTuple):
    """A function of `MARC_STEPS`, with its name and its place for messages."""

    function: Callable[[Any, Any], object]
    name: str
    written_at: SourceLine


class Site(NamedTuple):
    """A shipped dialect with a site's mapping file, if there is one.

    It holds the text of the file, so that workers and the feed store need not find the file again.
    """

    file: str = ""
    source: str = ""
    base: str = shipped.DEFAULT.name
    """The name of the shipped dialect that the file amends."""

    @classmethod
    def read(cls, path: str | PathLike[str] | None, base: str = shipped.DEFAULT.name) -> "Site":
        """Returns the site with the text of this file, which is not run yet. The path may be None."""
        if base not in shipped.SHIPPED:
            raise Error(f"there is no dialect {shipped.title_of(base)}; choose from {', '.join(shipped.SHIPPED)}")
        if path is None:
            return cls(base=base)
        try:
            return cls(str(path), _decode(Path(path).read_bytes()), base)
        except UnicodeError:
            raise Error(f"{path}: the encoding of the mapping is unknown or mixed; save the file as UTF-8") from None
        except OSError as error:
            cause = error.strerror or error
            raise Error(f"{path}: the mapping cannot be read: {cause}") from None

    @property
    def dialect(self) -> Dialect:
        """The shipped dialect with the site's changes."""
        return _amended_dialect(self) if self.file else shipped.SHIPPED[self.base]

    def setting(self, name: str, default: object) -> object:
        """Returns what the file sets under this name, or else the default."""
        return _run_mapping_file(self).get(name, default) if self.file else default

    @property
    def steps(self) -> list[MarcStep]:
        """The functions of `MARC_STEPS`."""
        return _marc_steps(self) if self.file else []

    @property
    def text_form(self) -> UnicodeForm | None:
        """The form of `TEXT_FORM`, or None if the rules see the text as it is."""
        return UNICODE_FORMS.get(str(self.setting("TEXT_FORM", "")).lower())

    @property
    def has_rule_functions(self) -> bool:
        """Whether any of the site's rules has a function."""
        return any(has_functions(rule) for rule in _rules(self) if not isinstance(rule, Remove))

    @property
    def findings(self) -> list[Finding]:
        """The findings on the file itself: what it sets with no effect. Raises `Error` if it cannot be used."""
        return _findings_on(self) if self.file else []


def _decode(data: bytes) -> str:
    """Returns the text of a file in any encoding that Notepad saves, or in the one that the file declares."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16")
    else:
        try:
            text = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            if _COMMON_IN_UTF_8.search(data):
                raise
            text = data.decode(_encoding_other_than_utf_8(data))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding_other_than_utf_8(data: bytes) -> str:
    try:
        declared, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
    except SyntaxError:
        declared = "utf-8"
    # A file that was UTF-8 keeps its declaration when Notepad saves it as ANSI. And Latin-1 lacks the sign `…`.
    return "cp1252" if declared in ("utf-8", "iso-8859-1") else declared


@cache
def _run_mapping_file(site: Site) -> dict[str, Any]:
    """Runs the file, once in each process, and returns the names that it sets."""
    namespace: dict[str, Any] = {"__name__": "pica3marc_site", "__file__": site.file}
    try:
        with redirect_stdout(sys.stderr):  # Standard output may be the MARC.
            exec(compile(site.source, site.file, "exec"), namespace)
    except (Exception, SystemExit) as error:
        message = getattr(error, "msg", error)  # The text of a SyntaxError would name the place again.
        line = line_of_error(error, site.file) or getattr(error, "lineno", None) or 1
        raise Error(f"{site.file}:{line}: {type(error).__name__}: {message}") from None
    if namespace.keys().isdisjoint(SETTINGS):
        unused = unused_settings(site.file, site.source, namespace, SETTINGS)
        hints = "".join(f"; line {finding.line}: {finding.message}" for finding in unused)
        wanted = f"ENTRIES, RULES or one of {', '.join(CODE_TABLES)}, or MARC_STEPS"
        raise Error(f"{site.file}: a mapping must set {wanted}{hints}")
    return namespace


def line_of_error(error: BaseException, file: str) -> int | None:
    """Returns the last line of the file that ran before the error, if any did."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    return lines[-1] if lines else None


@cache
def _amended_dialect(site: Site) -> Dialect:
    """Returns the shipped dialect with the site's entries and rules. Raises `Error` for a rule with no known tag."""
    rules = [rule if isinstance(rule, Remove) else wrap_rule(rule) for rule in _rules(site)]
    dialect = shipped.SHIPPED[site.base].amended(_entries(site), rules)
    for rule in rules:
        has_known_tag = any(tag in dialect.directory.by_pica3 for tag in expand_tags(rule.source))
        if not has_known_tag and not isinstance(rule, Remove):
            reason = why_unknown(rule.source, dialect.directory)
            raise Error(f"{rule.written_at}: {reason}; a field of your own goes into ENTRIES")
    return dialect


def _entries(site: Site) -> list[Entry | Remove]:
    return _list_setting(site, "ENTRIES", "Entry, Remove", lambda item: isinstance(item, Entry | Remove))


def _rules(site: Site) -> list[Rule | Internal | Remove]:
    return _list_setting(
        site, "RULES", "Rule, Internal, Remove", lambda item: isinstance(item, Rule | Internal | Remove)
    )


@cache
def _marc_steps(site: Site) -> list[MarcStep]:
    functions = _list_setting(site, "MARC_STEPS", "functions, each with no brackets after its name", callable)
    setting_line = SourceLine(site.file, line_of_setting(site.source, "MARC_STEPS"))
    steps = []
    for function in functions:
        code = getattr(function, "__code__", None)
        place = SourceLine(code.co_filename, code.co_firstlineno) if code else setting_line
        name = getattr(function, "__name__", type(function).__name__)
        steps.append(MarcStep(_taking_context(function), name, place))
    return steps


def _taking_context(function: Callable[..., object]) -> Callable[[Any, Any], object]:
    """Returns a step that takes the record and the context, even if it was written for the record alone."""
    try:
        inspect.signature(function).bind("marc", "context")
    except TypeError:
        return lambda marc, context: function(marc)
    except ValueError:  # Python does not know the signature of every built-in function.
        pass
    return function


def _list_setting(site: Site, name: str, description: str, fits: Callable[[object], bool]) -> list[Any]:
    """Returns the list that the file sets under this name. Raises `Error` if an item does not fit."""
    given = site.setting(name, [])
    items = list(given) if isinstance(given, list | tuple) else [given]  # A single item needs no list.
    if not all(map(fits, items)):
        raise Error(f"{site.file}:{line_of_setting(site.source, name) or 1}: {name} must be a list of {description}")
    return items


@cache
def _findings_on(site: Site) -> list[Finding]:
    base = shipped.SHIPPED[site.base]
    findings = [
        *unused_settings(site.file, site.source, _run_mapping_file(site), SETTINGS),
        *_check_text_form(site),
        *check_entries(_entries(site), base, site.dialect),
        *check_rules(_rules(site), base, site.dialect),
    ]
    _marc_steps(site)  # A faulty list ends the run before the input is read.
    return sorted(findings, key=lambda finding: finding.line)


def _check_text_form(site: Site) -> Iterator[Finding]:
    given = site.setting("TEXT_FORM", None)
    if given is not None and site.text_form is None:
        message = f'TEXT_FORM = {given!r} has no effect; it takes "nfc" or "nfd"'
        yield no_effect(site.file, line_of_setting(site.source, "TEXT_FORM"), message)
