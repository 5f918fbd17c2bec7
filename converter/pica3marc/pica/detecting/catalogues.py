"""Tells from its raw text which catalogue a record, or a file, comes from."""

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
    PREDECESSORS,
    UNION_CATALOGUES,
    Marks,
    SourceCatalogue,
)

_DELIMITER = "[\x1f$ƒ]"
_JSON_FIELD = re.compile(r'\[\s*"(\w{3}.)",\s*(?:null|"/?\d*"),\s*"(.)",\s*"([^"]*)"')


def catalogue_of(frame: Frame) -> SourceCatalogue | None:
    """None if the record has no marks, or too few to tell."""
    return _origin(_searchable(frame), enough_for_dnb=1)


def other_origin(frame: Frame, dialect: str) -> SourceCatalogue | None:
    """The catalogue that the record evidently comes from, if it is not this one."""
    if dialect not in CATALOGUES:
        return None
    text = _searchable(frame)
    for hint in _hints_against(dialect, text[0]):
        if hint.search(text):
            origin = _origin(text, enough_for_dnb=CERTAIN)
            return origin if origin and origin.name != dialect else None
    return None


def prevailing(origins: Sequence[SourceCatalogue | None]) -> SourceCatalogue | None:
    """That of most records; at a tie, of the first. One stray record does not take over those that show nothing."""
    votes = Counter(origin.name for origin in origins if origin)
    if not votes:
        return None
    name, count = votes.most_common(1)[0]
    return CATALOGUES[name] if name == DNB.name or count >= origins.count(None) else None


def _origin(text: str, enough_for_dnb: int) -> SourceCatalogue | None:
    own = {origin.name: _weight(origin.marks, text) for origin in CATALOGUES.values()}
    dnb = own.pop(DNB.name)
    union = _weight(UNION_CATALOGUES, text) + max(own.values())
    if dnb >= enough_for_dnb and dnb > union:
        return DNB
    if union < CERTAIN or union <= dnb:
        return None
    older = (origin for origin in PREDECESSORS if own[origin.name] >= CERTAIN and own[origin.name] > own[K10PLUS.name])
    return next(older, K10PLUS)


def _weight(marks: Marks, text: str) -> int:
    return sum(weight for mark, weight in marks.items() if _pattern(mark, text[0]).search(text))


@cache
def _hints_against(dialect: str, separator: str) -> list[re.Pattern[str]]:
    """Every record is searched for these. A mark for any field is found much faster by its end alone."""
    marks = [mark for origin in CATALOGUES.values() if origin.name != dialect for mark in origin.marks]
    marks += UNION_CATALOGUES if dialect == DNB.name else ()
    ends = [re.compile(mark.removeprefix(IN_ANY_FIELD)) for mark in marks if mark.startswith(IN_ANY_FIELD)]
    return [_pattern("|".join(mark for mark in marks if not mark.startswith(IN_ANY_FIELD)), separator), *ends]


@cache
def _pattern(mark: str, separator: str) -> re.Pattern[str]:
    return re.compile(f"{separator}[ \t]*+(?:{mark.replace('§', _DELIMITER)})", re.MULTILINE)


def _searchable(frame: Frame) -> str:
    """The text with a separator before each field, the first too. Of PICA/JSON, only each field's first subfield."""
    if frame.notation == "json":
        return "\n" + "\n".join(f"{tag} ${code}{value}" for tag, code, value in _JSON_FIELD.findall(frame.text))
    return ("\x1e" if frame.notation == "plus" else "\n") + frame.text
