"""Which departments are dissolved, and into which records."""

import pytest

from migrating import DEPENDENT, INDEPENDENT, LEVEL, WHOLE, department_of, dissolved, hierarchy, old_set, volume_of
from support import converted, idn, parsed, pica3, rules_of, with_idns

REMARK = "4700 *Abteilungsangaben maschinell eingespielt"


@pytest.mark.parametrize("type_", ["Af", "Afn", "Av", "Kf"])
def test_a_department_goes_into_its_volume_and_is_dropped(type_):
    outcome = dissolved(hierarchy(volume=DEPENDENT.replace("Af", type_)))
    assert list(outcome.lines) == [1, 3]
    outcome.assert_has(3, f"2115 <2> ¶ 4000 #12 11#!<1>! ¶ 4004 *Abt. 2,*Wind ¶ 4004 *Bd. 1* ¶ {REMARK}")
    outcome.assert_reports("department-dissolved", "0100 <2> | 0500 Ae | 4000 #12#!<1>!", "info")
    assert len(outcome.findings) == 1


def test_a_volume_that_has_the_former_idn_and_the_remark_gets_neither_again():
    outcome = dissolved(hierarchy(volume=f"{DEPENDENT} ¶ 2115 <2> ¶ {REMARK}"))
    outcome.assert_has(3, f"2115 <2> ¶ {REMARK}")


def test_subdepartments_become_levels_from_the_outside_in():
    outcome = dissolved(hierarchy(volume="0500 Ae ¶ 4000 #14#!<2>! ¶ 4006 *Reihe 4*Böcke"), volume_of(3, 4))
    assert list(outcome.lines) == [1, 4]
    outcome.assert_has(
        4, "2115 <3> ¶ 2115 <2> ¶ 4000 #12 14 11#!<1>! ¶ 4004 *Abt. 2,*Wind ¶ 4004 *Reihe 4,*Böcke ¶ 4004 *Bd. 1*"
    )


def test_a_subdepartment_with_no_volume_takes_the_department_above_it_and_stays():
    outcome = dissolved(hierarchy(volume="0500 Ae ¶ 4000 !<2>! ¶ 4006 *Reihe 4*Böcke"))
    outcome.assert_has(3, f"0500 Ae ¶ 4000 #12 14#!<1>! ¶ 4004 ¶ {LEVEL} ¶ 4006 *Reihe 4*Böcke")
    assert outcome.warnings == ["department-kept 3"]


def test_a_department_with_no_volume_is_kept():
    outcome = dissolved(hierarchy(volume="0500 Aa ¶ 4000 Allein"))
    outcome.assert_has(2, f"4000 #12#!<1>! ¶ {LEVEL}")
    assert outcome.warnings == ["department-kept 2"]


@pytest.mark.parametrize(
    "text",
    [
        hierarchy().replace("#12#!<1>!", "#12#!<2>!"),
        hierarchy().replace("#12#!<1>!", "Ohne Verknüpfung"),
        hierarchy(volume="0500 AE ¶ 4000 Flügel ¶ 4160 !<2>!").replace("#12#!<1>!", "!<3>!"),
    ],
    ids=["to itself", "no link", "to its own volume"],
)
def test_a_department_that_does_not_lead_up_to_a_set_is_kept(text):
    outcome = dissolved(text)
    assert list(outcome.lines) == [1, 2, 3]
    outcome.assert_has(3, "2115 ¶ 4700")
    assert outcome.warnings == ["link-broken 2 4000", f"link-broken 3 {'4160' if '4160' in text else '4000'}"]


def test_of_two_different_departments_with_one_idn_the_one_that_no_volume_sees_is_kept():
    outcome = dissolved(hierarchy(f"0210 1240:01-02-20 ¶ {LEVEL}"), department_of(1, 2))
    outcome.assert_has(2, "4006 *Abt. 2*")
    outcome.assert_has(3, "4004 *Abt. 2,*Wind ¶ 4004 *Bd. 1*")
    assert outcome.warnings == ["department-kept 2"]


def test_a_set_that_is_not_at_hand_is_linked_all_the_same_with_a_warning():
    outcome = dissolved(hierarchy(whole="0100 <9> ¶ 0500 Aa ¶ 4000 Fremd"))
    outcome.assert_has(3, "4000 #12 11#!<1>!")
    assert outcome.warnings == ["link-broken 2 4000"]


def test_a_department_of_the_context_goes_into_a_volume_of_the_input():
    context = parsed(pica3(hierarchy(f"{LEVEL} ¶ 4060 9 S.")))[0]
    outcome = dissolved(volume_of(2, 4), context=context)
    outcome.assert_has(4, "4004 *Abt. 2,*Wind ¶ 4004 *Bd. 1* ¶ 4060")
    outcome.assert_reports("not-moved", "4060 9 S.")


def test_a_volume_that_links_to_its_department_twice_takes_its_data_once():
    outcome = dissolved(hierarchy(f"{LEVEL} ¶ 4060 9 S.", f"{DEPENDENT} ¶ 4060 7 S. ¶ 4160 !<2>! ; 1"))
    outcome.assert_has(3, "4000 #12 11#!<1>! ¶ 4160 #12 11#!<1>!*Abt. 2*++Wind ; 1")
    outcome.assert_reports("not-moved", "4060 9 S.")


def test_only_the_link_that_leads_to_a_department_changes():
    outcome = dissolved(
        hierarchy(volume="0500 AF ¶ 4000 Flügel ¶ 4140 !<4>! ; 1 ¶ 4160 !<2>! ; 3"),
        "0100 <4> ¶ 0500 AE ¶ 4000 Teile ¶ 4160 !<1>! ; ...",
    )
    outcome.assert_has(3, "4140 !<4>! ; 1 ¶ 4160 #12 13#!<1>!*Abt. 2*++Wind ; 3")
    assert outcome.warnings == []


def test_a_repeated_link_to_a_department_is_dissolved_like_the_first():
    outcome = dissolved(hierarchy(volume="0500 AF ¶ 4000 Flügel ¶ 4160 !<9>! ; 7 ¶ 4160 !<2>! ; 3"))
    outcome.assert_has(3, "4160 !<9>! ; 7 ¶ 4160 #12 13#!<1>!*Abt. 2*++Wind ; 3")


def test_a_title_of_another_type_is_a_volume_only_of_a_department_that_is_dissolved():
    stray = INDEPENDENT.replace("AF", "Aa")
    dissolved(hierarchy(volume=stray)).assert_has(3, "4160 !<2>! ; 3")
    outcome = dissolved(hierarchy(f"{LEVEL} ¶ 4060 9 S.", stray), volume_of(2, 4))
    outcome.assert_has(3, "4060 ¶ 4160 #12 13#!<1>!*Abt. 2*++Wind ; 3")


@pytest.mark.parametrize(("volume", "tag"), [(DEPENDENT, "4000"), (INDEPENDENT, "4160")])
def test_a_volume_whose_set_still_holds_a_department_gets_a_warning(volume, tag):
    texts = (old_set(2, LEVEL), f"0100 <3> ¶ {volume}")
    outcome = dissolved(*texts)
    assert outcome.warnings == [f"department-record 3 {tag}"]
    outcome.assert_reports("department-record", LEVEL)
    assert with_idns("the set <2>") in outcome.findings[0].message
    findings = converted(pica3(" ¶¶ ".join(texts)))[1]
    assert rules_of(finding for finding in findings if finding.idn == idn(3)) == ["department-record"]


def test_todays_structure_stays_as_it_is():
    outcome = dissolved(WHOLE, volume_of(1, 2), volume_of(9, 3))
    assert outcome.lines[2] == pica3("0500 Af ¶ 4000 !<1>! ¶ 4004 *Bd. 1*").splitlines()
    assert outcome.findings == []


@pytest.mark.parametrize(("status", "warnings"), [("zd", ["not-moved 2 0599"]), ("g", [])])
def test_the_status_of_a_department_does_not_move(status, warnings):
    outcome = dissolved(hierarchy(f"0599 12-03-04 : {status} ¶ {LEVEL}"))
    outcome.assert_has(3, "0599")
    assert outcome.warnings == warnings
