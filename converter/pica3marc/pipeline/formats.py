"""The output formats: which one a file name implies, and what stands between the records."""

from pathlib import Path

from pica3marc.marc import writers
from pica3marc.pica.writing import writer as pica_writer
from pica3marc.pica.writing.pica_xml import XML_HEAD, XML_TAIL
from pica3marc.reporting.output_files import Sink

FORMATS = (*writers.FORMATS, *pica_writer.FORMATS)
SUFFIXES = {
    **dict.fromkeys((".mrc", ".marc", ".iso"), "marc"),
    **dict.fromkeys((".xml", ".marcxml"), "marcxml"),
    **dict.fromkeys((".jsonl", ".ndjson"), "jsonl"),
    **dict.fromkeys((".dat", ".plus"), "plus"),
    **dict.fromkeys((".pp", ".plain"), "plain"),
    ".json": "json",
    ".mrk": "mrk",
    ".pica3": "pica3",
    ".picaxml": "picaxml",
}


def suffix_of(path: Path | None) -> str:
    """Returns the suffix of a file name in lower case, without a closing `.gz`."""
    return Path(path.name.lower().removesuffix(".gz")).suffix if path else ""


class RecordStream:
    """Writes encoded records, with what their format puts before, between and after them."""

    def __init__(self, sink: Sink, output_format: str) -> None:
        self._sink = sink
        self._head = self._between = self._tail = b""
        if marc_format := writers.FORMATS.get(output_format):
            self._head = marc_format.head
            self._between = marc_format.between
            self._tail = marc_format.tail
        elif output_format == "picaxml":
            self._head = XML_HEAD
            self._tail = XML_TAIL
        self.count = 0

    def write(self, records: list[bytes]) -> None:
        if records:
            before = self._between if self.count else self._head
            self._sink.write(before + self._between.join(records))
            self.count += len(records)

    def close(self) -> None:
        self._sink.write(self._tail if self.count else self._head + self._tail)
