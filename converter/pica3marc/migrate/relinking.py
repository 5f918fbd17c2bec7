"""Points links at another record, when the one they led to is merged or dissolved."""

import re
from collections.abc import Callable

from pica3marc.links.resolver import script_of
from pica3marc.reporting.findings import Reporter, finding_about
from pica3marc_mappings.dnb import expansions
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield

from .comparing import is_contained
from .migration import quote_fields, report_not_moved
from .script_pairs import pairs_of

# The record type at the start of an expansion, as in `--Ac--: Title`.
_TYPE_IN_EXPANSION = re.compile(r"\A-- ?\w+ ?--")
_FILING_TITLES = ("3210", "3220")

Redirection = Callable[[Field], Field | None]
"""A function that returns the field to replace a link with, or None if the link stays."""


def relink(link: Field, idn: str, text: str = "", dump_subfields: tuple[Subfield, ...] = ()) -> Field:
    """Returns a copy of a link that leads to this IDN. Its expansion is a `text` in `$8`, or as a dump has it."""
    subfields: list[Subfield] = []
    for code, value in link:
        if code == LINK:
            subfields.append((LINK, idn))
            if text:
                subfields.append((EXPANSION, text))
        elif code != EXPANSION:
            subfields.append((code, value))
    changed = link.with_subfields(subfields)
    changed.expansion = dump_subfields
    return changed


def relink_to_record(link: Field, target: Record) -> Field:
    """Returns a copy of a link that leads to `target`. If it had an expansion, it gets the target's, in its script."""
    if not link.get(EXPANSION) and not link.expansion:
        return relink(link, target.idn)
    script = script_of(link)
    if script and script not in map(script_of, target.fields("4000")):
        # Only the link knows the title in this script.
        text = _TYPE_IN_EXPANSION.sub(lambda _: f"--{target.type}--", link.get(EXPANSION))
        return relink(link, target.idn, text, link.expansion)
    entry = target.directory.for_pica3(link.pica3)
    shows_type = entry is not None and entry.shows_type
    return relink(link, target.idn, expansion_of(target, script, shows_type=shows_type))


def expansion_of(target: Record, script: str = "", *, shows_type: bool = False) -> str:
    """Returns the text that a link to `target` shows in `$8`, in this script as far as the target has it."""
    chosen = (pair.in_script(script) or pair.regular for pair in pairs_of(target))
    # A filing title in Latin script must not outrank the title in the script that was asked for.
    shown = (field for field in chosen if script_of(field) == script or field.pica3 not in _FILING_TITLES)
    return expansions.of_record(target.with_fields(shown), shows_type=shows_type)


def redirect_links(record: Record, redirection: Redirection, report: Reporter) -> Record:
    """Returns the record with its links redirected, or the record itself if none is.

    A link that would then lead to its own record, or be there twice, is removed and reported.
    """
    # Fields with the same content are equal, so only `id` tells them apart.
    replacements: dict[int, Field] = {}
    originals: dict[int, Field] = {}
    for field in record:
        replacement = redirection(field) if field.link else None
        if replacement:
            replacements[id(field)] = replacement
            originals[id(replacement)] = field
    if not replacements:
        return record
    result = record.with_fields(replacements.get(id(field)) or field.copy() for field in record)
    result.remove(*_find_useless_links(record, result, originals, report))
    return result


def _find_useless_links(record: Record, result: Record, originals: dict[int, Field], report: Reporter) -> list[Field]:
    """Reports and returns the redirected links in `result` that lead to their own record, or that it has already.

    `originals` has each link as it was in `record`, by the `id` of the field that replaced it.
    """
    useless_links: list[Field] = []
    kept_links = [field for field in result if field.link and id(field) not in originals]
    for pair in pairs_of(result):
        changed = [field for field in pair.fields if id(field) in originals]
        if not changed:
            continue
        as_given = [originals.get(id(field), field) for field in pair.fields]
        same_tag = [field for field in kept_links if field.tag == pair.regular.tag]
        if any(field.link == record.idn for field in changed):
            for field in as_given:
                report_not_moved(record, field, "this link would lead to its own record, so it is removed", report)
            useless_links += pair.fields
        elif len(changed) == len(pair.fields) and all(is_contained(field, same_tag) for field in changed):
            reason = f"the record has this link to {changed[0].link} already, so it is removed"
            report(finding_about(record, as_given[0], "link-redirected", "info", f"{reason}: {quote_fields(as_given)}"))
            useless_links += pair.fields
        else:
            kept_links += changed
    return useless_links
