"""The ledger's rows for one record come with the field that they belong to, as that field was read."""

import io

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.indexing import build_index
from pica3marc.pica.opening.inputs import Input
from pica3marc.pipeline.converter import Converter
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import ignore_finding
from support import parsed, pica3, rules_of, title


def fates_by_field(text, position=0):
    """Converts one record of the text. Returns a line such as `4201 a:mapped` for each field, and the findings."""
    record = parsed(text)[0][position]
    findings = []
    with build_index(Input([io.StringIO(text)], dialect="dnb"), (), Site(), ignore_finding) as index:
        ledger_rows = Converter(Settings(), index).convert(record, findings.append).ledger_rows
    assert [id(each.field) for each in ledger_rows] == [id(field) for field in record]
    lines = [" ".join([each.field.pica3, *(f"{row.code}:{row.fate}" for row in each.rows)]) for each in ledger_rows]
    return [line for line in lines if line[:4] not in ("0100", "0500")], rules_of(findings)


def test_rows_follow_the_order_of_the_record_and_tell_equal_fields_apart():
    lines, _ = fates_by_field(title("4060 120 S. ¶ 4234 Verweis ¶ 4060 120 S. ¶ 1100 1990"))
    assert lines == ["4000 a:mapped", "4060 a:mapped", "4234 a:unmapped", "4060 a:superseded", "1100 a:mapped"]


def test_a_repaired_value_has_its_row_with_the_field_as_it_was_read():
    lines, findings = fates_by_field(title("1500 /1GER ¶ 4201 Note"))
    assert (lines, findings) == (["4000 a:mapped", "1500 a:mapped", "4201 a:mapped"], ["value-repaired"])


def test_a_malformed_value_has_its_row_and_does_not_shift_the_others():
    lines, _ = fates_by_field(title("2110 xyz ¶ 1500 /1englisch/1fre ¶ 4201 Note"))
    assert lines == ["4000 a:mapped", "2110 0:unmapped", "1500 a:unmapped a:mapped", "4201 a:mapped"]


HIERARCHY = title(
    "4000 Werke ¶¶ 0100 <1> ¶ 0500 Ae ¶ 4000 #12#!<0>! ¶ 4006 *Abt. 2*Briefe ¶ 4201 Mit Register"
    " ¶¶ 0100 <2> ¶ 0500 Af ¶ 4000 #11#!<1>! ¶ 4004 *Bd. 1.*Jugend ¶ 4234 Verweis ¶ 4060 230 S.",
    "Ac",
)


def test_a_volume_whose_department_is_dissolved_has_rows_for_its_own_fields_only():
    lines, _ = fates_by_field(HIERARCHY, position=2)
    assert lines == ["4000 x:mapped 9:superseded", "4004 l:mapped a:mapped", "4234 a:unmapped", "4060 a:mapped"]


def test_a_dissolved_department_has_rows_for_its_fields():
    lines, _ = fates_by_field(HIERARCHY, position=1)
    assert lines == ["4000 x:superseded 9:superseded", "4006 l:superseded a:superseded", "4201 a:superseded"]


def test_a_twin_and_a_lone_field_have_their_own_rows():
    lines, _ = fates_by_field(
        title("4020 2-e ¶ 4201 $T01$ULatn%%Odin ¶ 4201 $T01$UCyrl%%Один ¶ 4201 $T02$UGrek%%δύο ¶ 4201 $T03$ULatn%%Tri")
    )
    assert lines == [
        "4000 a:mapped",
        "4020 a:mapped",
        *["4201 T:mapped U:mapped a:mapped"] * 3,
        "4201 T:internal U:internal a:mapped",
    ]


def test_a_title_in_three_scripts_is_mapped_in_each():
    lines, _ = fates_by_field(title("4000 $T01$ULatn%%Majak ¶ 4000 $T01$UCyrl%%Маяк ¶ 4000 $T01$UGrek%%Φάρος"))
    assert lines == ["4000 T:mapped U:mapped a:mapped"] * 3


def test_the_twin_of_a_surplus_field_is_surplus_too():
    first = "4000 $T01$ULatn%%Mir i more ¶ 4000 $T01$UCyrl%%Мир и море"
    lines, _ = fates_by_field(title(f"{first} ¶ 4000 $T02$ULatn%%Mir ¶ 4000 $T02$UCyrl%%Мир"))
    assert [line.split()[-1] for line in lines] == ["a:mapped", "a:mapped", "a:unmapped", "a:unmapped"]


def test_a_declaration_in_the_tables_gives_the_fate():
    assert fates_by_field(title("4700 |FE|Notiz"))[0] == ["4000 a:mapped", "4700 S:internal a:internal"]


def test_what_a_volume_inherits_from_an_expansion_is_mapped():
    lines, _ = fates_by_field(pica3("003@ $0<0> ¶ 002@ $0Af ¶ 021A $9<1>$YWerke$pHusum$JKran$gAc ¶ 021B $l2"))
    assert lines[0] == "4000 9:mapped Y:mapped p:mapped J:mapped g:internal"


def test_a_second_date_of_creation_is_lost_although_the_first_is_always_mapped():
    lines, _ = fates_by_field(title("0200 1240:01-02-99 ¶ 0200 1250:03-04-05"))
    assert lines == ["4000 a:mapped", "0200 0:mapped", "0200 0:unmapped"]
