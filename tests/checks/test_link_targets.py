from check_support import cases, messages_of, other

RENEW = "correct the IDN, or renew the expansion"


@cases({
    "to itself": ("Aa", "4249 !<0>!", "<0> 4249 [<0>] link to the other record, not to this one"),
    "to another": ("Aa", "4249 !<1>!"),
})  # fmt: skip
def test_a_record_does_not_link_to_itself(type_, lines, expected):
    assert messages_of("link-to-self", lines, type_) == expected


@cases({
    "a title that is not at hand": ("Aa", "4249 !<1>!--Aa--: Flut", "<0> 4249 [<1>] <1> is not at hand; add its file with --context to check this link"),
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
    "no expansion": ("Aa", "4249 !<1>!" + other("Aa")),
    "a target with no title of its own": ("Aa", "4249 !<1>!--Af--: Ebbe" + other("Af", "4000 !<2>!")),
    "an expansion in the original script": ("Aa", "4249 $T01$UCyrl%%!<1>!--Aa--: Прилив" + other("Aa")),
})  # fmt: skip
def test_an_expansion_names_the_title_of_its_target(type_, lines, expected):
    assert messages_of("stale-expansion", lines, type_) == expected
