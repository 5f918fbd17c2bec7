import pytest

from check_support import cases, faults_in, messages_of, other
from support import pica3

RULE = "link-not-reciprocal"
MERGED = "4244 s#Vereinigt, um zu bilden"
LOOSE_LEAF = "1131 !941475360!Loseblattsammlung [Ts1]"


@pytest.mark.parametrize(
    ("link", "counterpart"),
    [
        ("4241 ", "4242 "),
        ("4242 Supplement", "4241 Supplement zu"),
        ("4243 Online-Ausg.", "4243 Druckausg."),
        ("4243 1=2 von", "4243 Parallelausg."),
        ("4244 f#Fortsetzung von", "4244 s#Fortgesetzt durch"),
        ("4244 Fortsetzung von", "4244 s#Fortgesetzt durch"),
        ("4244 s#Aufgegangen in", "4244 f#Darin aufgegangen"),
        (MERGED, "4244 f#Vereinigung von"),
        ("4244 s#Ersatz von", "4244 f#"),
        ("4244 z#1990-1992", "4244 z#"),
        ("4244 Vorg.", "4244 s#"),
        ("4244 $T01$UCyrl%%f#", "4244 s#"),
        ("4245 1=7; 2=9 von", "4245 7=1; 9=2 von"),
        ("4245 1=7; 2=8 usw. von", "4245 Einzelne Bd. zugl. Bd. von"),
        ("4245 1=7; 2=9 u.a. von", "4245 Einzelne Bd. zugl. Bd. von"),
        ("4245 Zugl. alle Bd. von", "4245 Einzelne Bd. zugl. Bd. von"),
    ],
)
def test_a_missing_counterpart_comes_with_a_line_that_mends_it(link, counterpart):
    assert messages_of(RULE, f"{link}!<1>!" + other("Advz"), "Advz") == [
        f"<0> {link[:4]} [<1>] add to <1>: {counterpart}!<0>!"
    ]
    assert messages_of(RULE, f"{link}!<1>!" + other("Advz", f"{counterpart}!<0>!"), "Advz") == []


@cases({
    "both call the other earlier": ("Abvz", "4244 f#!<1>!" + other("Abvz", "4244 f#!<0>!"), "<0> 4244 [<1>] add to <1>: 4244 s#!<0>!", "<1> 4244 [<0>] add to <0>: 4244 s#!<1>!"),
    "both call the other later": ("Abvz", "4244 s#!<1>!" + other("Abvz", "4244 s#!<0>!"), "<0> 4244 [<1>] add to <1>: 4244 f#!<0>!", "<1> 4244 [<0>] add to <0>: 4244 f#!<1>!"),
    "z# answers both directions": ("Abvz", "4244 z#!<1>!" + other("Abvz", "4244 f#!<0>! ¶ 4244 s#!<0>!")),
    "the link back leads to a third title": ("Abvz", "4244 f#!<1>!" + other("Abvz", "4244 s#!<2>!"), "<0> 4244 [<1>] add to <1>: 4244 s#!<0>!"),
    "the link back is of another kind": ("Abvz", "4244 f#!<1>!" + other("Abvz", "4249 !<0>!"), "<0> 4244 [<1>] add to <1>: 4244 s#!<0>!"),
    "a script pair is one link": ("Abvz", "4244 $T01$ULatn%%f#!<1>! ¶ 4244 $T01$UCyrl%%f#!<1>!" + other("Abvz"), "<0> 4244 [<1>] add to <1>: 4244 s#!<0>!"),
    "links to itself and to the outside are not judged": ("Abvz", "4244 f#!<0>! ¶ 4244 f#!<2>! ¶ 4244 f#$tEbbe ¶ 4244 s#!<1>!" + other("Abvz"), "<0> 4244 [<1>] add to <1>: 4244 f#!<0>!"),
})  # fmt: skip
def test_the_link_back_must_fit(type_, lines, expected):
    assert messages_of(RULE, lines, type_) == expected


@cases({
    "with the designator": ("Abvz", f"{MERGED}!<1>! ¶ {MERGED}!<2>!" + other("Abvz", f"{MERGED}!<0>! ¶ {MERGED}!<2>!")),
    "with the old sentence": ("Abvz", "4244 s#Vereinigt mit:!<2>! ¶ 4244 s#und:!<1>! ¶ 4244 s#zu:!<3>!" + other("Abvz", "4244 s#Vereinigt mit:!<2>! ¶ 4244 s#und:!<0>! ¶ 4244 s#zu:!<3>!")),
    "a silent partner is asked for s#": ("Abvz", f"{MERGED}!<1>! ¶ {MERGED}!<2>!" + other("Abvz"), f"<0> 4244 [<1>] add to <1>: {MERGED}!<0>!"),
    "a silent partner in the old sentence": ("Abvz", "4244 s#Vereinigt mit:!<1>! ¶ 4244 s#zu:!<2>!" + other("Abvz"), "<0> 4244 [<1>] add to <1>: 4244 s#Vereinigt mit:!<0>!"),
    "a successor is no partner": ("Abvz", f"{MERGED}!<1>!" + other("Abvz", "4244 s#Forts.!<0>!"), "<0> 4244 [<1>] add to <1>: 4244 f#Vereinigung von!<0>!", "<1> 4244 [<0>] add to <0>: 4244 f#!<1>!"),
})  # fmt: skip
def test_titles_that_merge_name_each_other_as_later(type_, lines, expected):
    assert messages_of(RULE, lines, type_) == expected


@pytest.mark.parametrize("form", ["0600 ra;lo", LOOSE_LEAF, "1131 !941475360!", "1131 Loseblattsammlung"])
def test_loose_leaf_works_link_both_ways(form):
    assert messages_of(RULE, f"{form} ¶ 4244 s#!<1>!" + other("Ac", form), "Ac") == [
        "<0> 4244 [<1>] add to <1>: 4244 f#!<0>!"
    ]


def test_an_old_dump_holds_the_loose_leaf_code_in_one_subfield_with_others():
    work = "002@ $0Acn ¶ 017A $ara;lo ¶ 021A $aFlut"
    faults = faults_in(pica3(f"003@ $0<0> ¶ {work} ¶ 039E $bs$9<1> ¶¶ 003@ $0<1> ¶ {work}"))
    assert RULE in [fault.finding.rule for fault in faults]


@cases({
    "two books": ("Aa", "0600 ra ¶ 1131 !<9>!Bildband ¶ 4244 f#!<1>!" + other("Aa", "0600 ra ¶ 1131 !<9>!Bildband")),
    "a book to a journal": ("Aa", "4244 f#!<1>!" + other("Abvz")),
    "a journal to a book": ("Abvz", "4244 f#!<1>!" + other("Aa")),
    "an article's host": ("Abvz", "4241 Enthalten in!<1>!" + other("Abvz")),
    "a series that lists no concordances": ("Abvz", "4245 1=2 von!<1>!" + other("Advz", "4701 *Keine 4245 ff.")),
    "which still lists its title changes": ("Abvz", "4244 f#!<1>!" + other("Advz", "4701 *Keine 4245 ff."), "<0> 4244 [<1>] add to <1>: 4244 s#!<0>!"),
    "a subseries by 4005": ("Advz", "4000 Flut ¶ 4005 *B*Küste ¶ 4245 1=2 von!<1>!" + other("Advz")),
    "a subseries by its filing title": ("Advz", "3220 Flut / B ¶ 4245 1=2 von!<1>!" + other("Advz")),
    "and by the filing title of the main series": ("Advz", "3220 Ebbe / B ¶ 4245 1=2 von!<1>!" + other("Advz", "3220 Ebbe")),
    "a subseries of another series": ("Advz", "3220 Flutkunde / B ¶ 4005 *B*Küste ¶ 4245 1=2 von!<1>!" + other("Advz"), "<0> 4245 [<1>] add to <1>: 4245 2=1 von!<0>!"),
    "two subseries of one series": ("Advz", "4000 Flut ¶ 4005 *B* ¶ 4245 1=2 von!<1>!" + other("Advz", "4005 *A*"), "<0> 4245 [<1>] add to <1>: 4245 2=1 von!<0>!"),
})  # fmt: skip
def test_some_links_may_go_one_way(type_, lines, expected):
    assert messages_of(RULE, lines, type_) == expected
