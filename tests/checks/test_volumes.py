from check_support import cases, messages_of, other

OWN_NUMBERS = "<1> has no number in that set, so each volume needs its own"
BLANKET = "4245 Zugl. Bd. von"
OF_TWO = "4000 !<1>! ¶ 4160 !<2>! ; 5"


def nested(numbering):
    return other("AE", f"4160 !<2>!{numbering}") + other("Ac", number=2)


def volume(numbering):
    return f"4140 !<1>! ; 1 ¶ 4160 !<2>!{numbering}"


def differs(mark, numbering):
    return f'<0> 4160 [{mark}] <1> has " ; {numbering}" in that set; give the same here, or " ; ..." there'


@cases({
    "type 3a with no 4160": ("Af", "4000 !<1>!" + nested(" ; ..."), f"<0> 4000 [] {OWN_NUMBERS}; add 4160 !<2>! ; and the number of the volume in that set"),
    "type 3b with no number": ("AF", volume("") + nested(" ; ..."), f'<0> 4160 [<2>] {OWN_NUMBERS}; add the number after " ; "'),
    "type 3b": ("AF", volume(" ; 617") + nested(" ; ...")),
    "type 2a": ("Af", "4000 !<1>!" + nested(" ; Bd. 4")),
    "type 2b": ("AF", volume(" ; Band 4") + nested(" ; Bd. 4")),
    "type 2b with no numbers": ("AF", volume("") + nested("")),
    "another number": ("AF", volume(" ; 41") + nested(" ; 4"), differs("41", "4")),
    "no number": ("AF", volume("") + nested(" ; 4"), differs("<2>", "4")),
    "a part of the number": ("AF", volume(" ; Bd. 4, Teil 1") + nested(" ; Bd. 4")),
    "within a span": ("AF", volume(" ; 4") + nested(" ; 3 - 5")),
    "outside a span": ("AF", volume(" ; 6") + nested(" ; 3/5"), differs("6", "3/5")),
    "another department": ("AF", volume("*Abt. 3* ; 4") + nested("*Abt. 2* ; 4"), differs("4", "4")),
    "the department in the numbering": ("AF", volume(" ; Abt. 2, Teil 4") + nested("*Abt. 2* ; Teil 4")),
    "a Roman numeral": ("AF", volume(" ; IV") + nested(" ; 4")),
})  # fmt: skip
def test_a_volume_is_numbered_as_its_nested_set_asks(type_, lines, expected):
    assert messages_of("volume-numbering", lines, type_) == expected


@cases({
    "none": ("Af", OF_TWO + other("Abvz") + other("Abvz", "4000 Ebbe", 2), f"<0> 4160 [<2>] add to <1>: {BLANKET}!<2>!; add to <2>: {BLANKET}!<1>!"),
    "on one side, which another rule tells": ("Af", OF_TWO + other("Abvz") + other("Abvz", "4245 5=1 von!<1>!", 2)),
    "as text": ("Af", OF_TWO + other("Abvz", '4245 {1=5 von "Ebbe"}') + other("Abvz", "4000 Ebbe", 2)),
    "a journal that is not at hand": ("Af", OF_TWO + other("Abvz")),
    "sets": ("Af", OF_TWO + nested(" ; ...")),
})  # fmt: skip
def test_the_two_journals_of_a_volume_have_a_concordance(type_, lines, expected):
    assert messages_of("concordance-missing", lines, type_) == expected


UNDER_SERIES = "4000 !<1>!" + other("Advz")
OLD = "<0> 4000 [<1>] <1> is a series; a new record would link to it in 4180"


@cases({
    "marked as old": ("Afo", UNDER_SERIES, OLD),
    "entered long ago": ("Afx", f"0200 1200:25-07-94 ¶ {UNDER_SERIES}", OLD),
    "entered lately": ("Afx", f"0200 1200:25-07-12 ¶ {UNDER_SERIES}"),
    "with no date": ("Af", UNDER_SERIES),
})  # fmt: skip
def test_a_volume_under_a_series_is_an_error_unless_it_is_old(type_, lines, expected):
    assert messages_of("volume-under-series", lines, type_) == expected
    assert len(messages_of("hierarchy-type", lines, type_)) == 1 - len(expected)
