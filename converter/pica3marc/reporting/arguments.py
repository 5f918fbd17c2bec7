"""Tells the caller of the library what is wrong with an argument, before it fails deep inside."""

import os
import reprlib
from collections.abc import Callable, Iterable, Iterator
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast

from pica3marc_mappings.model.record import Field, Record

from .findings import Error

T = TypeVar("T")
P = ParamSpec("P")


def _kind(value: object) -> str:
    return f"{type(value).__module__.partition('.')[0]}.{type(value).__name__}".removeprefix("builtins.")


def _is_text(value: object) -> bool:
    return isinstance(value, str)


def _is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def _is_texts(value: object) -> bool:
    """An iterator is taken on trust, since a look at it would use it up."""
    return isinstance(value, Iterator) or (isinstance(value, Iterable) and all(map(_is_text, value)))


def _is_groups(value: object) -> bool:
    return isinstance(value, Iterator) or (
        isinstance(value, Iterable) and all(_is_texts(group) and not _is_text(group) for group in value)
    )


_KEYWORDS: dict[str, tuple[str, Callable[[object], bool]]] = {
    **dict.fromkeys(("format", "encoding", "dialect", "profile", "unicode", "isil", "first_idn"), ("a str", _is_text)),
    **dict.fromkeys(("mapping", "ledger", "holdings_out", "items_out"), ("the path of a file", _is_path)),
    "context": ("paths, streams or records", lambda value: True),  # Each is checked as it is read.
    "on_finding": ("a function, such as findings.append", callable),
    "only": ("the path of a file, or a list of IDNs", lambda value: _is_path(value) or isinstance(value, Iterable)),
    "library": ("an ISIL or ILN, or a list of them", lambda value: isinstance(value, int | Iterable)),
    "ignore": ("names of rules", _is_texts),
    "groups": ('a list of IDNs for each work, as in [["777006057", "777006065"]]', _is_groups),
}


def validate_keywords(function: Callable[P, T]) -> Callable[P, T]:
    """At the call, and not when a generator first runs. `None` stands for the default."""

    @wraps(function)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> T:
        for name in [name for name in keywords if name in _KEYWORDS]:
            wanted, fits = _KEYWORDS[name]
            if keywords[name] is None:
                del keywords[name]
            elif not fits(keywords[name]):
                raise Error(f"{name}= takes {wanted}, not {reprlib.repr(keywords[name])}")
        return function(*arguments, **keywords)

    return checked


def as_iterable(sources: Any) -> Iterable[Any]:
    """One source stands for itself, although texts, streams and records can be iterated too."""
    is_one = (
        isinstance(sources, str | bytes | os.PathLike | Record | Field)
        or hasattr(sources, "read")
        or is_marc(sources)
        or not isinstance(sources, Iterable)
    )
    return [sources] if is_one else cast("Iterable[Any]", sources)


def check_source(source: object) -> None:
    if source == "":
        raise Error("the name of an input file is empty")  # As a path, it would be the working folder.
    if isinstance(source, str) and "\n" in source:
        raise Error("this is text, where the path of a file is wanted; parse(text) gives its records")
    if isinstance(source, bytes):
        raise Error("these are bytes, where a path or a stream is wanted; io.BytesIO(data) makes a stream of them")
    if not isinstance(source, str | os.PathLike | Record) and not hasattr(source, "read"):
        raise Error(f"an input is a path, a stream or a PICA Record, not {_kind(source)}")


def check_text(text: object) -> None:
    if not isinstance(text, str):
        raise Error(f"parse() takes a str, not {_kind(text)}; read() takes a path or a stream")


def check_record(record: object, function: str) -> None:
    if isinstance(record, Field):
        raise Error(f"{function} needs the Record first, since a Field does not know its dialect")
    if not isinstance(record, Record):
        raise Error(f"{function} takes one PICA Record, not {_kind(record)}; read() and parse() yield them")


def is_marc(record: object) -> bool:
    """Without importing pymarc."""
    return hasattr(record, "leader") and hasattr(record, "fields")


def iterate_records(records: Iterable[T] | T, function: str, *, takes_marc: bool = False) -> Iterator[T]:
    """One record stands for itself. All must be of one kind."""
    wanted = "PICA or pymarc records" if takes_marc else "PICA records"
    is_one = isinstance(records, str | bytes | Record) or is_marc(records) or not isinstance(records, Iterable)
    given: Any = [records] if is_one else records
    is_pica = None
    for record in given:
        if not isinstance(record, Record) and not (takes_marc and is_marc(record)):
            raise Error(f"{function} takes {wanted}, not {_kind(record)}; read() and parse() yield them")
        if is_pica is (not isinstance(record, Record)):
            raise Error(f"{function} takes {wanted}, but not both at once")
        is_pica = isinstance(record, Record)
        yield record
