"""OAI-PMH 2.0: the six verbs and their errors.

The library oai-repo cannot mark a record as deleted, and it pages by offset, so that an update in the
middle of a harvest voids the token. Here a token names the last sequence number that was sent.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import NamedTuple
from xml.sax.saxutils import quoteattr

from pica3marc.marc import writers
from pica3marc.marc.packed_record import PackedRecord
from pica3marc.marc.writers import escaped
from pica3marc.reporting.findings import escape_controls

from . import dublin_core
from .oai_sets import KINDS
from .store import DELETED, LAST_SEQUENCE, Published, Store

NAMESPACE = "http://www.openarchives.org/OAI/2.0/"
_XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
_MARC_SCHEMA = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"
_MARC_ATTRIBUTES = f' xmlns="{writers.NAMESPACE}" {_XSI} xsi:schemaLocation="{writers.NAMESPACE} {_MARC_SCHEMA}"'
_DAY = 86_400
URI_CHARACTER = r"(?:[A-Za-z0-9_.!~*'();/?:@&=+$,-]|%[0-9A-Fa-f]{2})"


class Metadata(NamedTuple):
    schema: str
    namespace: str
    write: Callable[[PackedRecord], str]


METADATA = {
    "marc21": Metadata(_MARC_SCHEMA, writers.NAMESPACE, lambda record: writers.xml_element(record, _MARC_ATTRIBUTES)),
    "oai_dc": Metadata(dublin_core.SCHEMA, dublin_core.NAMESPACE, dublin_core.dublin_core),
}
# For each verb, the arguments that it needs and those that it may have.
VERBS: dict[str, tuple[set[str], set[str]]] = {
    "Identify": (set(), set()),
    "ListMetadataFormats": (set(), {"identifier"}),
    "ListSets": (set(), {"resumptionToken"}),
    "GetRecord": ({"identifier", "metadataPrefix"}, set()),
    "ListIdentifiers": ({"metadataPrefix"}, {"from", "until", "set", "resumptionToken"}),
    "ListRecords": ({"metadataPrefix"}, {"from", "until", "set", "resumptionToken"}),
}
_SYNTAX = {
    "metadataPrefix": r"[\w.!~*'()-]+",
    "set": r"[\w.!~*'()-]+(?::[\w.!~*'()-]+)*",
    "identifier": rf"(?=[A-Za-z][A-Za-z0-9+.-]*:|[^:]*$){URI_CHARACTER}+",
    "from": r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\dZ)?",
    "until": r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\dZ)?",
}
_TOKEN = re.compile(
    rf"({'|'.join(METADATA)})\.({'|'.join(KINDS)}|)\.(\d{{1,18}})\.(?:(\d{{1,18}})|t(\d{{1,12}}))?", re.ASCII
)


class ProtocolError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Selection(NamedTuple):
    prefix: str
    kind: str
    after: int
    before: int | None
    """The first second past `until`."""
    up_to: int | None = None
    """Tokens of release 1.0.0 have this sequence number for `until`."""

    def __str__(self) -> str:
        end = f"t{self.before}" if self.before is not None else "" if self.up_to is None else self.up_to
        return f"{self.prefix}.{self.kind}.{self.after}.{end}"

    def last_sequence(self, store: Store) -> int:
        if self.before is not None:
            return store.last_possibly_before(self.before)
        return LAST_SEQUENCE if self.up_to is None else self.up_to


@dataclass(frozen=True, slots=True)
class Repository:
    name: str
    admin_email: str
    namespace: str
    page_size: int

    def answer(self, store: Store, pairs: Sequence[tuple[str, str]], url: str) -> str:
        echoed = dict(pairs)
        try:
            verb, arguments = _validated(pairs)
            body = f"<{verb}>{self._content(store, verb, arguments, url)}</{verb}>"
        except ProtocolError as error:
            body = f'<error code="{error.code}">{_text(str(error))}</error>'
            if error.code in ("badVerb", "badArgument"):
                echoed = {}
        attributes = "".join(f" {name}={quoteattr(escape_controls(value))}" for name, value in echoed.items())
        return (
            f'<?xml version="1.0" encoding="UTF-8"?>\n<OAI-PMH xmlns="{NAMESPACE}" {_XSI} '
            f'xsi:schemaLocation="{NAMESPACE} {NAMESPACE}OAI-PMH.xsd">'
            f"<responseDate>{_datestamp(store.now)}</responseDate>"
            f"<request{attributes}>{_text(url)}</request>{body}</OAI-PMH>\n"
        )

    def _content(self, store: Store, verb: str, arguments: Mapping[str, str], url: str) -> str:
        if verb == "Identify":
            return self._identify(store, url)
        if verb == "ListSets":
            return _sets(store, arguments)
        if verb == "ListMetadataFormats":
            if "identifier" in arguments:
                self._find(store, arguments["identifier"])
            return "".join(
                _element(
                    "metadataFormat", metadataPrefix=prefix, schema=format.schema, metadataNamespace=format.namespace
                )
                for prefix, format in METADATA.items()
            )
        if verb == "GetRecord":
            return self._record(self._find(store, arguments["identifier"]), _known_prefix(arguments), store.now)
        return self._list(
            store,
            _selection(store, arguments),
            "resumptionToken" in arguments,
            headers_only=verb == "ListIdentifiers",
        )

    def _identify(self, store: Store, url: str) -> str:
        return _children(
            repositoryName=self.name,
            baseURL=url,
            protocolVersion="2.0",
            adminEmail=self.admin_email,
            earliestDatestamp=_datestamp(store.number("SELECT min(time) FROM updates")),
            deletedRecord="persistent",
            granularity="YYYY-MM-DDThh:mm:ssZ",
        )

    def _find(self, store: Store, identifier: str) -> Published:
        prefix, _, idn = identifier.rpartition(":")
        if prefix != f"oai:{self.namespace}" or not (found := store.find(idn)):
            raise ProtocolError("idDoesNotExist", f"There is no record {identifier}.")
        return found

    def _list(self, store: Store, selection: Selection, is_resumed: bool, *, headers_only: bool) -> str:
        after, up_to = selection.after, selection.last_sequence(store)
        found = list(store.published(after, up_to, selection.kind, self.page_size + 1))
        if is_resumed and not found:
            # An update has moved the rest out of the list. A page cannot be empty, and an error would end
            # the harvest as a failure, so the last record comes again.
            found = list(store.published(after - 1, min(after, up_to), selection.kind))
        if not found:
            raise ProtocolError("noRecordsMatch", "No record matches the request.")
        page = found[: self.page_size]
        now = store.now if selection.before is None else min(store.now, selection.before - 1)
        items = "".join(
            self._header(item, now) if headers_only else self._record(item, selection.prefix, now) for item in page
        )
        if len(found) > len(page):
            return f"{items}<resumptionToken>{selection._replace(after=page[-1].sequence)}</resumptionToken>"
        return f"{items}<resumptionToken/>" if is_resumed else items

    def _header(self, item: Published, now: int) -> str:
        datestamp = _datestamp(now if item.seconds is None else item.seconds)
        status = ' status="deleted"' if item.status == DELETED else ""
        content = _children(identifier=f"oai:{self.namespace}:{item.idn}", datestamp=datestamp, setSpec=item.kind)
        return f"<header{status}>{content}</header>"

    def _record(self, item: Published, prefix: str, now: int) -> str:
        metadata = "" if item.status == DELETED else f"<metadata>{METADATA[prefix].write(item.marc())}</metadata>"
        return f"<record>{self._header(item, now)}{metadata}</record>"


def _validated(pairs: Sequence[tuple[str, str]]) -> tuple[str, dict[str, str]]:
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in VERBS:
        raise ProtocolError("badVerb", f"Give one verb of {', '.join(VERBS)}.")
    arguments = {name: value for name, value in pairs if name != "verb"}
    required, optional = VERBS[verbs[0]]
    if len(arguments) != len(pairs) - 1:
        raise ProtocolError("badArgument", "An argument is repeated.")
    if "resumptionToken" in arguments and "resumptionToken" in optional:
        required, optional = {"resumptionToken"}, set()
    if illegal := arguments.keys() - required - optional:
        raise ProtocolError("badArgument", f"Not allowed here: {', '.join(sorted(illegal))}.")
    if missing := required - arguments.keys():
        raise ProtocolError("badArgument", f"Missing: {', '.join(sorted(missing))}.")
    for name, value in arguments.items():
        if not re.fullmatch(_SYNTAX.get(name, "(?s:.+)"), value, re.ASCII):
            raise ProtocolError("badArgument", f"The value of {name} is malformed.")
    start, end = arguments.get("from"), arguments.get("until")
    for datestamp in filter(None, (start, end)):
        _seconds(datestamp)
    if start and end and (len(start) != len(end) or start > end):
        raise ProtocolError("badArgument", "from must not be after until, and both must have the same granularity.")
    return verbs[0], arguments


def _selection(store: Store, arguments: Mapping[str, str]) -> Selection:
    if "resumptionToken" in arguments:
        if not (token := _TOKEN.fullmatch(arguments["resumptionToken"])):
            raise ProtocolError("badResumptionToken", "This repository did not issue this token.")
        up_to, before = (int(digits) if digits else None for digits in token.group(4, 5))
        return Selection(token[1], token[2], int(token[3]), before, up_to)
    start, end = arguments.get("from"), arguments.get("until")
    after = store.last_surely_before(_seconds(start)) if start else 0
    before = _seconds(end) + (1 if "T" in end else _DAY) if end else None
    return Selection(_known_prefix(arguments), arguments.get("set", ""), after, before)


def _known_prefix(arguments: Mapping[str, str]) -> str:
    if (prefix := arguments["metadataPrefix"]) not in METADATA:
        raise ProtocolError("cannotDisseminateFormat", f"The formats are {' and '.join(METADATA)}.")
    return prefix


def _sets(store: Store, arguments: Mapping[str, str]) -> str:
    if "resumptionToken" in arguments:
        raise ProtocolError("badResumptionToken", "The list of sets has only one page.")
    in_use = [kind for kind in KINDS if store.number("SELECT 1 FROM published WHERE kind = ? LIMIT 1", kind)]
    return "".join(_element("set", setSpec=kind, setName=KINDS[kind][1]) for kind in in_use or KINDS)


def _seconds(datestamp: str) -> int:
    try:
        return int(datetime.fromisoformat(datestamp).replace(tzinfo=UTC).timestamp())
    except ValueError:
        raise ProtocolError("badArgument", f"{datestamp} is no date.") from None


def _datestamp(seconds: int) -> str:
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%SZ}"


def _text(value: str) -> str:
    return escaped(escape_controls(value))


def _children(**texts: str) -> str:
    return "".join(f"<{name}>{_text(text)}</{name}>" for name, text in texts.items())


def _element(name: str, **texts: str) -> str:
    return f"<{name}>{_children(**texts)}</{name}>"
