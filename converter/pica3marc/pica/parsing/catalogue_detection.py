"""Detects which catalogue a record, or a file, comes from.

Each catalogue has marks with weights, in `catalogue_marks`. Its score is the sum for the marks that a record shows.
The marks are searched in the fields as the parser reads them, so the notation and the layout make no difference.
The marks are those of titles. An authority record uses the same tags for other things, so it never shows a catalogue.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache, lru_cache

from pica3marc.pica import in_memory
from pica3marc.pica.frames import Frame, Note
from pica3marc_mappings.model.record import IDN_TAG, Field, Record
from pica3marc_mappings.shared.catalogue_marks import (
    CATALOGUES,
    CERTAIN,
    DNB,
    IN_A_HEADING,
    IN_ANY_FIELD,
    K10PLUS,
    LIKELY,
    OWN_IDN,
    UNION_CATALOGUE_MARKS,
    UNSUPPORTED,
    WORDS_OF_WIDE_MARKS,
    Marks,
    SourceCatalogue,
)
from pica3marc_mappings.shared.characters import with_plain_characters
from pica3marc_mappings.tables.directory import Directory, Entry, Sign

from .field_lines import TAG_LENGTH
from .field_reader import FieldReader

_SUBFIELD_DELIMITER = "\x1f"
_HEADING = re.compile(r"\s*+([a-z]+:)")  # The `alg:` of `alg: 88800001`, above the fields.
_PICA3_IDN_TAG = "0100"
_SHORTEST_IDN = 7
# The type of an authority record, in PICA+ or in PICA3.
_AUTHORITY_TYPE = re.compile(r"^(?:002@ \x1f0|0500 |005 )T", re.MULTILINE)


class _DirectoryOfAnyCatalogue(Directory):
    """Takes every PICA3 tag for a field of plain text. With it, a record can be read before its dialect is known."""

    _ANY_FIELD = Entry("0000", "0000", "Any field", Sign("a", "…"))

    def for_pica3(self, tag: str) -> Entry:
        return self._ANY_FIELD


@cache
def _reader_for_any_catalogue() -> FieldReader:
    return FieldReader(_DirectoryOfAnyCatalogue([]))


def catalogue_of(frame: Frame, least_dnb_score: int = LIKELY) -> SourceCatalogue | None:
    """Returns the catalogue that a record comes from, or None if it has too few marks to tell."""
    fields = _reader_for_any_catalogue().read(frame, [])
    return _best_catalogue(_searchable_text(fields, frame.text), least_dnb_score)


def is_authority_frame(frame: Frame) -> bool:
    """Returns whether a frame holds an authority record. The dialect need not be known."""
    fields = _reader_for_any_catalogue().read(frame, [])
    return bool(_AUTHORITY_TYPE.search(_searchable_text(fields)) or _AUTHORITY_TYPE.search(frame.text))


def unsupported_catalogue_of(record: Record) -> SourceCatalogue | None:
    """Returns the catalogue that a script's record comes from, if that is one with no dialect."""
    catalogue = _other_catalogue(record.fields(), str(record), record.directory.dialect)
    return catalogue if catalogue and not catalogue.is_supported else None


def note_on_other_catalogue(frame: Frame, fields: list[Field], dialect: str) -> Note | None:
    """Returns a note if the record certainly comes from another catalogue than that of the dialect."""
    catalogue = _other_catalogue(fields, frame.text, dialect)
    if catalogue is None:
        return None
    if catalogue.is_supported and frame.notation == in_memory.NOTATION:
        return None  # A script's record has a dialect of its own, whatever the script has put into it.
    if catalogue.is_supported or frame.needs_supported_catalogue:
        message = f"this record is {catalogue.title} data, whose tags mean other things"
        return "other-dialect", "error", frame.line, message
    message = f"this record is {catalogue.title} data, and is read with the tags of {CATALOGUES[dialect].title}"
    return "other-dialect", "info", frame.line, message


def majority_catalogue(catalogues: Sequence[SourceCatalogue | None]) -> SourceCatalogue | None:
    """Returns the catalogue of most records. None stands for a record that shows none.

    At a tie, a supported catalogue wins, and then the first.
    """
    votes = Counter(catalogue.name for catalogue in catalogues if catalogue)
    if not votes:
        return None
    name = max(votes, key=lambda name: (votes[name], CATALOGUES[name].is_supported))
    # Records with no mark count as DNB's, so a few records of another catalogue must not outvote them.
    if name != DNB.name and votes[name] < catalogues.count(None):
        return None
    return CATALOGUES[name]


def _other_catalogue(fields: list[Field], raw_text: str, dialect: str) -> SourceCatalogue | None:
    """Returns the catalogue that a record certainly comes from, unless that is the catalogue of this dialect."""
    # Every record comes here, so the scores are counted only if it has a mark of another catalogue.
    if dialect not in CATALOGUES or not _foreign_marks(dialect).occur_in(fields, raw_text):
        return None
    catalogue = _best_catalogue(_searchable_text(fields, raw_text), least_dnb_score=CERTAIN)
    return catalogue if catalogue and catalogue.name != dialect else None


def _best_catalogue(text: str, least_dnb_score: int) -> SourceCatalogue | None:
    """Decides between DNB and the union catalogues, and then between K10plus and those that are not supported."""
    if _AUTHORITY_TYPE.search(text):
        return None
    scores = {catalogue.name: _score(catalogue.marks, text) for catalogue in CATALOGUES.values()}
    dnb_score = scores.pop(DNB.name)
    union_score = _score(UNION_CATALOGUE_MARKS, text) + max(scores.values())
    if dnb_score >= least_dnb_score and dnb_score > union_score:
        return DNB
    if union_score < CERTAIN or union_score <= dnb_score:
        return None
    for catalogue in UNSUPPORTED:
        score = scores[catalogue.name] + _score(catalogue.marks_against_k10plus, text)
        if score >= CERTAIN and score > scores[K10PLUS.name]:
            return catalogue
    return K10PLUS


def _score(marks: Marks, text: str) -> int:
    return sum(weight for mark, weight in marks.items() if _compile_mark(mark).search(text))


class _ForeignMarks:
    """Finds out quickly whether a record has any mark that speaks against one dialect.

    Most marks belong to a few tags, so only the fields with these tags are searched. The whole record is searched only
    if it may have a wide mark, which can stand in many fields: see `WORDS_OF_WIDE_MARKS`.
    """

    def __init__(self, dialect: str) -> None:
        others = [catalogue for catalogue in CATALOGUES.values() if catalogue.name != dialect]
        marks = [mark for catalogue in others for mark in catalogue.marks]
        if dialect == DNB.name:
            marks += UNION_CATALOGUE_MARKS
        else:
            marks += [mark for catalogue in others for mark in catalogue.marks_against_k10plus]
        for_some_tags = [mark for mark in marks if not mark.startswith(IN_ANY_FIELD)]
        for_any_tag = [mark for mark in marks if mark.startswith(IN_ANY_FIELD)]
        self._for_some_tags = _compile_mark("|".join(for_some_tags))
        # A mark for any field is found much faster by its end alone.
        self._for_any_tag = [re.compile(mark.removeprefix(IN_ANY_FIELD)) for mark in for_any_tag]
        self._is_searched_tag = _test_for_searched_tags(marks)

    def occur_in(self, fields: list[Field], raw_text: str) -> bool:
        """Tells whether a record has any of the marks."""
        if any(word in raw_text for word in WORDS_OF_WIDE_MARKS):
            text = _searchable_text(fields, raw_text)
            return any(pattern.search(text) for pattern in (self._for_some_tags, *self._for_any_tag))
        # A field that was read from PICA3 is searched as it was typed, and so goes by its typed tag.
        searched = [field for field in fields if self._is_searched_tag(field.typed[:TAG_LENGTH] or field.tag)]
        return bool(self._for_some_tags.search(_searchable_text(searched, raw_text)))


def _test_for_searched_tags(marks: list[str]) -> Callable[[str], bool]:
    """Returns a function that tells whether a field with some tag is needed to find the marks that are not wide."""
    tag_patterns = [mark.partition(" ")[0] for mark in marks if not mark.startswith((IN_ANY_FIELD, IN_A_HEADING))]
    # The IDN is needed too, since some marks compare a number with it.
    searched_tag = re.compile("|".join([IDN_TAG, _PICA3_IDN_TAG, *tag_patterns]))

    @lru_cache(maxsize=2048)
    def is_searched_tag(tag: str) -> bool:
        return bool(searched_tag.fullmatch(tag))

    return is_searched_tag


@cache
def _foreign_marks(dialect: str) -> _ForeignMarks:
    return _ForeignMarks(dialect)


@cache
def _compile_mark(mark: str) -> re.Pattern[str]:
    """Returns a pattern that finds the mark at the start of a field."""
    pattern = mark.replace("§", _SUBFIELD_DELIMITER)
    return re.compile(f"\n(?:{pattern})", re.MULTILINE)


def _searchable_text(fields: list[Field], raw_text: str = "") -> str:
    """Returns the record with a line end before each field, in plain characters, and with `OWN_IDN` for its IDN."""
    lines = [field.typed or _line_in_pica_plus(field) for field in fields]
    if heading := _HEADING.match(raw_text):
        lines.append(heading[1])
    text = with_plain_characters("\n" + "\n".join(lines))
    idn = _idn_among(fields)
    return text.replace(idn, OWN_IDN) if len(idn) >= _SHORTEST_IDN else text


def _line_in_pica_plus(field: Field) -> str:
    line = f"{field.plus} "
    for code, value in field.in_full:
        line += f"{_SUBFIELD_DELIMITER}{code}{value.strip()}"
    return line


def _idn_among(fields: list[Field]) -> str:
    for field in fields:
        if field.tag == IDN_TAG or field.typed.startswith(_PICA3_IDN_TAG):
            _, idn = field.subfields[0] if field.subfields else ("", "")
            return with_plain_characters(idn).strip()
    return ""
