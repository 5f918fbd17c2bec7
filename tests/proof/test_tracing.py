import gc

import pytest

from pica3marc import Record
from pica3marc.dialects.site_mapping import Site
from pica3marc.items.exporter import ItemFiles
from proof_support import as_text, became, example_maker, examples, from_linked_records
from support import SAMPLES, converted, lines_of, pica3, title

DEPARTMENT = """
    0100 <1> ¶ 0500 Af ¶ 4000 #11#!<2>! ¶ 4004 *Bd. 1*Bockmühlen ¶ 4201 Mit Karte ¶¶ 0100 <2> ¶ 0500 Ae
    4000 #12#!<3>! ¶ 4006 *Abt. 2*Windmühlen ¶ 4201 Mit Register ¶¶ 0100 <3> ¶ 0500 Ac ¶ 4000 Mühlenkunde
"""


def traced(lines, type_="Aa", **options):
    return examples(title(lines, type_), **options)[0]


def items(count):
    return " ¶ ".join(f"E{n:03} 01-02-20 : x ¶ 7100 Mag {n}" for n in range(1, count + 1))


def test_lines_that_share_a_field_have_each_their_own_subfields():
    example = traced("1100 1984 ¶ 4030 Husum : Deichverlag ¶ 4060 230 S. ¶ 4062 22 cm")
    assert became(example, "4060") == [["300 $a230 S."]]
    assert became(example, "4062") == [["300 $c22 cm"]]
    assert became(example, "4030") == [["264 $aHusum $bDeichverlag"]]
    assert became(example, "1100") == [["008 06:s 07-10:1984 11-14:    ", "264 $c1984"]]


def test_a_code_is_traced_to_the_positions_that_it_decides_even_if_it_confirms_the_default():
    assert became(traced("1500 /1ger"), "1500") == [["008 35-37:ger", "041 $ager"]]


def test_lines_with_one_tag_are_told_apart_even_if_they_read_the_same():
    example = traced("4201 Flut ¶ 4201 Ebbe ¶ 4201 Flut ¶ 5100 :f Karte ¶ 5110 :f Karte")
    assert became(example, "4201") == [["500 $aFlut"], ["500 $aEbbe"], ["500 $aFlut"]]
    field_indexes = [{part.field_index for part in line.marc_parts} for line in example.title_lines[3:]]
    assert all(field_indexes)
    assert sum(map(len, field_indexes)) == len(set().union(*field_indexes))


def test_a_field_that_the_profile_gives_once_comes_from_all_its_lines():
    example = traced("4000 Karte ¶ 5100 :f Karte ¶ 5110 :f Karte", profile="standard")
    assert became(example, "5100") == became(example, "5110") == [["655 $aKarte $2gnd"]]
    assert became(example, "4000") == [["245 $aKarte."]]


def test_a_field_is_followed_to_the_tag_that_the_profile_gives_it():
    assert [fields[0][:3] for fields in became(traced("2115 <7>"), "2115")] == ["889"]
    assert [fields[0][:3] for fields in became(traced("2115 <7>", profile="standard"), "2115")] == ["035"]


@pytest.mark.parametrize("profile", ["native", "standard"])
def test_each_twin_has_its_own_field(profile):
    pair = "4201 $T0{0}$UCyrl%%{1} ¶ 4201 $T0{0}$ULatn%%{2}"
    example = traced(f"{pair.format(1, 'Маяк', 'Majak')} ¶ {pair.format(2, 'Свет', 'Svet')}", profile=profile)
    assert became(example, "4201") == [["880 $aМаяк"], ["500 $aMajak"], ["880 $aСвет"], ["500 $aSvet"]]


def test_each_line_has_the_rows_of_its_own_subfields():
    plain = "003@ $0<0> ¶ 002@ $0Aa ¶ 021A $aFlut ¶ 037A $a ¶ 037A $T01$UCyrl$aМаяк$Qx ¶ 037A $aEbbe ¶ 037A $T01$ULatn$aMajak"
    (example,) = examples(pica3(plain))
    fates = [" ".join(f"{row.code}:{row.fate}" for row in line.rows) for line in example.title_lines[3:]]
    assert fates == ["a:internal", "T:mapped U:mapped a:mapped Q:unmapped", "a:mapped", "T:mapped U:mapped a:mapped"]


def test_a_malformed_value_has_its_fate_in_its_own_place():
    example = traced("2010 siehe dort*Jahrespreis ¶ 2000 9,78301E+12* ¶ 2000 978-3-00-999992-6*Leinen")
    fates = [[row.fate for row in line.rows] for line in example.title_lines[3:]]
    assert fates == [["unmapped", "mapped"], ["unmapped"], ["mapped", "mapped"]]


def test_what_comes_from_a_linked_record_is_marked_and_what_the_link_says_itself_is_not():
    lines = "4244 f#Fortsetzung von!<1>!--Abvz--: Alt ¶¶ 0100 <1> ¶ 0500 Abvz ¶ 2110 7700404-8 ¶ 4000 Flut"
    assert from_linked_records(traced(lines, "Abvz")) == {"<1>": ["780 $tFlut $w(DE-600)7700404-8"]}
    assert from_linked_records(traced(lines, "Abvz", resolve=False)) == {"<1> expanded": ["780 $tAlt"]}


def test_a_name_comes_from_the_expansion_or_from_the_authority_record():
    line, person = "3010 !<1>!Mast, Eva [Tp1]$BHrsg.", "003@ $0<1> ¶ 002@ $0Tp1 ¶ 028A $dEva$aMast-Rah"
    assert from_linked_records(traced(line)) == {"<1> expanded": ["700 $aMast, Eva"]}
    assert from_linked_records(traced(line, context=person)) == {"<1>": ["700 $aMast-Rah, Eva"]}


def test_a_volume_shows_what_it_has_from_its_department_and_from_its_set():
    volume, department, _ = examples(pica3(DEPARTMENT))
    (lines,) = volume.trace.departments.values()
    assert {line.field.pica3: as_text(line.marc_parts, volume.trace.marc) for line in lines[1:]} == {
        "4006": ["245 $nAbt. 2, $pWindmühlen"],
        "4201": ["500 $aMit Karte. - Abt.: Mit Register"],
    }
    assert from_linked_records(volume)["<3>"] == ["245 $aMühlenkunde"]
    assert became(volume, "4004") == [["245 $nBd. 1 $pBockmühlen"]]
    assert (department.trace.marc, department.volumes) == ((), [volume.conversion.record.idn])


def test_a_volume_keeps_the_fate_of_its_own_level_beside_that_of_its_department():
    text = "003@ $0<1> ¶ 002@ $0Af ¶ 021A $9<2> ¶ 021B $l$aEins ¶¶ 003@ $0<2> ¶ 002@ $0Ae ¶ 021A $9<3> ¶ 021D $l2$aZwei"
    volume, _ = examples(pica3(text))
    assert [row.fate for row in volume.title_lines[-1].rows] == ["internal", "mapped"]


def test_a_line_is_traced_although_the_department_says_the_same():
    name = "3010 !<9>!Mast, Eva [Tp1]"
    volume = examples(pica3(DEPARTMENT.replace("4201 Mit Karte", name).replace("4201 Mit Register", name)))[0]
    assert "$aMast, Eva" in became(volume, "3010")[0][0]


@pytest.mark.parametrize("count", [2, 6])
@pytest.mark.parametrize(("profile", "made"), [("native", "924 $g"), ("standard", "852 $h"), ("koha", "952 $o")])
def test_each_item_has_its_own_field(profile, made, count):
    example = traced(items(count), profile=profile, holdings=True)
    assert became(example, "7100") == [[f"{made}Mag {n}"] for n in range(1, count + 1)]


def test_items_that_read_the_same_have_each_their_own_field():
    example = traced(items(5).replace("Mag 2", "Mag 1").replace("Mag 4", "Mag 1"), holdings=True)
    assert len({part.field_index for item in example.items for part in item[-1].marc_parts}) == 5


def test_an_item_is_traced_into_its_holdings_record_and_its_row_and_that_of_another_library_is_not():
    lines = f"[ILN: 11] Stadt ¶ {items(1)} ¶ [ILN: 12] Kreis ¶ {items(1).replace('Mag', 'LS')}"
    example = traced(lines, profile="folio", library=("12",), item_files=ItemFiles("marc", table=True))
    assert became(example, "7100") == [[], ["852 $hLS 1", "row $call_numberLS 1"]]
    assert "--library" in example.items[0][-1].rows[0].reason


def test_a_rule_of_a_site_is_traced_and_one_that_fails_on_other_values_does_no_harm():
    source = """
from pica3marc_mappings import Entry, MarcField, Rule, Sign, builds
ENTRIES = [Entry("4998", "098Z", "Shelf", Sign("a", "…"))]
RULES = [Rule("4998", builds("599", reads="a")(lambda f, c: [MarcField("599", "  ", [("a", {"m": "Stacks"}[f.get("a")])])]))]
"""
    assert became(traced("4998 m", site=Site("site.py", source)), "4998") == [["599 $aStacks"]]


def test_a_record_of_very_many_lines_is_not_traced():
    example = traced(" ¶ ".join(f"4201 Note {n}" for n in range(700)))
    assert not any(line.is_traced or line.marc_parts for line in example.title_lines)


def test_converting_the_export_does_not_hold_on_to_the_targets_of_links(monkeypatch):
    def records_in_memory():
        gc.collect()
        return sum(isinstance(thing, Record) for thing in gc.get_objects())

    monkeypatch.setattr("pica3marc.links.index.CACHED_TARGETS", 8)
    monkeypatch.setattr("pica3marc.links.resolver.KEPT_TARGETS", 8)
    chain = "\n".join(title(f"0100 <{n}> ¶ 4249 !<{n + 1}>!") for n in range(300))
    with example_maker(chain) as (maker, positions):
        before = records_in_memory()
        assert sum(len(conversion.batch.results) for conversion in maker.convert(positions)) == 300
        assert records_in_memory() - before < 100


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
@pytest.mark.parametrize("profile", ["native", "koha"])
def test_the_marc_is_that_of_convert_and_each_field_is_explained(sample, profile):
    text = sample.read_text(encoding="utf-8")
    records, _ = converted(text, profile=profile)
    traces = [example for example in examples(text, profile=profile) if example.trace.marc]
    for record, example in zip(records, traces, strict=True):
        marc = example.trace.marc
        data = [f"{f.tag} {f.indicators.replace(' ', '#')} {''.join(f'${c}{v}' for c, v in f.subfields)}" for f in marc]
        data = [line.replace("\x98", "‹").replace("\x9c", "›") for line in data if line[:3].isdigit() and line >= "010"]
        assert data == [line for line in lines_of(record)[1:] if line >= "010"]
        explained = {
            part.field_index for line in example.title_lines for part in line.marc_parts
        } | example.trace.default_fields
        # The 689 that closes a chain is there as long as any of its members is.
        assert [field.tag for index, field in enumerate(marc) if index not in explained] in ([], ["689"])
