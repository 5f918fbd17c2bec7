import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pica3marc import Error, migrate
from pica3marc.check_digits import is_idn
from support import ROOT, idn, parsed, pica3, rules_of, run, with_idns, written

SAMPLE = ROOT / "samples/departments.pica3"
WHOLE = "0100 <1> ¶ 0500 Ac ¶ 4000 Mühlen"
LEVEL = "4006 *Abt. 2*Wind"
DEPENDENT = "0500 Af ¶ 4000 #11#!<2>! ¶ 4004 *Bd. 1*"


def migrated(step, text, **options):
    """The lines of each record by its IDN, and the findings."""
    findings = []
    records = list(step(parsed(pica3(text))[0], on_finding=findings.append, **options))
    return {record.idn: written([record], "pica3")[0].strip().split("\n")[1:] for record in records}, findings


def hierarchy(department=LEVEL, volume=DEPENDENT):
    return f"{WHOLE} ¶¶ 0100 <2> ¶ 0500 Ae ¶ 4000 #12#!<1>! ¶ {department} ¶¶ 0100 <3> ¶ {volume}"


def assert_has(lines, expected):
    """Exactly these lines, of all that have one of their tags. A bare tag stands for none."""
    wanted = pica3(expected).strip().split("\n")
    tags = {line[:4] for line in wanted}
    assert [line for line in lines if line[:4] in tags] == [line for line in wanted if len(line) > 4]


def test_a_department_goes_into_its_volume_and_is_dropped():
    records, findings = migrated(migrate.dissolve, hierarchy())
    assert list(records) == [idn(1), idn(3)]
    assert_has(
        records[idn(3)],
        "2115 <2> ¶ 4000 #12 11#!<1>! ¶ 4004 *Abt. 2,*Wind ¶ 4004 *Bd. 1* ¶ 4700 *Abteilungsangaben maschinell eingespielt",
    )
    assert rules_of(findings) == ["department-dissolved"]


@pytest.mark.parametrize("type_", ["AF", "AE"])
def test_a_volume_with_its_own_title_takes_the_department_into_4160(type_):
    records, _ = migrated(
        migrate.dissolve,
        hierarchy(f"{LEVEL} / Ada Alt", f"0500 {type_} ¶ 4000 Flügel / Bo Berg ¶ 4160 #13#!<2>! ; Bd. 3"),
    )
    assert_has(records[idn(3)], "4000 Flügel / Bo Berg. [Abt.] Ada Alt ¶ 4160 #12 13#!<1>!*Abt. 2*++Wind ; Bd. 3")


@pytest.mark.parametrize(
    ("department", "own", "expected"),
    [
        ("2000 3-00-999992-1*Pp. ¶ 2230 77", "", "2000 3-00-999992-1*(Abt. 2) Pp. ¶ 2230 77 (Abt. 2)"),
        ("2000 3-00-999992-1*", "2000 3009999921*", "2000 3009999921*"),
        ("3010 Alt, Ada ¶ 3010 Berg, Bo ¶ 3110 Amt", "3010 Berg, Bo", "3010 Berg, Bo ¶ 3010 Alt, Ada ¶ 3110 Amt"),
        ("3260 Winde ¶ 3260 Böen", "3260 Böen", "3260 Böen ¶ 3260 Winde"),
        ("4201 Mit Karten", "", "4201 Abt.: Mit Karten"),
        ("4201 Mit Karten", "4201 Mit Register", "4201 Mit Register. - Abt.: Mit Karten"),
        ("4180 #15#!<8>! ; 5 ¶ 4190 Bücherei", "4180 #11#!<9>! ; 1", "4180 #11#!<9>! ; 1 ¶ 4181 #15#!<8>! ; 5 ¶ 4190 Bücherei"),
        ("4180 #15#!<8>! ; 5", "4180 #15#!<8>! ; 5", "4180 #15#!<8>! ; 5 ¶ 4181"),
        ("4715 =u https://example.org/1=c 01", "", "4715 =u https://example.org/1=c 01"),
        ("2040 4000000000006 ¶ 4020 2. Aufl. ¶ 4060 9 S. ¶ 4062 21 cm", "4060 7 S.", "2040 4000000000006 ¶ 4020 2. Aufl. ¶ 4060 7 S. ¶ 4062 21 cm"),
    ],
)  # fmt: skip
def test_the_data_of_a_department_moves_and_nothing_twice(department, own, expected):
    records, _ = migrated(migrate.dissolve, hierarchy(f"{LEVEL} ¶ {department}", f"{DEPENDENT} ¶ {own}"))
    assert_has(records[idn(3)], expected)


def test_an_isbn_of_an_unnumbered_department_gets_the_plain_comment():
    records, _ = migrated(migrate.dissolve, hierarchy("4006 Wind ¶ 2000 3-00-999992-1*"))
    assert_has(records[idn(3)], "2000 3-00-999992-1*(Abt.)")


@pytest.mark.parametrize(
    ("lines", "level"),
    [
        ("4060 9 Bände", "warning"),
        ("4500 |ft-| ¶ 4506 Früher", "warning"),
        ("4500 |nk+| ¶ 4506 Böen", "info"),
        ("5100 :s Wind", "info"),
    ],
)
def test_what_does_not_move_is_reported_with_its_text(lines, level):
    records, findings = migrated(migrate.dissolve, hierarchy(f"{LEVEL} ¶ {lines}") + f" ¶¶ 0100 <4> ¶ {DEPENDENT}")
    last = lines.split(" ¶ ")[-1]
    assert_has(records[idn(3)], last[:4])
    assert {f.level for f in findings if f.rule == "not-moved" and f.message.endswith(last)} == {level}


def test_a_parallel_title_that_4160_cannot_take_is_reported():
    _, findings = migrated(migrate.dissolve, hierarchy(f"{LEVEL} = Vent", "0500 AF ¶ 4000 Flügel ¶ 4160 !<2>! ; 3"))
    assert ["Vent" in finding.message for finding in findings if finding.rule == "not-moved"] == [True]


def test_subdepartments_become_levels_from_the_outside_in():
    text = (
        hierarchy(volume="0500 Ae ¶ 4000 #14#!<2>! ¶ 4006 *Reihe 4*Böcke")
        + " ¶¶ 0100 <4> ¶ 0500 Af ¶ 4000 #11#!<3>! ¶ 4004 *1*"
    )
    records, _ = migrated(migrate.dissolve, text)
    assert list(records) == [idn(1), idn(4)]
    assert_has(
        records[idn(4)],
        "2115 <3> ¶ 2115 <2> ¶ 4000 #12 14 11#!<1>! ¶ 4004 *Abt. 2,*Wind ¶ 4004 *Reihe 4,*Böcke ¶ 4004 *1*",
    )


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (hierarchy().replace("#12#!<1>!", "#12#!<2>!"), "link-broken"),
        (hierarchy(volume="0500 Aa ¶ 4000 Allein"), "department-kept"),
    ],
    ids=["circle", "no volume"],
)
def test_a_department_that_cannot_be_dissolved_is_kept(text, rule):
    records, findings = migrated(migrate.dissolve, text)
    assert records == migrated(lambda records, on_finding: records, text)[0]
    assert set(rules_of(findings)) == {rule}


OLD_SET = f"0100 <2> ¶ 0500 Acn ¶ 2000 3-00-999992-1* ¶ 4000 #12#Mühlen ¶ {LEVEL} ¶ 5050 620 ¶ 5100 :s Wind"


def test_split_gives_the_department_the_old_idn_and_the_set_a_free_one():
    records, _ = migrated(migrate.split, f"{OLD_SET} ¶¶ 0100 <5> ¶ 0500 Aa ¶ 2115 <6> ¶ 4249 !<7>!", first_idn=idn(5))
    assert records[idn(8)] == ["0500 Acn", "2000 3-00-999992-1*", "4000 Mühlen", "5050 620"]
    assert records[idn(2)] == ["0500 Aen", with_idns("4000 #12#!<8>!Mühlen"), LEVEL, "5050 620", "5100 :s Wind"]


def test_split_counts_on_from_the_highest_idn_unless_told():
    assert set(migrated(migrate.split, OLD_SET)[0]) == {idn(2), idn(3)}
    with pytest.raises(Error, match="no IDN"):
        migrated(migrate.split, OLD_SET, first_idn="12")


def two_sets(first="", second="", type_="Acn"):
    return " ¶¶ ".join(
        f"0100 <{n}> ¶ 0500 {type_} ¶ 4000 Mühlen{' ¶ ' * bool(lines)}{lines} ¶¶ 0100 <{n + 2}> ¶ 0500 Ae ¶ 4000 !<{n}>! ¶ 4006 *{n}*"
        for n, lines in ((1, first), (2, second))
    )


def test_merge_redirects_links_and_sorts_the_data_of_the_sets():
    records, _ = migrated(migrate.merge, two_sets("4201 Für alle", "1500 /1ger ¶ 2000 3-00-999992-1* ¶ 4201 Für alle"))
    assert list(records) == [idn(1), idn(3), idn(4)]
    assert (
        records[idn(1)]
        == pica3("0500 Ac ¶ 1500 /1ger ¶ 2115 <2> ¶ 4000 Mühlen ¶ 4201 Für alle ¶ 4700 *Ac bereinigt").splitlines()
    )
    assert_has(records[idn(4)], "2000 3-00-999992-1* ¶ 4000 !<1>!")


def test_merge_reports_data_whose_department_cannot_be_told():
    text = two_sets(second="4201 Mit Karten") + " ¶¶ 0100 <5> ¶ 0500 Ae ¶ 4000 !<2>! ¶ 4006 *3*"
    records, findings = migrated(migrate.merge, text)
    assert_has(records[idn(1)], "4201 Mit Karten")
    assert [f.message[-15:] for f in findings if f.rule == "department-unclear"] == ["4201 Mit Karten"]


def test_merge_replaces_the_groups_nk_and_ik():
    records, _ = migrated(migrate.merge, two_sets(*["4500 |ik-| ¶ 4501 Alt, Ada ¶ 4506 Böen"] * 2))
    assert_has(records[idn(1)], "3010 Alt, Ada ¶ 3260 Böen ¶ 4500 ¶ 4506")


@pytest.mark.parametrize(
    "text",
    [
        two_sets(type_="Ac"),
        two_sets("3000 Alt, Ada"),
        two_sets("4030 Ulm", "4030 Kiel"),
        two_sets("4020 1.", "4020 2."),
    ],
    ids=["not old data", "creator", "imprint", "edition"],
)
def test_other_sets_merge_only_when_they_are_named(text):
    assert len(migrated(migrate.merge, text)[0]) == 4
    assert list(migrated(migrate.merge, text, groups=[[idn(2), idn(1)]])[0]) == [idn(3), idn(2), idn(4)]


def test_the_commands_chain_and_write_the_notation_that_they_read(folder):
    text = run("convert", "--to", "plain", stdin=pica3(f"{OLD_SET} ¶¶ 0100 <3> ¶ {DEPENDENT} ¶¶ {WHOLE}")).stdout
    Path("groups").write_text(with_idns("# one work\n<1>, <9>\n"))
    for arguments in (["split", "--first-idn", idn(9)], ["merge", "--groups", "groups"], ["dissolve"]):
        text = run("migrate", *arguments, stdin=text).stdout
    assert re.findall(r"003@ \$0(\w+)", text.decode()) == [idn(3), idn(1)]
    assert with_idns("021A $x12 11$9<1>") in text.decode()


def test_a_dry_run_prints_a_diff_and_writes_nothing(folder):
    lines = run("migrate", "dissolve", SAMPLE, "--dry-run", "-o", "out.pica3").stdout.decode().splitlines()
    assert [line for line in lines if line.startswith("+++")] == ["+++ /dev/null", "+++ 777005034", "+++ 777005042"]
    assert "+2115 777005026" in lines
    assert list(folder.iterdir()) == []


def test_convert_dissolves_by_itself():
    assert run("convert", stdin=run("migrate", "dissolve", SAMPLE).stdout).stdout == run("convert", SAMPLE).stdout


# Each W becomes a word that stands nowhere else.
LINES = [
    "2000 W*(W) W", "2230 W", "2040 W", "3010 W, W", "3110 W", "3260 W", "4020 W", "4060 W", "4190 W", "4201 W",
    "4207 W", "4180 !<90>! ; W", "4170 W ; W", "4244 f#{W}", "4500 |nk+| ¶ 4506 W", "4510 |ik-| ¶ 4511 W ¶ 4516 W",
    "4520 |pt-| ¶ 4526 W", "4700 *W", "4999 W", "5050 W", "5100 :s W", "4715 =u W=c 01", "E001 01-02-20 : z ¶ 7100 W",
]  # fmt: skip
extras = st.lists(st.sampled_from(LINES), unique=True, max_size=7).map(sorted)
volumes = st.sampled_from(
    ["0500 Af ¶ 4000 !SET! ¶ 4004 *W*W", "0500 AF ¶ 4000 W / W ¶ 4160 !SET! ; W", "0500 Af ¶ 4000 !SET! ¶ 4160 !SET!"]
)
old_sets = st.tuples(
    st.sampled_from(
        ["4000 #W#Mühlen ¶ 4006 *W*W : W = W / W", "4000 #W#Mühlen / W ¶ 4006 W ¶ 4006 *W*", "4000 Mühlen : W"]
    ),
    extras,
    st.lists(st.tuples(volumes, extras), max_size=2),
)


@settings(max_examples=150)
@given(st.lists(old_sets, min_size=1, max_size=3))
def test_split_merge_and_dissolve_leave_every_value_in_the_output_or_in_a_finding(sets):
    texts = []
    for head, lines, parts in sets:
        whole = f"<{len(texts)}>"
        texts.append([f"0100 {whole}", "0500 Acn", head, *lines])
        for volume, own in parts:
            texts.append([f"0100 <{len(texts)}>", volume.replace("SET", whole), *own])
    text = re.sub(r"\bW\b", lambda match: f"w{match.start()}w", pica3(" ¶¶ ".join(map(" ¶ ".join, texts))))
    findings = []
    records = given_records = parsed(text)[0]
    for step in (migrate.split, migrate.merge, migrate.dissolve):
        records = step(records, on_finding=findings.append)
    records = list(records)
    kept = " ".join([*map(str, records), *map(str, findings)])
    assert [value for value in re.findall(r"w\d+w|\d{8}[\dX]", text) if value not in kept] == []
    assert all(is_idn(record.idn) for record in records)
    assert given_records == parsed(text)[0]
    assert list(migrate.dissolve(records, on_finding=findings.append)) == records
