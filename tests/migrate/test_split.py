import pytest

from migrating import CYRILLIC, LATIN, LEVEL, migrated, old_set, records
from pica3marc import Error, migrate
from support import idn, parsed, pica3, with_idns

OLD_SET = old_set(2, f"2000 3-00-999992-1* ¶ 4000 #12#Mühlen ¶ {LEVEL} ¶ 5050 620 ¶ 5100 :s Wind")


def test_the_department_keeps_the_old_idn_and_the_set_gets_one_that_nothing_has_had_or_links_to():
    others = "0100 <5> ¶ 0500 Aa ¶ 2115 <6> ¶ 4249 !<7>!"
    outcome = migrated(migrate.split, records(OLD_SET, others), first_idn=idn(5))
    assert outcome.lines[8] == ["0500 Acn", "2000 3-00-999992-1*", "4000 Mühlen", "5050 620"]
    assert outcome.lines[2] == ["0500 Aen", with_idns("4000 #12#!<8>!Mühlen"), LEVEL, "5050 620", "5100 :s Wind"]
    assert outcome.on_level("info") == ["set-split 2"]


@pytest.mark.parametrize(
    ("options", "new"),
    [
        ({}, 3),
        ({"first_idn": idn(20)}, 20),
        ({"first_idn": idn(20)[:8]}, 20),
        ({"context": parsed(pica3(old_set(30)))[0]}, 31),
    ],
)
def test_new_idns_count_on_from_the_highest_one_unless_told(options, new):
    assert list(migrated(migrate.split, OLD_SET, **options).lines) == [new, 2]


@pytest.mark.parametrize(("first_idn", "cause"), [("12", "is no IDN"), ("999999999X", "no IDN is free")])
def test_a_first_idn_that_gives_no_idn_is_refused(first_idn, cause):
    with pytest.raises(Error, match=cause):
        migrated(migrate.split, OLD_SET, first_idn=first_idn)


@pytest.mark.parametrize(
    ("lines", "in_the_set", "in_the_department"),
    [
        ("4715 =u $=c 04", "4715 =u https://d-nb.info/<2>/04=c 04", "4715"),
        ("4083 =A $", "4085 =u https://d-nb.info/<2>/34=x N", "4083 ¶ 4085"),
        ("2240 DNB:<2>", "2240", "2240 DNB:<2>"),
        ("2240 GBV:77", "2240 GBV:77", "2240"),
        ("0599 12-03-04 : g", "0599", "0599 12-03-04 : g"),
        ("4500 |nk+| ¶ 4509 Wind", "4500 ¶ 4509", "4500 |nk+| ¶ 4509 Wind"),
        ("4500 |nk+| ¶ 4509 Mahlwerke", "4500 |nk+| ¶ 4509 Mahlwerke", "4500 ¶ 4509"),
        ("4500 |nk+| ¶ 4501 Alt, Ada", "4500 |nk+| ¶ 4501 Alt, Ada", "4500 ¶ 4501"),
        ("4500 |ft-| ¶ 4509 Wind", "4500 |ft-| ¶ 4509 Wind", "4500 ¶ 4509"),
    ],
)
def test_what_rests_on_the_idn_or_names_the_department_keeps_its_meaning(lines, in_the_set, in_the_department):
    outcome = migrated(migrate.split, old_set(2, f"{LEVEL} ¶ {lines}"))
    outcome.assert_has(3, in_the_set)
    outcome.assert_has(2, in_the_department)


def test_the_link_shows_the_latin_title_and_a_paired_level_stays_a_pair():
    levels = f"4006 {LATIN}Veter ¶ 4006 {CYRILLIC}Ветер"
    outcome = migrated(migrate.split, old_set(2, f"4000 {CYRILLIC}#ve#Мельницы ¶ 4000 {LATIN}#ve#Melnicy ¶ {levels}"))
    outcome.assert_has(2, f"4000 #ve#!<3>!Melnicy ¶ {levels}")
    outcome.assert_has(3, f"4000 {CYRILLIC}Мельницы ¶ 4000 {LATIN}Melnicy ¶ 4006")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"0500 Acn ¶ 4000 Mühlen ¶ {LEVEL}", [("not-split", "warning", "4006")]),
        (f"0100 <2> ¶ 0500 Acn ¶ {LEVEL}", [("not-split", "warning", "4006")]),
        (old_set(2, f"0599 12-03-04 : zd ¶ {LEVEL}"), [("not-split", "warning", "4006")]),
        (old_set(2), []),
        (old_set(2, LEVEL, "Ae"), []),
    ],
    ids=["no IDN", "no title", "deleted", "no department", "no set"],
)
def test_any_other_record_stays_whole(text, expected):
    given, findings = parsed(pica3(text))[0], []
    assert list(migrate.split(given, on_finding=findings.append)) == given
    assert [(finding.rule, finding.level, finding.tag) for finding in findings] == expected
