"""Wraps the functions in a site's rules, so that what they return is checked and what they print stays out of MARC.

The shipped rules are not wrapped, so this does not slow them down.
"""

import sys
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import redirect_stdout
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, TypeVar, cast

from pica3marc.reporting.findings import MAPPING_IGNORED, MAPPING_INVALID
from pica3marc_mappings.model.record import Field, can_be_a_tag
from pica3marc_mappings.tables.rules import Builder, Context, FieldFunction, Internal, MarcField, Rule, To
from pica3marc_mappings.tables.source_line import SourceLine

from .site_fields import Warn, as_text, checked_field, is_marc_field

T = TypeVar("T")


def call_site_code(function: Callable[..., T], *arguments: object) -> T:
    """Calls a function of the site. What it prints goes to standard error, and it cannot end the program."""
    try:
        with redirect_stdout(sys.stderr):
            return function(*arguments)
    except SystemExit as error:
        raise RuntimeError(f"it called {error!r}") from error


class SiteContext:
    """The context that a site's code gets. It also takes PICA+ tags, and warns of a tag that cannot exist."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self.caller: SourceLine | None = None
        """The place of the rule or step that is running."""

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def fields(self, tag: str) -> Sequence[Field]:
        return self._context.fields(self._pica3_tag(tag))

    def has(self, tag: str) -> bool:
        return self._context.has(self._pica3_tag(tag))

    def first(self, tag: str) -> Field | None:
        return self._context.first(self._pica3_tag(tag))

    def value(self, tag: str, code: str) -> str:
        return self._context.value(self._pica3_tag(tag), code)

    def values(self, tag: str, code: str) -> tuple[str, ...]:
        return self._context.values(self._pica3_tag(tag), code)

    def _pica3_tag(self, given: object) -> str:
        tag = str(given)
        directory = self._context.record.directory
        if entry := directory.for_any_tag(tag):
            return entry.pica3
        if not can_be_a_tag(tag, directory):
            message = f'no record can have the tag {given!r}; context takes one PICA tag, as "4000" ({self.caller})'
            self._context.warn(MAPPING_IGNORED, None, message)
        return tag


# All functions get the same object for one record, since one may set an attribute on it for another.
_site_context_of = lru_cache(maxsize=1)(SiteContext)


def site_context(context: Context, caller: SourceLine) -> Context:
    """Returns the context for the site's code at this place."""
    wrapped = _site_context_of(cast(Any, context))
    wrapped.caller = caller
    return cast(Context, wrapped)


def has_functions(rule: Rule | Internal) -> bool:
    """Returns whether any of the site's code runs for this rule."""
    if isinstance(rule, Internal):
        return bool(rule.when or rule.values)
    return bool(rule.when or rule.converts or isinstance(rule.target, Builder))


def wrap_rule(rule: Rule | Internal) -> Rule | Internal:
    """Returns the rule with each of its functions wrapped, and marked as the site's own."""
    when = partial(_test_condition, rule.when, rule.written_at) if rule.when else None
    if isinstance(rule, Internal):
        values = partial(call_site_code, rule.values) if rule.values else None
        return replace(rule, when=when, values=values)
    if isinstance(rule.target, Builder):
        builder = replace(rule.target, function=partial(_build_fields, rule.target.function, rule.written_at))
        return replace(rule, target=builder, when=when, is_own=True)
    subfields = {code: _wrap_target(to) for code, to in (rule.subfields or {}).items()}
    return replace(rule, subfields=subfields, when=when, is_own=True)


def _test_condition(condition: Callable[[Context], bool], place: SourceLine, context: Context) -> bool:
    return call_site_code(condition, site_context(context, place))


def _wrap_target(to: str | To) -> str | To:
    if isinstance(to, To) and to.convert:
        return replace(to, convert=partial(_convert_value, to.convert))
    return to


def _convert_value(convert: Callable[[str], object], value: str) -> str | None:
    converted = call_site_code(convert, value)
    return None if converted is None else as_text(converted)


def _build_fields(function: FieldFunction, place: SourceLine, field: Field, context: Context) -> list[MarcField]:
    def warn(message: str) -> None:
        context.warn(MAPPING_INVALID, field, f"{message} ({place})")

    def build() -> list[MarcField]:
        made = function(field, site_context(context, place))
        # All are taken first, since a generator may go on filling a field that it has yielded.
        fields = list(_each_field(made, warn))
        return [checked_field(marc, warn) for marc in fields]

    return call_site_code(build)


def _each_field(made: object, warn: Warn) -> Iterator[object]:
    """Yields each field that a function has yielded or returned, alone or in a list."""
    if made is None:
        warn("the function gave None; yield a MarcField, or return [] for no field")
    elif is_marc_field(made) or isinstance(made, str | Field) or not isinstance(made, Iterable):
        yield made
    else:
        values = _with_returned_value(made) if isinstance(made, Generator) else made
        for each in values:
            yield from _each_field(each, warn)


def _with_returned_value(generator: Generator[object, None, object]) -> Iterator[object]:
    """Yields what a generator yields, and then what it returns, which a loop would lose."""
    returned = yield from generator
    if is_marc_field(returned) or isinstance(returned, list):
        yield returned
