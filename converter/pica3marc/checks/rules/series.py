"""Rules on links to series, and on the special numbering ` ; ...`."""

import re
from collections.abc import Iterator

from pica3marc.checks.levels import (
    INDEPENDENT_VOLUME,
    JOURNAL,
    MULTIPART_WORKS,
    NESTED_SET,
    SERIES_LEVEL,
    UNKNOWN_LEVEL,
    format_levels,
    level_of,
)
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
"""The first position of the record type."""
EXILE_ARCHIVE = "e"
"""The fourth position of the record type."""
# The levels that may have " ; ..." in these fields. In a series link, each multipart work may.
_LEVELS_WITH_SPECIAL_NUMBERING = {"4140": (), "4160": (NESTED_SET,)}
# A link that was typed into a text, such as `!123456789!`.
_IDN_IN_TEXT = re.compile(r"! ?\d{8,9}[\dXx] ?!")


@rule("error", FOR_DNB)
def special_numbering(context: CheckContext) -> Iterator[Violation]:
    """` ; ...` stands in 4140 or in a record type that may not have it, or is missing in the *E record of type 3.

    Or a set lacks the series in which one of its volumes with a title of its own (*F) is numbered.

    To mend it: Add or remove ` ; ...` as the message says.
    """
    for field in context.without_twins(f"4140 4160 {SERIES}"):
        allowed_levels = _LEVELS_WITH_SPECIAL_NUMBERING.get(field.pica3, MULTIPART_WORKS)
        if field.get("l").strip() == NO_NUMBER_HERE and context.level not in allowed_levels:
            if allowed_levels:
                reason = f"only {format_levels(allowed_levels)} may have it in {field.pica3}"
            else:
                reason = "4140 may not have it"
            yield Violation(field, f'give the numbering in place of "..."; {reason}', " ; ...")
        elif field.pica3 == "4160" and context.level == NESTED_SET and _leaves_numbering_to_parts(field, context):
            yield Violation(field, 'add " ; ...", since the volumes carry the numbering of the set', field.get("9"))
    if context.level in MULTIPART_WORKS:
        yield from _check_series_of_volumes(context)


def _parts(context: CheckContext) -> Iterator[Record]:
    """Yields the records at hand that link up to the record under check."""
    for idn in context.index.children(context.record.idn):
        if part := context.index.get(idn):
            yield part


def _leaves_numbering_to_parts(link: Field, context: CheckContext) -> bool:
    """Returns whether a 4160 has no numbering, while a part of the record is numbered in the same set."""
    if not link.link or link.get("l"):
        return False
    links_of_parts = (field for part in _parts(context) for field in part.fields("4160"))
    return any(field.link == link.link and field.get("l") for field in links_of_parts)


def _check_series_of_volumes(context: CheckContext) -> Iterator[Violation]:
    """Yields a violation for each series in which a volume (*F) of this set is numbered, and which the set lacks.

    Of two sets above a volume, the nearer one gets the violation, unless the top one has the series.
    """
    known_series = _series_of(context.record)
    for volume in _parts(context):
        sets_upwards = [field.link for field in volume.fields("4140") + volume.fields("4160") if field.link]
        is_nearest_set = bool(sets_upwards) and sets_upwards[0] == context.record.idn
        if level_of(volume.type) != INDEPENDENT_VOLUME or not is_nearest_set:
            continue
        series_of_top_set = _series_of(context.index.get(sets_upwards[-1]))
        for link in volume.fields(SERIES):
            is_numbered = link.link and link.get("l").strip() not in ("", NO_NUMBER_HERE)
            if is_numbered and link.link not in known_series and link.link not in series_of_top_set:
                known_series.add(link.link)
                advice = (
                    f"add {link.pica3} !{link.link}! ; ... since the volume {volume.idn} is numbered in that series"
                )
                yield Violation(context.record.first("4000"), advice)


def _series_of(record: Record | None) -> set[str]:
    """Returns the IDNs of the series that a record links to."""
    return {field.link for field in record.fields(SERIES)} if record else set()


@rule("error", FOR_DNB)
def series_link(context: CheckContext) -> Iterator[Violation]:
    """A series link stands in a journal or a series, leads to a record that is no *d, or has no numbering.

    Or there are more than three, or an IDN stands in a field for text, such as 4190. The music archive and the
    exile archive need no numbering, nor does a set with the sort key `#ab#`.

    To mend it: Link to the record of the series and add the numbering, or give the series as text only.
    """
    links = [field for field in context.without_twins(SERIES) if field.link]
    for link in links:
        yield from _check_series_link(link, context)
    all_series = links + context.without_twins("4183-4189")
    if len(all_series) > MOST_SERIES:
        first_surplus = all_series[MOST_SERIES]
        yield Violation(first_surplus, "link to at most three series", first_surplus.pica3)
    for field in context.fields(f"{PRINTED_SERIES} {UNNUMBERED_SERIES}"):
        if idn := _idn_in(field):
            advice = f"{field.pica3} holds text alone; remove the IDN, or link a numbered series in 4180"
            yield Violation(field, advice, idn)


def _check_series_link(link: Field, context: CheckContext) -> Iterator[Violation]:
    target_type = context.type_of_target(link)
    if context.level in JOURNAL:
        yield Violation(link, "a journal is tied to a series by a concordance; use 4245", link.pica3)
    elif context.level == SERIES_LEVEL:
        yield Violation(link, "a series is only ever the target of such a link; use a concordance in 4245", link.pica3)
    elif level_of(target_type) not in (SERIES_LEVEL, UNKNOWN_LEVEL) and not target_type.startswith(MUSIC_SERIES):
        advice = f"{link.link} is of type {target_type.strip()}, not a series (*d); link a set in 4160"
        yield Violation(link, advice, link.get("9"))
    elif not link.get("l").strip() and not _needs_no_numbering(link, target_type, context):
        advice = 'add the numbering after " ; ", or give an unnumbered series as text in 4190'
        yield Violation(link, advice, link.get("9"))


def _needs_no_numbering(link: Field, target_type: str, context: CheckContext) -> bool:
    is_archival = context.type[3] == EXILE_ARCHIVE or target_type.startswith(ARCHIVAL_COLLECTION)
    is_musical = is_music(context.type) or target_type.startswith(MUSIC_SERIES)
    volumes_have_the_numbers = context.level in MULTIPART_WORKS and link.get("x") == KEY_OF_A_SET
    return is_archival or is_musical or volumes_have_the_numbers


def _idn_in(field: Field) -> str:
    """Returns the IDN that a field has in `$9` or in its text, or else the empty string."""
    if idn := field.get("9"):
        return idn
    typed_link = _IDN_IN_TEXT.search(field.get("a"))
    return typed_link[0] if typed_link else ""
