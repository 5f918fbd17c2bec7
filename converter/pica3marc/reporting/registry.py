"""Lists all kinds of finding, with name, level and meaning. `explain`, the pages and the manual read this list.

The findings of reading, converting, migrating and the feed are listed here. The rules of `check` add themselves.
"""

from typing import NamedTuple, cast

from .findings import Level


class FindingKind(NamedTuple):
    """What all findings with one name have in common."""

    name: str
    """The name is stable, since scripts and `--ignore` rely on it."""
    levels: tuple[Level, ...]
    """The levels that such a finding can have, the gravest first."""
    meaning: str


def _kind(name: str, levels: str, meaning: str) -> FindingKind:
    """Returns a row of the table below. `levels` is written as in "error warning"."""
    return FindingKind(name, cast("tuple[Level, ...]", tuple(levels.split())), meaning)


_KINDS = (
    _kind("authority-record", "error", "An authority record was given as input. It belongs in `--context`."),
    _kind("bad-line", "warning", "A line is no field, and is left out."),
    _kind("bad-record", "error", "A record cannot be read, or is no whole record."),
    _kind(
        "cell-escaped",
        "warning",
        "A value in the table of items was changed, so that a spreadsheet keeps it as one text.",
    ),
    _kind(
        "code-unlisted",
        "warning info",
        "A branch, location, item type or loan code has no entry in the site's tables, and got a default.",
    ),
    _kind("context-unused", "warning", "Records in a `--context` file cannot be used."),
    _kind("control-character", "warning", "A character that the output cannot hold became a blank."),
    _kind("cut-off", "error warning", "The input ends in the middle of a record, or may have."),
    _kind("deleted-header", "warning info", "The header of an OAI-PMH response says that a record is deleted."),
    _kind(
        "deletions-withheld",
        "warning",
        "A `--full` export may be incomplete, so the feed does not delete what it lacks.",
    ),
    _kind("department-dissolved", "info", "A department (*e) went into its volumes, and has no record of its own."),
    _kind("department-kept", "warning", "No volume of a department is at hand, so it stays as a dependent part."),
    _kind("department-unclear", "warning", "It cannot be told which department some data of a merged set is about."),
    _kind("download-warning", "info", "The download has a `Warnung:` line of WinIBW."),
    _kind("encoding", "error warning info", "The input is not UTF-8, or has a bad byte."),
    _kind("field-repeated", "warning", "A field that may stand only once stands twice."),
    _kind("field-syntax", "warning", "A link or another field is malformed."),
    _kind(
        "idn-changed",
        "error",
        "A record in the feed's store is now read with another IDN. A `--full` export replaces it.",
    ),
    _kind("idn-missing", "error warning", "The record has no IDN (0100)."),
    _kind("idn-not-found", "warning", "An entry in the list of `--only` is no IDN, or none of the input."),
    _kind("input-incomplete", "warning", "A harvest lacks a page or a record."),
    _kind("input-too-long", "error", "A field or a record of the input is too long to be read."),
    _kind("item-boundary", "warning", "It is not certain which item a line that names an owner belongs to."),
    _kind("item-owner-unknown", "warning", "The record does not tell which library holds an item."),
    _kind(
        "item-repeated", "warning", "A barcode or item number repeats, and the target system will refuse the second."
    ),
    _kind("left-out", "info", "PICA3 has no place for some PICA+ data."),
    _kind("library-not-found", "warning", "No item belongs to a library that `--library` names."),
    _kind(
        "link-ambiguous",
        "warning",
        "It cannot be told where the expansion of a link ends. The message says what was assumed.",
    ),
    _kind("link-broken", "warning", "A department does not lead up to a set, or the set is not at hand."),
    _kind("link-redirected", "warning info", "A link to a record that is gone now leads to the one in its place."),
    _kind(
        "not-moved",
        "warning info",
        "A line of a department or an old set did not move to the record that takes its place.",
    ),
    _kind("not-split", "warning", "An old set has no IDN or no title, so it is not split."),
    _kind("not-writable", "warning", "A value does not read back the same from the PICA notation that is written."),
    _kind("other-dialect", "error", "A record of one catalogue stands among those of another."),
    _kind("record-boundary", "error warning", "Two records have run together, or a record is only a fragment."),
    _kind("rule-failed", "error", "A mapping function raised an exception."),
    _kind("set-split", "info", "An old set was split into a set and a department."),
    _kind("sets-merged", "info", "The old sets of one work were merged."),
    _kind("store-mapping", "info", "The feed runs the mapping that its store holds."),
    _kind(
        "store-release",
        "info",
        "Another release made the MARC in the feed's store, so all records are converted again.",
    ),
    _kind("superseded", "info", "With `--latest`, a newer record with the same IDN takes the place of this one."),
    _kind("title-missing", "warning", "The record has no title."),
    _kind("too-long", "error", "A field or the record is longer than ISO 2709 allows."),
    _kind("type-missing", "warning", "The record has no type (0500), so it counts as a book."),
    _kind("unknown-tag", "warning", "The field directory lacks the tag. A site's `--mapping` can add it."),
    _kind("unmapped", "info", "No rule maps some subfields of a tag."),
    _kind("value-invalid", "warning", "A number or code cannot be right. The message says what is written."),
    _kind("value-repaired", "warning", "A number or code was damaged in a known way, and is read as it was meant."),
    _kind("value-too-long", "warning", "A value is longer than Koha allows."),
    _kind("wrapped-line", "warning", "A line seems to continue the one above it. The message says what was assumed."),
)

FINDING_KINDS = {kind.name: kind for kind in _KINDS}


def register(kind: FindingKind) -> None:
    """Adds a kind of finding."""
    if kind.name in FINDING_KINDS:
        raise ValueError(f"there is a finding named {kind.name} already")
    FINDING_KINDS[kind.name] = kind
