"""5010-6499: classes and subjects."""

from pica3marc_mappings.shared.codes.dewey import DDC_TABLES
from pica3marc_mappings.shared.signs import flag, signs_from_listing
from pica3marc_mappings.tables.directory import Entry, Sign, numbered_entries

from .common_signs import BY_MACHINE, SOURCE, dollars, in_brackets, link_or, signs

NOTATIONS = (*signs("a+ notation"), *SOURCE)
CLASS = link_or(signs("a notation, j name of the class"), *SOURCE)
RVK = link_or(signs("a notation"), *SOURCE, *BY_MACHINE, starts=r"[A-Z]{2}\b")
TERM = link_or(signs("a term"), *SOURCE, *BY_MACHINE)
FREE_TERMS = (Sign("z", "|z|…", "period"), Sign("g", "|g|…", "place"), Sign("f", "|f|…", "form"))
SUBJECT = link_or((*signs("a term"), *FREE_TERMS), *SOURCE, *BY_MACHINE)
KIND_OF_TERM = flag("p person, c or k body, t title, s topic, g place, z period, f form")
REVIEW = (in_brackets("i", "lead-in"), *signs("a text"))
FOREIGN_HEADING = (
    Sign("N", "^<…>", "MARC tag", pattern=r"\d{3}"),
    # Of two codes between bars, as in "|s| |a|Term", the first is the kind.
    Sign("S", "^|…|", "kind of term", pattern=r"\w(?=\| \|)"),
    *signs_from_listing(
        " |{}|…",
        "a+ term, s topic, p+ person or part, k+ body or form, g+ place, t title, f form or date, b+ unit, "
        "c+ epithet or place, d+ dates, e+ role, h physical medium, j+ attribution, l language, "
        "m+ medium of performance, n+ number, o arrangement, q fuller name, r key, u affiliation, v+ form, "
        "x+ topic, y+ period, z+ place",
        firm=True,
    ),
    *dollars("0+ identifier"),
    *SOURCE,
)

ENTRIES = (
    Entry(
        "5010",
        "045F",
        "DDC number",
        in_brackets("e", "edition"),
        *signs("a+ notation, j name of the class, u URL"),
        *SOURCE,
        *BY_MACHINE,
        repeat=True,
    ),
    Entry("5020", "045B", "Class in the ASB", *NOTATIONS, repeat=True),
    Entry("5021", "045B/01", "Class in the SSD", *NOTATIONS, repeat=True),
    Entry("5022", "045B/02", "Class in the SfB", *NOTATIONS, repeat=True),
    Entry("5023", "045B/03", "Class in the KAB", *NOTATIONS, repeat=True),
    Entry("5024", "045B/04", "Class of the ekz", *NOTATIONS, repeat=True),
    Entry("5025", "045B/05", "Literary genre", *signs("a term"), *SOURCE, repeat=True),
    Entry("5030", "045A", "Library of Congress class", flag("kind"), *NOTATIONS, repeat=True),
    Entry("5040", "045C", "National Library of Medicine class", *NOTATIONS, repeat=True),
    Entry("5050", "045E", "Subject groups up to 2003", *NOTATIONS, repeat=True),
    Entry("5051", "045G", "Subject groups since 2004", *NOTATIONS, *BY_MACHINE, repeat=True),
    Entry("5055", "045S", "Class in the German library statistics", *NOTATIONS, repeat=True),
    Entry(
        "5056",
        "045V",
        "Special collection",
        in_brackets("i", "FID for an information service"),
        *signs("a+ notation, q ISIL"),
        *SOURCE,
        repeat=True,
    ),
    Entry("5057", "045W", "Special collection in Online Contents", *NOTATIONS, repeat=True),
    Entry("5058", "045Y", "Code for subject catalogues", *signs("a+ code"), *SOURCE, repeat=True),
    Entry(
        "5060",
        "045X",
        "Class in another scheme",
        in_brackets("i", "scheme"),
        *link_or(
            signs("a+ notation, j name of the class, u URL"),
            *dollars("C kind of number, 6 number"),
            *SOURCE,
            *BY_MACHINE,
        ),
        repeat=True,
    ),
    Entry("5070", "045N", "Region in the FIV", *CLASS, repeat=True),
    Entry("5071", "045N/01", "Topic in the FIV", *CLASS, repeat=True),
    Entry("5072", "045N/02", "Other class of the FIV", *CLASS, repeat=True),
    Entry("5090", "045R", "Class in the RVK", *RVK, repeat=True),
    Entry("5091", "045T", "Former class in the RVK", *RVK, repeat=True),
    *numbered_entries("5100-5199", "041A", "Subject chain of DNB or a network", *SUBJECT, repeat=True),
    *numbered_entries("5200-5229", "045D", "STW descriptor", *TERM, repeat=True),
    *numbered_entries("5230-5239", "045D/30", "STW descriptor, assigned by machine", *TERM, repeat=True),
    *numbered_entries("5240-5248", "045D/40", "Stand-in for an STW descriptor", *TERM, repeat=True),
    Entry("5249", "045D/49", "ZBW's kind of publication", *dollars("b code, c in German, d in English"), repeat=True),
    Entry("5250", "045D/50", "Provisional STW descriptor", *TERM, repeat=True),
    Entry("5260", "045D/60", "FIV descriptor: topic", *TERM, repeat=True),
    Entry("5270", "045D/70", "FIV descriptor: aspect", *TERM, repeat=True),
    *numbered_entries(
        "5301-5309",
        "045Q/01",
        "Class in the Basisklassifikation",
        *link_or(signs("a notation"), *SOURCE, starts=r"\d\d\.\d\d"),
        repeat=True,
    ),
    *numbered_entries(
        "5400-5499",
        "045H",
        "DDC number with its parts",
        in_brackets("e", "edition"),
        *signs("a notation"),
        Sign("c", "-G--…", "base number", firm=True),
        Sign("d", "-H--…", "number from another class", repeat=True),
        *(Sign(code, f"-T{table}--…", f"number from table {table}", repeat=True) for code, table in DDC_TABLES.items()),
        Sign("t", "-I--…", "number from an add table", repeat=True),
        *SOURCE,
        repeat=True,
    ),
    Entry("5500", "044A", "Library of Congress subject heading", *FOREIGN_HEADING, repeat=True),
    Entry("5510", "044C", "Medical subject heading", *FOREIGN_HEADING, repeat=True),
    Entry(
        "5520",
        "044N",
        "Terms from a thesaurus, or free ones",
        in_brackets("i", "thesaurus"),
        KIND_OF_TERM,
        *signs("a+ term, 0+ identifier"),
        *SOURCE,
        repeat=True,
    ),
    *numbered_entries("5550-5559", "044K", "Subject chain of K10plus", *SUBJECT, repeat=True),
    Entry("5570", "044S", "Genre of an old print", *TERM, repeat=True),
    *numbered_entries("5580-5589", "044L", "Single subject", *SUBJECT, repeat=True),
    Entry("5590", "044H", "Medium and form of music", *signs("a notation, b medium, c form"), *SOURCE, repeat=True),
    Entry("5952", "020I", "Annotation of the ekz", *REVIEW, repeat=True),
    Entry("5953", "020K", "Review of the ekz", *REVIEW, repeat=True),
    *numbered_entries("6300-6399", "045M", "A library's class", in_brackets("i", "scheme"), *NOTATIONS, repeat=True),
    *numbered_entries(
        "6400-6499",
        "044Z",
        "A library's subject",
        in_brackets("i", "library or thesaurus"),
        KIND_OF_TERM,
        *signs("a+ term"),
        repeat=True,
    ),
)
