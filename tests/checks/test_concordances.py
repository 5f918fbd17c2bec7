from check_support import cases, messages_of

QUOTE = 'put the title in quotation marks after "von", as in {3=17 von "Title"}'
ALONE = "give the title alone, with no explanation or other title information"


def concordances(count, prefix=""):
    return " ¶ ".join(f"4245 {prefix.format(number)}{number}=1 von!<{number}>!" for number in range(1, count + 1))


@cases({
    "sixteen": ("Advz", concordances(16), '<0> 4245 [4245] 16 concordances: remove them all here, and put "Keine 4245 ff." into 4701'),
    "fifteen": ("Advz", concordances(15)),
    "fifteen with their twins": ("Advz", concordances(15, "$T{:02}$ULatn%%") + " ¶ " + concordances(15, "$T{:02}$UCyrl%%")),
    "one beside the remark": ("Advz", concordances(1) + " ¶ 4701 läuft; keine 4245ff", '<0> 4245 [4245] remove either the concordances or "Keine 4245 ff." in 4701'),
    "one beside another remark": ("Advz", concordances(1) + " ¶ 4701 Keine Lücken"),
    "the remark alone": ("Advz", "4701 Keine 4245 ff."),
})  # fmt: skip
def test_a_serial_lists_up_to_fifteen_concordances_or_none(type_, lines, expected):
    assert messages_of("concordance-limit", lines, type_) == expected


@cases({
    "none": ("Abvz", "4245 !<1>!", '<0> 4245 [<1>] put the volumes before the IDN, as in "3=17 von", or "Zugl. Bd. von"'),
    "another ending": ("Abvz", "4245 1=2 in!<1>!", '<0> 4245 [1=2 in] end the lead-in with "von"'),
    "a word that ends alike": ("Abvz", "4245 1 davon!<1>!", '<0> 4245 [1 davon] end the lead-in with "von"'),
    "the usual one": ("Abvz", "4245 1=2; 2=5 von!<1>!"),
    "with a colon": ("Abvz", "4245 Zugl. Bd. von:!<1>!"),
    "braces need none": ("Abvz", '4245 {1=2 von "Flut"}'),
})  # fmt: skip
def test_the_lead_in_of_a_concordance_ends_in_von(type_, lines, expected):
    assert messages_of("concordance-lead-in", lines, type_) == expected


@cases({
    "no quotation marks": ("Abvz", "4245 1=2 von!<1>! ¶ 4245 {1=2 von Flut}", f"<0> 4245 [1=2 von Flut] {QUOTE}"),
    "no closing one": ("Abvz", '4245 {1=2 von "Flut}', f'<0> 4245 [1=2 von "Flut] {QUOTE}'),
    "no von": ("Abvz", '4245 {1=2 "Flut"}', f'<0> 4245 [1=2 "Flut"] {QUOTE}'),
    "an explanation": ("Abvz", '4245 {1=2 von "Flut [Schriftenreihe]"}', f"<0> 4245 [ [Schriftenreihe]] {ALONE}"),
    "an explanation after the title": ("Abvz", '4245 {1=2 von "Flut" [Reihe]}', f"<0> 4245 [ [Reihe]] {ALONE}"),
    "other title information": ("Abvz", '4245 {1=2 von "Flut : Hefte"}', f"<0> 4245 [ : ] {ALONE}"),
    "a creator and a subseries": ("Abvz", '4245 {[N.F.] 1=2 von "Sielacht: Berichte / B"}'),
    "German quotation marks": ("Abvz", "4245 {1=2 von „Flut“}"),
    "the note on subseries": ("Advz", "4245 {Einzelne Bd. zugl. Bd. der Unterreihen}"),
    "beside an IDN another rule objects": ("Abvz", "4245 1=2 von!<1>!{Flut}"),
})  # fmt: skip
def test_a_concordance_as_text_quotes_the_bare_title(type_, lines, expected):
    assert messages_of("concordance-title", lines, type_) == expected


@cases({
    "before an IDN": ("Abvz", "4245 Bd. 3=H. 17; Bd. 4=Nr.18 von!<1>!", '<0> 4245 [Bd. 3=H. 17; Bd. 4=Nr.18 von] give only the numbers: "3=17; 4=18 von"'),
    "in braces": ("Abvz", '4245 {Heft 3=17 von "Flut; Teil 2"}', '<0> 4245 [Heft 3=17] give only the numbers: "3=17"'),
    "the handbook's forms": ("Abvz", "4245 3=4.Ser.6; Index 1/12=Index 1/5 von!<1>! ¶ 4245 Alle Bd. zugl. 1 von!<2>!"),
})  # fmt: skip
def test_the_volumes_of_a_concordance_have_no_captions(type_, lines, expected):
    assert messages_of("concordance-caption", lines, type_) == expected
