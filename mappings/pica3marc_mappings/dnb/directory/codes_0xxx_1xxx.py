"""0100-1805: record number, dates and codes."""

from typing import NamedTuple

from pica3marc_mappings.tables.directory import Entry, Sign

from .common_signs import IMPORTED_IDN, PROVENANCE, dollars, link, link_or, list_of, text

STAMP = text("0", "agency and date")
CODES = list_of("a", "code")
RDA_TYPE = (text("a", "term"), *dollars("b code, 2 vocabulary, 3 part concerned, X group"))
TERMS = list_of("a", "term")
SUBDIVISIONS = dollars("x+ general subdivision, y+ period, z+ place, 2 vocabulary")
YEAR = text("a", "year")
OLD_CLOSING_YEAR = Sign("b", "-…", "closing year", old=True, follows="a")
OLD_AS_PRINTED = Sign("n", " $ …", "date as printed", old=True)


class SystemField(NamedTuple):
    """A field that the cataloguing system keeps for itself.

    It has no PICA3 form, and so no signs that would give its codes.
    """

    label: str
    codes: str


SYSTEM_FIELDS = {
    "001@": SystemField("Libraries that hold the title", codes="0a"),
    "001Q": SystemField("Validation message", codes="0abcd"),
    "001U": SystemField("Character set", codes="0"),
    "001X": SystemField("Ownership flag", codes="0"),
    "003D": SystemField("Number of another record in the system", codes="0"),
    "042@": SystemField("Log of a batch load", codes="0abcde"),
    "101@": SystemField("Start of one library's items", codes="acd"),
    "201U": SystemField("Character set of an item", codes="0"),
}

ENTRIES = (
    *(Entry(tag, tag, field.label) for tag, field in SYSTEM_FIELDS.items()),
    Entry("0100", "003@", "Record number (IDN)", text("0", "IDN")),
    Entry("0200", "001A", "Created", STAMP),
    Entry("0210", "001B", "Last changed", STAMP, Sign("t", " …", "time")),
    Entry("0230", "001D", "Status changed", STAMP),
    Entry("0500", "002@", "Record type", text("0", "form, level, status and pool")),
    Entry("0501", "002C", "Content type", *RDA_TYPE, repeat=True),
    Entry("0502", "002D", "Media type", *RDA_TYPE, repeat=True),
    Entry("0503", "002E", "Carrier type", *RDA_TYPE, repeat=True),
    Entry(
        "0550",
        "002M",
        "Origin of the record",
        text("a", "format"),
        *dollars("b interface, c supplier, d quality, D date"),
    ),
    Entry("0551", "002N", "Cataloguing level", text("a", "level"), *dollars("b method, D date")),
    Entry("0595", "009L", "Workflow of the reference list", text("a", "date"), *dollars("b change"), repeat=True),
    Entry(
        "0596",
        "009M",
        "Reminder",
        Sign("a", "^… : ", "date"),
        text("b", "status"),
        *dollars("z library"),
        repeat=True,
    ),
    Entry("0598", "009N", "Handler of an online publication", text()),
    Entry(
        "0599",
        "009@",
        "Record status",
        Sign("a", "^… : ", "date", pattern=r"[\d-]+"),
        text("b", "code"),
        *link(opens=False),
        repeat=True,
    ),
    Entry("0600", "017A", "Codes", *CODES),
    Entry("0601", "017B", "Licence packages", *CODES),
    Entry("0602", "017C", "Digitisation codes", *CODES),
    Entry("0603", "017D", "Material codes", *CODES),
    Entry(
        "0604",
        "017E",
        "Reference list",
        text("a", "list"),
        *dollars("b citation, c relevance, d+ rank, e+ form, D date"),
    ),
    Entry(
        "0701",
        "008@",
        "Data for creating an item",
        Sign("a", "^/…/", "selection key"),
        *list_of("b", "shelf mark"),
        Sign("f", "((…))", "comment on the first shelf mark"),
        Sign("g", "((…))", "comment on a further shelf mark", repeat=True),
        Sign("h", "[[…]]", "holdings"),
        Sign("k", "@…@", "comment on the holdings"),
        Sign("c", "**…", "kind of acquisition"),
        Sign("i", "%…", "access rights"),
        Sign("e", "{…}", "registration number", repeat=True),
        Sign("z", "#…", "library"),
    ),
    Entry(
        "1100",
        "011@",
        "Date of publication",
        YEAR,
        *dollars("b closing year, n date as printed, r year of the original"),
        OLD_CLOSING_YEAR,
        OLD_AS_PRINTED,
    ),
    Entry("1101", "016A", "Codes for electronic resources", text("a", "codes"), repeat=True),
    Entry("1105", "016E", "Codes for microforms", text("a", "codes"), repeat=True),
    Entry("1106", "016F", "Codes for music", text("a", "codes")),
    Entry(
        "1108",
        "011F",
        "Other dates",
        YEAR,
        *dollars("b closing year, n copyright, o distribution, p manufacture"),
        repeat=True,
    ),
    Entry(
        "1109",
        "011B",
        "Date of the secondary edition",
        YEAR,
        Sign("b", "-…", "closing year", follows="a"),
        Sign("n", " $ …", "date as printed"),
        repeat=True,
    ),
    Entry(
        "1110",
        "011E",
        "Date of origin",
        text("s", "as shown"),
        Sign("r", "*…", "sortable"),
        *dollars("a year, b closing year, 4 kind"),
        repeat=True,
    ),
    Entry("1130", "013C", "Carrier", *link_or(TERMS, *SUBDIVISIONS), repeat=True),
    Entry(
        "1131",
        "013D",
        "Nature of content",
        *link(*SUBDIVISIONS, *PROVENANCE),
        IMPORTED_IDN,
        *TERMS,
        *SUBDIVISIONS,
        *PROVENANCE,
        repeat=True,
    ),
    Entry("1132", "013E", "Form", *link_or(TERMS, *dollars("2 vocabulary")), repeat=True),
    Entry("1133", "013F", "Audience", *link_or(TERMS, *dollars("2 vocabulary")), repeat=True),
    Entry("1140", "013H", "Kind of serial", *list_of("0", "code")),
    Entry(
        "1500",
        "010@",
        "Languages",
        Sign("a", "/1…", "of the text", repeat=True),
        Sign("c", "/3…", "of the original", repeat=True),
        Sign("a", "…", "of the text", old=True),
        *PROVENANCE,
    ),
    Entry("1505", "010E", "Cataloguing rules", text("b", "language"), *dollars("e+ rules")),
    Entry("1600", "038A", "Collection that holds a musical work", *link()),
    Entry(
        "1698",
        "038L",
        "Match and merge",
        Sign("a", "^+…+", "batch"),
        Sign("b", "^*…*", "result"),
        Sign("x", "^#…#", "log"),
        *link(),
        repeat=True,
    ),
    Entry(
        "1700",
        "019@",
        "Countries of publication",
        Sign("a", "/1…", "code", repeat=True),
        Sign("a", "…", "code", old=True),
    ),
    Entry("1800", "018@", "Frequency", *CODES),
    Entry("1805", "018A", "Publication status", text("a", "code")),
)
