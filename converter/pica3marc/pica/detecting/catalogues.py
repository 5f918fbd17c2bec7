"""Detects from its raw text which catalogue a record, or a file, comes from.

Each catalogue has marks with weights, in `catalogue_marks`. Its score is the sum for the marks that a record shows.
"""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache

from pica3marc.pica.frames import Frame
from pica3marc_mappings.shared.catalogue_marks import (
    CATALOGUES,
    CERTAIN,
    DNB,
    IN_ANY_FIELD,
    K10PLUS,
    LIKELY,
    PREDECESSORS,
    UNION_CATALOGUE_MARKS,
    Marks,
    SourceCatalogue,
)

_SUBFIELD_DELIMITER = "[\x1f$ƒ]"
# The tag and the first subfield in `["003@", null, "0", "888000014"`.
_JSON_FIELD = re.compile(r'\[\s*"(\w{3}.)",\s*(?:null|"/?\d*"),\s*"(.)",\s*"([^"]*)"')


def catalogue_of(frame: Frame) -> SourceCatalogue | None:
    """Returns the catalogue that a record comes from, or None if it has too few marks to tell."""
    return _best_catalogue(_searchable_text(frame), least_dnb_score=LIKELY)


def other_catalogue_of(frame: Frame, dialect: str) -> SourceCatalogue | None:
    """Returns the catalogue that a record certainly comes from, unless that is the catalogue of this dialect."""
    if dialect not in CATALOGUES:
        return None
    text = _searchable_text(frame)
    # Every record comes here, so the scores are counted only if it has a mark of another catalogue.
    patterns = _patterns_of_other_catalogues(dialect, field_separator=text[0])
    if not any(pattern.search(text) for pattern in patterns):
        return None
    catalogue = _best_catalogue(text, least_dnb_score=CERTAIN)
    return catalogue if catalogue and catalogue.name != dialect else None


def majority_catalogue(catalogues: Sequence[SourceCatalogue | None]) -> SourceCatalogue | None:
    """Returns the catalogue of most records, or at a tie the first. None stands for a record that shows none."""
    votes = Counter(catalogue.name for catalogue in catalogues if catalogue)
    if not votes:
        return None
    name, count = votes.most_common(1)[0]
    # One stray record must not decide for many that show nothing, and so would count as DNB's.
    if name != DNB.name and count < catalogues.count(None):
        return None
    return CATALOGUES[name]


def _best_catalogue(text: str, least_dnb_score: int) -> SourceCatalogue | None:
    """Decides between DNB and the union catalogues, and then between K10plus and its predecessors."""
    scores = {catalogue.name: _score(catalogue.marks, text) for catalogue in CATALOGUES.values()}
    dnb_score = scores.pop(DNB.name)
    union_score = _score(UNION_CATALOGUE_MARKS, text) + max(scores.values())
    if dnb_score >= least_dnb_score and dnb_score > union_score:
        return DNB
    if union_score < CERTAIN or union_score <= dnb_score:
        return None
    for predecessor in PREDECESSORS:
        score = scores[predecessor.name]
        if score >= CERTAIN and score > scores[K10PLUS.name]:
            return predecessor
    return K10PLUS


def _score(marks: Marks, text: str) -> int:
    field_separator = text[0]
    return sum(weight for mark, weight in marks.items() if _compile_mark(mark, field_separator).search(text))


@cache
def _patterns_of_other_catalogues(dialect: str, field_separator: str) -> list[re.Pattern[str]]:
    """Returns a few patterns, of which one matches if a record has any mark that speaks against the dialect."""
    marks = [mark for catalogue in CATALOGUES.values() if catalogue.name != dialect for mark in catalogue.marks]
    if dialect == DNB.name:
        marks += UNION_CATALOGUE_MARKS
    with_tag = [mark for mark in marks if not mark.startswith(IN_ANY_FIELD)]
    # A mark for any field is found much faster by its end alone.
    ends = [mark.removeprefix(IN_ANY_FIELD) for mark in marks if mark.startswith(IN_ANY_FIELD)]
    return [_compile_mark("|".join(with_tag), field_separator), *map(re.compile, ends)]


@cache
def _compile_mark(mark: str, field_separator: str) -> re.Pattern[str]:
    """Returns a pattern that finds the mark at the start of a field."""
    pattern = mark.replace("§", _SUBFIELD_DELIMITER)
    return re.compile(f"{field_separator}[ \t]*+(?:{pattern})", re.MULTILINE)


def _searchable_text(frame: Frame) -> str:
    """Returns the record's text with a separator before each field, so that its first character is the separator.

    PICA/JSON becomes PICA Plain, with only the first subfield of each field.
    """
    if frame.notation == "json":
        lines = (f"{tag} ${code}{value}" for tag, code, value in _JSON_FIELD.findall(frame.text))
        return "\n" + "\n".join(lines)
    field_separator = "\x1e" if frame.notation == "plus" else "\n"
    return field_separator + frame.text
