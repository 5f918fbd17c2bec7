"""3000-3290: persons, bodies, works and titles that serve as access points."""

from pica3marc_mappings.tables.directory import Entry, Sign, numbered_entries

from .common_signs import (
    BODY,
    BY_MACHINE,
    NO_DIGIT,
    PERSON,
    ROLES,
    SOURCE,
    dollars,
    dollars_after_expansion,
    link_or,
    signs,
)

IDENTIFIERS = dollars("i+ kind of identifier, j+ identifier")
PERSON_SIGNS = link_or(PERSON, *ROLES, *IDENTIFIERS, *SOURCE, *BY_MACHINE, starts=NO_DIGIT)
BODY_SIGNS = link_or(BODY, *ROLES, *SOURCE, *dollars("v+ remark"))
WORK = link_or(
    signs("a title, f date, g+ addition, m+ medium, n+ number, p+ part, r key, s version"),
    *dollars_after_expansion("k selection, o arrangement, h selection or arrangement"),
    *SOURCE,
)
TERM = signs("a term")
USE = dollars("5 institution, C+ context")
TITLE = signs("a title")

ENTRIES = (
    Entry("3000", "028A", "First creator (person)", *PERSON_SIGNS),
    *numbered_entries("3001-3002", "028B/01", "Further author", *PERSON_SIGNS),
    Entry("3010", "028C", "Other person", *PERSON_SIGNS, repeat=True),
    Entry("3030", "028E", "Performer", *PERSON_SIGNS, repeat=True),
    Entry("3050", "028G", "Further person", *PERSON_SIGNS, repeat=True),
    Entry("3090", "028Z", "Variant of a name", Sign("C", "^+…+", "tag of the name"), *PERSON, repeat=True),
    Entry("3100", "029A", "First creator (body or conference)", *BODY_SIGNS),
    Entry("3110", "029F", "Other body", *BODY_SIGNS, repeat=True),
    Entry("3140", "029E", "Performing body", *BODY_SIGNS, repeat=True),
    Entry("3150", "029G", "Further body", *BODY_SIGNS, repeat=True),
    Entry(
        "3160", "030F", "Conference in old data", *signs("a name, b unit, n>j number, c>k place, d>p date"), repeat=True
    ),
    Entry("3200", "022S", "Collective title", *TITLE, Sign("r", "<…>", "language or date")),
    Entry("3210", "022A", "Work", *WORK),
    Entry("3211", "022A/01", "Further work", *WORK, repeat=True),
    Entry("3213", "032W", "Form of the work", *link_or(TERM, *dollars("2 vocabulary"), *USE), repeat=True),
    Entry(
        "3214",
        "032V",
        "Other trait of the work",
        *link_or(TERM, *dollars("2 vocabulary, u URI, v+ remark")),
        repeat=True,
    ),
    Entry(
        "3215",
        "032X",
        "Medium of performance",
        *link_or(
            TERM,
            *dollars(
                "n players, e ensembles, p alternative, s total of players, t total of ensembles, v remark, "
                "2 vocabulary"
            ),
            *USE,
        ),
        repeat=True,
    ),
    Entry(
        "3216",
        "032Y",
        "Number of a musical work",
        *signs("a+ serial number, b+ opus, c+ index number, d index, e publisher, 2 vocabulary"),
        *USE,
        repeat=True,
    ),
    Entry("3217", "032Z", "Musical key", *signs("a of the original, b of this version"), *USE),
    Entry("3220", "025@", "Filing title", *TITLE, *SOURCE, repeat=True),
    Entry("3232", "026C", "Abbreviated title", *TITLE, repeat=True),
    Entry("3260", "027A", "Variant title as an access point", *TITLE, repeat=True),
    Entry(
        "3290",
        "027D",
        "Title for the display of a volume or article",
        Sign("f", "^((…)) ", "author"),
        Sign("b", "^[…] ", "filing title"),
        *TITLE,
        repeat=True,
    ),
)
