"""Repairs a link to a series whose title has ` ; `, so that no part of the title is read as the numbering.

In `!IDN!Moor ; Heide ; 4`, the line alone does not tell which ` ; ` starts the numbering. The target does.
"""

import unicodedata
from itertools import pairwise

from pica3marc.pica.parsing.field_grammar import parse_content
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import EXPANSION, LINK, Subfield
from pica3marc_mappings.tables.directory import Directory, Entry

from .catalogue import Catalogue

_NUMBERING = "l"
_SEPARATOR = " ; "
_TITLE_TAGS = "3210 3220 4000"


class SeriesTitles:
    """Mends the links to series and sets whose titles have ` ; `, in a dialect that starts a numbering with it."""

    def __init__(self, directory: Directory, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._entries = {entry.pica3: entry for entry in directory if _has_numbering_after_link(entry)}

    def mend(self, record: Record) -> Record:
        """Returns the record with whole titles in its expansions. That is the record itself if it has them already."""
        links = [field for field in record if field.pica3 in self._entries]
        mended = {id(link): new_link for link in links if (new_link := self._mended_link(link))}
        if not mended:
            return record
        return record.with_fields(mended.get(id(field), field) for field in record)

    def _mended_link(self, link: Field) -> Field | None:
        """Returns the link cut at the ` ; ` after its target's title, or None if it needs no change."""
        codes = [code for code, _ in link]
        if (EXPANSION, _NUMBERING) not in pairwise(codes):
            return None
        target = self._catalogue.get(link.link)
        if target is None:
            return None
        for title_field in target.fields(_TITLE_TAGS):
            title = title_field.get("a")
            if _SEPARATOR in title and (expansion_and_rest := self._cut_after(title, link)):
                before = link.subfields[: codes.index(EXPANSION)]
                after = link.subfields[codes.index(EXPANSION) + 2 :]
                subfields = (*before, *expansion_and_rest, *after)
                return Field(link.tag, link.occurrence, link.pica3, subfields, link.line, typed=link.typed)
        return None

    def _cut_after(self, title: str, link: Field) -> list[Subfield]:
        """Returns an expansion that ends in the title, and the subfields after it. Empty if there is no such cut."""
        if _comparable(link.get(EXPANSION)).endswith(_comparable(title)):
            return []
        *middle, tail = link.get(_NUMBERING).split(_SEPARATOR, title.count(_SEPARATOR) - 1)
        # The tail starts with the last part of the title, and may go on with a department or a numbering.
        parsed = parse_content(self._entries[link.pica3], f"!{link.link}!{tail}")
        last_part = dict(parsed.subfields).get(EXPANSION)
        if last_part is None:
            return []
        expansion = _SEPARATOR.join([link.get(EXPANSION), *middle, last_part])
        if not _comparable(expansion).endswith(_comparable(title)):
            return []
        rest = [(code, value) for code, value in parsed.subfields if code not in (LINK, EXPANSION)]
        return [(EXPANSION, expansion), *rest]


def _has_numbering_after_link(entry: Entry) -> bool:
    has_separator = any(sign.code == _NUMBERING and sign.before == _SEPARATOR for sign in entry.signs)
    return has_separator and entry.expansion_sign is not None


def _comparable(title: str) -> str:
    return unicodedata.normalize("NFC", without_filing_marks(title)).casefold()
