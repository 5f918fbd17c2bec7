"""Level 2: the fields of one item."""

from pica3marc_mappings.model.tags import ITEM_START
from pica3marc_mappings.shared.signs import MOVING_WALLS, flag, text
from pica3marc_mappings.tables.directory import Entry, Sign, numbered_entries

from .common_signs import (
    ADDRESS,
    COUNTER,
    DAY_AND_TIME,
    LICENCE_YEARS,
    NUMBER,
    OLD_RUN_DETAILS,
    RUNS,
    TEXT,
    VALIDATION,
    dollars,
    in_brackets,
    link,
    link_or,
    signs,
)
from .description_40xx import URL_CHECK

SHELF_MARK = signs(
    "b number of the library, j its department, B siglum, e count of copies, f location, a shelf mark, "
    "g shelf mark at the location, c comment, l volume or edition, d loan code of the GBV, D loan code of the SWB, "
    "J interlibrary loan code, i bound with others"
)
STATUS = (
    text("b", "status"),
    Sign("y", " #…#", "status as text"),
    Sign("a", "; …", "date"),
    Sign("c", ": …", "editor"),
)
OWNER = signs("c library, d department, a shelf mark, h volumes")
CODES = signs("a+ code, c+ second code, d+ third code")
MOVING_WALL_SIGNS = tuple(
    Sign(code, f"{wall}…", "moving wall", pattern=r"(?=\d)") for code, wall in MOVING_WALLS.items()
)
FORMER_OWNER = dollars("t+ term, d date, k comment")


def _code_field(pica3: str, label: str) -> Entry:
    """Returns the entry for one of 8000-8099 that has a label of its own."""
    return Entry(pica3, "209B", label, *CODES, repeat=True, counter=pica3[2:])


ENTRIES = (
    Entry(ITEM_START, "208@", "Start of an item (E001-E999)", Sign("a", "^… : ", "date"), *signs("b+ selection key")),
    Entry("0242", "201E", "Item deleted", *DAY_AND_TIME),
    Entry("0248", "201U", "Character set of the item", text("0", "name")),
    Entry("0261", "201R", "Validation message on the item", *VALIDATION),
    *numbered_entries(
        "4300-4399",
        "231A",
        "Holdings of a library that does not catalogue itself",
        *RUNS,
        *OLD_RUN_DETAILS,
        *dollars("s>f+ caption, 5+ parallel numbering"),
    ),
    Entry("4801", "237A", "Comment for users", *signs("a+ text"), repeat=True),
    Entry("4802", "220B", "Comment for staff", *TEXT, repeat=True),
    Entry("4803", "220C", "Preservation of the item", *TEXT),
    Entry("4804", "220D", "Note on a redirection", *TEXT, repeat=True),
    Entry("4805", "220E", "Codes set by a program", *signs("a location, b selector, c comment"), repeat=True),
    Entry("4806", "220F", "Material in a public library", *TEXT),
    Entry("4807", "220G", "Details in a public library", *TEXT),
    Entry("4810", "220J", "Status in the reading room", *STATUS),
    Entry("4811", "220K", "Earlier status in the reading room", *STATUS, repeat=True),
    Entry(
        "4812",
        "220L",
        "Binding: order",
        text("a", "editor"),
        Sign("b", ".…", "kind", follows="a"),
        Sign("c", ".…", "year", follows="b"),
        Sign("d", ".…", "order", follows="c"),
        Sign("e", ".…", "serial number", follows="d"),
    ),
    Entry("4813", "220M", "Binding: binder", text("a", "name"), Sign("b", " / …", "date")),
    Entry("4814", "220N", "Binding: urgency", *TEXT),
    Entry("4815", "220O", "Binding: complaint", *TEXT),
    Entry("4816", "220P", "Binding: design", *TEXT),
    Entry("4817", "220Q", "Binding: material", *TEXT),
    Entry("4818", "220R", "Binding: lettering", *TEXT),
    Entry("4819", "220S", "Binding: remarks", *TEXT),
    Entry(
        "4820",
        "220A",
        "Copy of an old print",
        *signs("a former shelf marks, b citations, e notes, k purchase, m marginalia, p provenance"),
        repeat=True,
    ),
    Entry("4821", "220T", "Former owner", *link(*FORMER_OWNER), *FORMER_OWNER, repeat=True),
    Entry("4822", "239O", "Binding of the copy", *signs("a lead-in, b+ boards and spine, c+ details, d+ other")),
    Entry("4830", "233Q", "Owner of the original", *OWNER),
    Entry("4831", "233R", "Owner of the master", *OWNER),
    Entry("4832", "233P", "Who ordered the reproduction", *signs("n name"), repeat=True),
    Entry("4833", "233O", "Maker of the reproduction", *signs("p place, n name")),
    *numbered_entries("4850-4859", "247A", "Data from the local system", *TEXT),
    *numbered_entries("4860-4869", "247E", "Further data from the local system", *TEXT),
    Entry(
        "4880",
        "237B",
        "List of new acquisitions",
        *signs("0 date, a+ text, b+ text, c+ text, d+ text, e+ text, f+ subject group, w+ other"),
        repeat=True,
    ),
    Entry(
        "6600",
        "245X",
        "Eppelsheimer class",
        *link(),
        *dollars("s systematic, l of a country, o of a place, p biographical"),
        repeat=True,
    ),
    *numbered_entries("6700-6799", "245Z", "Class of the item", *link_or(signs("a notation")), repeat=True),
    *numbered_entries(
        "6800-6899", "244Z", "Subject of the item", flag("kind of term"), *link_or(signs("a term")), repeat=True
    ),
    *numbered_entries("7100-7119", "209A", "Shelf mark", *SHELF_MARK),
    Entry(
        "7120",
        "231@",
        "Holdings for machines",
        *RUNS,
        *OLD_RUN_DETAILS,
        *dollars("f+ caption, 4+ comment, 5+ parallel numbering, r moving wall, s moving wall, t moving wall"),
    ),
    Entry("7121", "231B", "Holdings", Sign("g", "^#…#", "sort key"), *TEXT),
    Entry("7122", "231C", "Gaps", *TEXT),
    Entry("7123", "231D", "Comment on the holdings", *TEXT),
    Entry("7124", "231E", "Lead-in of the holdings", *TEXT),
    Entry("7125", "231F", "Gaps to be filled", *TEXT),
    Entry("7126", "231G", "Summary of the holdings", *TEXT),
    Entry("7130", "209I", "Licences and rights", in_brackets("b", "who states it"), *TEXT, repeat=True),
    Entry("7132", "209K", "Access rights", *signs("a code, b users at one time, c comment")),
    Entry("7133", "209R", "Address of the item", *ADDRESS, repeat=True),
    Entry("7138", "209Y", "Result of the item's URL check", *URL_CHECK, repeat=True),
    Entry("7139", "209W", "Address of information on the item", *ADDRESS, repeat=True),
    *numbered_entries("7140-7149", "231L", "Holdings under one shelf mark", *RUNS, *MOVING_WALL_SIGNS),
    Entry("7200", "209F", "Library that does not catalogue itself", *signs("a ELN"), *COUNTER),
    *numbered_entries("7201-7219", "209F/01", "Library that does not catalogue itself", *signs("a ELN")),
    *numbered_entries("7300-7309", "209J", "Shelf mark in such a library", *SHELF_MARK),
    Entry("209@", "209@", "Location in data up to 2020", *dollars("f location")),
    Entry("7800", "203@", "Number of the item (EPN)", text("0", "EPN")),
    Entry("7801", "203S", "Former number of the item in the SWB", text("0", "EPN")),
    # No source at hand gives its PICA3 tag.
    Entry("203H", "203H", "Former number of the item in hebis", text("0", "EPN")),
    Entry("7809", "203B", "Number of the item in the source of a master record", text("0", "EPN")),
    Entry("7810", "206Z", "Number of the item in the ZDB", *NUMBER),
    Entry("7811", "206X", "Number of the item in another system", *NUMBER, repeat=True),
    Entry("7812", "206W", "Number of the item in an outside system", *NUMBER),
    Entry("7813", "206U", "Product of the item", *signs(f"0 code, {LICENCE_YEARS}"), repeat=True),
    Entry("7880", "207F", "Former local record", *dollars("0 PPN, a EPN, l system")),
    Entry("7901", "201D", "Who created the item", text("0", "library and date")),
    Entry("7902", "201A", "Item created", text("0", "date")),
    Entry("7903", "201B", "Item last changed", *DAY_AND_TIME),
    Entry("7904", "202D", "Who last changed the item", *signs("0 date, b user or program, a ELN")),
    *numbered_entries("8000-8099", "209B", "Codes of the item", *CODES, repeat=True),
    _code_field("8001", "Material of the item"),
    _code_field("8012", "Codes to search by"),
    _code_field("8052", "Electronic interlibrary loan"),
    _code_field("8079", "Product of the item in the GBV"),
    *numbered_entries("8100-8199", "209C", "Accession number", *signs("a number"), repeat=True),
    Entry(
        "8200",
        "209G",
        "Barcode",
        *signs("a+ barcode, b+ last barcode of a span"),
        # A hyphen may be part of a barcode. A second prefix such as 84$ shows that it is not.
        Sign("b", "-…", "last barcode of a span", repeat=True, old=True, pattern=r"(?=\w+\$\d)"),
        Sign("c", " (…)", "volume", repeat=True),
        *COUNTER,
    ),
    Entry("8510", "245G", "Special collection of the item", *signs("a+ number, b+ notation, c+ priority")),
    Entry("8511", "208D", "Physical form of the item", *TEXT),
    Entry("8512", "208E", "Status in the workflow", *TEXT),
    Entry("8513", "208G", "Owner of the item", *TEXT),
    Entry("8514", "245H", "Class of the item in the library statistics", *TEXT),
    Entry("8515", "208F", "Enclosures", *TEXT),
    Entry("8519", "245P", "Codes for use", *signs("a+ code"), repeat=True),
    *numbered_entries("8520-8529", "247F", "Local project", *TEXT),
    Entry("8600", "209O", "Code to select the item by", *TEXT, *COUNTER, repeat=True),
)
