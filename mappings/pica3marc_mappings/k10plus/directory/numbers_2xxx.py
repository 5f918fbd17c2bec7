"""2000-2277: standard numbers, and the numbers of the record elsewhere."""

from pica3marc_mappings.shared.signs import flag
from pica3marc_mappings.tables.directory import Entry, Sign

from .common_signs import NUMBER, SOURCE, lead_in, signs

# Without a binding, the price opens with " : ".
ISBN = (*signs("0 ISBN"), Sign("f", "$f…", "binding, price or comment", verbatim=True, firm=True))
ISSN = signs("0 ISSN, f price or comment")
LINKED_ISSN = signs("0 ISSN, f price or comment, l ISSN-L, m+ cancelled ISSN-L")
ISMN = signs("0 ISMN, f binding and price")
FORM = flag("o online, p print, a carrier, u unknown")
AGENCY = lead_in("i", "agency")
OCLC = (Sign("a", "^#…#", "agency"), *signs("0 number, b merge flag, v date"))

ENTRIES = (
    Entry("2000", "004A", "ISBN", *ISBN, repeat=True),
    Entry("2003", "004P", "ISBN of another manifestation", FORM, *ISBN, repeat=True),
    Entry("2005", "005I", "Authorised ISSN", *signs("0 ISSN, f key title, l ISSN-L, m+ cancelled ISSN-L"), repeat=True),
    Entry("2007", "004J", "ISBN of the secondary edition", *ISBN, repeat=True),
    Entry("2008", "004K", "Invalid ISBN of the secondary edition", *ISBN, repeat=True),
    Entry("2009", "004D", "Invalid ISBN", *ISBN, repeat=True),
    Entry("2010", "005A", "ISSN", *LINKED_ISSN, repeat=True),
    Entry("2013", "005P", "ISSN of a parallel edition", FORM, *ISSN, repeat=True),
    Entry("2019", "005B", "Invalid ISSN", *ISSN, repeat=True),
    Entry("2020", "004F", "ISMN", *ISMN, repeat=True),
    Entry("2027", "004M", "ISRN", *NUMBER, repeat=True),
    Entry("2029", "004I", "Invalid ISMN", *ISMN, repeat=True),
    Entry("2030", "006B", "Number in the British National Bibliography", *NUMBER, repeat=True),
    Entry("2040", "006A", "Library of Congress number", *NUMBER),
    Entry("2050", "004U", "URN", *NUMBER, repeat=True),
    Entry("2051", "004V", "DOI", *NUMBER, repeat=True),
    Entry("2052", "004R", "Handle", *NUMBER, repeat=True),
    Entry("2053", "004W", "DOI in a printed work", *NUMBER, repeat=True),
    Entry("2065", "006G", "DNB number", *NUMBER),
    Entry("2096", "003G", "Number for interlibrary loan", *NUMBER, Sign("a", ": …", "network"), repeat=True),
    Entry("2097", "003O", "OCLC number", *OCLC, repeat=True),
    Entry("2098", "003T", "OCLC number from the SWB", *OCLC, repeat=True),
    Entry("2100", "006T", "Number in DNB's list of announcements", *NUMBER),
    Entry("2105", "006U", "Number in the German National Bibliography", *NUMBER, repeat=True),
    Entry("2110", "006Z", "ZDB number", *NUMBER),
    Entry("2111", "006S", "SWB number of a redirected record", *NUMBER, repeat=True),
    Entry("2112", "006L", "Number in another network", AGENCY, *NUMBER, repeat=True),
    Entry(
        "2113",
        "006X",
        "Number of a supplier",
        AGENCY,
        *signs("0 number, S source of the number, 5 institution, C+ context, v remark"),
        repeat=True,
    ),
    Entry("2119", "003D", "PPN of a redirected record", *NUMBER, repeat=True),
    Entry("2185", "006N", "Swets number", *NUMBER),
    Entry("2190", "006V", "VD16 number", *signs("0 number, p remark"), repeat=True),
    Entry("2191", "006W", "VD17 number", *NUMBER),
    Entry("2192", "006M", "VD18 number", *NUMBER),
    Entry("2198", "007Y", "Other standard number", lead_in(), *NUMBER, repeat=True),
    Entry("2199", "006Y", "Number of a library or project", lead_in("S"), *signs("0 number, v remark"), repeat=True),
    Entry("2200", "007C", "CODEN", *NUMBER, repeat=True),
    Entry("2201", "004L", "GTIN", *NUMBER, repeat=True),
    Entry("2202", "004C", "UPC", *NUMBER, repeat=True),
    Entry("2230", "007D", "Publisher's number", lead_in(), *signs("0 number, b label, f comment"), repeat=True),
    Entry("2240", "007G", "Number at the agency that first catalogued it", AGENCY, *NUMBER),
    Entry("2241", "007H", "First number of a redirected record", AGENCY, *NUMBER, repeat=True),
    Entry("2275", "007P", "Fingerprint", flag("method"), *signs("0 fingerprint, p remark"), *SOURCE, repeat=True),
    Entry("2277", "007S", "Citation of an old print", flag("kind"), *signs("0 citation, p remark"), repeat=True),
    Entry("003H", "003H", "Former number in hebis", *NUMBER, repeat=True),
    Entry("006H", "006H", "Further former number in hebis", *NUMBER, repeat=True),
)
