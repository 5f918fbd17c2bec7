"""Finds the target of a link, and gives it one shape whether it is at hand or known only from the link's expansion.

A record is "at hand" if the catalogue has it. An expansion is the data of the target that a link repeats.
"""

from typing import NamedTuple

from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import TITLE_TAG, Field, Record
from pica3marc_mappings.shared.codes.scripts import LATIN
from pica3marc_mappings.tables.dialect import Dialect

from .catalogue import Catalogue

KEPT_TARGETS = 256
# The limit ends a circle of redirects.
MOST_REDIRECTS = 10
# The most records from a dependent part up to the whole that has its title.
MOST_LEVELS = 6


def script_of(field: Field) -> str:
    """Returns the script of an original-script field, such as `Cyrl`. Returns "" for a Latin or unmarked field."""
    script = field.get("U")
    return "" if script in LATIN else script


class _RecordWithCache(Record):
    """A record that searches its fields only once for the same tags. It must not be changed."""

    __slots__ = ("_fields_by_tags",)

    def __init__(self, record: Record) -> None:
        super().__init__(record.fields(), record.directory, record.file, record.line)
        self._fields_by_tags: dict[tuple[str, ...], list[Field]] = {}

    def fields(self, *tags: str) -> list[Field]:
        if tags not in self._fields_by_tags:
            self._fields_by_tags[tags] = super().fields(*tags)
        return list(self._fields_by_tags[tags])


class _CachedTarget(NamedTuple):
    """A record that is at hand, in the two forms that most links ask for."""

    source: Record
    """The catalogue's record. Holding it keeps its `id` from going to another record."""
    in_all_scripts: Record
    in_latin: Record


class FoundHeading(NamedTuple):
    """The heading that a link to an authority record leads to."""

    heading: Heading
    is_at_hand: bool = True
    """False if the catalogue has only a redirect to the record, which then supplies the heading."""


class Resolver:
    """Looks up the titles and the headings that fields link to."""

    def __init__(self, dialect: Dialect, catalogue: Catalogue) -> None:
        self._dialect = dialect
        self._catalogue = catalogue
        self._targets_by_id: dict[int, _CachedTarget] = {}

    def is_at_hand(self, link: Field) -> bool:
        """Returns whether the catalogue has the title that a field links to."""
        return self._catalogue.get(link.link) is not None

    def issue_as_text(self, issue: Record) -> str:
        """Returns what tells an issue from the others of its serial, such as its date."""
        return self._dialect.linking.issue_as_text(issue)

    def expanded(self, link: Field) -> Record | None:
        """Returns a record of what the link's expansion tells about its target, or None if it tells nothing."""
        record = self._dialect.expanded_title(link)
        return record if record.fields() else None

    def title(self, link: Field, *, twins: bool = False) -> Record | None:
        """Returns the title that a field links to: the record itself, or else what the expansion tells of it.

        The title comes in the script of the link, or with `twins` in all its scripts. A dependent part comes with the
        title of its whole.
        """
        return self._title(link, None if twins else script_of(link), parts_below=())

    def _title(self, link: Field, script: str | None, parts_below: tuple[str, ...]) -> Record | None:
        """Returns the linked title in a script, or in all for None. `parts_below` are the IDNs that led up to it."""
        record = self._catalogue.get(link.link)
        if record is None or link.link in parts_below or len(parts_below) == MOST_LEVELS:
            return self.expanded(link)
        linking = self._dialect.linking
        target = self._in_script(record, script)
        if link_to_whole := linking.link_to_whole(target):
            whole = self._title(link_to_whole, script, (*parts_below, link.link))
            target = linking.with_whole(target, whole) if whole else target
        titles = [field for field in target.fields(linking.title_tags) if field.get("a")]
        # The expansion of an original-script link is in that script, so it is better than a Latin title.
        if script and script == script_of(link):
            titles = [field for field in titles if script_of(field) == script]
        return target if titles else self._with_names_from(self.expanded(link), target)

    def _cached_target(self, record: Record) -> _CachedTarget:
        # Thousands of links may lead to a record with thousands of fields. The cache keeps the time linear.
        if len(self._targets_by_id) == KEPT_TARGETS:
            self._targets_by_id.clear()
        if id(record) not in self._targets_by_id:
            target = _CachedTarget(record, _RecordWithCache(record), _RecordWithCache(_in_latin(record)))
            self._targets_by_id[id(record)] = target
        return self._targets_by_id[id(record)]

    def _in_script(self, record: Record, script: str | None) -> Record:
        """Returns the record with its fields in this script in place of the Latin ones. None keeps all scripts.

        A record whose own title is not in this script stays all Latin.
        """
        target = self._cached_target(record)
        if script is None:
            return target.in_all_scripts
        if not script:
            return target.in_latin
        originals = [field for field in record if field.get("U") == script]
        has_title_in_script = any(field.tag == TITLE_TAG for field in originals)
        if not (has_title_in_script or self._dialect.linking.link_to_whole(target.in_latin)):
            return target.in_latin
        # A filing title in Latin script must not outrank the title in the script that was asked for.
        replaced_tags = {field.pica3 for field in originals} | self._dialect.linking.filing_tags
        others = [field for field in target.in_latin if field.pica3 not in replaced_tags]
        return record.with_fields(originals + others)

    def _with_names_from(self, expansion: Record | None, record: Record) -> Record:
        """Returns the record with the creator and title of an expansion in place of its own, if that has a title."""
        if expansion is None or not expansion.first(TITLE_TAG):
            return record
        naming_tags = self._dialect.linking.naming_tags
        names = [field for field in expansion if field.pica3 in naming_tags]
        others = [field for field in record if field.pica3 not in naming_tags]
        return record.with_fields(names + others)

    def authority(self, link: Field) -> FoundHeading | None:
        """Returns the heading of the authority record that a field links to, after all redirects."""
        idn = link.link
        # The GND's preferred name is in Latin script, so it cannot stand in for an original-script field.
        if not idn or script_of(link):
            return None
        found = self._follow_redirects(idn)
        if found and found.heading.creator_idn:
            return found._replace(heading=self._with_full_creator(found.heading))
        return found

    def _with_full_creator(self, work: Heading) -> Heading:
        """Returns the heading of a work with its creator as the creator's own record has it, if that is at hand."""
        creator = self._follow_redirects(work.creator_idn)
        if creator and creator.is_at_hand and creator.heading.name:
            return creator.heading._replace(work=work.work, idn=work.idn, gnd=work.gnd)
        return work

    def _follow_redirects(self, idn: str) -> FoundHeading | None:
        """Returns the heading at the end of a chain of redirects, or None if the IDN is unknown or there is no end."""
        heading = self._catalogue.authority(idn)
        if heading is None:
            return None
        for _ in range(MOST_REDIRECTS):
            if heading.idn == idn:
                return FoundHeading(heading)
            idn = heading.idn
            next_heading = self._catalogue.authority(idn)
            if next_heading is None:
                return FoundHeading(heading, is_at_hand=False)
            heading = next_heading
        return None

    def own_heading(self, field: Field, kind: str) -> Heading:
        """Returns the heading as it is typed in the field, or as the field's expansion shows it."""
        return self._dialect.linking.heading_of(field, kind)

    def may_lack_signs(self, field: Field, heading: Heading) -> bool:
        """Returns whether the field's own heading may have parts that the input does not mark."""
        return self._dialect.linking.may_lack_signs(field, heading) and self._catalogue.has_signless_expansions()


def _in_latin(record: Record) -> Record:
    """Returns the record without its original-script fields, except those whose tag has no Latin field."""
    if not any(script_of(field) for field in record):
        return record
    latin_tags = {field.pica3 for field in record if not script_of(field)}
    return record.with_fields(field for field in record if not script_of(field) or field.pica3 not in latin_tags)
