"""Defines what a rule of `check` is: a function with `@rule` that takes a `CheckContext` and yields `Violation`s."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from pica3marc.links.index import Index
from pica3marc.links.resolver import Resolver
from pica3marc.migrate.duplicate_sets import SetGroups
from pica3marc.reporting.findings import Level
from pica3marc.reporting.registry import CHECK, Commands, FindingKind, register
from pica3marc_mappings.model.record import Field, Record

from .backlinks import Backlinks
from .levels import level_of, pad_type
from .link_fields import LinkSigns, link_signs_of, without_twins
from .zdb_numbers import ZdbNumbers

DialectNames = tuple[str, ...] | None
"""The dialects for which a rule holds. None stands for all, even for one that is added later."""
FOR_DNB: DialectNames = ("dnb",)
FOR_BOTH: DialectNames = ("dnb", "k10plus")
FOR_ALL: DialectNames = None

# The PICA3 tags of the fields that link to a title.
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
    """The position of the record in the index."""
    index: Index
    resolver: Resolver
    duplicate_sets: SetGroups
    backlinks: Backlinks
    zdb_numbers: ZdbNumbers

    @property
    def level(self) -> str:
        return level_of(self.type)

    @property
    def link_signs(self) -> LinkSigns:
        return link_signs_of(self.record.directory)

    def fields(self, tags: str) -> list[Field]:
        """Returns the fields of the record with these PICA3 tags, such as `4020 4241-4245`."""
        return self.record.fields(tags)

    def without_twins(self, tags: str) -> list[Field]:
        """Returns the fields with these tags, except those that only repeat another in an original script."""
        return without_twins(self.record.fields(tags))

    def links(self, tags: str) -> list[Field]:
        """Returns the fields with these tags that hold an IDN."""
        return [field for field in self.record.fields(tags) if field.link]

    def type_of_target(self, link: Field) -> str:
        """Returns the padded type of a link's target, from its record or else the expansion. Blank if neither tells."""
        target = self.index.get(link.link) or self.resolver.expanded(link)
        return pad_type(target.type if target else "")


class Violation(NamedTuple):
    """One case in which a record breaks a rule."""

    field: Field | None
    message: str
    """The advice on what to change."""
    mark: str = ""
    """The part of the field's PICA3 line that is at fault."""


CheckFunction = Callable[[CheckContext], Iterator[Violation]]


class CheckRule(NamedTuple):
    """A rule of `check`, as `@rule` makes it of a function."""

    name: str
    level: Level
    description: str
    function: CheckFunction
    holds_for: DialectNames

    def applies_to(self, dialect_name: str) -> bool:
        return not self.holds_for or dialect_name in self.holds_for


RULES: list[CheckRule] = []
"""All rules of `check`, in the order in which `@rule` has met them."""


def rule(
    level: Level, holds_for: DialectNames, *, level_elsewhere: Level | None = None, also_in: Commands = ()
) -> Callable[[CheckFunction], CheckRule]:
    """Returns a decorator that makes a function a rule of `check`, and enters it in the registry of findings.

    The function's name, with hyphens, is the name of the finding. Its docstring is the meaning, and after
    "What to do:" the advice. `explain` and the manual show both. `also_in` names other commands that report the
    finding too, and `level_elsewhere` is the level that it has there, if that differs.
    """

    def register_rule(function: CheckFunction) -> CheckRule:
        name = function.__name__.replace("_", "-")
        docstring = " ".join((function.__doc__ or "").split())
        meaning, _, advice = docstring.partition(" What to do: ")
        commands = tuple(dict.fromkeys((*CHECK, *also_in)))
        levels = (level, level_elsewhere) if level_elsewhere else (level,)
        register(FindingKind(name, levels, commands, meaning, advice))
        check_rule = CheckRule(name, level, meaning, function, holds_for)
        RULES.append(check_rule)
        return check_rule

    return register_rule
