"""Values of fixed form, and records that share an IDN."""

from datetime import date, timedelta

import pytest

from pica3marc_mappings.model.record_facts import stamp_date
from pica3marc_mappings.shared.check_digits import with_check_digit
from support import converted, idn, lines_of, pica3, rules_of, run, title


@pytest.mark.parametrize(
    ("line", "as_if", "reason"),
    [
        ("1500 /1deu", "1500 /1ger", "MARC's code"),
        ("1500 /1ENG", "1500 /1eng", "MARC's code"),
        ("1500 /1fr", "1500 /1fre", "MARC's code"),
        ("1500 /1scc", "1500 /1srp", "MARC's code"),
        ("1700 /1xa-de", "1700 /1XA-DE", "capitals"),
        ("2000 306406152*", "2000 0306406152*", "leading zero"),
        ("2000 3-16-148410-x*", "2000 3-16-148410-X*", "capital"),
        ("2000 978 3 16 148410 0*", "2000 978-3-16-148410-0*", "no blanks"),
        ("2010 3178471*", "2010 0317-8471*", "leading zero"),
        ("2010 03178471*", "2010 0317-8471*", "form of an ISSN"),
    ],
)
def test_what_is_certain_is_repaired_with_a_warning(line, as_if, reason):
    (record,), (finding,) = converted(title(line))
    assert lines_of(record) == lines_of(converted(title(as_if))[0][0])
    assert (finding.rule, finding.tag, reason in finding.message) == ("value-repaired", line[:4], True)


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        ("2009 siehe dort*", "value-invalid"),
        ("2019 unbekannt*", "value-invalid"),
        ("2040 4.00638e+12", "value-invalid"),
        ("2050 keine", "value-invalid"),
        ("2000 9,78301E+12*", "isbn-check-digit"),
        ("2010 siehe dort*", "issn-check-digit"),
        ("2110 7,77E+08", "zdb-check-digit"),
        ("2040 4,00638E+12", "value-invalid"),
    ],
)
def test_prose_and_rounded_numbers_stay_out_of_coded_subfields(line, rule):
    (record,), findings = converted(title(line))
    assert lines_of(record) == lines_of(converted(title("4000 Titel"))[0][0])
    assert rules_of(findings) == [rule, "value-unmapped", "unmapped"]


@pytest.mark.parametrize(
    ("line", "rule", "kept"),
    [
        ("0100 888000011", "idn-check-digit", "888000011"),
        ("0100 7,77E+08", "idn-check-digit", "7,77E+08"),
        ("1500 /1xxx", "value-invalid", "xxx"),
        ("2000 3-16-148410-1*", "isbn-check-digit", "3-16-148410-1"),
        ("2000 3-16-148410-X (Kran)*", "isbn-check-digit", "3-16-148410-X (Kran)"),
        ("1100 um 1990", "value-invalid", "um 1990"),
        ("2000 4006381333931*", "value-invalid", "4006381333931"),
        ("2000 3-16-148410-X kart.", "isbn-check-digit", "3-16-148410-X"),
        ("2009 siehe Band 2*", "value-invalid", "siehe Band 2"),
        ("2010 0317-8471", "issn-check-digit", "0317-8471"),
        ("2010 0317-8472*", "issn-check-digit", "0317-8472"),
        ("2110 7700101-2", "zdb-check-digit", "7700101-2"),
    ],
)
def test_a_doubtful_value_is_written_with_a_warning(line, rule, kept):
    (record,), findings = converted(title(line))
    assert (rules_of(findings), kept in str(record)) == ([rule], True)


@pytest.mark.parametrize(
    ("line", "as_if"),
    [("1500 /1englisch", "1500 /1und"), ("1700 /1USA", "1700 /1ZZ"), ("1700 /1gw", "1700 /1ZZ")],
)
def test_no_default_and_no_guess_stands_in_for_a_language_or_country_that_is_no_code(line, as_if):
    (record,), findings = converted(title(line))
    assert lines_of(record) == lines_of(converted(title(as_if))[0][0])
    assert rules_of(findings) == ["value-invalid", "value-unmapped", "unmapped"]


@pytest.mark.parametrize("line", ["1100 19XX", "1100 1936/37", "2009 3-16-1 (kart.)*", "2020 M 2054-0584-7*"])
def test_a_rare_but_sound_value_gets_no_warning(line):
    assert converted(title(line))[1] == []


def test_a_urn_needs_no_digits():
    (record,), findings = converted(title("2050 urn:nbn:de:kran"))
    assert (record["024"]["a"], findings) == ("urn:nbn:de:kran", [])


def test_an_idn_gets_its_leading_zero_back_and_its_links_resolve():
    old, new = with_check_digit("07770001"), with_check_digit("07770002")
    text = f"0100 {old[1:]}\n0500 Abvz\n4000 Alt\n4244 s#Fortgesetzt durch!{new[1:]}!\n\n"
    records, findings = converted(f"{text}0100 {new}\n0500 Abvz\n4000 Neu\n4244 f#Fortsetzung von!{old}!\n")
    assert lines_of(records[0], "001 785") == [f"001 {old}", f"785 00 $iFortgesetzt durch$tNeu$w(DE-101){new}"]
    assert records[1]["780"]["t"] == "Alt"
    assert [(finding.rule, finding.line) for finding in findings] == [("value-repaired", 1), ("value-repaired", 4)]


def test_a_short_number_with_a_wrong_check_digit_gets_no_zero():
    (record,), findings = converted(title("0100 77700016"))
    assert (record["001"].data, rules_of(findings)) == ("77700016", ["idn-check-digit"])


VERSIONS = pica3("""
    0100 <1> ¶ 0210 1240:01-02-21 ¶ 0500 Aa ¶ 4000 Neu ¶¶ 0100 <2> ¶ 0500 Aa ¶ 4000 Erste

    0100 <1> ¶ 0210 1240:31-12-99 ¶ 0500 Aa ¶ 4000 Alt ¶¶ 0100 <2> ¶ 0500 Aa ¶ 4000 Letzte
""")


@pytest.mark.parametrize("resolve", [True, False])
def test_an_idn_that_comes_again_is_written_again_with_a_warning(resolve):
    records, findings = converted(VERSIONS, resolve=resolve)
    assert len(records) == 4
    assert [(f.rule, f.idn, f.line) for f in findings] == [("duplicate-idn", idn(1), 10), ("duplicate-idn", idn(2), 15)]


@pytest.mark.parametrize("resolve", [True, False])
def test_latest_keeps_the_newest_and_at_a_tie_the_last(resolve):
    records, findings = converted(VERSIONS, latest=True, resolve=resolve)
    assert [record.title for record in records] == ["Neu", "Letzte"]
    assert {finding.level for finding in findings} == {"info"}


def test_latest_passes_strict():
    assert run("convert", "--latest", "--strict", "--to", "mrk", stdin=VERSIONS).stdout.count(b"=245") == 2


def test_a_stamp_gives_a_date_only_if_the_calendar_has_it():
    days = {f"{date(1970, 1, 1) + timedelta(n):%Y%m%d}" for n in range(36_525)}
    stamps = (f"1240:{d:02}-{m:02}-{y:02}" for d in range(33) for m in range(14) for y in range(100))
    assert set(map(stamp_date, stamps)) == {"", *days}


@pytest.mark.parametrize("tag", ["0200", "0210"])
def test_an_impossible_date_of_a_title_is_left_out_with_a_warning(tag):
    (record,), findings = converted(title(f"{tag} 1240:31-02-21"))
    assert ("210231" in str(record), rules_of(findings)) == (False, ["value-invalid", "value-unmapped", "unmapped"])


@pytest.mark.parametrize(
    ("day", "entered", "rules"),
    [("31-02-21", None, ["value-invalid"]), ("29-02-20", "2020-02-29", []), ("99-99-99", None, [])],
)
def test_an_impossible_date_of_an_item_is_left_out_with_a_warning(day, entered, rules):
    (record,), findings = converted(title(f"[ILN: 1] ¶ E001 {day} : x"), profile="koha", holdings=True)
    assert (record["952"].get("d"), [f.rule for f in findings if f.level != "info"]) == (entered, rules)
