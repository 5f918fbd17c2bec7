from check_support import cases, messages_of, other

ZDB = "2110 7700101-1"
TOO = "has the ZDB number 7700101-1 too; correct one of them, or merge the records"


@cases({
    "the record's own": ("Aa", "0100 888000001", "888000001 0100 [888000001] 888000001 is wrong: the digits before the last would give <0>"),
    "that of a link": ("Aa", "3000 !888000001!Alt, Ada", "<0> 3000 [888000001] 888000001 is wrong: the digits before the last would give <0>"),
    "a short one": ("Aa", "0100 4711", "4711 0100 [4711] 4711 is wrong: an IDN has nine or ten characters"),
    "sound ones": ("Aa", "4249 !<1>!"),
})  # fmt: skip
def test_an_idn_has_the_right_check_digit(type_, lines, expected):
    assert messages_of("idn-check-digit", lines, type_) == expected


def test_the_later_of_two_records_with_one_idn_points_to_the_first():
    (messages,) = messages_of("duplicate-idn", "4020 1" + other("Aa", number=0) + other("Aa"))
    assert messages.startswith("<0> 0100 [<0>] remove one of the two records; the other is at ")
    assert messages.endswith(":1")


@cases({
    "in 2000": ("Aa", "2000 978-3-00-999992-1*", "<0> 2000 [978-3-00-999992-1] 978-3-00-999992-1 is wrong: correct it, or move it to 2009 if it is printed so"),
    "in 2015": ("Aa", "2015 978-3-00-999992-1*", "<0> 2015 [978-3-00-999992-1] 978-3-00-999992-1 is wrong: correct it, or move it to 2016 if it is printed so"),
    "with no star": ("Aa", "2000 978-3-00-999992-6 kart.", "<0> 2000 [978-3-00-999992-6] put * after the ISBN; without it, the number is read as a price"),
    "a valid one": ("Aa", "2000 978-3-00-999992-6*9783009999926 ist der Strichcode"),
    "a price alone": ("Aa", "2000 kart. : EUR 9.00"),
})  # fmt: skip
def test_an_isbn_is_valid(type_, lines, expected):
    assert messages_of("isbn-check-digit", lines, type_) == expected


@cases({
    "in 2005": ("Abvz", "2005 0000-0018*", "<0> 2005 [0000-0018] 0000-0018 is wrong: correct it, or move it to 2019 if it is printed so"),
    "in 2010": ("Abvz", "2010 0000-0018*", "<0> 2010 [0000-0018] 0000-0018 is wrong: correct it, or move it to 2019 if it is printed so"),
    "a valid one": ("Abvz", "2010 0000-0019*"),
    "a price alone": ("Abvz", "2010 EUR 9.00"),
})  # fmt: skip
def test_an_issn_is_valid(type_, lines, expected):
    assert messages_of("issn-check-digit", lines, type_) == expected


@cases({
    "a wrong one": ("Abvz", "2110 7700101-2", "<0> 2110 [7700101-2] 7700101-2 is wrong: look the number up in the ZDB"),
    "a right one": ("Abvz", ZDB),
})  # fmt: skip
def test_a_zdb_number_has_the_right_check_digit(type_, lines, expected):
    assert messages_of("zdb-check-digit", lines, type_) == expected


@cases({
    "two titles": ("Abvz", ZDB + other("Abvz", ZDB), f"<0> 2110 [7700101-1] <1> {TOO}", f"<1> 2110 [7700101-1] <0> {TOO}"),
    "two numbers": ("Abvz", ZDB + other("Abvz", "2110 7700102-3")),
    "one title twice": ("Abvz", ZDB + other("Abvz", ZDB, number=0)),
})  # fmt: skip
def test_a_zdb_number_belongs_to_one_title(type_, lines, expected):
    assert messages_of("duplicate-zdb-number", lines, type_) == expected


def test_a_zdb_number_in_the_context_counts_unless_the_input_has_corrected_it():
    context = f"003@ $0<1> ¶ 002@ $0Abvz ¶ 021A $aFlut ¶ 006Z $0{ZDB[5:]}"
    assert messages_of("duplicate-zdb-number", ZDB, "Abvz", context) == [f"<0> 2110 [7700101-1] <1> {TOO}"]
    assert messages_of("duplicate-zdb-number", ZDB + other("Abvz", "2110 7700102-3"), "Abvz", context) == []


def test_the_check_character_of_a_zdb_number_counts_in_either_case():
    text = "2110 7700111-x" + other("Abvz", "2110 7700111-X")
    assert [line[:3] for line in messages_of("duplicate-zdb-number", text, "Abvz", "")] == ["<0>", "<1>"]
