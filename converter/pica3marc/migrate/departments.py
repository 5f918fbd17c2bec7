"""Dissolves department records (*e) into their volumes: section 9.1 of DNB's handbook on record links."""

from functools import partial
from typing import NamedTuple

from pica3marc.links.catalogue import Catalogue
from pica3marc.links.resolver import script_of
from pica3marc.reporting.findings import Level, Reporter, finding_about
from pica3marc_mappings.dnb.record_types import PART_LEVELS
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import is_department
from pica3marc_mappings.model.tags import EXPANSION

from .department_data import REMARK, Donor, carry_over, report_what_stays
from .department_levels import label_of, put_department_in_front
from .migration import Migration, quoted
from .placing import note_former_idn, note_remark, put_pair
from .relinking import redirected, relinked, relinked_to
from .script_pairs import Pair, pairs_of

# 4160 comes before 4140, since 4140 may become a 4160.
UPWARD_TAGS = ("4000", "4160", "4140")
NAMES_AND_SUBJECTS = ("3", "5")
DEEPEST_NESTING = 20


class Ancestry(NamedTuple):
    departments: list[Record]
    """From the innermost outwards."""
    set_link: Pair
    """The link of the outermost department."""
    whole: Record | None


class Dissolver(Migration):
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue

    def apply(self, record: Record, report: Reporter) -> list[Record]:
        type_ = record.type
        if is_department(type_) and self._is_dissolved(record, report):
            return []
        if self._catalogue.may_have_departments:
            record = self._with_its_departments(record, report)
            record = redirected(record, partial(self._to_the_set, record, report), report)
        if is_part(type_):
            self._warn_of_unsplit_sets(record, report)
        return [record]

    def _ancestry(self, idn: str) -> Ancestry | None:
        """Of a department. None if the links upwards end nowhere or run in a circle."""
        departments: list[Record] = []
        link = None
        while (above := self._catalogue.get(idn)) and is_department(above.type):
            departments.append(above)
            link = next(iter(_links(above, "4000")), None)
            if link is None or len(departments) > DEEPEST_NESTING:
                return None
            idn = link.regular.link
        leads_back = above and {field.link for field in above.fields(*UPWARD_TAGS)} & {each.idn for each in departments}
        return Ancestry(departments, link, above) if link and not leads_back else None

    def _is_dissolved(self, department: Record, report: Reporter) -> bool:
        # Of two different records with one IDN, the volumes see only one.
        is_the_one_linked = self._catalogue.get(department.idn) == department
        ancestry = self._ancestry(department.idn) if is_the_one_linked else None
        if is_the_one_linked and ancestry is None:
            message = "the department does not lead up to a set, so it is kept"
            report(finding_about(department, department.first("4000"), "link-broken", "warning", message))
            return False
        if ancestry is None or not self._has_volumes(department.idn):
            message = "no volume of this department is at hand, so it is kept as a dependent part"
            report(finding_about(department, None, "department-kept", "warning", message))
            return False
        report_what_stays(department, report)
        if ancestry.whole is None:
            message = f"the volumes now link to the set {ancestry.set_link.regular.link}, which is not at hand"
            report(finding_about(department, department.first("4000"), "link-broken", "warning", message))
        return True

    def _has_volumes(self, idn: str) -> bool:
        return self._catalogue.parts(idn).in_input > 0

    def _with_its_departments(self, record: Record, report: Reporter) -> Record:
        if not any(field.link and self._catalogue.is_department(field.link) for field in record.fields(*UPWARD_TAGS)):
            return record
        volume = record.copy()
        absorbed: set[str] = set()
        for tag in UPWARD_TAGS:
            for link in _links(volume, tag):
                idn = link.regular.link
                if not self._catalogue.is_department(idn):
                    continue
                if (ancestry := self._ancestry(idn)) is None:
                    if not is_department(record.type):
                        message = f"department {idn} does not lead up to a set, so it is not dissolved"
                        report(finding_about(record, link.regular, "link-broken", "warning", message))
                elif is_part(record.type) or self._has_volumes(idn):
                    self._absorb(ancestry, _as_top_link(link, volume), volume, absorbed, report)
        return volume if absorbed else record

    def _absorb(self, ancestry: Ancestry, link: Pair, volume: Record, absorbed: set[str], report: Reporter) -> None:
        """A volume may link to a department twice, but takes its data once: `absorbed` has those it took."""
        is_only_volume = is_part(volume.type)
        for department in ancestry.departments:
            is_only_volume = is_only_volume and self._catalogue.parts(department.idn).at_hand == 1
            put_department_in_front(department, link, volume, report)
            if department.idn not in absorbed:
                absorbed.add(department.idn)
                note_former_idn(volume, department.idn)
                carry_over(Donor(department, label_of(department), is_only_volume, ancestry.whole), volume, report)
        for field in link.fields:
            to_the_set = _as_the_department_links(field, ancestry)
            field.subfields, field.expansion = to_the_set.subfields, to_the_set.expansion
        note_remark(volume, REMARK)

    def _to_the_set(self, record: Record, report: Reporter, link: Field) -> Field | None:
        """What becomes of any other link to a department that is dissolved."""
        if link.is_item or link.pica3.startswith(NAMES_AND_SUBJECTS) or not self._catalogue.is_department(link.link):
            return None
        if not self._has_volumes(link.link) or (ancestry := self._ancestry(link.link)) is None:
            return None
        changed = relinked_to(link, ancestry.whole) if ancestry.whole else _as_the_department_links(link, ancestry)
        # A series numbering counted within the department, and may not fit the whole set.
        level: Level = "warning" if link.pica3.startswith("41") and link.get("l") else "info"
        if changed.link != record.idn:
            message = f"department {link.link} is dissolved, so this leads to its set {changed.link}: {quoted([link])}"
            report(finding_about(record, link, "link-redirected", level, message))
        return changed

    def _warn_of_unsplit_sets(self, volume: Record, report: Reporter) -> None:
        links = {field.link: field for field in volume.fields(*UPWARD_TAGS) if field.link}
        for idn, link in links.items():
            if (whole := self._catalogue.get(idn)) and whole.type[1:2] == "c" and (levels := whole.fields("4006")):
                message = (
                    f"the set {idn} still holds a department, which this volume does not get; "
                    f"run `pica3marc migrate split` first: {quoted(levels)}"
                )
                report(finding_about(volume, link, "department-record", "warning", message))


def is_part(type_: str) -> bool:
    return len(type_) > 1 and type_[1] in PART_LEVELS


def _links(record: Record, tag: str) -> list[Pair]:
    """The fields of a pair count as one link only if they lead to one record."""
    fields = [field for field in record.fields(tag) if field.link]
    idns = dict.fromkeys(field.link for field in fields)
    return [pair for idn in idns for pair in pairs_of(field for field in fields if field.link == idn)]


def _as_top_link(link: Pair, volume: Record) -> Pair:
    """4140 is for the nearer of two sets. If the department's set is the only one, its place is 4160."""
    if link.regular.pica3 != "4140" or volume.first("4160"):
        return link
    for printed in pairs_of(volume.fields("4130")) if not volume.first("4150") else ():
        volume.remove(*printed.fields)
        put_pair(printed, volume, "4150")
    volume.remove(*link.fields)
    return put_pair(link, volume, "4160")


def _as_the_department_links(link: Field, ancestry: Ancestry) -> Field:
    """A link to the set, with the expansion that the department's own link has in that script."""
    idn = ancestry.set_link.regular.link
    model = ancestry.set_link.in_script(script_of(link))
    if model and (model.get(EXPANSION) or model.expansion):
        return relinked(link, idn, model.get(EXPANSION), model.expansion)
    if ancestry.whole:
        return relinked_to(link, ancestry.whole)
    # A department has no title, so a link to it shows that of the set already.
    return relinked(link, idn, link.get(EXPANSION), link.expansion)
