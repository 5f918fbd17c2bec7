"""Groups the fields that say one thing in several scripts, so that they are compared and moved together.

Such a field starts with a prefix like `$T01$UCyrl%%`, which gives the number of the pair and the script.
"""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from pica3marc.links.resolver import script_of
from pica3marc_mappings.grammar.script_prefix import PAIR, SCRIPT, prefix_length
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield

PAIR_NUMBERS = tuple(f"{number:02}" for number in range(1, 100))


class ScriptPair(NamedTuple):
    """A field with its twins in other scripts. Most fields have none."""

    fields: list[Field]

    @property
    def regular(self) -> Field:
        """The field in Latin script, or else the first one."""
        return self.in_script("") or self.fields[0]

    @property
    def twins(self) -> list[Field]:
        """All fields but the regular one."""
        return [field for field in self.fields if field is not self.regular]

    def in_script(self, script: str) -> Field | None:
        """Returns the field in this script. The empty string stands for Latin script."""
        return next((field for field in self.fields if script_of(field) == script), None)


def pairs_of(fields: Iterable[Field]) -> list[ScriptPair]:
    """Returns the fields grouped into pairs, in their order. A field with no twin is a pair by itself.

    Where two pairs share a number, each field joins the first one that lacks its script.
    """
    pairs: list[ScriptPair] = []
    by_number: dict[tuple[str, str], list[ScriptPair]] = defaultdict(list)
    for field in fields:
        if not has_script_code(field):
            pairs.append(ScriptPair([field]))
            continue
        same_number = by_number[field.plus, pair_number(field)]
        pair = next((other for other in same_number if not other.in_script(script_of(field))), None)
        if pair is None:
            pair = ScriptPair([])
            pairs.append(pair)
            same_number.append(pair)
        pair.fields.append(field)
    return pairs


def regular_fields(record: Record, tags: str) -> list[Field]:
    """Returns the fields with these tags, without their original-script twins."""
    return [pair.regular for pair in pairs_of(record.fields(tags))]


def prefix_of(field: Field) -> tuple[Subfield, ...]:
    """Returns the subfields `$T`, `$U` and `$L` at the start of a field."""
    return field.subfields[: prefix_length(field.subfields)]


def without_prefix(field: Field) -> tuple[Subfield, ...]:
    return field.subfields[len(prefix_of(field)) :]


def has_script_code(field: Field) -> bool:
    return SCRIPT in dict(prefix_of(field))


def pair_number(field: Field) -> str:
    """Returns the `$T` of a field with two digits."""
    return field.get(PAIR).zfill(2)


def free_pair_number(record: Record, tag: str, wanted: str) -> str:
    """Returns `wanted` if no pair of this tag has that number, or else the lowest number that none has.

    If all numbers are taken it returns `wanted`, and the order of the pairs still tells them apart.
    """
    used = {pair_number(field) for field in record.fields(tag) if has_script_code(field)}
    preferred = [wanted] if wanted in PAIR_NUMBERS else []
    return next((number for number in (*preferred, *PAIR_NUMBERS) if number not in used), wanted)


def set_pair_number(field: Field, number: str) -> None:
    """Sets the `$T` of a field. A field that names no script becomes the Latin one of a pair."""
    prefix = {PAIR: number, SCRIPT: "Latn"}
    prefix.update((code, value) for code, value in prefix_of(field) if code != PAIR)
    field.subfields = (*prefix.items(), *without_prefix(field))
