"""PICA3 that came through mail, a word processor, a PDF or the screen."""

import pytest

import pica3marc
from reading import FIRST, marc_of, plain, read, summarize
from support import converted, idn, lines_of, numbered_titles, pica3, rules_of, title

SERIAL = pica3("""
    0100 <1>
    0500 Abvz
    1100 1990
    1500 /1ger
    1700 /1XA-DE
    2010 0317-8471*
    2110 7700101-1
    3010 Alt, Ada$BHerausgeber
    4000 Der @Fährmann : Blätter / Amt
    4030 $T01$ULatn%%Ulm : Kran
    4030 $T01$UCyrl%%Ульм : Кран
    4244 f#Vereinigung von!<2>!--Abvz--: Möwe
""")


def clean():
    return read(SERIAL)[0]


@pytest.mark.parametrize(
    ("typed", "pasted"),
    [
        ("0100 ", "\u200e0100 "),
        ("0100 ", "0100 \u202a"),
        ("\n0500", "\u200b\n0500"),
        ("0500 ", "05\u200b00 \u200f"),
        ("1100 1990", "1100\u3000\u200e1990"),
        ("/1ger", "/\u20601g\xader"),
        ("XA-DE", "XA\u2013DE"),
        ("0317-8471", "0317\u20118471"),
        ("7700101-1", "7700101\u22121"),
        ("Alt, Ada", "Alt,\xa0Ada"),
        ("4000 ", "\u200b4000\u202f"),
        ("Der @", "Der\xa0@"),
        (" : Blätter / ", "\u202f:\xa0Blätter\u2009/ "),
        ("$T01$UCyrl%%", "\u200e$\u200eT01\u200f$UCyrl%\u200b%"),
        ("f#", "\u200ef\u200e#"),
        ("von!", "von!\u200e"),
        ("--Abvz--", "\u2014Abvz\u2014"),
        ("--Abvz--", "\u200e\u2013\u2013Abvz\u2013\u2013"),
        ("--Abvz--: Möwe", "\x1bI--Abvz--: Möwe\x1bN"),
    ],
)
def test_other_characters_do_not_count_in_tags_signs_and_identifiers(typed, pasted):
    assert read(SERIAL.replace(typed, pasted)) == (clean(), [])


def test_they_do_not_count_in_pica_plus_either():
    text = (
        plain(FIRST)
        .replace("$9", "$\u200e9\u200b")
        .replace("$bs", "$bs\u200f")
        .replace("003@ $0", "\u200e003@\xa0$0\u202a")
    )
    assert read(text) == (marc_of(FIRST), [])


@pytest.mark.parametrize("wording", ["Vereini\xadgung von", "Vereinigung\xa0von", "\u200eVereinigung\u2002 von"])
def test_they_do_not_count_in_a_designator(wording):
    (record,), _ = converted(title(f"4244 f#{wording}$tMöwe"))
    assert lines_of(record, "780")[0].startswith("780 04")


def test_catalogue_text_keeps_them():
    text = "\u200fHafen\xadbote\u200f : 1914\u20131918, Nr.\xa07 / \u202bAmt\u202c"
    (record,), findings = converted(title(f"4000 {text}"))
    assert (record["245"].get_subfields("a", "b", "c"), findings) == (text.replace(" / ", " : ").split(" : "), [])


def test_a_message_shows_them_as_escapes():
    (finding,) = converted(title("40\u20130 Fl\u200but"))[1]
    assert finding.message.endswith(r"40\u20130 Fl\u200but")


LONG = "Handel und Schiffahrt an der Nordsee im Spiegel der Akten"


@pytest.mark.parametrize(
    ("above", "rest"),
    [
        ("Häfen der", "Wattenküste / Ada Alt"),
        ("Häfen von 1850 bis", "1950 im Spiegel der Akten"),
        ("Häfen zwischen 1200 und", "1500 nach den Zollbüchern"),
        ("Häfen zwischen 1200 und", "1500"),
        (LONG, "2000 Jahre danach"),
        ("Häfen der", "1950er Jahre"),
        ("Häfen der", "20er Jahre"),
        ("Häfen", "1850-1950"),
        ("Häfen", ": Bau und Betrieb"),
    ],
)
def test_a_wrapped_line_is_joined_with_a_warning(above, rest):
    records, findings = read(title(f"4000 {above}\n{rest}\n4030 Ulm"))
    assert records == read(title(f"4000 {above} {rest}\n4030 Ulm"))[0]
    assert [(finding.rule, finding.line) for finding in findings] == [("wrapped-line", 4)]


@pytest.mark.parametrize("place", ["Blätter für", "021A $a"])
def test_a_wrapped_line_of_plain_is_joined_too(place):
    records, findings = read(plain(FIRST).replace(place, place.replace(" ", "\n")))
    assert (records, rules_of(findings)) == (marc_of(FIRST), ["wrapped-line"])


def test_a_wrapped_header_does_not_change_what_counts_as_indented():
    header = f"PPN: {idn(1)}\nEingabe: 1240:01-02-20 Änderung: 1240:04-03-21 09:15:02 Status:\n     1240:01-02-20\n"
    (record,), findings = converted(f"{header}0500 Aa\n4000 Flut Nr.\n     327\n")
    assert (record.title, findings) == ("Flut Nr. 327", [])


def test_other_blanks_do_not_count_around_the_number_in_an_expansion_of_k10plus():
    text = title("3000 !<2>!Alt, Ada ; ID: gnd/1-2$BVerfasserIn$4aut")
    assert read(text.replace(" ; ID: ", "\xa0;\xa0ID:\xa0"), dialect="k10plus") == read(text, dialect="k10plus")


@pytest.mark.parametrize(
    "line",
    ["42o1 Notiz", "420 Notiz", "42011 Notiz", "4201Notiz", "4201: Notiz", "4 201 Notiz", "-----", "> 4201 Notiz"],
)
def test_a_line_that_looks_like_a_mistyped_tag_is_not_joined(line):
    records, findings = read(title(f"4000 Flut\n{line}"))
    assert (records, rules_of(findings)) == (read(title("4000 Flut"))[0], ["bad-line"])


@pytest.mark.parametrize("line", ["1500 /1ger", "1100 1999", "2000 kart. : DM 5.00", "2000 978-3-16-148410-0*"])
def test_a_field_that_is_only_out_of_order_stays_a_field(line):
    assert read(title(f"4000 {LONG}\n{line}")) == read(title(f"{line}\n4000 {LONG}"))


def test_nothing_is_joined_to_a_code():
    records, findings = read(pica3("0100 <1> ¶ 0500 Aa ¶ bitte prüfen ¶ 4000 Flut"))
    assert (records, rules_of(findings)) == (read(pica3("0100 <1> ¶ 0500 Aa ¶ 4000 Flut"))[0], ["bad-line"])


def test_an_indented_field_is_read_as_one_with_a_warning():
    records, findings = read(SERIAL.replace("\n4244", "\n  4244"))
    assert (records, rules_of(findings)) == (clean(), ["wrapped-line"])


@pytest.mark.parametrize("between", ["\n\n", ""], ids=["a wider gap between records", "the same gap"])
@pytest.mark.parametrize("record", [SERIAL, plain(FIRST)], ids=["PICA3", "Plain"])
def test_double_spaced_records_are_read_whole(record, between):
    two = [record, record.replace(idn(1), idn(3))]
    records, findings = read(between.join(text.replace("\n", "\n\n") for text in two))
    assert records == read("\n".join(two))[0]
    assert summarize(findings) == [("record-boundary", "warning", idn(n)) for n in (1, 3)]


def test_a_record_that_an_empty_line_parts_before_its_title_is_read_whole():
    records, findings = read(SERIAL.replace("\n2010", "\n\n2010"))
    assert (records, [(finding.level, finding.line) for finding in findings]) == (clean(), [("warning", 6)])


@pytest.mark.parametrize(
    ("start", "rest"),
    [
        ("0100 <1> ¶ 0500 Aa ¶ 4000 Flut", "4030 Ulm ¶ 4201 Eins ¶ 4201 Zwei"),
        ("0100 <1> ¶ 0500 Aa ¶ 4000 Flut ¶    und Ebbe", "4030 Ulm ¶ E001 x ¶ 7100 Z 1 ¶ E002 x ¶ 4801 Alt"),
        ("002@ $0Aa ¶ 003@ $0<1> ¶ 021A $aFlut", "033A $pUlm ¶ 037A $aEins"),
    ],
)
def test_a_record_that_an_empty_line_parts_after_its_title_is_read_whole(start, rest):
    records, findings = read(pica3(f"{start} ¶¶ {rest}"))
    assert records == read(pica3(f"{start} ¶ {rest}"))[0]
    assert summarize(findings) == [("record-boundary", "warning", idn(1))]


@pytest.mark.parametrize("rest", ["1100 1999 ¶ 4030 Ulm", "4030 Ulm ¶ 1100 1999", "4000 Ebbe ¶ 4030 Ulm"])
def test_fields_that_may_be_of_another_record_are_not_joined(rest):
    records, findings = read(pica3(f"0100 <1> ¶ 0500 Aa ¶ 4000 Flut ¶¶ {rest}"))
    assert ("Ulm" in str(records), summarize(findings)) == (False, [("record-boundary", "error", "")])


@pytest.mark.parametrize("fragment", ["0100 <5> ¶ 1100 1999", "0500 Aa", "4000 Flut ¶ 4030 Ulm", "0100 <5> ¶ 0100 <6>"])
def test_a_record_with_only_one_of_idn_type_and_title_is_rejected(fragment):
    records, findings = read(f"{SERIAL}\n{pica3(fragment)}\n{numbered_titles(1, 7)}")
    assert len(records) == 2
    assert {(finding.rule, finding.level) for finding in findings} == {("record-boundary", "error")}


def test_a_script_may_parse_a_few_lines():
    assert next(pica3marc.parse("4000 Flut")).value("4000", "a") == "Flut"


DATES = "Eingabe: 1240:18-11-99 Änderung: 1240:04-03-21 09:15:02 Status: 1240:18-11-99"


@pytest.mark.parametrize(
    "header",
    [
        "PPN: {idn}\n{dates}\n",
        "IDN: {idn}\n\n{dates}\n\n",
        "PPN: {idn}  {dates}\n",
        "{dates}\n\n0100 {idn}\n",
        "{dates}\n0100 {idn}\n",
        "SET: S1 [2] TTL: 1  PPN: {idn}\nSEITE1 .\n\n" + DATES.replace("Status: ", "Status:\n") + "\n",
        "SET: S1 [2] TTL: 1\nPPN: {idn}\n{dates}\n",
    ],
)
@pytest.mark.parametrize("gap", ["", "\n"])
def test_header_lines_need_no_set(header, gap):
    text = gap.join(header.format(idn=idn(n), dates=DATES) + f"0500 Aa\n4000 Teil {n}\n" for n in (1, 2))
    records, findings = read(text)
    shown = [[line for line in record if line[:3] in ("001", "005", "245")] for record in records]
    assert (shown, findings) == ([[f"001 {idn(n)}", "005 20210304091502.0", f"245 00 $aTeil {n}"] for n in (1, 2)], [])


@pytest.mark.parametrize("library", ["", "[ILN: 2] Ulm\n", "[002 ]\n"])
def test_each_item_line_opens_an_item(library):
    items = "".join(f"{library}7001 01-02-20 : z\n7100 A {n}\n" for n in (1, 2))
    (record,), _ = converted(title("4000 Flut") + items, holdings=True)
    assert [field["g"] for field in record.get_fields("924")] == ["A 1", "A 2"]


@pytest.mark.parametrize(
    ("line", "owner"), [("[Archiv]", None), ("ILN 12", None), ("[ILN:\u200e 12] Archiv", "Archiv")]
)
def test_items_below_an_odd_library_line_do_not_go_to_the_library_above(line, owner):
    items = f"[ILN: 11] Ulm\n7001 01-02-20 : z\n7100 A 1\n{line}\n7001 01-02-20 : z\n7100 A 2\n"
    (record,), _ = converted(title("4000 Flut") + items, holdings=True, profile="standard")
    assert [(field.get("a"), field["h"]) for field in record.get_fields("852")] == [("Ulm", "A 1"), (owner, "A 2")]
