import pytest

from check_support import cases, faults_in, messages_of, other
from support import pica3

RULE = "link-not-reciprocal"
MERGED = "4244 s#Vereinigt, um zu bilden"
LOOSE_LEAF = "1131 !941475360!Loseblattsammlung [Ts1]"


def contradiction(order):
    advice = f"calls this title the {order} one, too; correct the code of one of the two links"
    return f"<0> 4244 [<1>] <1> {advice}", f"<1> 4244 [<0>] <0> {advice}"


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
        ("4244 $T01$UCyrl%%f#", "4244 s#"),
        ("4245 1=7; 2=9 von", "4245 7=1; 9=2 von"),
        ("4245 1=7; 2=8 usw. von", "4245 7=1; 8=2 usw. von"),
        ("4245 1=7; 2=9 u.a. von", "4245 7=1; 9=2 u.a. von"),
        ("4245 3=8 - 7=12 von", "4245 8=3 - 12=7 von"),
        ("4245 Bd. 3=H. 17 von", "4245 17=3 von"),
        ("4245 Zugl. alle Bd. von", "4245 Alle Bd. zugl. Bd. von"),
        ("4245 Einzelne Bd. zugl. Bd. von", "4245 Zugl. einzelne Bd. von"),
        ("4245 Zugl. Bd. von", "4245 Zugl. Bd. von"),
        ("4245 Alle Bd. zugl. 7 von", "4245 7 zugl. alle Bd. von"),
        ("4245 7 zugl. alle Bd. von", "4245 Alle Bd. zugl. 7 von"),
        ("4245 Repr. zugl. 38 von", "4245 38 zugl. Repr. von"),
        ("4245 Repr. von 15 zugl. 38 von", "4245 38 zugl. Repr. von 15 von"),
        ("4245 In 1968,4=9 von", "4245 9 in 1968,4 von"),
        ("4245 9 in 1968,4 von", "4245 In 1968,4=9 von"),
        ("4245 1=5, 2=6 von", "4245 Zugl. Bd. von"),
    ],
)
def test_a_missing_counterpart_comes_with_a_line_that_mends_it(link, counterpart):
    assert messages_of(RULE, f"{link}!<1>!" + other("Advz"), "Advz") == [
        f"<0> {link[:4]} [<1>] add to <1>: {counterpart}!<0>!"
    ]
    assert messages_of(RULE, f"{link}!<1>!" + other("Advz", f"{counterpart}!<0>!"), "Advz") == []


@cases({
    "both call the other earlier": ("Abvz", "4244 f#!<1>!" + other("Abvz", "4244 f#!<0>!"), *contradiction("earlier")),
    "both call the other later": ("Abvz", "4244 s#!<1>!" + other("Abvz", "4244 s#!<0>!"), *contradiction("later")),
    "a link with no code": ("Abvz", "4244 Vorg.!<1>!" + other("Abvz"), "<0> 4244 [<1>] <1> has no link back; give this link its code first"),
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
    "a successor is no partner": ("Abvz", f"{MERGED}!<1>!" + other("Abvz", "4244 s#Forts.!<0>!"), *contradiction("later")),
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
    "a subseries of another body": ("Advz", "3100 Verein Nord ¶ 3220 Flut / A ¶ 4245 1=2 von!<1>!" + other("Advz", "3100 Institut Süd"), "<0> 4245 [<1>] add to <1>: 4245 2=1 von!<0>!"),
    "with the bodies in the titles": ("Advz", "4000 Flut // Nord ¶ 4005 *A* ¶ 4245 1=2 von!<1>!" + other("Advz", "4000 Flut // Süd"), "<0> 4245 [<1>] add to <1>: 4245 2=1 von!<0>!"),
    "a subseries of the same body": ("Advz", "3100 Verein Nord ¶ 3220 Flut / A ¶ 4245 1=2 von!<1>!" + other("Advz", "3100 Verein Nord")),
    "a deleted title": ("Abvz", "4244 f#!<1>!" + other("Abvz", "0599 12-03-04 : zd")),
    "two subseries of one series": ("Advz", "4000 Flut ¶ 4005 *B* ¶ 4245 1=2 von!<1>!" + other("Advz", "4005 *A*"), "<0> 4245 [<1>] add to <1>: 4245 2=1 von!<0>!"),
})  # fmt: skip
def test_some_links_may_go_one_way(type_, lines, expected):
    assert messages_of(RULE, lines, type_) == expected


SUBSERIES = "4000 Flut ¶ 4005 *B*Küste ¶ 4245 1=2 von!<1>!"


@cases({
    "no note": ("Advz", SUBSERIES + other("Advz"), "<0> 4245 [<1>] add to <1>: 4245 {Bd. zugl. Bd. der Unterreihen}"),
    "the note": ("Advz", SUBSERIES + other("Advz", "4245 {Einzelne Bd. zugl. Bd. der Unterreihen}")),
    "a link back": ("Advz", SUBSERIES + other("Advz", "4245 2=1 von!<0>!")),
    "no concordances at all": ("Advz", SUBSERIES + other("Advz", "4701 *Keine 4245 ff.")),
    "another series": ("Advz", SUBSERIES + other("Advz", "4000 Ebbe")),
})  # fmt: skip
def test_a_main_series_has_one_note_for_its_subseries(type_, lines, expected):
    assert messages_of("subseries-note-missing", lines, type_) == expected


@pytest.mark.parametrize(
    ("later", "earlier", "count"),
    [
        ("Aufgegangen in", "Abgespalten von", 2),
        ("Fortgesetzt durch", "Teilweise Fortsetzung von", 2),
        ("Aufgegangen in", "Darin aufgegangen", 0),
        ("Fortgesetzt von", "Fortsetzung von", 0),
        ("Teilweise fortgesetzt durch", "Abgespalten von", 0),
        ("Gesplittet in", "Teilweise Fortsetzung von", 0),
        ("Vereinigt, um zu bilden", "Vereinigung von", 0),
        ("Gefolgt von", "Abgespalten von", 0),
        ("Aufgeg. in", "Abgespalten von", 0),
    ],
)
def test_the_designators_of_both_sides_tell_of_one_change(later, earlier, count):
    lines = f"4244 s#{later}!<1>!" + other("Abvz", f"4244 f#{earlier}!<0>!")
    assert len(messages_of("designator-mismatch", lines, "Abvz")) == count


@pytest.mark.parametrize(
    ("here", "there", "count"),
    [
        ("3=17", "18=4", 2),
        ("3=17", "3=17", 2),
        ("3=17; 8=26", "17=3", 2),
        ("3=7; 4=8 usw.", "7=3; 9=4 usw.", 2),
        ("3=8 - 7=12", "10=6", 2),
        ("Alle Bd. zugl. 7", "8 zugl. alle Bd.", 2),
        ("3=17; 8=26", "26 = 8; H. 17=[3]", 0),
        ("3=7; 4=8 usw.", "7=3; 8=4; 9=5", 0),
        ("3=8 - 5=10", "8=3; 9=4; 10=5", 0),
        ("Repr. zugl. 38", "38=Repr.", 0),
        ("9 in 1968,4", "In 1968,4=9", 0),
        ("3=17", "Zugl. einzelne Bd.", 0),
        ("Ab 18 zugl. einzelne Bd.", "1=18", 0),
    ],
)
def test_both_sides_of_a_concordance_name_the_same_volumes(here, there, count):
    lines = f"4245 {here} von!<1>!" + other("Abvz", f"4245 {there} von!<0>!")
    assert len(messages_of("concordance-mismatch", lines, "Abvz")) == count
