"""What the XML around the records has to say: an OAI-PMH or SRU response, or a collection.

It is read tag by tag and need not be well-formed, since servers echo queries unescaped and scripts append pages.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from pica3marc.pica.frames import DELETED_HEADER, INPUT_INCOMPLETE, Frame, cut_off, notice, unreadable
from pica3marc.reporting.findings import Error, excerpt
from pica3marc_mappings.model.tags import BLANKS

from .harvest import Harvest

_TAG = re.compile(r"<(?P<end>/?)(?:[\w.-]++:)?(?P<name>[\w.-]++)(?P<attributes>[^<>]*+)>(?P<text>[^<]*+)")
_REFERENCE = re.compile(r"&(?:(lt|gt|amp|quot|apos)|#(\d{1,6})|#x([\dA-Fa-f]{1,5}));")
_ENTITIES = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'"}
_CDATA = re.compile(r"<!\[CDATA\[|\]\]>")
_IDN_AT_THE_END = re.compile(r"(?<!\d)\d{7,12}[Xx]?$")
_HOLDERS_OF_RECORDS = ("ListRecords", "numberOfRecords", "collection")
_OAI, _SRU = _RESPONSES = "OAI-PMH", "searchRetrieveResponse"
_DOCTYPE = re.compile("<!DOCTYPE(?! (?:html|HTML))")
_PAST_THE_LAST_RECORD = "info:srw/diagnostic/1/61"


@dataclass(slots=True)
class _Page:
    root: str
    has_records: bool = False
    asked: str | None = None
    offered: str = ""
    """Resumption tokens, as `Harvest` takes them."""
    first: int = 0
    count: int = 0
    following: int = 0
    announced: int = 0
    """The positions and numbers of SRU."""
    errors: list[tuple[int, str]] = field(default_factory=list)


@dataclass(slots=True)
class _Slot:
    """A `record` or `header` element of the response, which should bring one PICA record."""

    line: int
    identifier: str = ""
    is_deleted: bool = False
    is_filled: bool = False
    diagnostic: list[str] = field(default_factory=list)


class Envelope:
    def __init__(self, file: str, harvest: Harvest, unpack: Callable[[str, int], Iterable[Frame]]) -> None:
        self._file, self._harvest, self._unpack = file, harvest, unpack
        self._page: _Page | None = None
        self._slot: _Slot | None = None
        self._diagnostic: list[str] | None = None
        self._is_unpacking = False
        self._is_an_answer = self._has_records = self._has_other_data = self._was_cut_in_a_record = False

    def wants_record(self, *, is_whole: bool) -> bool:
        """Is told of each PICA record. One under a deleted header is not wanted."""
        self._has_records = self._harvest.has_records = True
        self._was_cut_in_a_record = not is_whole
        if self._page:
            self._page.has_records = True
        if self._slot:
            self._slot.is_filled = True
        return not (self._slot and self._slot.is_deleted)

    def read(self, text: str, line: int) -> Iterator[Frame]:
        if doctype := _DOCTYPE.search(text):
            line += text.count("\n", 0, doctype.start())
            raise Error(f"{self._file}:{line}: XML with a DOCTYPE is refused, because it can define entities")
        text, position = _CDATA.sub("", text), 0
        for tag in _TAG.finditer(text):
            line += text.count("\n", position, tag.start())
            position = tag.start()
            name, attributes, content = tag["name"], tag["attributes"], _unescaped(tag["text"]).strip()
            if not tag["end"]:
                yield from self._start(name, attributes, content, line)
            if tag["end"] or attributes.endswith("/"):
                yield from self._end(name, line)
                if not self._page and content.strip(BLANKS):
                    message = f"this text after the XML is left out: {excerpt(content)}"
                    yield notice(("bad-line", "warning", line, message), self._file)

    def end(self, line: int) -> Iterator[Frame]:
        if self._page:
            yield from self._break_off(line)
        if not self._has_records and (self._has_other_data or not self._is_an_answer):
            raise Error(f"{self._file}: no PICA3 or PICA+ record was found in this XML; expected PICA XML or PPXML")

    def _start(self, name: str, attributes: str, text: str, line: int) -> Iterator[Frame]:
        if self._page and self._page.root == name != "record":
            yield from self._break_off(line)
        elif self._page and name in _RESPONSES and self._page.root not in _RESPONSES:
            self._page = None  # A script or SOAP has put an element of its own around the responses.
        if not self._page and name.lower() == "html":
            yield self._incomplete(line, "a web page stands in place of a response; it may tell of an error")
        page = self._page = self._page or _Page(name)
        page.count += name == "recordData"
        self._is_an_answer = self._is_an_answer or name in _HOLDERS_OF_RECORDS
        if name == "record" or (name == "header" and not self._slot):
            self._slot = _Slot(line)
        if self._diagnostic is not None:
            self._diagnostic += [text] if text else []
        elif name == "diagnostic":
            self._diagnostic = []
        elif name == "header" and self._slot:
            self._slot.is_deleted = _attribute("status", attributes) == "deleted"
        elif name == "identifier" and self._slot and not self._slot.identifier:
            self._slot.identifier = text
        elif name in ("recordData", "metadata") and text.startswith("<") and not self._is_unpacking:
            self._is_unpacking = True
            yield from self._unpack(text, line)
            self._is_unpacking = False
        else:
            self._note_paging(page, name, attributes, text, line)

    def _note_paging(self, page: _Page, name: str, attributes: str, text: str, line: int) -> None:
        if name == "error" and (code := _attribute("code", attributes)) == "noRecordsMatch":
            self._is_an_answer = True
        elif name == "error":
            page.errors.append((line, ": ".join(filter(None, (code, text)))))
        elif name == "request":
            token = _attribute("resumptionToken", attributes)
            page.asked = token if token or _attribute("metadataPrefix", attributes) else None
        elif name == "resumptionToken":
            page.offered = text
        elif name == "recordPosition":
            page.first = page.first or _number(text)
        elif name == "nextRecordPosition":
            page.following = _number(text)
        elif name == "numberOfRecords":
            page.announced = _number(text)

    def _end(self, name: str, line: int) -> Iterator[Frame]:
        if name == "diagnostic" and self._diagnostic is not None and self._page:
            words, self._diagnostic = self._diagnostic, None
            if self._slot:
                self._slot.diagnostic = words
            elif not (_PAST_THE_LAST_RECORD in words and self._harvest.has_records):
                self._page.errors.append((line, "; ".join(words)))
        elif self._slot and (name == "record" or (name == "header" and self._slot.is_deleted)):
            yield from self._account_for(self._slot, is_closed=name == "record")
        if self._page and self._page.root == name:
            yield from self._close_page(self._page, line)

    def _account_for(self, slot: _Slot, *, is_closed: bool) -> Iterator[Frame]:
        if slot.is_deleted and not slot.is_filled:
            slot.is_filled = self._is_an_answer = True
            idn = match[0].upper() if (match := _IDN_AT_THE_END.search(slot.identifier)) else ""
            message = f"the server reports this record as deleted: {excerpt(slot.identifier)}"
            yield notice((DELETED_HEADER, "warning", slot.line, message), self._file, idn)
        elif slot.diagnostic:
            self._is_an_answer = True
            yield self._incomplete(slot.line, f"in place of a record, the server says: {'; '.join(slot.diagnostic)}")
        elif not slot.is_filled:
            self._has_other_data = True
            yield self._incomplete(slot.line, f"this record holds no PICA data: {slot.identifier}".rstrip(": "))
        if self._page:
            self._page.has_records = True
        if is_closed:
            self._slot = None

    def _close_page(self, page: _Page, line: int) -> Iterator[Frame]:
        self._page = self._slot = self._diagnostic = None
        for error_line, words in page.errors:
            if not page.has_records:
                raise Error(f"{self._file}:{error_line}: the server answered with an error: {excerpt(words)}")
            yield self._incomplete(error_line, f"beside its records, the server says: {words}")
        if page.announced and not page.has_records and not self._harvest.has_records:
            yield self._incomplete(line, f"the server found {page.announced:,} records, but this page has none")
        place = self._file, line
        if page.root == _OAI or page.offered:
            self._harvest.add_oai_page(place, page.asked, page.offered)
        elif page.count or page.following:
            self._harvest.add_sru_page(
                place, first=page.first, count=page.count, following=page.following, total=page.announced
            )

    def _break_off(self, line: int) -> Iterator[Frame]:
        assert self._page
        if not self._was_cut_in_a_record:
            yield unreadable("", self._file, line, cut_off(line, f"the XML lacks the end tag of {self._page.root}"))
        self._was_cut_in_a_record = False
        self._page.announced = 0  # The cut explains why records are missing.
        yield from self._close_page(self._page, line)

    def _incomplete(self, line: int, message: str) -> Frame:
        return notice((INPUT_INCOMPLETE, "warning", line, excerpt(message)), self._file)


def _number(text: str) -> int:
    return int(text[:12]) if text.isdecimal() else 0


def _attribute(name: str, attributes: str) -> str:
    match = re.search(rf"""\s{name}\s*=\s*(?:"([^"]*)"|'([^']*)')""", attributes)
    return _unescaped(match[1] or match[2] or "") if match else ""


def _unescaped(text: str) -> str:
    def character(reference: re.Match[str]) -> str:
        name, decimal, hexadecimal = reference.groups()
        return _ENTITIES[name] if name else chr(int(decimal) if decimal else int(hexadecimal, 16))

    return _REFERENCE.sub(character, text) if "&" in text else text
