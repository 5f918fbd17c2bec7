"""Tells the caller of the library what is wrong with an argument, before it fails deep inside."""

import os
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from .findings import Error
from .model import Field, Record

T = TypeVar("T")


def _kind(value: object) -> str:
    return f"{type(value).__module__.partition('.')[0]}.{type(value).__name__}".removeprefix("builtins.")


def check_source(source: object) -> None:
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


def records_in(records: Iterable[T] | T, function: str, *, takes_marc: bool = False) -> Iterator[T]:
    """One record stands for itself. All must be of one kind."""
    wanted = "PICA or pymarc records" if takes_marc else "PICA records"
    is_one = isinstance(records, str | bytes | Record) or is_marc(records) or not isinstance(records, Iterable)
    several: Any = [records] if is_one else records
    is_pica = None
    for record in several:
        if not isinstance(record, Record) and not (takes_marc and is_marc(record)):
            raise Error(f"{function} takes {wanted}, not {_kind(record)}; read() and parse() yield them")
        if is_pica is (not isinstance(record, Record)):
            raise Error(f"{function} takes {wanted}, but not both at once")
        is_pica = isinstance(record, Record)
        yield record
