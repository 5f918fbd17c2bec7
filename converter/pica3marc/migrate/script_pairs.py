"""Original script: the fields that say one thing in several scripts are compared and moved together."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from pica3marc.links.resolver import script_of
from pica3marc_mappings.grammar.script_prefix import PAIR, SCRIPT, prefix_length
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield

PAIR_NUMBERS = tuple(f"{number:02}" for number in range(1, 100))


@dataclass(frozen=True, slots=True)
class Pair:
    """A field with its twins in other scripts. Most fields have none."""

    fields: list[Field]

    @property
    def regular(self) -> Field:
        """The field in Latin script, if there is one."""
        return self.in_script("") or self.fields[0]

    @property
    def twins(self) -> list[Field]:
        return [field for field in self.fields if field is not self.regular]

    def in_script(self, script: str) -> Field | None:
        """The empty string stands for Latin script."""
        return next((field for field in self.fields if script_of(field) == script), None)


def pairs_of(fields: Iterable[Field]) -> list[Pair]:
    """Where two pairs share a number, each field joins the first one that lacks its script."""
    pairs: list[Pair] = []
    by_number: dict[tuple[str, str], list[Pair]] = defaultdict(list)
    for field in fields:
        same_number = by_number[field.plus, number_of(field)] if is_marked(field) else []
        if pair := next((pair for pair in same_number if not pair.in_script(script_of(field))), None):
            pair.fields.append(field)
        else:
            pairs.append(Pair([field]))
            same_number.append(pairs[-1])
    return pairs


def regular_fields(record: Record, tags: str) -> list[Field]:
    return [pair.regular for pair in pairs_of(record.fields(tags))]


def prefix_of(field: Field) -> tuple[Subfield, ...]:
    return field.subfields[: prefix_length(field.subfields)]


def without_prefix(field: Field) -> tuple[Subfield, ...]:
    return field.subfields[len(prefix_of(field)) :]


def is_marked(field: Field) -> bool:
    return SCRIPT in dict(prefix_of(field))


def number_of(field: Field) -> str:
    return field.get(PAIR).zfill(2)


def free_number(record: Record, tag: str, wanted: str) -> str:
    """Pairs are numbered for each tag. If all numbers are taken, their order still tells them apart."""
    used = {number_of(field) for field in record.fields(tag) if is_marked(field)}
    preferred = [wanted] if wanted in PAIR_NUMBERS else []
    return next((number for number in (*preferred, *PAIR_NUMBERS) if number not in used), wanted)


def set_number(field: Field, number: str) -> None:
    """A field that names no script becomes the Latin one of a pair."""
    prefix = {PAIR: number, SCRIPT: "Latn"} | {code: value for code, value in prefix_of(field) if code != PAIR}
    field.subfields = (*prefix.items(), *without_prefix(field))
