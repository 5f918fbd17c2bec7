"""Dissolves department records (*e) into their volumes: section 9.1 of DNB's handbook on record links."""

from pica3marc_mappings.dnb import sort_keys
from pica3marc_mappings.dnb.record_types import is_department
from pica3marc_mappings.syntax import EXPANSION, Subfield
from pica3marc_mappings.text import UNNUMBERED

from ..findings import Report, about
from ..links.catalogue import Catalogue
from ..model import Field, Record
from .changes import Migration, add_former_idn, add_remark, line_of, not_moved, relink, taken
from .department_data import carry_over, report_what_stays

REMARK = "Abteilungsangaben maschinell eingespielt"
VOLUME_LEVELS = "fvFEe"
DEEPEST_NESTING = 20


class Dissolver(Migration):
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue

    def apply(self, record: Record, report: Report) -> list[Record]:
        type_ = record.type.ljust(4)
        if type_[1] not in VOLUME_LEVELS:
            return [record]
        if is_department(type_) and self._is_dissolved(record, report):
            return []
        volume = record
        for tag in ("4000", "4160", "4140"):
            link = next((field for field in record.fields(tag) if field.link), None)
            if link and (departments := self._departments_above(link.link)):
                volume = record.copy() if volume is record else volume
                link = next(field for field in volume.fields(tag) if field.link)
                self._absorb(volume, link, departments, report)
            elif link and departments is None and not is_department(type_):
                message = f"department {link.link} does not lead up to a set, so it is not dissolved"
                report(about(record, link, "link-broken", "warning", message))
        return [volume]

    def _departments_above(self, idn: str) -> list[Record] | None:
        """From the innermost outwards. None if their links end nowhere or run in a circle."""
        departments: list[Record] = []
        while (record := self._catalogue.get(idn)) and is_department(record.type):
            departments.append(record)
            idn = _link_of(record).link if record.first("4000") else ""
            if not idn or len(departments) > DEEPEST_NESTING:
                return None
        return departments

    def _is_dissolved(self, department: Record, report: Report) -> bool:
        departments = self._departments_above(department.idn)
        if departments is None:
            message = "the department does not lead up to a set, so it is kept"
            report(about(department, department.first("4000"), "link-broken", "warning", message))
            return False
        # Of two different records with one IDN, the volumes see only one.
        if departments[:1] != [department] or not self._catalogue.parts(department.idn).in_input:
            message = "no volume of this department is at hand, so it is kept as a dependent part"
            report(about(department, None, "department-kept", "warning", message))
            return False
        report_what_stays(department, report)
        whole = _link_of(departments[-1])
        if self._catalogue.get(whole.link) is None:
            message = f"the volumes now link to the set {whole.link}, which is not at hand"
            report(about(department, department.first("4000"), "link-broken", "warning", message))
        return True

    def _absorb(self, volume: Record, link: Field, departments: list[Record], report: Report) -> None:
        if link.pica3 == "4140" and not volume.first("4160"):
            volume.remove(link)
            link = taken(link, volume, "4160")
        is_only_volume = True
        for department in departments:
            is_only_volume = is_only_volume and self._catalogue.parts(department.idn).at_hand == 1
            upwards = _link_of(department)
            _put_key_in_front(volume, link, department)
            if link.pica3 == "4000":
                _as_first_levels(volume, department)
            else:
                _into_link(volume, link, department, report)
            relink(link, upwards.link, upwards.get(EXPANSION), upwards.expansion)
            add_former_idn(volume, department.idn)
            whole = self._catalogue.get(_link_of(departments[-1]).link)
            carry_over(department, volume, whole, is_only_volume, report)
        add_remark(volume, REMARK)


def _link_of(department: Record) -> Field:
    return department.fields("4000")[0]


def _put_key_in_front(volume: Record, link: Field, department: Record) -> None:
    outer = _link_of(department).get("x").strip() or sort_keys.of_levels(department.fields("4006"))
    levels = volume.fields("4006") + volume.fields("4004")
    inner = link.get("x") or (sort_keys.of_levels(levels) if link.pica3 == "4000" else sort_keys.of_link(link))
    # The key of the numbering "..." is one blank, and that blank stays.
    has_inner = bool(inner) or link.get("l") == sort_keys.NO_NUMBER_HERE
    if key := f"{outer} {inner.strip()}" if outer and has_inner else outer or inner:
        link.subfields = (("x", key), *(pair for pair in link if pair[0] != "x"))


def _as_first_levels(volume: Record, department: Record) -> None:
    # A subdepartment with no volumes stays a department, so its levels stay in 4006.
    stays_department = is_department(volume.type)
    tag, plus = ("4006", "021D") if stays_department else ("4004", "021B")
    first = volume.first(tag)
    for level in department.fields("4006"):
        copy = level.retagged(tag, plus)
        copy.line = 0
        if copy.get("l") and copy.get("a") and not stays_department:
            copy["l"] = numbering_of(level) + ","
        volume.insert(copy, before=first)


def numbering_of(level: Field) -> str:
    """Without closing punctuation. A full stop after letters may belong to an abbreviation."""
    numbering = level.get("l").rstrip(", ")
    return numbering[:-1] if numbering.endswith(".") and numbering[-2:-1].isdigit() else numbering


def _into_link(volume: Record, link: Field, department: Record, report: Report) -> None:
    parts: list[Subfield] = []
    for level in department.fields("4006"):
        title = " : ".join(filter(None, (level.get("a") or level.get("r"), *level.values("d"))))
        parts += [("n", numbering_of(level) or UNNUMBERED), *([("p", title)] if title else [])]
        if level.get("f"):
            not_moved(
                volume,
                level.retagged("4006", level.plus),
                "a parallel title has no place in 4160; add it by hand",
                report,
            )
        if level.get("h") and not _add_responsibility(volume, level.get("h")):
            message = f"the volume has no title to take the department's responsibility: {line_of(level)}"
            report(about(volume, link, "not-moved", "warning", message))
    head = [pair for pair in link if pair[0] not in "npl"]
    tail = [pair for pair in link if pair[0] in "npl"]
    if link.pica3 == "4140":  # This field has no signs for a department.
        texts = (value for _, value in parts + tail if value != UNNUMBERED)
        parts, tail = [], [("l", ", ".join(texts))]
    link.subfields = (*head, *parts, *tail)


def _add_responsibility(volume: Record, statement: str) -> bool:
    title = volume.first("4000")
    if title is None or not title.get("a"):
        return False
    own = title.get("h")
    if own:
        title["h"] = f"{own}{'' if own.endswith('.') else '.'} [Abt.] {statement}"
    else:
        title.subfields = tuple(sorted((*title, ("h", f"[Abt.] {statement}")), key=lambda pair: pair[0] == "q"))
    return True
