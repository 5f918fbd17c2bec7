"""What a rule is, and what it gets to see."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pica3marc.links.index import Index
from pica3marc.links.resolver import Resolver
from pica3marc.migrate.duplicate_sets import SetGroups
from pica3marc.reporting.findings import Level
from pica3marc.reporting.registry import FindingKind, register
from pica3marc_mappings.model.record import Field, Record

from .backlinks import Backlinks
from .levels import level_of
from .spelling import Spelling, spelling_in
from .twins import without_twins
from .zdb_numbers import ZdbNumbers

Dialects = tuple[str, ...] | None
"""By name."""
FOR_DNB: Dialects = ("dnb",)
FOR_BOTH: Dialects = ("dnb", "k10plus")
FOR_ALL: Dialects = None

RELATED = "4241-4249 4255 4256 4261 4262 4276"
SERIES = "4120-4122 4180-4182"
HIERARCHY = "4000 4140 4160 4120-4129 4180-4189"
TITLE_LINKS = f"1600 4105 {HIERARCHY} {RELATED}"


@dataclass(frozen=True, slots=True)
class CheckContext:
    """The record under check, and the others around it."""

    record: Record
    type: str
    """Field 0500, padded to four positions."""
    position: int
    index: Index
    resolver: Resolver
    duplicate_sets: SetGroups
    backlinks: Backlinks
    zdb_numbers: ZdbNumbers

    @property
    def level(self) -> str:
        return level_of(self.type)

    @property
    def spelling(self) -> Spelling:
        return spelling_in(self.record.directory)

    def fields(self, tags: str) -> list[Field]:
        return self.record.fields(tags)

    def without_twins(self, tags: str) -> list[Field]:
        return without_twins(self.record.fields(tags))

    def links(self, tags: str) -> list[Field]:
        return [field for field in self.record.fields(tags) if field.link]

    def type_of_target(self, link: Field) -> str:
        """From the target if it is at hand, else from the expansion. Blank where neither tells."""
        target = self.index.get(link.link) or self.resolver.expanded(link)
        return (target.type if target else "").ljust(4)


class Violation(NamedTuple):
    field: Field | None
    message: str
    """It says what to change."""
    mark: str = ""
    """The part of the field's PICA3 line that is at fault."""


Test = Callable[[CheckContext], Iterator[Violation]]


class CheckRule(NamedTuple):
    name: str
    level: Level
    description: str
    test: Test
    holds_for: Dialects


RULES: list[CheckRule] = []
"""All rules of `check`, in the order in which `@rule` has met them."""


def rule(level: Level, holds_for: Dialects, *, level_elsewhere: Level | None = None) -> Callable[[Test], CheckRule]:
    """Returns a decorator that makes a function a rule of `check`, and enters it in the registry of findings.

    The function's name, with hyphens, is the name of the finding. Its docstring is the meaning, which `explain` and
    the manual show. `level_elsewhere` is for a finding that other commands report too, with another level.
    """

    def register_rule(test: Test) -> CheckRule:
        name = test.__name__.replace("_", "-")
        meaning = " ".join((test.__doc__ or "").split())
        levels = (level, level_elsewhere) if level_elsewhere else (level,)
        register(FindingKind(name, levels, meaning))
        RULES.append(CheckRule(name, level, meaning, test, holds_for))
        return RULES[-1]

    return register_rule
