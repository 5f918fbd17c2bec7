"""Seeded property tests: every value of the input is in the output or in a finding, as a whole value."""

import re

from hypothesis import given
from hypothesis import strategies as st

from migrating import joined, records
from pica3marc import migrate
from pica3marc.migrate.script_pairs import has_script_code, pair_number
from pica3marc_mappings.shared.check_digits import is_idn
from support import examples, idn, parsed, pica3, written

PAIRABLE = [
    "3010 W, W", "3110 W", "3260 W", "4020 W", "4060 W", "4190 W", "4201 W", "4207 W", "4222 W$tW", "4170 W ; W",
    "4200 W", "4244 f#{W}", "4243 W!<1>!", "4180 !<90>! ; W",
]  # fmt: skip
SINGLE = [
    "2000 W*(W) W", "2230 W", "2040 W", "4204 W", "4500 |nk+| ¶ 4506 W", "4510 |ik-| ¶ 4511 W ¶ 4516 W",
    "4520 |pt-| ¶ 4526 W", "4700 *W", "4999 W", "5050 W", "5100 :s W", "4715 =u W=c 01", "E001 01-02-20 : z ¶ 7100 W",
]  # fmt: skip
SET_TITLES = ["4000 Mühlen", "4000 Mühlen / W", "4000 Mühlen : W = W"]
LEVELS = ["4006 *W*W : W = W / W", "4006 W", "4006 *W*"]
VOLUMES = [
    ("0500 Af", "4000 !ABOVE!", "4004 *W*W"),
    ("0500 AF", "4000 W / W", "4160 !ABOVE! ; W"),
    ("0500 Af", "4000 !ABOVE!", "4160 !ABOVE!"),
]
WORD = re.compile(r"[qж]\d+z+|88800\d{3}[\dX]")


@st.composite
def filled(draw, line, letter="q"):
    """Each W becomes a word for this place in this field. Words of one place are equal or contain each other."""
    places = iter(range(10))
    return re.sub(r"\bW\b", lambda _: f"{letter}{line[:4]}{next(places)}{'z' * draw(st.integers(1, 4))}", line)


@st.composite
def in_any_script(draw, line):
    latin, cyrillic = draw(filled(line)), draw(filled(line, "ж"))
    number = draw(st.sampled_from(["01", "02"]))
    pair = [f"{line[:5]}$T{number}$U{script}%%{text[5:]}" for script, text in (("Latn", latin), ("Cyrl", cyrillic))]
    return joined(*draw(st.sampled_from([[latin], pair, pair[::-1]])))


@st.composite
def further_lines(draw):
    lines = sorted(draw(st.lists(st.sampled_from(PAIRABLE + SINGLE), unique=True, max_size=8)))
    return [draw(in_any_script(line) if line in PAIRABLE else filled(line)) for line in lines]


@st.composite
def catalogues(draw, layouts):
    """Sets of one title, with their volumes. A department is `in the set`, `a record` or `in the volumes`."""
    texts = []

    def add(type_line, *lines):
        texts.append(
            joined(f"0100 <{len(texts)}>", type_line, *map(draw, map(in_any_script, lines)), *draw(further_lines()))
        )
        return f"<{len(texts) - 1}>"

    for _ in range(draw(st.integers(2, 3))):
        layout, title, level = (draw(st.sampled_from(choice)) for choice in (layouts, SET_TITLES, LEVELS))
        above = add("0500 Acn", title, level) if layout == "in the set" else add("0500 Acn", title)
        if layout == "a record":
            above = add("0500 Ae", f"4000 #W#!{above}!", level)
        for type_line, *lines in draw(st.lists(st.sampled_from(VOLUMES), max_size=2)):
            add(type_line, *(line.replace("ABOVE", above) for line in lines))
    return pica3(records(*texts))


def words_in(*things):
    return set(WORD.findall(" ".join(map(str, things))))


def assert_nothing_is_lost(text, *steps):
    findings = []
    results = given_records = parsed(text)[0]
    for step in steps:
        results = list(step(results, on_finding=findings.append))
    assert words_in(text) - words_in(*results, *findings) == set()
    assert given_records == parsed(text)[0]
    for record in results:
        assert is_idn(record.idn)
        twins = [(field.pica3, pair_number(field), field.get("U")) for field in record if has_script_code(field)]
        assert len(set(twins)) == len(twins)
    assert "not-writable" not in {finding.rule for finding in written(results, "pica3")[1]}
    return results


def merge_all(sets, **options):
    return migrate.merge(sets, groups=[[record.idn for record in sets if record.type == "Acn"]], **options)


def assert_no_link_leads_nowhere(results):
    idns = {record.idn for record in results} | {idn(90)}
    assert {field.link for record in results for field in record if field.link} <= idns


@examples(100)
@given(catalogues(["a record"]))
def test_dissolve_loses_no_value_and_a_second_run_changes_nothing(text):
    results = assert_nothing_is_lost(text, migrate.dissolve)
    assert_no_link_leads_nowhere(results)
    assert list(migrate.dissolve(results, on_finding=lambda finding: None)) == results


@examples(100)
@given(catalogues(["a record", "in the volumes"]), st.sampled_from([migrate.merge, merge_all]))
def test_merge_loses_no_value(text, merge):
    assert_no_link_leads_nowhere(assert_nothing_is_lost(text, merge))


@examples(100)
@given(catalogues(["in the set", "a record", "in the volumes"]), st.sampled_from([migrate.merge, merge_all]))
def test_split_merge_and_dissolve_in_a_row_lose_no_value(text, merge):
    assert_no_link_leads_nowhere(assert_nothing_is_lost(text, migrate.split, merge, migrate.dissolve))
