"""The input of a run: files, folders, streams and records, all in one dialect."""

import glob
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from pica3marc.pica import in_memory
from pica3marc.pica.detecting.other_formats import no_records_error
from pica3marc.pica.detecting.records import is_record
from pica3marc.pica.frames import NOTICE, RECORD_LIMIT, Frame, notice_frame
from pica3marc.pica.framing.harvest import Harvest
from pica3marc.pica.parsing.assumed_dialect import note_on_guess
from pica3marc.pica.parsing.catalogue_detection import (
    catalogue_of,
    is_authority_frame,
    majority_catalogue,
    unsupported_catalogue_of,
)
from pica3marc.reporting import windows
from pica3marc.reporting.arguments import check_source
from pica3marc.reporting.findings import Error, excerpt
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.model.record_facts import is_authority
from pica3marc_mappings.shared.catalogue_marks import CATALOGUES, CERTAIN, DNB, SourceCatalogue
from pica3marc_mappings.tables.dialect import Dialect

from .files import STANDARD_INPUT, OtherReader, Source, name_of, read_frames

__all__ = [
    "NOTATIONS",
    "STANDARD_INPUT",
    "Input",
    "Source",
    "expand_folders",
    "expand_wildcards",
    "refuse_unsupported_record",
]

NOTATIONS = ("pica3", "plus", "plain", "xml", "json")
RECORDS_THAT_TELL_THE_DIALECT = 20
FRAMES_TO_LOOK_AHEAD = 200

_LONGEST_NUMBER_IN_A_NAME = 20


class _InputFile(NamedTuple):
    """A file or stream of which the first records have been looked at, or one record that a script has given."""

    name: str
    frames: Iterable[Frame]
    catalogue: SourceCatalogue | None
    """The catalogue that its first records show, if any."""
    has_records: bool = True
    first_records: Sequence[Frame] = ()
    """Its first records, without authority records."""
    has_chosen_dialect: bool = False
    """Whether a script has chosen the dialect: it made the record by hand, or read it with `dialect=`."""
    has_only_authorities: bool = False


class Input:
    """The sources of a run. Notation, encoding and dialect are detected from the content unless they are given."""

    def __init__(
        self,
        sources: Iterable[Source | Record],
        notation: str | None = None,
        encoding: str | None = None,
        dialect: str | None = None,
    ) -> None:
        self.sources = sources
        self.notation = notation
        self.encoding = encoding
        self.given_dialect = dialect
        self.other_reader: OtherReader | None = None
        self.takes_any_catalogue = False
        """Whether a catalogue with no dialect is read too. That is safe if only the notation changes."""
        self.detected_catalogues: dict[str, str] = {}
        """The name of the catalogue of each file read so far, unless the dialect was given."""
        self.empty_files: list[str] = []
        """The names of the files read so far that hold nothing, or only blanks."""
        self._files_in_progress: Iterator[_InputFile] | None = None
        """All files, if `dialect_name` has begun to read them. A stream cannot be read twice."""

    def dialect_name(self, expected: str | None = None) -> str:
        """Returns the given dialect, or else that of the first file with titles.

        If that file shows no supported catalogue, it is the `expected` dialect, or the most similar one, or DNB's.
        `frames` still yields the records that are read for this.
        """
        if self.given_dialect:
            return self.given_dialect
        files = self._files()
        opened = []
        catalogue = None
        for file in files:
            opened.append(file)
            catalogue = file.catalogue
            # There is a limit, since each file that is passed over stays open.
            is_passed_over = file.has_only_authorities and len(opened) < FRAMES_TO_LOOK_AHEAD
            if file.has_records and not is_passed_over:
                break
        self._files_in_progress = chain(opened, files)
        if catalogue and catalogue.is_supported:
            return catalogue.name
        return expected or (catalogue or DNB).dialect

    def frames(self, dialect: Dialect) -> Iterator[Frame]:
        """Yields the frames of all sources. Raises `Error` at a file of another catalogue, unless one was given."""
        files = self._files()
        self._files_in_progress = None
        for file in files:
            if self.given_dialect or dialect.name not in CATALOGUES:
                yield from file.frames
            else:
                yield from self._checked_frames(file, dialect)

    def _checked_frames(self, file: _InputFile, dialect: Dialect) -> Iterator[Frame]:
        """Yields the frames of a file whose dialect was not given, after a notice if the dialect is only a guess."""
        needs_support = not (self.takes_any_catalogue or file.has_chosen_dialect)
        wanted = CATALOGUES[dialect.name]
        if needs_support:
            _refuse_unsupported_catalogue(file.name, file.catalogue)
        _refuse_other_dialect(file, wanted)
        self.detected_catalogues[file.name] = (file.catalogue or wanted).name
        if not _has_certain_mark(file):
            has_weak_mark = file.catalogue is not None
            if note := note_on_guess(file.first_records, dialect.directory, wanted.title, has_weak_mark=has_weak_mark):
                yield notice_frame(note, file.name)
        for frame in file.frames:
            yield frame._replace(needs_supported_catalogue=needs_support)

    def _files(self) -> Iterator[_InputFile]:
        if self.notation not in (None, *NOTATIONS):
            raise Error(f"unknown input format {self.notation!r}; choose from {', '.join(NOTATIONS)}")
        return self._files_in_progress or self._open_files()

    def _open_files(self) -> Iterator[_InputFile]:
        """Yields each file when it is needed, and at the end a nameless one with the notices of missing pages."""
        harvest = Harvest()
        for source in self.sources:
            check_source(source)
            if isinstance(source, Record):
                yield _as_file(source)
            elif isinstance(source, str | os.PathLike):
                for path in expand_folders(source):
                    yield self._open_file(path, harvest)
            else:
                yield self._open_file(source, harvest)
        yield _InputFile("", harvest.missing_pages(), None, has_records=False)

    def _open_file(self, source: Source, harvest: Harvest) -> _InputFile:
        frames = read_frames(source, self.notation, self.encoding, harvest, self.other_reader, self.empty_files.append)
        return _inspect_file(frames, name_of(source))


def expand_wildcards(pattern: str) -> list[str]:
    """Returns the files that a name with `*` or `?` stands for on Windows, whose shells leave that to the program.

    Any other name is returned alone. Brackets are no wildcards there, and hidden files do not match.
    """
    has_wildcard = "*" in pattern or "?" in pattern
    if not windows.IS_WINDOWS or not has_wildcard or os.path.lexists(pattern):
        return [pattern]
    matches = glob.glob(pattern.replace("[", "[[]"), recursive=True)  # noqa: PTH207 - Path.glob takes no full path.
    visible = sorted(match for match in matches if not windows.has_hidden_attribute(Path(match)))
    if not visible:
        raise Error(f"{pattern}: no file has such a name")
    return visible


def expand_folders(path: str | os.PathLike[str]) -> list[str]:
    """Returns the files in a folder and below it, except hidden ones. Any other path is returned alone."""
    check_source(path)
    if path == STANDARD_INPUT or not Path(path).is_dir():
        return [os.fspath(path)]
    files = list(_files_below(Path(path)))
    if not files:
        raise Error(f"{os.fspath(path)}: there is no file in this folder")
    return files


def _files_below(folder: Path) -> Iterator[str]:
    try:
        paths = [path for path in folder.iterdir() if not _is_hidden(path)]
    except OSError as error:
        raise Error(f"{folder}: cannot be read: {windows.describe_error(error)}") from None
    for path in sorted(paths, key=_natural_order):
        # A link to a folder could lead in a circle. It counts as a file, and is refused as one that cannot be read.
        if path.is_dir() and not path.is_symlink():
            yield from _files_below(path)
        else:
            yield str(path)


def _is_hidden(path: Path) -> bool:
    return path.name.startswith(".") or windows.has_hidden_attribute(path)


def _natural_order(path: Path) -> str:
    """Returns a sort key by which `page2` comes before `page10`."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(_LONGEST_NUMBER_IN_A_NAME), path.name)


def _as_file(record: Record) -> _InputFile:
    name = record.file or "<record>"
    frames = [in_memory.frame_of(record)]
    if is_authority(record.type):
        return _InputFile(name, frames, None, has_only_authorities=True)
    catalogue = CATALOGUES.get(record.detected_catalogue or record.directory.dialect)
    return _InputFile(name, frames, catalogue, has_chosen_dialect=not record.detected_catalogue)


def _inspect_file(frames: Iterator[Frame], name: str) -> _InputFile:
    """Reads the first frames of a file to detect its catalogue."""
    first_frames: list[Frame] = []
    first_records: list[Frame] = []
    size = 0
    for frame in frames:
        first_frames.append(frame)
        size += len(frame.text)
        if is_record(frame) and not is_authority_frame(frame):
            first_records.append(frame)
        is_buffer_full = len(first_frames) == FRAMES_TO_LOOK_AHEAD or size > RECORD_LIMIT
        if len(first_records) == RECORDS_THAT_TELL_THE_DIALECT or is_buffer_full:
            break
    catalogue = majority_catalogue([catalogue_of(frame) for frame in first_records])
    has_records = any(frame.notation != NOTICE for frame in first_frames)
    all_frames = _require_a_record(chain(first_frames, frames), name)
    has_only_authorities = not first_records and any(map(is_record, first_frames))
    return _InputFile(
        name, all_frames, catalogue, has_records, first_records, has_only_authorities=has_only_authorities
    )


def _require_a_record(frames: Iterator[Frame], name: str) -> Iterator[Frame]:
    """Yields the frames, with a warning for text before the first record. Raises `Error` if there is only such text."""
    leading: list[Frame] = []
    for frame in frames:
        if is_record(frame) or frame.notation == NOTICE or len(leading) == FRAMES_TO_LOOK_AHEAD:
            if leading:
                # A caption such as "2013 export" looks like a field, and so does the end of a record that was cut off.
                message = f"the text before the first record is left out: {excerpt(leading[0].text)}"
                leading[0] = leading[0].with_note(("bad-line", "warning", leading[0].line, message))
            yield from leading
            yield frame
            yield from frames
            return
        leading.append(frame)
    if leading:
        raise no_records_error(name, "\n\n".join(frame.text for frame in leading))


def _has_certain_mark(file: _InputFile) -> bool:
    if file.catalogue is None:
        return False
    return any(catalogue_of(frame, least_dnb_score=CERTAIN) == file.catalogue for frame in file.first_records)


def _refuse_unsupported_catalogue(name: str, catalogue: SourceCatalogue | None) -> None:
    if catalogue and not catalogue.is_supported:
        raise Error(
            f"{name}: this is {catalogue.title} data, which gives the same tags other meanings; fetch the records "
            f"from K10plus or DNB, or give --dialect {catalogue.dialect} to read them anyway"
        )


def _refuse_other_dialect(file: _InputFile, wanted: SourceCatalogue) -> None:
    if file.catalogue and file.catalogue.dialect != wanted.name:
        raise Error(
            f"{file.name}: this is {file.catalogue.title} data, which gives the same tags other meanings than "
            f"{wanted.title}; one run can read only one dialect"
        )


def refuse_unsupported_record(record: Record) -> None:
    """Raises `Error` if a record that a script has read comes from a catalogue that has no dialect."""
    if not record.detected_catalogue:
        return
    name = record.file or "<record>"
    _refuse_unsupported_catalogue(name, CATALOGUES.get(record.detected_catalogue))
    _refuse_unsupported_catalogue(name, unsupported_catalogue_of(record))
