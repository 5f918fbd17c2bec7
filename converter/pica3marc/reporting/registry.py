"""Lists all kinds of finding, with level, meaning and advice. `explain`, the pages and the manual read this list.

The findings of reading, converting, migrating and the feed are listed here. The rules of `check` add themselves.
"""

from typing import NamedTuple, cast

from .findings import Level

Commands = tuple[str, ...]
"""The commands that can give a finding. They are grouped below by the work in which it arises."""
CHECK: Commands = ("check",)
CONVERT: Commands = ("convert",)
MIGRATE: Commands = ("migrate",)
FEED_UPDATE: Commands = ("feed update",)
FEED_CONVERTING: Commands = ("feed update", "feed rebuild")
LINKING: Commands = ("convert", "check", "proof", "migrate", "feed update")
READING: Commands = (*LINKING, "select", "fetch")
PARSING: Commands = (*READING, "feed rebuild")
SELECTING: Commands = ("convert", "proof", "select")
KEEPING_LATEST: Commands = ("convert", "proof", "select")
MAPPING: Commands = ("convert", "check", "proof", *FEED_CONVERTING)
AUDITING: Commands = ("convert", "proof", *FEED_CONVERTING)
EXPORTING_ITEMS: Commands = ("convert", "proof", *FEED_CONVERTING)
MIGRATING: Commands = ("migrate", *MAPPING)
WRITING: Commands = ("migrate", *MAPPING)
WRITING_PICA: Commands = ("convert", "migrate", "fetch")
WRITING_ISO_2709: Commands = (*MAPPING, "feed export")


class FindingKind(NamedTuple):
    """What all findings with one name have in common."""

    name: str
    """The name is stable, since scripts and `--ignore` rely on it."""
    levels: tuple[Level, ...]
    """The levels that such a finding can have, the gravest first."""
    commands: Commands
    meaning: str
    advice: str
    """What to do about such a finding."""


def _kind(name: str, levels: str, commands: Commands, meaning: str, advice: str) -> FindingKind:
    """Returns a row of the table below. `levels` is written as in "error warning"."""
    return FindingKind(name, cast("tuple[Level, ...]", tuple(levels.split())), commands, meaning, advice)


_KINDS = (
    _kind(
        "authority-record",
        "error",
        ("convert", "check", "proof", "feed update"),
        "The input has an authority record. pica3marc converts only titles, and reads authority records only from "
        "`--context`.",
        "Give the file with `--context`, or take the record out of the input.",
    ),
    _kind(
        "bad-line",
        "warning",
        PARSING,
        "A line cannot be read as a field, so it is left out. The message quotes the line.",
        "If the line belongs to the record, give it a tag or join it to the line above.",
    ),
    _kind(
        "bad-record",
        "error",
        READING,
        "A record is left out, because its XML or JSON is broken, or because it is only a list of changes (PICA "
        "Patch).",
        "Export the record again, as a whole record.",
    ),
    _kind(
        "cell-escaped",
        "warning info",
        ("convert", "proof", "select"),
        "A value in a table of items or of `select` was changed, so that a spreadsheet reads it as plain text in one "
        "cell.",
        "If people read the table, you need not do anything. If a program loads it, correct the value in the "
        "catalogue.",
    ),
    _kind(
        "code-invalid",
        "warning",
        EXPORTING_ITEMS,
        "Koha or FOLIO does not accept a code from your `--mapping` file, so the item gets the default.",
        "Correct the entry in your `--mapping` file. Koha and FOLIO need different codes.",
    ),
    _kind(
        "code-unlisted",
        "warning info",
        EXPORTING_ITEMS,
        "Your `--mapping` file has no entry for a branch, location, item type or loan code, so a default is used. "
        "This is a warning if your file has a table for such codes.",
        "Add the code to the table in your `--mapping` file. In a FOLIO project, edit the row that was added.",
    ),
    _kind(
        "context-unused",
        "warning",
        LINKING,
        "Records in a `--context` file cannot be used. The message says why.",
        "With `--context`, give only GND records and titles of the same catalogue. Each record needs its IDN.",
    ),
    _kind(
        "control-character",
        "warning",
        WRITING,
        "A character is not allowed in MARC, XML or the PICA notation, so it was replaced by a blank.",
        "Remove the character from the field in the catalogue.",
    ),
    _kind(
        "cut-off",
        "error warning",
        READING,
        "The input ends, or seems to end, in the middle of a record.",
        "Download or copy the file again, and compare its last record with the catalogue.",
    ),
    _kind(
        "deleted-header",
        "warning info",
        READING,
        "The header of an OAI-PMH response says that a record is deleted.",
        "Delete the record in your target system too. `feed update` does that for its own store.",
    ),
    _kind(
        "deletions-withheld",
        "warning",
        FEED_UPDATE,
        "A `--full` export may be incomplete. So the feed keeps the records that are missing from this export.",
        "Correct the problems that the other findings name, and load the whole export again.",
    ),
    _kind(
        "department-dissolved",
        "info",
        MIGRATING,
        "The data of a department (*e) was moved into its volumes, and the department's record is not written. The "
        "message lists the department's administrative fields.",
        "If your target system has a record for the department, delete it there. Otherwise you need not do anything.",
    ),
    _kind(
        "department-kept",
        "warning",
        MIGRATING,
        "The input has no volume of a department (*e), so the department keeps its own record. In MARC it is a "
        "dependent part.",
        "Add the department's volumes to the input.",
    ),
    _kind(
        "department-unclear",
        "warning",
        MIGRATE,
        "Sets were merged, and it is not clear to which department some of their data belongs.",
        "Look at the new records, and move the data to the right one by hand.",
    ),
    _kind(
        "dialect-assumed",
        "warning info",
        READING,
        "Nothing in the file shows which catalogue it comes from, so pica3marc has guessed. This is a warning if "
        "unknown tags suggest that the guess is wrong.",
        "Check which catalogue the file comes from, and name it with `--dialect`.",
    ),
    _kind(
        "download-warning",
        "info",
        PARSING,
        "WinIBW has written a line with `Warnung:` into the download.",
        "Read the warning. If it says that data is missing, download the record again.",
    ),
    _kind(
        "encoding",
        "error warning info",
        READING,
        "The input is not UTF-8, or has an invalid byte, or another program has damaged its characters.",
        "Check the umlauts in the output. If they are wrong, name the encoding with `--encoding`, or export again in "
        "UTF-8.",
    ),
    _kind(
        "field-repeated",
        "warning",
        MAPPING,
        "A field that is not repeatable occurs twice.",
        "Remove one of the two fields in the catalogue.",
    ),
    _kind(
        "field-syntax",
        "warning",
        PARSING,
        "A link or another field has a syntax error. The message names the column, and what was expected there.",
        "Correct the field at that column. `pica3marc explain TAG` shows its syntax.",
    ),
    _kind(
        "hierarchy-conflict",
        "warning",
        MIGRATE,
        "After a migration, the links of a volume break a cataloguing rule. Only a cataloguer can decide how to "
        "correct them.",
        "Change the output as the message says. Until then, `check` reports the volume or its set.",
    ),
    _kind(
        "idn-changed",
        "error",
        FEED_CONVERTING,
        "The feed has read a record from its store again, and found another IDN than the one under which it is stored.",
        "Load a `--full` export, which replaces the record.",
    ),
    _kind(
        "idn-missing",
        "error warning",
        MAPPING,
        "The record has no IDN (0100). Its MARC has no 001, and a feed rejects it.",
        "Export the record with its IDN, or add field 0100.",
    ),
    _kind(
        "idn-not-found",
        "error warning",
        (*SELECTING, "fetch"),
        "An entry in the list of `--only` is not an IDN or a ZDB number, or the input does not have that record. In "
        "`fetch`, the catalogue returned no record for a number or a link, and this is an error.",
        "Correct the list, or add the record to the input.",
    ),
    _kind(
        "input-incomplete",
        "warning",
        READING,
        "A page or a record is missing from a series of OAI-PMH or SRU responses.",
        "Download the responses again, and give all their files to one command.",
    ),
    _kind(
        "input-too-long",
        "error",
        READING,
        "A field or a record of the input is too long to be read.",
        "Check that the file is PICA, and that its line ends and record ends are intact.",
    ),
    _kind(
        "item-boundary",
        "warning",
        PARSING,
        "A line that names an owner (4800) stands between two items, and it is not clear to which of them it belongs.",
        "Check the owners of both items. Give each item its own 4800, or export PICA+.",
    ),
    _kind(
        "item-owner-unknown",
        "warning",
        EXPORTING_ITEMS,
        "The record does not say which library owns an item, or it has no code for the item's branch or location.",
        "Export the items with their owners, or name your library in your `--mapping` file.",
    ),
    _kind(
        "item-pieces-unknown",
        "warning",
        EXPORTING_ITEMS,
        "An item has a range of barcodes, or a number of copies that cannot be used. So some items may be missing.",
        "List each barcode in 8200 or correct the count, or add the items in the target system.",
    ),
    _kind(
        "item-repeated",
        "warning",
        EXPORTING_ITEMS,
        "Two items have the same barcode or item number. Capital and small letters count as the same. The target "
        "system will refuse the second item.",
        "Give one of the two items another barcode or number before you load them.",
    ),
    _kind(
        "items-left-out",
        "warning info",
        EXPORTING_ITEMS,
        "`--library` leaves out the items of another owner. The message says how many. This is a warning if they may "
        "be yours.",
        "If the items are yours, give their code with another `--library`.",
    ),
    _kind(
        "left-out",
        "info",
        WRITING_PICA,
        "Some PICA+ data cannot be written in PICA3, so it is left out.",
        "Write PICA+ (`--to plain` or `--to plus`) if you need this data.",
    ),
    _kind(
        "library-not-found",
        "warning",
        EXPORTING_ITEMS,
        "No item belongs to a library that `--library` names.",
        "Compare the code with the owners of the items in the input.",
    ),
    _kind(
        "link-ambiguous",
        "warning",
        PARSING,
        "It is not clear where the IDN or the expansion of a link ends. The message says what was assumed.",
        "Check the link in the output. To avoid the problem, use an export that has the IDN in a subfield of its own.",
    ),
    _kind(
        "link-broken",
        "warning",
        MIGRATING,
        "A department (*e) is not linked to a set, or its set is in neither the input nor `--context`.",
        "Add the set to the input or to `--context`, or correct the department's link.",
    ),
    _kind(
        "link-redirected",
        "warning info",
        MIGRATING,
        "A link led to a department, a merged set or a redirected GND record. It was changed to the record that "
        "replaces it, or removed as a duplicate. This is a warning if the link has a numbering, or if the new GND "
        "record is not in `--context`.",
        "After a warning, check that the numbering or the name fits the new target.",
    ),
    _kind(
        "mapping-ignored",
        "warning info",
        PARSING,
        "Something in your `--mapping` file has no effect, or does not have the effect that you would expect.",
        "The message names the line of the file. Correct that line, or remove it.",
    ),
    _kind(
        "mapping-invalid",
        "warning",
        MAPPING,
        "A rule or a step of your `--mapping` file made something that MARC does not allow.",
        "The message says what was written, and names the line of the file. Correct the rule or the step.",
    ),
    _kind(
        "not-moved",
        "warning info",
        MIGRATING,
        "A line of a department or an old set was not copied to the record that replaces it. The message quotes the "
        "line. This is only an info if DNB's handbook says that such data is dropped.",
        "If you need the line, add it to the new record by hand.",
    ),
    _kind(
        "not-split",
        "warning",
        MIGRATE,
        "An old set has no IDN or no title, or is marked as deleted, so it is not split.",
        "Add the IDN (0100) or the title (4000), or remove the mark (0599), and run the command again.",
    ),
    _kind(
        "not-writable",
        "warning",
        WRITING_PICA,
        "A value cannot be written exactly in this PICA notation. A program that reads the output would get another "
        "value.",
        "Write PICA+ (`--to plain` or `--to plus`), or change the value.",
    ),
    _kind(
        "older-version",
        "warning",
        FEED_UPDATE,
        "A record of the export is older than the one in the feed's store, but replaces it.",
        "If an old export was loaded by mistake, load the newest one again.",
    ),
    _kind(
        "other-dialect",
        "error info",
        READING,
        "A record comes from another catalogue. If this is an error, the record is left out. If it is an info, the "
        "record is read.",
        "Convert DNB's records and K10plus's records separately. For any other catalogue, use its own MARC export.",
    ),
    _kind(
        "record-boundary",
        "error warning",
        READING,
        "Nothing separates two records, or a record is only a fragment, or there is an empty line within a record.",
        "Put one empty line between two records, and none within a record.",
    ),
    _kind(
        "rule-failed",
        "error",
        MAPPING,
        "A function of the mapping failed, or made something that cannot be written. So the record is left out.",
        "If the function is in your `--mapping` file, correct it. Otherwise report the record as a bug.",
    ),
    _kind(
        "set-split",
        "info",
        MIGRATE,
        "An old set was split into a set and a department.",
        "You need not do anything. The message says which records were made.",
    ),
    _kind(
        "sets-apart",
        "info",
        MIGRATE,
        "Old sets have the same creator, title, imprint and edition, but `merge` does not merge them. The message "
        "says why.",
        "If they are one work, correct what the message names, or give their IDNs with `--groups`.",
    ),
    _kind(
        "sets-differ",
        "warning",
        MIGRATE,
        "Sets were merged because `--groups` names them, but they may be different works. The message says why.",
        "Check that they are one work. If not, take them out of the file and run the command again.",
    ),
    _kind(
        "sets-merged",
        "info",
        MIGRATE,
        "The old sets of one work were merged. The message lists the administrative fields of the record that was "
        "removed.",
        "Check that the sets describe the same work.",
    ),
    _kind(
        "store-mapping",
        "info",
        FEED_CONVERTING,
        "The feed uses the mapping file that is saved in its store.",
        "You need not do anything. To change the mapping, give another file with `--mapping`.",
    ),
    _kind(
        "store-release",
        "info",
        FEED_UPDATE,
        "Another version of pica3marc made the MARC in the feed's store, so all records are converted again.",
        "You need not do anything. This run takes longer, and the feed may send many changed records.",
    ),
    _kind(
        "subfield-unlisted",
        "info",
        SELECTING,
        "`--where` or `select` names a subfield that the field directory does not list, so it may find nothing.",
        "Look up the subfield codes with `pica3marc explain TAG`. Use the codes of PICA+.",
    ),
    _kind(
        "superseded",
        "info",
        KEEPING_LATEST,
        "With `--latest`, a newer record with the same IDN replaces this one.",
        "You need not do anything. Without `--latest`, both records are written.",
    ),
    _kind(
        "text-decomposed",
        "info",
        MAPPING,
        "Functions in your `--mapping` file get text in which `ü` is two characters. A typed `ü` does not match it.",
        'Add the line `TEXT_FORM = "nfc"` to the file.',
    ),
    _kind(
        "title-missing",
        "warning",
        MAPPING,
        "The record has no title.",
        "Add the title (4000). For a volume, add its set to the input or to `--context`.",
    ),
    _kind(
        "too-long",
        "error",
        WRITING_ISO_2709,
        "ISO 2709 allows 9,999 bytes for a field and 99,999 bytes for a record. A field or the record is longer.",
        "Write MARCXML or JSON, which have no such limits, or shorten the record.",
    ),
    _kind(
        "type-missing",
        "warning",
        MAPPING,
        "The record has no type (0500), so it counts as a book.",
        "Add field 0500 to the record.",
    ),
    _kind(
        "unknown-tag",
        "warning",
        PARSING,
        "The tag is not in the field directory, the list of all fields that pica3marc knows.",
        "If the tag is mistyped, correct it. If it is a local field, add it in a `--mapping` file. If many tags are "
        "unknown, check `--dialect`.",
    ),
    _kind(
        "unmapped",
        "info",
        AUDITING,
        "Some subfields of a tag did not reach MARC. The message says how many.",
        "The findings `value-unmapped` name each record and value. A `--mapping` file can add a rule for them.",
    ),
    _kind(
        "value-assumed",
        "info",
        (*AUDITING, "migrate"),
        "The output states something that the record does not, such as a default language or a computed sort key.",
        "Add the missing value in the catalogue, or use `--no-defaults`. If a link does not show what kind of "
        "authority record it leads to, give the authority records with `--context`.",
    ),
    _kind(
        "value-invalid",
        "warning",
        MAPPING,
        "A number or code is not valid. The message says what is written to MARC.",
        "Correct the value in the catalogue.",
    ),
    _kind(
        "value-repaired",
        "warning",
        PARSING,
        "A number or code was damaged in a known way, and pica3marc has repaired it.",
        "Check the repair in the message, and correct the value in the catalogue.",
    ),
    _kind(
        "value-too-long",
        "warning",
        EXPORTING_ITEMS,
        "A value is longer than Koha allows.",
        "Shorten the value, or give it a short code in your `--mapping` file.",
    ),
    _kind(
        "value-unmapped",
        "info",
        AUDITING,
        "A value of a field did not reach MARC. The message has the value and the reason.",
        "If the value is wrong or in the wrong place, correct it in the catalogue. If it is right and you need it, "
        "add a rule in a `--mapping` file.",
    ),
    _kind(
        "wrapped-line",
        "warning",
        PARSING,
        "A line was read as the rest of the field above it, or an indented line was read as a new field. The message "
        "says which.",
        "Check the field in the output. Export again without line wrapping if you can.",
    ),
)

FINDING_KINDS = {kind.name: kind for kind in _KINDS}


def register(kind: FindingKind) -> None:
    """Adds a kind of finding."""
    if kind.name in FINDING_KINDS:
        raise ValueError(f"there is a finding named {kind.name} already")
    FINDING_KINDS[kind.name] = kind
