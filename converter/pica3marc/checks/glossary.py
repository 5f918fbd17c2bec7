"""What the name of a finding means, for `explain` and for the HTML pages."""

from .checker import RULES

_OF_A_RUN = {
    "authority-record": "An authority record was given as input. It belongs in `--context`.",
    "bad-line": "A line is no field, and is left out.",
    "cell-escaped": "A value in the table of items was changed, so that a spreadsheet keeps it as one text.",
    "code-unlisted": "A branch, location, item type or loan code has no entry in the site's tables, and got a default.",
    "context-unused": "Records in a `--context` file cannot be used.",
    "control-character": "A character that the output cannot hold became a blank.",
    "department-dissolved": "A department (*e) went into its volumes, and has no record of its own.",
    "department-kept": "No volume of a department is at hand, so it stays as a dependent part.",
    "department-unclear": "It cannot be told which department some data of a merged set is about.",
    "download-warning": "The download has a `Warnung:` line of WinIBW.",
    "encoding": "The input is not UTF-8, or has a bad byte.",
    "field-repeated": "A field that may stand only once stands twice.",
    "field-syntax": "A link or another field is malformed.",
    "idn-missing": "The record has no IDN (0100).",
    "idn-not-found": "An entry in the list of `--only` is no IDN, or none of the input.",
    "input-too-long": "A line or a record of the input is too long to be read.",
    "item-owner-unknown": "The record does not tell which library holds an item.",
    "item-repeated": "A barcode or item number repeats, and the target system will refuse the second.",
    "left-out": "PICA3 has no place for some PICA+ data.",
    "library-not-found": "No item belongs to a library that `--library` names.",
    "link-broken": "A department does not lead up to a set, or the set is not at hand.",
    "link-redirected": "A link to a record that is gone now leads to the one in its place.",
    "not-moved": "A line of a department or an old set did not move to the record that takes its place.",
    "not-split": "An old set has no IDN or no title, so it is not split.",
    "not-writable": "A value does not read back the same from the PICA notation that is written.",
    "other-dialect": "A record of one catalogue stands among those of another.",
    "record-boundary": "Two records have run together, or a record is only a fragment.",
    "rule-failed": "A mapping function raised an exception.",
    "set-split": "An old set was split into a set and a department.",
    "sets-merged": "The old sets of one work were merged.",
    "superseded": "With `--latest`, a newer record with the same IDN takes the place of this one.",
    "title-missing": "The record has no title.",
    "too-long": "A field or the record is longer than ISO 2709 allows.",
    "type-missing": "The record has no type (0500), so it counts as a book.",
    "unknown-tag": "The field directory lacks the tag. A site's `--mapping` can add it.",
    "unmapped": "No rule maps some subfields of a tag.",
    "value-too-long": "A value is longer than Koha allows.",
}


def meanings() -> dict[str, str]:
    return _OF_A_RUN | {rule.name: rule.description for rule in RULES}
