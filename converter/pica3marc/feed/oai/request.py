"""Checks the verb and the arguments of an OAI-PMH request."""

import re
from collections.abc import Mapping, Sequence, Set
from datetime import UTC, datetime
from typing import NamedTuple

URI_CHARACTER = r"(?:[A-Za-z0-9_.!~*'();/?:@&=+$,-]|%[0-9A-Fa-f]{2})"
"""A pattern for a character that a URI may have, or an escape such as `%20`."""


class ProtocolError(Exception):
    """An error condition of OAI-PMH, with its code, such as `badVerb`."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class _VerbArguments(NamedTuple):
    required: Set[str] = frozenset()
    optional: Set[str] = frozenset()


_VERBS = {
    "Identify": _VerbArguments(),
    "ListMetadataFormats": _VerbArguments(optional={"identifier"}),
    "ListSets": _VerbArguments(optional={"resumptionToken"}),
    "GetRecord": _VerbArguments({"identifier", "metadataPrefix"}),
    "ListIdentifiers": _VerbArguments({"metadataPrefix"}, {"from", "until", "set", "resumptionToken"}),
    "ListRecords": _VerbArguments({"metadataPrefix"}, {"from", "until", "set", "resumptionToken"}),
}

_NAME = r"[\w.!~*'()-]+"
_DAY_WITH_OPTIONAL_TIME = r"\d{4}-\d\d-\d\d(?:T\d\d:\d\d:\d\dZ)?"
_HAS_SCHEME_OR_NO_COLON = r"(?=[A-Za-z][A-Za-z0-9+.-]*:|[^:]*$)"
_ARGUMENT_SYNTAX = {
    "metadataPrefix": _NAME,
    "set": f"{_NAME}(?::{_NAME})*",
    "identifier": f"{_HAS_SCHEME_OR_NO_COLON}{URI_CHARACTER}+",
    "from": _DAY_WITH_OPTIONAL_TIME,
    "until": _DAY_WITH_OPTIONAL_TIME,
    "resumptionToken": "(?s:.+)",  # Any text that is not empty.
}


def parse_request(pairs: Sequence[tuple[str, str]]) -> tuple[str, dict[str, str]]:
    """Returns the verb and the other arguments among the names and values of a query, or raises `ProtocolError`."""
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise ProtocolError("badVerb", f"Give one verb of {', '.join(_VERBS)}.")
    verb = verbs[0]
    arguments = {name: value for name, value in pairs if name != "verb"}
    if len(arguments) != len(pairs) - 1:
        raise ProtocolError("badArgument", "An argument is repeated.")
    _check_names(arguments, _VERBS[verb])
    for name, value in arguments.items():
        if not re.fullmatch(_ARGUMENT_SYNTAX[name], value, re.ASCII):
            raise ProtocolError("badArgument", f"The value of {name} is malformed.")
    _check_period(arguments.get("from"), arguments.get("until"))
    return verb, arguments


def _check_names(arguments: Mapping[str, str], allowed: _VerbArguments) -> None:
    if "resumptionToken" in arguments and "resumptionToken" in allowed.optional:
        allowed = _VerbArguments({"resumptionToken"})  # A token must come alone.
    if illegal := arguments.keys() - allowed.required - allowed.optional:
        raise ProtocolError("badArgument", f"Not allowed here: {', '.join(sorted(illegal))}.")
    if missing := allowed.required - arguments.keys():
        raise ProtocolError("badArgument", f"Missing: {', '.join(sorted(missing))}.")


def _check_period(start: str | None, end: str | None) -> None:
    for datestamp in (start, end):
        if datestamp:
            parse_datestamp(datestamp)
    if start and end and (len(start) != len(end) or start > end):
        raise ProtocolError("badArgument", "from must not be after until, and both must have the same granularity.")


def parse_datestamp(datestamp: str) -> int:
    """Returns the seconds since 1970, or raises `ProtocolError` for a day or time that does not exist."""
    try:
        return int(datetime.fromisoformat(datestamp).replace(tzinfo=UTC).timestamp())
    except ValueError:
        raise ProtocolError("badArgument", f"{datestamp} is no date.") from None
