"""Makes a composed grammar fast, by joining its small elements into one token.

pyparsing spends far more time in going from element to element than in matching. A run with no loop in it means the
same as one regular expression in which every choice is atomic.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import Any, NamedTuple

import pyparsing as pp

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.directory import Sign

from .elements import Captured, Fault, Value, subfield

_group_numbers = count()


class _Run(NamedTuple):
    pattern: str
    groups: tuple[tuple[str, Sign | str], ...] = ()
    """By name: the sign of a value, or what was expected at a fault."""
    may_fail: bool = True

    @property
    def has_a_fault(self) -> bool:
        return any(isinstance(meaning, str) for _, meaning in self.groups)


_Step = Callable[[str, int, list[Subfield]], int | None]
"""Reads on from a position in a text, and adds to the subfields. Gives the next position, or None for no match."""


class _Fused(pp.Token):
    def __init__(self, step: _Step) -> None:
        super().__init__()
        self._step = step
        self.set_name("a fused grammar")

    def parseImpl(self, instring: str, loc: int, do_actions: bool = True) -> tuple[int, Any]:
        found: list[Subfield] = []
        if (end := self._step(instring, loc, found)) is None:
            raise pp.ParseException(instring, loc, self.errmsg, self)
        return end, found


def fused(element: pp.ParserElement) -> pp.ParserElement:
    """An element that takes the same texts, and gives the same subfields and faults. Blanks and tabs are text to it."""
    step = _step_of(element)
    return (_Fused(step) if step else element).leave_whitespace().parse_with_tabs()


def _step_of(element: pp.ParserElement) -> _Step | None:
    """None if it holds an element that this module does not know."""
    if run := _run_of(element):
        return _once(run)
    if element.parseAction or element.resultsName:
        return None
    if isinstance(element, pp.ZeroOrMore) and not getattr(element, "max_count", None):
        return _repeatedly(step) if (step := _step_of(element.expr)) else None
    if isinstance(element, pp.And):
        return _combined(_in_a_row, list(_steps_of_a_sequence(element)))
    if isinstance(element, pp.MatchFirst):
        return _combined(_first_of, list(map(_step_of, element.exprs)))
    return None


def _combined(combine: Callable[[Sequence[_Step]], _Step], steps: list[_Step | None]) -> _Step | None:
    return combine(list(filter(None, steps))) if all(steps) else None


def _once(run: _Run) -> _Step:
    pattern = re.compile(run.pattern)
    groups = [(pattern.groupindex[name], meaning) for name, meaning in run.groups]

    def step(text: str, position: int, found: list[Subfield]) -> int | None:
        if not (match := pattern.match(text, position)):
            return None
        for group, meaning in groups:
            if (value := match[group]) is not None:
                if isinstance(meaning, str):
                    raise pp.ParseFatalException(text, match.end(group), meaning)
                found += subfield(meaning, value)
        return match.end()

    return step


def _repeatedly(once: _Step) -> _Step:
    def step(text: str, position: int, found: list[Subfield]) -> int:
        while (end := once(text, position, found)) is not None:
            position = end
        return position

    return step


def _in_a_row(steps: Sequence[_Step]) -> _Step:
    def step(text: str, position: int, found: list[Subfield]) -> int | None:
        count_before = len(found)
        for member in steps:
            if (end := member(text, position, found)) is None:
                del found[count_before:]
                return None
            position = end
        return position

    return step


def _first_of(steps: Sequence[_Step]) -> _Step:
    def step(text: str, position: int, found: list[Subfield]) -> int | None:
        for choice in steps:
            if (end := choice(text, position, found)) is not None:
                return end
        return None

    return step


def _steps_of_a_sequence(sequence: pp.And) -> Iterator[_Step | None]:
    waiting: _Run | None = None
    for element in _members(sequence):
        run = _run_of(element)
        if waiting and run and (both := _one_after_the_other([waiting, run])):
            waiting = both
            continue
        if waiting:
            yield _once(waiting)
        if not (waiting := run):
            yield _step_of(element)
    if waiting:
        yield _once(waiting)


def _members(sequence: pp.ParserElement) -> Iterator[pp.ParserElement]:
    for element in sequence.recurse():
        is_plain_sequence = isinstance(element, pp.And) and not element.parseAction and not element.resultsName
        yield from _members(element) if is_plain_sequence else [element]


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
