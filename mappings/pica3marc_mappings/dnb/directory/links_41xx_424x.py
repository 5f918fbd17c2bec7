"""4105-4190 and 4241-4276: links to sets, series and related titles."""

from ...syntax import Entry, Sign, numbered
from .families import SORT_KEY, dollars, link, text

# A creator with its type mark, and a filing title in brackets, may hold " ; " or "*".
_CREATOR_AND_FILING_TITLE = r"(?:.*?\[T[a-z][0-9z]?\]: )?(?:\[[^\]]*\])?"
_TYPE_CREATOR_AND_FILING_TITLE = r"(?:-- ?\w{1,6} ?--.*?: |.*?\[T[a-z][0-9z]?\].*?: )?(?:\[[^\]]*\])?"
NUMBERING = Sign("l", " ; …", "numbering", then="")
PRINTED = (text("a", "title"), Sign("b", " // …", "body that completes the title"))
UPWARDS = (SORT_KEY, *link("l", pattern=_CREATOR_AND_FILING_TITLE))
LEAD_IN = Sign("a", "…", "designator or lead-in", verbatim=True)


def related(*more: Sign) -> tuple[Sign, ...]:
    return (
        *(sign for sign in more if sign.opens),
        LEAD_IN,
        Sign("n", "$n…", "note", verbatim=True),
        *link("ltdefhoixyur", opens=False, pattern=_TYPE_CREATOR_AND_FILING_TITLE),
        *dollars(
            "l creator, t title, d+ place, e publisher, f date, h extent, o+ identifier, i ISBN, x DOI, y URN, "
            "u other identifier"
        ),
        *(sign for sign in more if not sign.opens),
        Sign("r", "{…}", "lead-in and title as one text", follows="an98", then=""),
    )


def relation(pica3: str, plus: str, label: str, *more: Sign) -> Entry:
    return Entry(pica3, plus, label, *related(*more), repeat=True, shows_type=True)


KIND_OF_CHANGE = Sign("b", "^…#", "kind of change", pattern=r"\w")
EDITION_AND_ISSN = dollars("B edition, X ISSN")
OLD_REVIEW = Sign("c", ": …", "title as text", follows="a", then="")

ENTRIES = (
    Entry("4105", "036H", "Collection", *link(), repeat=True),
    *numbered("4110-4112", "036L", "Series of the secondary edition, as printed", *PRINTED, NUMBERING),
    Entry("4119", "036L/09", "Unnumbered series of the secondary edition", *PRINTED, repeat=True),
    *numbered("4120-4122", "036M", "Series of the secondary edition", *UPWARDS, text("a", "title"), NUMBERING),
    Entry("4130", "036A", "Nearer set, as printed", text()),
    Entry(
        "4140",
        "036B",
        "Nearer of two sets",
        *UPWARDS,
        Sign("a", "…", "title and numbering, if there is no link", then=""),
        NUMBERING,
    ),
    Entry("4150", "036C", "Top set, as printed", text()),
    Entry(
        "4160",
        "036D",
        "Only or top set",
        SORT_KEY,
        *link("npl", pattern=_CREATOR_AND_FILING_TITLE),
        Sign("a", "…", "title and numbering, if there is no link", then=""),
        Sign("n", "*…*", "numbering of a department", repeat=True),
        Sign("p", "++…", "title of a department", repeat=True, pattern=r"(?![ +,.-]|$)"),
        NUMBERING,
    ),
    *numbered("4170-4172", "036E", "Numbered series, as printed", *PRINTED, NUMBERING),
    *numbered("4180-4182", "036F", "Numbered series", *UPWARDS, text("a", "title, if there is no link"), NUMBERING),
    Entry("4190", "036G", "Unnumbered series", Sign("c", "^… ++ ", "lead-in"), *PRINTED, repeat=True),
    relation("4241", "039B", "Larger unit"),
    relation("4242", "039C", "Smaller unit"),
    relation("4243", "039D", "Other edition"),
    relation(
        "4244",
        "039E",
        "Predecessor or successor",
        Sign("b", "^…#", "f earlier, s later, z in between", pattern="[A-Za-z]"),
    ),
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
        *link("4v"),
        text("c", "title"),
        *dollars("4 kind of relation, v remark"),
        repeat=True,
        shows_type=True,
    ),
)
