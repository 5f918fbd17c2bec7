"""Runs the `MARC_STEPS` of a site on the finished record, and checks what each has done."""

from __future__ import annotations

import inspect
from collections.abc import Iterator
from typing import TYPE_CHECKING
from unicodedata import normalize

from pica3marc.dialects.site_fields import Warn, checked_field, is_marc_field, merge_repeats, parts_of
from pica3marc.dialects.site_functions import call_site_code, site_context
from pica3marc.dialects.site_mapping import MarcStep, line_of_error
from pica3marc.marc import writers
from pica3marc.marc.context import RecordContext
from pica3marc.marc.packed_record import PackedRecord, UnicodeForm, pack_record
from pica3marc.reporting.findings import MAPPING_INVALID, Rejected, Reporter, finding_about
from pica3marc_mappings.tables.rules import LEADER, MarcField, control_field

if TYPE_CHECKING:
    import pymarc

_LENGTH_OF_LEADER = 24


class MarcSteps:
    """Runs a site's steps on finished records."""

    def __init__(self, steps: list[MarcStep], form: UnicodeForm, *, skips_failures: bool = False) -> None:
        """With `skips_failures`, a step that raises is reported, and keeps what it has done until then."""
        self._steps = steps
        self._form = form
        self._skips_failures = skips_failures

    def apply(self, marc: PackedRecord, context: RecordContext, report: Reporter) -> PackedRecord:
        """Returns the record as the steps leave it, in the form of the output. Raises `Rejected` if one fails."""
        for step in self._steps:
            try:
                marc = self._run(step, _in_form(marc, "NFC"), context, report)
            except Exception as error:  # A site's step can raise anything, and one record must not end the run.
                raise _rejection(step, error, context) from error
        for finding in context.findings:
            report(finding)
        return _in_form(marc, self._form)

    def _run(self, step: MarcStep, before: PackedRecord, context: RecordContext, report: Reporter) -> PackedRecord:
        def warn(message: str, rule: str = MAPPING_INVALID) -> None:
            context.warn(rule, None, f"{message} (the step {step.name}, {step.written_at})")

        record = _as_pymarc(before)
        old_fields = list(record.fields)
        try:
            returned = call_site_code(step.function, record, site_context(context, step.written_at))
        except Exception as error:
            if not self._skips_failures:
                raise
            report(_rejection(step, error, context).finding)
            returned = None
        changed = _record_meant(record, returned, warn)
        _warn_of_empty_new_fields(changed, old_fields, warn)
        fields = [_checked_leader(changed.leader, before.leader, warn), *_checked_fields(changed, before, warn)]
        after, damaged_tags = pack_record(fields)
        if damaged_tags:
            warn(f"a control character became a blank in {', '.join(damaged_tags)}", "control-character")
        if "001" in dict(before.controls) and "001" not in dict(after.controls):
            warn("the record has lost its 001, by which links, holdings and updates find it")
        return after


def _rejection(step: MarcStep, error: Exception, context: RecordContext) -> Rejected:
    line = line_of_error(error, step.written_at.file) or step.written_at.line
    place = step.written_at._replace(line=line)
    cause = " ".join(str(error).split())  # Some messages of pymarc have several lines.
    if type(error) is KeyError and not cause:  # pymarc does not say which field it has not found.
        cause = "the record lacks a field that this line asks for"
    message = f"the step {step.name} failed with {type(error).__name__}: {cause} ({place})"
    return Rejected(finding_about(context.record, None, "rule-failed", "error", message))


def _in_form(marc: PackedRecord, form: UnicodeForm) -> PackedRecord:
    controls = [(tag, normalize(form, data)) for tag, data in marc.controls]
    return marc._replace(controls=controls, text=normalize(form, marc.text))


def _as_pymarc(marc: PackedRecord) -> pymarc.Record:
    record = writers.to_pymarc(marc)
    # pymarc takes a tag with letters, such as FMT, for that of a data field, and drops its data.
    for field, (_, data) in zip(record.fields, marc.control_fields, strict=False):
        field.control_field = True
        field.data = data
    return record


def _record_meant(given: pymarc.Record, returned: object, warn: Warn) -> pymarc.Record:
    """Returns the record that a step has returned, or else the one that it was given."""
    if isinstance(returned, type(given)):
        return returned
    if inspect.isgenerator(returned) or inspect.iscoroutine(returned):
        raise ValueError("a step cannot yield; it changes marc, as with marc.add_ordered_field(field)")
    if returned is False:
        warn("the step returned False, which has no effect; a step cannot leave out a record")
    values = returned if isinstance(returned, list) else [returned]
    if any(is_marc_field(value) and value not in given.fields for value in values):
        warn("the step returned a field, which has no effect; marc.add_ordered_field(field) adds it")
    return given


def _warn_of_empty_new_fields(record: pymarc.Record, old_fields: list[pymarc.Field], warn: Warn) -> None:
    """Warns of each new field with no content. pymarc makes one, in silence, of `Field("590", data="Text")`."""
    old_ids = set(map(id, old_fields))
    for field in record.fields:
        is_new_pymarc_field = id(field) not in old_ids and hasattr(field, "control_field")
        if is_new_pymarc_field and not (field.data if field.control_field else field.subfields):
            argument = "data=" if field.control_field else "subfields="
            warn(f"the new {field.tag} is empty, so it is left out; pymarc takes its content from {argument}")


def _checked_leader(given: object, before: str, warn: Warn) -> MarcField:
    """Returns the leader, in which the positions that describe the file's structure are as they were."""
    leader = str(given or "")
    if not leader[5:9].strip():
        warn("the record has lost its leader, so it gets the former one")
        leader = before
    if len(leader) != _LENGTH_OF_LEADER or not (leader.isascii() and leader.isprintable()):
        raise ValueError(f"the leader must have {_LENGTH_OF_LEADER} ASCII characters, and it is {leader!r}")
    status_and_type = leader[5:9]
    cataloguing_codes = leader[17:20]
    sound_leader = before[:5] + status_and_type + before[9:17] + cataloguing_codes + before[20:]
    if leader[9] != before[9]:
        warn("leader/09 stays a, since the record is in Unicode")
    return control_field(LEADER, sound_leader)


def _checked_fields(record: pymarc.Record, before: PackedRecord, warn: Warn) -> list[MarcField]:
    """Returns the fields of a record. Only those that a step has added or changed are checked."""
    _, *former_fields = before.fields()
    fields = []
    new_ids = set()
    for given, former in _with_former_fields(record, former_fields):
        field = former or checked_field(given, warn)
        fields.append(field)
        if not former:
            new_ids.add(id(field))
    return merge_repeats(fields, lambda field: id(field) in new_ids, lambda _, message: warn(message))


def _with_former_fields(
    record: pymarc.Record, former_fields: list[MarcField]
) -> Iterator[tuple[object, MarcField | None]]:
    """Yields each field with the former field that it equals, or with None. A former field matches only once."""
    unmatched: dict[str, list[MarcField]] = {}
    for former in former_fields:
        unmatched.setdefault(_content(former), []).append(former)
    for given in record.fields:
        equal_fields = unmatched.get(_content(given)) if is_marc_field(given) else None
        yield given, equal_fields.pop() if equal_fields else None


def _content(field: object) -> str:
    """Returns a text that is the same for a field of pymarc and the `MarcField` that it was made from."""
    tag, indicators, subfields = parts_of(field)
    pairs = [tuple(pair) if isinstance(pair, tuple) else pair for pair in subfields]
    return repr((tag, list(indicators or ""), pairs))
