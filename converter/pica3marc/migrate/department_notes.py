"""Adds the notes of a department to those of a volume, after `Abt.: `."""

import re
from collections.abc import Iterator, Sequence

from pica3marc.links.resolver import script_of
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import expand_tags

from .comparing import comparable_text, is_contained
from .placing import add_pair, add_twins, is_repeatable, put_pair, put_twin
from .script_pairs import ScriptPair, pairs_of, prefix_of, without_prefix

NOTES = "4201 4203 4204 4207 4209 4214-4219 4221-4227 4229 4234 4237"
LEAD_IN = "Abt.: "
# The lead-in as it stands in a note that a department has added to: `Own note. - Abt.: Added note`.
_EARLIER_LEAD_IN = re.compile(rf"(?:\A| - ){re.escape(LEAD_IN)}")


def add_notes(department: Record, volume: Record) -> Iterator[Field]:
    """Adds the notes of a department to a volume, and yields those that the volume cannot take."""
    for tag in expand_tags(NOTES):
        plain_notes: list[ScriptPair] = []
        for note in pairs_of(department.fields(tag)):
            own = volume.fields(tag)
            if is_contained(note.regular, own):
                yield from add_twins(note, pairs_of(own), volume)
            elif not all(map(_is_plain_text, note.fields)):
                yield from _add_structured_note(note, volume)
            elif not all(_is_added_already(field, own) for field in note.fields):
                plain_notes.append(note)
        if plain_notes:
            _append_plain_notes(plain_notes, volume, tag)


def _is_plain_text(note: Field) -> bool:
    """Returns whether a note has one `$a` and nothing else."""
    return [code for code, _ in without_prefix(note)] == ["a"]


def _is_added_already(note: Field, own: Sequence[Field]) -> bool:
    """Returns whether the text of a note is one of the parts of the volume's `own` notes."""
    parts = (part for field in own for part in _EARLIER_LEAD_IN.split(field.get("a")))
    text = comparable_text(note.get("a")).rstrip(".")
    return any(comparable_text(part).rstrip(".") == text for part in parts)


def _add_structured_note(note: ScriptPair, volume: Record) -> list[Field]:
    """Adds a note with further subfields as a field of its own, since it cannot be joined. Returns it if that fails."""
    with_lead_in = ScriptPair([field.copy() for field in note.fields])
    for field in with_lead_in.fields:
        if field.get("a"):
            field["a"] = LEAD_IN + field.get("a")
    not_added = add_pair(with_lead_in, volume)
    return note.fields if not_added else []


def _append_plain_notes(notes: Sequence[ScriptPair], volume: Record, tag: str) -> None:
    """Appends notes to the volume's last note with this tag, each script to the same script, or adds a new note."""
    by_script: dict[str, list[Field]] = {}
    for note in notes:
        for field in (note.regular, *note.twins):
            by_script.setdefault(script_of(field), []).append(field)
    own = pairs_of(volume.fields(tag))
    if is_repeatable(tag, volume):
        own = [note for note in own if _is_plain_text(note.regular) and script_of(note.regular) in by_script]
    target = own[-1] if own else None
    for script, fields in by_script.items():
        text = LEAD_IN + _join_notes([field.get("a") for field in fields])
        added = fields[0].with_subfields([*prefix_of(fields[0]), ("a", text)])
        if target is None:
            target = put_pair(ScriptPair([added]), volume)
        elif same_script := target.in_script(script):
            same_script["a"] = _join_notes([same_script.get("a"), text])
        else:
            put_twin(added, target, volume)


def _join_notes(notes: Sequence[str]) -> str:
    """Joins notes in the form `First. - Second. - Last`."""
    *earlier, last = notes
    return "".join(f"{with_full_stop(note)} - " for note in earlier if note) + last


def with_full_stop(text: str) -> str:
    return text if text.endswith(".") else f"{text}."
