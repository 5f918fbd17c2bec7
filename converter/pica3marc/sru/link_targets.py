"""Tells which other records a record leads to."""

from collections.abc import Iterator

from pica3marc.links.summaries import Summarizer
from pica3marc.pica.in_memory import frame_of
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import is_authority
from pica3marc_mappings.tables.dialect import Dialect

from .wanted import Purpose, WantedNumber

# How the PICA+ tags start that link to a title: a redirect, the set of a volume, series and sets, related titles.
_LINKS_TO_TITLES = ("009@", "021A", "036", "039")
# Candidates for a merger, and the mailbox. These links are part of the cataloguers' work, not of the description.
_INTERNAL_LINKS = ("038L", "089A")
_SUCCESSION = "4244"


class LinkTargets:
    """Finds the targets in the records of one dialect. Authority records count only `with_authorities`."""

    def __init__(self, dialect: Dialect, *, with_authorities: bool) -> None:
        self._dialect = dialect
        self._with_authorities = with_authorities
        self._summarizer = Summarizer(dialect)

    def of_all_links(self, record: Record) -> Iterator[WantedNumber]:
        """Yields the targets of a title's links. The links of its items are left out."""
        if is_authority(record.type):
            return
        for field in record:
            if not field.link or field.is_item or field.tag in _INTERNAL_LINKS:
                continue
            if field.tag.startswith(_LINKS_TO_TITLES):
                yield _target(field, record, Purpose.LINKED_TITLE)
            elif self._with_authorities:
                yield _target(field, record, Purpose.LINKED_AUTHORITY)

    def of_successions(self, record: Record) -> Iterator[WantedNumber]:
        """Yields the earlier and later titles that a title links to."""
        if not is_authority(record.type):
            yield from (_target(field, record, Purpose.REQUESTED) for field in record.fields(_SUCCESSION) if field.link)

    def needed_with(self, target: Record) -> Iterator[WantedNumber]:
        """Yields the records without which a link to this one cannot be filled.

        These are the whole of a dependent part, the creator of a work, and the record that a redirect leads to.
        """
        if not is_authority(target.type):
            if link := self._dialect.linking.link_to_whole(target):
                yield _target(link, target, Purpose.LINKED_TITLE)
        elif heading := self._summarizer.summarize(frame_of(target)).heading:
            for idn in filter(None, (heading.idn, heading.creator_idn)):
                yield WantedNumber(idn, Purpose.LINKED_AUTHORITY, target.file, target.line, target.idn)


def _target(link: Field, record: Record, purpose: Purpose) -> WantedNumber:
    linked_from = f"{record.idn} {link.pica3 or link.plus}".lstrip()
    return WantedNumber(link.link, purpose, record.file, link.line or record.line, linked_from)
