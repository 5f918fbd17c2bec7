"""The input of a run: files, folders, streams and records, all in one dialect."""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from pica3marc.pica import in_memory
from pica3marc.pica.detecting import other_formats
from pica3marc.pica.detecting.catalogues import catalogue_of, prevailing
from pica3marc.pica.detecting.records import is_record
from pica3marc.pica.frames import NOTICE, RECORD_LIMIT, Frame
from pica3marc.pica.framing.harvest import Harvest
from pica3marc.reporting.arguments import check_source
from pica3marc.reporting.findings import Error, excerpt
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.shared.catalogue_marks import CATALOGUES, DNB, PREDECESSORS, SourceCatalogue
from pica3marc_mappings.tables.dialect import Dialect

from .files import STANDARD_INPUT, OtherReader, Source, frames_in, name_of

__all__ = ["NOTATIONS", "STANDARD_INPUT", "Input", "Source", "expand_folders"]

NOTATIONS = ("pica3", "plus", "plain", "xml", "json")
RECORDS_THAT_TELL_THE_DIALECT = 20
FRAMES_TO_LOOK_AHEAD = 200


class _File(NamedTuple):
    name: str
    frames: Iterable[Frame]
    origin: SourceCatalogue | None
    """What its first records show, if anything."""
    has_records: bool = True


class Input:
    """Notation, encoding and dialect are told from the content unless they are given."""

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
        self.empty_files: list[str] = []
        """Those read so far that hold nothing, or only blanks."""
        self._started: Iterator[_File] | None = None

    def dialect_name(self, otherwise: str = DNB.name) -> str:
        """As given, else that of the first file with records. What is read for it is not lost to `frames`."""
        if self.given_dialect:
            return self.given_dialect
        files, seen = self._files(), []
        for file in files:
            seen.append(file)
            if file.has_records:
                break
        self._started = chain(seen, files)
        return seen[-1].origin.name if seen and seen[-1].origin else otherwise

    def frames(self, dialect: Dialect) -> Iterator[Frame]:
        files, self._started = self._files(), None
        for file in files:
            if not self.given_dialect and dialect.name in CATALOGUES:
                _refuse_other_dialect(file, CATALOGUES[dialect.name])
            yield from file.frames

    def _files(self) -> Iterator[_File]:
        if self.notation not in (None, *NOTATIONS):
            raise Error(f"unknown input format {self.notation!r}; choose from {', '.join(NOTATIONS)}")
        return self._started or self._opened()

    def _opened(self) -> Iterator[_File]:
        harvest = Harvest()
        for source in self.sources:
            check_source(source)
            if isinstance(source, Record):
                name = source.file or "<record>"
                yield _File(name, [in_memory.frame_of(source)], CATALOGUES.get(source.directory.dialect))
                continue
            for file in expand_folders(source) if isinstance(source, str | os.PathLike) else [source]:
                frames = frames_in(
                    file, self.notation, self.encoding, harvest, self.other_reader, self.empty_files.append
                )
                yield _looked_into(frames, name_of(file))
        yield _File("", harvest.missing_pages(), None, has_records=False)


def expand_folders(path: str | os.PathLike[str]) -> list[str]:
    """A folder stands for the files in it and below it, less the hidden ones, with `page2` before `page10`."""
    check_source(path)
    if path == STANDARD_INPUT or not Path(path).is_dir():
        return [os.fspath(path)]
    files = list(_files_below(Path(path)))
    if not files:
        raise Error(f"{os.fspath(path)}: there is no file in this folder")
    return files


def _files_below(folder: Path) -> Iterator[str]:
    try:
        paths = sorted((path for path in folder.iterdir() if not path.name.startswith(".")), key=_natural_order)
    except OSError as error:
        raise Error(f"{folder}: cannot be read: {error.strerror}") from None
    for path in paths:
        # A link to a folder could lead in a circle. It counts as a file, and is refused as one that cannot be read.
        yield from _files_below(path) if path.is_dir() and not path.is_symlink() else [str(path)]


def _natural_order(path: Path) -> str:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), path.name)


def _looked_into(frames: Iterator[Frame], name: str) -> _File:
    first: list[Frame] = []
    origins: list[SourceCatalogue | None] = []
    size = 0
    for frame in frames:
        first.append(frame)
        size += len(frame.text)
        if is_record(frame):
            origins.append(catalogue_of(frame))
        if len(origins) == RECORDS_THAT_TELL_THE_DIALECT or len(first) == FRAMES_TO_LOOK_AHEAD or size > RECORD_LIMIT:
            break
    origin = prevailing(origins)
    if origin in PREDECESSORS:
        raise Error(
            f"{name}: this is {origin.title} data, which gives the same tags other meanings; "
            "fetch the records from K10plus"
        )
    has_records = any(frame.notation != NOTICE for frame in first)
    return _File(name, _with_a_record(chain(first, frames), name), origin, has_records)


def _with_a_record(frames: Iterator[Frame], name: str) -> Iterator[Frame]:
    """Refuses a file that has text but no record."""
    before: list[Frame] = []
    for frame in frames:
        if is_record(frame) or frame.notation == NOTICE or len(before) == FRAMES_TO_LOOK_AHEAD:
            if before:
                # A caption such as "2013 export" looks like a field, and so does the end of a record that was cut off.
                message = f"the text before the first record is left out: {excerpt(before[0].text)}"
                before[0] = before[0].noted(("bad-line", "warning", before[0].line, message))
            yield from (*before, frame)
            yield from frames
            return
        before.append(frame)
    if before:
        raise other_formats.no_records(name, "\n\n".join(frame.text for frame in before))


def _refuse_other_dialect(file: _File, wanted: SourceCatalogue) -> None:
    if file.origin and file.origin != wanted:
        raise Error(
            f"{file.name}: this is {file.origin.title} data, which gives the same tags other meanings than "
            f"{wanted.title}; a run takes one dialect"
        )
