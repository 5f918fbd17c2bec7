"""One record on its way through the rules."""

from collections.abc import Iterable, Sequence
from datetime import date

from pica3marc.links.resolver import FoundHeading, Resolver
from pica3marc.reporting.findings import Finding, finding_about
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.tables.dialect import Dialect

from .original_script import is_paired


class RecordContext:
    """The `Context` that the rules of a mapping see."""

    def __init__(
        self, record: Record, resolver: Resolver, isil: str, today: date, holdings: bool, dialect: Dialect
    ) -> None:
        self.record = record
        self.idn = record.idn
        self.type = record.type.ljust(4)
        self.codes: tuple[str, ...] = ()
        self.isil = isil
        self.today = today
        self.holdings = holdings
        self.is_native = dialect.is_native
        self.has_scripts = False
        self.findings: dict[Finding, None] = {}
        """A dict, since two rules may stumble over the same link."""
        self.at_hand: set[str] = set()
        """The IDNs of the linked records that were used in place of an expansion."""
        self.superseded: dict[int, str] = {}
        """The reason, by the `id` of the field."""
        self._by_tag: dict[str, list[Field]] = {}
        self._dialect = dialect
        self._resolver = resolver
        self._links_used = 0

    def show(self, fields: Iterable[Field]) -> None:
        """Make fields visible to the rules."""
        by_tag = self._by_tag
        for field in fields:
            if field.pica3 in by_tag:
                by_tag[field.pica3].append(field)
            else:
                by_tag[field.pica3] = [field]
            if field.subfields[0][0] in "TUL" and is_paired(field):
                self.has_scripts = True
        for tag in self._dialect.hidden:
            by_tag.pop(tag, None)
        if self._dialect.codes_tag in by_tag:
            # Some old records hold several codes in one subfield.
            self.codes = tuple(";".join(self.values(self._dialect.codes_tag, "a")).split(";"))

    def show_only(self, fields: Iterable[Field]) -> None:
        self._by_tag = {}
        self.show(fields)

    def fields(self, tag: str) -> Sequence[Field]:
        return self._by_tag.get(tag, ())

    def has(self, tag: str) -> bool:
        return tag in self._by_tag

    def first(self, tag: str) -> Field | None:
        return self._by_tag[tag][0] if tag in self._by_tag else None

    def value(self, tag: str, code: str) -> str:
        if tag in self._by_tag:
            for found, value in self._by_tag[tag][0].subfields:
                if found == code:
                    return value
        return ""

    def values(self, tag: str, code: str) -> tuple[str, ...]:
        if tag not in self._by_tag:
            return ()
        return tuple([value for field in self._by_tag[tag] for found, value in field.subfields if found == code])

    def target(self, field: Field, *, twins: bool = False) -> Record | None:
        target = self._resolver.title(field, twins=twins)
        if target is None:
            self._unresolved(field)
        elif self._resolver.is_at_hand(field):
            self.at_hand.add(field.link)
        return target

    def heading(self, field: Field, kind: str = "") -> Heading:
        if authority := self._resolver.authority(field):
            if authority.heading.idn != field.link:
                return self._redirected(field, kind, authority)
            self.at_hand.add(field.link)
            return authority.heading
        heading = self._resolver.own_heading(field, kind)
        if heading.idn and not heading.name and not heading.work:
            self._unresolved(field)
        return heading

    def _redirected(self, field: Field, kind: str, authority: FoundHeading) -> Heading:
        heading = authority.heading
        self.supersede(field, "the GND has redirected this link, and the record that it leads to stands in its place")
        message = f"the GND redirects {field.link} to {heading.idn}"
        if authority.is_at_hand:
            self.findings[finding_about(self.record, field, "link-redirected", "info", message)] = None
            return heading
        own = self._resolver.own_heading(field, kind)
        source = "the link" if own.name or own.work else "the redirect"
        self.warn("link-redirected", field, f"{message}, which is not at hand, so the name is what {source} shows")
        return own._replace(idn=heading.idn, gnd=heading.gnd) if own.name or own.work else heading

    def _unresolved(self, field: Field) -> None:
        message = f"the link to {field.link} has no expansion and its target is not at hand (see --context)"
        self.warn("link-unresolved", field, message)

    def link_number(self) -> int:
        self._links_used += 1
        return self._links_used

    def supersede(self, field: Field, reason: str) -> None:
        self.superseded[id(field)] = reason

    def warn(self, rule: str, field: Field | None, message: str) -> None:
        self.findings[finding_about(self.record, field, rule, "warning", message)] = None
