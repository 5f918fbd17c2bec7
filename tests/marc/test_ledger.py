import csv
import io
from collections import Counter
from pathlib import Path

import pytest

import pica3marc
from pica3marc.dialects.shipped import SHIPPED
from pica3marc.dialects.site_mapping import Site
from pica3marc.links.catalogue import Catalogue
from pica3marc.marc.plans import TagPlans
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import ignore_finding
from pica3marc.reporting.ledger import Ledger
from pica3marc_mappings.model.record import Field
from support import SAMPLES, converted, idn, json_lines, parsed, pica3, run, sweep, title

PROFILES = ("dnb", "standard")
CONVERTERS = {
    (dialect, profile): Converter(Settings(profile, holdings=True, site=Site(base=dialect)), Catalogue())
    for dialect in SHIPPED
    for profile in PROFILES
}
HEAD = "003@ $0<0> ¶ 002@ $0Aa"


@pytest.fixture
def ledger_of(folder):
    def rows(text, **options):
        list(pica3marc.convert(io.StringIO(text), ledger="ledger.tsv", on_finding=ignore_finding, **options))
        return list(csv.DictReader(Path("ledger.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t"))

    return rows


def fates(rows, tag, part="own"):
    """As `a:mapped`, once for each subfield."""
    chosen = (row for row in rows if tag in (row["pica3"], row["plus"]) and row["part"] == part)
    return " ".join(sorted(f"{row['code']}:{row['fate']}" for row in chosen for _ in range(int(row["count"]))))


def marc_and_mapped(record, profile="dnb"):
    ledger = Ledger()
    result = CONVERTERS[record.directory.dialect, profile].convert(record, ignore_finding)
    result.enter_in(ledger)
    mapped = Counter()
    for row, count in ledger.counts.items():
        mapped[row.tag, row.code] += count * (row.fate == "mapped")
    return result.marc, mapped


def idle_but_mapped(record, profile="dnb"):
    """The subfields that the ledger calls mapped although neither changing nor removing them changes the MARC."""
    marc, mapped = marc_and_mapped(record, profile)
    fields = record.fields()
    for place, field in enumerate(fields):
        for side in ("subfields", "expansion"):
            subfields = getattr(field, side)
            for position, (code, value) in enumerate(subfields):
                has_effect = len(value) < 4 or field.tag in ("002@", "003@")  # A short code may confirm a default.
                other_value = "Tpv1" if value == "Tbv1" else "Xylophon"  # A name of no known type counts as a body.
                for replacement in (((code, other_value),), ()) if mapped[field.pica3, code] else ():
                    other = field.copy()
                    setattr(other, side, subfields[:position] + replacement + subfields[position + 1 :])
                    changed = record.with_fields([*fields[:place], other, *fields[place + 1 :]])
                    has_effect = has_effect or marc_and_mapped(changed, profile)[0] != marc
                mapped[field.pica3, code] -= has_effect
    return sorted(+mapped)


def one_entry_of_each_kind():
    kinds = {}
    for name, dialect in SHIPPED.items():
        plans = TagPlans(dialect)
        for entry in dialect.directory:
            plan = plans[entry.pica3]
            if plan.uses:
                kind = (entry.label, entry.signs, *plan.record_rules, *(id(step.rule) for step in plan.field_rules))
                kinds.setdefault(kind, pytest.param(name, entry, id=f"{name}-{entry.pica3}"))
    return kinds.values()


def assert_mapped_subfields_change_the_marc(dialect, entry, profile):
    codes = list(dict.fromkeys(sign.code for sign in entry.signs))
    values = {code: idn(1) if code == "9" else f"Wert{number:02}" for number, code in enumerate(codes)}
    values |= {sign.code: "" for sign in entry.signs if sign.flag}
    values |= {"a": "XA-AT"} if entry.tag == "019@" else {}
    unlinked = [code for code in codes if code not in "98"]
    for chosen in (codes, unlinked, *([code] for code in unlinked)):
        (record,), _ = parsed(title("", "Abvz"), dialect=dialect)
        record.remove(*record.fields(entry.pica3))
        subfields = tuple((code, values[code]) for code in chosen)
        record.insert(Field(entry.tag, "01" if entry.is_item else entry.occurrence, entry.pica3, subfields))
        assert idle_but_mapped(record, profile) == [], (dialect, entry.pica3, subfields)


@pytest.mark.parametrize(("dialect", "entry"), one_entry_of_each_kind())
def test_a_subfield_that_counts_as_mapped_changes_the_marc(dialect, entry):
    assert_mapped_subfields_change_the_marc(dialect, entry, "dnb")


@pytest.mark.parametrize("step", [10, pytest.param(1, marks=sweep)])
def test_a_subfield_that_counts_as_mapped_changes_the_marc_of_the_standard_profile(step):
    for kind in list(one_entry_of_each_kind())[::step]:
        assert_mapped_subfields_change_the_marc(*kind.values, "standard")


EXPANDED = [
    "021A $aTitel ¶ 039E $bf$9<1>$gAbvz$I1234-5679$07001-2$7Tb1$Vkiz$Agnd$0111-1$aDeichamt$gNord$FVerfasser$4aut$DBote / Reihe$YBote$3Deichamt$hvom Deichamt$OReihe$6Husum : Kran$H1990$LBände$KAusgabe Nord",
    "021A $aTitel ¶ 036E $aHefte zur Flut$lHeft 12 ¶ 036F $x212$9<1>$gAdvz$i7001-2$7Tp1$Agnd$0222222$E1901$dAdele$aAlt$DHefte zur Flut / A$YHefte zur Flut$hAdele Alt$pHusum$JKran$lHeft 12",
    "021A $x12$9<1>$7Tp1$Agnd$0222222$dAdele$aAltmann$FVerfasser$4aut$YWerke$hAdele Altmann$qAltmann$pHusum$JKranverlag$RXA-DE-SH$S620.1$03-00-1$UPp. : DM 5$gAcs ¶ 033A $pHusum$nKranverlag ¶ 028A $dAdele$aAltmann",
    "021A $aTitel ¶ 028A $dAdele$aAltmann ¶ 022A $9<1>$7Tp1$Agnd$0222222$E1901$dAdele$aAltmann$7Tu1$Vwit$Agnd$0333333$tFluten",
    "021A $aTitel ¶ 011@ $a1945$n[1945?] ¶ 011E $s[1945?]$r01.02.1945$a1945$4ezth ¶ 011F $a1944$n© 1944",
    "007G $iGBV$01 ¶ 021A $aTitel ¶ 039D $iAuch$9<1>$RObv$7zdb/7001-2$5222222222$11234-5679$VTpv1$7gnd/3333$AAltmann$DAdele$E1901$aBote$pHusum$nKran$h1964$i1970$j1964-1970",
    "007G $iGBV$01 ¶ 021A $aTitel ¶ 036F $X3$9<1>$RAdv$VTbv1$7gnd/3333$3444444444$ADeichamt$aHefte$pHusum$h1964 ¶ 144Z $9<2>$VTdx$7gnd/5555$aDeichbau",
]


@pytest.mark.parametrize("fields", EXPANDED)
def test_text_that_stands_in_marc_for_another_reason_does_not_count(fields):
    (record,), _ = parsed(pica3(f"{HEAD} ¶ {fields}"))
    assert idle_but_mapped(record) == []


def test_each_part_of_an_expansion_has_a_fate(ledger_of):
    assert fates(ledger_of(pica3(f"{HEAD} ¶ {EXPANDED[0]}")), "4244", "expansion") == (
        "0:internal 0:mapped 3:internal 4:internal 6:mapped 7:mapped A:internal D:mapped F:internal H:mapped I:mapped "
        "K:mapped L:mapped O:superseded V:internal Y:superseded a:mapped g:internal g:mapped h:internal"
    )


def test_a_subseries_in_an_expansion_is_mapped_unless_the_filing_title_shows_it(ledger_of):
    without_filing_title = EXPANDED[0].replace("$DBote / Reihe", "")
    assert "O:mapped" in fates(ledger_of(pica3(f"{HEAD} ¶ {without_filing_title}")), "4244", "expansion")


def test_a_target_at_hand_supersedes_the_expansion(ledger_of):
    text = title("4244 f#!<1>!--Aa--: Alt ¶ 4243 !<2>!--Aa--: Fern ¶¶ 0100 <1> ¶ 0500 Aa ¶ 4000 Neu")
    rows = ledger_of(text)
    assert (fates(rows, "4244", "expansion"), fates(rows, "4243", "expansion")) == ("8:superseded", "8:mapped")


@pytest.mark.parametrize(
    ("fields", "tag", "part", "expected"),
    [
        ("021A $aEins$Wfremd", "4000", "own", "W:unmapped a:mapped"),
        ("047A $SFE$Wfremd", "4700", "own", "S:internal W:unmapped"),
        ("001U $0utf8$Wfremd", "001U", "own", "0:internal W:unmapped"),
        ("039E $bf$9<1>$gAa$YBote$5fremd", "4244", "expansion", "5:unmapped Y:mapped g:internal"),
        ("028A $9<1>$7Tp1$Wfremd$aAlt", "3000", "expansion", "7:mapped W:unmapped a:mapped"),
        ("099Z $aEins$bZwei", "099Z", "own", "a:unmapped b:unmapped"),
        ("004A $01$02", "2000", "own", "0:mapped 0:unmapped"),
        ("004A $0123$0123", "2000", "own", "0:mapped 0:superseded"),
        ("034D $a120 S. ¶ 034D $a20 S.", "4060", "own", "a:mapped a:unmapped"),
        ("032@ $a1. Aufl. ¶ 032@ $a2. Aufl.", "4020", "own", "a:mapped a:mapped"),
        ("037A $a ¶ 032@ $a1. Aufl.$c", "4020", "own", "a:mapped c:internal"),
        ("017A $ara$ayy$anicht bekannt", "0600", "own", "a:internal a:mapped a:unmapped"),
        ("007I $Sq$04711", "2242", "own", "0:unmapped S:unmapped"),
        ("045E $e620$Em$Haep ¶ 045E $e550", "5050", "own", "E:superseded H:superseded e:mapped e:superseded"),
        ("045E $e620$Ei$D2011-01-01", "5050", "own", "D:internal E:internal e:mapped"),
        ("034I $a21 x 30 cm$b300$h210 ¶ 034I $b100", "4062", "own", "a:mapped b:superseded b:unmapped h:superseded"),
        (
            "037A $T01$ULatn$Lrus$aOdin ¶ 037A $T01$UCyrl$aОдин",
            "4201",
            "own",
            "L:internal T:mapped T:mapped U:mapped U:mapped a:mapped a:mapped",
        ),
        ("037A $T01$ULatn$aOdin", "4201", "own", "T:internal U:internal a:mapped"),
    ],
)
def test_the_fates_of_a_field(ledger_of, fields, tag, part, expected):
    assert fates(ledger_of(pica3(f"{HEAD} ¶ {fields}")), tag, part) == expected


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_the_ledger_counts_what_was_read_even_where_departments_are_dissolved(ledger_of, sample):
    listed = Counter()
    rows = ledger_of(sample.read_text(encoding="utf-8"))
    for row in rows:
        listed[row["plus"], row["code"]] += int(row["count"])
    assert listed == Counter(
        (field.plus, code) for record in pica3marc.read(sample) for field in record for code, _ in field
    )
    assert all(bool(row["reason"]) == (row["fate"] != "mapped") for row in rows)


def test_what_the_standard_profile_leaves_out_is_not_mapped(ledger_of):
    text = title("0600 ra ¶ 0601 ZDB-1 ¶ 4020 #12#2. Aufl.")
    assert [fates(ledger_of(text, profile=profile), "4020") for profile in PROFILES] == [
        "a:mapped g:mapped",
        "a:mapped g:internal",
    ]
    assert fates(ledger_of(text, profile="standard"), "0601") == "a:internal"


def test_a_rejected_record_is_not_in_the_ledger(folder):
    run("convert", "--ledger", "ledger.tsv", stdin=title(f"4201 {'x' * 10_000}"), exits=1)
    assert Path("ledger.tsv").read_text() == "plus\tpica3\tcode\tpart\tfate\tcount\treason\n"


def test_items_are_counted_with_and_without_holdings(ledger_of):
    text = title("E001 01-02-20 : z ¶ 7100 A 1 ¶ E002 01-02-20 : z ¶ 7100 A 2")
    assert fates(ledger_of(text), "7100") == "a:internal a:internal x:internal x:internal"
    assert fates(ledger_of(text, holdings=True), "209A") == "a:mapped a:mapped x:mapped x:mapped"
    assert "2 items left out; --holdings exports them" in run("convert", stdin=text).said
    assert "left out" not in run("convert", "--holdings", stdin=text).said


def test_what_no_rule_reads_is_a_finding_for_each_tag_and_internal_fields_are_not():
    _, findings = converted(title("4070 $j1990$i12 ¶ 4700 |FE|ab*Notiz ¶ 4999 fremd ¶ 4999 auch"))
    assert [(f.tag, f.message) for f in findings if f.rule == "unmapped"] == [
        ("4070", "no rule maps these subfields: 1 of $i"),
        ("4999", "no rule maps these subfields: 2 of $a"),
    ]


def test_a_repeated_field_that_may_stand_once_is_a_warning():
    _, findings = converted(pica3(f"{HEAD} ¶ 021A $aEins ¶ 021A $aZwei"))
    assert [(f.rule, f.tag) for f in findings] == [
        ("field-repeated", "4000"),
        ("value-unmapped", "4000"),
        ("unmapped", "4000"),
    ]


def test_summary_and_report_name_the_unmapped(folder):
    done = run("convert", "--report", "report.jsonl", "--dialect", "dnb", stdin=title("4234 Verweis"))
    assert "1 of 4 subfields unmapped: 4234 (1)\n" in done.said
    assert "--ledger FILE would show what happened to every subfield" in done.said
    assert [(f["rule"], f["tag"]) for f in json_lines((folder / "report.jsonl").read_bytes())] == [
        ("value-unmapped", "4234"),
        ("unmapped", "4234"),
    ]


def test_the_summary_points_to_the_ledger_when_it_cannot_name_all_tags(folder):
    done = run("convert", "--ledger", "fates.tsv", stdin=title(" ¶ ".join(f"{tag} x" for tag in range(4900, 4920))))
    assert "20 of 23 subfields unmapped, most of them in 4900 (1), " in done.said
    assert "fates.tsv shows what happened to every subfield" in done.said
    assert Path("fates.tsv").read_text().count("\tunmapped\t") == 20


def test_a_ledger_needs_marc_output_and_a_file_of_its_own(folder):
    Path("in.pica3").write_text(title(""))
    assert "cannot be used with plus" in run("convert", "in.pica3", "--to", "plus", "--ledger", "l.tsv", exits=2).said
    assert "also an input" in run("convert", "in.pica3", "--ledger", "in.pica3", exits=2).said
    with pytest.raises(pica3marc.Error, match="also an input"):
        list(pica3marc.convert("in.pica3", ledger="in.pica3"))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("1500 /1englisch", "a:unmapped"),
        ("1500 /1englisch/1fre/3deu", "a:mapped a:unmapped c:mapped"),
        ("1700 /1USA", "a:unmapped"),
        ("1500 /1und", "a:mapped"),
    ],
)
def test_a_value_that_gives_way_to_the_code_for_unknown_is_unmapped(ledger_of, line, expected):
    assert fates(ledger_of(title(line)), line[:4]) == expected


@pytest.mark.parametrize("profile", ["koha", "standard"])
def test_coded_holdings_are_mapped_only_for_the_item_that_has_no_text(ledger_of, profile):
    items = "E001 x ¶ 7120 /v1/b1990- ¶ 8032 Jg. 1 (1990) ff. ¶ E002 x ¶ 7120 /b1990"
    rows = ledger_of(title(items, "Abvz"), profile=profile, holdings=True)
    assert fates(rows, "7120") == "6:superseded d:superseded j:mapped j:superseded"


@pytest.mark.parametrize(
    ("profile", "lines", "expected"),
    [
        ("koha", "101@ $a11$cX$dStadt", "a:mapped c:internal d:mapped"),
        ("standard", "101@ $a11$cX$dStadt", "a:internal c:internal d:mapped"),
        ("dnb", "101@ $a11$dStadt", "a:internal d:mapped"),
        ("standard", "101@ $a1$dLeipzig", "a:mapped d:internal"),
        ("koha", "101@ $a11$dStadt ¶ 247C/01 $9<1>$TDE-11", "a:internal d:internal"),
    ],
)
def test_the_library_line_is_mapped_as_far_as_it_names_the_owner(ledger_of, profile, lines, expected):
    text = pica3(f"{HEAD} ¶ 021A $aFlut ¶ {lines} ¶ 209A/01 $aZ 11$x00")
    assert fates(ledger_of(text, profile=profile, holdings=True), "101@") == expected


def test_folio_is_told_its_own_way_to_the_items():
    said = run("convert", "--profile", "folio", stdin=title("E001 01-02-20 : z ¶ 7100 A 1")).said
    assert "1 item left out; --folio-project exports them" in said
    assert "--holdings " not in said


@pytest.mark.parametrize(
    ("line", "type_", "native", "standard"),
    [
        ("0600 rb", "Aa", "a:mapped", "a:internal"),
        ("0600 ks", "Aa", "a:mapped", "a:internal"),
        ("0600 dm", "Abvz", "a:mapped", "a:internal"),
        ("0600 rh", "Aa", "a:mapped", "a:mapped"),
        ("0599 12-07-11 : g", "Aa", "a:mapped b:mapped", "a:internal b:internal"),
        ("4216 0", "Aa", "a:mapped", "a:mapped"),
        ("4216 0", "Ba", "a:mapped", "a:internal"),
    ],
)
def test_a_code_is_mapped_only_if_the_profile_keeps_the_field_that_shows_it(ledger_of, line, type_, native, standard):
    text = title(line, type_)
    assert fates(ledger_of(text), line[:4]) == native
    assert fates(ledger_of(text, profile="standard"), line[:4]) == standard
