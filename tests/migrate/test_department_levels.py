"""The sort key, numbering, title and responsibility of a department in its volumes."""

import pytest

from migrating import CYRILLIC, CYRILLIC_2, INDEPENDENT, LATIN, LATIN_2, LEVEL, dissolved, hierarchy

PAIRED_LEVEL = f"4006 {CYRILLIC}*Серия 2*Ветер ¶ 4006 {LATIN}*Serija 2*Veter"


@pytest.mark.parametrize(
    ("level", "first_levels", "in_link"),
    [
        ("4006 *Abt. 2*Wind", "4004 *Abt. 2,*Wind", "*Abt. 2*++Wind"),
        ("4006 *Abt. 2.*Wind", "4004 *Abt. 2,*Wind", "*Abt. 2*++Wind"),
        ("4006 *Abt. 2,*Wind", "4004 *Abt. 2,*Wind", "*Abt. 2*++Wind"),
        ("4006 *N.F.*Wind", "4004 *N.F.,*Wind", "*N.F.*++Wind"),
        ("4006 *Abt. 2.*", "4004 *Abt. 2.*", "*Abt. 2*"),
        ("4006 Wind", "4004 Wind", "*[...]*++Wind"),
        ("4006 {Wind, Teil 2}", "4004 {Wind, Teil 2}", "*[...]*++Wind, Teil 2"),
        ("4006 *2*Wind : Böen : Flauten", "4004 *2,*Wind : Böen : Flauten", "*2*++Wind : Böen : Flauten"),
        ("4006 *2*Wind ¶ 4006 *A*Ost", "4004 *2,*Wind ¶ 4004 *A,*Ost", "*2*++Wind*A*++Ost"),
    ],
)
def test_a_department_becomes_the_first_levels_of_4004_or_a_part_of_4160(level, first_levels, in_link):
    dissolved(hierarchy(level)).assert_has(3, f"{first_levels} ¶ 4004 *Bd. 1*")
    outcome = dissolved(hierarchy(level, INDEPENDENT))
    outcome.assert_has(3, f"4004 ¶ 4160 #12 13#!<1>!{in_link} ; 3")
    assert outcome.warnings == []


@pytest.mark.parametrize(
    ("department_key", "volume", "expected"),
    [
        ("#zz#", "0500 Af ¶ 4000 #aa#!<2>! ¶ 4004 *Bd. 1*", "4000 #zz aa#!<1>!"),
        ("", "0500 Af ¶ 4000 !<2>! ¶ 4004 *Bd. 10*", "4000 #12 210#!<1>!"),
        ("#zz#", "0500 Af ¶ 4000 !<2>!", "4000 #zz#!<1>!"),
        ("#zz#", "0500 AF ¶ 4000 Flügel ¶ 4160 #aa#!<2>! ; 3", "4160 #zz aa#!<1>!*Abt. 2*++Wind ; 3"),
        ("#zz#", "0500 AE ¶ 4000 Flügel ¶ 4160 # #!<2>! ; ...", "4160 #zz #!<1>!*Abt. 2*++Wind ; ..."),
        ("#zz#", "0500 AE ¶ 4000 Flügel ¶ 4160 !<2>! ; ...", "4160 #zz #!<1>!*Abt. 2*++Wind ; ..."),
        ("", "0500 AF ¶ 4000 Flügel ¶ 4160 !<2>!*Reihe 5* ; 3", "4160 #12 15 13#!<1>!*Abt. 2*++Wind*Reihe 5* ; 3"),
    ],
)
def test_the_sort_key_of_the_department_goes_first_and_a_missing_one_is_computed(department_key, volume, expected):
    dissolved(hierarchy(volume=volume).replace("#12#", department_key)).assert_has(3, expected)


def test_a_key_typed_in_the_latin_field_serves_its_twin_too():
    outcome = dissolved(hierarchy(volume=f"0500 Af ¶ 4000 {LATIN}#aa#!<2>! ¶ 4000 {CYRILLIC}!<2>! ¶ 4004 *1*"))
    outcome.assert_has(3, f"4000 {LATIN}#12 aa#!<1>! ¶ 4000 {CYRILLIC}#12 aa#!<1>!")


def test_a_department_with_no_key_and_no_level_leaves_the_key_of_the_volume_alone():
    dissolved(hierarchy("4201 Leer").replace("#12#", "")).assert_has(3, "4000 #11#!<1>! ¶ 4004 *Bd. 1*")


@pytest.mark.parametrize("type_", ["AF", "AE"])
@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("Flügel / Bo Berg", "Flügel / Bo Berg. [Abt.] Ada Alt"),
        ("Flügel / Bo Berg u.a.", "Flügel / Bo Berg u.a. [Abt.] Ada Alt"),
        ("Flügel : Bau", "Flügel : Bau / [Abt.] Ada Alt"),
        ("Flügel = Wings : Use", "Flügel = Wings : Use / [Abt.] Ada Alt"),
        ("Flügel ** Bo Berg", "Flügel / [Abt.] Ada Alt ** Bo Berg"),
    ],
)
def test_the_responsibility_follows_that_of_a_volume_with_its_own_title(type_, title, expected):
    outcome = dissolved(hierarchy(f"{LEVEL} / Ada Alt", f"0500 {type_} ¶ 4000 {title} ¶ 4160 !<2>! ; 3"))
    outcome.assert_has(3, f"4000 {expected}")
    assert outcome.warnings == []


@pytest.mark.parametrize(
    ("level", "volume"),
    [(f"{LEVEL} = Vent", INDEPENDENT), (f"{LEVEL} / Ada Alt", "0500 Af ¶ 4000 !<9>! ¶ 4160 !<2>! ; 3")],
    ids=["parallel title", "responsibility with no title"],
)
def test_what_a_link_in_4160_cannot_take_is_reported(level, volume):
    outcome = dissolved(hierarchy(level, volume))
    outcome.assert_reports("not-moved", level)
    assert outcome.warnings == ["not-moved 3 4160"]


@pytest.mark.parametrize(
    ("links", "expected"),
    [
        ("4140 !<2>! ; 3", "4140 ¶ 4160 #12 13#!<1>!*Abt. 2*++Wind ; 3"),
        ("4130 Wind ; 3 ¶ 4140 !<2>! ; 3", "4130 ¶ 4150 Wind ; 3"),
        ("4130 Wind ; 3 ¶ 4140 !<2>! ; 3 ¶ 4150 Werke", "4130 Wind ; 3 ¶ 4150 Werke"),
        ("4140 !<2>! ; 3 ¶ 4160 !<9>! ; 7", "4140 #12 13#!<1>! ; Abt. 2, Wind, 3 ¶ 4160 !<9>! ; 7"),
    ],
)
def test_a_link_in_4140_becomes_4160_unless_there_is_a_higher_set(links, expected):
    dissolved(hierarchy(volume=f"0500 AF ¶ 4000 Flügel ¶ {links}")).assert_has(3, expected)


def test_4140_does_not_show_that_a_department_has_no_number():
    outcome = dissolved(hierarchy("4006 Wind", "0500 AF ¶ 4000 Flügel ¶ 4140 !<2>! ; 3 ¶ 4160 !<9>! ; 7"))
    outcome.assert_has(3, "4140 #12 13#!<1>! ; Wind, 3")


def test_a_paired_level_moves_as_a_pair_with_a_free_number_and_counts_once_in_the_key():
    volume = f"0500 Af ¶ 4000 !<2>! ¶ 4004 {LATIN}*Tom 4* ¶ 4004 {CYRILLIC}*Том 4*"
    outcome = dissolved(hierarchy(f"{PAIRED_LEVEL} ¶ 2230 77", volume).replace("#12#", "").replace("Serija", "Ser."))
    outcome.assert_has(
        3,
        f"""2230 77 (Ser. 2) ¶ 4000 #12 14#!<1>! ¶ 4004 {CYRILLIC_2}*Серия 2,*Ветер ¶ 4004 {LATIN_2}*Ser. 2,*Veter ¶ \
4004 {LATIN}*Tom 4* ¶ 4004 {CYRILLIC}*Том 4*""",
    )
    assert outcome.warnings == []


@pytest.mark.parametrize(
    ("level", "link", "twin"),
    [
        (PAIRED_LEVEL, "4160 !<2>! ; 3", "#12 13#!<1>!*Серия 2*++Ветер ; 3"),
        (PAIRED_LEVEL, f"4160 {LATIN}!<2>! ; 3 ¶ 4160 {CYRILLIC}!<2>! ; Том 3", "#12 13#!<1>!*Серия 2*++Ветер ; Том 3"),
        (PAIRED_LEVEL, f"4160 {LATIN}#13#!<2>! ; 3 ¶ 4160 {CYRILLIC}!<2>! ; III", "#12 13#!<1>!*Серия 2*++Ветер ; III"),
        ("4006 *Serija 2*Veter", f"4160 {LATIN}!<2>! ; 3 ¶ 4160 {CYRILLIC}#x#!<2>! ; 3", "#12 x#!<1>!*Serija 2*++Veter ; 3"),
    ],
    ids=["the level is paired", "both are", "one has a key", "the link is"],
)  # fmt: skip
def test_each_script_of_a_level_goes_into_the_same_script_of_4160(level, link, twin):
    outcome = dissolved(hierarchy(level, f"0500 AF ¶ 4000 Flügel ¶ {link}"))
    outcome.assert_has(3, f"4160 {LATIN}#12 13#!<1>!*Serija 2*++Veter ; 3 ¶ 4160 {CYRILLIC}{twin}")
    assert outcome.warnings == []


@pytest.mark.parametrize(
    ("level", "twin"),
    [("4006 Veter / Ada", "Крылья"), (f"4006 {LATIN}Veter / Ada ¶ 4006 {CYRILLIC}Ветер / Ада", "Крылья / [Abt.] Ада")],
)
def test_the_responsibility_goes_to_the_title_in_its_script_whichever_comes_first(level, twin):
    outcome = dissolved(hierarchy(level, f"0500 AF ¶ 4000 {CYRILLIC}Крылья ¶ 4000 {LATIN}Krylja ¶ 4160 !<2>!"))
    outcome.assert_has(3, f"4000 {CYRILLIC}{twin} ¶ 4000 {LATIN}Krylja / [Abt.] Ada")


def test_a_responsibility_in_a_script_that_the_title_lacks_is_reported():
    outcome = dissolved(hierarchy(f"4006 {LATIN}Veter / Ada ¶ 4006 {CYRILLIC}Ветер / Ада", INDEPENDENT))
    outcome.assert_has(3, "4000 Flügel / [Abt.] Ada")
    outcome.assert_reports("not-moved", f"4006 {CYRILLIC}Ветер / Ада")


def test_a_semicolon_in_the_title_of_a_department_does_not_start_the_numbering():
    outcome = dissolved(hierarchy("4006 *Abt. 2*Briefe ; Tagebücher", INDEPENDENT))
    outcome.assert_has(3, "4160 #12 13#!<1>!*Abt. 2*++Briefe; Tagebücher ; 3")
