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
from pica3marc_mappings.dnb.sort_keys import ELLIPSIS, NO_NUMBER_HERE, has_numbering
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
# Fields that can stand in for each other: the tag of each link, and the tag of its printed form.
_SERIES_SLOTS = {"4180": "4170", "4181": "4171", "4182": "4172"}
_SECONDARY_SERIES_SLOTS = {"4120": "4110", "4121": "4111", "4122": "4112"}
_SET_SLOTS = {"4140": "4130", "4160": "4150"}
# A link that was typed into a text, such as `!123456789!`.
_IDN_IN_TEXT = re.compile(r"! ?\d{8,9}[\dXx] ?!")


@rule("error", FOR_DNB)
def special_numbering(context: CheckContext) -> Iterator[Violation]:
    """The special numbering ` ; ...` is missing, mistyped or not allowed here.

    It says that the volumes have the numbers, and the set has none. It is not allowed in 4140. Only *E may have it in
    4160, and only *c and *E in a series link. A set needs it if its volumes are numbered in the larger set, or if a
    volume with its own title (*F) is numbered in a series. It is typed as three full stops, not as the one character
    `…`.

    What to do: Add or remove ` ; ...` as the message says.
    """
    for field in context.without_twins(f"4140 4160 {SERIES}"):
        allowed_levels = _LEVELS_WITH_SPECIAL_NUMBERING.get(field.pica3, MULTIPART_WORKS)
        numbering = field.get("l").strip()
        if numbering in (NO_NUMBER_HERE, ELLIPSIS) and context.level not in allowed_levels:
            if allowed_levels:
                reason = f"only {format_levels(allowed_levels)} may have it in {field.pica3}"
            else:
                reason = "4140 may not have it"
            yield Violation(field, f'give the numbering in place of "..."; {reason}', f" ; {numbering}")
        elif numbering == ELLIPSIS:
            yield Violation(field, 'type three full stops: " ; ..."', f" ; {numbering}")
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
    taken_tags = {field.pica3 for field in context.record}
    for volume in _parts(context):
        sets_upwards = [field.link for field in volume.fields("4140") + volume.fields("4160") if field.link]
        is_nearest_set = bool(sets_upwards) and sets_upwards[0] == context.record.idn
        if level_of(volume.type) != INDEPENDENT_VOLUME or not is_nearest_set:
            continue
        series_of_top_set = _series_of(context.index.get(sets_upwards[-1]))
        for link in volume.fields(SERIES):
            is_numbered = link.link and has_numbering(link)
            is_known = link.link in known_series or link.link in series_of_top_set
            if not is_numbered or is_known or not _may_be_series(context.type_of_target(link)):
                continue
            known_series.add(link.link)
            # With no field left, the set cannot have a further series.
            if tag := _free_tag(link.pica3, taken_tags):
                taken_tags.add(tag)
                advice = f"add {tag} !{link.link}! ; ... since the volume {volume.idn} is numbered in that series"
                yield Violation(context.record.first("4000"), advice)


def _free_tag(series_tag: str, taken_tags: set[str]) -> str:
    """Returns a free tag in the range of `series_tag`, or the empty string if there is no room."""
    if len(taken_tags & {*_SERIES_SLOTS, *_SECONDARY_SERIES_SLOTS}) >= MOST_SERIES:
        return ""
    slots = _SERIES_SLOTS if series_tag in _SERIES_SLOTS else _SECONDARY_SERIES_SLOTS
    free_tags = [tag for tag in slots if tag not in taken_tags]
    # A printed form with no link may be that of another series.
    return min(free_tags, key=lambda tag: slots[tag] in taken_tags, default="")


def _may_be_series(type_: str) -> bool:
    return level_of(type_) in (SERIES_LEVEL, UNKNOWN_LEVEL) or type_.startswith(MUSIC_SERIES)


def _series_of(record: Record | None) -> set[str]:
    """Returns the IDNs of the series that a record links to."""
    return {field.link for field in record.fields(SERIES)} if record else set()


@rule("error", FOR_DNB)
def series_link(context: CheckContext) -> Iterator[Violation]:
    """A link to a series is not allowed here, leads to a record that is not a series (*d), or has no numbering.

    A journal or a series may have no such link, and other records may have three. A field for text, such as 4190, may
    have no IDN. Records of the music archive and the exile archive need no numbering, and neither does a set with the
    sort key `#ab#`.

    What to do: Link to the record of the series and add the numbering, or give the series as text only.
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
            advice = f"{field.pica3} is only for text; remove the IDN, or link a numbered series in 4180"
            yield Violation(field, advice, idn)


def _check_series_link(link: Field, context: CheckContext) -> Iterator[Violation]:
    target_type = context.type_of_target(link)
    if context.level in JOURNAL:
        yield Violation(link, "a journal is linked to a series by a concordance; use 4245", link.pica3)
    elif context.level == SERIES_LEVEL:
        yield Violation(link, "a series cannot have such a link; use a concordance in 4245", link.pica3)
    elif not _may_be_series(target_type):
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


@rule("warning", FOR_DNB)
def printed_form_astray(context: CheckContext) -> Iterator[Violation]:
    """The tag of a series as printed does not match the tag of its link, as with 4171 and 4180.

    MARC then has the series twice.

    What to do: Give the printed form the tag that goes with its link: 4170 with 4180, 4171 with 4181, and so on.
    """
    tags = {field.pica3 for field in context.record}
    for slots in (_SERIES_SLOTS, _SECONDARY_SERIES_SLOTS, _SET_SLOTS):
        links_without_printed_form = [link for link, printed in slots.items() if link in tags and printed not in tags]
        # A 4150 with no 4160 names the top set as text, which `hierarchy-type` allows.
        absent_links = [link for link in slots if link not in tags and link != "4160"]
        missing_links = [link for link in absent_links if slots[link] in tags]
        for missing, bare in zip(missing_links, links_without_printed_form, strict=False):
            printed = slots[missing]
            advice = f"{printed} goes with {missing}; if it is the title in {bare}, change it to {slots[bare]}"
            yield Violation(context.record.first(printed), advice, printed)
