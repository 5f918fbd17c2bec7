"""Which sets `merge` takes for one work."""

import pytest

from migrating import CYRILLIC, LATIN, LEVEL, department_of, joined, merged, old_set, records, volume_of
from pica3marc import Error, migrate
from pica3marc_mappings.dnb import DIRECTORY
from support import idn, parsed, pica3, with_idns

CLEANED = "4700 *Ac bereinigt"
DELETED = "0599 12-03-04 : zd"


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
        ("1500 /1ger ¶ 3220 Werke", "3220 WERKE"),
        ("4000 #11#Mühlen", "4000 #12#Mühlen"),
        ("0600 ra ¶ 1700 /1XA-DE", "0600 rb ¶ 1700 /1XA-AT"),
        ("2106 1 ¶ 2240 DNB:<1>", "2106 2 ¶ 2240 DNB:<2>"),
        ("3011 Alt, Ada ¶ 4060 9 S. ¶ 4217 Ulm", "3011 Berg, Bo ¶ 4060 7 S. ¶ 4217 Kiel"),
        ("4500 |ft-| ¶ 4506 Alt ¶ 5100 :s Wind", "4500 |st-| ¶ 4506 Neu ¶ 5100 :s Bau"),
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
        ("1100 1960", "1100 1970"),
        ("1500 /1ger", "1500 /1ger/1dan"),
        ("3220 Mühlen / Ausgabe Nord", "3220 Mühlen / Ausgabe Süd"),
        (f"3220 {LATIN}Mir ¶ 3220 {CYRILLIC}Мир", f"3220 {LATIN}Mir ¶ 3220 {CYRILLIC}Мір"),
        ("4000 Mühlen = Mills", "4000 Mühlen = Møller"),
        ("4000 Mühlen [[Karte]]", "4000 Mühlen [[Tonträger]]"),
        ("4005 Nord", "4005 Süd"),
        ("4026 1:25 000", "4026 1:50 000"),
        (CLEANED, CLEANED),
    ],
)
def test_sets_that_may_be_different_works_stay_apart_unless_they_are_named(first, second):
    assert sets_left(first, second) == [1, 2]
    named = merged(old_set(1, first), old_set(2, second), groups="<2> <1>")
    assert list(named.lines) == [2]
    assert named.warnings[0] == "sets-differ 2"


def test_the_warning_for_named_sets_says_what_speaks_against_them():
    sets = (old_set(1, "4030 Ulm"), old_set(2, "1500 /1ger"), old_set(3, "1500 /1dan"))
    outcome = merged(*sets, volume_of(1, 4), volume_of(3, 5), groups="<1> <2> <3>")
    assert [finding.message for finding in outcome.findings if finding.rule == "sets-differ"] == [
        with_idns(f"the sets <1>, <2>, <3> are merged as named, although {doubt}")
        for doubt in ("they differ in 1500, 4030", "the volumes <4> and <5> have the same numbering")
    ]


def test_a_field_that_cannot_be_repeated_keeps_sets_apart_without_being_listed():
    entries = [entry for entry in DIRECTORY if not entry.repeat and "4023" < entry.pica3 < "4100"]
    assert len(entries) > 5
    for entry in entries:
        sets = parsed(pica3(records(old_set(1), old_set(2))))[0]
        for number, whole in enumerate(sets):
            whole.add(entry.pica3, a=f"text {number}")
        is_of_the_department = entry.pica3 == "4060"
        assert len(list(migrate.merge(sets, on_finding=lambda finding: None))) == (1 if is_of_the_department else 2)


def titled(whole, number, numbering, type_="AF"):
    return f"0100 <{number}> ¶ 0500 {type_} ¶ 4000 Flügel {number} ¶ 4160 !<{whole}>!{numbering}"


def in_department(whole, level, numbering):
    department = f"0100 <{whole + 10}> ¶ 0500 Ae ¶ 4000 !<{whole}>! ¶ 4006 {level}"
    return records(department, volume_of(whole + 10, whole + 20, f"4004 {numbering}"))


@pytest.mark.parametrize(
    ("first", "second", "stay_apart"),
    [
        (volume_of(1, 3), volume_of(2, 4), True),
        (volume_of(1, 3), volume_of(2, 4, "4004 *Band 1.*Wind"), True),
        (volume_of(1, 3), titled(2, 4, " ; 1"), True),
        (volume_of(1, 3), volume_of(2, 4, "4004 *Bd. 11*"), False),
        (volume_of(1, 3), volume_of(2, 4, "0599 12-03-04 : zd ¶ 4004 *Bd. 1*"), False),
        (records(volume_of(1, 3), volume_of(1, 4)), volume_of(2, 5, "4004 *Bd. 2*"), False),
        (volume_of(1, 3, "4004 Register"), volume_of(2, 4, "4004 Register"), True),
        (volume_of(1, 3, "4004 Dramen"), volume_of(2, 4, "4004 Drucke"), False),
        (titled(1, 3, ""), titled(2, 4, ""), False),
        (titled(1, 3, " ; ...", "AE"), titled(2, 4, " ; ...", "AE"), False),
        (titled(1, 3, "*[...]*++Dramen ; 1"), titled(2, 4, "*[...]*++Drucke ; 1"), False),
        (in_department(1, "*Abt. 1*", "*1*"), in_department(2, "*Abt. 2*", "*1*"), False),
        (in_department(1, "*Abt. 1*", "*1*"), in_department(2, "*Abt. 1*", "*2*"), False),
        (in_department(1, "*Abt. 1*", "*1*"), in_department(2, "*Abt. 1*", "*1*"), True),
        (in_department(1, "*Abt. 1*Wind", "*1*"), titled(2, 4, "*Abt. 1*++Wind ; 1"), True),
        (in_department(1, "*Abt. 1*", "*1*"), volume_of(2, 4, "4004 *Abt. 1,* ¶ 4004 *1*"), True),
        (volume_of(1, 3, "4004 *1* ¶ 4160 !<2>! ; 7"), volume_of(2, 4, "4004 *2*"), True),
    ],
)
def test_sets_stay_apart_if_two_volumes_would_have_one_numbering(first, second, stay_apart):
    assert (2 in merged(old_set(1), old_set(2), first, second).lines) == stay_apart


@pytest.mark.parametrize("groups", ["", "<1> <2>", "<2> <1>"])
@pytest.mark.parametrize("status", ["zd", "zu!<2>!"])
@pytest.mark.parametrize("remark", ["", CLEANED])
def test_a_deleted_set_never_stays_and_its_status_goes_with_it(groups, status, remark):
    outcome = merged(
        old_set(1, joined(f"0599 12-03-04 : {status}", remark)), old_set(2), volume_of(1, 3), groups=groups
    )
    assert list(outcome.lines) == [2, 3]
    outcome.assert_has(2, "0599")
    outcome.assert_has(3, "4000 !<2>!")
    assert with_idns(f"0599 12-03-04 : {status}") in outcome.findings[-2].message
    assert outcome.warnings == (["sets-differ 2"] if groups == "<1> <2>" else [])


def test_sets_that_are_all_deleted_are_not_merged():
    assert sets_left(DELETED, DELETED) == [1, 2]
    assert list(merged(old_set(1), old_set(2, DELETED), old_set(3, DELETED), old_set(4), groups="<1> <4>").lines) == [
        1,
        2,
        3,
    ]
    with pytest.raises(Error, match="none can stay"):
        merged(old_set(1, DELETED), old_set(2, DELETED), groups="<1> <2>")


def test_a_set_that_is_redirected_to_another_record_takes_no_part():
    assert sets_left("0599 12-03-04 : zu!<9>!", "", "") == [1, 2]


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


def reasons_in(result):
    return [finding.message for finding in result.findings if finding.rule == "sets-apart"]


@pytest.mark.parametrize(
    ("texts", "reason"),
    [
        ([old_set(1, "1100 1950"), old_set(2, "1100 1960")], "they differ in 1100"),
        ([old_set(1), old_set(2), volume_of(1, 3), volume_of(2, 4)], "the volumes <3> and <4> have the same numbering"),
        ([old_set(1), old_set(2, "4243 !<1>!")], "<2> links to <1>"),
    ],
)
def test_sets_that_stay_apart_are_named_once_with_the_reason(texts, reason):
    assert reasons_in(merged(*texts)) == [with_idns(f"these sets are not merged, since {reason}: <1>, <2>")]
    assert not reasons_in(merged(*texts, groups="<1> <2>"))


@pytest.mark.parametrize("lines", ["", "4000 Deiche"])
def test_merged_sets_and_different_works_need_no_reason(lines):
    assert not reasons_in(merged(old_set(1), old_set(2, lines)))


@pytest.mark.parametrize(("count", "warnings"), [(15, []), (16, ["concordance-limit 1 4245"])])
def test_a_merged_set_may_have_15_concordances(count, warnings):
    lines = [f"4245 {number}=1 von!<{100 + number}>!" for number in range(count)]
    result = merged(old_set(1, joined(*lines[:8])), old_set(2, joined(*lines[8:])))
    assert result.warnings == warnings
