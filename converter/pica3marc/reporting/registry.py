"""Lists all kinds of finding, with level, meaning and advice. `explain`, the pages and the manual read this list.

The findings of reading, converting, migrating and the feed are listed here. The rules of `check` add themselves.
"""

from typing import NamedTuple, cast

from .findings import Level
from .translation import gettext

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

    def translated(self) -> "FindingKind":
        """Returns this kind with its meaning and advice in the current language. For a level, call `gettext`."""
        return self._replace(meaning=gettext(self.meaning), advice=gettext(self.advice))


def _kind(name: str, levels: str, commands: Commands, meaning: str, advice: str) -> FindingKind:
    """Returns a row of the table below. `levels` is written as in "error warning"."""
    return FindingKind(name, cast("tuple[Level, ...]", tuple(levels.split())), commands, meaning, advice)


_KINDS = (
    _kind(
        "authority-record",
        "error",
        ("convert", "check", "proof", "feed update"),
        "An authority record was given as input. It belongs in `--context`.",
        "Give the file with `--context`, or take the record out of the input.",
    ),
    _kind(
        "bad-line",
        "warning",
        PARSING,
        "A line is no field, and is left out. The message has its text.",
        "If the line belongs to the record, give it a tag or join it to the line above.",
    ),
    _kind(
        "bad-record",
        "error",
        READING,
        "A record is left out, because it is broken XML or JSON, or only a patch.",
        "Export the record again, as a whole record.",
    ),
    _kind(
        "cell-escaped",
        "warning info",
        ("convert", "proof", "select"),
        "A value in a table of items or of `select` was changed, so that a spreadsheet keeps it as one text.",
        "Nothing, if people read the table. If a program loads it, correct the value in the catalogue.",
    ),
    _kind(
        "code-invalid",
        "warning",
        EXPORTING_ITEMS,
        "Koha or FOLIO cannot take a code from the site's tables, so the item gets the default.",
        "Correct the entry in your `--mapping` file. Koha and FOLIO need different codes.",
    ),
    _kind(
        "code-unlisted",
        "warning info",
        EXPORTING_ITEMS,
        "A branch, location, item type or loan code has no entry in the site's tables, and got a default. It is a "
        "warning if the site has set that table.",
        "Add the code to the table in your `--mapping` file. In a FOLIO project, edit the row that was added.",
    ),
    _kind(
        "context-unused",
        "warning",
        LINKING,
        "Records in a `--context` file cannot be used. The message says why.",
        "Give titles of the same catalogue or GND records as context, each with its IDN.",
    ),
    _kind(
        "control-character",
        "warning",
        WRITING,
        "A character that MARC, XML or the PICA notation cannot hold became a blank.",
        "Remove the character from the field in the catalogue.",
    ),
    _kind(
        "cut-off",
        "error warning",
        READING,
        "The input ends in the middle of a record, or may have.",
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
        "A `--full` export may be incomplete, so the feed does not delete the records that it lacks.",
        "Mend what the other findings name, and load the whole export again.",
    ),
    _kind(
        "department-dissolved",
        "info",
        MIGRATING,
        "A department (*e) went into its volumes, and has no record of its own. The message has the department's "
        "bookkeeping fields.",
        "Nothing. If your target system has a record for the department, delete it there.",
    ),
    _kind(
        "department-kept",
        "warning",
        MIGRATING,
        "No volume of a department is at hand, so the department stays. In MARC it is a dependent part.",
        "Add the department's volumes to the input.",
    ),
    _kind(
        "department-unclear",
        "warning",
        MIGRATE,
        "It cannot be told which department some data of a merged set is about.",
        "Look at the new records, and move the data to the right one by hand.",
    ),
    _kind(
        "dialect-assumed",
        "warning info",
        READING,
        "No mark confirms the dialect of a file. It is a warning if unknown tags speak against the guess.",
        "Check which catalogue the file comes from, and name it with `--dialect`.",
    ),
    _kind(
        "download-warning",
        "info",
        PARSING,
        "The download has a `Warnung:` line of WinIBW.",
        "Read the warning. If it says that data is missing, download the record again.",
    ),
    _kind(
        "encoding",
        "error warning info",
        READING,
        "The input is not UTF-8, has a bad byte, or was garbled by an earlier program.",
        "Check the umlauts in the output. If they are wrong, name the encoding with `--encoding`, or export again in "
        "UTF-8.",
    ),
    _kind(
        "field-repeated",
        "warning",
        MAPPING,
        "A field that may stand only once stands twice.",
        "Remove one of the two fields in the catalogue.",
    ),
    _kind(
        "field-syntax",
        "warning",
        PARSING,
        "A link or another field is malformed. The message names the column, and what was expected there.",
        "Correct the field at that column. `pica3marc explain TAG` shows its syntax.",
    ),
    _kind(
        "hierarchy-conflict",
        "warning",
        MIGRATE,
        "After a migration, the links of a volume break a rule of the handbook, and only a cataloguer can mend them.",
        "Change the output as the message says. Until then, `check` reports the volume or its set.",
    ),
    _kind(
        "idn-changed",
        "error",
        FEED_CONVERTING,
        "A record in the feed's store is now read with another IDN.",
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
        "An entry in the list of `--only` is no IDN or ZDB number, or the input has no such record. In `fetch` it is "
        "an error: the catalogue gives no record for a number or a link.",
        "Correct the list, or add the record to the input.",
    ),
    _kind(
        "input-incomplete",
        "warning",
        READING,
        "A harvest lacks a page or a record.",
        "Harvest again, and give all pages of the harvest to one run.",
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
        "It is not certain which item a line that names an owner (4800) belongs to: it ends one item, and the next "
        "has none.",
        "Check the owners of both items. Give each item its own 4800, or export PICA+.",
    ),
    _kind(
        "item-owner-unknown",
        "warning",
        EXPORTING_ITEMS,
        "The record does not tell which library holds an item, or gives no code for its branch or location.",
        "Export the items with their owners, or name your library in your `--mapping` file.",
    ),
    _kind(
        "item-pieces-unknown",
        "warning",
        EXPORTING_ITEMS,
        "An item has a span of barcodes, or a count of copies that cannot be used. So some items may be missing.",
        "List each barcode in 8200 or correct the count, or add the items in the target system.",
    ),
    _kind(
        "item-repeated",
        "warning",
        EXPORTING_ITEMS,
        "A barcode or item number repeats, in any letter case. The target system will refuse the second item.",
        "Give one of the two items another barcode or number before you load them.",
    ),
    _kind(
        "items-left-out",
        "warning info",
        EXPORTING_ITEMS,
        "The number of one owner's items that `--library` leaves out. It is a warning if they may be yours.",
        "If the items are yours, give their code with another `--library`.",
    ),
    _kind(
        "left-out",
        "info",
        WRITING_PICA,
        "PICA3 has no place for some PICA+ data.",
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
        "It cannot be told where a link's number or its expansion ends. The message says what was assumed.",
        "Check the link in the output. An export with the IDN in a subfield of its own leaves no doubt.",
    ),
    _kind(
        "link-broken",
        "warning",
        MIGRATING,
        "A department does not lead up to a set, or the set is not at hand.",
        "Add the set to the input or to `--context`, or correct the department's link.",
    ),
    _kind(
        "link-redirected",
        "warning info",
        MIGRATING,
        "A link to a department, a merged set or a redirected GND record leads to the record in its place, or a "
        "duplicate link is removed. It is a warning if the link has a numbering, or the new GND record is not at hand.",
        "After a warning, check that the numbering or the name fits the new target.",
    ),
    _kind(
        "mapping-ignored",
        "warning info",
        PARSING,
        "Something in your `--mapping` file has no effect, or another than it seems to have.",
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
        "A line of a department or an old set did not move to the record that takes its place. The message has the "
        "line. It is an info where the handbook drops the data.",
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
        "A value does not read back the same from the PICA notation that is written.",
        "Write PICA+ (`--to plain` or `--to plus`), or change the value.",
    ),
    _kind(
        "older-version",
        "warning",
        FEED_UPDATE,
        "A record of the export is older than the one in the feed's store, and takes its place.",
        "If an old export was loaded by mistake, load the newest one again.",
    ),
    _kind(
        "other-dialect",
        "error info",
        READING,
        "A record comes from another catalogue. An error leaves it out; with an info, it is read all the same.",
        "Convert DNB's and K10plus's records in runs of their own. For any other catalogue, use its own MARC export.",
    ),
    _kind(
        "record-boundary",
        "error warning",
        READING,
        "Two records have run together, a record is only a fragment, or an empty line stands within a record.",
        "Put one empty line between two records, and none within a record.",
    ),
    _kind(
        "rule-failed",
        "error",
        MAPPING,
        "A mapping function raised an exception or made something that cannot be written, so the record is left out.",
        "If the function is in your `--mapping` file, correct it. Otherwise report the record as a bug.",
    ),
    _kind(
        "set-split",
        "info",
        MIGRATE,
        "An old set was split into a set and a department.",
        "Nothing. The message tells which records were made.",
    ),
    _kind(
        "sets-apart",
        "info",
        MIGRATE,
        "Old sets have the same creator, title, imprint and edition, but `merge` has a reason to leave them apart.",
        "If they are one work, mend what the message names, or give their IDNs with `--groups`.",
    ),
    _kind(
        "sets-differ",
        "warning",
        MIGRATE,
        "Sets that `--groups` names are merged, although something speaks against it.",
        "Check that they are one work. If not, take them out of the file and run the command again.",
    ),
    _kind(
        "sets-merged",
        "info",
        MIGRATE,
        "The old sets of one work were merged. The message has the bookkeeping fields of the record that went.",
        "Check that the sets describe the same work.",
    ),
    _kind(
        "store-mapping",
        "info",
        FEED_CONVERTING,
        "The feed runs the mapping that its store holds.",
        "Nothing. To change the mapping, give another file with `--mapping`.",
    ),
    _kind(
        "store-release",
        "info",
        FEED_UPDATE,
        "Another release made the MARC in the feed's store, so all records are converted again.",
        "Nothing. This run takes longer, and the next delta may be large.",
    ),
    _kind(
        "subfield-unlisted",
        "info",
        SELECTING,
        "`--where` or `select` names a subfield that the field directory does not list, so it may find nothing.",
        "Look up the codes with `pica3marc explain TAG`. They are those of PICA+.",
    ),
    _kind(
        "superseded",
        "info",
        KEEPING_LATEST,
        "With `--latest`, a newer record with the same IDN takes the place of this one.",
        "Nothing. Without `--latest`, both records are written.",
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
        "A field is longer than the 9,999 bytes that ISO 2709 allows, or the record is longer than 99,999.",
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
        "The field directory lacks the tag.",
        "Correct a mistyped tag. Add a local field in a `--mapping` file. If many tags are unknown, check `--dialect`.",
    ),
    _kind(
        "unmapped",
        "info",
        AUDITING,
        "The number of subfields of one tag that did not reach MARC.",
        "The findings `value-unmapped` name each record and value. A `--mapping` file can add a rule for them.",
    ),
    _kind(
        "value-assumed",
        "info",
        (*AUDITING, "migrate"),
        "The output states something that the record does not, such as a default language or a computed sort key.",
        "Add the missing value in the catalogue, or use `--no-defaults`. If the kind of a linked heading is missing, "
        "give the authority records as `--context`.",
    ),
    _kind(
        "value-invalid",
        "warning",
        MAPPING,
        "A number or code cannot be right. The message says what is written.",
        "Correct the value in the catalogue.",
    ),
    _kind(
        "value-repaired",
        "warning",
        PARSING,
        "A number or code was damaged in a known way, and is read as it was meant.",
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
        "If the value is wrong or in the wrong place, correct it in the catalogue. If it is sound and you need it, "
        "add a rule in a `--mapping` file.",
    ),
    _kind(
        "wrapped-line",
        "warning",
        PARSING,
        "A line is read as the rest of the field above it, or an indented line as a field. The message says which.",
        "Check the field in the output. Export again without line wrapping if you can.",
    ),
)

FINDING_KINDS = {kind.name: kind for kind in _KINDS}


def register(kind: FindingKind) -> None:
    """Adds a kind of finding."""
    if kind.name in FINDING_KINDS:
        raise ValueError(f"there is a finding named {kind.name} already")
    FINDING_KINDS[kind.name] = kind
