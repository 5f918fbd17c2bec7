"""4105-4190 and 4241-4276: links to sets, series and related titles."""

from pica3marc_mappings.dnb import grammars
from pica3marc_mappings.tables.directory import Entry, Sign, codes_of, numbered_entries

from .common_signs import SIGNS_OF_A_TITLE, SORT_KEY, dollars, link, link_or, text

NUMBERING = Sign("l", " ; …", "numbering", then="")
PRINTED = (text("a", "title"), Sign("b", " // …", "body that completes the title"))
LINK_TO_WHOLE = (SORT_KEY, *link(NUMBERING, shows=SIGNS_OF_A_TITLE))
UNLINKED_SET = Sign("a", "…", "title and numbering, if there is no link", then="")
DEPARTMENT = (
    Sign("n", "*…*", "numbering of a department", repeat=True),
    # "++" before a blank, a punctuation mark or the end is text, as in "C++".
    Sign("p", "++…", "title of a department", repeat=True, pattern=r"(?![ +,.-]|$)"),
)

# Blanks around the lead-in and the note are kept, so that `check` can see them.
LEAD_IN = Sign("a", "…", "designator or lead-in", verbatim=True)
NOTE = Sign("n", "$n…", "note", verbatim=True)
DESCRIPTION = dollars(
    "l creator, t title, d+ place, e+ publisher, f date, h extent, o+ identifier, i ISBN, x DOI, y URN, "
    "u other identifier"
)
IN_BRACES = Sign("r", "{…}", "lead-in and title as one text", follows=codes_of(LEAD_IN, NOTE, *link()))
DIRECTION = Sign(
    "b",
    "^…#",
    "f earlier, s later, z in between",
    pattern="[A-Za-z]",
    values={"f": "earlier", "s": "later", "z": "in between"},
)
KIND_OF_CHANGE = Sign("b", "^…#", "kind of change", pattern=r"\w")
EDITION_AND_ISSN = dollars("B edition, X ISSN")
OLD_REVIEW = Sign("c", ": …", "title as text", follows="a", then="")


def relation(pica3: str, plus: str, label: str, *own_signs: Sign) -> Entry:
    """Returns the entry of a link to a related title, with the usual signs and those that only this field has."""
    signs = (
        *(sign for sign in own_signs if sign.opens),
        LEAD_IN,
        NOTE,
        *link(*DESCRIPTION, IN_BRACES, opens=False, shows=SIGNS_OF_A_TITLE),
        *DESCRIPTION,
        *(sign for sign in own_signs if not sign.opens),
        IN_BRACES,
    )
    return Entry(pica3, plus, label, *signs, repeat=True, shows_type=True, grammar=grammars.relation)


ENTRIES = (
    Entry("4105", "036H", "Collection", *link(shows=SIGNS_OF_A_TITLE), repeat=True),
    *numbered_entries("4110-4112", "036L", "Series of the secondary edition, as printed", *PRINTED, NUMBERING),
    Entry("4119", "036L/09", "Unnumbered series of the secondary edition", *PRINTED, repeat=True),
    *numbered_entries(
        "4120-4122",
        "036M",
        "Series of the secondary edition",
        *LINK_TO_WHOLE,
        text("a", "title"),
        NUMBERING,
        grammar=grammars.part_of,
    ),
    Entry("4130", "036A", "Nearer set, as printed", text()),
    Entry("4140", "036B", "Nearer of two sets", *LINK_TO_WHOLE, UNLINKED_SET, NUMBERING, grammar=grammars.part_of),
    Entry("4150", "036C", "Top set, as printed", text()),
    Entry(
        "4160",
        "036D",
        "Only or top set",
        SORT_KEY,
        *link_or([UNLINKED_SET], *DEPARTMENT, NUMBERING, shows=SIGNS_OF_A_TITLE),
        grammar=grammars.part_of,
    ),
    *numbered_entries("4170-4172", "036E", "Numbered series, as printed", *PRINTED, NUMBERING),
    *numbered_entries(
        "4180-4182",
        "036F",
        "Numbered series",
        *LINK_TO_WHOLE,
        text("a", "title, if there is no link"),
        NUMBERING,
        grammar=grammars.part_of,
    ),
    Entry("4190", "036G", "Unnumbered series", Sign("c", "^… ++ ", "lead-in"), *PRINTED, repeat=True),
    relation("4241", "039B", "Larger unit"),
    relation("4242", "039C", "Smaller unit"),
    relation("4243", "039D", "Other edition"),
    relation("4244", "039E", "Predecessor or successor", DIRECTION),
    relation("4245", "039S", "Concordance"),
    relation("4246", "039V", "Predecessor, for the ISSN centre", KIND_OF_CHANGE),
    relation("4247", "039W", "Successor, for the ISSN centre", KIND_OF_CHANGE),
    relation("4248", "039X", "Edition in another language", *EDITION_AND_ISSN),
    relation("4249", "039Z", "Other related work"),
    relation("4255", "039H", "Reproduction in the same form"),
    relation("4256", "039I", "Reproduction in another form"),
    relation("4261", "039T", "Reviewed work", OLD_REVIEW),
    relation("4262", "039U", "Review", *EDITION_AND_ISSN, OLD_REVIEW),
    Entry(
        "4276",
        "039Y",
        "Related object",
        *link_or([text("c", "title")], *dollars("4 kind of relation, v remark"), shows=SIGNS_OF_A_TITLE),
        repeat=True,
        shows_type=True,
    ),
)
