"""The set that stays, and the links to those that go."""

import pytest

from migrating import CYRILLIC, CYRILLIC_2, LATIN, LATIN_2, merged, migrated, old_set
from pica3marc import migrate
from support import parsed, pica3, with_idns

PAIRED_TITLE = f"4000 {LATIN}Melnicy ¶ 4000 {CYRILLIC}Мельницы"


def united(first, second, *others):
    return merged(old_set(1, first), old_set(2, second), *others, groups="<1> <2>")


@pytest.mark.parametrize(("type_", "expected"), [("Acn", "Ac"), ("Gcnm", "Gcxm"), ("Acl", "Acl")])
def test_the_set_that_stays_is_marked_as_cleaned_and_keeps_the_idns_of_the_others(type_, expected):
    outcome = merged(*(old_set(number, f"0200 1240:0{number}-02-90", type_) for number in (1, 2, 3)))
    lines = f"0200 1240:01-02-90 ¶ 0500 {expected} ¶ 2115 <2> ¶ 2115 <3> ¶ 4000 Mühlen ¶ 4700 *Ac bereinigt"
    assert outcome.lines == {1: pica3(lines).splitlines()}
    assert outcome.on_level("info") == ["sets-merged 2", "sets-merged 3", "sets-merged 1"]
    assert "0200 1240:02-02-90" in outcome.findings[0].message
    assert outcome.warnings == []


@pytest.mark.parametrize(
    ("first", "second", "expected", "reported"),
    [
        ("", "1500 /1ger", "1500 /1ger", ""),
        ("1500 /1ger", "1500 /1eng", "1500 /1ger", "1500 /1eng"),
        ("4026 1:25000", "4026 1:2500", "4026 1:25000", "4026 1:2500"),
        ("4062 121 cm", "4062 21 cm", "4062 121 cm ¶ 4062 21 cm", ""),
        ("4030 Ulm : Nord", "4030 Ulm", "4030 Ulm : Nord", ""),
        ("", "3000 Alt, Ada", "3000 Alt, Ada ¶ 3010", ""),
        ("3000 Berg, Bo", "3000 Alt, Ada", "3000 Berg, Bo ¶ 3001 Alt, Ada ¶ 3010", ""),
        ("3000 Alt, Ada", "3000 Alt, Ada ¶ 3001 Berg, Bo ¶ 3002 Cid, El", "3001 Berg, Bo ¶ 3002 Cid, El ¶ 3010", ""),
        ("3100 Amt", "3100 Amt ¶ 3101 Verein", "3101 Verein ¶ 3110", ""),
        ("0600 ra;tt", "0600 tt;va", "0600 ra;tt;va", ""),
        ("1700 /1XA-DE", "1700 /1XA-AT/1XA-DE", "1700 /1XA-DE/1XA-AT", ""),
        ("1700 /1ZZ", "1700 /1XA-AT", "1700 /1XA-AT", ""),
        ("1700 /1ZZ", "1700 /1ZZ", "1700 /1ZZ", ""),
        ("", "0599 12-03-04 : g ¶ 2240 DNB:<2>", "0599 ¶ 2240", ""),
        ("", "4083 =A $", "4083 =A https://d-nb.info/<2>/34 ¶ 4085 =u https://d-nb.info/<2>/34=x N", ""),
        ("3000 !<8>!Alt, Ada", "3000 Alt, Ada", "3000 !<8>!Alt, Ada ¶ 3010", ""),
        ("5100 :s Wind", "5100 :s Wind ¶ 5110 :s Bau ¶ 5111 :g Ulm", "5100 :s Wind ¶ 5110 :s Bau ¶ 5111 :g Ulm ¶ 5120", ""),
        ("5100 :s Wind", "5100 :s Wind ¶ 5101 :g Ulm", "5100 :s Wind ¶ 5110 :s Wind ¶ 5111 :g Ulm", ""),
        ("4500 |ft-| ¶ 4506 Alt", "4500 |st-| ¶ 4506 Neu", "4506 Alt ¶ 4510 |st-| ¶ 4516 Neu", ""),
        ("4715 =u $=c 04", "4715 =u $=c 04", "4715 =u $=c 04 ¶ 4715 =u https://d-nb.info/<2>/04=c 04", ""),
        ("4000 Melnicy", PAIRED_TITLE, PAIRED_TITLE, ""),
        (
            f"4200 {LATIN}Veter ¶ 4200 {CYRILLIC}Ветер",
            f"4200 {LATIN}Voda ¶ 4200 {CYRILLIC}Вода",
            f"4200 {LATIN}Veter ¶ 4200 {CYRILLIC}Ветер ¶ 4200 {LATIN_2}Voda ¶ 4200 {CYRILLIC_2}Вода",
            "",
        ),
    ],
)  # fmt: skip
def test_what_only_another_set_has_comes_over_or_is_reported(first, second, expected, reported):
    outcome = united(first, second)
    outcome.assert_has(1, expected)
    outcome.assert_reports("not-moved", reported)


@pytest.mark.parametrize(
    ("first", "second", "expected", "is_reported"),
    [
        ("Mühlen", "Mühlen : Bau : Betrieb", "Mühlen : Bau : Betrieb", False),
        ("Mühlen / Ada Alt", "Mühlen : Bau = Mills : Use", "Mühlen : Bau = Mills : Use / Ada Alt", False),
        ("Mühlen = Mills : Use", "Mühlen : Bau", "Mühlen : Bau = Mills : Use", False),
        ("Mühlen : Bau", "Mühlen / Ada Alt ** Alt", "Mühlen : Bau / Ada Alt ** Alt", False),
        ("Mühlen / Ada Alt", "Mühlen : Bau / Bo Berg", "Mühlen : Bau / Ada Alt", True),
        ("Mühlen", "Wehre : Bau", "Mühlen", True),
    ],
)
def test_the_title_is_completed_only_from_the_same_title(first, second, expected, is_reported):
    outcome = united(f"4000 {first}", f"4000 {second}")
    outcome.assert_has(1, f"4000 {expected}")
    outcome.assert_reports("not-moved", f"4000 {second}" if is_reported else "")


def test_each_script_of_a_title_is_completed_from_its_own():
    outcome = united(PAIRED_TITLE, f"4000 {CYRILLIC_2}Мельницы : очерк ¶ 4000 {LATIN_2}Melnicy : očerk")
    outcome.assert_has(1, f"4000 {LATIN}Melnicy : očerk ¶ 4000 {CYRILLIC}Мельницы : очерк")
    assert outcome.warnings == []


@pytest.mark.parametrize(
    ("group", "expected", "reported"),
    [
        ("4500 |ik-| ¶ 4501 Alt, Ada ¶ 4503 Amt ¶ 4506 Böen", "3010 Alt, Ada ¶ 3110 Amt ¶ 3260 Böen ¶ 4500 ¶ 4506", ""),
        ("4500 |nk+| ¶ 4502 Alt, Ada ¶ 4504 Amt", "3010 Alt, Ada ¶ 3110 Amt ¶ 4500", ""),
        ("3010 Alt, Ada ¶ 3260 Böen ¶ 4500 |nk+| ¶ 4501 Alt, Ada ¶ 4509 Böen", "3010 Alt, Ada ¶ 3260 Böen", ""),
        ("4610 |nk+| ¶ 4611 Alt, Ada ¶ 4613 Amt", "3010 Alt, Ada ¶ 3110 Amt ¶ 4610", ""),
        ("4500 |nk+| ¶ 4509 Böen : Böe", "3260 Böen", "4509 Böen : Böe"),
        (f"4500 |nk+| ¶ 4509 {LATIN}Veter ¶ 4509 {CYRILLIC}Ветер", f"3260 {LATIN}Veter ¶ 3260 {CYRILLIC}Ветер", ""),
        ("4500 |ft-| ¶ 4506 Alt ¶ 4510 |nk+| ¶ 4516 Böen", "3260 Böen ¶ 4500 |ft-| ¶ 4506 Alt ¶ 4510", ""),
    ],
)  # fmt: skip
def test_the_groups_nk_and_ik_become_names_and_titles(group, expected, reported):
    outcome = united(group, group)
    outcome.assert_has(1, expected)
    outcome.assert_reports("not-moved", reported)
    assert sum(finding.startswith("not-moved 1 4") for finding in outcome.on_level("info")) == 1


def test_the_items_of_all_sets_stay_and_are_numbered_on():
    outcome = merged(*(old_set(number, f"E001 01-02-20 : z ¶ 7100 Fach {number}") for number in (1, 2, 3)))
    assert outcome.lines[1][-6:] == [
        line for number in (1, 2, 3) for line in (f"E00{number} 01-02-20 : z", f"7100 Fach {number}")
    ]


def test_the_items_of_a_library_keep_their_numbers():
    dump = " ¶¶ ".join(
        f"003@ $0<{number}> ¶ 002@ $0Acn ¶ 021A $aMühlen ¶ 101@ $a{number} ¶ 209A/01 $aFach {number}$x00"
        for number in (1, 2)
    )
    (whole,) = migrate.merge(parsed(pica3(dump))[0])
    assert [str(field) for item in whole.items() for field in item] == ["209A/01 $aFach 1$x00", "209A/01 $aFach 2$x00"]


def test_a_set_with_no_items_takes_over_those_of_another_as_they_are():
    assert united("", "E001 01-02-20 : z ¶ 7100 Fach").lines[1][-2:] == ["E001 01-02-20 : z", "7100 Fach"]


def test_a_former_idn_that_the_set_has_already_is_not_entered_again():
    united("2115 <2>", "2115 <8>").assert_has(1, "2115 <2> ¶ 2115 <8>")


def test_a_comment_in_the_head_of_a_replaced_group_gets_a_warning():
    dump = " ¶¶ ".join(f"003@ $0<{number}> ¶ 002@ $0Acn ¶ 021A $aMühlen ¶ 070A $aik-$cNur 1" for number in (1, 2))
    assert migrated(migrate.merge, dump).warnings == ["not-moved 1 4500"]


@pytest.mark.parametrize(("first", "second"), [("4243 Nachdr.!<2>!", ""), ("", "4243 Orig.!<1>!")])
def test_a_link_between_named_sets_is_reported_and_never_leads_to_its_own_record(first, second):
    outcome = united(first, second)
    outcome.assert_has(1, "4243")
    outcome.assert_reports("not-moved", first or second)


@pytest.mark.parametrize(
    ("links", "expected"),
    [
        ("4243 !<2>! ¶ 4243 !<9>!", "4243 !<1>! ¶ 4243 !<9>!"),
        ("4243 !<2>!--Acn--: Wehre", "4243 !<1>!--Ac--: Mühlen"),
        ("4160 #13#!<2>!Wehre ; 3", "4160 #13#!<1>!Mühlen ; 3"),
        ("4243 Auch!<1>! ¶ 4243 Auch!<2>!", "4243 Auch!<1>!"),
    ],
)
def test_a_link_to_a_set_that_goes_leads_to_the_one_that_stays_and_not_twice(links, expected):
    united("", "4000 Wehre", f"0100 <3> ¶ 0500 Aa ¶ 4000 Neu ¶ {links}").assert_has(3, expected)


@pytest.mark.parametrize(("title", "expected"), [("Mühlen", "$gAcn$YMühlen"), ("Wehre", "$8Mühlen")])
def test_the_expansion_of_a_dump_stays_where_it_fits_the_set_that_stays(title, expected):
    sets = parsed(pica3(f"{old_set(1)} ¶¶ {old_set(2, f'4000 {title}')}"))[0]
    volume = parsed(pica3(f"003@ $0<3> ¶ 002@ $0Af ¶ 021A $9<2>$gAcn$Y{title}"))[0]
    *_, result = migrate.merge(sets + volume, groups=[with_idns("<1> <2>").split()])
    assert str(result.first("4000")) == with_idns(f"021A $9<1>{expected}")
