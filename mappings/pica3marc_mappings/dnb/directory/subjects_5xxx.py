"""5050-5599: subject groups, subject chains, class numbers and headings."""

from collections.abc import Iterator

from pica3marc_mappings.shared.codes.dewey import DDC_TABLES
from pica3marc_mappings.shared.signs import signs_from_listing
from pica3marc_mappings.tables.directory import Entry, Sign, numbered_entries

from .common_signs import (
    DESIGN_FEATURE,
    IMPORTED_IDN,
    PROVENANCE,
    REMARK_AFTER_STAR,
    SOURCE,
    dollars,
    flag,
    link,
    link_or,
    list_of,
    text,
)

CHAIN_MEMBER = (*link(*PROVENANCE), IMPORTED_IDN, Sign("a", ":…", "type letter, blank, term"), *PROVENANCE)
CHAIN_END = (
    Sign("e", "^(…)", "ISIL of the library"),
    Sign("r", "^{…}", "ISIL of the network"),
    Sign("g", "|…", "class number", repeat=True),
    Sign("h", "/…", "country", repeat=True),
    Sign("l", "[…]", "remark"),
    *PROVENANCE,
)
DDC = (Sign("e", "^[…]", "edition"), text("a", "class number"), *PROVENANCE)
TABLE_DIGITS = tuple(
    Sign(code, f"-T{table}--…", f"from table {table}", repeat=True) for code, table in DDC_TABLES.items()
)
THEMA = (text("a", "code"), *dollars("x text, v version, q source, o ONIX scheme"), *PROVENANCE)
RATING = dollars("R relevance, T date of the rating")


def subject_chains() -> Iterator[Entry]:
    """Yields the entries of the ten subject chains, 5100-5199. The third digit of a tag numbers the chain."""
    for chain in range(10):
        yield from numbered_entries(
            f"51{chain}0-51{chain}4", f"041A/{chain}0", "Member of a subject chain", *CHAIN_MEMBER
        )
        yield Entry(f"51{chain}5", f"041A/{chain}5", "Member of a subject chain", *CHAIN_MEMBER, repeat=True)
        yield Entry(
            f"51{chain}8",
            f"041A/{chain}8",
            "Permutations of a subject chain",
            Sign("f", "$…", "pattern", repeat=True),
        )
        yield Entry(f"51{chain}9", f"041A/{chain}9", "End of a subject chain", *CHAIN_END)


def ddc_numbers() -> Iterator[Entry]:
    """Yields the entries of five DDC numbers and their parts, 5400-5444."""
    for number, letter in enumerate("FGHIJ"):
        pica3 = f"54{number}"
        plus = f"045{letter}"
        yield Entry(f"{pica3}0", plus, "DDC number", *DDC)
        yield Entry(f"{pica3}1", f"{plus}/01", "DDC base number", text("a", "class number"), repeat=True)
        yield Entry(f"{pica3}2", f"{plus}/02", "DDC digits from another schedule", text("a", "digits"), repeat=True)
        yield Entry(f"{pica3}3", f"{plus}/03", "DDC digits from a table", *TABLE_DIGITS, repeat=True)
        yield Entry(f"{pica3}4", f"{plus}/04", "DDC digits from an add table", text("a", "digits"), repeat=True)


ENTRIES = (
    Entry(
        "5050",
        "045E",
        "DNB subject groups",
        text("e", "main group"),
        Sign("f", ";…", "further group", repeat=True),
        Sign("a", "%…", "main group 1982-2003"),
        Sign("d", "&…", "further group 1982-2003", repeat=True),
        Sign("b", "*…", "group until 1981", repeat=True),
        Sign("c", "#…", "group in the GDR", repeat=True),
        Sign("m", "+…", "group derived by machine", repeat=True),
        *PROVENANCE,
        repeat=True,
    ),
    Entry(
        "5051",
        "045D",
        "Flags for machine indexing",
        text("a", "subject groups"),
        *dollars("K their setup, b headings, L their setup, c DDC, M its setup"),
    ),
    Entry(
        "5052",
        "045C",
        "Further subject groups by machine",
        *dollars("f second, F its confidence, g third, G its confidence, D date"),
    ),
    Entry(
        "5056",
        "045T",
        "Special collections",
        Sign("2", "^[…]", "scheme, if it is not that of the old special collections"),
        *list_of("a", "code"),
        *dollars("q ISIL of the library"),
        *signs_from_listing("${}…", "2 scheme, a+ code", old=True),
        repeat=True,
    ),
    Entry("5057", "045W", "Online Contents sections", *list_of("a", "code")),
    Entry("5080", "045U", "ZDB subject groups", *list_of("e", "subject group")),
    *subject_chains(),
    *numbered_entries("5301-5309", "045Q/01", "Basisklassifikation", *link()),
    *numbered_entries("5310-5319", "045V", "SMM classification", *link(), text(), repeat=True),
    *numbered_entries("5320-5329", "045P", "Museum classification", *link(), repeat=True),
    *ddc_numbers(),
    Entry(
        "5450",
        "045Z",
        "Imported class numbers",
        SOURCE,
        *list_of("a", "class number", " $ "),
        *dollars("0+ identifier of the class"),
        *PROVENANCE,
        repeat=True,
    ),
    Entry("5460", "045X", "Main Thema subject", *THEMA),
    Entry("5461", "045X/01", "Further Thema subject", *THEMA, repeat=True),
    Entry("5470", "045K", "DDC number by machine", *DDC),
    Entry(
        "5530",
        "044F",
        "Subject heading of old data",
        flag("p for a person"),
        text("a", "heading (Frankfurt)"),
        Sign("f", " / …", "subheading (Frankfurt)", repeat=True),
        Sign("t", "$…", "place key"),
        Sign("s", "|…", "class number", repeat=True),
        Sign("e", "/…", "country", repeat=True),
        Sign("v", "}…", "cross-reference", then=""),
        Sign("g", "#…", "heading (Leipzig)", then="h"),
        Sign("h", " / …", "subheading (Leipzig)", repeat=True, follows="gh", then="h"),
        repeat=True,
    ),
    Entry(
        "5540",
        "044H",
        "Heading by machine",
        SOURCE,
        *link_or([text("a", "heading")], *dollars("L LCSH number, u+ URI"), *PROVENANCE, *RATING),
        repeat=True,
    ),
    Entry(
        "5550",
        "044K",
        "Imported GND heading",
        SOURCE,
        *link(*PROVENANCE, *RATING),
        Sign("5", "^{…}", "provisional link"),
        *list_of("a", "heading", " $ "),
        *PROVENANCE,
        *RATING,
        repeat=True,
    ),
    Entry(
        "5560",
        "044N",
        "Imported descriptors",
        SOURCE,
        Sign("0", "^…*", "number", pattern=r"[^* ]+"),
        Sign("e", "^|…|", "entity type"),
        *list_of("a", "descriptor", " $ "),
        *PROVENANCE,
        repeat=True,
    ),
    Entry("5585", "044G", "Literary genre", *link_or([], REMARK_AFTER_STAR), repeat=True),
    *numbered_entries("5590-5599", "044P", "Design feature", *DESIGN_FEATURE, REMARK_AFTER_STAR, repeat=True),
)
