"""Rules on links to series, and on the special numbering ` ; ...`."""

import re
from collections.abc import Iterator

from pica3marc.checks.levels import JOURNAL, MULTIPART_PIECE, MULTIPART_WORKS, PIECE, SERIES_LEVEL, level_of, named
from pica3marc.checks.rule import FOR_DNB, SERIES, CheckContext, Violation, rule
from pica3marc_mappings.dnb.record_types import is_music
from pica3marc_mappings.dnb.sort_keys import NO_NUMBER_HERE
from pica3marc_mappings.model.record import Field, Record

MOST_SERIES = 3
UNNUMBERED_SERIES = "4119 4190"
PRINTED_SERIES = "4110-4112 4170-4172"
# DNB's export has this key, in place of " ; ...", in a set whose volumes carry the numbers.
KEY_OF_A_SET = "ab"
# The music archive keeps its series as authority records.
MUSIC_SERIES = "Tr"
ARCHIVAL_COLLECTION = "Q"
EXILE_ARCHIVE = "e"
_IDN_IN_TEXT = re.compile(r"! ?\d{8,9}[\dXx] ?!")


@rule("error", FOR_DNB)
def special_numbering(subject: CheckContext) -> Iterator[Violation]:
    """` ; ...` stands in 4140 or in a record type that may not have it, or is missing in the *E record of type 3.

    Or a set lacks the series in which one of its volumes with a title of its own (*F) is numbered.
    """
    for field in subject.without_twins(f"4140 4160 {SERIES}"):
        may_have_it = {"4140": (), "4160": (MULTIPART_PIECE,)}.get(field.pica3, MULTIPART_WORKS)
        if field.get("l").strip() == NO_NUMBER_HERE and subject.level not in may_have_it:
            where = f"only {named(may_have_it)} may have it in {field.pica3}" if may_have_it else "4140 may not have it"
            yield Violation(field, f'give the numbering in place of "..."; {where}', " ; ...")
        elif field.pica3 == "4160" and subject.level == MULTIPART_PIECE and _leaves_numbering_to_parts(field, subject):
            yield Violation(field, 'add " ; ...", since the volumes carry the numbering of the set', field.get("9"))
    if subject.level in MULTIPART_WORKS:
        yield from _series_of_the_pieces(subject)


def _parts(subject: CheckContext) -> Iterator[Record]:
    return filter(None, map(subject.index.get, subject.index.children(subject.record.idn)))


def _leaves_numbering_to_parts(link: Field, subject: CheckContext) -> bool:
    if not link.link or link.get("l"):
        return False
    return any(other.link == link.link and other.get("l") for part in _parts(subject) for other in part.fields("4160"))


def _series_of_the_pieces(subject: CheckContext) -> Iterator[Violation]:
    """Of two sets above a piece, the nearer one is told, unless the top one has the series."""
    settled = _series_of(subject.record)
    for piece in _parts(subject):
        sets = [field.link for tag in ("4140", "4160") for field in piece.fields(tag) if field.link]
        if level_of(piece.type) != PIECE or sets[:1] != [subject.record.idn]:
            continue
        in_top_set = _series_of(subject.index.get(sets[-1]))
        for link in piece.fields(SERIES):
            is_numbered = link.link and link.get("l").strip() not in ("", NO_NUMBER_HERE)
            if is_numbered and link.link not in settled and link.link not in in_top_set:
                settled.add(link.link)
                advice = f"add {link.pica3} !{link.link}! ; ... since the volume {piece.idn} is numbered in that series"
                yield Violation(subject.record.first("4000"), advice)


def _series_of(record: Record | None) -> set[str]:
    return {field.link for field in record.fields(SERIES)} if record else set()


@rule("error", FOR_DNB)
def series_link(subject: CheckContext) -> Iterator[Violation]:
    """A series link stands in a journal or a series, leads to a record that is no *d, or has no numbering.

    Or there are more than three, or an IDN stands in a field for text, such as 4190. The music archive and the
    exile archive need no numbering, nor does a set with the sort key `#ab#`.
    """
    links = [field for field in subject.without_twins(SERIES) if field.link]
    for link in links:
        target = subject.type_of_target(link)
        if subject.level in JOURNAL:
            yield Violation(link, "a journal is tied to a series by a concordance; use 4245", link.pica3)
        elif subject.level == SERIES_LEVEL:
            yield Violation(
                link, "a series is only ever the target of such a link; use a concordance in 4245", link.pica3
            )
        elif level_of(target) not in (SERIES_LEVEL, " ") and not target.startswith(MUSIC_SERIES):
            advice = f"{link.link} is of type {target.strip()}, not a series (*d); link a set in 4160"
            yield Violation(link, advice, link.get("9"))
        elif not link.get("l").strip() and not _needs_no_numbering(link, target, subject):
            advice = 'add the numbering after " ; ", or give an unnumbered series as text in 4190'
            yield Violation(link, advice, link.get("9"))
    for surplus in (links + subject.without_twins("4183-4189"))[MOST_SERIES : MOST_SERIES + 1]:
        yield Violation(surplus, "link to at most three series", surplus.pica3)
    for field in subject.fields(f"{PRINTED_SERIES} {UNNUMBERED_SERIES}"):
        typed = _IDN_IN_TEXT.search(field.get("a"))
        if idn := field.get("9") or (typed and typed[0]):
            advice = f"{field.pica3} holds text alone; remove the IDN, or link a numbered series in 4180"
            yield Violation(field, advice, idn)


def _needs_no_numbering(link: Field, target: str, subject: CheckContext) -> bool:
    is_archival = subject.type[3] == EXILE_ARCHIVE or target.startswith(ARCHIVAL_COLLECTION)
    is_musical = is_music(subject.type) or target.startswith(MUSIC_SERIES)
    return is_archival or is_musical or (subject.level in MULTIPART_WORKS and link.get("x") == KEY_OF_A_SET)
