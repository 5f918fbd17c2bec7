"""Puts fields of one record into another, and nothing twice. The `add_` functions return what found no place."""

from collections.abc import Sequence

from pica3marc.links.resolver import script_of
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import expand_tags

from .blocks import blocks, is_series, slots_of
from .comparing import block_content, is_held, is_same_name, is_same_series
from .script_pairs import Pair, free_number, is_marked, number_of, pairs_of, set_number

# The tags that a name may come from, and the run of tags in which it goes last.
NAME_RUNS = {
    "3000-3019": "3010-3019",
    "3050-3069": "3050-3069",
    "3100-3119": "3110-3119",
    "3150-3169": "3150-3169",
}
NAMES = " ".join(NAME_RUNS)
CREATORS = "3000 3100"


def put(field: Field, record: Record, tag: str = "", *, before: Field | None = None) -> Field:
    """Put a copy of a field into a record, under another tag if one is given."""
    entry = record.directory.for_pica3(tag) if tag and tag != field.pica3 else None
    copy = field.retagged(entry.pica3, entry.plus) if entry else field.copy()
    copy.line = 0
    record.insert(copy, before=before)
    return copy


def put_pair(pair: Pair, record: Record, tag: str = "", *, before: Field | None = None) -> Pair:
    """Put copies into a record, under a pair number that is free there."""
    first = pair.regular
    number = free_number(record, tag or first.pica3 or first.plus, number_of(first))
    copies = Pair([put(field, record, tag, before=before) for field in pair.fields])
    for copy in filter(is_marked, copies.fields):
        set_number(copy, number)
    return copies


def put_twin(twin: Field, own: Pair, record: Record) -> Field:
    """Put a copy of a field into a record, as the twin of one that is there."""
    partner = own.regular
    if not is_marked(partner):
        set_number(partner, free_number(record, partner.pica3 or partner.plus, ""))
    copy = put(twin, record, partner.pica3)
    set_number(copy, number_of(partner))
    own.fields.append(copy)
    return copy


def add_twins(pair: Pair, own: Sequence[Pair], record: Record) -> list[Field]:
    """If one of the record's own pairs says the same, give it the scripts that it lacks."""
    same = [other for other in own if is_held(pair.regular, other.fields)]
    if not same:
        return pair.fields
    left = []
    for twin in pair.twins:
        if any(is_held(twin, other.fields) for other in same):
            continue
        if same[0].in_script(script_of(twin)):
            left.append(twin)
        else:
            put_twin(twin, same[0], record)
    return left


def add_statement(fields: Sequence[Field], record: Record) -> list[Field]:
    """Add a block, a script pair or a single field, as its kind demands."""
    first = fields[0]
    if slots_of(first):
        return add_block(fields, record)
    is_first_creator = first.pica3 in expand_tags(CREATORS) and not record.first(first.pica3)
    if first.pica3 in expand_tags(NAMES) and not is_first_creator:
        return add_name(Pair(list(fields)), record)
    return add_pair(Pair(list(fields)), record)


def add_pair(pair: Pair, record: Record, tag: str = "") -> list[Field]:
    tag = tag or pair.regular.pica3 or pair.regular.plus
    own = record.fields(tag)
    if own and (is_held(pair.regular, own) or not is_repeatable(tag, record)):
        return add_twins(pair, pairs_of(own), record)
    put_pair(pair, record, tag)
    return []


def is_repeatable(tag: str, record: Record) -> bool:
    entry = record.directory.for_pica3(tag)
    return entry is None or entry.repeat


def add_name(name: Pair, record: Record, run: str = "") -> list[Field]:
    """Add a person or body after those that the record has, under a tag that keeps this order."""
    if same := [own for own in pairs_of(record.fields(NAMES)) if is_same_name(own.regular, name.regular)]:
        return add_twins(name, same, record)
    tags = expand_tags(
        run or next(run for source, run in NAME_RUNS.items() if name.regular.pica3 in expand_tags(source))
    )
    used = [tag for tag in tags if record.first(tag)]
    tag = used[-1] if used else tags[0]
    if used and not is_repeatable(tag, record):
        tag = tags[tags.index(tag) + 1]
    put_pair(name, record, tag)
    return []


def add_block(block: Sequence[Field], record: Record) -> list[Field]:
    """Add fields that belong together, in the first free place. A record is in a series only once."""
    slots = slots_of(block[0])
    for own in blocks(record, slots):
        if is_series(block) and is_same_series(own, block):
            return [field for pair in pairs_of(block) for field in add_twins(pair, pairs_of(own), record)]
        if block_content(own) == block_content(block):
            return []
    free = next((slot for slot in slots if not record.fields(*slot)), None)
    if free is None:
        return list(block)
    source = next(slot for slot in slots if block[0].pica3 in slot)
    for field in block:
        put(field, record, free[source.index(field.pica3)])
    return []


def has_remark(record: Record, remark: str) -> bool:
    return any(remark in value for field in record.fields("4700") for _, value in field)


def note_remark(record: Record, remark: str) -> None:
    if not has_remark(record, remark):
        record.add("4700", c=remark)


def note_former_idn(record: Record, idn: str) -> None:
    if idn not in (field.get("0").upper() for field in record.fields("2115")):
        record.add("2115", ("0", idn))
