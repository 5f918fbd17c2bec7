from check_support import cases, messages_of

ANY_CODE = "start the field with f# for an earlier title, s# for a later one or z# for one in between"
RDA = "1505 $erda ¶ "
EITHER = "keep either the IDN or the text"


@cases({
    "no code": ("Abvz", "4244 Vorg.$tFlut", f"<0> 4244 [Vorg.] {ANY_CODE}"),
    "an unknown code": ("Abvz", "4244 q#Vorg.$tFlut", f"<0> 4244 [q] {ANY_CODE}"),
    "the designator tells the code": ("Abvz", "4244 Aufgegangen in$tFlut", "<0> 4244 [Aufgegangen in] start the field with s#"),
    "each of the three codes": ("Abvz", "4244 f#$tFlut ¶ 4244 z#$tEbbe ¶ 4244 s#$tWatt"),
})  # fmt: skip
def test_a_title_change_starts_with_its_code(type_, lines, expected):
    assert messages_of("link-code-missing", lines, type_) == expected


@cases({
    "after the code": ("Abvz", "4244 f# Vorg.$tFlut", "<0> 4244 [# V] remove the blank after f#"),
    "a no-break space after the code": ("Abvz", "4244 s#\xa0Forts.$tFlut", "<0> 4244 [#\\xa0F] remove the blank after s#"),
    "after the lead-in": ("Aa", "4243 Online-Ausg. !<1>!", "<0> 4243 [. !] remove the blank between the lead-in and !IDN!"),
    "after the note": ("Aa", "4243 Auch als$nBuch\xa0!<1>!", "<0> 4243 [h\\xa0!] remove the blank between the lead-in and !IDN!"),
    "one blank is told once": ("Abvz", "4244 f# !<1>!", "<0> 4244 [# ] remove the blank after f#"),
    "before a title it does no harm": ("Abvz", "4244 f#Vorg. $tFlut"),
    "no blank": ("Abvz", "4244 f#Vorg.!<1>!"),
})  # fmt: skip
def test_no_blank_stands_around_a_lead_in(type_, lines, expected):
    assert messages_of("link-spacing", lines, type_) == expected


@cases({
    "none for a predecessor": ("Abvz", RDA + "4244 f#!<1>!", '<0> 4244 [<1>] say how the titles are related, for example "Fortsetzung von"'),
    "none for a successor": ("Abvz", RDA + "4244 s#$tFlut", '<0> 4244 [] say how the titles are related, for example "Fortgesetzt durch"'),
    "a mistyped one": ("Abvz", RDA + "4244 s#Gespilttet in$tFlut", '<0> 4244 [Gespilttet in] use a designator from the list, such as "Gesplittet in"'),
    "an old one": ("Abvz", RDA + "4244 f#1990$tFlut", '<0> 4244 [1990] use a designator from the list, such as "Vorangegangen ist"'),
    "a listed one in any case": ("Abvz", RDA + "4244 s#gesplittet IN$tFlut"),
    "years for an interim title": ("Abvz", RDA + "4244 z#1990-1992$tFlut"),
    "braces hold their own": ("Abvz", RDA + "4244 f#{Vorg.: Flut} ¶ 4243 !<1>!", '<0> 4243 [<1>] say how the titles are related, for example "Erscheint auch als"'),
    "before RDA none is needed": ("Abvz", "1505 $erak ¶ 4244 f#$tFlut ¶ 4244 s#Forts.$tEbbe"),
    "4243 always needs one": ("Aa", "4243 !<1>!", '<0> 4243 [<1>] say how the titles are related, for example "Erscheint auch als"'),
    "4243 takes any wording": ("Aa", RDA + "4243 Engl. Ausg.!<1>!"),
    "the music archive uses none": ("Gaxm", "4243 !<1>!"),
})  # fmt: skip
def test_a_link_says_how_the_titles_are_related(type_, lines, expected):
    assert messages_of("designator-missing", lines, type_) == expected


@cases({
    "a successor's after f#": ("Abvz", "4244 f#Fortgesetzt durch$tFlut", '<0> 4244 [f#Fortgesetzt durch] change f# to s#, or the designator to "Fortsetzung von"'),
    "a predecessor's after s#": ("Abvz", "4244 s#Ersatz von$tFlut", '<0> 4244 [s#Ersatz von] change s# to f#, or the designator to "Ersetzt durch"'),
    "a prequel is earlier, its sequel later": ("Aa", "4244 f#Prequel$tEbbe ¶ 4244 f#Sequel zu$tWatt ¶ 4244 s#Prequel zu$tFlut ¶ 4244 s#Sequel$tSiel"),
    "z# goes both ways": ("Abvz", "4244 z#Fortgesetzt durch$tFlut"),
})  # fmt: skip
def test_code_and_designator_point_the_same_way(type_, lines, expected):
    assert messages_of("designator-direction", lines, type_) == expected


@cases({
    "after z#": ("Abvz", "4244 z#$tEbbe ¶ 4244 f#$tFlut", "<0> 4244 [f#] move this field before those with s# and z#"),
    "two after s#": ("Abvz", "4244 s#$tEbbe ¶ 4244 f#$tFlut ¶ 4244 f#$tWatt", *["<0> 4244 [f#] move this field before those with s# and z#"] * 2),
    "in order": ("Abvz", "4244 f#$tFlut ¶ 4244 f#$tWatt ¶ 4244 s#$tEbbe ¶ 4244 z#$tSiel"),
    "a twin may come last": ("Abvz", "4244 $T01$ULatn%%f#$tVolna ¶ 4244 s#$tEbbe ¶ 4244 $T01$UCyrl%%f#$tВолна"),
})  # fmt: skip
def test_predecessors_come_first(type_, lines, expected):
    assert messages_of("link-order", lines, type_) == expected


@cases({
    **{f"${code}": ("Aa", f"4244 f#!<1>!${code}Flut", f"<0> 4244 [Flut] {EITHER}") for code in "ltdefh"},
    "braces": ("Abvz", "4245 1=2 von!<1>!{Flut}", f"<0> 4245 [Flut] {EITHER}"),
    "braces after an expansion": ("Abvz", "4245 1=2 von!<1>!--Abvz--: Ebbe{Flut}", f"<0> 4245 [Flut] {EITHER}"),
    "an imprint after an expansion": ("Aa", "4244 f#!<1>!--Aa--: Ebbe$dUlm$eSiel", f"<0> 4244 [Ulm] {EITHER}"),
    "a publisher in 4243": ("Aa", "4243 Auch als!<1>!$eSiel", f"<0> 4243 [Siel] {EITHER}"),
    "identifiers in 4243 are no text": ("Aa", "4243 Auch als!<1>!$d10.1000/1$i9783009999926"),
    "a dollar sign in an expansion": ("Aa", "4244 f#!<1>!--Abvz--: Euro-$tabellen"),
    "text alone": ("Aa", "4244 f#$tFlut$dUlm"),
})  # fmt: skip
def test_a_link_has_an_idn_or_text_but_not_both(type_, lines, expected):
    assert messages_of("link-and-text", lines, type_) == expected


@cases({
    "no closing mark": ("Abvz", "4245 Zugl. Bd. von!<1>", "<0> 4245 [!<1>] type the link as !<1>!; otherwise it is read as text"),
    "no opening mark": ("Abvz", "4244 f#Vorg.<1>!", "<0> 4244 [<1>!] type the link as !<1>!; otherwise it is read as text"),
    "in a series": ("Aa", "4180 #15#!<1> ; 5", "<0> 4180 [!<1>] type the link as !<1>!; otherwise it is read as text"),
    "a designator alone": ("Abvz", "4244 f#Fortsetzung von", "<0> 4244 [] the link names neither a record nor a title"),
    "braces left open": ("Abvz", "4244 s#{Forts. ---> Flut", "<0> 4244 [] the link names neither a record nor a title"),
    "a number in a title": ("Aa", "4000 Ruf an! 0800-123456789!"),
    "a number in an expansion": ("Aa", "4249 !<1>!--Aa--: Ruf 123456789!"),
})  # fmt: skip
def test_a_link_leads_somewhere(type_, lines, expected):
    assert messages_of("link-unresolved", lines, type_) == expected


@cases({
    "in a volume": ("Af", "4244 f#$tFlut", "<0> 4244 [4244] move the title change to the record of the set or serial"),
    "in an old volume": ("Afn", "4244 f#$tFlut"),
    "in a volume with a title of its own": ("AF", "4244 f#$tFlut"),
})  # fmt: skip
def test_a_dependent_volume_has_no_title_change(type_, lines, expected):
    assert messages_of("link-not-allowed", lines, type_) == expected


@cases({
    "a ZDB journal": ("Abvz", "4244 f#Vorg.$n1990$tFlut", "<0> 4244 [$n1990] remove $n; the ZDB does not use it here"),
    "a ZDB series": ("Advz", "4244 f#Vorg.$n1990$tFlut", "<0> 4244 [$n1990] remove $n; the ZDB does not use it here"),
    "a journal outside the ZDB": ("Ab", "4244 f#Vorg.$n1990$tFlut"),
    "a set in the ZDB": ("Acvz", "4244 f#Vorg.$n1990$tFlut"),
    "no note": ("Abvz", "4244 f#Vorg.$tFlut"),
})  # fmt: skip
def test_the_zdb_uses_no_note_in_a_title_change(type_, lines, expected):
    assert messages_of("note-not-allowed", lines, type_) == expected


@cases({
    "4243 of a book": ("Aa", "4243 {Auch: Flut}", "<0> 4243 [{Auch: Flut}] link by IDN, or give the title in $t or in a field group"),
    "4244 of a book": ("Aa", "4244 f#{Vorg.: Flut}", "<0> 4244 [{Vorg.: Flut}] link by IDN, or give the title in $t or in a field group"),
    "an old book": ("Aan", "4244 f#{Vorg.: Flut}"),
    "a journal": ("Abvz", "4244 f#{Vorg.: Flut}"),
    "a title in $t": ("Aa", "4244 f#$tFlut"),
})  # fmt: skip
def test_braces_are_for_serials_and_old_data(type_, lines, expected):
    assert messages_of("text-link-not-allowed", lines, type_) == expected


@cases({
    "with and without the expansion": ("Abvz", "4244 f#!<1>! ¶ 4244 f#!<1>!--Abvz--: Flut", "<0> 4244 [<1>] an earlier field says the same; remove this one"),
    "a series": ("Aa", "4180 !<1>! ; 4 ¶ 4181 !<1>! ; 4", "<0> 4181 [<1>] an earlier field says the same; remove this one"),
    "two numbers in one series": ("Aa", "4180 !<1>! ; 4 ¶ 4181 !<1>! ; 5"),
    "as text": ("Abvz", "4244 f#{Ebbe} ¶ 4244 f#{Ebbe}", "<0> 4244 [] an earlier field says the same; remove this one"),
    "a publisher's ISBN": ("Oa", "4243 Druckausg.$i9783000000003 ¶ 4243 Druckausg.$i9783000000003"),
    "both directions": ("Abvz", "4244 f#!<1>! ¶ 4244 s#!<1>!"),
    "a script pair": ("Abvz", "4244 $T01$ULatn%%f#!<1>! ¶ 4244 $T01$UCyrl%%f#!<1>!"),
})  # fmt: skip
def test_a_link_stands_once(type_, lines, expected):
    assert messages_of("link-repeated", lines, type_) == expected


@cases({
    "only a lead-in": ("Aa", "4500 |ft-|Früher u.d.T.:", "<0> 4500 [ft-] add the title in 4509, or remove the group"),
    "only an author": ("Aa", "4500 |st-| ¶ 4509 Ebbe ¶ 4610 |pa-| ¶ 4611 Ast, Anna", "<0> 4610 [pa-] add the title in 4619, or remove the group"),
    "a filing title": ("Aa", "4500 |ft-| ¶ 4508 Ebbe / A"),
    "a group for a name": ("Aa", "4500 |ne+| ¶ 4501 Ast, Anna"),
})  # fmt: skip
def test_a_group_in_place_of_a_link_has_a_title(type_, lines, expected):
    assert messages_of("group-title-missing", lines, type_) == expected
