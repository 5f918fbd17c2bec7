import pytest

from check_support import cases, messages_of, other

RULE = "hierarchy-type"
TOP = other("Ac", number=2)
PIECE_IN_TOP = other("AE", "4160 !<2>! ; 1") + TOP
NO_SET = "a dependent part takes its title from its set; link to the set in 4000"
NO_PART = "this type is for a part of a set; link to the set in 4160, or change 0500"
CIRCLE = "is itself a part of this record; remove one of the links"


def about_the_first(lines, type_):
    return [line for line in messages_of(RULE, lines, type_) if line.startswith("<0>")]


@cases({
    "two records": ("Ae", "4000 !<1>!" + other("Ae", "4000 !<0>!"), f"<0> 4000 [<1>] <1> {CIRCLE}", f"<1> 4000 [<0>] <0> {CIRCLE}"),
    "three records, and one outside": ("Af", "4000 !<1>!" + other("AE", "4160 !<2>!") + other("Ac", "4180 !<3>!", 2) + other("Advz", "4180 !<9>! ¶ 4181 !<1>!", 3), f"<1> 4160 [<2>] <2> {CIRCLE}", f"<2> 4180 [<3>] <3> {CIRCLE}", f"<3> 4181 [<1>] <1> {CIRCLE}"),
    "a link to itself has its own rule": ("Af", "4000 !<0>!"),
    "two ways to one set": ("Af", "4000 !<1>! ¶ 4160 !<2>!" + PIECE_IN_TOP),
})  # fmt: skip
def test_links_upwards_do_not_run_in_a_circle(type_, lines, expected):
    assert messages_of("link-cycle", lines, type_) == expected


@pytest.mark.parametrize(
    ("type_", "tag", "allowed", "advice"),
    [
        ("Af", "4000", "cbpeE", "*c or *b or *E"),
        ("Av", "4000", "cbpeE", "*c or *b or *E"),
        ("Ae", "4000", "ce", "*c"),
        ("AF", "4140", "Ebpe", "*E or *b"),
        ("AF", "4160", "cbpe", "*c or *b"),
        ("AE", "4160", "cbpe", "*c or *b"),
        ("Af", "4160", "cbpe", "*c or *b"),
    ],
)
@pytest.mark.parametrize("level", "abcdefpEF")
def test_each_link_field_leads_to_certain_record_types(type_, tag, allowed, advice, level):
    second_link = {("Af", "4160"): " ¶ 4000 !<9>!", ("AF", "4140"): " ¶ 4150 Werke"}.get((type_, tag), "")
    wrong = [f"<0> {tag} [<1>] <1> is of type A{level}, but this link must lead to {advice}"]
    assert about_the_first(f"{tag} !<1>!{second_link}" + other(f"A{level}"), type_) == (
        [] if level in allowed else wrong
    )


@cases({
    "4000 in a book": ("Aa", "4000 !<1>!", "<0> 4000 [4000] only *f may link in 4000; change 0500 or the field"),
    "4140 in a dependent volume": ("Af", "4000 !<2>! ¶ 4140 !<1>!", "<0> 4140 [4140] only *F may link in 4140; change 0500 or the field"),
    "4160 in a set": ("Ac", "4160 !<1>!", "<0> 4160 [4160] only *f or *F or *E may link in 4160; change 0500 or the field"),
    "4140 alone": ("AF", "4140 !<1>!", "<0> 4140 [4140] 4140 is for the lower of two sets; add 4160 for the top one, or use 4160"),
    "a script pair is one link": ("Ac", "4160 $T01$ULatn%%!<1>! ¶ 4160 $T01$UCyrl%%!<1>!", "<0> 4160 [4160] only *f or *F or *E may link in 4160; change 0500 or the field"),
    "an article": ("As", "4160 !<1>!"),
    "a piece on a sound carrier": ("Gl", "4000 !<1>!"),
})  # fmt: skip
def test_each_link_field_stands_in_certain_record_types(type_, lines, expected):
    assert messages_of(RULE, lines, type_) == expected


@cases({
    "a dependent volume": ("Af", "4004 *1*", f"<0> 0500 [Af] {NO_SET}"),
    "an old one": ("Avn", "4004 *1*", f"<0> 0500 [Avn] {NO_SET}"),
    "one that links in 4160 only": ("Af", "4160 !<1>! ; 3", f"<0> 0500 [Af] {NO_SET}"),
    "a department": ("Ae", "4006 *Abt. 1*", f"<0> 0500 [Ae] {NO_SET}"),
    "a volume with a title of its own": ("AF", "4180 !<1>! ; 3", f"<0> 0500 [AF] {NO_PART}"),
    "a part in several volumes": ("AE", "4030 Ulm", f"<0> 0500 [AE] {NO_PART}"),
    "old data": ("AFl", "4030 Ulm"),
    "the set as text": ("AF", "4160 Werke ; 3"),
    "the set as printed": ("AE", "4150 Werke ; 3"),
    "a book": ("Aa", "4030 Ulm"),
})  # fmt: skip
def test_a_part_links_upwards(type_, lines, expected):
    assert messages_of(RULE, lines, type_) == expected


@cases({
    "type 3a": ("Af", "4000 !<1>! ¶ 4160 !<2>!" + PIECE_IN_TOP),
    "types 2b and 3b": ("AF", "4140 !<1>! ¶ 4160 !<2>!" + PIECE_IN_TOP),
    "type 2c": ("Af", "4000 !<1>! ¶ 4160 !<2>!" + other("Abvz") + other("Abvz", number=2)),
    "another top set in a dependent volume": ("Af", "4000 !<1>! ¶ 4160 !<3>!" + PIECE_IN_TOP, "<0> 4160 [<3>] <1> in 4000 is a part of <2>; link to that set here, too"),
    "another top set in a volume with a title": ("AF", "4140 !<1>! ¶ 4160 !<3>!" + PIECE_IN_TOP, "<0> 4160 [<3>] <1> in 4140 is a part of <2>; link to that set here, too"),
    "a department of the same set": ("AF", "4140 !<1>! ¶ 4160 !<3>!" + PIECE_IN_TOP + other("Ae", "4000 !<2>!", 3)),
    "a department of another set": ("AF", "4140 !<1>! ¶ 4160 !<3>!" + PIECE_IN_TOP + other("Ae", "4000 !<4>!", 3), "<0> 4160 [<3>] <1> in 4140 is a part of <2>; link to that set here, too"),
    "a department that leads nowhere": ("AF", "4140 !<1>! ¶ 4160 !<3>!" + PIECE_IN_TOP + " ¶¶ 0100 <3> ¶ 0500 Ae ¶ 4006 *1*"),
    "departments in a circle": ("AF", "4140 !<1>! ¶ 4160 !<3>!" + PIECE_IN_TOP + other("Ae", "4000 !<3>!", 3)),
    "an *E that names its set as text": ("AF", "4140 !<1>! ¶ 4160 !<3>!" + other("AE", "4160 Werke")),
    "two sets": ("Af", "4000 !<1>! ¶ 4160 !<2>!" + other("Ac") + TOP, "<0> 4160 [<2>] a volume has one top set, and <1> is one; remove 4160, or make <1> an *E"),
    "two sets, entered long ago": ("Aff", "0200 9999:01-08-94 ¶ 4000 !<1>! ¶ 4160 !<2>!" + other("Acf") + TOP),
    "two sets in old data": ("Afn", "4000 !<1>! ¶ 4160 !<2>!" + other("Acn") + TOP),
    "a journal within a set": ("AF", "4140 !<1>! ¶ 4160 !<2>!" + other("Abvz") + TOP, "<0> 4160 [<2>] <1> is a journal, so 4160 must lead to a journal, not to type Ac"),
    "one set twice": ("Af", "4000 !<1>! ¶ 4160 !<1>!", "<0> 4160 [<1>] 4000 leads to <1> already; remove one of the links"),
    "two titles that are not at hand": ("Af", "4000 !<1>! ¶ 4160 !<2>!"),
})  # fmt: skip
def test_two_links_upwards_lead_into_one_hierarchy(type_, lines, expected):
    assert about_the_first(lines, type_) == expected


@cases({
    "a department": ("Ae", "4000 !<1>! ¶ 4006 *Abt. 1*", "<0> 0500 [Ae] move it into its volumes with `pica3marc migrate dissolve`"),
    "a set that holds one": ("Acn", "4006 *Abt. 1*", "<0> 4006 [4006] the volumes do not show this department; run `pica3marc migrate split`, then `merge` and `dissolve`"),
    "a set": ("Acn", "4030 Ulm"),
    "a volume cannot be split": ("Af", "4000 !<1>! ¶ 4006 *Abt. 1*"),
})  # fmt: skip
def test_no_department_is_left(type_, lines, expected):
    assert messages_of("department-record", lines, type_) == expected


@cases({
    "three sets of one work": (
        "Acn", "4000 Flut" + other("Acn") + other("Acn", number=2),
        "<0> 4000 [Flut] the same work as <1>, <2>; merge them with `pica3marc migrate merge`",
        "<1> 4000 [Flut] the same work as <0>, <2>; merge them with `pica3marc migrate merge`",
        "<2> 4000 [Flut] the same work as <0>, <1>; merge them with `pica3marc migrate merge`",
    ),
    "two works": ("Acn", "4000 Ebbe" + other("Acn")),
})  # fmt: skip
def test_a_work_has_one_set(type_, lines, expected):
    assert messages_of("duplicate-set", lines, type_) == expected
