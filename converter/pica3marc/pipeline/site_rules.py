"""Checks a site's rules against the whole record: decomposed text, repeated fields, and what the profile changes."""

from collections.abc import Callable

from pica3marc.dialects.site_fields import merge_repeats
from pica3marc.dialects.site_mapping import Site
from pica3marc.reporting.findings import (
    MAPPING_IGNORED,
    MAPPING_INVALID,
    TEXT_DECOMPOSED,
    Finding,
    Reporter,
    finding_about,
)
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.tables.rules import MarcField, Rule


def decomposed_text_finding(site: Site) -> Finding:
    """Returns the finding that the site's functions get decomposed text. It names no record, so it is told once."""
    message = (
        f"the functions in {site.file} get decomposed text (NFD), in which a typed ü is not found; "
        'the line TEXT_FORM = "nfc" composes it'
    )
    return Finding(TEXT_DECOMPOSED, "info", "", 0, "", "", message)


def warn_of_profile_changes(
    fields: list[MarcField], describe_change: Callable[[MarcField], str], record: Record, report: Reporter
) -> None:
    """Warns of each field of the site's rules that the profile will drop, move or cut."""
    for field in filter(_is_own, fields):
        if change := describe_change(field):
            message = f"the profile {change}; a function in MARC_STEPS comes after the profile"
            report(_finding_on(field, record, MAPPING_IGNORED, message))


def merge_repeated_fields(fields: list[MarcField], record: Record, report: Reporter) -> list[MarcField]:
    """Returns the fields with a site's second 040 merged into the first. Warns of a repeat that cannot be merged."""

    def warn(field: MarcField, message: str) -> None:
        advice = "use Remove for the built-in rule, or change the first field in MARC_STEPS"
        report(_finding_on(field, record, MAPPING_INVALID, f"{message}; {advice}"))

    return merge_repeats(fields, _is_own, warn)


def _is_own(field: MarcField) -> bool:
    return isinstance(field.rule, Rule) and field.rule.is_own


def _finding_on(field: MarcField, record: Record, name: str, message: str) -> Finding:
    assert field.rule
    return finding_about(record, field.source, name, "warning", f"{message} ({field.rule.written_at})")
