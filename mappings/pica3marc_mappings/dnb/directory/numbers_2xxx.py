"""2000-2330: standard numbers and other identifiers."""

from pica3marc_mappings.tables.directory import Entry, Sign

from .common_signs import SORT_KEY, dollars, flag, idn, text

NUMBER = text("0", "number")
NUMBER_WITH_STAR = Sign("0", "^…*", "number")
KIND = Sign("b", "^[…]", "kind of number")
NUMBER_AND_TERMS = (NUMBER_WITH_STAR, Sign("c", "^(…)", "comment", blank_after=True), text("f", "binding and price"))
BARCODE = (NUMBER, Sign("c", "(…)", "comment"), Sign("f", "%…", "binding and price"))
LABEL = (Sign("l", "^…@", "label", pattern=r"[^@*]*"), *NUMBER_AND_TERMS)

ENTRIES = (
    Entry("2000", "004A", "ISBN", *NUMBER_AND_TERMS, repeat=True),
    Entry(
        "2005",
        "005I",
        "Authorised ISSN",
        NUMBER_WITH_STAR,
        text("a", "key title"),
        *dollars(
            "b qualifier, c short key title, d its qualifier, t period, p export code, z+ cancelled ISSN, "
            "l linking ISSN, m+ cancelled linking ISSN"
        ),
        Sign("b", " (…)", "qualifier", old=True, follows="a"),
        Sign("t", " <…>", "period", old=True),
        Sign("p", "%…", "comment", old=True),
        repeat=True,
    ),
    Entry("2006", "005E", "Terms for a serial", text("f", "binding and price"), repeat=True),
    Entry("2009", "004D", "Invalid ISBN", *NUMBER_AND_TERMS, repeat=True),
    Entry(
        "2010",
        "005A",
        "ISSN",
        *NUMBER_AND_TERMS,
        *dollars("l linking ISSN, m+ cancelled linking ISSN"),
        repeat=True,
    ),
    Entry("2011", "005J", "ISSN of the secondary edition's first series", *NUMBER_AND_TERMS, repeat=True),
    Entry("2012", "005K", "ISSN of the secondary edition's second series", *NUMBER_AND_TERMS, repeat=True),
    Entry("2013", "005P", "ISSN of a parallel edition", flag("kind of edition"), NUMBER_WITH_STAR, repeat=True),
    Entry("2014", "005L", "Cancelled ISSN", *NUMBER_AND_TERMS, repeat=True),
    Entry("2015", "004G", "ISBN of the secondary edition", *NUMBER_AND_TERMS, repeat=True),
    Entry("2016", "004H", "Invalid ISBN of the secondary edition", *NUMBER_AND_TERMS, repeat=True),
    Entry("2017", "005G", "ISSN of the secondary edition", *NUMBER_AND_TERMS, repeat=True),
    Entry("2018", "005H", "Invalid ISSN of the secondary edition", *NUMBER_AND_TERMS, repeat=True),
    Entry("2019", "005B", "Invalid ISSN", *NUMBER_AND_TERMS, repeat=True),
    Entry("2020", "004F", "ISMN", *NUMBER_AND_TERMS, repeat=True),
    Entry("2029", "004I", "Invalid ISMN", *NUMBER_AND_TERMS, repeat=True),
    Entry("2035", "007R", "Citation", Sign("b", "^[…]", "bibliography"), SORT_KEY, NUMBER, repeat=True),
    Entry("2040", "004K", "EAN", *BARCODE, repeat=True),
    Entry("2041", "004C", "UPC", *BARCODE, repeat=True),
    Entry("2050", "004U", "URN", NUMBER, repeat=True),
    Entry("2051", "004P", "DOI", NUMBER, repeat=True),
    Entry("2052", "004R", "Handle", NUMBER, repeat=True),
    Entry("2054", "004J", "ISRC", NUMBER),
    Entry("2055", "004O", "Actionable ISBN", NUMBER),
    Entry("2060", "006G", "Former number in the music archive", NUMBER),
    Entry("2061", "006H", "Former number in the book museum", NUMBER),
    Entry("2100", "006T", "Number in the list of new releases", NUMBER, repeat=True),
    Entry("2105", "006U", "Number in the national bibliography", flag("control code"), NUMBER, repeat=True),
    Entry("2106", "006W", "Number in the GDR's national bibliography", NUMBER),
    Entry("2110", "006Z", "ZDB number", NUMBER),
    Entry("2111", "006S", "ZDB number of a merged record", NUMBER, repeat=True),
    Entry("2115", "006D", "IDN of a merged record", NUMBER, repeat=True),
    Entry("2150", "006V", "Trade or delivery number", NUMBER, repeat=True),
    Entry("2185", "006N", "Swets number", NUMBER, repeat=True),
    Entry("2198", "006X", "Depositor", NUMBER, *dollars("i further number"), repeat=True),
    Entry("2199", "006Y", "Other standard number", KIND, NUMBER, repeat=True),
    Entry("2200", "007C", "CODEN", NUMBER, repeat=True),
    Entry("2205", "007F", "Report number", NUMBER, repeat=True),
    Entry("2215", "007E", "Thesis number", NUMBER),
    Entry("2220", "007A", "Postal number", NUMBER, repeat=True),
    Entry("2225", "007B", "Government document number", NUMBER, repeat=True),
    Entry("2230", "007D", "Publisher's or order number", NUMBER, repeat=True),
    Entry("2240", "007G", "Number in the first network", Sign("a", "^…:", "network"), NUMBER),
    Entry("2241", "007H", "Number in a regional network", flag("network"), NUMBER, repeat=True),
    Entry("2242", "007I", "Number at another agency", flag("agency"), NUMBER, repeat=True),
    Entry("2245", "007J", "Number of a faulty entry", NUMBER, Sign("z", " (…)", "closing text"), repeat=True),
    Entry("2246", "007L", "Former number in Leipzig", NUMBER),
    Entry("2260", "007M", "Number of the catalogue card", NUMBER, repeat=True),
    Entry("2275", "007P", "Fingerprint", NUMBER),
    Entry("2300", "004E", "Label number", SORT_KEY, idn(), *LABEL, repeat=True),
    Entry("2305", "004L", "Label number as printed", *LABEL, repeat=True),
    Entry("2310", "004M", "Distribution number", *LABEL, repeat=True),
    Entry("2315", "004N", "Distribution number as printed", *LABEL, repeat=True),
    Entry("2320", "004S", "Matrix number on the label", NUMBER),
    Entry("2321", "004T", "Other number on the label", NUMBER, repeat=True),
    Entry("2322", "004V", "Matrix number in the run-out", NUMBER, repeat=True),
    Entry("2323", "004W", "Other number in the run-out", NUMBER, repeat=True),
    Entry("2324", "004X", "Mechanical copyright", NUMBER),
    Entry("2325", "004Y", "Side number", NUMBER),
    Entry("2326", "004Q", "Other number of a historic recording", KIND, NUMBER, repeat=True),
    Entry(
        "2330",
        "004Z",
        "Acquisition number of a part",
        flag("code"),
        NUMBER,
        Sign("p", "%…", "remark", repeat=True),
        repeat=True,
    ),
)
