"""The other fields of a department in its volumes."""

import pytest

from migrating import (
    CYRILLIC,
    CYRILLIC_2,
    DEPENDENT,
    INDEPENDENT,
    LATIN,
    LATIN_2,
    LEVEL,
    WHOLE,
    dissolved,
    hierarchy,
    joined,
    volume_of,
)

ISBN = "3-00-999992-1"
THREE_SERIES = "4180 !<5>! ; 1 ¶ 4181 !<6>! ; 1 ¶ 4182 !<7>! ; 1"


def assert_moves(department, own, expected, reported):
    outcome = dissolved(hierarchy(joined(LEVEL, department), joined(DEPENDENT, own)))
    outcome.assert_has(3, expected or own)
    outcome.assert_reports("not-moved", reported)


def cases(*rows):
    """What the department has, what the volume has, what it has then (if that is more), and what is reported."""
    return pytest.mark.parametrize(("department", "own", "expected", "reported"), rows)


@cases(
    (f"2000 {ISBN}*Pp. ¶ 2230 77", "", f"2000 {ISBN}*(Abt. 2) Pp. ¶ 2230 77 (Abt. 2)", ""),
    (f"2000 {ISBN}*(Set) Pp.", "", f"2000 {ISBN}*(Abt. 2, Set) Pp.", ""),
    (f"2015 {ISBN}*", "", f"2015 {ISBN}*(Abt. 2)", ""),
    (f"2000 {ISBN}*", "2000 3009999921*", "", ""),
    (f"2000 {ISBN}*Pp.", f"2000 {ISBN}*(Abt. 2) Pp.", "", ""),
    (f"2000 {ISBN}*DM 5", f"2000 {ISBN}*DM 50", "", f"2000 {ISBN}*DM 5"),
    ("2000 Pp.", "2000 kart.", "2000 kart. ¶ 2000 (Abt. 2) Pp.", ""),
    ("2230 77", "2230 177", "2230 177 ¶ 2230 77 (Abt. 2)", ""),
    ("2230 77", "2230 77 (Abt. 2)", "", ""),
)
def test_a_number_moves_with_the_name_of_its_department_unless_the_volume_has_it(department, own, expected, reported):
    assert_moves(department, own, expected, reported)


@pytest.mark.parametrize(
    ("levels", "label"),
    [("4006 Wind", "Abt."), ("4006 *2.* ¶ 4006 Ost ¶ 4006 *A*", "2, A"), ("4006 *Abt. 1 (1900)*", "Abt.")],
)
def test_the_comment_on_an_isbn_is_the_numbering_or_else_the_word_for_department(levels, label):
    dissolved(hierarchy(f"{levels} ¶ 2000 {ISBN}*")).assert_has(3, f"2000 {ISBN}*({label})")


@cases(
    ("3010 Alt, Ada ¶ 3010 Berg, Bo ¶ 3110 Amt", "3010 Berg, Bo", "3010 Berg, Bo ¶ 3010 Alt, Ada ¶ 3110 Amt", ""),
    ("3010 Berg, Bo ¶ 3000 Alt, Ada", "", "3000 ¶ 3001 Alt, Ada ¶ 3010 Berg, Bo", ""),
    ("3001 Alt, Ada", "3001 Berg, Bo ¶ 3010 Alt, Ada", "3001 Berg, Bo ¶ 3002 Alt, Ada ¶ 3010 Alt, Ada", ""),
    ("3001 Alt, Ada", "3000 Alt, Ada", "3001", ""),
    ("3001 Alt, Ada", "3004 Berg, Bo", "3004 Berg, Bo ¶ 3009 Alt, Ada", ""),
    ("3100 Amt", "", "3101 Amt ¶ 3110", ""),
    ("3100 Amt", "3104 Verein", "3101 ¶ 3110", "3100 Amt"),
    ("3010 Alt, Ada", "3010 Berg, Bo ¶ 3011 Cid, El", "3010 Berg, Bo ¶ 3011 Cid, El ¶ 3012 Alt, Ada", ""),
    ("3010 Alt, Ada", "3019 Berg, Bo", "3019 Berg, Bo ¶ 3019 Alt, Ada", ""),
    ("3050 Alt, Ada", "3050 Berg, Bo", "3050 Berg, Bo ¶ 3051 Alt, Ada", ""),
    ("3010 Alt, Ada", "3010 Alter, Adam", "3010 Alter, Adam ¶ 3010 Alt, Ada", ""),
    ("3010 Alt, Ada", "3010 !<8>!Alt, Ada [Tp1]", "", ""),
    ("3010 Alt, Ada /von", "3000 !<8>!Alt, Ada$cvon [Tp1]", "3010", ""),
    ("3110 Amt <Ulm> / Archiv", "3110 !<8>!Amt$gUlm$bArchiv [Tb1]", "", ""),
    ("3010 Alt, Ada$BHrsg.", "3010 !<8>!Alt, Ada", "", "3010 Alt, Ada$BHrsg."),
    ("3010 !<8>!Alt, Ada", "3010 Alt, Ada", "", "3010 !<8>!Alt, Ada"),
    ("3010 !<8>!", "3010 !<8>!Alt, Ada", "", ""),
    ("3010 !<7>!Alt, Ada", "3010 !<8>!Alt, Ada", "3010 !<8>!Alt, Ada ¶ 3010 !<7>!Alt, Ada", ""),
)
def test_a_name_follows_those_of_the_volume_and_is_entered_once_linked_or_not(department, own, expected, reported):
    assert_moves(department, own, expected, reported)


def test_the_creator_of_the_set_is_a_further_name_only_for_a_volume_with_its_own_title():
    whole, names = f"{WHOLE} ¶ 3000 !<8>!Alt, Ada", f"{LEVEL} ¶ 3010 Alt, Ada"
    dissolved(hierarchy(names, INDEPENDENT, whole)).assert_has(3, "3010 Alt, Ada")
    outcome = dissolved(hierarchy(f"{names} ¶ 3011 Alt, Ada$BIll.", DEPENDENT, whole))
    outcome.assert_has(3, "3010")
    outcome.assert_reports("not-moved", "3011 Alt, Ada$BIll.")


@pytest.mark.parametrize("tag", "4201 4203 4204 4207 4209 4215 4219 4221 4222 4227 4229 4234 4237".split())
def test_every_kind_of_note_moves(tag):
    assert_moves(f"{tag} Mit Karten", "", f"{tag} Abt.: Mit Karten", "")
    assert_moves(f"{tag} Register", f"{tag} Ohne Register", f"{tag} Ohne Register. - Abt.: Register", "")


@cases(
    ("4201 Karten ¶ 4201 Pläne u.a. ¶ 4201 Risse", "", "4201 Abt.: Karten. - Pläne u.a. - Risse", ""),
    ("4201 Karten", "4201 Risse ¶ 4201 Pläne u.a.", "4201 Risse ¶ 4201 Pläne u.a. - Abt.: Karten", ""),
    ("4201 Karten", "4201 KARTEN", "", ""),
    ("4201 Karten.", "4201 Risse. - Abt.: Karten", "", ""),
    ("4201 Karten", "4201 Abt.: Karten. - Abt.: Risse", "", ""),
    ("4222 $tBöen$hAda Alt", "4222 Flauten", "4222 Flauten ¶ 4222 $tBöen$hAda Alt", ""),
    ("4222 Böen", "4222 $tFlauten", "4222 $tFlauten ¶ 4222 Abt.: Böen", ""),
    ("4204 Ulm$f1970", "", "4204 Abt.: Ulm$f1970", ""),
    ("4237 Film # Ulm", "4237 Fiche", "", "4237 Film # Ulm"),
    ("4237 Film", "4237 Fiche # Ulm", "4237 Fiche. - Abt.: Film # Ulm", ""),
)
def test_a_note_is_added_once_and_one_with_subfields_stays_a_field_of_its_own(department, own, expected, reported):
    assert_moves(department, own, expected, reported)


@cases(
    ("4170 Reihe ; V ¶ 4180 !<8>! ; 5", "4180 !<9>! ; 1", "4171 Reihe ; V ¶ 4180 !<9>! ; 1 ¶ 4181 !<8>! ; 5", ""),
    ("4120 !<8>! ; 5", "4180 !<8>! ; 1", "4120 !<8>! ; 5 ¶ 4180 !<8>! ; 1", ""),
    ("4180 !<8>! ; 5", "4180 !<8>! ; 5", "4180 !<8>! ; 5 ¶ 4181", ""),
    ("4180 !<8>! ; 5", "4180 !<8>! ; 15", "4180 !<8>! ; 15 ¶ 4181", "4180 !<8>! ; 5"),
    ("4180 Reihe ; 5", "4180 !<8>!Reihe ; 6", "4181", "4180 Reihe ; 5"),
    ("4180 !<8>!Reihe ; 5", "4180 !<9>!Reihe ; 5", "4181 !<8>!Reihe ; 5", ""),
    ("4180 !<8>! ; 5", THREE_SERIES, "", "4180 !<8>! ; 5"),
    ("4120 !<8>! ; 5", THREE_SERIES, "4120", "4120 !<8>! ; 5"),
    ("4170 Reihe ; ... ¶ 4180 !<8>! ; ...", "", "4170 ¶ 4180", "4170 Reihe ; ... ¶ 4180 !<8>! ; ..."),
    ("4120 !<8>! ; ...", "", "4120", "4120 !<8>! ; ..."),
)
def test_a_series_takes_a_free_place_unless_the_volume_is_in_it(department, own, expected, reported):
    assert_moves(department, own, expected, reported)


@pytest.mark.parametrize(("type_", "expected"), [("AF", "4180"), ("AEn", "4180 !<8>! ; ...")])
def test_a_series_with_three_dots_moves_only_to_a_set(type_, expected):
    dissolved(hierarchy(f"{LEVEL} ¶ 4180 !<8>! ; ...", INDEPENDENT.replace("AF", type_))).assert_has(3, expected)


@cases(
    ("3260 Winde ¶ 3260 Böen", "3260 Böen", "3260 Böen ¶ 3260 Winde", ""),
    ("4190 Bücherei", "4190 Kleine Bücherei", "4190 Kleine Bücherei ¶ 4190 Bücherei", ""),
    ("2115 <8>", "", "2115 <2> ¶ 2115 <8>", ""),
    ("4715 =u https://example.org/1=c 01", "", "4715 =u https://example.org/1=c 01", ""),
    ("4715 =u $=c 04", "4715 =u $=c 04", "4715 =u $=c 04 ¶ 4715 =u https://d-nb.info/<2>/04=c 04", ""),
)
def test_titles_unnumbered_series_and_addresses_move_unless_the_volume_has_them(department, own, expected, reported):
    assert_moves(department, own, expected, reported)


@cases(
    ("2040 4000000000006 ¶ 4020 2. Aufl. ¶ 4062 21 cm", "", "2040 4000000000006 ¶ 4020 2. Aufl. ¶ 4062 21 cm", ""),
    ("4020 2. Aufl.", "4020 12. Aufl.", "", "4020 2. Aufl."),
    ("4060 9 S.", "4060 9 S.", "", ""),
)
def test_edition_and_extent_go_to_an_only_volume_that_has_none(department, own, expected, reported):
    assert_moves(department, own, expected, reported)


def test_the_extent_of_a_department_goes_to_none_of_several_volumes_however_deep_they_lie():
    above = hierarchy(f"{LEVEL} ¶ 4060 2 Bände", "0500 Ae ¶ 4000 !<2>! ¶ 4006 *A*")
    outcome = dissolved(above, volume_of(3, 4), volume_of(3, 5))
    outcome.assert_has(4, "4060")
    outcome.assert_reports("not-moved", "4060 2 Bände ¶ 4060 2 Bände")
    assert outcome.warnings == ["not-moved 4 4060", "not-moved 5 4060"]


@pytest.mark.parametrize(
    ("lines", "level"),
    [
        ("1500 /1ger", "warning"),
        ("4500 |ft-| ¶ 4506 Früher", "warning"),
        ("4500 |nk+| ¶ 4506 Böen", "info"),
        ("4510 |ne+| ¶ 4516 Böen", "info"),
        ("5100 :s Wind", "info"),
    ],
)
def test_what_never_moves_is_reported_once_for_all_volumes(lines, level):
    outcome = dissolved(hierarchy(f"{LEVEL} ¶ {lines}"), volume_of(2, 4))
    outcome.assert_has(3, lines[:4])
    outcome.assert_reports("not-moved", lines, level)


def pair(tag, latin, cyrillic, number=1):
    marks = (LATIN, CYRILLIC) if number == 1 else (LATIN_2, CYRILLIC_2)
    return f"{tag} {marks[0]}{latin} ¶ {tag} {marks[1]}{cyrillic}"


WIND, WATER = pair("3260", "Veter", "Ветер"), pair("3260", "Voda", "Вода")
NAME, NOTE = pair("3010", "Alt, Ada", "Альт, Ада"), pair("4201", "Karty", "Карты")
EDITION, SERIES = pair("4020", "Izd. 2", "Изд. 2"), pair("4170", "Trudy ; 5", "Труды ; 5")


@cases(
    (WIND, "", WIND, ""),
    ("3260 Voda ¶ 3260 $UCyrl%%Ветер", "3260 Voda", f"3260 Voda ¶ 3260 {CYRILLIC}Ветер", ""),
    (WIND, WATER, joined(WATER, pair("3260", "Veter", "Ветер", 2)), ""),
    (joined(WIND, WATER), "", joined(WIND, pair("3260", "Voda", "Вода", 2)), ""),
    (pair("3260", "Veter", "Ветер", 2), "", pair("3260", "Veter", "Ветер", 2), ""),
    (pair("3260", "Veter", "Ветер", 2), WIND, "", ""),
    (WIND, "3260 Veter", WIND, ""),
    (f"{WIND} ¶ 3260 $T01$UGrek%%Βετερ", WIND, f"{WIND} ¶ 3260 $T01$UGrek%%Βετερ", ""),
    ("3260 Veter", WIND, "", ""),
    (WIND, pair("3260", "Veter", "Вѣтеръ"), "", f"3260 {CYRILLIC}Ветер"),
    (f"3260 {CYRILLIC}Ветер", WATER, f"{WATER} ¶ 3260 {CYRILLIC_2}Ветер", ""),
    (NAME, "3011 Berg, Bo", f"3011 Berg, Bo ¶ {NAME.replace('3010', '3012')}", ""),
    (NAME, "3000 Alt, Ada", f"{NAME.replace('3010', '3000')} ¶ 3010", ""),
    (EDITION, "", EDITION, ""),
    (EDITION, "4020 Izd. 2", EDITION, ""),
    (EDITION, "4020 Izd. 3", "", EDITION),
    (SERIES, "4170 Zapiski ; 1", SERIES.replace("4170", "4171"), ""),
    (SERIES, "4170 Trudy ; 5", f"{SERIES} ¶ 4171", ""),
    (NOTE, "", pair("4201", "Abt.: Karty", "Abt.: Карты"), ""),
    (NOTE, "4201 Karty", NOTE, ""),
    (NOTE, "4201 Risse", pair("4201", "Risse. - Abt.: Karty", "Abt.: Карты"), ""),
    (NOTE, pair("4201", "Plany", "Планы", 2), pair("4201", "Plany. - Abt.: Karty", "Планы. - Abt.: Карты", 2), ""),
    ("4201 Risse", NOTE, pair("4201", "Karty. - Abt.: Risse", "Карты"), ""),
    (f"4201 {CYRILLIC}Карты", "4201 Risse", f"4201 Risse ¶ 4201 {CYRILLIC}Abt.: Карты", ""),
)
def test_a_script_pair_moves_whole_under_a_free_number(department, own, expected, reported):
    assert_moves(department, own, expected, reported)
