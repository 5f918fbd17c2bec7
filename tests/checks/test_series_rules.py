from check_support import cases, faults_in, messages_of, other
from support import pica3

NUMBER_IT = 'add the numbering after " ; ", or give an unnumbered series as text in 4190'
IN_PLACE = '[ ; ...] give the numbering in place of "...";'
THREE = "4180 !<1>! ; 1 ¶ 4181 !<2>! ; 1 ¶ 4182 !<3>! ; 1"


def piece(lines, number=2, type_="AF"):
    return other(type_, lines, number)


@cases({
    "a numbered link": ("Aa", "4180 !<1>! ; 5" + other("Advz")),
    "a series that is not at hand": ("Aa", "4120 !<1>! ; 5"),
    "from a journal": ("Abvz", "4180 !<1>! ; 5", "<0> 4180 [4180] a journal is linked to a series by a concordance; use 4245"),
    "from an old journal": ("Apn", "4120 !<1>! ; 5", "<0> 4120 [4120] a journal is linked to a series by a concordance; use 4245"),
    "from a series": ("Advz", "4180 !<1>! ; 5", "<0> 4180 [4180] a series cannot have such a link; use a concordance in 4245"),
    "to a set": ("Aa", "4180 !<1>! ; 5" + other("Ac"), "<0> 4180 [<1>] <1> is of type Ac, not a series (*d); link a set in 4160"),
    "with no numbering": ("Aa", "4180 #ab#!<1>!" + other("Advz"), f"<0> 4180 [<1>] {NUMBER_IT}"),
    "with no numbering in a set": ("Ac", "4180 #15#!<1>!", f"<0> 4180 [<1>] {NUMBER_IT}"),
    "a set with the key for it": ("Ac", "4180 #ab#!<1>!"),
    "the music archive": ("Gaxm", "4180 !<1>!"),
    "the exile archive": ("Haxe", "4180 !<1>!"),
    "an archival collection": ("Aa", "4180 !<1>!" + other("Qdxe")),
    "text with no numbering": ("Abvz", "4180 Hefte"),
})  # fmt: skip
def test_a_numbered_piece_links_to_its_series(type_, lines, expected):
    assert messages_of("series-link", lines, type_) == expected


def test_a_dump_tells_the_type_of_a_series_that_is_not_at_hand():
    def rules(type_):
        text = pica3(f"003@ $0<0> ¶ 002@ $0Aa ¶ 021A $aTitel ¶ 036F $9<1>$g{type_}$YFlut")
        return [fault.finding.rule for fault in faults_in(text, ignore=["link-target-missing"])]

    assert (rules("Tr"), rules("Ac")) == ([], ["series-link"])


@cases({
    "three": ("Aa", THREE),
    "three with a twin": ("Aa", "4180 $T01$UCyrl%%!<1>! ; 1 ¶ " + THREE.replace("4180 ", "4180 $T01$ULatn%%")),
    "four": ("Aa", THREE + " ¶ 4183 !<4>! ; 1", "<0> 4183 [4183] link to at most three series"),
    "five are told once": ("Aa", THREE + " ¶ 4120 !<4>! ; 1 ¶ 4121 !<5>! ; 1", "<0> 4120 [4120] link to at most three series"),
})  # fmt: skip
def test_a_piece_is_in_three_series_at_most(type_, lines, expected):
    assert messages_of("series-link", lines, type_) == expected


@cases({
    "an unnumbered series": ("Aa", "4190 !<1>!Hefte", "<0> 4190 [!<1>!] 4190 is only for text; remove the IDN, or link a numbered series in 4180"),
    "a printed form": ("Aa", "4170 !<1>!Hefte ; 5", "<0> 4170 [!<1>!] 4170 is only for text; remove the IDN, or link a numbered series in 4180"),
    "exclamation marks in a title": ("Aa", "4190 Lies! 2000!"),
})  # fmt: skip
def test_a_series_as_text_has_no_idn(type_, lines, expected):
    assert messages_of("series-link", lines, type_) == expected


def test_a_series_as_text_has_no_idn_in_pica_plus():
    faults = faults_in(pica3("003@ $0<0> ¶ 002@ $0Aa ¶ 021A $aTitel ¶ 036G $aHefte$9<1>"))
    assert [(fault.finding.rule, fault.finding.tag) for fault in faults] == [("series-link", "4190")]


@cases({
    "4140": ("AF", "4140 !<1>! ; ...", f"<0> 4140 {IN_PLACE} 4140 may not have it"),
    "4140 of an *E": ("AE", "4140 !<1>! ; ...", f"<0> 4140 {IN_PLACE} 4140 may not have it"),
    "4160 of a volume": ("AF", "4160 !<1>! ; ...", f"<0> 4160 {IN_PLACE} only *E may have it in 4160"),
    "4160 of a set": ("Ac", "4160 !<1>! ; ...", f"<0> 4160 {IN_PLACE} only *E may have it in 4160"),
    "the series of a book": ("Aa", "4120 !<1>! ; ...", f"<0> 4120 {IN_PLACE} only *c or *E may have it in 4120"),
    "an *E": ("AE", "4160 !<1>! ; ... ¶ 4180 !<2>! ; ..."),
    "the series of a set": ("Ac", "4180 !<1>! ; ..."),
    "a real numbering": ("AF", "4140 !<1>! ; 1 ¶ 4160 !<2>! ; 2"),
})  # fmt: skip
def test_three_dots_stand_only_in_a_work_of_several_volumes(type_, lines, expected):
    assert messages_of("special-numbering", lines, type_) == expected


@cases({
    "missing": ("AE", "4160 !<1>!" + piece("4140 !<0>! ; 1 ¶ 4160 !<1>! ; 7"), '<0> 4160 [<1>] add " ; ...", since the volumes carry the numbering of the set'),
    "present": ("AE", "4160 !<1>! ; ..." + piece("4140 !<0>! ; 1 ¶ 4160 !<1>! ; 7")),
    "the volumes have no number either": ("AE", "4160 !<1>!" + piece("4140 !<0>! ; 1 ¶ 4160 !<1>!")),
    "they are numbered in another set": ("AE", "4160 !<1>!" + piece("4140 !<0>! ; 1 ¶ 4160 !<3>! ; 7")),
    "the set is text": ("AE", "4160 Werke" + piece("4140 !<0>! ; 1 ¶ 4160 Werke ; 7")),
})  # fmt: skip
def test_a_part_whose_volumes_are_numbered_in_the_set_has_three_dots(type_, lines, expected):
    assert messages_of("special-numbering", lines, type_) == expected


@cases({
    "missing, and told once": ("Ac", "4030 Ulm" + piece("4160 !<0>! ¶ 4180 !<9>! ; 5") + piece("4160 !<0>! ¶ 4180 !<9>! ; 6", 3), "<0> 4000 [] add 4180 !<9>! ; ... since the volume <2> is numbered in that series"),
    "present": ("Ac", "4181 !<9>! ; ..." + piece("4160 !<0>! ¶ 4180 !<9>! ; 5")),
    "another series": ("Ac", "4180 !<8>! ; ..." + piece("4160 !<0>! ¶ 4120 !<9>! ; 5"), "<0> 4000 [] add 4120 !<9>! ; ... since the volume <2> is numbered in that series"),
    "a dependent volume asks for none": ("Ac", "4030 Ulm" + piece("4000 !<0>! ¶ 4160 !<0>! ¶ 4180 !<8>! ; 5", type_="Af") + piece("4160 !<0>! ¶ 4180 !<9>! ; 6", 3), "<0> 4000 [] add 4180 !<9>! ; ... since the volume <3> is numbered in that series"),
    "nor a series as text or with no number": ("Ac", "4030 Ulm" + piece("4160 !<0>! ¶ 4180 Hefte ; 5 ¶ 4181 !<9>!")),
    "nor the piece of a journal": ("Abvz", "4030 Ulm" + piece("4160 !<0>! ¶ 4180 !<9>! ; 5")),
    "of two sets the nearer is told": ("Ac", "4030 Ulm" + other("AE", "4160 !<0>! ; 1") + piece("4140 !<1>! ¶ 4160 !<0>! ¶ 4180 !<9>! ; 5"), "<1> 4000 [] add 4180 !<9>! ; ... since the volume <2> is numbered in that series"),
    "the nearer one has it": ("AE", "4160 !<1>! ; 1 ¶ 4180 !<9>! ; ..." + other("Ac") + piece("4140 !<0>! ¶ 4160 !<1>! ¶ 4180 !<9>! ; 5")),
    "unless the top one has it": ("Ac", "4180 !<9>! ; ..." + other("AE", "4160 !<0>! ; 1") + piece("4140 !<1>! ¶ 4160 !<0>! ¶ 4180 !<9>! ; 5")),
})  # fmt: skip
def test_a_set_names_the_series_in_which_its_volumes_are_numbered(type_, lines, expected):
    assert messages_of("special-numbering", lines, type_) == expected


@cases({
    "beside another link": ("Aa", "4171 Flutreihe ; 4 ¶ 4180 !<1>! ; 4", "<0> 4171 [4171] 4171 goes with 4181; if it is the title in 4180, change it to 4170"),
    "of a set": ("AF", "4130 Werke ; 4 ¶ 4160 !<1>! ; 4", "<0> 4130 [4130] 4130 goes with 4140; if it is the title in 4160, change it to 4150"),
    "beside its link": ("Aa", "4171 Flutreihe ; 4 ¶ 4180 !<1>! ; 2 ¶ 4181 !<2>! ; 4"),
    "a further series with no link": ("Aa", "4170 Flutreihe ; 4 ¶ 4171 Ebbe ; 2 ¶ 4180 !<1>! ; 4"),
    "the top set as text": ("AF", "4140 !<1>! ; 1 ¶ 4150 Werke ; 4"),
})  # fmt: skip
def test_a_printed_form_has_the_tag_that_goes_with_its_link(type_, lines, expected):
    assert messages_of("printed-form-astray", lines, type_) == expected
