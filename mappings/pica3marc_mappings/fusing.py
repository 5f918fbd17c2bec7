"""Makes a composed grammar fast, by joining each run of its small elements into one token.

pyparsing spends far more time in going from element to element than in matching. A run with no loop in it means the
same as one regular expression in which every choice is atomic.
"""

import re
from collections.abc import Iterator
from itertools import count
from typing import Any, NamedTuple

import pyparsing as pp

from .elements import Captured, Fault, Value, subfield
from .syntax import Sign, Subfield

_group_numbers = count()


class _Run(NamedTuple):
    pattern: str
    groups: tuple[tuple[str, Sign | str], ...] = ()
    """By name: the sign of a value, or what was expected at a fault."""
    may_fail: bool = True

    @property
    def has_a_fault(self) -> bool:
        return any(isinstance(meaning, str) for _, meaning in self.groups)


class _Fused(pp.Token):
    def __init__(self, run: _Run) -> None:
        super().__init__()
        compiled = re.compile(run.pattern)
        self._match = compiled.match
        self._groups = [(compiled.groupindex[name], meaning) for name, meaning in run.groups]
        self.set_name("a run of elements")

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        if not (match := self._match(instring, loc)):
            raise pp.ParseException(instring, loc, self.errmsg, self)
        return match.end(), self._subfields(match)

    def _subfields(self, match: re.Match[str]) -> list[Subfield]:
        found: list[Subfield] = []
        for group, meaning in self._groups:
            if (text := match[group]) is not None:
                if isinstance(meaning, str):
                    raise pp.ParseFatalException(match.string, match.end(group), meaning)
                found += subfield(meaning, text)
        return found


class _Repeated(_Fused):
    """Takes its run as often as it can. Unlike `ZeroOrMore`, it needs no exception to find the end."""

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        found: list[Subfield] = []
        while match := self._match(instring, loc):
            found += self._subfields(match)
            loc = match.end()
        return loc, found


def fused(element: pp.ParserElement) -> pp.ParserElement:
    """An element that takes the same texts, and gives the same subfields and faults. Blanks and tabs are text to it."""
    return _fused(element).leave_whitespace().parse_with_tabs()


def _fused(element: pp.ParserElement) -> pp.ParserElement:
    if run := _run_of(element):
        return _Fused(run)
    if isinstance(element, pp.And):
        return pp.And(list(_fused_in_a_row(element)))
    if isinstance(element, pp.MatchFirst):
        return pp.MatchFirst(map(_fused, element.exprs))
    if isinstance(element, pp.ZeroOrMore) and not getattr(element, "max_count", None):
        return _Repeated(run) if (run := _run_of(element.expr)) else element
    return element


def _fused_in_a_row(sequence: pp.And) -> Iterator[pp.ParserElement]:
    waiting: _Run | None = None
    for element in _members(sequence):
        run = _run_of(element)
        if waiting and run and (both := _one_after_the_other([waiting, run])):
            waiting = both
            continue
        if waiting:
            yield _Fused(waiting)
        if not (waiting := run):
            yield _fused(element)
    if waiting:
        yield _Fused(waiting)


def _members(sequence: pp.And) -> Iterator[pp.ParserElement]:
    for element in sequence.exprs:
        yield from _members(element) if isinstance(element, pp.And) else [element]


def _run_of(element: pp.ParserElement) -> _Run | None:
    """None for a loop, and for any element that this module does not know."""
    if element.parseAction or element.resultsName:
        return None
    if isinstance(element, pp.Token):
        return _run_of_a_token(element)
    runs = [run for inner in element.recurse() if (run := _run_of(inner))]
    if not runs or len(runs) < len(element.recurse()):
        return None
    if isinstance(element, pp.And):
        return _one_after_the_other(runs)
    groups = tuple(group for run in runs for group in run.groups)
    choice = "|".join(run.pattern for run in runs)
    match element:
        case pp.MatchFirst():
            return _Run(f"(?>{choice})", groups, all(run.may_fail for run in runs))
        case pp.Opt():
            return _Run(f"(?>{choice}|)", groups, may_fail=False)
        case pp.FollowedBy() if not groups:
            return _Run(f"(?={choice})")
        case Captured() if not groups:
            return _named(f"(?P<value>{choice})", element.sign)
    return None


def _run_of_a_token(token: pp.Token) -> _Run | None:
    if isinstance(token, pp.Regex):
        pattern = f"(?>(?s:{token.pattern}))" if token.flags & re.DOTALL else f"(?>{token.pattern})"
        if isinstance(token, Fault):
            return _named(f"(?P<value>{pattern})", token.expected)
        return _named(pattern, token.sign) if isinstance(token, Value) else _Run(pattern)
    if isinstance(token, pp.NoMatch):
        return _Run("(?!)")
    return _Run(r"\Z") if isinstance(token, pp.StringEnd) else None


def _named(pattern: str, meaning: Sign | str) -> _Run:
    name = f"value{next(_group_numbers)}"
    return _Run(pattern.replace("(?P<value>", f"(?P<{name}>"), ((name, meaning),))


def _one_after_the_other(runs: list[_Run]) -> _Run | None:
    """A fault ends the parse, so nothing that could still fail may follow one."""
    for position, run in enumerate(runs):
        if run.has_a_fault and any(later.may_fail for later in runs[position + 1 :]):
            return None
    groups = tuple(group for run in runs for group in run.groups)
    return _Run("".join(run.pattern for run in runs), groups, any(run.may_fail for run in runs))
