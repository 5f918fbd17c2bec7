"""Builds one set from the several old sets of a work."""

from collections.abc import Collection, Sequence

from pica3marc.reporting.findings import Finding, Level, finding_about
from pica3marc_mappings.dnb.record_types import is_deletion
from pica3marc_mappings.model.record import OWNER_TAG, Field, Record

from .blocks import FIELD_GROUPS, blocks_of, group_type, is_group_head, movable_units
from .comparing import is_contained, is_name, is_person
from .department_data import with_explicit_urls
from .departments_in_sets import CLEANED_REMARK, find_department_data
from .migration import BOOKKEEPING, quote_fields, report_not_moved
from .placing import add_name, add_pair, add_remark, add_unit
from .script_pairs import ScriptPair, pairs_of, prefix_of
from .set_titles import complete_title

GROUPS_TO_REPLACE = ("nk+", "ik-")


class MergedSet:
    """The result of merging the sets of one work, with the findings and the data that goes to their parts."""

    def __init__(self, sets: Sequence[Record], idns_with_parts: Collection[str]) -> None:
        """Merges all sets into the first. `idns_with_parts` names those that a volume or department links to."""
        self.findings: list[Finding] = []
        self.department_data: dict[str, Record] = {}
        """By the IDN of an old set: that set, cut down to its 0100 and the fields that its parts get."""
        idns = {record.idn for record in sets}
        copies = [self._copy_without_links_to(idns, record) for record in sets]
        for copy, fields in zip(copies, find_department_data(copies), strict=True):
            self._take_out_department_data(fields, copy, idns_with_parts)

        survivor, *others = copies
        self.description = survivor
        """The merged set without its items and former IDNs, which may be many. It is all that a link to it needs."""
        items = [field for field in survivor if field.is_item]
        survivor.remove(*items)
        for other in others:
            self._take_over(other)
            items += _renumber_items(other, after=items)
        self._replace_groups()
        self._mark_as_cleaned()
        self.whole = survivor.with_fields([*_fields_with_former_idns(survivor, others), *items])
        """The merged set as it is written."""

    def _copy_without_links_to(self, idns: Collection[str], record: Record) -> Record:
        copy = record.copy()
        for pair in pairs_of(copy.fields()):
            is_redirection = pair.regular.pica3 == "0599" and is_deletion(record)  # It goes with its record.
            if not is_redirection and any(field.link in idns for field in pair.fields):
                copy.remove(*pair.fields)
                for field in pair.fields:
                    reason = "this link would lead to its own record, so it is removed"
                    report_not_moved(record, field, reason, self.findings.append)
        return copy

    def _take_out_department_data(self, fields: list[Field], record: Record, idns_with_parts: Collection[str]) -> None:
        """Takes a department's fields out of a set, so that the volumes of the other sets do not inherit them."""
        if not fields:
            return
        if record.idn in idns_with_parts:
            for_the_parts = with_explicit_urls(fields, record)
            self.department_data[record.idn] = record.with_fields([*record.fields("0100"), *for_the_parts])
            message = f"this goes to the volumes or departments of this set: {quote_fields(fields)}"
            self.findings.append(finding_about(record, None, "sets-merged", "info", message))
        else:
            consequence = "is left out" if idns_with_parts else "stays with the merged set"
            reason = f"this may be about one department, which has no volume in the input, and {consequence}"
            for field in fields:
                message = f"{reason}: {quote_fields([field])}"
                self.findings.append(finding_about(record, field, "department-unclear", "warning", message))
        if idns_with_parts:
            record.remove(*fields)

    def _take_over(self, other: Record) -> None:
        """Adds to the merged set what only the other set has, and reports what it cannot take."""
        survivor = self.description
        bookkeeping = other.fields(BOOKKEEPING)
        message = f"merged into {survivor.idn}: {quote_fields(bookkeeping)}"
        self.findings.append(finding_about(other, None, "sets-merged", "info", message))
        own_titles = pairs_of(survivor.fields("4000"))
        other_titles = pairs_of(other.fields("4000"))
        for own_title, other_title in zip(own_titles, other_titles, strict=False):
            complete_title(own_title, other_title)
        source = other.with_fields(with_explicit_urls(other, other))
        for unit in movable_units(source):
            if unit[0] in bookkeeping:
                continue
            for field in add_unit(unit, survivor):
                report_not_moved(
                    other, field, f"{survivor.idn} has its own, or cannot have another such field", self.findings.append
                )

    def _replace_groups(self) -> None:
        """Moves the titles and names of the obsolete field groups to 3260, 3010 and 3110."""
        survivor = self.description
        for group in list(blocks_of(survivor, FIELD_GROUPS)):
            if group_type(group) not in GROUPS_TO_REPLACE:
                continue
            survivor.remove(*group)
            for pair in pairs_of(group):
                for field in _add_from_group(pair, survivor):
                    holds_only_the_type = is_group_head(field) and not field.get("c")
                    level: Level = "info" if holds_only_the_type else "warning"
                    reason = "the field group is replaced, except for this"
                    report_not_moved(survivor, field, reason, self.findings.append, level)

    def _mark_as_cleaned(self) -> None:
        """Adds the remark to 4700, and takes the code `n` for old data out of the record type."""
        survivor = self.description
        add_remark(survivor, CLEANED_REMARK)
        type_ = survivor.type
        if type_[2:3] == "n":
            form_and_level = type_[:2]
            fourth_position = type_[3:]
            # A fourth position needs a third before it: x is the filler.
            survivor["0500"]["0"] = f"{form_and_level}x{fourth_position}" if fourth_position else form_and_level
        self.findings.append(finding_about(survivor, None, "sets-merged", "info", f"this set, formerly {type_}, stays"))


def _add_from_group(pair: ScriptPair, whole: Record) -> list[Field]:
    """Adds a name or title from a field group under today's tag, and returns the fields that do not fully move."""
    regular = pair.regular
    if is_name(regular):
        tag_range = "3010-3019" if is_person(regular) else "3110-3119"
        return add_name(pair, whole, tag_range)
    if is_group_head(regular) or not all(field.get("a") for field in pair.fields):
        return pair.fields
    titles = [field.with_subfields([*prefix_of(field), ("a", field.get("a"))]) for field in pair.fields]
    add_pair(ScriptPair(titles), whole, "3260")
    return [field for field in pair.fields if not is_contained(field, whole.fields("3260"))]


def _fields_with_former_idns(whole: Record, others: Sequence[Record]) -> list[Field]:
    """Returns copies of the fields of a set, with a 2115 for each of the other sets."""
    known = {field.get("0").upper() for field in whole.fields("2115")}
    former_idns = [other.idn for other in others if other.idn not in known]
    # One insertion finds the position for all; one for each would take quadratic time.
    copy = whole.copy()
    placeholder = copy.add("2115")
    fields: list[Field] = []
    for field in copy:
        if field is placeholder:
            fields += (placeholder.with_subfields([("0", idn)]) for idn in former_idns)
        else:
            fields.append(field)
    return fields


def _renumber_items(record: Record, after: Sequence[Field]) -> list[Field]:
    """Returns copies of a record's item fields, fit to follow the item fields `after`.

    Items that name no library join the last one, so their numbers go on from the highest that is used.
    """
    items = [field.copy() for field in record if field.is_item]
    if not items:  # This spares a search of all earlier items for each set.
        return []
    highest_number = max((int(field.occurrence or 0) for field in after), default=0)
    for field in items:
        if field.tag == OWNER_TAG:
            break
        if field.occurrence and highest_number:
            field.occurrence = f"{highest_number + int(field.occurrence):02}"
            # A new tuple marks the field as changed, so its line as typed, with the old number, is not written.
            field.subfields = tuple(iter(field))
    return items
