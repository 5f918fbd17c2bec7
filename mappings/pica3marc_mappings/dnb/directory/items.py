"""Item fields (4800-4822, 6700-8598) and the ZDB's mailbox fields."""

from pica3marc_mappings.model.tags import ITEM_START
from pica3marc_mappings.shared.signs import MOVING_WALLS
from pica3marc_mappings.tables.directory import Entry, Sign, numbered_entries

from .common_signs import (
    ADDRESS,
    DESIGN_FEATURE,
    ENRICHMENT,
    LOCATION,
    NUMBERING_RUNS,
    PUBLISHER,
    RIGHTS,
    dollars,
    link,
    link_or,
    list_of,
    text,
)

NUMBER = text("0", "number")
COMMENT = Sign("c", " ((…))", "comment")
SHELF_MARK = (
    text("a", "shelf mark"),
    COMMENT,
    Sign("d", " @ …", "loan code"),
    Sign("l", " % …", "interlibrary loan code"),
)
SPECIAL_LOCATION = (Sign("f", "!!…!!", "location"), Sign("g", " ; …", "shelf mark there", follows="f"))
RUNS = (*NUMBERING_RUNS, *(Sign(code, f"{wall}…", "moving wall") for code, wall in MOVING_WALLS.items()))

ENTRIES = (
    Entry(
        ITEM_START,
        "208@",
        "Start of an item (E001-E999, formerly 7001-7099)",
        Sign("a", "^… : ", "date"),
        text("b", "selection key"),
    ),
    Entry("4800", "247C", "Library", *link()),
    Entry(
        "4801",
        "237A",
        "Comment on the item",
        text(),
        *dollars("b condition"),
        Sign("k", "((…))", "bound with"),
        Sign("l", "%…", "on interlibrary loan"),
    ),
    Entry(
        "4802",
        "220B",
        "Preservation of the item",
        text(),
        *dollars("b kind, c status, d project, e contractor, f order, g batch, D date"),
        repeat=True,
    ),
    Entry("4803", "237B", "Query from a conversion", text("a", "code"), Sign("c", "*…", "text")),
    Entry(
        "4820",
        "220A",
        "Provenance",
        *dollars("a old shelf marks, b citations, e notes, k purchase, m marginalia, p former owner"),
    ),
    Entry(
        "4821",
        "220C",
        "Statistics and value",
        text("a", "count"),
        *dollars(
            "c action, l supplier, m material, q source, t part, w value, z purpose, D date, E closing date, "
            "K comment, N user"
        ),
        repeat=True,
    ),
    Entry("4822", "220D", "Package", text()),
    Entry("6700", "245Z", "Local class number", text(), repeat=True),
    Entry("6710", "245Y", "Collection of the item", *link_or([], *dollars("l position, v remark")), repeat=True),
    *numbered_entries("6800-6809", "244Z", "Design feature of the item", *DESIGN_FEATURE, repeat=True),
    Entry("6819", "244Y", "Name of the object", text("a", "name"), *dollars("B kind of name"), repeat=True),
    Entry("7100", "209A", "Shelf mark", *SHELF_MARK, counter="00"),
    *numbered_entries("7101-7108", "209A/01", "Further shelf mark", *SHELF_MARK, *SPECIAL_LOCATION),
    Entry("7109", "209A", "Special location", *SPECIAL_LOCATION, counter="09"),
    Entry("7120", "231@", "Holdings for machines", *RUNS),
    Entry("7130", "209I", "Rights in the item", *RIGHTS, repeat=True),
    Entry("7131", "209R", "Enrichment of the item", *ENRICHMENT, repeat=True),
    Entry(
        "7133",
        "209K",
        "Access",
        text("a", "code"),
        Sign("b", "+…", "simultaneous users"),
        Sign("c", "*…", "comment"),
    ),
    Entry(
        "7134",
        "209L",
        "Licence",
        text("a", "document type"),
        Sign("b", "#…", "licence type"),
        Sign("c", "+…", "price type"),
        Sign("d", "*…", "comment"),
        repeat=True,
    ),
    Entry("7135", "209S", "Online address of the item", *ADDRESS, repeat=True),
    Entry("7136", "204U", "URN of the item", NUMBER, repeat=True),
    Entry("7137", "204P", "DOI of the item", NUMBER, repeat=True),
    Entry("7138", "204R", "Handle of the item", NUMBER, repeat=True),
    *numbered_entries("7140-7149", "231L", "Licence period", *RUNS),
    Entry(
        "7150",
        "209M",
        "Shelf mark at the other site",
        text("a", "shelf mark"),
        COMMENT,
        counter="00",
        repeat=True,
    ),
    Entry("7159", "209M", "Location at the other site", *SPECIAL_LOCATION, counter="09"),
    Entry("7800", "203@", "Item number", NUMBER),
    Entry("7900", "201B", "Item last changed", text("0", "date"), Sign("t", " …", "time")),
    Entry("8000", "209B", "Kind of acquisition", text(), counter="00"),
    Entry(
        "8001",
        "209B",
        "Material of the item",
        Sign("c", "%…", "code"),
        Sign("d", "{…}", "coded details"),
        counter="01",
    ),
    Entry("8031", "209B", "Lead-in to the holdings", text(), counter="31"),
    Entry("8032", "209B", "Holdings as text", Sign("g", "^#…#", "sort key"), text(), counter="32"),
    Entry("8033", "209B", "Gaps", text(), counter="33"),
    Entry("8034", "209B", "Comment on the holdings", text(), counter="34"),
    Entry("8035", "209B", "Local remark on the holdings", text(), counter="35"),
    Entry("8100", "209C", "Accession number", text(), repeat=True),
    Entry("8410", "204E", "Licence key", NUMBER, Sign("p", "!!…!!", "remark"), repeat=True),
    Entry("8448", "233S", "Publisher of the item's secondary edition", *PUBLISHER, repeat=True),
    Entry("8449", "233O", "Maker of the item's secondary edition", *PUBLISHER, repeat=True),
    Entry("8465", "233Q", "Owner of the item's original", *LOCATION),
    Entry("8466", "233R", "Owner of the item's master", *LOCATION),
    Entry("8467", "233P", "Agency that filmed the item", *PUBLISHER, repeat=True),
    Entry(
        "8510",
        "245G",
        "Special collection of the item",
        *list_of("a", "number", " ; "),
        Sign("b", "#…", "notation", repeat=True),
        Sign("c", "%…", "priority", repeat=True),
        Sign("d", "{…}", "funding"),
    ),
    Entry("8594", "206L", "Long-term archiving", NUMBER, repeat=True),
    Entry("8595", "206W", "Number of the item's catalogue card", NUMBER),
    Entry("8596", "206X", "Former local number in the ZDB", NUMBER, repeat=True),
    Entry("8597", "206Y", "Regional number", NUMBER, repeat=True),
    Entry("8598", "206Z", "Local number", NUMBER, repeat=True),
    # No document gives the control characters of the mailbox fields, so each is read as one text.
    Entry("8900", "089A", "Mailbox: record concerned", text("9", "IDN")),
    Entry("8901", "089B", "Mailbox: date and recipient", text()),
    Entry("8902", "089C", "Mailbox: message", text()),
)
