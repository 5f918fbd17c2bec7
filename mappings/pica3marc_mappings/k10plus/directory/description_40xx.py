"""4000-4099: title, edition, numbering, imprint and physical description."""

from pica3marc_mappings.tables.directory import Entry, Sign

from .common_signs import (
    ADDRESS_DETAILS,
    EXCHANGE_FLAG,
    IMPRINT,
    OLD_RUN_DETAILS,
    PERSON,
    RUNS,
    TEXT,
    dollars,
    link_or,
    signs,
)

TITLE = signs("a title, d+ other title information, e+ body that completes the title, h responsibility")
PARALLEL = dollars("f+ parallel title")
OWNER = signs("b country, c library, d department, a shelf mark")
POSITION = dollars(
    "v>d volume, j year, a>e issue, d>b day, m>c month, n>f special issue, i article number, k part, l position, "
    "p>h pages, t>g count of pages, y as it is to be shown"
)
URL_CHECK = dollars("a URL, b message, c date")
FORMER_ADDRESS = (EXCHANGE_FLAG, *signs(f"a URL, {ADDRESS_DETAILS}"))

ENTRIES = (
    Entry("4000", "021A", "Title", *TITLE),
    Entry("4002", "021G", "Parallel title", *TITLE, repeat=True),
    Entry("021F", "021F", "Parallel title in data up to 2020", *TITLE, repeat=True),
    Entry("4005", "021C", "Subseries", Sign("l", "^*…*", "numbering"), *TITLE, *PARALLEL, repeat=True),
    Entry("4010", "021M", "Further work in a compilation", *TITLE, *PARALLEL, repeat=True),
    Entry("4011", "021N", "Additions to a whole compilation", *TEXT, repeat=True),
    Entry("4020", "032@", "Edition", *signs("a edition, h responsibility"), repeat=True),
    Entry("4022", "032C", "Edition of the reproduction", *TEXT, repeat=True),
    Entry("4024", "031N", "Numbering for machines", *RUNS),
    Entry("4025", "031@", "Numbering", *TEXT),
    Entry("4026", "035E", "Scale", *TEXT, repeat=True),
    Entry("4027", "035F", "Projection", *TEXT, repeat=True),
    Entry(
        "4028",
        "035G",
        "Coordinates",
        *signs("a west, b east, c north, d south, s+ latitude of a corner, t+ longitude of a corner"),
        repeat=True,
    ),
    Entry("4029", "035H", "Equinox", *signs("a+ year")),
    Entry("4030", "033A", "Publication", *IMPRINT, *dollars("d date in original script"), repeat=True),
    Entry("4031", "033B/01", "Host of a database", *IMPRINT, repeat=True),
    Entry("4034", "033E", "Distribution", *IMPRINT, repeat=True),
    Entry("4035", "033B/05", "Further or earlier publisher", *IMPRINT, *dollars("a lead-in"), repeat=True),
    Entry(
        "4040", "033D", "Place as an access point", *link_or(signs("p place"), *dollars("4+ role code")), repeat=True
    ),
    Entry(
        "4043",
        "033J",
        "Printer or publisher of an old print",
        *link_or((*PERSON, *dollars("g qualifier, u name of a firm"))),
        repeat=True,
    ),
    Entry("4045", "033C", "Manufacture", *IMPRINT, repeat=True),
    Entry("4046", "033F", "Production", *IMPRINT, repeat=True),
    Entry("4048", "033N", "Publication of the reproduction", *signs("p+ place, n+ name"), repeat=True),
    Entry("4050", "033H", "Place of circulation", *link_or(signs("p place")), repeat=True),
    Entry("4060", "034D", "Extent", *TEXT, repeat=True),
    Entry("4061", "034M", "Illustrations and other details", *TEXT, repeat=True),
    Entry("4062", "034I", "Dimensions", *TEXT, repeat=True),
    Entry("4063", "034K", "Accompanying material", *TEXT, repeat=True),
    Entry("4065", "009A", "Owner of the original", *OWNER, repeat=True),
    Entry("4066", "009B", "Owner of the master", *OWNER),
    Entry("4068", "033Q", "Extent of the reproduction", *TEXT, repeat=True),
    Entry("4070", "031A", "Position in the host", *POSITION),
    Entry("4071", "031B", "Holdings of a master", *RUNS, *OLD_RUN_DETAILS, *dollars("s>f+ caption")),
    Entry("4072", "031C", "Part of a series of articles", *signs("a numbering, y source"), repeat=True),
    Entry("4083", "009P/03", "Full text in data up to 2020", *FORMER_ADDRESS, repeat=True),
    Entry("4089", "009P/09", "Other address in data up to 2020", *FORMER_ADDRESS, repeat=True),
    Entry("4098", "009Y", "Result of the URL check", *URL_CHECK, repeat=True),
    Entry("009Q", "009Q", "Enrichment in data up to 2020", *FORMER_ADDRESS, repeat=True),
)
