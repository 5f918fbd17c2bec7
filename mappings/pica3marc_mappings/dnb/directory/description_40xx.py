"""4000-4085: title, edition, imprint, extent and online address."""

from pica3marc_mappings.dnb import grammars
from pica3marc_mappings.tables.directory import Entry, Sign

from .common_signs import (
    ADDRESS,
    COMPLETION,
    ENTRY_FLAG,
    IMPRINT_DETAILS,
    LOCATION,
    MATERIAL,
    NUMBERING_RUNS,
    OTHER_TITLES,
    PUBLISHER,
    RESPONSIBILITY,
    SORT_KEY,
    TITLE,
    UNSTRUCTURED,
    NumberingUnit,
    dollars,
    idn,
    link,
    text,
)

NUMBERING = Sign("l", "^*…*", "numbering")
LEVEL = (UNSTRUCTURED, NUMBERING, text("a", "title"), *OTHER_TITLES, RESPONSIBILITY)
EDITION = (Sign("g", "^#…#", "sort key"), text("a", "statement"), Sign("c", " / …", "responsibility"))
# The expansion of a link to a publisher reads "Place : Name", so it is parsed like the typed text.
IMPRINT = (idn(repeat=True), *PUBLISHER, *IMPRINT_DETAILS)
EDGES = dollars("d west, e east, f north, g south")
FURTHER_COORDINATES = dollars(
    "j declination north, k declination south, m ascension east, n ascension west, p equinox, r distance, "
    "s ring latitude, t ring longitude, x start, y end, z celestial body"
)
MEASURES = dollars("b width, d diameter, g+ weight of a part, h height, k weight, t depth, 4 kind")
POSITION = (
    NumberingUnit("d", old_letter="v", label="volume"),
    NumberingUnit("e", old_letter="a", label="issue"),
    NumberingUnit("b", old_letter="d", label="day"),
    NumberingUnit("c", old_letter="m", label="month"),
    NumberingUnit("j", old_letter="b", label="year"),
    NumberingUnit("h", old_letter="p", label="pages"),
    NumberingUnit("i", old_letter="t", label="page count"),
    NumberingUnit("y", old_letter="y", label="as shown"),
)

ENTRIES = (
    Entry("4000", "021A", "Title", SORT_KEY, ENTRY_FLAG, *link(), *TITLE, grammar=grammars.dependent_part),
    Entry("4004", "021B", "Level of a dependent part", *LEVEL, repeat=True, grammar=grammars.level),
    Entry(
        "4005",
        "021C",
        "Subseries",
        UNSTRUCTURED,
        NUMBERING,
        ENTRY_FLAG,
        text("a", "title"),
        COMPLETION,
        MATERIAL,
        *OTHER_TITLES,
        RESPONSIBILITY,
        repeat=True,
    ),
    Entry("4006", "021D", "Department", *LEVEL, repeat=True, grammar=grammars.level),
    Entry(
        "4010",
        "021M",
        "Further work on the title page",
        UNSTRUCTURED,
        ENTRY_FLAG,
        text("a", "title"),
        COMPLETION,
        *OTHER_TITLES,
        RESPONSIBILITY,
        repeat=True,
    ),
    Entry("4011", "021N", "Statements on the whole compilation", text()),
    Entry("4019", "021Z", "Name of an object", text("a", "name"), *dollars("B kind of name"), repeat=True),
    Entry("4020", "032@", "Edition", *EDITION),
    Entry("4021", "032B", "Reprint", *EDITION),
    Entry("4022", "032C", "Edition statement of the secondary edition", *EDITION, repeat=True),
    Entry(
        "4023",
        "032D",
        "Version",
        text("a", "version"),
        *dollars("u identifier, b reference system"),
        repeat=True,
    ),
    Entry(
        "4024",
        "031N",
        "Numbering for machines",
        *NUMBERING_RUNS,
        Sign("f", "/s…", "caption", repeat=True),
        Sign("g", "/k…", "comment on the start", repeat=True),
        Sign("q", "/K…", "comment on the end", repeat=True),
    ),
    Entry("4025", "031@", "Numbering as text", text()),
    Entry("4026", "035E", "Scale", text("a", "scale"), Sign("c", " / …", "responsibility")),
    Entry(
        "4028",
        "037H",
        "Coordinates",
        Sign("S", "^|…|", "notation and precision", old=True),
        Sign("2", "^[…]", "source", old=True),
        text("A", "notation, precision and ring"),
        *EDGES,
        *FURTHER_COORDINATES,
        *dollars("u+ URI, S reference file, 0 number there, 2 source, v remark, 3 part concerned"),
        Sign("b", " *…", "addition"),
        repeat=True,
    ),
    Entry("4030", "033A", "Publication", *IMPRINT, repeat=True),
    Entry("4034", "033E", "Distribution", *IMPRINT, repeat=True),
    Entry("4035", "033B", "Earlier publication", *IMPRINT, repeat=True),
    Entry("4040", "033D", "Publication in authorised form", idn(), *PUBLISHER, repeat=True),
    Entry("4045", "033C", "Manufacture", *IMPRINT, repeat=True),
    Entry("4046", "033F", "Production", *IMPRINT, repeat=True),
    Entry("4048", "033N", "Publication of the secondary edition", *IMPRINT, repeat=True),
    Entry("4049", "033O", "Manufacture of the secondary edition", *IMPRINT, repeat=True),
    Entry("4050", "033H", "Place of circulation", *link(), text("a", "name"), repeat=True),
    Entry(
        "4060",
        "034D",
        "Extent",
        text("a", "extent"),
        Sign("b", " ((…))", "file size"),
        *dollars("c further size, d further size"),
    ),
    Entry("4061", "034M", "Other physical details", text()),
    Entry(
        "4062",
        "034I",
        "Dimensions",
        text(),
        *MEASURES,
        repeat=True,
    ),
    Entry("4063", "034K", "Accompanying material", text()),
    Entry("4065", "009A", "Owner of the filmed original", text("b", "country"), *LOCATION, repeat=True),
    Entry("4066", "009B", "Owner of the master", text("b", "country"), *LOCATION, repeat=True),
    Entry("4067", "033P", "Filming agency", *PUBLISHER, repeat=True),
    Entry("4068", "033Q", "Extent of the secondary edition", text()),
    Entry(
        "4070",
        "031A",
        "Position in the host",
        *(unit.sign() for unit in POSITION),
        *(unit.old_sign() for unit in POSITION),
    ),
    Entry(
        "4083",
        "009P",
        "Address in DNB's archive",
        Sign("S", "^##…##", "access rights"),
        text("0", "format or lead-in"),
        Sign("a", "=A …", "URL, or $ for the archived copy"),
        Sign("x", "=X …", "internal remark"),
        Sign("z", "=Z …", "public remark"),
        repeat=True,
    ),
    Entry("4085", "009Q", "Online address", *ADDRESS, repeat=True),
)
