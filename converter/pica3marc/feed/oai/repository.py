"""Writes the answers to the six verbs of OAI-PMH 2.0.

The library oai-repo cannot mark a record as deleted, and it pages by offset, so that an update in the
middle of a harvest voids the token. Here a token names the last sequence number that was sent.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from pica3marc.feed.store import DELETED, MAX_SEQUENCE, PublishedRecord, Store
from pica3marc.marc import writers
from pica3marc.marc.packed_record import PackedRecord
from pica3marc.marc.writers import escaped
from pica3marc.reporting.findings import escape_controls

from . import dublin_core
from .request import ProtocolError, parse_datestamp, parse_request
from .sets import SETS

NAMESPACE = "http://www.openarchives.org/OAI/2.0/"
_XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
_MARC_SCHEMA = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"
_MARC_ATTRIBUTES = f' xmlns="{writers.NAMESPACE}" {_XSI} xsi:schemaLocation="{writers.NAMESPACE} {_MARC_SCHEMA}"'
_SECONDS_IN_A_DAY = 86_400


class MetadataFormat(NamedTuple):
    schema: str
    namespace: str
    to_xml: Callable[[PackedRecord], str]


def _to_marcxml(record: PackedRecord) -> str:
    return writers.xml_element(record, _MARC_ATTRIBUTES)


METADATA_FORMATS = {
    "marc21": MetadataFormat(_MARC_SCHEMA, writers.NAMESPACE, _to_marcxml),
    "oai_dc": MetadataFormat(dublin_core.SCHEMA, dublin_core.NAMESPACE, dublin_core.to_dublin_core),
}

# A resumption token, such as "marc21..200." or "oai_dc.journal.200.t1767225600". See `ListRequest` for the parts.
_TOKEN = re.compile(
    rf"(?P<prefix>{'|'.join(METADATA_FORMATS)})"
    rf"\.(?P<set_spec>{'|'.join(SETS)}|)"
    r"\.(?P<after_sequence>\d{1,18})"
    r"\.(?:(?P<up_to_sequence>\d{1,18})|t(?P<before_time>\d{1,12}))?",
    re.ASCII,
)


class ListRequest(NamedTuple):
    """The records that ListRecords or ListIdentifiers asks for. A resumption token holds just this."""

    prefix: str
    set_spec: str
    """Empty for all sets."""
    after_sequence: int
    before_time: int | None
    """The first second past `until`."""
    up_to_sequence: int | None = None
    """Tokens of release 1.0.0 have this in place of `before_time`."""

    @classmethod
    def from_arguments(cls, store: Store, arguments: Mapping[str, str]) -> "ListRequest":
        if "resumptionToken" in arguments:
            return cls.from_token(arguments["resumptionToken"])
        after_sequence = 0
        if start := arguments.get("from"):
            after_sequence = store.last_sequence_surely_before(parse_datestamp(start))
        before_time = None
        if end := arguments.get("until"):
            granularity = 1 if "T" in end else _SECONDS_IN_A_DAY
            before_time = parse_datestamp(end) + granularity
        return cls(_checked_prefix(arguments), arguments.get("set", ""), after_sequence, before_time)

    @classmethod
    def from_token(cls, token: str) -> "ListRequest":
        parts = _TOKEN.fullmatch(token)
        if parts is None:
            raise ProtocolError("badResumptionToken", "This repository did not issue this token.")
        before_time = int(parts["before_time"]) if parts["before_time"] else None
        up_to_sequence = int(parts["up_to_sequence"]) if parts["up_to_sequence"] else None
        return cls(parts["prefix"], parts["set_spec"], int(parts["after_sequence"]), before_time, up_to_sequence)

    def as_token(self) -> str:
        end = ""
        if self.before_time is not None:
            end = f"t{self.before_time}"
        elif self.up_to_sequence is not None:
            end = str(self.up_to_sequence)
        return f"{self.prefix}.{self.set_spec}.{self.after_sequence}.{end}"

    def last_sequence(self, store: Store) -> int:
        """Returns the sequence number with which the list ends."""
        if self.before_time is not None:
            return store.last_sequence_possibly_before(self.before_time)
        return MAX_SEQUENCE if self.up_to_sequence is None else self.up_to_sequence


@dataclass(frozen=True, slots=True)
class Repository:
    """Answers OAI-PMH requests from a store."""

    name: str
    admin_email: str
    namespace: str
    page_size: int

    def answer(self, store: Store, pairs: Sequence[tuple[str, str]], url: str) -> str:
        """Returns the XML document that answers a request, given as the names and values of its query."""
        echoed = dict(pairs)
        try:
            verb, arguments = parse_request(pairs)
            body = f"<{verb}>{self._answer_verb(store, verb, arguments, url)}</{verb}>"
        except ProtocolError as error:
            body = f'<error code="{error.code}">{_xml_text(str(error))}</error>'
            if error.code in ("badVerb", "badArgument"):  # The protocol forbids repeating such a request.
                echoed = {}
        attributes = "".join(f" {name}={quoteattr(escape_controls(value))}" for name, value in echoed.items())
        return (
            f'<?xml version="1.0" encoding="UTF-8"?>\n<OAI-PMH xmlns="{NAMESPACE}" {_XSI} '
            f'xsi:schemaLocation="{NAMESPACE} {NAMESPACE}OAI-PMH.xsd">'
            f"<responseDate>{format_datestamp(store.now)}</responseDate>"
            f"<request{attributes}>{_xml_text(url)}</request>{body}</OAI-PMH>\n"
        )

    def _answer_verb(self, store: Store, verb: str, arguments: Mapping[str, str], url: str) -> str:
        """Returns the content of the verb's element."""
        if verb == "Identify":
            return self._identify(store, url)
        if verb == "ListSets":
            return _list_sets(store, arguments)
        if verb == "ListMetadataFormats":
            if "identifier" in arguments:
                self._find(store, arguments["identifier"])  # The record must exist, and then it has all formats.
            return _list_metadata_formats()
        if verb == "GetRecord":
            record = self._find(store, arguments["identifier"])
            return self._record_element(record, _checked_prefix(arguments), store.now)
        request = ListRequest.from_arguments(store, arguments)
        is_resumed = "resumptionToken" in arguments
        return self._list_page(store, request, is_resumed=is_resumed, headers_only=verb == "ListIdentifiers")

    def _identify(self, store: Store, url: str) -> str:
        return _text_elements(
            repositoryName=self.name,
            baseURL=url,
            protocolVersion="2.0",
            adminEmail=self.admin_email,
            earliestDatestamp=format_datestamp(store.query_number("SELECT min(time) FROM updates")),
            deletedRecord="persistent",
            granularity="YYYY-MM-DDThh:mm:ssZ",
        )

    def _find(self, store: Store, identifier: str) -> PublishedRecord:
        """Returns the record for `oai:NAMESPACE:IDN`, or raises `ProtocolError`."""
        prefix, _, idn = identifier.rpartition(":")
        record = store.find(idn) if prefix == f"oai:{self.namespace}" else None
        if record is None:
            raise ProtocolError("idDoesNotExist", f"There is no record {identifier}.")
        return record

    def _list_page(self, store: Store, request: ListRequest, *, is_resumed: bool, headers_only: bool) -> str:
        """Returns one page of records or of their headers, with the token for the next page."""
        after = request.after_sequence
        up_to = request.last_sequence(store)
        # One record more than a page holds shows whether there is a next page.
        found = list(store.published_records(after, up_to, request.set_spec, self.page_size + 1))
        if is_resumed and not found:
            # An update has moved the rest out of the list. A page cannot be empty, and an error would end
            # the harvest as a failure, so the last record comes again.
            found = list(store.published_records(after - 1, min(after, up_to), request.set_spec))
        if not found:
            raise ProtocolError("noRecordsMatch", "No record matches the request.")
        page = found[: self.page_size]
        # The datestamp for unstamped records must lie within the period that was asked for.
        now = store.now if request.before_time is None else min(store.now, request.before_time - 1)
        if headers_only:
            elements = [self._header_element(record, now) for record in page]
        else:
            elements = [self._record_element(record, request.prefix, now) for record in page]
        if len(found) > len(page):
            next_request = request._replace(after_sequence=page[-1].sequence)
            elements.append(f"<resumptionToken>{next_request.as_token()}</resumptionToken>")
        elif is_resumed:
            elements.append("<resumptionToken/>")
        return "".join(elements)

    def _header_element(self, record: PublishedRecord, now: int) -> str:
        """Returns the header of a record. `now` is its datestamp if it has none yet."""
        datestamp = format_datestamp(now if record.datestamp is None else record.datestamp)
        status = ' status="deleted"' if record.status == DELETED else ""
        identifier = f"oai:{self.namespace}:{record.idn}"
        content = _text_elements(identifier=identifier, datestamp=datestamp, setSpec=record.set_spec)
        return f"<header{status}>{content}</header>"

    def _record_element(self, record: PublishedRecord, prefix: str, now: int) -> str:
        content = self._header_element(record, now)
        if record.status != DELETED:
            content += f"<metadata>{METADATA_FORMATS[prefix].to_xml(record.marc())}</metadata>"
        return f"<record>{content}</record>"


def _checked_prefix(arguments: Mapping[str, str]) -> str:
    """Returns the argument `metadataPrefix`, or raises `ProtocolError` if there is no such format."""
    prefix = arguments["metadataPrefix"]
    if prefix not in METADATA_FORMATS:
        raise ProtocolError("cannotDisseminateFormat", f"The formats are {' and '.join(METADATA_FORMATS)}.")
    return prefix


def _list_metadata_formats() -> str:
    return "".join(
        _element("metadataFormat", metadataPrefix=prefix, schema=metadata.schema, metadataNamespace=metadata.namespace)
        for prefix, metadata in METADATA_FORMATS.items()
    )


def _list_sets(store: Store, arguments: Mapping[str, str]) -> str:
    """Returns the sets that have records, or all sets if the store is empty."""
    if "resumptionToken" in arguments:
        raise ProtocolError("badResumptionToken", "The list of sets has only one page.")
    in_use = [set_spec for set_spec in SETS if store.has_row("SELECT 1 FROM published WHERE kind = ?", set_spec)]
    return "".join(_element("set", setSpec=set_spec, setName=SETS[set_spec].name) for set_spec in in_use or SETS)


def format_datestamp(seconds: int) -> str:
    """Returns a time in UTC, such as `2026-03-01T02:00:00Z`."""
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%SZ}"


def _xml_text(value: str) -> str:
    return escaped(escape_controls(value))


def _text_elements(**texts: str) -> str:
    """Returns an element for each keyword: `setSpec="series"` gives `<setSpec>series</setSpec>`."""
    return "".join(f"<{name}>{_xml_text(text)}</{name}>" for name, text in texts.items())


def _element(name: str, **children: str) -> str:
    return f"<{name}>{_text_elements(**children)}</{name}>"
