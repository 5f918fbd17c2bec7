import pytest

from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.tables.items import Address, HoldingsPoint, HoldingsRun, Item, Owner, items_of
from support import converted, idn, lines_of, parsed, pica3, rules_of, title, written

ITEM = "E001 01-02-21 : x ¶ 7100 Z 12"


def described(text):
    (record,), _ = parsed(text)
    return [DNB.items.describe(item) for item in items_of(record)]


@pytest.mark.parametrize(
    ("lines", "owner"),
    [
        (f"[ILN: 1 ELN: 0101] Leipzig ¶ {ITEM}", "$bDE-101"),
        (f"[ILN: 0002] ¶ {ITEM}", "$bDE-101"),
        (f"[ILN: 11 ELN: 0011] Stadtbibliothek ¶ {ITEM}", "$bStadtbibliothek"),
        (f"[ILN: 11] Stadtbibliothek ¶ {ITEM} ¶ 4800 !<1>!Zweigstelle", "$bZweigstelle"),
        (f"[ILN: 11] ¶ {ITEM}", ""),
        (f"{ITEM} ¶ 4800 !<1>!", ""),
        (ITEM, ""),
    ],
)
def test_an_owner_is_what_the_record_names_or_a_warning(lines, owner):
    (record,), findings = converted(title(lines), holdings=True, isil="DE-999")
    assert lines_of(record, "924") == [f"924 0# {owner}$gZ 12"]
    assert ("item-owner-unknown" in rules_of(findings)) == (not owner)


def test_a_dump_names_the_owner_by_its_isil():
    text = pica3("002@ $0Aa ¶ 021A $aFlut ¶ 101@ $a11 ¶ 247C/01 $9<1>$TDE-Si1$aSielort StB")
    assert described(text)[0].owner == Owner("DE-Si1", idn(1), "11", "Sielort StB")


def test_all_parts_of_an_item():
    lines = """
        E001 01-02-21 : x ¶ 4801 Geschenk ¶ 7100 Z 12 ((ab 1994)) @ u % k ¶ 7101 Z 9 ((bis 1993)) ¶ 7109 !!Magazin!! ; M 3
        7120 /v1/b1990/V4/E1993; /v6/b1995- ¶ 7135 =u https://example.org/=z frei ¶ 7800 <2> ¶ 8031 2. Ex.
        8032 #1#1.1990 - ¶ 8033 [N=5] ¶ 8100 2021/42 ¶ 8598 L7
    """
    assert described(title(lines.rstrip(" "), "Abvz")) == [
        Item(
            number=idn(2),
            local_number="L7",
            accession_number="2021/42",
            entered="2021-02-01",
            location="Magazin",
            call_number="Z 12",
            further_call_numbers="M 3; Z 9 (bis 1993)",
            loan_code="u",
            interlibrary_loan="k",
            statement="2. Ex. 1.1990 -",
            runs=[
                HoldingsRun(HoldingsPoint("1", year="1990"), HoldingsPoint("4", year="1993")),
                HoldingsRun(HoldingsPoint("6", year="1995"), is_open=True),
            ],
            statement_notes=["[N=5]"],
            notes=["ab 1994"],
            staff_notes=["Geschenk"],
            addresses=[Address("https://example.org/", "frei")],
        )
    ]


@pytest.mark.parametrize(
    ("subfields", "text"),
    [
        ("$d1$j1990$n4$k1993$0 $d6$j1995$6", "1.1990-4.1993; 6.1995-"),
        ("$j1990$j1992", "1990; 1992"),
        ("$j1990$k1993$d6$j1995", "1990-1993; 6.1995"),
        ("$d1$n2$j1998$k1999", "1.1998-2.1999"),
        ("$d1$d3$j1998$j2000", "1.1998; 3.2000"),
        ("$6$d1$n19$d36$j1920$k1939$j1956", "1.1920-19.1939; 36.1956-"),
        ("$d1$n2$d4$n17$j2004$k2017", "1-2; 4-17; 2004-2017"),
        ("$d5$e2$b3$c4$j1994", "5.1994,2(3.4.)"),
    ],
)
def test_runs_as_text(subfields, text):
    assert described(pica3(f"002@ $0Abvz ¶ 021A $aFlut ¶ 231@/01 {subfields}"))[0].holdings == text


def owners_and_marks(lines):
    (record,), findings = converted(title(lines), holdings=True)
    items = ", ".join(f"{field.get('b', '-')} {field.get('g', '-')}" for field in record.get_fields("924"))
    return items, [finding.line for finding in findings if finding.rule == "item-boundary"]


@pytest.mark.parametrize(
    "openers", ["7001|7001|7001", "E001|E001|E002", "E001 x|E001|E002 x", "E002|E001|E002", "7001 x|7001 x|7001"]
)
def test_each_item_line_opens_an_item(openers):
    lines = "{} ¶ 7100 A ¶ {} ¶ 7100 B ¶ {} ¶ 7100 C".format(*openers.split("|"))
    assert owners_and_marks(lines) == ("- A, - B, - C", [])
    for notation in ("pica3", "plain"):
        again, _ = written(parsed(title(lines))[0], notation)
        assert sorted(item.call_number for item in described(again)) == ["A", "B", "C"]


@pytest.mark.parametrize("opener", ["7001", "7001 x"])
@pytest.mark.parametrize(
    ("lines", "items", "warned"),
    [
        ("{Ulm} ¶ {0} ¶ 7100 A ¶ {Kiel} ¶ 4801 Alt ¶ {0} ¶ 7100 B", "Ulm A, Kiel B", []),
        ("{0} ¶ {Ulm} ¶ 7100 A ¶ {Kiel} ¶ {0} ¶ 7100 B", "Ulm A, Kiel B", []),
        ("{0} ¶ 7100 A ¶ [ILN: 11] ¶ {Kiel} ¶ {0} ¶ 7100 B", "- A, Kiel B", []),
        ("{0} ¶ 7100 A ¶ {Ulm} ¶ {0} ¶ 7100 B ¶ {Kiel}", "Ulm A, Kiel B", []),
        ("{0} ¶ {Ulm} ¶ {0} ¶ 7100 B", "Ulm -, - B", []),
        ("{0} ¶ 7100 A ¶ {Kiel} ¶ {0} ¶ 7100 B", "Kiel A, - B", [6]),
    ],
)
def test_an_owner_above_an_item_line_is_placed_right_or_with_a_warning(opener, lines, items, warned):
    text = lines.format(opener, Ulm="4800 !<1>!Ulm", Kiel="4800 !<2>!Kiel")
    assert owners_and_marks(text) == (items, warned)
