"""The table of all that the rules assume. docs/defaults.md lists the same.

To add a row, give it a name here, and call `context.assume` with it where the rule makes the guess.
"""

from pica3marc_mappings.tables.assumptions import Assumption

LANGUAGE = Assumption("no language", "ger was assumed", "008/35-37 041$a", "`und`, and no 041")
COUNTRY = Assumption("no country", "Germany was assumed", "008/15-17 044$c", "`xx`, and no 044")
CREATION_DATE = Assumption("no date of creation", "the day of the conversion was assumed", "008/00-05")
CONTENT_TYPE = Assumption("no content type", "one was assumed from the record type", "336", "No 336")
MEDIA_TYPE = Assumption("no media type", "one was assumed from the record type", "337", "No 337")
CARRIER_TYPE = Assumption("no carrier type", "one was assumed from the record type", "338", "No 338")
SORT_KEY = Assumption(
    "a link with no sort key", "one was computed from the numbering", "773$q 800$9 810$9 811$9 830$9", "No sort key"
)

ASSUMPTIONS = tuple(row for row in tuple(globals().values()) if isinstance(row, Assumption))
"""All the rows above."""
