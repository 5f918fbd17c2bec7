"""One record on its way through the rules."""

from collections.abc import Iterable, Sequence
from datetime import date

from pica3marc_mappings.headings import Heading

from ..findings import Finding, about
from ..links.resolver import Resolver
from ..model import Field, Record


class RecordContext:
    """The `Context` that the rules of a mapping see."""

    __slots__ = (
        "_links_used",
        "_resolver",
        "by_tag",
        "codes",
        "findings",
        "holdings",
        "idn",
        "isil",
        "record",
        "today",
        "type",
    )

    def __init__(self, record: Record, resolver: Resolver, isil: str, today: date, holdings: bool) -> None:
        self.record = record
        self.idn = record.idn
        self.type = record.type.ljust(4)
        self.codes: Sequence[str] = ()
        self.isil = isil
        self.today = today
        self.holdings = holdings
        self.by_tag: dict[str, list[Field]] = {}
        self.findings: dict[Finding, None] = {}
        """A dict, since two rules may stumble over the same link."""
        self._resolver = resolver
        self._links_used = 0

    def show(self, fields: Iterable[Field]) -> None:
        """Make fields visible to the rules."""
        by_tag = self.by_tag
        for field in fields:
            if field.pica3 in by_tag:
                by_tag[field.pica3].append(field)
            else:
                by_tag[field.pica3] = [field]
        if "0600" in by_tag:
            # Some old records hold several codes in one subfield.
            self.codes = ";".join([code for field in by_tag["0600"] for code in field.values("a")]).split(";")

    def fields(self, tag: str) -> Sequence[Field]:
        return self.by_tag.get(tag, ())

    def first(self, tag: str) -> Field | None:
        return self.by_tag[tag][0] if tag in self.by_tag else None

    def value(self, tag: str, code: str) -> str:
        if tag in self.by_tag:
            for found, value in self.by_tag[tag][0].subfields:
                if found == code:
                    return value
        return ""

    def target(self, field: Field, *, twins: bool = False) -> Record | None:
        target = self._resolver.title(field, twins=twins)
        if target is None:
            self._unresolved(field)
        return target

    def heading(self, field: Field, kind: str = "") -> Heading:
        heading = self._resolver.heading(field, kind)
        if heading.idn and not heading.name and not heading.work:
            self._unresolved(field)
        return heading

    def _unresolved(self, field: Field) -> None:
        message = f"the link to {field.link} has no expansion and its target is not at hand (see --context)"
        self.warn("link-unresolved", field, message)

    def link_number(self) -> int:
        self._links_used += 1
        return self._links_used

    def warn(self, rule: str, field: Field | None, message: str) -> None:
        self.findings[about(self.record, field, rule, "warning", message)] = None
