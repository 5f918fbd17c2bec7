"""A link to a department that is dissolved leads to its set."""

import pytest

from migrating import CYRILLIC, DEPENDENT, LATIN, WHOLE, dissolved, hierarchy, number_of, records, volume_of
from pica3marc import migrate
from support import converted, idn, iso_records, lines_of, parsed, pica3, run, with_idns

PAIRED_SET = f"0100 <1> ¶ 0500 Ac ¶ 4000 {CYRILLIC}Мельницы ¶ 4000 {LATIN}Melnicy"
NO_SET = "0100 <9> ¶ 0500 Aa ¶ 4000 Fremd"
SECOND_DEPARTMENT = records("0100 <5> ¶ 0500 Ae ¶ 4000 !<1>! ¶ 4006 *Abt. 5*", volume_of(5, 6))


def linking(lines):
    return f"0100 <4> ¶ 0500 Aa ¶ 4000 Neu ¶ {lines}"


@pytest.mark.parametrize("tag", "4105 4241 4242 4243 4244 4245 4246 4247 4248 4249 4255 4256 4261 4262 4276".split())
def test_every_link_field_is_redirected(tag):
    outcome = dissolved(hierarchy(), linking(f"{tag} !<2>!"))
    outcome.assert_has(4, f"2115 ¶ {tag} !<1>! ¶ 4700")
    outcome.assert_reports("link-redirected", f"{tag} !<2>!", "info")
    assert outcome.warnings == []


def test_a_name_or_subject_is_never_redirected_to_a_title():
    dissolved(hierarchy(), linking("3010 !<2>! ¶ 5100 !<2>!")).assert_has(4, "3010 !<2>! ¶ 5100 !<2>!")


def test_a_numbered_link_is_redirected_with_a_warning_since_the_number_was_the_departments():
    outcome = dissolved(hierarchy(), linking("4180 !<2>! ; 5"))
    outcome.assert_has(4, "4180 !<1>! ; 5")
    assert outcome.warnings == ["link-redirected 4 4180"]


@pytest.mark.parametrize(
    ("whole", "link", "expected"),
    [
        (WHOLE, "4244 f#Früher:!<2>!--Ae--: Alt", "4244 f#Früher:!<1>!--Ac--: Mühlen"),
        (WHOLE, "4243 Engl.!<2>!$i9783009999926", "4243 Engl.!<1>!$i9783009999926"),
        (PAIRED_SET, "4243 !<2>!--Ae--: Alt", "4243 !<1>!--Ac--: Melnicy"),
        (f"{PAIRED_SET} ¶ 3220 Werke", f"4243 {CYRILLIC}!<2>!--Ae--: Старое", f"4243 {CYRILLIC}!<1>!--Ac--: Мельницы"),
        (f"{WHOLE} ¶ 3220 Werke", "4243 !<2>!--Ae--: Alt", "4243 !<1>!--Ac--: [Werke]"),
        (WHOLE, f"4243 {CYRILLIC}!<2>!--Ae--: Мельницы", f"4243 {CYRILLIC}!<1>!--Ac--: Мельницы"),
        (NO_SET, "4105 !<2>!Mühlen", "4105 !<1>!Mühlen"),
    ],
)
def test_the_expansion_becomes_that_of_the_set_in_the_script_of_the_link(whole, link, expected):
    dissolved(hierarchy(whole=whole).replace("#12#!<1>!", "#12#!<1>!Mühlen"), linking(link)).assert_has(4, expected)


@pytest.mark.parametrize(
    ("whole", "upwards", "latin", "cyrillic"),
    [
        (PAIRED_SET, "!<1>!Melnicy", "Melnicy", "Мельницы"),
        (NO_SET, "!<1>!Melnicy", "Melnicy", "Старое"),
        (NO_SET, f"{CYRILLIC}!<1>!Мельницы ¶ 4000 {LATIN}!<1>!Melnicy", "Melnicy", "Мельницы"),
    ],
)
def test_both_fields_of_a_volumes_pair_are_linked_to_the_set(whole, upwards, latin, cyrillic):
    volume = f"0500 Af ¶ 4000 {CYRILLIC}#11#!<2>!Старое ¶ 4000 {LATIN}#11#!<2>!Staroe ¶ 4004 *1*"
    outcome = dissolved(hierarchy(volume=volume, whole=whole).replace("#12#!<1>!", upwards))
    outcome.assert_has(
        3, f"4000 {CYRILLIC}#12 11#!<1>!{cyrillic} ¶ 4000 {LATIN}#12 11#!<1>!{latin} ¶ 4004 *Abt. 2,*Wind ¶ 4004 *1*"
    )


@pytest.mark.parametrize(("department", "volume"), [("$gAc$YMühlen", ""), ("", "$gAc$YMühlen")])
def test_the_expansion_of_a_dump_is_kept_if_the_set_is_not_at_hand(department, volume):
    dump = records(f"003@ $0<2> ¶ 002@ $0Ae ¶ 021A $9<1>{department}", f"003@ $0<3> ¶ 002@ $0Af ¶ 021A $9<2>{volume}")
    (result,) = migrate.dissolve(parsed(pica3(dump))[0], on_finding=lambda finding: None)
    assert str(result.first("4000")) == with_idns("021A $9<1>$gAc$YMühlen")


def test_a_link_to_a_subdepartment_leads_up_to_the_set():
    subdepartment = hierarchy(volume="0500 Ae ¶ 4000 !<2>! ¶ 4006 *A*")
    dissolved(subdepartment, volume_of(3, 5), linking("4243 !<3>!")).assert_has(4, "4243 !<1>!")


@pytest.mark.parametrize(
    "text",
    [hierarchy(volume="0500 Aa ¶ 4000 Allein"), hierarchy().replace("!<1>!", "!<2>!")],
    ids=["no volume", "no set"],
)
def test_a_link_to_a_department_that_is_kept_stays(text):
    dissolved(text, linking("4243 !<2>!")).assert_has(4, "4243 !<2>!")


@pytest.mark.parametrize("link", ["4242 Darin:!<2>!", f"4242 {LATIN}!<2>! ¶ 4242 {CYRILLIC}$tВетер"])
def test_a_sets_link_to_its_own_department_is_removed_and_reported(link):
    outcome = dissolved(hierarchy(whole=f"{WHOLE} ¶ {link}"))
    outcome.assert_has(1, "4242")
    outcome.assert_reports("not-moved", link)
    assert outcome.on_level("info") == ["department-dissolved 2"]


@pytest.mark.parametrize(
    ("links", "expected"),
    [
        ("4243 Auch!<2>! ¶ 4243 Auch!<5>!", "4243 Auch!<1>!"),
        ("4243 Auch!<2>! ¶ 4243 Auch!<1>!", "4243 Auch!<1>!"),
        ("4245 1=2 von!<2>! ¶ 4245 1=21 von!<5>!", "4245 1=2 von!<1>! ¶ 4245 1=21 von!<1>!"),
        ("4243 Auch!<2>! ¶ 4249 !<2>! ¶ 4243 Auch!<5>! ¶ 4243 Anders!<2>! ¶ 4243 Auch!<2>!", "4243 Auch!<1>! ¶ 4243 Anders!<1>! ¶ 4249 !<1>!"),
        ("4243 !<2>! ¶ 4249 !<5>!", "4243 !<1>! ¶ 4249 !<1>!"),
        (f"4243 !<1>! ¶ 4243 {LATIN}!<2>! ¶ 4243 {CYRILLIC}$tВетер", f"4243 !<1>! ¶ 4243 {LATIN}!<1>! ¶ 4243 {CYRILLIC}$tВетер"),
    ],
)  # fmt: skip
def test_links_that_come_to_say_the_same_are_made_one(links, expected):
    outcome = dissolved(hierarchy(), SECOND_DEPARTMENT, linking(links))
    outcome.assert_has(4, expected)
    removals = [finding for finding in outcome.findings if "removed" in finding.message]
    assert [(finding.rule, finding.level) for finding in removals] == [("link-redirected", "info")] * (
        links.count("¶") - expected.count("¶")
    )


def test_convert_gives_no_number_of_a_record_that_it_does_not_export():
    marc, _ = converted(pica3(records(hierarchy(), linking("4244 f#Früher:!<2>!"))))
    assert lines_of(marc[-1], "780") == [with_idns("780 00 $iFrüher:$tMühlen$w(DE-101)<1>")]


@pytest.mark.usefixtures("folder")
def test_the_feed_sends_a_link_again_whenever_its_department_comes_or_goes():
    def successors_link(*texts):
        delta = iso_records(run("feed", "update", "store", stdin=pica3(records(*texts))).stdout)
        (successor,) = (record for record in delta if record["001"].data == idn(4))
        return number_of(successor["780"]["w"].removeprefix("(DE-101)"))

    whole, department, volume = hierarchy().split(" ¶¶ ")
    assert successors_link(whole, linking("4244 f#Früher:!<2>!--Ae--: Alt"), volume) == 2
    assert successors_link(department) == 1
    assert successors_link(f"0100 <3> ¶ 0599 26-01-02 : zd ¶ {DEPENDENT}") == 2
    assert successors_link(volume) == 1
