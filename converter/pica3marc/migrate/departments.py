"""Dissolves department records (*e) into their volumes: section 9.1 of DNB's handbook on record links."""

from functools import partial
from typing import NamedTuple

from pica3marc.links.catalogue import Catalogue
from pica3marc.links.resolver import script_of
from pica3marc.reporting.assumptions import assumption_finding
from pica3marc.reporting.findings import Level, Reporter, finding_about
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import is_department
from pica3marc_mappings.model.tags import EXPANSION
from pica3marc_mappings.shared import assumptions

from .department_data import DISSOLVED_REMARK, DepartmentSource, carry_over, report_dissolved_department
from .department_levels import SORT_KEY, label_of, needs_computed_sort_key, put_department_in_front, remove_sort_key
from .migration import UPWARD_TAGS, Migration, is_part, is_set, quote_fields
from .placing import add_former_idn, add_remark, put_pair
from .relinking import redirect_links, relink, relink_to_record
from .script_pairs import ScriptPair, pairs_of

# The first digits of the PICA3 tags of names and subjects, whose links lead to authority records.
NAMES_AND_SUBJECTS = ("3", "5")
DEEPEST_NESTING = 20
"""More departments than this above one another are taken for a circle."""


class Ancestry(NamedTuple):
    """The way from a department up to its set."""

    departments: list[Record]
    """The department itself, and then those above it."""
    set_link: ScriptPair
    """The link from the outermost department to the set."""
    whole: Record | None
    """The set, if it is at hand."""


class Dissolver(Migration):
    """Drops each department, gives its data to its volumes, and points all links to it at its set."""

    def __init__(self, catalogue: Catalogue, *, no_defaults: bool = False) -> None:
        """With `no_defaults`, a link gets no sort key if a part of it would have to be computed."""
        self._catalogue = catalogue
        self._no_defaults = no_defaults

    def apply(self, record: Record, report: Reporter) -> list[Record]:
        type_ = record.type
        if is_department(type_) and self._try_to_dissolve(record, report):
            return []
        if self._catalogue.may_have_departments:
            record = self._absorb_departments(record, report)
            record = redirect_links(record, partial(self._redirect_to_set, record, report), report)
        if is_part(type_):
            self._warn_of_unsplit_sets(record, report)
        return [record]

    def _find_ancestry(self, idn: str) -> Ancestry | None:
        """Returns the way from this department up to its set, or None if the links end nowhere or run in a circle."""
        departments: list[Record] = []
        link = None
        above = self._catalogue.get(idn)
        while above and is_department(above.type):
            departments.append(above)
            links = _link_pairs(above, "4000")
            if not links or len(departments) > DEEPEST_NESTING:
                return None
            link = links[0]
            above = self._catalogue.get(link.regular.link)
        if link is None or (above and _links_up_to_any(above, departments)):
            return None
        return Ancestry(departments, link, whole=above)

    def _try_to_dissolve(self, department: Record, report: Reporter) -> bool:
        """Reports whether a department is dissolved or kept, and returns True if it is dissolved."""
        # Of two different records with one IDN, the volumes see only one.
        is_the_one_linked = self._catalogue.get(department.idn) == department
        ancestry = self._find_ancestry(department.idn) if is_the_one_linked else None
        if is_the_one_linked and ancestry is None:
            message = "the department is not linked to a set, so it is kept"
            report(finding_about(department, department.first("4000"), "link-broken", "warning", message))
            return False
        if ancestry is None or not self._has_volumes(department.idn):
            message = "the input has no volume of this department, so it is kept as a dependent part"
            report(finding_about(department, None, "department-kept", "warning", message))
            return False
        report_dissolved_department(department, report)
        if ancestry.whole is None:
            message = f"the volumes now link to the set {ancestry.set_link.regular.link}, which is not in your files"
            report(finding_about(department, department.first("4000"), "link-broken", "warning", message))
        return True

    def _has_volumes(self, idn: str) -> bool:
        return self._catalogue.parts(idn).in_input > 0

    def _absorb_departments(self, record: Record, report: Reporter) -> Record:
        """Returns a copy of a record with the data of its departments, or the record itself if it takes none."""
        if not any(field.link and self._catalogue.is_department(field.link) for field in record.fields(*UPWARD_TAGS)):
            return record
        volume = record.copy()
        absorbed: set[str] = set()
        for tag in UPWARD_TAGS:
            for link in _link_pairs(volume, tag):
                idn = link.regular.link
                if not self._catalogue.is_department(idn):
                    continue
                ancestry = self._find_ancestry(idn)
                if ancestry is None:
                    if not is_department(record.type):
                        message = f"department {idn} is not linked to a set, so it is not dissolved"
                        report(finding_about(record, link.regular, "link-broken", "warning", message))
                elif is_part(record.type) or self._has_volumes(idn):
                    final_link = _move_to_4160_if_free(link, volume)
                    self._absorb(ancestry, final_link, volume, absorbed, report)
        return volume if absorbed else record

    def _absorb(
        self, ancestry: Ancestry, link: ScriptPair, volume: Record, absorbed: set[str], report: Reporter
    ) -> None:
        """Gives a volume the data of the departments above one link, and points that link at the set.

        A volume may link to a department twice, but takes its data once: `absorbed` has the IDNs of those it took.
        """
        is_only_volume = is_part(volume.type)
        is_key_computed = needs_computed_sort_key(ancestry.departments, link.regular, volume)
        for department in ancestry.departments:
            if self._catalogue.parts(department.idn).at_hand != 1:
                is_only_volume = False
            put_department_in_front(department, link, volume, report)
            if department.idn not in absorbed:
                absorbed.add(department.idn)
                add_former_idn(volume, department.idn)
                source = DepartmentSource(department, label_of(department), is_only_volume, ancestry.whole)
                carry_over(source, volume, report)
        for field in link.fields:
            link_to_set = _relink_like_department(field, ancestry)
            field.subfields = link_to_set.subfields
            field.expansion = link_to_set.expansion
        if is_key_computed and self._no_defaults:
            remove_sort_key(link)
        elif is_key_computed:
            report(assumption_finding(assumptions.SORT_KEY, volume, link.regular, link.regular.get(SORT_KEY)))
        add_remark(volume, DISSOLVED_REMARK)

    def _redirect_to_set(self, record: Record, report: Reporter, link: Field) -> Field | None:
        """Returns a link to the set in place of any other link to a dissolved department, or None if the link stays."""
        if link.is_item or link.pica3.startswith(NAMES_AND_SUBJECTS) or not self._catalogue.is_department(link.link):
            return None
        ancestry = self._find_ancestry(link.link) if self._has_volumes(link.link) else None
        if ancestry is None:
            return None
        changed = relink_to_record(link, ancestry.whole) if ancestry.whole else _relink_like_department(link, ancestry)
        # A series numbering was counted within the department, and may not fit the whole set.
        has_series_numbering = link.pica3.startswith("41") and link.get("l")
        level: Level = "warning" if has_series_numbering else "info"
        if changed.link != record.idn:
            reason = f"department {link.link} is dissolved, so this leads to its set {changed.link}"
            report(finding_about(record, link, "link-redirected", level, f"{reason}: {quote_fields([link])}"))
        return changed

    def _warn_of_unsplit_sets(self, volume: Record, report: Reporter) -> None:
        """Warns of each set above a volume that still has 4006."""
        links = {field.link: field for field in volume.fields(*UPWARD_TAGS) if field.link}
        for idn, link in links.items():
            whole = self._catalogue.get(idn)
            if whole is None or not is_set(whole.type):
                continue
            if levels := whole.fields("4006"):
                message = (
                    f"the set {idn} still holds a department, which this volume does not get; "
                    f"run `pica3marc migrate split` first: {quote_fields(levels)}"
                )
                report(finding_about(volume, link, "department-record", "warning", message))


def _links_up_to_any(record: Record, others: list[Record]) -> bool:
    idns = {other.idn for other in others}
    return any(field.link in idns for field in record.fields(*UPWARD_TAGS))


def _link_pairs(record: Record, tag: str) -> list[ScriptPair]:
    """Returns the links with this tag as script pairs. Two fields are a pair only if they lead to one record."""
    fields = [field for field in record.fields(tag) if field.link]
    idns = dict.fromkeys(field.link for field in fields)
    pairs = []
    for idn in idns:
        pairs += pairs_of(field for field in fields if field.link == idn)
    return pairs


def _move_to_4160_if_free(link: ScriptPair, volume: Record) -> ScriptPair:
    """Moves a link from 4140 to 4160 if the volume has no 4160, and returns the link as it then stands.

    4140 is for the nearer of two sets, and here the department's set is the only one.
    """
    if link.regular.pica3 != "4140" or volume.first("4160"):
        return link
    if not volume.first("4150"):
        for printed_form in pairs_of(volume.fields("4130")):
            volume.remove(*printed_form.fields)
            put_pair(printed_form, volume, "4150")
    volume.remove(*link.fields)
    return put_pair(link, volume, "4160")


def _relink_like_department(link: Field, ancestry: Ancestry) -> Field:
    """Returns a link to the set, with the expansion that the department's own link has in that script."""
    idn = ancestry.set_link.regular.link
    department_link = ancestry.set_link.in_script(script_of(link))
    if department_link and (department_link.get(EXPANSION) or department_link.expansion):
        return relink(link, idn, department_link.get(EXPANSION), department_link.expansion)
    if ancestry.whole:
        return relink_to_record(link, ancestry.whole)
    # A department has no title, so a link to it shows that of the set already.
    return relink(link, idn, link.get(EXPANSION), link.expansion)
