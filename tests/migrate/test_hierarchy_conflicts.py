"""No migration makes `check` report an error that it did not report before, unless the migration warned of it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pica3marc
from migrating import (
    CYRILLIC,
    DEPENDENT,
    INDEPENDENT,
    LATIN,
    LEVEL,
    WHOLE,
    dissolved,
    hierarchy,
    joined,
    merged,
    migrated,
    old_set,
    records,
    volume_of,
)
from pica3marc import migrate
from support import examples, idn, parsed, pica3, with_idns

OTHER_SET = "0100 <9> ¶ 0500 Ac ¶ 4000 Wehre"


@pytest.mark.parametrize(
    ("volume", "is_warned"),
    [
        ("0500 AF ¶ 4000 Flügel ¶ 4140 !<2>! ; 2 ¶ 4160 !<1>! ; 7", True),
        (f"{DEPENDENT} ¶ 4160 !<1>! ; 7", True),
        (f"{DEPENDENT} ¶ 4160 !<9>! ; 7", True),
        ("0500 AFn ¶ 4000 Flügel ¶ 4140 !<2>! ; 2 ¶ 4160 !<9>! ; 7", True),
        (f"{DEPENDENT.replace('Af', 'Afn')} ¶ 4160 !<9>! ; 7", False),
    ],
)
def test_two_links_that_no_longer_fit_together_are_kept_with_a_warning(volume, is_warned):
    outcome = dissolved(hierarchy(volume=volume), OTHER_SET)
    assert outcome.warnings == ["hierarchy-conflict 3 4160"] * is_warned
    assert any(line.startswith("4160") and line.endswith("; 7") for line in outcome.lines[3])


@pytest.mark.parametrize(("numbering", "warnings"), [("", ["hierarchy-conflict 4 4160"]), (" ; ...", [])])
def test_a_nested_set_that_comes_to_need_three_dots_gets_a_warning(numbering, warnings):
    nested_set = f"0500 AE ¶ 4000 Teile ¶ 4160 !<2>!{numbering}"
    assert dissolved(hierarchy(volume=nested_set), volume_of(3, 4, "4160 !<1>! ; 7")).warnings == warnings


def test_a_volume_of_two_named_sets_gets_a_warning():
    outcome = merged(old_set(1), old_set(2), volume_of(1, 3, "4160 !<2>! ; 7"), groups="<1> <2>")
    assert outcome.warnings == ["sets-differ 1", "hierarchy-conflict 3 4160"]


@pytest.mark.parametrize(
    ("whole", "volume", "is_warned"),
    [(WHOLE, INDEPENDENT, True), (f"{WHOLE} ¶ 4180 !<8>! ; ...", INDEPENDENT, False), (WHOLE, DEPENDENT, False)],
)
def test_the_warning_for_a_numbered_series_gives_the_line_that_the_set_lacks(whole, volume, is_warned):
    outcome = dissolved(hierarchy(f"{LEVEL} ¶ 4180 !<8>! ; 5", volume, whole))
    assert outcome.warnings == ["hierarchy-conflict 3 4180"] * is_warned
    assert (with_idns("add the series `!<8>! ; ...` to the set <1>") in outcome.findings[-1].message) == is_warned


def test_a_conflict_that_the_input_has_already_is_left_to_check():
    volume = "0100 <3> ¶ 0500 AF ¶ 4000 Flügel ¶ 4160 !<1>! ; 3 ¶ 4180 !<8>! ; 5"
    assert dissolved(WHOLE, volume).findings == []


def test_looking_for_conflicts_uses_up_no_new_idn():
    volume = "0100 <3> ¶ 0500 AF ¶ 4000 Flügel ¶ 4160 !<1>! ; 3 ¶ 4180 !<2>! ; 5"
    assert list(migrated(migrate.split, records(volume, old_set(1, LEVEL))).lines) == [3, 4, 1]


SERIES = [f"0100 <{number}> ¶ 0500 Advz ¶ 4000 Reihe {number}" for number in range(90, 94)]
OF_ANY_RECORD = [
    "4180 !<90>! ; NUMBER", "4181 !<91>! ; NUMBER", "4120 !<92>! ; 1 ¶ 4121 !<93>! ; 1",
    "2000 3-00-999992-1*", "3001 Alt, Ada", "4243 Auch!<0>!",
    f"4201 {LATIN}Karty ¶ 4201 {CYRILLIC}Карты", "4201 Karten", f"3010 {LATIN}Berg, Bo ¶ 3010 {CYRILLIC}Берг, Бо",
]  # fmt: skip
OF_A_SET = [*OF_ANY_RECORD, "4182 !<91>! ; ...", "4182 #ab#!<90>!", "0599 12-03-04 : zd", "4244 f#Früher:!<90>!"]
LEVELS = ["4006 *Abt. NUMBER*Wind", "4006 Wind ; Wasser", f"4006 {LATIN}*NUMBER*Veter ¶ 4006 {CYRILLIC}*NUMBER*Ветер"]
# ABOVE is the department if there is one, or else the set. ANY is any set or department, and NESTED is the *E.
VOLUMES = [
    "0500 Af ¶ 4000 !ABOVE! ¶ 4004 *NUMBER*",
    "0500 Afn ¶ 4000 !ABOVE! ¶ 4004 *NUMBER* ¶ 4160 !ANY! ; NUMBER",
    "0500 Af ¶ 4000 !ABOVE! ¶ 4004 *NUMBER* ¶ 4160 !ANY! ; NUMBER",
    "0500 AF ¶ 4000 Flügel ¶ 4160 !ABOVE! ; NUMBER",
    "0500 AF ¶ 4000 Flügel ¶ 4140 !ABOVE! ; NUMBER ¶ 4160 !ANY! ; NUMBER",
]
NESTED_SETS = [f"0500 AE ¶ 4000 Teile ¶ 4160 !ABOVE!{numbering}" for numbering in (" ; NUMBER", " ; ...", "")]
NESTED_VOLUMES = [
    "0500 Af ¶ 4000 !NESTED! ¶ 4004 *NUMBER*",
    "0500 Af ¶ 4000 !NESTED! ¶ 4004 *NUMBER* ¶ 4160 !ANY! ; NUMBER",
    "0500 AF ¶ 4000 Flügel ¶ 4140 !NESTED! ; NUMBER ¶ 4160 !ABOVE! ; NUMBER",
    "0500 AF ¶ 4000 Flügel ¶ 4140 !NESTED! ; NUMBER ¶ 4160 !ANY! ; NUMBER",
    "0500 AF ¶ 4000 Flügel ¶ 4140 !NESTED! ; NUMBER ¶ 4160 !ANY!",
]


@st.composite
def catalogues(draw):
    """Old sets of one title, with departments and volumes of every link type."""
    texts = []
    sets_and_departments = []

    def pick(choices):
        return draw(st.sampled_from(choices))

    def add(lines, further, **links):
        text = joined(f"0100 <{len(texts)}>", lines, *draw(st.lists(st.sampled_from(further), unique=True, max_size=2)))
        for name, link in links.items():
            text = text.replace(name, link)
        while "NUMBER" in text:
            text = text.replace("NUMBER", pick("1234"), 1)
        texts.append(text)
        return f"<{len(texts) - 1}>"

    for _ in range(draw(st.integers(1, 3))):
        layout = pick(["in the set", "a record", "none"])
        above = add(joined("0500 Acn ¶ 4000 Mühlen", pick(LEVELS) if layout == "in the set" else ""), OF_A_SET)
        sets_and_departments.append(above)
        if layout == "a record":
            above = add(f"0500 Ae ¶ 4000 !{above}! ¶ {pick(LEVELS)}", OF_ANY_RECORD)
            sets_and_departments.append(above)
        for volume in draw(st.lists(st.sampled_from(VOLUMES), max_size=2)):
            add(volume, OF_ANY_RECORD, ABOVE=above, ANY=pick(sets_and_departments))
        if draw(st.booleans()):
            nested = add(pick(NESTED_SETS), OF_ANY_RECORD, ABOVE=above)
            add(pick(NESTED_VOLUMES), OF_ANY_RECORD, ABOVE=above, ANY=pick(sets_and_departments), NESTED=nested)
    return pica3(records(*texts, *SERIES))


def merge_all(given_records, **options):
    sets = [record for record in given_records if record.type == "Acn"]
    can_be_named = len(sets) > 1 and not all(record.first("0599") for record in sets)
    return migrate.merge(given_records, groups=[[record.idn for record in sets]] if can_be_named else [], **options)


def errors_of(given_records):
    return [finding for finding in pica3marc.check(given_records) if finding.level == "error"]


def assert_no_new_error_without_a_warning(step, before):
    """Runs a step and returns its records. An error that a set had is no new one in the set that takes its place."""
    findings = []
    after = list(step(before, on_finding=findings.append))
    if after == before:
        return after
    known = {(error.rule, error.idn) for error in errors_of(before)}
    warnings = [f"{each.idn} {each.message}" for each in findings if each.rule == "hierarchy-conflict"]
    for error in errors_of(after):
        (record,) = (record for record in after if record.idn == error.idn)
        former_idns = [field.get("0") for field in record.fields("2115")]
        former_idns += [each.idn for each in findings if each.rule == "set-split" and record.idn in each.message]
        is_known = any((error.rule, some_idn) in known for some_idn in (record.idn, *former_idns))
        assert is_known or any(record.idn in warning for warning in warnings), error
    return after


@examples(80)
@given(catalogues(), st.sampled_from([migrate.merge, merge_all]))
def test_no_step_gives_a_new_error_without_a_warning(text, merge):
    results = parsed(text)[0]
    for step in (migrate.split, merge, migrate.dissolve):
        results = assert_no_new_error_without_a_warning(step, results)


@examples(40)
@given(catalogues())
def test_check_advises_the_very_mergers_that_merge_makes(text):
    given_records = list(migrate.split(parsed(text)[0], first_idn=idn(100), on_finding=lambda finding: None))
    findings = []
    list(migrate.merge(given_records, on_finding=findings.append))
    advised = {finding.idn for finding in pica3marc.check(given_records) if finding.rule == "duplicate-set"}
    assert advised == {finding.idn for finding in findings if finding.rule == "sets-merged"}
