"""Points links at another record, when the one they led to is merged or dissolved."""

import re
from collections.abc import Callable

from pica3marc.links.resolver import script_of
from pica3marc.reporting.findings import Reporter, finding_about
from pica3marc_mappings.dnb import expansions
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield

from .comparing import is_held
from .migration import not_moved, quoted
from .script_pairs import pairs_of

_TYPE_IN_EXPANSION = re.compile(r"\A-- ?\w+ ?--")
_FILING_TITLES = ("3210", "3220")

Redirection = Callable[[Field], Field | None]
"""Gives the field that takes the place of a link, or None if the link stays."""


def relinked(link: Field, idn: str, text: str = "", dump: tuple[Subfield, ...] = ()) -> Field:
    """A link to another record, with that record's expansion as text or as a dump has it."""
    subfields: list[Subfield] = []
    for code, value in link:
        if code == LINK:
            subfields += [(LINK, idn), (EXPANSION, text)] if text else [(LINK, idn)]
        elif code != EXPANSION:
            subfields.append((code, value))
    changed = link.with_subfields(subfields)
    changed.expansion = dump
    return changed


def relinked_to(link: Field, target: Record) -> Field:
    """A link that had an expansion gets that of its new target, in its own script."""
    if not link.get(EXPANSION) and not link.expansion:
        return relinked(link, target.idn)
    script = script_of(link)
    if script and script not in map(script_of, target.fields("4000")):
        # Only the link knows the title in this script.
        text = _TYPE_IN_EXPANSION.sub(lambda _: f"--{target.type}--", link.get(EXPANSION))
        return relinked(link, target.idn, text, link.expansion)
    entry = target.directory.for_pica3(link.pica3)
    return relinked(link, target.idn, expansion_of(target, script, shows_type=bool(entry and entry.shows_type)))


def expansion_of(target: Record, script: str = "", *, shows_type: bool = False) -> str:
    chosen = (pair.in_script(script) or pair.regular for pair in pairs_of(target))
    # A filing title in Latin script must not outrank the title in the script that was asked for.
    shown = (field for field in chosen if script_of(field) == script or field.pica3 not in _FILING_TITLES)
    return expansions.of_record(target.with_fields(shown), shows_type=shows_type)


def redirected(record: Record, redirection: Redirection, report: Reporter) -> Record:
    """The record with its links redirected, less those that would then lead to itself or be there twice."""
    replacements = {id(field): new for field in record if field.link and (new := redirection(field))}
    if not replacements:
        return record
    originals = {id(replacements[id(field)]): field for field in record if id(field) in replacements}
    result = record.with_fields(replacements.get(id(field)) or field.copy() for field in record)
    settled = [field for field in result if field.link and id(field) not in originals]
    for pair in pairs_of(result):
        changed = [field for field in pair.fields if id(field) in originals]
        if not changed:
            continue
        as_given = [originals.get(id(field), field) for field in pair.fields]
        others = [field for field in settled if field.tag == pair.regular.tag]
        if any(field.link == record.idn for field in changed):
            for field in as_given:
                not_moved(record, field, "this link would lead to its own record, so it is removed", report)
            result.remove(*pair.fields)
        elif len(changed) == len(pair.fields) and all(is_held(field, others) for field in changed):
            message = f"the record has this link to {changed[0].link} already, so it is removed: {quoted(as_given)}"
            report(finding_about(record, as_given[0], "link-redirected", "info", message))
            result.remove(*pair.fields)
        else:
            settled += changed
    return result
