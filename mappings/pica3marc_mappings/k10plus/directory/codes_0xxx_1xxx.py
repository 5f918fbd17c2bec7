"""0000-1800: numbers and dates of the record, codes, dates of publication, form and language."""

from pica3marc_mappings.shared.signs import text
from pica3marc_mappings.tables.directory import Entry, Sign

from .common_signs import BY_MACHINE, SOURCE, STAMP, TEXT, VALIDATION, dollars, lead_in, link, link_or, signs

RDA_TYPE = signs("a term, b code, 2 vocabulary, 3 part concerned, X group")
TERM = signs("a term")
ABOUT_THE_TERM = (*dollars("2 vocabulary"), *SOURCE, *BY_MACHINE)
SUBDIVISIONS = dollars("x+ topic, y+ period, z+ place")
TIME = (Sign("t", "; …", "time"), Sign("t", " …", "time", old=True))

ENTRIES = (
    Entry("0000", "001@", "Libraries that hold the title", text("0", "ILNs"), Sign("a", " ; …", "use flag")),
    Entry("000A", "001X", "Owner of the record", text("0", "code")),
    Entry("000G", "008G", "Regional flag", *TEXT),
    Entry("000K", "001U", "Character set", text("0", "name")),
    Entry(
        "000Q",
        "001Q",
        "Validation warning",
        text("a", "date"),
        Sign("b", ":…", "library", follows="a"),
        Sign("c", ", …", "number", follows="ab"),
        Sign("d", " = …", "message"),
    ),
    Entry("000R", "001R", "Validation message from WorldCat", *VALIDATION),
    Entry("0100", "003@", "Record number (PPN)", text("0", "PPN")),
    Entry("0110", "003S", "Former number in the SWB", text("0", "PPN")),
    Entry("0200", "001A", "Created", STAMP),
    Entry("0210", "001B", "Last changed", STAMP, *TIME),
    Entry("0230", "001D", "Status changed", STAMP),
    Entry("0240", "001E", "Deleted", STAMP, *TIME),
    Entry("0320", "002V", "Master record created", text("0", "date and time")),
    Entry("0321", "001L", "Master record changed", text("0", "time stamp")),
    Entry("0340", "003C", "Preferred source of a master record", text("0", "PPN")),
    Entry("0350", "003Z", "Supplier's number in a master record", *dollars("0 number, l supplier, t time stamp")),
    Entry("0370", "039V", "Master record", *link()),
    Entry("0500", "002@", "Record type", text("0", "form, level and status")),
    Entry("0501", "002C", "Content type", *RDA_TYPE, repeat=True),
    Entry("0502", "002D", "Media type", *RDA_TYPE, repeat=True),
    Entry("0503", "002E", "Carrier type", *RDA_TYPE, repeat=True),
    Entry("0575", "016B", "Collection", *signs("a+ code")),
    Entry("0599", "009@", "Code for selections", lead_in("a", "source database"), *signs("b code"), repeat=True),
    Entry("0701", "008@", "Editing of VD18", *signs("a code, b editor")),
    Entry("0999", "046W", "Comment", *TEXT, repeat=True),
    Entry(
        "1100",
        "011@",
        "Date of publication",
        *signs("a first year, b last year, c first day, d last day, n as printed, r year of the original"),
    ),
    Entry("1101", "016A", "Codes of an electronic resource", *signs("0 codes"), repeat=True),
    Entry("1105", "016E", "Codes of a microform", *signs("0 codes"), repeat=True),
    Entry(
        "1108",
        "011F",
        "Other dates",
        *signs("a first year, b last year, n copyright, o distribution, p manufacture"),
        repeat=True,
    ),
    Entry("1109", "011B", "Date of the reproduction", *signs("a first year, b last year, n as printed")),
    Entry("1130", "013G", "Carrier", *link_or(TERM, *ABOUT_THE_TERM), repeat=True),
    Entry("1131", "013D", "Nature of the content", *link_or(TERM, *SUBDIVISIONS, *ABOUT_THE_TERM), repeat=True),
    Entry("1132", "013E", "Format of notated music", *link_or(TERM, *dollars("2 vocabulary")), repeat=True),
    Entry("1133", "013F", "Audience", *link_or(TERM, *ABOUT_THE_TERM), repeat=True),
    Entry("1140", "013H", "Kind of publication", *signs("a+ code")),
    Entry(
        "1500",
        "010@",
        "Languages",
        *signs(
            "a+ of the text, b+ intermediate, c+ of the original, d+ of the summary, e+ of accompanying material, "
            "f+ of subtitles, m+ of the text in ISO 639-3"
        ),
    ),
    Entry("1505", "010E", "Cataloguing source", *signs("b language, e+ rules, f rules for subjects")),
    Entry("1697", "042@", "Log of a batch load", *dollars("0 mark, c file, d position, e date")),
    Entry(
        "1698",
        "038L",
        "Redirection",
        Sign("a", '^[…"', "project or library"),
        Sign("b", "^…] ", "status", pattern=r"[^\]!$]*"),
        lead_in("c"),
        Sign("x", "^#…#", "similarity"),
        *link_or(()),
    ),
    Entry("1700", "019@", "Countries of publication", *signs("a+ code")),
    Entry("1800", "018@", "Frequency", *signs("a+ code")),
)
