"""The whole field directory of K10plus, through each notation and with input that nobody would type."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pica3marc
from pica3marc_mappings.k10plus import K10PLUS
from pica3marc_mappings.model.record import Field, Record
from support import examples, idn, iso_records, parsed, pica3, rules_of, title, written

DIRECTORY = K10PLUS.directory
ONE_OF_EACH_KIND = list({(entry.label, entry.signs): entry for entry in DIRECTORY}.values())
# The values that a sign's pattern asks for.
VALUES = {"9": idn(1), "S": "s", "N": "650"}


def through(notation, record):
    text, findings = written([record], notation)
    (back,), more = parsed(text, dialect="k10plus")
    assert [finding for finding in findings + more if finding.level != "info"] == []
    return back


def test_each_pica_plus_field_has_one_pica3_tag():
    plus = [(entry.tag, entry.counter or entry.occurrence) for entry in DIRECTORY]
    assert len(plus) == len(set(plus))


@pytest.mark.parametrize("entry", ONE_OF_EACH_KIND, ids=lambda entry: entry.pica3)
def test_a_field_survives_pica3_with_all_its_subfields(entry):
    codes = dict.fromkeys(sign.code for sign in entry.signs)
    linked = [code for code in codes if code in "98" + entry.codes_after_link] if "9" in codes else []
    for chosen in filter(None, (linked, [code for code in codes if code not in "98"])):
        values = {**VALUES, "b": "f"} if entry.pica3 == "4244" else VALUES
        values = values | {sign.code: "" for sign in entry.signs if sign.flag}
        subfields = [(code, values.get(code, f"1{place}")) for place, code in enumerate(chosen)]
        subfields += [("x", entry.counter)] if entry.counter else []
        field = Field(entry.tag, "01" if entry.is_copy_level else entry.occurrence, entry.pica3, tuple(subfields))
        basics = [] if entry.pica3 == "4000" else [Field("021A", "", "4000", (("a", "Titel"),))]
        back = through("pica3", Record([*basics, field], DIRECTORY)).first(entry.pica3)
        assert (back.plus, sorted(back)) == (field.plus, sorted(field))


LIBRARIES = """
    002@ $0Aau ¶ 003@ $0<1> ¶ 021A $aTitel ¶ 028A $aDeich$dAda ¶ 033A $nKran$pHusum ¶ 046C $aEbbe: ein Roman
    101@ $a20$bDE-Xy1$cXy 1 ¶ 144Z/30 $aDeichbau ¶ 203@/01 $0<2> ¶ 208@/01 $a01-02-20$bz ¶ 209A/01 $fLS$aA 5$x00 ¶ 209G/01 $a12-34
    101B $001-02-20$t10:00:00.000 ¶ 203@/01 $0<3> ¶ 209A/01 $aB 6$x01 ¶ 203@/02 $0<4>
"""


@pytest.mark.parametrize("notation", ["pica3", "plus", "plain"])
def test_libraries_keep_their_local_data_and_their_items(notation):
    (record,), _ = parsed(pica3(LIBRARIES), dialect="k10plus")
    assert written([through(notation, record)], "plain")[0] == pica3(LIBRARIES) + "\n"


def test_the_local_level_has_occurrences_of_its_own():
    (record,), _ = parsed(title("6530 Deichbau ¶ E002 01-02-20 : z ¶ 7101 $aA 5"), dialect="k10plus")
    assert [field.plus for field in record.fields("6530 7101")] == ["144Z/30", "209A/02"]


def test_a_value_that_pica3_would_cut_is_reported():
    (record,), _ = parsed(pica3("002@ $0Aau ¶ 021A $aFür 5$$drei"), dialect="k10plus")
    assert rules_of(written([record], "pica3")[1]) == ["not-writable"]


MARKS = [
    *"!#*${}[]<>|@%()/;:-, ",
    " / ",
    ". - ",
    " ; ID: gnd/1",
    " ; ZDB-ID: 1",
    f"!{idn(0)}!",
    f"!{idn(1)}!",
    "|z|",
    " |a|",
]
MARKS += ["$T01$UCyrl%%", "$T01$ULatn%%", "Wort", "1990", "Ü", *(f"${code}" for code in "aPdlnCh67jbcJ")]
NOISE = st.lists(st.sampled_from(MARKS), max_size=8).map("".join)
TAGS = st.sampled_from([entry.pica3 for entry in ONE_OF_EACH_KIND]) | st.sampled_from(
    "1100 1101 3000 3100 3211 4000 4070 4150 4151 4160 4170 4180 4241 4244 5090 5100 7100".split()
)


@examples(150)
@given(st.sampled_from(["Aau", "Afu", "Avu", "Obv", "Bsu", "ü"]), st.lists(st.tuples(TAGS, NOISE), max_size=12))
def test_any_pica3_gives_sound_marc(type_, fields):
    text = f"0100 {idn(0)}\n0500 {type_}\n" + "".join(f"{tag} {content}\n" for tag, content in fields)
    findings = []
    for profile in ("native", "koha"):
        options = {"dialect": "k10plus", "profile": profile, "holdings": True, "on_finding": findings.append}
        for record in iso_records(written(pica3marc.convert(io.StringIO(text), **options), "marc")[0].encode()):
            assert (len(record["008"].data), len(record.get_fields("245"))) == (40, 1)
    assert [finding for finding in findings if finding.rule == "rule-failed"] == []
