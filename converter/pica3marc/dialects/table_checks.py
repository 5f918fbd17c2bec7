"""Finds the entries and rules of a site that have no effect, or not the one that was meant."""

import re
from collections.abc import Iterator, Sequence

from pica3marc.marc.plans import CompiledRule, TagPlans
from pica3marc.reporting.findings import Finding
from pica3marc_mappings.model.record import IDN_TAG, TYPE_TAG, can_be_a_tag
from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Directory, Entry
from pica3marc_mappings.tables.rules import Builder, Internal, Remove, Rule

from .site_fields import VALID_INDICATORS
from .unused_settings import no_effect

_MARC_TAGS = re.compile(r"[0-9][0-9X]{2}(-[0-9]{3})?|LDR")
_PLUS_TAG = re.compile("[0-2][0-9]{2}[A-Z@]")


def why_unknown(word: str, directory: Directory) -> str:
    """Returns why a tag, a range or a pattern names no field of the directory, or "" if it names one."""
    if _MARC_TAGS.fullmatch(word):
        return f"{word} looks like a MARC tag, where a PICA3 tag is needed; MARC_STEPS can change MARC fields"
    if any(tag in directory.by_pica3 for tag in expand_tags(word)):
        return ""
    if entry := directory.for_any_tag(word):
        return f"{word} must be given by its present PICA3 tag, {entry.pica3}"
    return f"{word} is not in the field directory"


def check_entries(entries: Sequence[Entry | Remove], shipped: Dialect, amended: Dialect) -> Iterator[Finding]:
    """Yields the findings on a site's `ENTRIES`."""
    for entry in entries:
        if isinstance(entry, Remove):
            yield from _check_tags(entry, shipped.directory)
        elif not can_be_a_tag(entry.pica3, shipped.directory) or not _PLUS_TAG.fullmatch(entry.tag):
            message = f'an Entry needs a PICA3 tag and then a PICA+ tag, as "4999", "047Z", not {entry!r}'
            yield no_effect(*entry.written_at, message)
        elif other := _displaced_by(entry, shipped.directory, amended.directory):
            message = (
                f"{entry.plus} is the PICA+ tag of {other.pica3} ({other.label}) too, so PICA+ input cannot tell it "
                f"from {entry.pica3}; choose a free tag, or put Remove({other.pica3!r}) into ENTRIES"
            )
            is_mapped = bool(TagPlans(amended)[other.pica3].uses)
            yield no_effect(*entry.written_at, message, "warning" if is_mapped else "info")


def _displaced_by(entry: Entry, shipped: Directory, amended: Directory) -> Entry | None:
    """Returns another field with the PICA+ tag of this one, unless the two share it in the shipped directory too."""
    replaced = shipped.by_pica3.get(entry.pica3)
    if replaced and (replaced.plus, replaced.counter) == (entry.plus, entry.counter):
        return None
    others = (other for other in amended if other.pica3 != entry.pica3 and other.plus == entry.plus)
    return next((other for other in others if not entry.counter or other.counter == entry.counter), None)


def check_rules(rules: Sequence[Rule | Internal | Remove], shipped: Dialect, amended: Dialect) -> Iterator[Finding]:
    """Yields the findings on a site's `RULES`."""
    for rule in rules:
        if isinstance(rule, Remove):
            yield from _check_removal(rule, shipped.directory, amended.directory)
            continue
        yield from _check_tags(rule, amended.directory)
        if isinstance(rule, Internal):
            yield from _check_internal(rule, TagPlans(amended))
        else:
            yield from _check_rule(rule, amended.directory)


def _check_tags(rule: Rule | Internal | Remove, *directories: Directory) -> Iterator[Finding]:
    """Yields a finding for each word in the rule's tags that none of the directories knows."""
    for word in rule.source.split():
        reasons = [why_unknown(word, directory) for directory in directories]
        if all(reasons):
            yield no_effect(*rule.written_at, f"{type(rule).__name__}: {reasons[0]}")


def _check_removal(removal: Remove, shipped: Directory, amended: Directory) -> Iterator[Finding]:
    yield from _check_tags(removal, shipped, amended)
    for tag in removal.source.split():
        entry = shipped.by_pica3.get(tag)
        if entry and entry.tag in (IDN_TAG, TYPE_TAG):
            message = f"Remove does not take away what {tag} gives every record; MARC_STEPS can change that"
            yield no_effect(*removal.written_at, message)


def _check_internal(internal: Internal, plans: TagPlans) -> Iterator[Finding]:
    """Yields a finding for the first field that a shipped rule maps although it is declared internal."""
    if internal.parts or internal.values:
        return
    for tag in expand_tags(internal.source):
        uses_by_code = plans[tag].uses
        declared_codes = internal.codes or uses_by_code.keys()  # With no codes, it is about the whole field.
        uses = [use for code in declared_codes for use in uses_by_code.get(code, ())]
        if any(not (isinstance(use.reader, CompiledRule) and use.reader.rule.is_own) for use in uses):
            message = f"Internal keeps nothing out of MARC, and a built-in rule still maps {tag}; add Remove({tag!r})"
            yield no_effect(*internal.written_at, message)
            return


def _check_rule(rule: Rule, directory: Directory) -> Iterator[Finding]:
    if isinstance(rule.target, Builder):
        if rule.subfields or rule.prepend or rule.append or rule.indicators != "  ":
            message = f"the rule for {rule.source} has a function, so its indicators and subfields have no effect"
            yield no_effect(*rule.written_at, message)
        return
    if not VALID_INDICATORS.fullmatch(rule.indicators):
        message = f"{rule.indicators!r} do not work as indicators; MARC allows digits, small letters and blanks"
        yield no_effect(*rule.written_at, message)
    entries = filter(None, map(directory.by_pica3.get, expand_tags(rule.source)))
    known_codes = {sign.code for entry in entries for sign in entry.signs}
    for code in sorted(set(rule.reads) - known_codes):
        # It is only an info, since PICA+ data may have subfields that the directory lacks.
        message = f"the field directory has no ${code} in {rule.source}; `pica3marc explain` lists the PICA+ codes"
        yield no_effect(*rule.written_at, message, "info")
