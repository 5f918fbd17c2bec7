"""Compares sets (*c) in the fields that must agree if the sets describe one work.

Old sets are copies of one description. So every field of the directory that cannot be repeated must agree,
unless it is listed here as one that may differ.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence

from pica3marc.links.resolver import script_of
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import expand_tags

from .blocks import slots_of
from .comparing import comparable_text, field_content, is_name, name_key
from .departments_in_sets import DEPARTMENT_TAGS
from .migration import BOOKKEEPING
from .placing import CODE_LISTS, CREATORS, FURTHER_CREATORS, is_repeatable
from .script_pairs import regular_fields, without_prefix

# A set with none of these is the first edition, so it differs from a set that has one.
EDITION_STATEMENTS = ("4020", "4021", "4022")
# These tell how a library has handled a record, or its number in an old catalogue.
_ADMINISTRATIVE = "0598 0604 0701 2060 2061 2106 2246 4208 4232 4701 4711 4725 4730"
_SUBJECTS = "5000-5999"
_MAY_DIFFER = DEPARTMENT_TAGS | frozenset(expand_tags(f"{BOOKKEEPING} {_ADMINISTRATIVE} {CODE_LISTS} {_SUBJECTS}"))
# These can be repeated, but all fields of a tag make up one statement, such as the title of a subseries.
_ONE_STATEMENT = frozenset(expand_tags("0501-0503 1101 1105 1109 4004 4005 4010 4023 4048"))
# The sort key is the department's, and `$S` only asks for an added entry.
_CODES_BESIDE_THE_TITLE = "xS"


def identity_of(record: Record) -> dict[str, list[str]]:
    """Returns the values that must be equal in all sets of one work, by tag. A missing field is a difference."""
    identity = {
        "0500": [record.type[0]],
        "3000 or 3100": sorted(map(name_key, regular_fields(record, CREATORS))),
        "4000": _comparable_values(record, "4000", "ae"),
        "4006": _comparable_values(record, "4006", "lar"),
        "4030": _comparable_values(record, "4030", "pn"),
    }
    for tag in EDITION_STATEMENTS:
        identity[tag] = _comparable_values(record, tag, "ac") or _comparable_values(record, tag, "g")
    return identity


def _comparable_values(record: Record, tag: str, codes: str) -> list[str]:
    fields = regular_fields(record, tag)
    return [comparable_text(value) for field in fields for code, value in field if code in codes]


def traits_of(record: Record) -> dict[str, tuple[Hashable, ...]]:
    """Returns the traits of a set, by labels such as `4000 $h`. A trait must agree only where both sets have it.

    Each script is compared separately, since different titles and names can have one transliteration.
    """
    traits: dict[str, list[Hashable]] = defaultdict(list)
    for field in record:
        script = f" in {script_of(field)}" if script_of(field) else ""
        if field.pica3 == "4000":
            for code, value in without_prefix(field):
                if code not in _CODES_BESIDE_THE_TITLE:
                    traits[f"4000 ${code}{script}"].append(comparable_text(value))
        elif field.pica3 in expand_tags(FURTHER_CREATORS):
            label = f"further creators{script}"
            traits[label] = sorted([*traits[label], name_key(field)], key=str)
        elif _must_agree(field, record):
            statement = name_key(field) if is_name(field) else field_content(field)
            traits[f"{field.pica3}{script}"].append(statement)
    return {label: tuple(statements) for label, statements in traits.items()}


def _must_agree(field: Field, record: Record) -> bool:
    if field.is_item or field.pica3 in _MAY_DIFFER:
        return False
    if slots_of(field):  # A block is repeated under the tags of the next slot.
        return False
    return field.pica3 in _ONE_STATEMENT or not is_repeatable(field.pica3, record)


def find_differences(sets: Sequence[Record]) -> list[str]:
    """Returns the labels of the fields that must agree, but differ between these sets."""
    statements: dict[str, set[Hashable]] = defaultdict(set)
    for record in sets:
        for label, values in identity_of(record).items():
            statements[label].add(tuple(values))
        for label, trait in traits_of(record).items():
            statements[label].add(trait)
    return sorted(label for label, found in statements.items() if len(found) > 1)


def group_by_traits(sets: Sequence[Record]) -> list[list[Record]]:
    """Returns the groups of sets that contradict each other in no trait.

    If sets differ in a trait, a set that lacks it would fit several groups, and so is put into none.
    """
    traits = {record.idn: traits_of(record) for record in sets}
    labels = dict.fromkeys(label for of_one_set in traits.values() for label in of_one_set)

    def split(group: list[Record], label: str) -> list[list[Record]]:
        by_statement: dict[Hashable, list[Record]] = defaultdict(list)
        for record in group:
            if statement := traits[record.idn].get(label):
                by_statement[statement].append(record)
        return list(by_statement.values()) if len(by_statement) > 1 else [group]

    groups = [list(sets)]
    for label in labels:
        groups = [part for group in groups for part in split(group, label)]
    return groups
