"""PICA XML and PPXML, alone or inside an SRU or OAI response, as frames of PICA/JSON."""

import json
from collections.abc import Iterable, Iterator
from xml.parsers import expat

from ..findings import Error
from .frames import RECORD_LIMIT, Frame, too_long


class _Collector:
    def __init__(self, file: str, encoding: str | None) -> None:
        self.file = file
        self.frames: list[Frame] = []
        self._fields: list[list[str]] = []
        self._text: list[str] | None = None
        self._line = self._size = 0
        self.parser = expat.ParserCreate(encoding)
        self.parser.buffer_text = True
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._characters
        self.parser.StartDoctypeDeclHandler = self._refuse_doctype

    def _refuse_doctype(self, *declaration: object) -> None:
        line = self.parser.CurrentLineNumber
        raise Error(f"{self.file}:{line}: XML with a DOCTYPE is refused, because it can define entities")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        if name in ("leader", "controlfield"):
            raise Error(f"{self.file}: this is MARCXML; pica3marc reads PICA3 and PICA+")
        if name == "record" and not self._fields:
            self._line = self.parser.CurrentLineNumber
        elif self._size > RECORD_LIMIT:
            return
        elif name in ("datafield", "tag"):
            occurrence = attributes.get("occurrence") or attributes.get("occ", "")
            tag = attributes.get("tag") or attributes.get("id", "")
            self._fields.append([tag, occurrence.zfill(2) if occurrence.strip("0") else ""])
            self._size += 10
        elif name in ("subfield", "subf") and self._fields:
            self._fields[-1].append(attributes.get("code") or attributes.get("id", ""))
            self._text = []
            self._size += 2

    def _characters(self, text: str) -> None:
        if self._text is not None and self._size <= RECORD_LIMIT:
            self._text.append(text)
            self._size += len(text)

    def _end(self, name: str) -> None:
        name = name.rpartition(":")[2]
        if name in ("subfield", "subf") and self._text is not None:
            self._fields[-1].append("".join(self._text))
            self._text = None
        elif name == "record" and self._fields:
            text = json.dumps(self._fields, ensure_ascii=False)
            make = too_long if self._size > RECORD_LIMIT else Frame
            self.frames.append(make("json", text, self.file, self._line))
            self._fields, self._text, self._size = [], None, 0


def xml_frames(chunks: Iterable[bytes], file: str, encoding: str | None) -> Iterator[Frame]:
    collector = _Collector(file, encoding)
    try:
        for number, chunk in enumerate(chunks):
            collector.parser.Parse(chunk if number else chunk.lstrip())
            yield from collector.frames
            collector.frames.clear()
        collector.parser.Parse(b"", True)
    except expat.ExpatError as error:
        raise Error(f"{file}:{error.lineno}: the XML is not well-formed: {expat.ErrorString(error.code)}") from None
    except (LookupError, ValueError) as error:
        raise Error(f"{file}: the encoding of the XML cannot be read: {error}") from None
    yield from collector.frames
