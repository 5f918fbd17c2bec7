"""Tells the caller of the library what is wrong with an argument, before it fails deep inside."""

import os
import reprlib
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import Any, NamedTuple, ParamSpec, TypeVar, cast

from pica3marc_mappings.model.record import Field, Record

from .findings import Error

T = TypeVar("T")
P = ParamSpec("P")


def _type_name(value: object) -> str:
    """Returns the type of a value with its package, as in `pymarc.Record`, or alone if it is built in."""
    package = type(value).__module__.partition(".")[0]
    name = type(value).__name__
    return name if package == "builtins" else f"{package}.{name}"


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _is_list_of(value: object, fits: Callable[[object], bool]) -> bool:
    """Returns whether the value is an iterable whose items all fit. An iterator passes, as a look would use it up."""
    if isinstance(value, Iterator):
        return True
    return isinstance(value, Iterable) and all(map(fits, value))


def _is_texts(value: object) -> bool:
    return _is_list_of(value, _is_text)


def _is_group(value: object) -> bool:
    return _is_texts(value) and not _is_text(value)


def _is_groups(value: object) -> bool:
    return _is_list_of(value, _is_group)


def _is_path_or_list(value: object) -> bool:
    return _is_path(value) or isinstance(value, Iterable)


class _KeywordType(NamedTuple):
    description: str
    fits: Callable[[object], bool]


_TEXT = _KeywordType("a str", _is_text)
_PATH = _KeywordType("the path of a file", _is_path)
_KEYWORD_TYPES = {
    **dict.fromkeys(("format", "encoding", "dialect", "profile", "unicode", "isil", "first_idn", "where"), _TEXT),
    **dict.fromkeys(("query", "url"), _TEXT),
    **dict.fromkeys(("mapping", "ledger", "holdings_out", "items_out"), _PATH),
    "context": _KeywordType("paths, streams or records", lambda value: True),  # Each is checked as it is read.
    "links_of": _KeywordType("paths, streams or records", lambda value: True),
    "on_finding": _KeywordType("a function, such as findings.append", callable),
    "only": _KeywordType("the path of a file, or a list of IDNs or ZDB numbers", _is_path_or_list),
    "library": _KeywordType("an ISIL or ILN, or a list of them", lambda value: isinstance(value, int | Iterable)),
    **dict.fromkeys(("ignore", "fail_on"), _KeywordType("names of rules", _is_texts)),
    "groups": _KeywordType('a list of IDNs for each work, as in [["777006057", "777006065"]]', _is_groups),
}


def validate_keywords(function: Callable[P, T]) -> Callable[P, T]:
    """Decorates a function so that it raises `Error` for a keyword of the wrong type. `None` stands for the default.

    The error comes at the call, even if the function is a generator.
    """

    @wraps(function)
    def validate_and_call(*arguments: P.args, **keywords: P.kwargs) -> T:
        for name, value in list(keywords.items()):
            expected = _KEYWORD_TYPES.get(name)
            if expected is None:
                continue
            if value is None:
                del keywords[name]
            elif not expected.fits(value):
                raise Error(f"{name}= takes {expected.description}, not {reprlib.repr(value)}")
        return function(*arguments, **keywords)

    return validate_and_call


def as_iterable(sources: Any) -> Iterable[Any]:
    """Returns the sources, or a list of one. A text, a stream or a record is one source, although it is iterable."""
    is_one = (
        isinstance(sources, str | bytes | os.PathLike | Record | Field)
        or hasattr(sources, "read")
        or is_marc(sources)
        or not isinstance(sources, Iterable)
    )
    return [sources] if is_one else cast("Iterable[Any]", sources)


def check_source(source: object) -> None:
    """Raises `Error` unless the source is a path, a stream or a PICA record."""
    if source == "":
        raise Error("the name of an input file is empty")  # As a path, it would be the working folder.
    if isinstance(source, str) and "\n" in source:
        raise Error("this is text, where the path of a file is wanted; parse(text) gives its records")
    if isinstance(source, bytes):
        raise Error("these are bytes, where a path or a stream is wanted; io.BytesIO(data) makes a stream of them")
    if not isinstance(source, str | os.PathLike | Record) and not hasattr(source, "read"):
        raise Error(f"an input is a path, a stream or a PICA Record, not {_type_name(source)}")


def check_text(text: object) -> None:
    """Raises `Error` unless the argument of `parse` is a str."""
    if not isinstance(text, str):
        raise Error(f"parse() takes a str, not {_type_name(text)}; read() takes a path or a stream")


def check_record(record: object, function: str) -> None:
    """Raises `Error` unless this is one PICA record. `function` is the name of the caller, for the message."""
    if isinstance(record, Field):
        raise Error(f"{function} needs the Record first, since a Field does not know its dialect")
    if not isinstance(record, Record):
        raise Error(f"{function} takes one PICA Record, not {_type_name(record)}; read() and parse() yield them")


def is_marc(record: object) -> bool:
    """Returns whether this looks like a `pymarc.Record`, without importing pymarc."""
    return hasattr(record, "leader") and hasattr(record, "fields")


def iterate_records(records: Iterable[T] | T, function: str, *, takes_marc: bool = False) -> Iterator[T]:
    """Yields one record, or each of several. Raises `Error` for anything else, or for a mix of PICA and MARC."""
    wanted = "PICA or pymarc records" if takes_marc else "PICA records"
    is_one = isinstance(records, str | bytes | Record) or is_marc(records) or not isinstance(records, Iterable)
    given: Any = [records] if is_one else records
    previous_is_pica = None
    for record in given:
        is_pica = isinstance(record, Record)
        if not is_pica and not (takes_marc and is_marc(record)):
            raise Error(f"{function} takes {wanted}, not {_type_name(record)}; read() and parse() yield them")
        if previous_is_pica is not None and is_pica != previous_is_pica:
            raise Error(f"{function} takes {wanted}, but not both at once")
        previous_is_pica = is_pica
        yield record
