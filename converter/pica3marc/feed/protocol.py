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

from .. import clock
from ..findings import printable
from ..marc import writers
from ..marc.finished import Finished
from ..marc.writers import escaped
from . import dublin_core
from .oai_sets import KINDS
from .store import DELETED, LAST_SEQUENCE, Published, Store

NAMESPACE = "http://www.openarchives.org/OAI/2.0/"
_XSI = 'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
_MARC_SCHEMA = "http://www.loc.gov/standards/marcxml/schema/MARC21slim.xsd"
_MARC_ATTRIBUTES = f' xmlns="{writers.NAMESPACE}" {_XSI} xsi:schemaLocation="{writers.NAMESPACE} {_MARC_SCHEMA}"'
_DAY = 86_400


class Metadata(NamedTuple):
    schema: str
    namespace: str
    write: Callable[[Finished], str]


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
    "identifier": r"[\w.!~*'();/?:@&=+$,%-]+",
    "from": r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\dZ)?",
    "until": r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\dZ)?",
}
_TOKEN = re.compile(rf"({'|'.join(METADATA)})\.({'|'.join(KINDS)}|)\.(\d{{1,18}})\.(\d{{1,18}}|)", re.ASCII)


class ProtocolError(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Selection(NamedTuple):
    prefix: str
    kind: str
    after: int
    up_to: int | None

    def __str__(self) -> str:
        return f"{self.prefix}.{self.kind}.{self.after}.{'' if self.up_to is None else self.up_to}"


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
        attributes = "".join(f" {name}={quoteattr(printable(value))}" for name, value in echoed.items())
        return (
            f'<?xml version="1.0" encoding="UTF-8"?>\n<OAI-PMH xmlns="{NAMESPACE}" {_XSI} '
            f'xsi:schemaLocation="{NAMESPACE} {NAMESPACE}OAI-PMH.xsd">'
            f"<responseDate>{_datestamp(clock.now())}</responseDate>"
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
            return self._record(self._find(store, arguments["identifier"]), _known_prefix(arguments))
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
            earliestDatestamp=_datestamp(datetime.fromtimestamp(store.number("SELECT min(time) FROM updates"), UTC)),
            deletedRecord="persistent",
            granularity="YYYY-MM-DDThh:mm:ssZ",
        )

    def _find(self, store: Store, identifier: str) -> Published:
        prefix, _, idn = identifier.rpartition(":")
        if prefix != f"oai:{self.namespace}" or not (found := store.find(idn)):
            raise ProtocolError("idDoesNotExist", f"There is no record {identifier}.")
        return found

    def _list(self, store: Store, selection: Selection, is_resumed: bool, *, headers_only: bool) -> str:
        up_to = LAST_SEQUENCE if selection.up_to is None else selection.up_to
        found = list(store.published(selection.after, up_to, selection.kind, self.page_size + 1))
        if not found:
            raise ProtocolError("noRecordsMatch", "No record matches the request.")
        page = found[: self.page_size]
        items = "".join(self._header(item) if headers_only else self._record(item, selection.prefix) for item in page)
        if len(found) > len(page):
            return f"{items}<resumptionToken>{selection._replace(after=page[-1].sequence)}</resumptionToken>"
        return f"{items}<resumptionToken/>" if is_resumed else items

    def _header(self, item: Published) -> str:
        status = ' status="deleted"' if item.status == DELETED else ""
        content = _children(
            identifier=f"oai:{self.namespace}:{item.idn}", datestamp=_datestamp(item.time), setSpec=item.kind
        )
        return f"<header{status}>{content}</header>"

    def _record(self, item: Published, prefix: str) -> str:
        metadata = "" if item.status == DELETED else f"<metadata>{METADATA[prefix].write(item.marc())}</metadata>"
        return f"<record>{self._header(item)}{metadata}</record>"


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
        return Selection(token[1], token[2], int(token[3]), int(token[4]) if token[4] else None)
    start, end = arguments.get("from"), arguments.get("until")
    after = store.last_sequence_before(_seconds(start)) if start else 0
    up_to = store.last_sequence_before(_seconds(end) + (1 if "T" in end else _DAY)) if end else None
    return Selection(_known_prefix(arguments), arguments.get("set", ""), after, up_to)


def _known_prefix(arguments: Mapping[str, str]) -> str:
    if (prefix := arguments["metadataPrefix"]) not in METADATA:
        raise ProtocolError("cannotDisseminateFormat", f"The formats are {' and '.join(METADATA)}.")
    return prefix


def _sets(store: Store, arguments: Mapping[str, str]) -> str:
    if "resumptionToken" in arguments:
        raise ProtocolError("badResumptionToken", "The list of sets has only one page.")
    in_use = [kind for kind in KINDS if store.number("SELECT 1 FROM published WHERE kind = ? LIMIT 1", kind)]
    return "".join(_element("set", setSpec=kind, setName=KINDS[kind][1]) for kind in in_use or KINDS)


def _seconds(datestamp: str) -> float:
    try:
        return datetime.fromisoformat(datestamp).replace(tzinfo=UTC).timestamp()
    except ValueError:
        raise ProtocolError("badArgument", f"{datestamp} is no date.") from None


def _datestamp(time: datetime) -> str:
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"


def _text(value: str) -> str:
    return escaped(printable(value))


def _children(**texts: str) -> str:
    return "".join(f"<{name}>{_text(text)}</{name}>" for name, text in texts.items())


def _element(name: str, **texts: str) -> str:
    return f"<{name}>{_children(**texts)}</{name}>"
