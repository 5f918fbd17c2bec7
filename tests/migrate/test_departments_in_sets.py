"""What an old set says about its department never spreads over the whole work."""

import pytest

from migrating import CYRILLIC, LATIN, department_of, joined, merged, numbered_volume_of, old_set, volume_of
from support import with_idns

ISBN = "2000 3-00-999992-1*"
REMARK = "4700 *Abteilungsangaben maschinell eingespielt"
OF_A_DEPARTMENT = [
    (ISBN, f"{ISBN}(Abt.)"),
    ("2010 0000-0019*", "2010 0000-0019*"),
    ("2230 77", "2230 77 (Abt.)"),
    ("3010 Alt, Ada", "3010 Alt, Ada"),
    ("3110 Amt", "3110 Amt"),
    ("3260 Böen", "3260 Böen"),
    ("4060 9 S.", "4060 9 S."),
    ("4170 Reihe ; V ¶ 4180 !<9>! ; 5", "4170 Reihe ; V ¶ 4180 !<9>! ; 5"),
    ("4190 Bücherei", "4190 Bücherei"),
    ("4201 Mit Karten", "4201 Abt.: Mit Karten"),
    (f"4201 {LATIN}Karty ¶ 4201 {CYRILLIC}Карты", f"4201 {LATIN}Abt.: Karty ¶ 4201 {CYRILLIC}Abt.: Карты"),
    ("4500 |nk+| ¶ 4506 Böen", "4500 |nk+| ¶ 4506 Böen"),
]


@pytest.mark.parametrize("owner", [1, 2], ids=["of the set that stays", "of the set that goes"])
@pytest.mark.parametrize(("data", "in_a_volume"), OF_A_DEPARTMENT)
def test_what_only_one_set_has_goes_to_its_own_department_or_volume(owner, data, in_a_volume):
    other = 3 - owner
    for part_of, expected in ((department_of, f"{data} ¶ 4700"), (numbered_volume_of, f"{in_a_volume} ¶ {REMARK}")):
        outcome = merged(old_set(owner, data), old_set(other), part_of(owner, 3), part_of(other, 4))
        outcome.assert_has(3, expected)
        outcome.assert_has(1, joined(data[:4], "3260"))
        outcome.assert_has(4, joined(data[:4], "4700"))
        assert outcome.warnings == []
        assert outcome.on_level("info")[0] == f"sets-merged {owner}"
        assert outcome.findings[0].message.endswith(with_idns(data).replace(" ¶ ", " | "))


def test_each_department_gets_the_series_number_of_its_own_set():
    outcome = merged(
        old_set(1, "4180 !<9>! ; 5"), old_set(2, "4180 !<9>! ; 6"), department_of(1, 3), department_of(2, 4)
    )
    outcome.assert_has(1, "4180 ¶ 4181")
    outcome.assert_has(3, "4180 !<9>! ; 5")
    outcome.assert_has(4, "4180 !<9>! ; 6")


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        ("4201 Für alle", "4201 Für alle", "4201 Für alle"),
        ("3010 Alt, Ada", "3011 Alt, Ada", "3010 Alt, Ada ¶ 3011"),
        ("4180 !<9>! ; 5", "4181 !<9>! ; 5", "4180 !<9>! ; 5 ¶ 4181"),
        ("3260 Veter", f"3260 {LATIN}Veter ¶ 3260 {CYRILLIC}Ветер", f"3260 {LATIN}Veter ¶ 3260 {CYRILLIC}Ветер"),
        ("", "4180 !<9>! ; ...", "4180 !<9>! ; ..."),
        ("", "4180 #ab#!<9>!", "4180 #ab#!<9>!"),
    ],
)
def test_what_all_sets_have_and_a_series_with_three_dots_are_about_the_work(first, second, expected):
    outcome = merged(old_set(1, first), old_set(2, second), numbered_volume_of(1, 3), numbered_volume_of(2, 4))
    outcome.assert_has(1, expected)
    outcome.assert_has(4, f"{expected[:4]} ¶ 4700")


def test_what_two_of_three_sets_have_goes_to_the_volumes_of_both():
    outcome = merged(
        old_set(1, ISBN),
        old_set(2, ISBN),
        old_set(3),
        numbered_volume_of(1, 4),
        numbered_volume_of(2, 5),
        numbered_volume_of(3, 6),
    )
    assert [number for number, lines in outcome.lines.items() if f"{ISBN}(Abt.)" in lines] == [4, 5]


def test_one_text_in_two_different_fields_is_not_common_to_the_sets():
    outcome = merged(
        old_set(1, "3260 Böen"), old_set(2, "4190 Böen"), numbered_volume_of(1, 3), numbered_volume_of(2, 4)
    )
    outcome.assert_has(1, "3260 ¶ 4190")


@pytest.mark.parametrize(("remark", "type_"), [("4700 *Ac bereinigt", "Acl"), ("", "Ac")])
def test_a_cleaned_or_modern_set_is_about_the_whole_work_and_keeps_its_data(remark, type_):
    whole = old_set(1, joined(ISBN, "3260 Winde", remark), type_)
    outcome = merged(
        whole, old_set(2, f"{ISBN} ¶ 4201 Karten"), numbered_volume_of(1, 3), numbered_volume_of(2, 4), groups="<1> <2>"
    )
    outcome.assert_has(1, f"{ISBN} ¶ 3260 Winde ¶ 4201")
    outcome.assert_has(3, "2000 ¶ 3260")
    outcome.assert_has(4, "2000 ¶ 4201 Abt.: Karten")


def test_named_sets_that_are_all_modern_each_stand_for_a_department():
    outcome = merged(
        old_set(1, ISBN, "Ac"),
        old_set(2, "", "Ac"),
        numbered_volume_of(1, 3),
        numbered_volume_of(2, 4),
        groups="<1> <2>",
    )
    outcome.assert_has(1, "2000")


@pytest.mark.parametrize(
    ("volume", "label"),
    [
        (volume_of(2, 3, "4004 *Reihe 1,*Wind ¶ 4004 *Bd. 1*"), "Reihe 1"),
        (volume_of(2, 3, "4004 *Abt. 1.* ¶ 4004 *Bd. 1*"), "Abt. 1"),
        (volume_of(2, 3, "4004 *Bd. 1.* ¶ 4004 *Atlas*"), "Abt."),
        ("0100 <3> ¶ 0500 AF ¶ 4000 Flügel ¶ 4160 !<2>!*Abt. 1*++Wind*A* ; 3", "Abt. 1, A"),
        ("0100 <3> ¶ 0500 AE ¶ 4000 Flügel ¶ 4160 !<2>!*[...]*++Wind ; 3", "Abt."),
    ],
)
def test_an_isbn_is_explained_by_the_department_that_the_volume_names(volume, label):
    merged(old_set(1), old_set(2, ISBN), volume).assert_has(3, f"{ISBN}({label})")


def test_all_volumes_of_a_department_get_its_note_but_not_its_extent():
    volumes = (volume_of(2, number, f"4004 *Abt. 1,*Wind ¶ 4004 *{number}*") for number in (3, 4))
    outcome = merged(old_set(1), old_set(2, "4060 2 Bände ¶ 4201 Karten"), *volumes)
    outcome.assert_has(3, "4060 ¶ 4201 Abt.: Karten")
    outcome.assert_has(4, "4060 ¶ 4201 Abt.: Karten")
    assert outcome.warnings == ["not-moved 3 4060", "not-moved 4 4060"]


def test_the_creator_of_the_merged_set_is_no_further_name_for_its_dependent_volumes():
    outcome = merged(
        old_set(1, "3000 Alt, Ada"), old_set(2, "3010 Alt, Ada"), numbered_volume_of(2, 3), groups="<1> <2>"
    )
    outcome.assert_has(3, "3010")


def test_a_volume_that_has_the_data_already_gets_no_remark():
    merged(old_set(1), old_set(2, ISBN), volume_of(2, 3, ISBN)).assert_has(3, f"{ISBN} ¶ 4700")


def test_what_a_department_has_no_room_for_is_reported():
    outcome = merged(old_set(1), old_set(2, "4060 9 S."), department_of(2, 3, "4060 19 S."))
    outcome.assert_has(3, "4060 19 S.")
    outcome.assert_reports("not-moved", "4060 9 S.")


def test_an_address_made_from_the_idn_is_spelled_out_when_it_moves():
    outcome = merged(old_set(1), old_set(2, "4715 =u $=c 04"), department_of(2, 3))
    outcome.assert_has(3, "4715 =u https://d-nb.info/<2>/04=c 04")


@pytest.mark.parametrize(
    "parts",
    [
        (department_of(2, 3), department_of(2, 4)),
        (department_of(2, 3), numbered_volume_of(2, 4)),
        (volume_of(2, 3, "4004 *Abt. 1,*Wind"), volume_of(2, 4, "4004 *Abt. 2,*Wasser")),
    ],
)
def test_the_data_of_a_set_with_several_departments_goes_to_all_of_them_with_a_warning(parts):
    outcome = merged(old_set(1), old_set(2, "3260 Böen"), *parts, numbered_volume_of(1, 5))
    assert [number for number, lines in outcome.lines.items() if "3260 Böen" in lines] == [3, 4]
    outcome.assert_reports("department-unclear", "3260 Böen")
    assert outcome.warnings == ["department-unclear 2 3260"]


@pytest.mark.parametrize(
    ("volumes", "expected", "outcome_told"), [([numbered_volume_of(1, 3)], "2000", "is left out"), ([], ISBN, "stays")]
)
def test_the_data_of_a_set_with_no_volume_is_reported_and_stays_only_if_no_volume_would_inherit_it(
    volumes, expected, outcome_told
):
    outcome = merged(old_set(1), old_set(2, ISBN), *volumes)
    outcome.assert_has(1, expected)
    outcome.assert_reports("department-unclear", ISBN)
    assert outcome.warnings == ["department-unclear 2 2000"]
    assert outcome_told in outcome.findings[0].message
