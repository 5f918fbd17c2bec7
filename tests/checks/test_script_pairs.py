from check_support import cases, messages_of

LATIN, CYRILLIC = "$T01$ULatn%%", "$T01$UCyrl%%"
UNMARKED = "this repeats a field in another script; start both like $T01$ULatn%%, each with its script"


@cases({
    "a sound pair": ("Aa", f"4020 {CYRILLIC}2-е ¶ 4020 {LATIN}2-e"),
    "three scripts": ("Aa", f"4020 {LATIN}2 han ¶ 4020 $T01$UHani%%2版 ¶ 4020 $T01$UKana%%2ハン"),
    "no partner": ("Aa", f"4020 {CYRILLIC}2-е", "<0> 4020 [$T01] add a 4020 with $T01 in the other script"),
    "the partner has another tag": ("Aa", f"4020 {CYRILLIC}2-е ¶ 4201 {LATIN}Noty", "<0> 4020 [$T01] add a 4020 with $T01 in the other script", "<0> 4201 [$T01] add a 4201 with $T01 in the other script"),
    "no $T": ("Aa", "4020 $UCyrl%%2-е ¶ 4201 $UCyrl%%Ноты", "<0> 4020 [$U] start the field like $T01$ULatn%%", "<0> 4201 [$U] start the field like $T01$ULatn%%"),
    "no $U": ("Aa", "4020 $T02%%2-е", "<0> 4020 [$T02] start the field like $T01$ULatn%%"),
    "no closing %%": ("Aa", "4020 $UCyrl 2-е", "<0> 4020 [$U] start the field like $T01$ULatn%%"),
    "an unknown script": ("Aa", f"4020 $T01$UKyri%%2-е ¶ 4020 {LATIN}2-e", "<0> 4020 [Kyri] replace Kyri by an ISO 15924 code, such as Latn, Cyrl or Hant"),
    "a level of a volume": ("Af", f"4004 {CYRILLIC}*Том 1*", "<0> 4004 [$T01] add a 4004 with $T01 in the other script"),
    "$T that is a way of access": ("Oa", "4085 *HTTP*=u https://example.org"),
})  # fmt: skip
def test_a_marked_field_has_number_script_and_partner(type_, lines, expected):
    assert messages_of("script-pair", lines, type_) == expected


@cases({
    "two pairs with one number": (
        "Abvz", f"4244 {LATIN}f#$tVolna ¶ 4244 {CYRILLIC}f#$tВолна ¶ 4244 {LATIN}s#$tPriliv ¶ 4244 {CYRILLIC}s#$tПрилив",
        "<0> 4244 [$T01] another 4244 has $T01$ULatn; give each pair a $T of its own",
        "<0> 4244 [$T01] another 4244 has $T01$UCyrl; give each pair a $T of its own",
    ),
    "two pairs with two numbers": ("Abvz", f"4244 {LATIN}f#$tVolna ¶ 4244 {CYRILLIC}f#$tВолна ¶ 4244 $T02$ULatn%%s#$tPriliv ¶ 4244 $T02$UCyrl%%s#$tПрилив"),
    "two codes": ("Abvz", f"4244 {LATIN}f#$tVolna ¶ 4244 {CYRILLIC}s#$tВолна", "<0> 4244 [$T01] the fields with $T01 differ in their code; make them say the same"),
    "two designators": ("Abvz", f"4244 {LATIN}f#Ersatz von$tVolna ¶ 4244 {CYRILLIC}f#Fortsetzung von$tВолна", "<0> 4244 [$T01] the fields with $T01 differ in their designator; make them say the same"),
    "a translated designator": ("Abvz", f"4244 {LATIN}f#Ersatz von$tVolna ¶ 4244 {CYRILLIC}f#Вместо$tВолна"),
    "two IDNs": ("Abvz", f"4245 {LATIN}1=2 von!<1>! ¶ 4245 {CYRILLIC}1=2 von!<2>!", "<0> 4245 [$T01] the fields with $T01 differ in their IDN; make them say the same"),
    "a title linked in one script only": ("Abvz", f"4244 {LATIN}f#!<1>! ¶ 4244 {CYRILLIC}f#$tВолна", "<0> 4244 [$T01] the fields with $T01 differ in their IDN; make them say the same"),
    "one IDN": ("Abvz", f"4244 {LATIN}f#!<1>! ¶ 4244 {CYRILLIC}f#!<1>!"),
    "two persons": ("Aa", f"3000 {LATIN}!<1>!Orlov ¶ 3000 {CYRILLIC}!<2>!Орлов", "<0> 3000 [$T01] the fields with $T01 differ in their IDN; make them say the same"),
    "a person linked in one script only": ("Aa", f"3000 {LATIN}!<1>!Orlov ¶ 3000 {CYRILLIC}Орлов"),
    "$b outside 4244 is text": ("Aa", f"4190 {LATIN}Trudy // Flot ¶ 4190 {CYRILLIC}Труды // Флот"),
})  # fmt: skip
def test_the_fields_of_a_pair_say_the_same(type_, lines, expected):
    assert messages_of("script-pair", lines, type_) == expected


@cases({
    "a link": ("Abvz", "4245 1=2 von!<1>!--Abvz--: Volna ¶ 4245 1=2 von!<1>!--Abvz--: Волна", f"<0> 4245 [4245] {UNMARKED}"),
    "a link as text": ("Abvz", "4244 f#$t海浪 ¶ 4244 f#$tHai lang", f"<0> 4244 [4244] {UNMARKED}"),
    "a title": ("Aa", "4000 Volna ¶ 4000 Волна", f"<0> 4000 [4000] {UNMARKED}"),
    "a person": ("Aa", "3010 !<1>!Orlov ¶ 3010 !<1>!Орлов", f"<0> 3010 [3010] {UNMARKED}"),
    "a field with half its marks is told once": ("Aa", "4000 Volna ¶ 4000 $T01%%Волна", "<0> 4000 [$T01] start the field like $T01$ULatn%%"),
    "after a sound pair": ("Aa", f"4020 {LATIN}2-e ¶ 4020 {CYRILLIC}2-е изд. ¶ 4000 Volna ¶ 4000 Волна", f"<0> 4000 [4000] {UNMARKED}"),
    "a pair is not held against a third field": ("Aa", f"4000 {LATIN}Volna ¶ 4000 {CYRILLIC}Волна ¶ 4000 Прилив"),
    "the shelf marks of two items": ("Aa", "7001 01-01-20 : x ¶ 7100 Lesesaal ¶ 7002 01-01-20 : x ¶ 7100 Читальня"),
    "two persons": ("Aa", "3010 !<1>!Orlov ¶ 3010 !<2>!Волков"),
    "links to two titles": ("Abvz", "4244 f#!<1>!--Abvz--: Volna ¶ 4244 f#!<2>!--Abvz--: Прилив"),
    "a predecessor and a successor": ("Abvz", "4244 f#$tVolna ¶ 4244 s#$tПрилив"),
    "two links in the original script": ("Abvz", "4244 f#$tВолна ¶ 4244 f#$tПрилив"),
    "a Greek symbol and transliteration marks": ("Abvz", "4244 f#$tFlut ¶ 4244 f#$tα-Strahlen, Junostʹ i zrelostʹ, Nº 1 y Nº 2, 1ª y 2ª, Öl für Köln"),
    "keywords in two scripts": ("Oa", "5560 Welle ¶ 5560 Волна"),
})  # fmt: skip
def test_a_field_repeated_in_another_script_is_marked(type_, lines, expected):
    assert messages_of("script-pair", lines, type_) == expected


@cases({
    "swapped": ("Abvz", f"4244 {LATIN}f#Ersatz von$tВолна ¶ 4244 {CYRILLIC}f#Ersatz von$tVolna", "<0> 4244 [$ULatn] type $UCyrl here, and $ULatn in the other field of the pair"),
    "right": ("Aa", f"4000 {LATIN}Volna ¶ 4000 {CYRILLIC}Волна"),
    "a quotation in the Latin field": ("Aa", f"4000 {LATIN}Slovo λόγος ¶ 4000 {CYRILLIC}Слово λόγος"),
    "two pairs with one number": ("Aa", f"4201 {LATIN}Том ¶ 4201 {LATIN}2 ¶ 4201 {CYRILLIC}Том ¶ 4201 {CYRILLIC}2"),
    "a twin with only digits": ("Aa", f"4020 {LATIN}2 ¶ 4020 {CYRILLIC}2"),
})  # fmt: skip
def test_the_script_codes_of_a_pair_are_not_swapped(type_, lines, expected):
    assert messages_of("script-swapped", lines, type_) == expected
