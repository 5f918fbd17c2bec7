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
    "a link with no sort key", "one was computed from numbering or title", "773$q 8XX$9", "No sort key"
)
RECORD_TYPE = Assumption("no record type", "a book was assumed", "LDR/06 LDR/07")
TEXT = Assumption("an electronic or microform carrier and no content type", "text was assumed", "LDR/06")
TITLE = Assumption("no title", "a placeholder was written", "245$a")
STILL_PUBLISHED = Assumption(
    "the type of a serial and no years", "it was assumed to be still published", "008/06 008/11-14", "`u` and `uuuu`"
)
STILL_UPDATED = Assumption(
    "the code of an integrating resource and no last year",
    "it was assumed to be still updated",
    "008/06 008/11-14",
    "`u` and `uuuu`",
)
MICROFILM = Assumption("no kind of microform", "microfilm was assumed", "008/23 008/29", "The fill character")
CATALOGUING_RULES = Assumption("no cataloguing rules", "RAK-WB was assumed", "040$e", "No `$e`")
ROLE = Assumption("a name with no role", "the usual one of its field was assumed", "1XX$4 7XX$4 8XX$4", "No `$4`")
KIND_OF_LINKED_SUBJECT = Assumption(
    "a linked subject of unknown kind",
    "a topic was assumed (give the authority records as --context)",
    "650 689$D",
    "688, and no `$D`",
)
KIND_OF_TYPED_SUBJECT = Assumption("a keyword of unknown kind", "a topic was assumed", "650", "688")
KIND_OF_NAME = Assumption(
    "a linked name that may be a person or a body",
    "the kind was guessed (give the linked records as --context)",
    "100 110 111 600 610 611 700 710 711 800 810 811",
)
UNDIVIDED_HEADING = Assumption(
    "a linked heading from an export with no signs inside its expansions",
    "units and qualifiers stay in the name (give the authority records as --context)",
    "100$a 110$a 111$a 130$a 240$a 600$a 610$a 611$a 630$a 650$a 689$a 700$a 710$a 711$a 730$a 751$a 810$a 811$a",
)
UNDIVIDED_CAPTION = Assumption(
    "a linked class with no signs inside its expansion", "its words were taken as one caption", "936$j"
)
GAP_IN_NUMBERING = Assumption(
    "several runs of numbering with no sign between them", "the order of the subfields divided them", "363"
)
TYPE_OF_PARENT = Assumption("a link to a set or series", "the type of that record was assumed", "8XX$7", "No `$7`")
FILE_FORMAT = Assumption("an address with no file format", "PDF was assumed", "856$q", "No `$q`")
CENTURY = Assumption(
    "an expected date and no year of publication", "the century 20 was assumed", "263$a", "`--` for the century"
)

ASSUMPTIONS = tuple(row for row in tuple(globals().values()) if isinstance(row, Assumption))
"""All the rows above."""
