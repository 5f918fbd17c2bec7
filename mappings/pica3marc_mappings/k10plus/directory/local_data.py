"""Level 1: what one library says about the title. Its tags lie between those of the title."""

from pica3marc_mappings.shared.signs import text
from pica3marc_mappings.tables.directory import Entry, Sign, numbered_entries

from .common_signs import ADDRESS, DAY_AND_TIME, NUMBER, TEXT, VALIDATION, dollars, lead_in, link_or, signs

REMARK = (lead_in("c"), *TEXT)

ENTRIES = (
    Entry("101@", "101@", "Start of one library's data", *dollars("a ILN, b ISIL, c siglum, d ELN, f region")),
    Entry("0241", "101E", "Local data deleted", *DAY_AND_TIME),
    Entry("0247", "101U", "Character set of the local data", text("0", "name"), *dollars("a name")),
    Entry("0251", "101R", "Validation message on the local data", *VALIDATION),
    Entry("2070", "103O", "Local number in WorldCat", Sign("a", "^#…#", "agency"), *NUMBER),
    *numbered_entries("2080-2089", "107F", "Local number", *NUMBER, repeat=True),
    Entry("3433", "109R", "Local address", *ADDRESS, repeat=True),
    Entry("3487", "127I", "Local contents or summary", *TEXT),
    Entry("3489", "127K", "What an import could not place", *TEXT, repeat=True),
    *numbered_entries(
        "3540-3549", "150K", "Heading of a card", *dollars("a text, b second text, c third text, n note"), repeat=True
    ),
    Entry(
        "4763",
        "147D",
        "Local link to a whole",
        lead_in("c"),
        *dollars("6 PPN, a title, l numbering"),
        repeat=True,
    ),
    Entry("4764", "147E", "Local link to the parts", *TEXT, repeat=True),
    Entry("4780", "147F", "Local comment", *REMARK, repeat=True),
    Entry("4790", "147C", "Local workflow", *REMARK, repeat=True),
    Entry("4903", "101B", "Local data last changed", *DAY_AND_TIME),
    Entry(
        "4904",
        "102D",
        "Who last changed the local data",
        text("0", "date"),
        Sign("a", "/…", "ELN"),
        Sign("b", "; …", "user or program"),
    ),
    *numbered_entries("6000-6099", "145Z", "Local class", *link_or(signs("a notation")), repeat=True),
    *numbered_entries(
        "6100-6109", "145B", "Local codes", *signs("a+ code, b+ second code, c+ third code"), repeat=True
    ),
    Entry("6110", "145Y", "Subject librarian", *link_or(signs("a code")), repeat=True),
    *numbered_entries(
        "6200-6299",
        "145S",
        "Class in the reading rooms of the Berlin State Library",
        *link_or(
            (
                text("a", "notation"),
                Sign("a", " | …", "further notation", repeat=True),
                Sign("b", " […]", "normalised notation"),
            )
        ),
        repeat=True,
    ),
    *numbered_entries("6500-6599", "144Z", "Local subject", *link_or(signs("a term")), repeat=True),
    Entry("9000", "147I", "Local summary", *TEXT, repeat=True),
)
