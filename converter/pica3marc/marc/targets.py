"""Works out where in MARC the tables send each subfield, for `pica3marc explain` and the mapping reference."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry
from pica3marc_mappings.tables.rules import LEADER, RecordRule, in_other_profiles

from .plans import CompiledRule, SubfieldUse, TagPlans, each_code

NOT_NATIVE = "(standard)"
"""The ending of a place that exists only in the profiles other than native."""
# The start of a place that a rule declares, as in `800 810 $v` or `008/06,11-14`. A place such as `$a` has none.
_TAGS_AND_POSITIONS = re.compile(r"(?P<tags>(?: ?(?:\d{3}|LDR)\b)+)(?:/(?P<positions>(?:,?\d\d(?:-\d\d)?)+))?")


class Target(NamedTuple):
    """A place in MARC that a PICA subfield can go to."""

    tags: tuple[str, ...]
    """If there are several, the record or the value decides."""
    positions: str = ""
    """The positions in the leader or a control field, such as `06,11-14`."""
    indicators: str = ""
    """Known only if the rule is a table of subfields."""
    detail: str = ""
    """MARC subfields such as `$a $t`, or words such as `first indicator`."""
    is_native: bool = True
    """False if only the profiles other than native have this target."""

    def position_numbers(self) -> list[int]:
        """Returns each position: 6, 11, 12 and 13 for `06,11-13`."""
        numbers: list[int] = []
        for span in filter(None, self.positions.split(",")):
            first, _, last = span.partition("-")
            numbers += range(int(first), int(last or first) + 1)
        return numbers


class Targets:
    """The targets of the fields of one dialect."""

    def __init__(self, dialect: Dialect) -> None:
        self.plans = TagPlans(dialect)
        self._further_uses = _uses_in_also_reads(dialect)
        self._by_entry: dict[Entry, dict[str, list[Target]]] = {}

    def by_code(self, entry: Entry) -> dict[str, list[Target]]:
        """Returns the targets for each PICA+ code of a field that has any."""
        if entry not in self._by_entry:
            self._by_entry[entry] = self._collect(entry)
        return self._by_entry[entry]

    def _collect(self, entry: Entry) -> dict[str, list[Target]]:
        """Returns the targets by code. A rule that serves many fields may read codes that this one lacks."""
        uses = [(code, use) for code, of_code in self.plans[entry.pica3].uses.items() for use in of_code]
        uses += self._further_uses.get(entry.pica3, ())
        own_codes = {sign.code for sign in entry.signs}
        found: dict[str, list[Target]] = {}
        for code, use in uses:
            if code in own_codes or not entry.signs:
                targets = found.setdefault(code, [])
                targets += [target for target in _targets_of(use) if target not in targets]
        return found

    def of_field(self, entry: Entry) -> list[Target]:
        """Returns the targets of all subfields of a field, each once."""
        return list(dict.fromkeys(target for targets in self.by_code(entry).values() for target in targets))

    def marc_tags(self, entry: Entry, *, is_native: bool = True) -> list[str]:
        """Returns the MARC tags that a field can go to in the native profile, or else only in the others."""
        tags = {tag for target in self.of_field(entry) if target.is_native == is_native for tag in target.tags}
        if not is_native:
            tags -= set(self.marc_tags(entry))
        return sorted(tags, key=in_record_order)


def in_record_order(marc_tag: str) -> tuple[bool, str]:
    """Returns a sort key that puts the leader before the fields."""
    return marc_tag != LEADER, marc_tag


def _uses_in_also_reads(dialect: Dialect) -> dict[str, list[tuple[str, SubfieldUse]]]:
    """Returns, by PICA3 tag, each code that the `also_reads` of a rule names, with its use."""
    found: dict[str, list[tuple[str, SubfieldUse]]] = {}
    record_rules = [rule for rule in dialect.rules if isinstance(rule, RecordRule)]
    for rule in record_rules:
        for tags, reads in rule.also_reads.items():
            uses = [(code, SubfieldUse(rule, rule.targets, places)) for code, places in each_code(reads)]
            for tag in set(expand_tags(tags)) - dialect.hidden:
                found.setdefault(tag, []).extend(uses)
    return found


def _targets_of(use: SubfieldUse) -> Iterator[Target]:
    """Yields a target for each place that a rule names for a subfield. A place with no tag has all tags of the rule."""
    rule = use.reader.rule if isinstance(use.reader, CompiledRule) else use.reader
    indicators = use.reader.rule.indicators if use.is_copy and isinstance(use.reader, CompiledRule) else ""
    for place in use.subfields.split(";"):
        is_native = rule.when is not in_other_profiles and not place.endswith(NOT_NATIVE)
        text = place.removesuffix(NOT_NATIVE).strip()
        if start := _TAGS_AND_POSITIONS.match(text):
            tags = tuple(start["tags"].split())
            yield Target(tags, start["positions"] or "", indicators, text[start.end() :].strip(), is_native)
        else:
            yield Target(tuple(use.tags.split()), "", indicators, text, is_native)
