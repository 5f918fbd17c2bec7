"""4110-4189 and 4241-4262: multipart works, series and related titles."""

from pica3marc_mappings.k10plus import grammars
from pica3marc_mappings.tables.directory import Entry, Sign, numbered_entries

from .common_signs import PROVISIONAL_LINK, SERIES, SIGNS_OF_A_TITLE, dollars, link, signs

SORT_KEY = Sign("X", "^#…#", "sort key", pattern="[^#]*")
AFTER_A_WHOLE = dollars("l numbering, x sort key made by machine")
LINK_TO_WHOLE = (
    SORT_KEY,
    *link(*AFTER_A_WHOLE, shows=SIGNS_OF_A_TITLE),
    *signs("a title if there is no link"),
    PROVISIONAL_LINK,
    *AFTER_A_WHOLE,
)
WHOLE = signs(
    "a title, d+ other title information, e+ body that completes the title, f+ parallel title, h responsibility, "
    "l numbering"
)
OLD_SERIES = dollars("b body that completes the title, e subseries in old data")

DIRECTION = Sign(
    "b",
    "^|…|",
    "f earlier, s later, z in between",
    pattern="[A-Za-z]",
    values={"f": "earlier", "s": "later", "z": "in between"},
)
DESIGNATOR = signs("i designator")
NOTE = dollars("n+ note")
DESCRIPTION = dollars("l creator, t title, g edition, d+ place, e+ publisher, f date, h extent, a text")
AFTER_A_RELATION = dollars("p position in the source, C+ kind of number, 6+ number, x sort key, v remark, A source")


def relation(pica3: str, plus: str, label: str, *opening: Sign) -> Entry:
    """Returns the entry of a link to a related title. The signs `opening` come before the usual ones."""
    after_the_link = (*NOTE, *DESCRIPTION, *AFTER_A_RELATION)
    all_signs = (
        *opening,
        *DESIGNATOR,
        *NOTE,
        PROVISIONAL_LINK,
        *link(*after_the_link, opens=False, shows=SIGNS_OF_A_TITLE),
        *DESCRIPTION,
        *AFTER_A_RELATION,
    )
    return Entry(pica3, plus, label, *all_signs, repeat=True, grammar=grammars.relation)


ENTRIES = (
    *numbered_entries("4110-4119", "036L", "Series of the reproduction, as printed", *SERIES, repeat=True),
    *numbered_entries(
        "4120-4129", "036M", "Series of the reproduction", *LINK_TO_WHOLE, repeat=True, grammar=grammars.part_of
    ),
    Entry("4150", "036C", "Multipart work, as printed", *WHOLE),
    *numbered_entries(
        "4151-4159", "036C/01", "Section of the multipart work", Sign("m", "^*…*", "its numbering"), *WHOLE
    ),
    Entry("4160", "036D", "Multipart work", *LINK_TO_WHOLE, grammar=grammars.part_of),
    *numbered_entries("4170-4179", "036E", "Series, as printed", *SERIES, *OLD_SERIES, repeat=True),
    *numbered_entries("4180-4189", "036F", "Series", *LINK_TO_WHOLE, repeat=True, grammar=grammars.part_of),
    relation("4241", "039B", "Larger unit"),
    relation("4242", "039C", "Smaller unit"),
    relation("4243", "039D", "Other manifestation"),
    relation("4244", "039E", "Predecessor or successor", DIRECTION),
    relation("4245", "039S", "Concordance"),
    relation("4248", "039M", "Edition in another language"),
    relation("4249", "039N", "Other related work"),
    relation("4255", "039H", "Reproduction in the same form"),
    relation("4256", "039I", "Reproduction in another form"),
    relation("4261", "039P", "Work that this one describes"),
    relation("4262", "039Q", "Description of this work"),
)
