"""3000-3260: persons, bodies, works and titles that serve as access points."""

from pica3marc_mappings.tables.directory import Entry, Sign, numbered_entries

from .common_signs import (
    BODY,
    ENTRY_FLAG,
    IMPORTED_IDN,
    OLD_ROLE,
    PERSON,
    PROVENANCE,
    ROLES,
    dollars,
    flag,
    link,
    link_or,
    text,
)

GND_LINK = (flag("linked by machine"), *link(*ROLES, *PROVENANCE), IMPORTED_IDN)
PERSON_SIGNS = (*GND_LINK, *PERSON, *ROLES, *PROVENANCE, OLD_ROLE)
BODY_SIGNS = (*GND_LINK, *BODY, *ROLES, *PROVENANCE)
OLD_LANGUAGE = Sign("r", " <…>", "language or date", old=True)
COLLECTIVE_TITLE = (
    Sign("b", "^…#", "S for a collection", pattern="[A-Z]"),
    text("a", "form title"),
    Sign("r", " <…>", "language or date"),
)
WORK = (
    ENTRY_FLAG,
    *link(),
    text("a", "title"),
    *dollars(
        "f date, g+ addition, m+ medium, n+ number, p+ part, r key or language, s version, k selection, "
        "o arrangement, h selection or arrangement"
    ),
    OLD_LANGUAGE,
)
TERM = text("a", "term")

ENTRIES = (
    Entry("3000", "028A", "First creator (person)", *PERSON_SIGNS),
    *numbered_entries("3001-3004", "028B/01", "Further author", *PERSON_SIGNS),
    Entry("3009", "028B/09", "Further author", *PERSON_SIGNS, repeat=True),
    Entry("3010", "028C", "Other person", *PERSON_SIGNS, repeat=True),
    *numbered_entries("3011-3018", "028C/01", "Other person", *PERSON_SIGNS),
    Entry("3019", "028C/09", "Person from imported data", *PERSON_SIGNS, repeat=True),
    *numbered_entries("3020-3028", "028Q", "Correspondent", *PERSON_SIGNS),
    Entry("3029", "028Q/09", "Correspondent", *PERSON_SIGNS, repeat=True),
    *numbered_entries("3030-3038", "028P", "Addressee", *PERSON_SIGNS),
    Entry("3039", "028P/09", "Addressee", *PERSON_SIGNS, repeat=True),
    *numbered_entries("3040-3042", "028F", "Honouree", *PERSON_SIGNS),
    *numbered_entries("3050-3059", "028D", "Performer", *PERSON_SIGNS),
    *numbered_entries("3060-3068", "028E", "Performer", *PERSON_SIGNS),
    Entry("3069", "028E/09", "Performer", *PERSON_SIGNS, repeat=True),
    *numbered_entries("3070-3072", "028M", "Person with a name-title entry", *PERSON_SIGNS),
    Entry(
        "3090",
        "028Z",
        "Variant of an unlinked name",
        Sign("C", "^+…+", "tag of the name"),
        *PERSON,
        Sign("B", " […]", "explanation"),
        repeat=True,
    ),
    Entry("3100", "029A", "First creator (body or conference)", *BODY_SIGNS),
    *numbered_entries("3101-3104", "029A/01", "Further creator (body)", *BODY_SIGNS),
    Entry("3110", "029F", "Other body", *BODY_SIGNS, repeat=True),
    *numbered_entries("3111-3118", "029F/01", "Other body", *BODY_SIGNS),
    Entry("3119", "029F/09", "Body from imported data", *BODY_SIGNS, repeat=True),
    *numbered_entries("3130-3139", "029K", "Addressee (body)", *BODY_SIGNS),
    *numbered_entries("3150-3159", "029E", "Performing body", *BODY_SIGNS),
    *numbered_entries("3160-3168", "029G", "Performing body", *BODY_SIGNS),
    Entry("3169", "029G/09", "Performing body", *BODY_SIGNS, repeat=True),
    *numbered_entries("3170-3172", "029I", "Body with a name-title entry", *BODY_SIGNS),
    *(Entry(f"318{digit}", f"029H/0{digit}", "First body of a series", *BODY_SIGNS) for digit in (1, 4, 7)),
    *(
        Entry(f"318{digit}", f"029H/0{digit}", "Further body of a series", *BODY_SIGNS, repeat=True)
        for digit in (2, 5, 8)
    ),
    Entry("3191", "029Q", "Correspondent (body)", *link(), *BODY, repeat=True),
    Entry("3195", "029V", "Publisher as an access point", *link(), repeat=True),
    Entry("3199", "027C", "Agent of unknown kind", *dollars("a name"), *ROLES, *PROVENANCE, repeat=True),
    Entry("3200", "022S", "Collective or form title", *COLLECTIVE_TITLE),
    Entry("3210", "022A", "Work", *WORK),
    Entry("3211", "022A/01", "Further work", *WORK, repeat=True),
    Entry("3213", "032W", "Form of the work", *link_or([TERM], *dollars("2 vocabulary")), repeat=True),
    Entry(
        "3214",
        "032V",
        "Other trait of the work",
        *link_or([TERM], *dollars("u+ URI, 2 vocabulary, v+ remark")),
        repeat=True,
    ),
    Entry(
        "3215",
        "032X",
        "Medium of performance",
        *link_or(
            [TERM], *dollars("b+ soloist, d+ doubling, n+ players, p+ alternative, s+ total, 2 vocabulary, v+ remark")
        ),
        repeat=True,
    ),
    Entry(
        "3216",
        "032Y",
        "Number of a musical work",
        *link_or(
            [text("a", "serial number")], *dollars("b+ opus, c+ index number, d index, e publisher, 2 vocabulary")
        ),
        repeat=True,
    ),
    Entry("3217", "032Z", "Musical key", text("a", "of the original"), *dollars("b of this version")),
    Entry("3220", "025@", "Filing title", ENTRY_FLAG, text("a", "title")),
    Entry("3232", "026C", "Abbreviated title", text("a", "title"), repeat=True),
    Entry(
        "3260",
        "027A",
        "Variant title as an access point",
        ENTRY_FLAG,
        text("a", "title"),
        repeat=True,
    ),
)
