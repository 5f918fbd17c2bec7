"""The dialect is detected from the marks of the records, and a run takes only one."""

import io
import json
import re
from pathlib import Path

import pytest

import pica3marc
from pica3marc_mappings.shared import catalogue_marks
from reading import as_json, normalized, plain, xml
from support import converted, converted_with_assumptions, idn, parsed, pica3, rules_of, run, written

DNB = "0100 <{}> ¶ 0500 Aa ¶ 1500 /1ger ¶ 4000 Flut : Roman / Ada Deich"
K10PLUS = "0100 <{}> ¶ 0500 Aau ¶ 1500 ger ¶ 4000 Flut$dRoman$hAda Deich"
SILENT = "0100 <{}> ¶ 0500 Aa ¶ 4000 Flut"
GBV = "0100 <{}> ¶ 0500 Aau ¶ 1700 XA-DE ; XD-US ¶ 4000 Flut$dRoman"


def file_of(*records):
    return pica3(" ¶¶ ".join(record.format(number) for number, record in enumerate(records)))


def catalogues(text, **options):
    records, findings = converted(text, **options)
    return [record["003"].data for record in records], rules_of(findings)


@pytest.mark.parametrize(
    ("lines", "isil"),
    [
        ("0500 Aa ¶ 4000 Flut", "DE-101"),
        ("0500 Aau ¶ 4000 Flut", "DE-101"),
        ("0500 Aa ¶ 4000 Für 5$d ¶ 4244 f#Vorg.!<9>!--Ab--: Alt", "DE-101"),
        ("0500 Aa ¶ 4000 Flut$dRoman", "DE-627"),
        ("0500 Aau ¶ 1500 ger ¶ 4000 Flut", "DE-627"),
        ("0500 Aa ¶ 3000 !<9>!Deich, Ada ; ID: gnd/11 ¶ 4000 Flut", "DE-627"),
        ("0500 Ab ¶ 4000 Flut ¶ 4244 |f|Vorg.!<9>!Alt", "DE-627"),
    ],
)
def test_a_record_is_k10plus_only_on_evidence(lines, isil):
    assert catalogues(pica3(f"0100 <1> ¶ {lines}"))[0] == [isil]


@pytest.mark.parametrize("notation", ["plus", "plain", "json"])
@pytest.mark.parametrize(("first_number", "isil"), [("$iGBV$01", "DE-627"), ("$aDNB$01", "DE-101")])
def test_pica_plus_tells_its_dialect_in_every_notation(notation, first_number, isil):
    (record,), _ = parsed(pica3(f"002@ $0Aa ¶ 003@ $0<1> ¶ 007G {first_number} ¶ 021A $aFlut"))
    in_json = json.dumps([[field.tag, "", *(part for pair in field for part in pair)] for field in record])
    assert catalogues(in_json if notation == "json" else written([record], notation)[0])[0] == [isil]


def test_records_with_no_evidence_follow_their_file():
    assert catalogues(file_of(SILENT, K10PLUS, K10PLUS)) == (["DE-627"] * 3, [])


@pytest.mark.parametrize(
    ("most", "stray", "isil", "named"),
    [(DNB, K10PLUS, "DE-101", "K10plus"), (K10PLUS, DNB, "DE-627", "DNB"), (K10PLUS, GBV, "DE-627", "GBV")],
)
def test_a_record_of_another_dialect_is_rejected_by_name(most, stray, isil, named):
    records, (finding,) = converted(file_of(stray, most, most))
    assert [record["003"].data for record in records] == [isil, isil]
    assert (finding.rule, finding.level, finding.line) == ("other-dialect", "error", 1)
    assert named in finding.message


def test_one_stray_record_does_not_take_over_a_file_of_short_ones():
    assert catalogues(file_of(K10PLUS, SILENT, SILENT)) == (["DE-101"] * 2, ["other-dialect"])


def test_a_given_dialect_decides_for_records_that_show_none():
    assert catalogues(file_of(SILENT), dialect="k10plus") == (["DE-627"], [])
    assert catalogues(file_of(K10PLUS), dialect="dnb") == ([], ["other-dialect"])


@pytest.mark.parametrize(
    ("text", "named"), [(file_of(GBV), "GBV"), (pica3("002@ $0Aau ¶ 003@ $0<1> ¶ 007G $2BSZ$01"), "SWB")]
)
def test_data_from_before_k10plus_is_refused_by_name(text, named):
    with pytest.raises(pica3marc.Error, match=f"{named} .from before K10plus"):
        converted(text)


def test_a_run_takes_one_dialect():
    with pytest.raises(pica3marc.Error, match=r"K10plus data.*one dialect"):
        converted(file_of(DNB), context=[io.StringIO(file_of(K10PLUS))])


def test_a_record_in_memory_knows_its_dialect():
    (record,), _ = parsed(file_of(K10PLUS))
    assert pica3marc.to_marc(record)["245"]["b"] == "Roman"


def with_first_number(origin, number, *more):
    head = [("002@", [("0", "Aa")]), ("003@", [("0", idn(1))]), ("007G", [("i", origin), ("0", number)])]
    return [*head, ("021A", [("a", "Flut")]), *more]


LAYOUTS = {
    "plain": plain,
    "normalized": normalized,
    "binary": lambda record: normalized(record) + "\x1d",
    "json": as_json,
    "xml": xml,
    "tabs": lambda record: plain(record).replace(" $", "\t$"),
    "florin": lambda record: plain(record).replace("$", "ƒ"),
    "no blank": lambda record: plain(record).replace(" $", "$"),
    "spaced": lambda record: plain(record).replace("$0", " $0 ").replace("$i", "$i "),
    "pasted": lambda record: plain(record).replace(" $", "\xa0$\u200e").replace("\n", "\u200e\n"),
    "indented": lambda record: plain(record).replace("007G", "    007G"),
    "wrapped": lambda record: plain(record).replace("007G ", "007G\n  "),
}


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=LAYOUTS)
def test_a_mark_is_seen_in_every_layout_that_is_read(layout):
    assert catalogues(layout(with_first_number("HEB", idn(2))))[0] == ["DE-627"]
    with pytest.raises(pica3marc.Error, match="hebis"):
        converted(layout(with_first_number("HEB", idn(1))))


@pytest.mark.parametrize("line", ["4000\tFlut$dRoman", "4000\xa0Flut$\u200edRoman", "4000 Flut\n  und Ebbe$dRoman"])
def test_a_mark_is_seen_in_pasted_pica3(line):
    assert catalogues(pica3("0100 <1> ¶ 0500 Aa") + line)[0] == ["DE-627"]


UNSUPPORTED = [
    ("hebis", plain(with_first_number("HEB", idn(1)))),
    ("hebis", plain(with_first_number("ZDB", "12-4", ("201C/01", [("0", "03-02-21")])))),
    ("hebis", plain(with_first_number("DNB", "12", ("247C/01", [("9", idn(5))])))),
    ("hebis", pica3("002@ $0Aau ¶ 003@ $0<1> ¶ 007A $0<1>$aHEB ¶ 021A $aFlut")),
    ("hebis", pica3("alg: 8880001 ¶ 002@ $0Aau ¶ 003@ $0<1> ¶ 021A $aFlut")),
    ("SWB", pica3("0100 <1> ¶ 0500 Aau ¶ 2240 BSZ: <1> ¶ 4000 Flut")),
    ("SWB", pica3("0100 <1> ¶ 0500 Aau ¶ 3000 !<5>!Deich, Ada*1970-* ¶ 4000 Flut$dRoman")),
    ("SWB", pica3("002@ $0Aau ¶ 003@ $0<1> ¶ 007G $2BSZ$01 ¶ 021A $aFlut")),
    ("GBV", pica3(GBV.format(1))),
]
OTHERS = pica3(f"{K10PLUS.format(7)} ¶¶ {K10PLUS.format(8)}")


@pytest.mark.parametrize(("named", "text"), UNSUPPORTED)
def test_an_unsupported_catalogue_gives_no_marc_unless_the_dialect_is_given(named, text):
    for work in (pica3marc.convert, pica3marc.check):
        with pytest.raises(pica3marc.Error, match=named):
            list(work(io.StringIO(text)))
    assert catalogues(text, dialect="k10plus")[0] == ["DE-627"]
    (record,), _ = parsed(text, dialect="k10plus")
    assert pica3marc.to_marc(record)["003"].data == "DE-627"
    assert len(list(pica3marc.convert([record]))) == 1


@pytest.mark.parametrize(("named", "text"), UNSUPPORTED)
def test_a_script_can_change_its_notation_but_gets_no_marc(named, text):
    (record,) = pica3marc.read(io.StringIO(text))
    assert f"003@ $0{idn(1)}" in written([record], "plain")[0]
    with pytest.raises(pica3marc.Error, match=named):
        pica3marc.to_marc(record.copy())
    with pytest.raises(pica3marc.Error, match=named):
        written([record], "marcxml")


@pytest.mark.parametrize(("named", "text"), UNSUPPORTED)
def test_one_such_record_among_others_is_rejected(named, text):
    records, findings = converted(f"{text}\n{OTHERS}")
    (error,) = [finding for finding in findings if finding.level == "error"]
    assert (len(records), error.rule, error.idn, named in error.message) == (2, "other-dialect", idn(1), True)


def test_one_such_record_among_those_of_a_script_is_rejected():
    records = list(pica3marc.read(io.StringIO(f"{OTHERS}\n{UNSUPPORTED[0][1]}")))
    assert (len(records), len(list(pica3marc.convert(records)))) == (3, 2)
    with pytest.raises(pica3marc.Error, match="hebis"):
        pica3marc.to_marc(records[2])


@pytest.mark.parametrize("command", ["convert", "check", "proof -o sheet.html", "feed update store"])
def test_each_command_refuses_hebis_by_name(command, folder):
    assert "hebis" in run(*command.split(), "-", stdin=UNSUPPORTED[0][1], exits=2).said


def test_the_command_changes_the_notation_of_hebis():
    text = UNSUPPORTED[0][1]
    assert run("convert", "--to", "plain", "--strict", stdin=text).stdout.decode().strip() == text.strip()


@pytest.mark.parametrize(
    "lines", ["2240 BSZ: <2>", "2240 HEB: <2>", "3000 !<5>!Deich, Ada *1970-* ; ID: gnd/11", "3000 !<5>!Deich, Ada"]
)
def test_a_title_that_k10plus_took_over_is_its_own(lines):
    assert catalogues(pica3(f"{K10PLUS.format(1)} ¶ {lines}"))[0] == ["DE-627"]


@pytest.mark.parametrize(
    ("text", "options", "levels"),
    [
        (file_of(SILENT, SILENT), {}, ["info"]),
        (file_of(SILENT, SILENT), {"only": [idn(1)]}, ["info"]),
        (file_of(SILENT, SILENT), {"limit": 1}, ["info"]),
        (file_of(SILENT + " ¶ 9991 x"), {}, ["info"]),
        (file_of(SILENT + " ¶ 9991 x ¶ 9992 y"), {}, ["warning"]),
        (file_of(SILENT + " : Roman"), {}, []),
        (file_of(SILENT + " : Roman ¶ 9991 x ¶ 9992 y"), {}, ["warning"]),
        (file_of(SILENT, DNB + " ¶ 9991 x ¶ 9992 y"), {}, []),
        (file_of(SILENT), {"dialect": "dnb"}, []),
        (file_of(K10PLUS), {"context": [io.StringIO(file_of(SILENT))]}, []),
        ("", {}, []),
    ],
)
def test_a_dialect_that_no_mark_confirms_is_reported_once(text, options, levels):
    _, findings = converted_with_assumptions(text, **options)
    assert [finding.level for finding in findings if finding.rule == "dialect-assumed"] == levels


def test_the_notice_of_a_guess_does_not_change_the_notation_that_a_migration_writes():
    assert "4000 Flut" in run("migrate", "dissolve", stdin=file_of(SILENT)).stdout.decode()


PERSON = "002@ $0Tp1 ¶ 003@ $0<20> ¶ 007K $agnd$0100000020 ¶ 028A $dAda$aDeich ¶ 029R $9<21>$7Tb1$aAmt$4affi"
LINKS_TO_PERSON = "002@ $0Aau ¶ 003@ $0<1> ¶ 007G $iKXP$01 ¶ 021A $aFlut ¶ 028A $9<20>"


@pytest.mark.parametrize("dialect", [None, "k10plus"])
def test_an_authority_record_does_not_contradict_the_dialect(dialect):
    person = pica3(PERSON)
    for context in (io.BytesIO(person.encode()), parsed(person)[0]):
        (record,), findings = converted(pica3(LINKS_TO_PERSON), context=context, dialect=dialect)
        assert (record["100"]["a"], findings) == ("Deich, Ada", [])


def test_authority_records_do_not_decide_the_dialect(folder):
    persons = pica3(" ¶¶ ".join([PERSON] * 25))
    Path("persons.pp").write_text(persons, encoding="utf-8")
    Path("title.pp").write_text(pica3(LINKS_TO_PERSON), encoding="utf-8")
    Path("both.pp").write_text(f"{persons}\n\n{pica3(LINKS_TO_PERSON)}", encoding="utf-8")
    for files in (["persons.pp", "title.pp"], ["both.pp"]):
        (record,) = pica3marc.convert(files, on_finding=lambda finding: None)
        assert record["003"].data == "DE-627"


@pytest.mark.parametrize("expansion", ["$8Siel, Onno ; ID: gnd/{}", "$VTpv1$7gnd/{}$ASiel$DOnno"])
@pytest.mark.parametrize(
    ("gnd", "name", "rules"), [("100000020", "Deich, Ada", []), ("100000099", "Siel, Onno", ["link-unresolved"])]
)
def test_an_authority_record_with_another_gnd_number_does_not_replace_a_heading(expansion, gnd, name, rules):
    context = io.BytesIO(pica3(PERSON).encode())
    (record,), findings = converted(pica3(LINKS_TO_PERSON + expansion.format(gnd)), context=context)
    warnings = rules_of(finding for finding in findings if finding.rule.startswith("link-"))
    assert (record["100"]["a"], warnings) == (name, rules)


def test_each_mark_has_the_tag_or_the_word_by_which_it_is_looked_for():
    marks = list(catalogue_marks.UNION_CATALOGUE_MARKS)
    for catalogue in catalogue_marks.CATALOGUES.values():
        marks += [*catalogue.marks, *catalogue.marks_against_k10plus]
    for mark in marks:
        if mark.startswith((catalogue_marks.IN_ANY_FIELD, catalogue_marks.IN_A_HEADING)):
            assert any(word in mark for word in catalogue_marks.WORDS_OF_WIDE_MARKS), mark
        else:
            tag = mark.partition(" ")[0]
            assert "|" not in re.sub(r"\(.*\)", "", tag), mark
            re.compile(tag)


@pytest.mark.parametrize(
    ("field", "named"),
    [
        (("044K", [("9", idn(3)), ("8", "Deich ; ID: gnd/1-2")]), "K10plus"),
        (("044K", [("9", idn(3)), ("8", "Deich [GNDNR:1-2]")]), "SWB"),
        (("028A", [("a", "Alt"), ("#", "Alte")]), "hebis"),
    ],
)
def test_a_mark_that_many_fields_can_have_rejects_a_stray_record(field, named):
    def record(number, *more):
        return normalized([("002@", [("0", "Aa")]), ("003@", [("0", idn(number))]), ("021A", [("a", "Flut")]), *more])

    of_dnb = [record(number, ("007G", [("a", "DNB")])) for number in (4, 5)]
    _, findings = converted("\n".join([*of_dnb, record(1, field), ""]))
    assert [named in finding.message for finding in findings if finding.rule == "other-dialect"] == [True]
