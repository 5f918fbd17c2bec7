"""Reads the XML around the records: an OAI-PMH or SRU response, or a collection.

It is read tag by tag and need not be well-formed, since servers echo queries unescaped and scripts append pages.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from pica3marc.pica.detecting.other_formats import NAMED_ELEMENTS, unknown_xml_error
from pica3marc.pica.frames import DELETED_HEADER, INPUT_INCOMPLETE, Frame, cut_off_error, notice_frame, unreadable_frame
from pica3marc.reporting.findings import Error, excerpt
from pica3marc_mappings.model.tags import BLANKS

from .harvest import Harvest, PageEnd

# A start tag or end tag, with or without a prefix, and the text after it.
_TAG = re.compile(r"<(?P<end>/?)(?:[\w.-]++:)?(?P<name>[\w.-]++)(?P<attributes>[^<>]*+)>(?P<text>[^<]*+)")
_REFERENCE = re.compile(r"&(?:(?P<entity>lt|gt|amp|quot|apos)|#(?P<decimal>\d{1,6})|#x(?P<hex>[\dA-Fa-f]{1,5}));")
_ENTITIES = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'"}
_CDATA_BRACKET = re.compile(r"<!\[CDATA\[|\]\]>")
_DOCTYPE = re.compile("<!DOCTYPE(?! (?:html|HTML))")
_IDN_AT_THE_END = re.compile(r"(?<!\d)\d{7,12}[Xx]?$")
_MOST_DIGITS = 12

_OAI_ROOT = "OAI-PMH"
_RESPONSE_ROOTS = (_OAI_ROOT, "searchRetrieveResponse")
_SIGNS_OF_A_RESULT = ("ListRecords", "numberOfRecords", "collection")
_PAST_THE_LAST_RECORD = "info:srw/diagnostic/1/61"


class _ServerError(NamedTuple):
    line: int
    text: str


@dataclass(slots=True)
class _ResponsePage:
    """One XML document, and what it has said so far. A file may hold several."""

    root: str
    """The name of its outermost element."""
    has_records: bool = False
    errors: list[_ServerError] = field(default_factory=list)
    # The resumption tokens of OAI-PMH, as `Harvest.add_oai_page` takes them.
    requested_token: str | None = None
    next_token: str = ""
    # The positions and numbers of SRU, as `Harvest.add_sru_page` takes them.
    first_position: int = 0
    next_position: int = 0
    count: int = 0
    total: int = 0


@dataclass(slots=True)
class _RecordWrapper:
    """A `record` or `header` element of the response, which should bring one PICA record."""

    line: int
    identifier: str = ""
    is_deleted: bool = False
    is_filled: bool = False
    """Whether its PICA record has come, or the notice of its deletion has been given."""
    diagnostic: list[str] = field(default_factory=list)
    """The texts of an SRU diagnostic that stands in place of the record."""


class Envelope:
    """Follows the XML between the records of one file, and gives notices of deletions, errors and missing data.

    `read_escaped` returns the frames of XML that a server has escaped as text. It gets that XML and its line.
    """

    def __init__(self, file: str, harvest: Harvest, read_escaped: Callable[[str, int], Iterable[Frame]]) -> None:
        self._file = file
        self._harvest = harvest
        self._read_escaped = read_escaped
        # The elements that are open.
        self._page: _ResponsePage | None = None
        self._wrapper: _RecordWrapper | None = None
        self._diagnostic: list[str] | None = None
        self._is_in_escaped_xml = False
        # What the file has shown so far.
        self._is_a_result = False
        """Whether it is a list of records or the answer to a search, and so may be empty."""
        self.has_records = False
        self.element_names: list[str] = []
        """The first different elements, for the message on an unknown layout."""
        self._has_other_data = False
        self._was_cut_in_a_record = False

    def add_record(self, *, is_whole: bool) -> None:
        """Notes that a PICA record stands at this point."""
        self.has_records = True
        self._harvest.has_records = True
        self._was_cut_in_a_record = not is_whole
        if self._page:
            self._page.has_records = True
        if self._wrapper:
            self._wrapper.is_filled = True

    @property
    def is_under_deleted_header(self) -> bool:
        """Whether the server has reported the record at this point as deleted."""
        return self._wrapper is not None and self._wrapper.is_deleted

    def read(self, text: str, line: int) -> Iterator[Frame]:
        """Reads XML that is no PICA record. Yields the notices that it gives, and any records escaped in it."""
        if doctype := _DOCTYPE.search(text):
            line += text.count("\n", 0, doctype.start())
            raise Error(f"{self._file}:{line}: XML with a DOCTYPE is refused, because it can define entities")
        text = _CDATA_BRACKET.sub("", text)
        position = 0
        for tag in _TAG.finditer(text):
            line += text.count("\n", position, tag.start())
            position = tag.start()
            yield from self._read_tag(tag, line)

    def finish(self, line: int) -> Iterator[Frame]:
        """Yields the notices that are due at the end of the file. Raises `Error` if it was some other XML."""
        if self._page:
            yield from self._close_cut_page(self._page, line)
        if not self.has_records and (self._has_other_data or not self._is_a_result):
            raise unknown_xml_error(self._file, self.element_names)

    def _read_tag(self, tag: re.Match[str], line: int) -> Iterator[Frame]:
        text = _unescape(tag["text"]).strip()
        if not tag["end"]:
            yield from self._start_element(tag["name"], tag["attributes"], text, line)
        if tag["end"] or tag["attributes"].endswith("/"):
            yield from self._end_element(tag["name"], line)
            if not self._page and text.strip(BLANKS):
                message = f"this text after the XML is left out: {excerpt(text)}"
                yield notice_frame(("bad-line", "warning", line, message), self._file)

    def _start_element(self, name: str, attributes: str, text: str, line: int) -> Iterator[Frame]:
        yield from self._leave_page_at_new_root(name, line)
        if not self._page:
            if name.lower() == "html":
                yield self._incomplete_notice(
                    line, "this is a web page instead of a response; it may have an error message"
                )
            self._page = _ResponsePage(name)
        if len(self.element_names) < NAMED_ELEMENTS and name not in self.element_names:
            self.element_names.append(name)
        if name == "recordData":
            self._page.count += 1
        if name in _SIGNS_OF_A_RESULT:
            self._is_a_result = True
        if name == "record" or (name == "header" and not self._wrapper):
            self._wrapper = _RecordWrapper(line)
        yield from self._read_content(self._page, name, attributes, text, line)

    def _leave_page_at_new_root(self, name: str, line: int) -> Iterator[Frame]:
        """Ends the open page if this element starts another."""
        if not self._page:
            return
        if name == self._page.root and name != "record":
            yield from self._close_cut_page(self._page, line)
        elif name in _RESPONSE_ROOTS and self._page.root not in _RESPONSE_ROOTS:
            self._page = None  # A script or SOAP has put an element of its own around the responses.

    def _read_content(self, page: _ResponsePage, name: str, attributes: str, text: str, line: int) -> Iterator[Frame]:
        """Notes what the attributes and the text of an element say. Yields the frames of XML escaped in the text."""
        if self._diagnostic is not None:
            if text:
                self._diagnostic.append(text)
        elif name == "diagnostic":
            self._diagnostic = []
        elif name == "header" and self._wrapper:
            self._wrapper.is_deleted = _attribute("status", attributes) == "deleted"
        elif name == "identifier" and self._wrapper and not self._wrapper.identifier:
            self._wrapper.identifier = text
        elif name in ("recordData", "metadata") and text.startswith("<") and not self._is_in_escaped_xml:
            self._is_in_escaped_xml = True
            yield from self._read_escaped(text, line)
            self._is_in_escaped_xml = False
        elif name == "error":
            self._note_oai_error(page, _attribute("code", attributes), text, line)
        else:
            _note_paging(page, name, attributes, text)

    def _note_oai_error(self, page: _ResponsePage, code: str, text: str, line: int) -> None:
        if code == "noRecordsMatch":
            self._is_a_result = True
        else:
            page.errors.append(_ServerError(line, ": ".join(filter(None, (code, text)))))

    def _end_element(self, name: str, line: int) -> Iterator[Frame]:
        if name == "diagnostic" and self._diagnostic is not None and self._page:
            self._note_diagnostic(self._page, self._diagnostic, line)
            self._diagnostic = None
        elif name == "record" and self._wrapper:
            yield from self._check_wrapper(self._wrapper)
            self._wrapper = None
        elif name == "header" and self._wrapper and self._wrapper.is_deleted:
            yield from self._check_wrapper(self._wrapper)
        if self._page and self._page.root == name:
            yield from self._close_page(self._page, line)

    def _note_diagnostic(self, page: _ResponsePage, texts: list[str], line: int) -> None:
        """Notes an SRU diagnostic for its record or its page. It is no error to ask for one page too many."""
        if self._wrapper:
            self._wrapper.diagnostic = texts
        elif not (_PAST_THE_LAST_RECORD in texts and self._harvest.has_records):
            page.errors.append(_ServerError(line, "; ".join(texts)))

    def _check_wrapper(self, wrapper: _RecordWrapper) -> Iterator[Frame]:
        """Yields a notice if the element has a deletion, a diagnostic or other data in place of a PICA record."""
        if wrapper.is_deleted and not wrapper.is_filled:
            wrapper.is_filled = True
            self._is_a_result = True
            yield self._deletion_notice(wrapper)
        elif wrapper.diagnostic:
            self._is_a_result = True
            message = f"in place of a record, the server says: {'; '.join(wrapper.diagnostic)}"
            yield self._incomplete_notice(wrapper.line, message)
        elif not wrapper.is_filled:
            self._has_other_data = True
            message = f"this record holds no PICA data: {wrapper.identifier}".rstrip(": ")
            yield self._incomplete_notice(wrapper.line, message)
        if self._page:
            self._page.has_records = True

    def _close_page(self, page: _ResponsePage, line: int) -> Iterator[Frame]:
        """Reports the errors of a page, and adds it to the harvest. Raises `Error` if it has nothing but errors."""
        self._page = None
        self._wrapper = None
        self._diagnostic = None
        for error in page.errors:
            if not page.has_records:
                raise Error(f"{self._file}:{error.line}: the server answered with an error: {excerpt(error.text)}")
            yield self._incomplete_notice(error.line, f"beside its records, the server says: {error.text}")
        if page.total and not page.has_records and not self._harvest.has_records:
            yield self._incomplete_notice(line, f"the server found {page.total:,} records, but this page has none")
        end = PageEnd(self._file, line)
        if page.root == _OAI_ROOT or page.next_token:
            self._harvest.add_oai_page(end, page.requested_token, page.next_token)
        elif page.count or page.next_position:
            self._harvest.add_sru_page(
                end,
                first_position=page.first_position,
                count=page.count,
                next_position=page.next_position,
                total=page.total,
            )

    def _close_cut_page(self, page: _ResponsePage, line: int) -> Iterator[Frame]:
        """Closes a page that lacks its end tag. The cut is reported, unless the frame of a record does that."""
        if not self._was_cut_in_a_record:
            note = cut_off_error(line, f"the XML lacks the end tag of {page.root}")
            yield unreadable_frame("", self._file, line, note)
        self._was_cut_in_a_record = False
        page.total = 0  # The cut explains why records are missing.
        yield from self._close_page(page, line)

    def _deletion_notice(self, wrapper: _RecordWrapper) -> Frame:
        number = _IDN_AT_THE_END.search(wrapper.identifier)
        idn = number[0].upper() if number else ""
        message = f"the server reports this record as deleted: {excerpt(wrapper.identifier)}"
        return notice_frame((DELETED_HEADER, "warning", wrapper.line, message), self._file, idn)

    def _incomplete_notice(self, line: int, message: str) -> Frame:
        return notice_frame((INPUT_INCOMPLETE, "warning", line, excerpt(message)), self._file)


def _note_paging(page: _ResponsePage, name: str, attributes: str, text: str) -> None:
    """Notes what an element says about the place of its page in the harvest."""
    if name == "request":
        token = _attribute("resumptionToken", attributes)
        is_first_request = bool(_attribute("metadataPrefix", attributes))
        page.requested_token = token if token or is_first_request else None
    elif name == "resumptionToken":
        page.next_token = text
    elif name == "recordPosition":
        page.first_position = page.first_position or _number(text)
    elif name == "nextRecordPosition":
        page.next_position = _number(text)
    elif name == "numberOfRecords":
        page.total = _number(text)


def _number(text: str) -> int:
    """Returns the number in the text of an element, or 0 if it is none."""
    return int(text[:_MOST_DIGITS]) if text.isdecimal() else 0


def _attribute(name: str, attributes: str) -> str:
    """Returns the value of `name="..."` or `name='...'` among the attributes of a tag, or ""."""
    match = re.search(rf"""\s{name}\s*=\s*(?:"([^"]*)"|'([^']*)')""", attributes)
    if not match:
        return ""
    in_double_quotes, in_single_quotes = match.groups("")
    return _unescape(in_double_quotes or in_single_quotes)


def _unescape(text: str) -> str:
    """Returns the text with characters in place of references such as `&lt;` and `&#228;`."""
    return _REFERENCE.sub(_referenced_character, text)


def _referenced_character(reference: re.Match[str]) -> str:
    if reference["entity"]:
        return _ENTITIES[reference["entity"]]
    if reference["decimal"]:
        return chr(int(reference["decimal"]))
    return chr(int(reference["hex"], 16))
