import pytest

from pica3marc_mappings.dnb import sort_keys
from support import converted, converted_with_assumptions, pica3

BEFORE_2000 = "0200 1240:01-02-95"


def key_of_part(lines, type_="Af"):
    records, _ = converted(pica3(f"0100 <0> ¶ 0500 {type_} ¶ 4000 !<1>!Werke ¶ {lines}"))
    return records[0]["773"].get("q")


@pytest.mark.parametrize(
    ("numbering", "key"),
    [
        ("1", "11"),
        ("Nr. 617", "3617"),
        ("2011,3", "42011 13"),
        ("[19]95,2", "41995 12"),
        ("Teil 1, Bd. 02", "11 12"),
        ("Suppl.", "49999su"),
        ("N.F., Bd. 30,2", "49999nf 230 12"),
        ("Neue Folge, Band 3", "49999nf 13"),
        ("[Hauptbd.].", "aa"),
        ("Bd. 1/2.", "11 12"),
        ("Bd. 2. 1957/58", "12"),
        ("Reihe H", "h"),
        ("Reihe C", "c"),
        ("CD 2", "cd12"),
        ("Lösungen", "loe"),
        ("...", " "),
    ],
)
def test_a_numbering_has_a_sort_key(numbering, key):
    assert sort_keys.of_numbering(numbering) == key


@pytest.mark.parametrize(
    "numberings",
    [
        "Teilbd. 1|Teilband 2|Bdchn. 3|Studienbrief 4|5. Band|Band 5a|Halbband 10",
        "Bd. I|Bd. IV|Bd. V|vol. viii|Bd. IX|Bd. X|Bd. 11|XIX|Tome XL|Bd. CI",
        "Erster Band|Zweiter Teil|Dritter Band|Band vier|Siebtes Heft|Zwölfter Band|Einunddreißigster Band",
        "First part|2nd volume|Part three|Quatrième partie|Tenth book",
        "Bd. 1|Bd. 1, Teil II|Bd. 1, Teil 10|Bd. 2|Bd. 100|Erg.-Bd. 1|Ergänzungsband 2",
    ],
)
def test_keys_file_in_the_order_of_the_volumes(numberings):
    keys = [sort_keys.of_numbering(numbering) for numbering in numberings.split("|")]
    assert keys == sorted(set(keys))


@pytest.mark.parametrize(
    ("type_", "lines", "key"),
    [
        ("Af", "4004 Dritter Band", "13"),
        ("Af", "4004 Erste Hilfe", "erh"),
        ("Af", "4004 {H. 5. Deiche / von Ada Alt}", "15"),
        ("Af", "4004 {Deiche / von Ada Alt}", "de"),
        ("Af", "4004 *1995*", "41995"),
        ("Af", f"{BEFORE_2000} ¶ 4004 *1995*", "3995"),
        ("Af", f"{BEFORE_2000} ¶ 4004 *1981/84*", "3984"),
        ("Af", f"{BEFORE_2000} ¶ 4004 *5/6*", "16"),
        ("Af", f"{BEFORE_2000} ¶ 4004 *1999/00*", "42000"),
        ("Mf", "4004 *Serie 2* ¶ 4004 *H. 3*", "003"),
        ("Gf", "4004 Lieder", "li"),
        ("Kf", "4004 *1234-NW*", "41234 nw"),
        ("Kf", "4004 *12 34 Rechts 56 78 Hoch*", "812345678"),
        ("Kf", "4004 *0102,345*", "6102345"),
    ],
)
def test_the_key_of_a_part_depends_on_its_material_and_age(type_, lines, key):
    assert key_of_part(lines, type_) == key


@pytest.mark.parametrize(
    ("lines", "key"),
    [
        ("3000 Alt, Ada ¶ 4160 !<1>!Werke", "alanl"),
        ("3000 !<2>!Öhl, Udo [Tp1] ¶ 4140 !<1>!Werke", "oehunl"),
        ("4160 !<1>!Werke", "nel"),
        ("4160 #x#!<1>!Werke", "x"),
        ("4160 !<1>!Werke ; ...", None),
        ("4180 !<1>!Hefte", None),
    ],
)
def test_an_unnumbered_volume_of_a_set_files_by_author_and_title(lines, key):
    records, _ = converted(pica3(f"0100 <0> ¶ 0500 AF ¶ 4000 Die @neuen Lieder : Zusatz ¶ {lines}"))
    assert records[0]["830"].get("9") == key


def test_the_key_of_an_unnumbered_volume_is_an_assumption():
    text = pica3("0100 <0> ¶ 0500 AF ¶ 4000 Neue Lieder ¶ 4160 !<1>!Werke")
    _, findings = converted_with_assumptions(text)
    assert [finding.rule for finding in findings if "sort key" in finding.message] == ["value-assumed"]
    records, _ = converted(text, no_defaults=True)
    assert records[0]["830"].get("9") is None
