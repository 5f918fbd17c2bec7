"""Answers what the rules ask about the record that is being mapped, and collects what they report."""

from collections.abc import Iterable, Sequence
from datetime import date
from functools import cached_property

from pica3marc.links.resolver import FoundHeading, Resolver
from pica3marc.reporting.assumptions import assumption_finding
from pica3marc.reporting.findings import Finding, Level, finding_about
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION, Subfield
from pica3marc_mappings.shared.assumptions import UNDIVIDED_HEADING
from pica3marc_mappings.tables.assumptions import Assumption
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.rules import Rule

# The record type is padded to this length, so that a rule can read any of its positions.
TYPE_LENGTH = 4


class RecordContext:
    """The `Context` that the rules of a mapping see. That protocol, in `tables/rules.py`, describes their methods.

    The engine decides which fields the rules see: it adds inherited ones, and shows one script at a time.
    """

    def __init__(
        self,
        record: Record,
        resolver: Resolver,
        isil: str,
        today: date,
        holdings: bool,
        dialect: Dialect,
        no_defaults: bool = False,
    ) -> None:
        self.record = record
        self.idn = record.idn
        self.type = record.type.ljust(TYPE_LENGTH)
        self.codes: tuple[str, ...] = ()
        self.isil = isil
        self.today = today
        self.holdings = holdings
        self.is_native = dialect.is_native
        self.findings: dict[Finding, None] = {}
        """The findings in their order. They are the keys of a dict, since two rules may report the same one."""
        self.idns_at_hand: set[str] = set()
        """The IDNs of the linked records that were used in place of an expansion."""
        self.superseded: dict[int, str] = {}
        """The reason why a whole field gave way to a better source, by the `id` of the field."""
        self._dropped: set[tuple[int, Subfield, int]] = set()
        self._fields_by_tag: dict[str, list[Field]] = {}
        self._dialect = dialect
        self._resolver = resolver
        self._no_defaults = no_defaults
        self._last_link_number = 0

    def set_visible_fields(self, fields: Iterable[Field]) -> None:
        """Lets the rules see these fields and no others. A tag that a site has removed stays invisible."""
        by_tag: dict[str, list[Field]] = {}
        for field in fields:
            by_tag.setdefault(field.pica3, []).append(field)
        for tag in self._dialect.hidden:
            by_tag.pop(tag, None)
        self._fields_by_tag = by_tag
        if self.has(self._dialect.codes_tag):
            # Some old records hold several codes in one subfield, with semicolons between them.
            all_codes = ";".join(self.values(self._dialect.codes_tag, "a"))
            self.codes = tuple(all_codes.split(";"))

    def fields(self, tag: str) -> Sequence[Field]:
        return self._fields_by_tag.get(tag, ())

    def has(self, tag: str) -> bool:
        return tag in self._fields_by_tag

    def first(self, tag: str) -> Field | None:
        fields = self._fields_by_tag.get(tag)
        return fields[0] if fields else None

    def value(self, tag: str, code: str) -> str:
        fields = self._fields_by_tag.get(tag)
        return fields[0].get(code) if fields else ""

    def values(self, tag: str, code: str) -> tuple[str, ...]:
        values: list[str] = []
        for field in self._fields_by_tag.get(tag, ()):
            values += field.values(code)
        return tuple(values)

    def target(self, field: Field, *, twins: bool = False) -> Record | None:
        target = self._resolver.title(field, twins=twins)
        if target is None:
            self._warn_of_unresolved_link(field)
        elif self._resolver.is_at_hand(field):
            self.idns_at_hand.add(field.link)
        return target

    def is_at_hand(self, field: Field) -> bool:
        return self._resolver.is_at_hand(field)

    def heading(self, field: Field, kind: str = "") -> Heading:
        if authority := self._resolver.authority(field):
            if authority.heading.idn != field.link:
                return self._heading_after_redirect(field, kind, authority)
            if self._is_target_of(field, kind, authority.heading):
                self.idns_at_hand.add(field.link)
                return authority.heading
        heading = self._resolver.own_heading(field, kind)
        if heading.idn and not _has_text(heading):
            self._warn_of_unresolved_link(field)
        elif self._resolver.may_lack_signs(field, heading):
            self.assume(UNDIVIDED_HEADING, field, field.get(EXPANSION))
        return heading

    def _is_target_of(self, link: Field, kind: str, authority: Heading) -> bool:
        """Returns whether the authority record with a link's IDN is the one that it means. Warns if it is not.

        DNB and K10plus give the same IDN to different records, and an authority record does not show its catalogue.
        """
        if not authority.gnd or any(authority.gnd in value for _, value in link.in_full):
            return True
        shown = self._resolver.own_heading(link, kind)
        if not shown.gnd or not _has_text(shown):
            return True
        message = (
            f"the link to {link.link} shows the GND number {shown.gnd}, but the authority record with this IDN has "
            f"{authority.gnd}; it may be from another catalogue, so the link's own heading is used"
        )
        self.warn("link-unresolved", link, message)
        return False

    def _heading_after_redirect(self, field: Field, kind: str, authority: FoundHeading) -> Heading:
        """Returns the heading for a link that the GND has redirected, and reports the redirect."""
        heading = authority.heading
        self.supersede(field, "the GND has redirected this link, and the record that it leads to is used instead")
        message = f"the GND redirects {field.link} to {heading.idn}"
        if authority.is_at_hand:
            self._report("link-redirected", "info", field, message)
            return heading
        own_heading = self._resolver.own_heading(field, kind)
        if _has_text(own_heading):
            source = "the link"
            heading = own_heading._replace(idn=heading.idn, gnd=heading.gnd)
        else:
            source = "the redirect"
        self.warn(
            "link-redirected", field, f"{message}; that record is not in --context, so the name is taken from {source}"
        )
        return heading

    def _warn_of_unresolved_link(self, field: Field) -> None:
        message = (
            f"the link to {field.link} has no expansion, and the linked record is neither in the input nor in --context"
        )
        self.warn("link-unresolved", field, message)

    def link_number(self) -> int:
        self._last_link_number += 1
        return self._last_link_number

    def assume(self, assumption: Assumption, field: Field | None = None, value: str = "") -> bool:
        if self._no_defaults and assumption.without_defaults:
            return False
        finding = assumption_finding(assumption, self.record, field, value)
        # In a dump, every field has the line of its record. Comparing the lines first spares the search.
        if field and field.line != self.record.line and self._is_of_linked_record(field):
            finding = finding._replace(line=self.record.line)
        self.findings[finding] = None
        return True

    def supersede(self, field: Field, reason: str) -> None:
        self.superseded[id(field)] = reason

    def note_dropped(self, field: Field, subfield: Subfield, rule: Rule) -> None:
        self._dropped.add((id(field), subfield, id(rule)))

    def is_dropped(self, field: Field, subfield: Subfield, rule: Rule) -> bool:
        """Returns whether this rule has made nothing of a value."""
        return (id(field), subfield, id(rule)) in self._dropped

    def warn(self, rule: str, field: Field | None, message: str) -> None:
        self._report(rule, "warning", field, message)

    def _report(self, rule: str, level: Level, field: Field | None, message: str) -> None:
        finding = finding_about(self.record, field, rule, level, message)
        if field and self._is_of_linked_record(field):
            message += "; the field is taken from a linked record, such as the set"
            finding = finding._replace(line=self.record.line, message=message)
        self.findings[finding] = None

    def _is_of_linked_record(self, field: Field) -> bool:
        """Returns whether a field has its line from another record, so that a finding must not name that line."""
        return bool(field.line) and (field.line, field.tag) not in self._own_places

    @cached_property
    def _own_places(self) -> set[tuple[int, str]]:
        return {(field.line, field.tag) for field in self.record}


def _has_text(heading: Heading) -> bool:
    """Returns whether a heading has a name or a title, and not only a number."""
    return bool(heading.name or heading.work)
