"""The dates of 008, 263 and imprints."""

import pytest

from support import assert_maps, converted, lines_of, rules_of, title


def coded_dates(lines, **options):
    records, findings = converted(title(lines), **options)
    assert rules_of(findings) == []
    return records[0]["008"].data[6:15]


@pytest.mark.parametrize("dialect", ["dnb", "k10plus"])
@pytest.mark.parametrize(
    ("lines", "dates"),
    [
        ("1100 1990", "s1990    "),
        ("1100 19XX", "s19uu    "),
        ("1100 XXXX", "nuuuuuuuu"),
        ("1100 0000", "nuuuuuuuu"),
        ("1100 1990$b1990", "s1990    "),
        ("1100 1990$b1995", "m19901995"),
        ("1100 1990$n[1990]-", "m19909999"),
        ("1100 1990$r0000", "r1990uuuu"),
        ("0500 Ac ¶ 1100 1799$n1799-", "m17999999"),
        ("0500 Ac ¶ 1100 1799$n1799", "s1799    "),
        ("0500 Abv ¶ 1100 0000", "cuuuu9999"),
        ("0500 Abv ¶ 1100 0000$b1990", "duuuu1990"),
        ("0500 Abv ¶ 1100 1950$b0000", "d1950uuuu"),
        ("0500 Abv ¶ 1100 1950$b9999", "c19509999"),
    ],
)
def test_the_type_of_date_fits_the_years(lines, dates, dialect):
    assert coded_dates(lines, profile="standard", dialect=dialect) == dates


def test_an_open_set_of_k10plus_has_multiple_dates():
    assert coded_dates("0500 Ac ¶ 1100 1799", profile="folio", dialect="k10plus") == "m17999999"
    assert coded_dates("0500 Ac ¶ 1100 1799", dialect="k10plus") == "n1799uuuu"


@pytest.mark.parametrize("dialect", ["dnb", "k10plus"])
@pytest.mark.parametrize("profile", ["native", "standard"])
@pytest.mark.parametrize(
    ("lines", "dates"),
    [("1100 1936/37", "s1936    "), ("0500 Abv ¶ 1100 1936/37$b1999/00", "d19362000")],
)
def test_a_split_year_reaches_008(lines, dates, profile, dialect):
    assert coded_dates(lines, profile=profile, dialect=dialect) == dates


@pytest.mark.parametrize(
    ("lines", "marc"),
    [
        ("1100 0000 ¶ 4030 Ulm : Kran", "264 31 $aUlm :$bKran"),
        ("1100 0000", "264"),
        ("1100 0000$b1990 ¶ 4030 Ulm : Kran", "264 31 $aUlm :$bKran,$c[?]-1990."),
        (
            "4244 f#Vorg.!<2>! ¶¶ 0100 <2> ¶ 0500 Abv ¶ 1100 0000 ¶ 4000 Bote ¶ 4030 Ulm : Kran",
            "780 00 $iVorg.$tBote$dUlm : Kran$w(DE-101)<2>",
        ),
    ],
)
def test_the_filler_is_no_year(lines, marc):
    assert_maps(lines, marc, "Abv", profile="standard")


@pytest.mark.parametrize(
    ("text", "date", "has_note"),
    [
        ("202604", "202604", False),
        ("2604", "202604", False),
        ("2026", "2026--", False),
        ("erscheint vorr. April 2026", "202604", True),
        ("Erscheint: 8. Ma\u0308rz 2026. - Pb. : EUR 17.80", "202603", True),
        ("15.4.2026", "202604", True),
        ("2026-11-02", "202611", True),
        ("Herbst 2026", "2026--", True),
        ("1207", "", True),
        ("Pp. : EUR 42.90", "", True),
    ],
)
def test_263_holds_year_and_month_and_a_note_the_rest(text, date, has_note):
    (record,), _ = converted(title(f"1100 2026 ¶ 4220 {text}"), profile="folio", dialect="k10plus")
    assert lines_of(record, "263") == ([f"263 ## $a{date}"] if date else [])
    assert [text[-5:] in note for note in lines_of(record, "500")] == ([True] if has_note else [])


def test_an_odd_expected_date_of_dnb_is_read_from_its_source():
    assert_maps("1100 2024 ¶ 4208 24.05.31", "263 ## $a202405 ¶ 500", profile="standard")
    assert_maps("1100 2024 ¶ 4208 Mai 2024", "263 ## $a202405", profile="standard")
