"""Which sets `merge` takes for one work."""

import pytest

from migrating import CYRILLIC, LATIN, LEVEL, department_of, merged, old_set, volume_of
from pica3marc import Error, migrate
from support import idn, parsed, pica3

CLEANED = "4700 *Ac bereinigt"


def sets_left(*lines):
    return list(merged(*(old_set(number, own) for number, own in enumerate(lines, 1))).lines)


def paired(title):
    return f"4000 {CYRILLIC}{title} ¶ 4000 {LATIN}Melnicy"


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("", ""),
        ("4000 Die @Mühlen", "4000 DIE  Mühlen"),
        ("4000 Mühlen / Ada Alt", "4000 Mühlen : Bau"),
        ("4000 Mühlen : Bau / Ada Alt ¶ 4020 2. Aufl. ¶ 4021 Nachdr.",) * 2,
        ("3000 !<8>!Alt, Ada", "3000 !<8>!"),
        ("3001 Berg, Bo", ""),
        (paired("Мельницы"), "4000 Melnicy"),
        ("4243 !<9>!", "4243 !<2>!"),
    ],
)
def test_old_sets_that_contradict_each_other_in_nothing_become_the_one_with_the_lowest_idn(first, second):
    assert sets_left(first, second) == [1]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("3000 Alt, Ada", ""),
        ("3000 !<8>!Alt, Ada", "3000 !<9>!Alt, Ada"),
        ("3100 Amt", "3100 Verein"),
        ("3001 Berg, Bo", "3001 Cid, El"),
        ("4000 Mühlen", "4000 Mühlenbau"),
        ("4000 Bericht // Amt", "4000 Bericht // Verein"),
        ("4000 Mühlen / von Ada Alt", "4000 Mühlen / von Bo Berg"),
        ("4000 Mühlen / Ada Alt", "4000 Mühlen / Ada Alter"),
        ("4000 Mühlen : Ausgabe Nord", "4000 Mühlen : Ausgabe Süd"),
        (paired("Мельницы"), paired("Мѣльницы")),
        (paired("Мельницы / Ада"), paired("Мельницы / Бо")),
        (paired("Мельницы") + " / Ada", paired("Мельницы") + " / Bo"),
        ("4020 2. Aufl.", "4020 12. Aufl."),
        ("4020 2. Aufl.", ""),
        ("4020 #12#", "4020 #13#"),
        ("4021 #ndr#Nachdr.", ""),
        ("4022 Mikrofiche-Ausg.", ""),
        ("4030 Ulm", "4030 Kiel"),
        ("4030 Ulm : Nord", "4030 Ulm : Süd"),
        ("4243 Nachdr.!<2>!", ""),
        ("", "4244 f#Früher!<1>!"),
        (LEVEL, ""),
        (CLEANED, CLEANED),
    ],
)
def test_sets_that_may_be_different_works_stay_apart_unless_they_are_named(first, second):
    assert sets_left(first, second) == [1, 2]
    assert list(merged(old_set(1, first), old_set(2, second), groups="<2> <1>").lines) == [2]


@pytest.mark.parametrize("types", [("Ac", "Ac"), ("Acn", "Ac"), ("Acn", "Kcn"), ("Acn", "Aan")])
def test_only_old_sets_of_one_physical_form_merge(types):
    assert list(merged(old_set(1, type_=types[0]), old_set(2, type_=types[1])).lines) == [1, 2]


def test_sets_with_no_title_stay_apart():
    assert sets_left("4000 !<9>!", "4000 !<9>!") == [1, 2]


def test_a_set_that_could_be_either_of_two_works_joins_neither():
    alt, berg = "4000 Mühlen / Ada Alt", "4000 Mühlen / Bo Berg"
    assert sets_left(alt, berg, "", alt, berg, "") == [1, 2, 3, 6]
    assert sets_left("4243 !<2>!", "", "") == [1, 2, 3]


def test_a_reprint_and_its_original_each_gather_their_own_sets():
    assert sets_left("4021 Nachdr. ¶ 4243 !<2>!", "4243 !<1>!", "4021 Nachdr.", "") == [1, 2]


def test_a_link_to_a_department_of_the_other_set_keeps_the_sets_apart_too():
    assert list(merged(old_set(1, "4243 !<3>!"), old_set(2), department_of(2, 3)).lines) == [1, 2, 3]


@pytest.mark.parametrize("type_", ["Ac", "Acl"])
def test_an_old_set_beside_a_cleaned_one_goes_into_the_cleaned_one(type_):
    outcome = merged(old_set(1), old_set(2, CLEANED, type_), volume_of(1, 3))
    assert list(outcome.lines) == [2, 3]
    outcome.assert_has(2, f"0500 {type_} ¶ 2115 <1> ¶ {CLEANED}")
    outcome.assert_has(3, "4000 !<2>!")


def test_named_sets_take_no_part_in_the_groups_that_are_found():
    assert list(merged(*map(old_set, (1, 2, 3, 4)), groups="<3> <1>").lines) == [2, 3]


def test_of_two_different_sets_with_one_idn_only_the_newer_is_merged():
    outcome = merged(old_set(1), old_set(2, "0210 1240:01-02-20 ¶ 1500 /1ger"), old_set(2, "1500 /1eng"))
    outcome.assert_has(1, "1500 /1ger")
    outcome.assert_has(2, "1500 /1eng")


@pytest.mark.parametrize(
    ("groups", "cause"),
    [
        ([[1, 3]], f"{idn(3)}, which is no set"),
        ([[1, 9]], f"{idn(9)}, which is no set"),
        ([[1, 2, 1]], f"{idn(1)} twice"),
        ([[1, 2], [2, 1]], f"{idn(2)} twice"),
        ([[1]], "at least two"),
    ],
)
def test_a_wrong_group_is_refused(groups, cause):
    given = parsed(pica3(" ¶¶ ".join([old_set(1), old_set(2), volume_of(1, 3)])))[0]
    with pytest.raises(Error, match=cause):
        list(migrate.merge(given, groups=[list(map(idn, group)) for group in groups]))
