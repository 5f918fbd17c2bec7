"""Decides which of several versions of a record counts, for `convert` and the feed alike.

The input comes before the context, and then the newest counts. Give each version its `Rank`, and take the highest.
"""

from typing import NamedTuple

from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.model.record_facts import stamp_date

_CREATION_TAG = "001A"
_CHANGE_TAG = "001B"
# A download has no fractions of a second.
_DIGITS_UP_TO_THE_SECOND = len("2026013112:00:00")


class Rank(NamedTuple):
    """The place of a version among those with its IDN. The first field that differs decides."""

    is_input: bool
    is_title: bool
    """A catalogue never gives one IDN to a title and an authority record. If it happens, the title counts."""
    changed: str
    """The day and time of the last change, as `last_change` gives them."""
    arrival: int
    """Higher for a version that has come later.

    It is the position in the input if only one version is to be written, as with `--latest`. For the context of a feed,
    it tells this update from earlier ones. Among the link targets of one run, it is always the same.
    """
    is_redirect: bool
    content: str | Heading
    """Breaks the last tie, so that the order of files and records plays no part."""


def rank_of_title(record: Record, *, is_input: bool, arrival: int = 0) -> Rank:
    return Rank(is_input, True, last_change(record), arrival, is_redirect=False, content=str(record))


def rank_of_authority(idn: str, heading: Heading, *, arrival: int = 0) -> Rank:
    """Returns the rank of an authority record. It is never converted, so it counts as context in any file."""
    return Rank(False, False, heading.changed, arrival, is_redirect=heading.idn != idn, content=heading)


def last_change(record: Record) -> str:
    """Returns when a record was last changed, or else created, such as `2026013112:00:00`. It is "" if unknown."""
    day = stamp_date(record.value(_CHANGE_TAG, "0") or record.value(_CREATION_TAG, "0"))
    return day + record.value(_CHANGE_TAG, "t") if day else ""


def is_surely_older(record: Record, other: Record) -> bool:
    """Tells whether a record was last changed before another. A day or a time that one of them lacks proves nothing."""
    changed = last_change(record)
    other_changed = last_change(other)
    known_of_both = min(len(changed), len(other_changed), _DIGITS_UP_TO_THE_SECOND)
    return changed[:known_of_both] < other_changed[:known_of_both]
