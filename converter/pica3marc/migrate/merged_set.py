"""Makes one set of several."""

from collections.abc import Collection, Sequence

from pica3marc.reporting.findings import Finding, Level, finding_about
from pica3marc_mappings.model.record import OWNER_TAG, Field, Record

from .blocks import FIELD_GROUPS, blocks, group_type, statements
from .comparing import is_held, is_name
from .department_data import with_own_address
from .duplicate_sets import CLEANED
from .migration import BOOKKEEPING, not_moved, quoted
from .placing import add_name, add_pair, add_statement, note_remark
from .script_pairs import Pair, pairs_of, prefix_of
from .set_departments import department_data
from .set_titles import complete_title

GROUPS_TO_REPLACE = ("nk+", "ik-")
# By the last digit of its tag, what a field of a group holds.
GROUP_HEAD, GROUP_PERSONS = "0", ("1", "2")


class MergedSet:
    def __init__(self, sets: Sequence[Record], with_parts: Collection[str]) -> None:
        """The first set stays. `with_parts` has the IDNs of those that a volume or department links to."""
        self.findings: list[Finding] = []
        self.handed_down: dict[str, Record] = {}
        """By the IDN of an old set, what its parts get from it."""
        idns = {record.idn for record in sets}
        remainders = [self._without_links_to(idns, record) for record in sets]
        for remainder, fields in zip(remainders, list(department_data(remainders)), strict=True):
            self._set_aside(fields, remainder, with_parts)
        self.whole, *others = remainders
        items: list[Field] = [field for field in self.whole if field.is_item]
        self.whole.remove(*items)
        for other in others:
            self._take_over(other)
            items += _items(other, after=items)
        self._replace_groups()
        self._mark_as_cleaned()
        self.description = self.whole
        """The set less its items and former IDNs, which may be many. It is all that a link to it needs."""
        self.whole = self.whole.with_fields([*_with_former_idns(self.whole, others), *items])

    def _without_links_to(self, idns: Collection[str], record: Record) -> Record:
        remainder = record.copy()
        for pair in pairs_of(remainder.fields()):
            if any(field.link in idns for field in pair.fields):
                remainder.remove(*pair.fields)
                for field in pair.fields:
                    reason = "this link would lead to its own record, so it is removed"
                    not_moved(record, field, reason, self.findings.append)
        return remainder

    def _set_aside(self, fields: list[Field], record: Record, with_parts: Collection[str]) -> None:
        """Take a department's data out of a set, so that the volumes of the others do not inherit it."""
        if not fields:
            return
        if record.idn in with_parts:
            handed = (with_own_address(field, record.idn) for field in fields)
            self.handed_down[record.idn] = record.with_fields([*record.fields("0100"), *handed])
            message = f"this goes to the volumes or departments of this set: {quoted(fields)}"
            self.findings.append(finding_about(record, None, "sets-merged", "info", message))
        else:
            outcome = "is left out" if with_parts else "stays with the merged set"
            for field in fields:
                message = f"this may be about one department, of which no volume is at hand, and {outcome}"
                self.findings.append(
                    finding_about(record, field, "department-unclear", "warning", f"{message}: {quoted([field])}")
                )
        if with_parts:
            record.remove(*fields)

    def _take_over(self, other: Record) -> None:
        bookkeeping = other.fields(BOOKKEEPING)
        message = f"merged into {self.whole.idn}: {quoted(bookkeeping)}"
        self.findings.append(finding_about(other, None, "sets-merged", "info", message))
        for own, title in zip(pairs_of(self.whole.fields("4000")), pairs_of(other.fields("4000")), strict=False):
            complete_title(own, title)
        for fields in statements(other.with_fields(with_own_address(field, other.idn) for field in other)):
            for field in add_statement(fields, self.whole) if fields[0] not in bookkeeping else ():
                not_moved(other, field, f"{self.whole.idn} has its own, or no room for this", self.findings.append)

    def _replace_groups(self) -> None:
        """Today's place for the titles and names of these groups is 3260, 3010 and 3110."""
        for group in list(blocks(self.whole, FIELD_GROUPS)):
            if group_type(group) not in GROUPS_TO_REPLACE:
                continue
            self.whole.remove(*group)
            for field in (field for pair in pairs_of(group) for field in self._add_in_todays_form(pair)):
                level: Level = "info" if field.pica3.endswith(GROUP_HEAD) and not field.get("c") else "warning"
                reason = "the field group is replaced, except for this"
                not_moved(self.whole, field, reason, self.findings.append, level)

    def _add_in_todays_form(self, pair: Pair) -> list[Field]:
        first = pair.regular
        if is_name(first):
            return add_name(pair, self.whole, "3010-3019" if first.pica3.endswith(GROUP_PERSONS) else "3110-3119")
        if first.pica3.endswith(GROUP_HEAD) or not all(field.get("a") for field in pair.fields):
            return pair.fields
        titles = [field.with_subfields([*prefix_of(field), ("a", field.get("a"))]) for field in pair.fields]
        add_pair(Pair(titles), self.whole, "3260")
        return [field for field in pair.fields if not is_held(field, self.whole.fields("3260"))]

    def _mark_as_cleaned(self) -> None:
        note_remark(self.whole, CLEANED)
        type_ = self.whole.type
        if type_[2:3] == "n":  # A fourth position needs a third before it: x is the filler.
            self.whole.fields("0500")[0]["0"] = f"{type_[:2]}x{type_[3:]}" if type_[3:] else type_[:2]
        self.findings.append(
            finding_about(self.whole, None, "sets-merged", "info", f"this set, formerly {type_}, stays")
        )


def _with_former_idns(whole: Record, others: Sequence[Record]) -> list[Field]:
    known = {field.get("0").upper() for field in whole.fields("2115")}
    added = [whole.with_fields([]).add("2115", ("0", other.idn)) for other in others if other.idn not in known]
    marked = whole.copy()
    # One insertion finds the place for all; one for each would take quadratic time.
    place = marked.add("2115")
    return [each for field in marked for each in (added if field is place else [field])]


def _items(record: Record, after: Sequence[Field]) -> list[Field]:
    """Items that name no library would join the last one, so they are numbered on from it."""
    items = [field.copy() for field in record if field.is_item]
    used = max((int(field.occurrence or 0) for field in after), default=0) if items else 0
    for field in items:
        if field.tag == OWNER_TAG:
            break
        if field.occurrence and used:
            field.occurrence = f"{used + int(field.occurrence):02}"
            field.subfields = tuple(iter(field))  # The line as typed holds the old number.
    return items
