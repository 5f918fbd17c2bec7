"""Advice must be true: doing what a message says clears its finding, and raises no other."""

import re

import pytest

from check_support import faults_in, other, with_numbers
from support import pica3

RDA = "1505 $erda"
SERIES = other("Advz", number=8) + other("Advz", number=9)
FIFTEEN = " ¶ ".join(f'4245 {{{number}=1 von "Reihe"}}' for number in range(15))
# `add to <1>: LINE`, or with the place of the line, up to the next advice of this kind.
ADD_TO = re.compile(r"add to (?P<idn><\d+>)(?P<first>, before its other 4244)?: (?P<line>.+?)(?=; add to |$)")


def records(type_, lines):
    """Returns the record <0>, and the further records that follow its lines."""
    own_lines, gap, further_records = lines.partition(" ¶¶ ")
    return other(type_, own_lines, number=0).removeprefix(" ¶¶ ") + gap + further_records


def findings(text):
    return [fault.finding for fault in faults_in(pica3(text))]


def the_message(rule, text):
    """Returns the first message of a rule, which must object."""
    return next(with_numbers(finding.message) for finding in findings(text) if finding.rule == rule)


def with_added_lines(text, message):
    """Adds each line that a message asks for to its record: at the end, unless it says otherwise."""
    by_idn = {record.split(" ¶ ")[0].removeprefix("0100 "): record for record in text.split(" ¶¶ ")}
    for step in ADD_TO.finditer(message):
        record = by_idn[step["idn"]]
        if step["first"]:
            by_idn[step["idn"]] = record.replace("4244 ", f"{step['line']} ¶ 4244 ", 1)
        else:
            by_idn[step["idn"]] = f"{record} ¶ {step['line']}"
    return " ¶¶ ".join(by_idn.values())


@pytest.mark.parametrize(
    "target", ["", RDA, f"{RDA} ¶ 4244 s#Fortgesetzt durch$tWoge"], ids=["RAK", "RDA", "successor"]
)
@pytest.mark.parametrize(
    "link",
    [
        "4241 Supplement zu!<1>!",
        "4242 !<1>!",
        "4243 Engl. Ausg.!<1>!",
        "4244 f#!<1>!",
        "4244 s#Aufgeg. in!<1>!",
        "4244 s#Gesplittet in!<1>!",
        "4244 f#Abgespalten von!<1>!",
        "4244 z#1990 - 1992!<1>!",
        "4244 s#Vereinigt mit:!<1>! ¶ 4244 s#zu:$tWelle",
        "4245 Alle Bd. zugl. 7 von!<1>!",
        "4245 3=8 - 7=12 von!<1>!",
        "4245 In 1968,4=9 von!<1>!",
        "4245 Ab 18 zugl. einzelne Bd. von!<1>!",
    ],
)
def test_the_link_back_that_is_advised_is_right(link, target):
    text = records("Abvz", link + other("Abvz", target))
    assert findings(with_added_lines(text, the_message("link-not-reciprocal", text))) == []


VOLUME_OF_TWO = "4000 !<1>! ¶ 4004 *2010* ¶ 4160 !<2>! ; 5"


@pytest.mark.parametrize(
    ("rule", "type_", "lines"),
    [
        ("subseries-note-missing", "Advz", "4005 *B*Küste ¶ 4245 1=2 von!<1>!" + other("Advz")),
        ("concordance-missing", "Af", VOLUME_OF_TWO + other("Abvz") + other("Abvz", "4000 Ebbe", 2)),
        ("concordance-missing", "Af", VOLUME_OF_TWO + other("Abvz", "4005 Beiheft") + other("Abvz", "", 2)),
        ("concordance-missing", "Af", VOLUME_OF_TWO + other("Abvz") + other("Abvz", "4701 *Keine 4245 ff.", 2)),
    ],
)
def test_the_concordances_that_are_advised_are_right(rule, type_, lines):
    text = records(type_, lines)
    assert findings(with_added_lines(text, the_message(rule, text))) == []


SPLIT_OR_ABSORBED = "4244 s#Aufgegangen in!<1>!" + other("Abvz", "4244 f#Abgespalten von!<0>!")
OTHER_VOLUMES = "4245 3=17 von!<1>!" + other("Abvz", "4245 18=4 von!<0>!")
VOLUME_IN_SERIES = other("AF", "4160 !<0>! ; 1 ¶ 4180 !<9>! ; 7") + SERIES


def nested_set(numbering):
    return other("AE", f"4160 !<2>! ; {numbering}") + other("Ac", number=2)


# The rule, the record, what is replaced in it, and by what. The part in ⟦ ⟧ must stand in the message.
@pytest.mark.parametrize(
    ("rule", "type_", "lines", "old", "new"),
    [
        ("link-code-missing", "Aa", "4244 Ersatz von$tEbbe", "Ersatz", "⟦f#⟧Ersatz"),
        ("designator-missing", "Aa", "4244 f#$tEbbe", "f#", "f#⟦Fortsetzung von⟧"),
        ("designator-missing", "Aa", f"{RDA} ¶ 4244 z#$tEbbe", "z#", "z#⟦Vorg. u. Forts.⟧"),
        ("designator-missing", "Aa", f"{RDA} ¶ 4244 s#Aufgegengen in$tEbbe", "Aufgegengen in", "⟦Aufgegangen in⟧"),
        ("designator-missing", "Aa", "4243 $tEbbe", "$t", "⟦Erscheint auch als⟧$t"),
        ("designator-direction", "Aa", "4244 f#Ersetzt durch$tEbbe", "f#", "⟦s#⟧"),
        ("designator-direction", "Aa", "4244 f#Ersetzt durch$tEbbe", "Ersetzt durch", "⟦Ersatz von⟧"),
        ("designator-mismatch", "Abvz", SPLIT_OR_ABSORBED, "Abgespalten von", "⟦Darin aufgegangen⟧"),
        ("designator-mismatch", "Abvz", SPLIT_OR_ABSORBED, "Aufgegangen in", "⟦Teilweise fortgesetzt durch⟧"),
        ("concordance-mismatch", "Abvz", OTHER_VOLUMES, "18=4 von", "⟦17=3 von⟧"),
        ("concordance-mismatch", "Abvz", OTHER_VOLUMES, "3=17 von", "⟦4=18 von⟧"),
        ("concordance-caption", "Aa", "4245 Bd. 3=H. 17 von!<1>!" + other("Aa"), "Bd. 3=H. 17 von", "⟦3=17 von⟧"),
        ("concordance-lead-in", "Aa", "4245 !<1>!" + other("Aa"), "4245 ", "4245 ⟦Zugl. Bd. von⟧"),
        ("concordance-title", "Abvz", "4245 {3=17 von Title}", "{3=17 von Title}", '⟦{3=17 von "Title"}⟧'),
        ("concordance-limit", "Abvz", FIFTEEN + ' ¶ 4245 {1=1 von "X"}', FIFTEEN + ' ¶ 4245 {1=1 von "X"}', "4701 *⟦Keine 4245 ff.⟧"),
        ("link-not-reciprocal", "Abvz", "4245 1=2 von!<1>!" + other("Advz", FIFTEEN), FIFTEEN, "4701 *⟦Keine 4245 ff.⟧"),
        ("link-unresolved", "Aa", "4249 Vgl.!<1>" + other("Aa"), "!<1>", "⟦!<1>!⟧"),
        ("special-numbering", "Ac", "4180 !<9>! ; …" + SERIES, " ; …", "⟦ ; ...⟧"),
        ("special-numbering", "Ac", "4201 Hier" + VOLUME_IN_SERIES, "4201 Hier", "⟦4180 !<9>! ; ...⟧"),
        ("special-numbering", "Ac", "4180 !<8>! ; 2 ¶ 4201 Hier" + VOLUME_IN_SERIES, "4201 Hier", "⟦4181 !<9>! ; ...⟧"),
        ("special-numbering", "AE", "4160 !<2>!" + other("Af", "4000 !<0>! ¶ 4160 !<2>! ; 3") + other("Ac", number=2), "!<2>! ¶¶", "!<2>!⟦ ; ...⟧ ¶¶"),
        ("volume-numbering", "Af", "4000 !<1>! ¶ 4004 *1*" + nested_set("..."), "*1*", "*1* ¶ ⟦4160 !<2>! ; ⟧5"),
        ("volume-numbering", "AF", "4140 !<1>! ; 1 ¶ 4160 !<2>! ; 9" + nested_set("4"), " ; 9", "⟦ ; 4⟧"),
        ("volume-numbering", "AF", "4140 !<1>! ; 1 ¶ 4160 !<2>! ; 9" + nested_set("4"), " ; 4", "⟦ ; ...⟧"),
        ("printed-form-astray", "Aa", "4171 Flutreihe ; 4 ¶ 4180 !<9>! ; 4" + SERIES, "4171", "⟦4170⟧"),
        ("group-title-missing", "Aa", "4510 |ft-|Früher:", "Früher:", "Früher: ¶ ⟦4519⟧ Ebbe"),
        ("script-swapped", "Aa", "4020 $T01$ULatn%%Изд ¶ 4020 $T01$UCyrl%%Izd", "$ULatn%%Изд ¶ 4020 $T01$UCyrl", "⟦$UCyrl⟧%%Изд ¶ 4020 $T01⟦$ULatn⟧"),
        ("type-term-mismatch", "Oa", "0502 Computermedien$bn", "Computermedien$bn", "⟦Computermedien$bc⟧"),
        ("type-term-mismatch", "Aa", "0503 Online-Ressource$bnc", "Online-Ressource$bnc", "⟦Band$bnc⟧"),
    ],
)  # fmt: skip
def test_the_text_that_is_advised_is_right(rule, type_, lines, old, new):
    text = records(type_, lines)
    message = the_message(rule, text)
    advised = re.findall("⟦(.+?)⟧", new)
    assert advised
    assert [part for part in advised if part not in message] == []
    assert findings(text.replace(old, re.sub("[⟦⟧]", "", new), 1)) == []
