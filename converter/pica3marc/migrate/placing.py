"""Copies fields from one record into another.

A `put_` function always inserts, and returns the copy. An `add_` function inserts only what the record lacks. If
it is given fields, it returns those that the record neither has nor can take, which the caller must report.
"""

from collections.abc import Sequence

from pica3marc.links.resolver import script_of
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import expand_tags

from .blocks import MOST_SERIES, SERIES_LINKS, blocks_of, is_series, slots_of
from .comparing import block_content, is_contained, is_same_name, is_same_series
from .script_pairs import (
    ScriptPair,
    free_pair_number,
    has_script_code,
    pair_number,
    pairs_of,
    regular_fields,
    set_pair_number,
)

CREATORS = "3000 3100"
FURTHER_CREATORS = "3001-3004 3009 3101-3104"
# The tags that a name may come from, and the range of tags in which it goes last and keeps its role.
NAME_RANGES = {
    "3000-3009": "3001-3004 3009",
    "3010-3019": "3010-3019",
    "3050-3069": "3050-3069",
    "3100-3104": "3101-3104",
    "3110-3119": "3110-3119",
    "3150-3169": "3150-3169",
}
NAMES = " ".join(NAME_RANGES)
CODE_LISTS = "0600-0603 1700"
"""The fields that cannot be repeated, but hold any number of codes in `$a`."""
_UNKNOWN_COUNTRY = ("a", "ZZ")


def put_field(field: Field, record: Record, tag: str = "", *, before: Field | None = None) -> Field:
    """Puts a copy of a field into a record, under another tag if one is given."""
    entry = record.directory.for_pica3(tag) if tag and tag != field.pica3 else None
    copy = field.retagged(entry.pica3, entry.plus) if entry else field.copy()
    copy.line = 0
    record.insert(copy, before=before)
    return copy


def put_pair(pair: ScriptPair, record: Record, tag: str = "", *, before: Field | None = None) -> ScriptPair:
    """Puts a copy of a script pair into a record, under a pair number that is free there."""
    first = pair.regular
    number = free_pair_number(record, tag or first.pica3 or first.plus, pair_number(first))
    copies = ScriptPair([put_field(field, record, tag, before=before) for field in pair.fields])
    for copy in filter(has_script_code, copies.fields):
        set_pair_number(copy, number)
    return copies


def put_twin(twin: Field, own: ScriptPair, record: Record) -> Field:
    """Puts a copy of a field into a record, as a further script of the record's `own` pair."""
    partner = own.regular
    if not has_script_code(partner):
        set_pair_number(partner, free_pair_number(record, partner.pica3 or partner.plus, ""))
    copy = put_field(twin, record, partner.pica3)
    set_pair_number(copy, pair_number(partner))
    own.fields.append(copy)
    return copy


def add_twins(pair: ScriptPair, own: Sequence[ScriptPair], record: Record) -> list[Field]:
    """Adds the scripts of a pair to the one of the record's `own` pairs that says the same, if there is such a one."""
    same = [other for other in own if is_contained(pair.regular, other.fields)]
    if not same:
        return pair.fields
    not_added = []
    for twin in pair.twins:
        if any(is_contained(twin, other.fields) for other in same):
            continue
        if same[0].in_script(script_of(twin)):
            not_added.append(twin)
        else:
            put_twin(twin, same[0], record)
    return not_added


def add_unit(fields: Sequence[Field], record: Record) -> list[Field]:
    """Adds a block, a script pair or a single field, as its kind demands."""
    first = fields[0]
    if slots_of(first):
        return add_block(fields, record)
    if first.pica3 in expand_tags(CODE_LISTS) and record.first(first.pica3):
        return _add_codes(fields, record[first.pica3])
    is_first_creator = first.pica3 in expand_tags(CREATORS) and not record.first(first.pica3)
    if first.pica3 in expand_tags(NAMES) and not is_first_creator:
        return add_name(ScriptPair(list(fields)), record)
    return add_pair(ScriptPair(list(fields)), record)


def _add_codes(fields: Sequence[Field], own: Field) -> list[Field]:
    """Adds the codes of these fields to the record's `own` list. An unknown country gives way to a known one."""
    codes = list(dict.fromkeys(code for field in (own, *fields) for code in field))
    if own.pica3 == "1700":
        codes = [code for code in codes if code != _UNKNOWN_COUNTRY] or codes
    own.subfields = tuple(codes)
    return []


def add_pair(pair: ScriptPair, record: Record, tag: str = "") -> list[Field]:
    """Adds a pair. If the record has its text already, or the field is not repeatable, only twins are added."""
    tag = tag or pair.regular.pica3 or pair.regular.plus
    own = record.fields(tag)
    if own and (is_contained(pair.regular, own) or not is_repeatable(tag, record)):
        return add_twins(pair, pairs_of(own), record)
    put_pair(pair, record, tag)
    return []


def is_repeatable(tag: str, record: Record) -> bool:
    entry = record.directory.for_pica3(tag)
    return entry is None or entry.repeat


def add_name(name: ScriptPair, record: Record, tag_range: str = "") -> list[Field]:
    """Adds a person or body after those that the record has in the same role, under a tag that keeps this order."""
    creator_tags = f"{CREATORS} {FURTHER_CREATORS}"
    # An author is added even if the record has the name in a lesser role.
    tags_to_compare = creator_tags if name.regular.pica3 in expand_tags(creator_tags) else NAMES
    same = [own for own in pairs_of(record.fields(tags_to_compare)) if is_same_name(own.regular, name.regular)]
    if same:
        return add_twins(name, same, record)
    tag = _next_tag(expand_tags(tag_range or _range_for_name(name.regular)), record)
    if not tag:
        return name.fields
    put_pair(name, record, tag)
    return []


def _range_for_name(name: Field) -> str:
    return next(target for source, target in NAME_RANGES.items() if name.pica3 in expand_tags(source))


def _next_tag(tags: Sequence[str], record: Record) -> str:
    """Returns the tag of a range under which a new field comes after all that the record has in this range.

    It returns the empty string if the range is full.
    """
    used = [tag for tag in tags if record.first(tag)]
    if not used:
        return tags[0]
    last = used[-1]
    if is_repeatable(last, record):
        return last
    return "" if last == tags[-1] else tags[tags.index(last) + 1]


def add_block(block: Sequence[Field], record: Record) -> list[Field]:
    """Adds a block in the first free slot. A record is in a series only once."""
    slots = slots_of(block[0])
    for own in blocks_of(record, slots):
        if is_series(block) and is_same_series(own, block):
            not_added = []
            for pair in pairs_of(block):
                not_added += add_twins(pair, pairs_of(own), record)
            return not_added
        if block_content(own) == block_content(block):
            return []
    free_slot = next((slot for slot in slots if not record.fields(*slot)), None)
    if free_slot is None or _is_one_series_too_many(block, record):
        return list(block)
    source_slot = next(slot for slot in slots if block[0].pica3 in slot)
    for field in block:
        position = source_slot.index(field.pica3)
        put_field(field, record, free_slot[position])
    return []


def _is_one_series_too_many(block: Sequence[Field], record: Record) -> bool:
    if not is_series(block) or not any(field.link for field in block):
        return False
    own_links = [field for field in regular_fields(record, SERIES_LINKS) if field.link]
    return len(own_links) >= MOST_SERIES


def has_remark(record: Record, remark: str) -> bool:
    """Returns whether a 4700 of the record contains this text."""
    return any(remark in value for field in record.fields("4700") for _, value in field)


def add_remark(record: Record, remark: str) -> None:
    """Adds a 4700 with this text, unless the record has one."""
    if not has_remark(record, remark):
        record.add("4700", c=remark)


def add_former_idn(record: Record, idn: str) -> None:
    """Adds a 2115 with the IDN of a record that has gone into this one, unless it is there."""
    if idn not in (field.get("0").upper() for field in record.fields("2115")):
        record.add("2115", ("0", idn))
