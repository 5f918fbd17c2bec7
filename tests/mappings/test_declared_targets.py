"""Holds the MARC targets that `explain` and the mapping reference claim against real conversions.

A record is converted with a field and without it. What only the first conversion has comes from that field.
"""

import re
from functools import cache

import pytest

from pica3marc.dialects.shipped import SHIPPED
from pica3marc.dialects.site_mapping import Site
from pica3marc.links.catalogue import Catalogue
from pica3marc.marc.targets import Targets
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import ignore_finding
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import expand_tags
from support import idn, parsed, sweep, title

# The creator of a field group (4500-4699): none, a person, a body or a conference.
GROUP_CREATORS = ("", "4501 Alt, Ada ¶ ", "4503 Amt ¶ ", "4503 !<1>!Tagung [Tf1] ¶ ")
# An expansion for each kind of record that a field can link to.
EXPANSIONS = {
    "dnb": [
        "Alt, Ada$lGräfin [Tp1]",
        "Amt$bRat$gUlm [Tb1]",
        "Tagung [Tf1]",
        "Ulm [Tg1]",
        "Flut [Ts1]",
        "Edda [Tu1]",
        "Alt, Ada [Tp1]$aFlut [Tu1]",
        "Flut",
        "--Abvz--Alt, Ada [Tp1]: Flut",
        "--Abvz--Amt [Tb1]: Flut",
        "--Abvz--Tagung [Tf1]: Flut",
    ],
    "k10plus": [
        "Alt, Ada *1900-1980* ; ID: gnd/999900021",
        "Amt$bRat ; ID: gnd/99990001-2",
        "Tagung$n1$d1990$cUlm ; ID: gnd/99990001-2",
        "Flut ; ID: gnd/99990001-2",
        "Edda$kAuswahl ; ID: gnd/99990001-2",
        "Alt, Ada *1900-1980* ; ID: gnd/999900021$aFlut ; ID: gnd/99990001-2",
        "Amt$bRat ; ID: gnd/99990003-4$aFlut ; ID: gnd/99990001-2",
        "Tagung$n1$d1990$cUlm ; ID: gnd/99990003-4$aFlut ; ID: gnd/99990001-2",
        "AN 100 [Flut]",
        "Flut / Alt, Ada *1900-1980* ; ID: gnd/999900021. - 2. Aufl. - Ulm : Mast, 1990 ; ZDB-ID: 2999903-0",
        "Flut / Amt$bRat ; ID: gnd/99990001-2",
        "Flut / Tagung$n1$d1990$cUlm ; ID: gnd/99990001-2",
    ],
}
ANGLE_BRACKETS = str.maketrans("‹›", "<>")  # `title` would take `<600>` for an IDN.
ITEM = {"dnb": "E001 01-01-20 : x ¶ 7100 A 1", "k10plus": "E001 01-01-20 : x ¶ 7100 $BEm 1$aA 1"}
# Records for the targets that need a certain code or another field.
EXAMPLES_OF_BOTH = [
    "0100 <5> ¶ 0200 1140:02-03-04 ¶ 0210 1250:05-06-07 08:09:10",
    "1100 1990$r1890",
    "0500 Abvz ¶ 1100 1990$b1995 ¶ 1800 d",
    "0500 Afv ¶ 4000 Teil",
    "0500 Oac",
    "0500 Bcv ¶ 0501 Sprache$bspw",
    "0500 Oa ¶ 0501 Sprache$bspw",
    "3000 Alt, Ada ¶ 3210 Flut",
    "3000 Alt, Ada ¶ 3100 Amt",
]
EXAMPLES = {
    "dnb": [
        *EXAMPLES_OF_BOTH,
        "0500 Abvz ¶ 1800 d;w ¶ 1140 da;bi;ko;zz",
        "0500 Abq",
        "0500 Ha",
        "0599 20-01-01 : zd",
        "0599 20-01-01 : g",
        "0600 nt;m1;vo;tl;ks;ra",
        "0600 lo;zt;co",
        "0600 di",
        "0500 Ba ¶ 0600 tt;cc ¶ 4216 12",
        "0500 Sa ¶ 1101 co",
        "0500 Ea ¶ 1105 ebfb000aaaa",
        "1110 *1883",
        "1500 /1fre ¶ 1700 /1XA-FR ¶ 1505 fre$erda",
        "2100 20,N01 ¶ 2105 20,A01",
        "2241 |h|123",
        "2242 |o|1 ¶ 2242 |l|2 ¶ 2242 |a|3 ¶ 2242 |s|4 ¶ 2242 |b|5",
        "3000 Alt, Ada ¶ 3100 !<1>!Tagung [Tf1]",
        "4019 Brief$Bobja",
        "4060 1 CD$d80 min",
        "4241 Enthalten in!<1>!",
        "4243 Erscheint mit!<1>!",
        "4244 f#!<1>! ¶ 4244 s#!<2>!",
        *(
            f"4500 |{kind}+|Früher ¶ {creator}{tag} Flut"
            for kind in ("ft", "st", "pa", "nt", "bw")
            for creator in GROUP_CREATORS
            for tag in range(4505, 4510)
        ),
        "0500 Ga ¶ 4200 Lied ¶ 4202 Live ¶ 4221 Noten",
        "0598 NP000",
        "4083 =A $",
        "4713 Open Access$oOA",
        "5400 [DDC23ger]610 ¶ 5410 [DDC23ger]620",
        "5400 [DDC23ger]610 ¶ 5470 [DDC23k]620 ¶ 5050 630 ¶ 5080 640",
        "5100 :s Flut ¶ 5109 (DE-1){DE-2}$Em$Hdnb",
        "E001 01-01-20 : x ¶ 7100 A 1 ¶ 8001 %8",
        "5100 :z 1990",
        "5100 :f Atlas",
        "5530 Ulm$1",
        "5590 [Entstehungsort]Ulm",
    ],
    "k10plus": [
        *EXAMPLES_OF_BOTH,
        "0500 Abv ¶ 1800 d$aw ¶ 1131 Zeitschrift ¶ 1131 Konferenzschrift",
        "0500 Oa ¶ 0501 Sprache$bspw ¶ 0503 Karte$bck",
        "1131 Biografie",
        "1140 muno",
        "1500 fre ¶ 1700 XA-FR",
        "3000 Alt, Ada ¶ 3100 !<1>!Tagung$n1$d1990$cUlm ; ID: gnd/99990001-2",
        "4241 Supplement zu!<1>!",
        "4244 |f|!<1>! ¶ 4244 |s|!<2>!",
        *(f"5500 ‹{tag}› |a|Flut ¶ 5510 ‹{tag}› |a|Ebbe" for tag in "600 610 611 630 647 648 650 651 655".split()),
        *(f"5520 |{kind}|Flut ¶ 6400 |{kind}|Ebbe" for kind in "pktzgf"),
        "0500 Af ¶ 4150 Werke ¶ 4151 *1*Lyrik ¶ 4160 !<1>!",
        "0500 Af ¶ 4170 Hefte ¶ 4180 !<1>!",
        "4150 Werke ¶ 4151 *1*Lyrik",
        "4022 Digitalisat ¶ 4237 Schlecht lesbar",
    ],
}
# The MARC tags that may change with a field although it does not claim them, for lists of PICA3 tags.
SIDE_EFFECTS = {
    "0100": "003 856",  # 003 stands only beside an 001, and the address of an archived copy has the IDN.
    "0500": "041 090 245 264 500 505 518 773",  # The record type decides on defaults, and on how other fields are mapped.
    "0501": "337",  # The assumed media type follows the content type.
    "3000 3100 3210": "240 245",  # The main entry sets an indicator of 245, and moves a work to 240.
    "3000 3100": "100 110 111 130",  # A faulty link to a record of another kind.
    "3000-3195 4043 4501-4504": "700 710 711 730",  # The same.
    "4180": "951",  # A dependent part with a series counts as a volume of a serial.
    "4244": "787",  # A faulty link, which has no direction.
}
# These exist only in PICA+, at the start of a record or of a library's data.
SYSTEM_FIELDS = {"001@": [("0", "1")], "101@": [("a", "20"), ("b", "DE-1"), ("d", "Bibliothek")]}
LOCAL_DATA = {"dnb": "", "k10plus": "3433 https://example.org/ ¶ 6000 A ¶ 6500 Flut ¶ "}


@cache
def converter(dialect, profile, no_defaults):
    settings = Settings(profile, "nfc", holdings=True, site=Site.read(None, dialect), no_defaults=no_defaults)
    return Converter(settings, Catalogue(), keeps_ledger=False)


def places_in_marc(fields, dialect, options):
    """Returns each value of the MARC as tag, place and value. The place is a subfield code or a position."""
    record = Record([field.copy() for field in fields], SHIPPED[dialect].directory)
    marc = converter(dialect, *options).convert(record, ignore_finding).marc
    places = set()
    for field in marc.fields() if marc else ():
        if field.tag in ("LDR", "008"):
            places |= {(field.tag, position, char) for position, char in enumerate(field.get(""))}
        else:
            places |= {(field.tag, f"${code}", value) for code, value in field.subfields}
            places.add((field.tag, "indicators", field.indicators))
    return places


@cache
def fields_of(lines, dialect):
    (record,), _ = parsed(title(lines).translate(ANGLE_BRACKETS), dialect=dialect)
    return list(record)


def trial_records(entry, dialect):
    """Yields the fields of records that have this entry: the examples, and then records that follow a pattern."""
    for lines in EXAMPLES[dialect]:
        fields = fields_of(lines, dialect)
        if entry.pica3 in re.findall(r"(?:^|¶ )(\S+)", lines):
            yield fields
    if entry.pica3 == "0500":
        return
    if subfields := SYSTEM_FIELDS.get(entry.pica3):
        fields = fields_of(f"{LOCAL_DATA[dialect]}E001 01-01-20 : x ¶ 7100 A 1 ¶ 8100 1 ¶ 8200 2", dialect)
        yield [*fields[:3], Field(entry.tag, "", entry.pica3, tuple(subfields)), *fields[3:]]
    occurrence = "01" if entry.is_copy_level else entry.occurrence
    for record_type in ("Aa", "Abvz"):
        lines = f"0500 {record_type} ¶ {ITEM[dialect]}" if entry.is_item else f"0500 {record_type}"
        others = [field for field in fields_of(lines, dialect) if field.pica3 != entry.pica3]
        for subfields in trial_contents(entry, dialect):
            yield [*others, Field(entry.tag, occurrence, entry.pica3, tuple(subfields))]


def trial_contents(entry, dialect):
    """Yields lists of subfields: all codes with text, all with years, each code alone, and a link of each kind."""
    codes = [code for code in dict.fromkeys(sign.code for sign in entry.signs) if code not in "98"]
    yield [(code, f"Text {number}.") for number, code in enumerate(codes)]
    yield [(code, str(1950 + number)) for number, code in enumerate(codes)]
    yield from ([(code, "Text")] for code in codes)
    if any(sign.code == "9" for sign in entry.signs):
        yield from ([("9", idn(1)), ("8", expansion)] for expansion in EXPANSIONS[dialect])


def places_filled_by(entry, dialect, profile, no_defaults=False):
    """Returns each tag and place in MARC that the field fills in any trial record."""
    options = (profile, no_defaults)
    filled = set()
    for fields in trial_records(entry, dialect):
        others = tuple(field for field in fields if field.pica3 != entry.pica3)
        filled |= places_in_marc(fields, dialect, options) - places_in_marc(others, dialect, options)
    return {(tag, place) for tag, place, _ in filled}


def positions_of(target):
    """Returns a set of positions for each span that a target names."""
    spans = filter(None, target.positions.split(","))
    return [{(target.tags[0], number) for number in range(int(span[:2]), int(span[-2:]) + 1)} for span in spans]


def faults_of(entry, targets, dialect):
    """Yields what is claimed for a field and never happens, and what happens and is not claimed."""
    claimed_tags = set(targets.marc_tags(entry))
    filled = places_filled_by(entry, dialect, "native")
    if "688" in claimed_tags:  # It takes the place of an assumed 650.
        filled |= places_filled_by(entry, dialect, "native", no_defaults=True)
    filled_tags = {tag for tag, _ in filled}
    yield from (f"never gives {tag}" for tag in sorted(claimed_tags - filled_tags))
    side_effects = " ".join(marc for tags, marc in SIDE_EFFECTS.items() if entry.pica3 in expand_tags(tags)).split()
    yield from (f"also gives {tag}" for tag in sorted(filled_tags - claimed_tags - set(side_effects)))

    claimed_places = set()
    for target in targets.of_field(entry):
        for places in [{("040", target.detail)}] if target.tags == ("040",) else positions_of(target):
            claimed_places |= places
            if not places & filled:
                yield f"never gives {min(places)}"
    exact_tags = {"LDR", "008", "040"} - set(side_effects)
    unclaimed = {(tag, place) for tag, place in filled - claimed_places if tag in exact_tags}
    yield from (f"also gives {place}" for place in sorted(unclaimed))

    if other_tags := set(targets.marc_tags(entry, is_native=False)):
        filled = places_filled_by(entry, dialect, "standard") | places_filled_by(entry, dialect, "standard", True)
        yield from (f"never gives {tag} in standard" for tag in sorted(other_tags - {tag for tag, _ in filled}))


def faults(dialect, is_wanted):
    """Returns the faults by PICA3 tag. Of the fields with the same label and claims, only the first is tried."""
    targets = Targets(SHIPPED[dialect])
    kinds = {}
    for entry in filter(is_wanted, SHIPPED[dialect].directory):
        kinds.setdefault((entry.label, tuple(targets.of_field(entry))), entry)
    assert kinds
    found = {entry.pica3: list(faults_of(entry, targets, dialect)) for entry in kinds.values()}
    return {tag: faults for tag, faults in found.items() if faults}


@pytest.mark.parametrize("dialect", SHIPPED)
def test_the_fields_that_share_the_rule_for_008_claim_what_they_give(dialect):
    assert faults(dialect, lambda entry: entry.pica3 in ("0100", "0200", "0210", "1100", "1500", "1505")) == {}


@sweep
@pytest.mark.parametrize("dialect", SHIPPED)
def test_every_field_claims_what_it_gives(dialect):
    assert faults(dialect, lambda entry: True) == {}
