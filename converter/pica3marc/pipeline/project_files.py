"""Writes the folder of `--folio-project`. What a library may have edited there is kept."""

import csv
import io
import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from pica3marc.items import folio_project
from pica3marc.items.exporter import ExportedItems
from pica3marc.items.folio import AVAILABLE, TABLE_HEADER, encode_line
from pica3marc.items.folio_project import CODE_MAPS, CodeMap
from pica3marc.reporting.findings import Error, Finding, Reporter, excerpt
from pica3marc.reporting.output_files import Outputs

_MARC_FILES = (folio_project.TITLES, folio_project.HOLDINGS, folio_project.HIDDEN_HOLDINGS)
_TABLES = (folio_project.ITEMS, folio_project.HIDDEN_ITEMS)
_MAPPING_FOLDER = "mapping_files"
_ANY_CODE = "*"


@contextmanager
def project_folders(project: Path | None) -> Iterator[None]:
    """Makes the folders of a project, if there is one. If the block fails, those that it made are removed again."""
    made: list[Path] = []
    try:
        for folder in _folders_of(project) if project else ():
            _make_folder(folder, made)
        yield
    except BaseException:
        for folder in reversed(made):
            with suppress(OSError):
                folder.rmdir()
        raise


def _folders_of(project: Path) -> list[Path]:
    data_folder = _data_folder(project)
    return [project / _MAPPING_FOLDER, *((data_folder / name).parent for name in (*_MARC_FILES, *_TABLES))]


def _make_folder(folder: Path, made: list[Path]) -> None:
    """Makes a folder and those above it, and adds the new ones to `made`."""
    for level in (*reversed(folder.parents), folder):
        try:
            if not level.is_dir():
                level.mkdir()
                made.append(level)
        except OSError as error:
            raise Error(f"{level}: the folder cannot be made: {error.strerror or error}") from None


def _data_folder(project: Path) -> Path:
    """Returns the folder for the data. It lies in the iteration that the project's configuration names."""
    path = project / _MAPPING_FOLDER / folio_project.CONFIGURATION
    text = _read_text(path)
    try:
        iteration = json.loads(text or folio_project.configuration())["libraryInformation"]["iterationIdentifier"]
    except (ValueError, LookupError, TypeError) as error:
        raise Error(
            f"{path}: the iterationIdentifier cannot be read ({error}); correct the file, or remove it"
        ) from None
    is_plain_name = isinstance(iteration, str) and iteration.isprintable() and Path(iteration).name == iteration
    if not is_plain_name or iteration in ("", ".."):
        raise Error(f"{path}: the iterationIdentifier must be the name of a folder, not {iteration!r}")
    return project / "iterations" / str(iteration) / "source_data"


def _read_text(path: Path) -> str:
    """Returns the text of a file that the library may have edited, or the empty string if there is none."""
    try:
        return path.read_bytes().decode("utf-8-sig")
    except (FileNotFoundError, NotADirectoryError):
        return ""
    except UnicodeError:
        raise Error(f"{path}: the file is not UTF-8; save it in that encoding") from None
    except OSError as error:
        raise Error(f"{path}: cannot be read: {error.strerror or error}") from None


class ProjectFiles:
    """The open files of a project. The data is replaced, the code maps grow, and the other files are written once."""

    def __init__(self, outputs: Outputs, project: Path) -> None:
        """Opens the files. Their folders must exist: see `project_folders`."""
        self._outputs = outputs
        mapping_folder = project / _MAPPING_FOLDER
        self._maps = {code_map: _MapFile(mapping_folder / code_map.file, code_map) for code_map in CODE_MAPS}
        written_once = {
            mapping_folder / folio_project.CONFIGURATION: folio_project.configuration(),
            mapping_folder / folio_project.ITEM_MAPPING: folio_project.item_mapping(),
            mapping_folder / folio_project.HOLDINGS_RULES: folio_project.holdings_rules(),
            project / ".gitignore": b"reports/\nresults/\nsource_data/\n",  # The tool does not start without one.
        }
        for path, content in written_once.items():
            if not _read_text(path):
                outputs.open(path).write(content)
        data_folder = _data_folder(project)
        self._data = {name: outputs.open(data_folder / name) for name in (*_MARC_FILES, *_TABLES)}
        for name in _TABLES:
            self._data[name].write(TABLE_HEADER)

    def write(self, exported: ExportedItems) -> int:
        """Writes the title, holdings and items of one record. Returns the number of items."""
        for name, data in exported.project_data:
            self._data[name].write(data)
        for code_map, legacy_code, folio_code in exported.project_codes:
            self._maps[code_map].add(legacy_code, folio_code)
        return sum(name in _TABLES for name, _ in exported.project_data)

    def close(self, report: Reporter) -> None:
        """Writes the code maps."""
        for map_file in self._maps.values():
            map_file.write(self._outputs, report)


class _MapFile:
    """A code map as the library has left it, and the rows that it lacks."""

    def __init__(self, path: Path, code_map: CodeMap) -> None:
        """Reads the map, if there is one. Raises `Error` if the file has lost one of its columns."""
        self._path = path
        self._map = code_map
        self._text = _read_text(path)
        needed_columns = [*code_map.legacy_columns, code_map.folio_column]
        table = csv.DictReader(io.StringIO(self._text, newline=""), dialect="excel-tab")
        try:
            self._columns = table.fieldnames or needed_columns
            self._listed_codes = {row.get(code_map.legacy_columns[0]) for row in table}
        except csv.Error as error:
            raise Error(f"{path}:{table.line_num}: {error}") from None
        if not set(needed_columns) <= set(self._columns):
            raise Error(f"{path}: the first line must name the columns {', '.join(needed_columns)}, with tabs between")
        self._new_rows: dict[str, str] = {}

    def add(self, legacy_code: str, folio_code: str) -> None:
        if legacy_code not in self._listed_codes:
            self._new_rows[legacy_code] = folio_code

    def write(self, outputs: Outputs, report: Reporter) -> None:
        """Writes the map with the new rows at its end. Each new row in an old map gives a warning."""
        rows = dict(sorted(self._new_rows.items()))
        if self._text and not rows:
            return
        if self._text:
            start = self._text.rstrip("\r\n").encode() + b"\n"
            for legacy_code, folio_code in rows.items():
                message = f'a row for "{legacy_code}" is added, with "{folio_code}"; enter your own code there'
                report(Finding("code-unlisted", "warning", str(self._path), 0, "", "", excerpt(message)))
        else:
            start = encode_line(self._columns)
            rows |= self._last_row()
        lines = [self._encode_row(legacy_code, folio_code) for legacy_code, folio_code in rows.items()]
        outputs.open(self._path).write(start + b"".join(lines))

    def _last_row(self) -> dict[str, str]:
        """Returns the row for all other codes. The map of statuses allows no such row, but needs at least one row."""
        if self._map.fallback:
            return {_ANY_CODE: self._map.fallback}
        return {AVAILABLE: AVAILABLE}

    def _encode_row(self, legacy_code: str, folio_code: str) -> bytes:
        cells = dict.fromkeys(self._map.legacy_columns, legacy_code) | {self._map.folio_column: folio_code}
        return encode_line(cells.get(column, _ANY_CODE) for column in self._columns)
