"""Gives the target of a link one shape, whether it is at hand or known only from an expansion."""

from typing import NamedTuple

from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import TITLE_TAG, Field, Record
from pica3marc_mappings.shared.codes.scripts import LATIN
from pica3marc_mappings.tables.dialect import Dialect

from .catalogue import Catalogue

KEPT_TARGETS = 256
MOST_REDIRECTS = 10


def script_of(field: Field) -> str:
    """The script of an original-script field. Empty for Latin script and for unmarked fields."""
    script = field.get("U")
    return "" if script in LATIN else script


class _Searched(Record):
    """A record that nobody changes, and that remembers what it was asked for."""

    __slots__ = ("_found",)

    def __init__(self, record: Record) -> None:
        super().__init__(record.fields(), record.directory, record.file, record.line)
        self._found: dict[tuple[str, ...], list[Field]] = {}

    def fields(self, *tags: str) -> list[Field]:
        if tags not in self._found:
            self._found[tags] = super().fields(*tags)
        return list(self._found[tags])


class _Target(NamedTuple):
    source: Record
    """Holding it keeps its `id` from going to another record."""
    whole: Record
    latin: Record


class FoundHeading(NamedTuple):
    heading: Heading
    is_at_hand: bool = True
    """If not, only a redirect to it is."""


class Resolver:
    def __init__(self, dialect: Dialect, catalogue: Catalogue) -> None:
        self._dialect = dialect
        self._catalogue = catalogue
        self._targets: dict[int, _Target] = {}

    def expanded(self, field: Field) -> Record | None:
        """The linked title as far as the field itself tells."""
        record = self._dialect.expanded_title(field)
        return record if record.fields() else None

    def title(self, field: Field, *, twins: bool = False) -> Record | None:
        found = self._catalogue.get(field.link)
        if found is None:
            return self.expanded(field)
        target = self._target(found)
        if not any(title.get("a") for title in target.whole.fields(TITLE_TAG)):
            # A dependent part has no title, but the expansion of its own link shows that of its set.
            upwards = target.whole.first(TITLE_TAG)
            return self._renamed(found, self.expanded(field) or (self.expanded(upwards) if upwards else None))
        if twins:
            return target.whole
        script = script_of(field)
        return self._in_script(found, script, field) if script else target.latin

    def _target(self, record: Record) -> _Target:
        """A record that thousands of links lead to may have thousands of fields, so it is looked through once."""
        if len(self._targets) == KEPT_TARGETS:
            self._targets.clear()
        if id(record) not in self._targets:
            self._targets[id(record)] = _Target(record, _Searched(record), _Searched(_in_latin(record)))
        return self._targets[id(record)]

    def _in_script(self, record: Record, script: str, link: Field) -> Record:
        original = [field for field in record if field.get("U") == script]
        latin = _in_latin(record)
        if not any(field.tag == TITLE_TAG for field in original):
            return self._renamed(latin, self.expanded(link))
        # A filing title in Latin script must not outrank the title in the script that was asked for.
        replaced = {field.pica3 for field in original} | self._dialect.linking.filing_tags
        return record.with_fields([*original, *(field for field in latin if field.pica3 not in replaced)])

    def _renamed(self, record: Record, expansion: Record | None) -> Record:
        """The record under the creator and title of an expansion."""
        if expansion is None or not expansion.first(TITLE_TAG):
            return record
        naming = self._dialect.linking.naming_tags
        names = [field for field in expansion if field.pica3 in naming]
        return record.with_fields(names + [field for field in record if field.pica3 not in naming])

    def is_at_hand(self, field: Field) -> bool:
        return self._catalogue.get(field.link) is not None

    def authority(self, field: Field) -> FoundHeading | None:
        """The GND's heading for a link, after all redirects."""
        link = field.link
        # The GND's preferred name is in Latin script, so it cannot stand in for an original-script twin.
        found = self._followed(link) if link and not script_of(field) else None
        if found and found.heading.creator_idn:
            creator = self._followed(found.heading.creator_idn)
            if creator and creator.is_at_hand and (named := creator.heading).name:
                work = found.heading
                return FoundHeading(named._replace(work=work.work, idn=work.idn, gnd=work.gnd), found.is_at_hand)
        return found

    def _followed(self, idn: str) -> FoundHeading | None:
        heading = self._catalogue.authority(idn)
        for _ in range(MOST_REDIRECTS):
            if heading is None or heading.idn == idn:
                return FoundHeading(heading) if heading else None
            idn = heading.idn
            if (target := self._catalogue.authority(idn)) is None:
                return FoundHeading(heading, is_at_hand=False)
            heading = target
        return None

    def own_heading(self, field: Field, kind: str) -> Heading:
        """The heading as the field spells or expands it."""
        return self._dialect.linking.heading_of(field, kind)


def _in_latin(record: Record) -> Record:
    if not any(map(script_of, record)):
        return record
    latin_tags = {field.pica3 for field in record if not script_of(field)}
    return record.with_fields(field for field in record if not script_of(field) or field.pica3 not in latin_tags)
