import pytest

from check_support import cases, faults_in, messages_of, other
from support import pica3, run, title

RENEW = "correct the IDN, or download this record again"


@cases({
    "to itself": ("Aa", "4249 !<0>!", "<0> 4249 [<0>] link to the other record, not to this one"),
    "to another": ("Aa", "4249 !<1>!"),
})  # fmt: skip
def test_a_record_does_not_link_to_itself(type_, lines, expected):
    assert messages_of("link-to-self", lines, type_) == expected


@cases({
    "a title that is not at hand": ("Aa", "4249 !<1>!--Aa--: Flut", "<0> 4249 [<1>] <1> is neither in the input nor in --context; add its file with --context to check this link"),
    "a title that is at hand": ("Aa", "4249 !<1>!" + other("Aa")),
    "a person": ("Aa", "3000 !<1>!Alt, Ada [Tp1]"),
})  # fmt: skip
def test_a_link_that_cannot_be_checked_is_named(type_, lines, expected):
    assert messages_of("link-target-missing", lines, type_) == expected


@cases({
    "another title": ("Aa", "4249 !<2>!--Aa--: Watt ¶ 4249 !<1>!--Aa--: Ebbe" + other("Aa"), f'<0> 4249 [Ebbe] <1> is called "Flut"; {RENEW}'),
    "another filing title": ("Aa", "4249 !<1>!--Aa--: Ebbe" + other("Aa", "3220 Flut / B"), f'<0> 4249 [Ebbe] <1> is called "Flut / B"; {RENEW}'),
    "the title": ("Aa", "4249 !<1>!--Aa--: FLUT" + other("Aa")),
    "the filing title": ("Aa", "4249 !<1>!--Aa--: [Flut / B]" + other("Aa", "3220 Flut / B")),
    "the filing title without its qualifier": ("Aa", "4249 !<1>!--Aa--: [Ebbe]" + other("Aa", "3220 Ebbe <Ulm> <1990>")),
    "the uniform title": ("Aa", "4249 !<1>!--Aa--: [Werke]" + other("Aa", "3210 Werke")),
    "a creator with no type mark": ("Af", "4000 !<1>!Sielacht Nord: Flut" + other("Ac")),
    "a title with a colon": ("Af", "4000 !<1>!Alt, Ada: ein Leben" + other("Ac", "4000 Alt, Ada: ein Leben")),
    "a title with words in brackets": ("Aa", "4249 !<1>!--Aa--: Ebbe und Flut" + other("Aa", "4000 Ebbe [und] Flut")),
    "another author": ("Aa", "4249 !<1>!--Aa--Ast, Anna: Flut" + other("Aa", "3000 Busch, Bruno"), f'<0> 4249 [Ast, Anna] <1> is by "Busch, Bruno"; {RENEW}'),
    "another body, with no type mark": ("Af", "4000 !<1>!Sielacht Nord: Flut" + other("Ac", "3100 Deichamt"), f'<0> 4000 [Sielacht Nord] <1> is by "Deichamt"; {RENEW}'),
    "the author in another form": ("Aa", "4249 !<1>!--Aa--Ast, Anna /von [Tp1]: Flut" + other("Aa", "3000 !<5>!Ast, Anna")),
    "an author whose name is not at hand": ("Aa", "4249 !<1>!--Aa--Ast, Anna: Flut" + other("Aa", "3000 !<5>!")),
    "the title without the subseries": ("Aa", "4249 !<1>!--Abvz--: Flut" + other("Abvz", "4005 Ausgabe Nord")),
    "the title with the subseries": ("Aa", "4249 !<1>!--Abvz--: Flut. Ausgabe Nord" + other("Abvz", "4005 Ausgabe Nord")),
    "another subseries": ("Aa", "4249 !<1>!--Abvz--: Flut. Süd" + other("Abvz", "4005 Nord"), f'<0> 4249 [Flut. Süd] <1> is called "Flut : Nord"; {RENEW}'),
    "a volume with another author than its set": ("Aa", "4249 !<1>!--Af--Ast, Anna: Ebbe" + other("Af", "3000 Busch, Bruno ¶ 4000 !<2>!")),
    "no expansion": ("Aa", "4249 !<1>!" + other("Aa")),
    "a target with no title of its own": ("Aa", "4249 !<1>!--Af--: Ebbe" + other("Af", "4000 !<2>!")),
    "an expansion in the original script": ("Aa", "4249 $T01$UCyrl%%!<1>!--Aa--: Прилив" + other("Aa")),
})  # fmt: skip
def test_an_expansion_names_the_title_of_its_target(type_, lines, expected):
    assert messages_of("stale-expansion", lines, type_) == expected


@pytest.mark.parametrize(("shown", "count"), [("Ausgabe Nord", 0), ("Ausgabe Süd", 1)])
def test_the_expansion_in_a_dump_names_the_subseries_of_its_target(shown, count):
    source = f"003@ $0<0> ¶ 002@ $0Aa ¶ 021A $aEbbe ¶ 039D $aVgl.$9<1>$gAbvz$YFlut$O{shown}"
    target = "003@ $0<1> ¶ 002@ $0Abvz ¶ 021A $aFlut ¶ 021C $aAusgabe Nord"
    assert [fault.finding.rule for fault in faults_in(pica3(f"{source} ¶¶ {target}"))] == ["stale-expansion"] * count


PERSON = "003@ $0<1> ¶ 002@ $0Tp1 ¶ 028A $dAda$aAlt"


def test_a_title_change_does_not_lead_to_an_authority_record():
    expected = ["<0> 4244 [<1>] <1> is an authority record; link to a title"]
    assert messages_of("link-to-authority", "4244 f#!<1>!--Tp1--: Alt, Ada") == expected
    assert messages_of("link-to-authority", "4244 f#!<1>!", context=PERSON) == expected
    assert messages_of("link-target-missing", "4244 f#!<1>!", context=PERSON) == []
    assert messages_of("link-to-authority", "4244 f#!<1>!--Aa--: Flut ¶ 4249 !<2>!--Tu1--: Edda") == []


def test_the_text_sums_up_many_missing_targets_and_the_other_formats_list_them():
    links = [f"4249 !<{number}>!--Aa--: Flut" for number in range(1, 7)]
    record = title(" ¶ ".join([*links, "4180 !<9>!Reihe ; 4", "0502 audio$bv"]))
    lines = run("check", stdin=record).stdout.decode().splitlines()
    assert lines[0].endswith("[type-term-mismatch]")
    assert lines[2:4] == [
        "info: 7 links were not checked, since their titles are not in your files [link-target-missing]",
        "    1 in 4180, 6 in 4249",
    ]
    assert run("check", "--format", "csv", stdin=record).stdout.count(b"link-target-missing") == 7
    assert (
        run("check", "--fail-on", "link-target-missing", stdin=record, exits=1).stdout.count(b"is neither in the input")
        == 7
    )
    assert run("check", stdin=title(" ¶ ".join(links[:5]))).stdout.count(b"is neither in the input") == 5
