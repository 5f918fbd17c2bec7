"""The notes of a department go into those of a volume, after `Abt.: `."""

import re
from collections.abc import Iterator, Sequence

from pica3marc.links.resolver import script_of
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import expand_tags

from .comparing import comparable_text, is_held
from .placing import add_pair, add_twins, is_repeatable, put_pair, put_twin
from .script_pairs import Pair, pairs_of, prefix_of, without_prefix

NOTES = "4201 4203 4204 4207 4209 4214-4219 4221-4227 4229 4234 4237"
LEAD_IN = "Abt.: "
_EARLIER_LEAD_IN = re.compile(rf"(?:\A| - ){re.escape(LEAD_IN)}")


def add_notes(department: Record, volume: Record) -> Iterator[Field]:
    """Yields the fields that found no place."""
    for tag in expand_tags(NOTES):
        texts: list[Pair] = []
        for note in pairs_of(department.fields(tag)):
            own = volume.fields(tag)
            if is_held(note.regular, own):
                yield from add_twins(note, pairs_of(own), volume)
            elif not all(map(_is_plain_text, note.fields)):
                yield from _add_structured(note, volume)
            elif not all(_is_part_of(field, own) for field in note.fields):
                texts.append(note)
        if texts:
            _append(texts, volume, tag)


def _is_plain_text(note: Field) -> bool:
    return [code for code, _ in without_prefix(note)] == ["a"]


def _is_part_of(note: Field, own: Sequence[Field]) -> bool:
    """The volume has this note from a department already."""
    parts = (part for field in own for part in _EARLIER_LEAD_IN.split(field.get("a")))
    return comparable_text(note.get("a")).rstrip(".") in (comparable_text(part).rstrip(".") for part in parts)


def _add_structured(note: Pair, volume: Record) -> list[Field]:
    """A note with further subfields cannot be joined to another, so it moves as a field of its own."""
    introduced = Pair([field.copy() for field in note.fields])
    for field in introduced.fields:
        if field.get("a"):
            field["a"] = LEAD_IN + field.get("a")
    return note.fields if add_pair(introduced, volume) else []


def _append(notes: Sequence[Pair], volume: Record, tag: str) -> None:
    """Each script goes to the same script of the volume's last note."""
    by_script: dict[str, list[Field]] = {}
    for note in notes:
        for field in (note.regular, *note.twins):
            by_script.setdefault(script_of(field), []).append(field)
    own = pairs_of(volume.fields(tag))
    if is_repeatable(tag, volume):
        own = [note for note in own if _is_plain_text(note.regular) and script_of(note.regular) in by_script]
    target = own[-1] if own else None
    for script, fields in by_script.items():
        text = LEAD_IN + _sentences([field.get("a") for field in fields])
        added = fields[0].with_subfields([*prefix_of(fields[0]), ("a", text)])
        if target is None:
            target = put_pair(Pair([added]), volume)
        elif same_script := target.in_script(script):
            same_script["a"] = _sentences([same_script.get("a"), text])
        else:
            put_twin(added, target, volume)


def _sentences(notes: Sequence[str]) -> str:
    *earlier, last = notes
    return "".join(f"{with_full_stop(note)} - " for note in earlier if note) + last


def with_full_stop(text: str) -> str:
    return text if text.endswith(".") else f"{text}."
