"""Seeded property tests: round trips, and input that nobody would type."""

import contextlib
import io
import random
import xml.etree.ElementTree as ET

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pica3marc
from pica3marc.pica.parsing.field_grammar import grammar_of
from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.k10plus import K10PLUS
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.characters import with_plain_characters
from support import SAMPLES, examples, idn, iso_records, parsed, sweep, written

ENTRIES = [e for e in DNB.directory if e.signs and not e.is_item and e.pica3 not in ("0100", "0500")]
WORDS = st.text("abcXYZäß019", min_size=1, max_size=8)
ANY_TEXT = st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\n\r\x1d\x1e\x1f"), max_size=12)
MARKS = [
    *"!#*${}[]<>|@%()/;:=+-, \t\x00\x1f\x85",
    " : ",
    " / ",
    " ; ",
    "++",
    "%%",
    "--",
    " [Tp1]",
    f"!{idn(1)}!",
    f"!{idn(0)}!",
    "$T01$UCyrl%%",
    "$T01$ULatn%%",
    "$a",
    "$t",
    "f#",
    "Ü",
    "1990",
]
NOISE = st.lists(st.sampled_from(MARKS) | WORDS, max_size=8).map("".join)


def record_with(fields):
    (record,), _ = parsed(f"002@ $0Aa\n003@ $0{idn(0)}\n")
    for field in fields:
        record.insert(field)
    return record


@st.composite
def any_field(draw, values):
    entry = draw(st.sampled_from(ENTRIES))
    codes = draw(st.lists(st.sampled_from([sign.code for sign in entry.signs]), min_size=1, max_size=4))
    return Field(entry.tag, entry.occurrence, entry.pica3, tuple((code, draw(values)) for code in codes))


@st.composite
def typed_line(draw):
    """A line with some of its field's signs, in the order of the directory."""
    entry = draw(st.sampled_from(ENTRIES))
    signs = [sign for sign in entry.signs if not sign.old and draw(st.booleans())]
    values = {"9": st.just(idn(1)), "T": st.just("01")}
    return f"{entry.pica3} " + "".join(sign.before + draw(values.get(sign.code, WORDS)) + sign.after for sign in signs)


@examples(200)
@given(st.lists(any_field(ANY_TEXT), max_size=6), st.sampled_from(["plus", "plain"]))
def test_pica_plus_reads_back_the_same(fields, notation):
    record = record_with(fields)
    text, findings = written([record], notation)
    assert (parsed(text)[0], findings) == ([record], [])


@examples(400)
@given(typed_line())
def test_what_was_typed_survives_the_way_through_pica_plus_and_back(line):
    records, complaints = parsed(f"0100 {idn(0)}\n0500 Aa\n{line}\n")
    plus = written(records, "plus")[0]
    text, findings = written(parsed(plus)[0], "pica3")
    assert complaints or findings or written(parsed(text)[0], "plus")[0] == plus


@examples(400)
@given(any_field(NOISE))
def test_pica3_reads_back_the_same_or_a_finding_says_that_it_does_not(field):
    text, findings = written([record_with([field])], "pica3")

    def content(fields):
        return sorted((code, value.strip(" \t")) for field in fields for code, value in field if value.strip(" \t"))

    assert findings or content(parsed(text)[0][0].fields(field.pica3)) == content([field])


def text_with_marks(entry, chance):
    """A value of words and the field's own control characters, some in the forms that a word processor gives them."""
    marks = [mark for sign in entry.signs for mark in (sign.before, sign.after) if mark]
    marks += [mark.replace(" ", "\xa0").replace("-", "\u2013") for mark in marks]
    parts = [*marks, "$T01$UCyrl%%", "Flut", "ab", "12", idn(1)]
    return "".join(chance.choices(parts, k=chance.randint(1, 4)))


def field_with_marks(entry, chance):
    """A field with up to three of its subfields in the order of the directory. One of them is full of marks."""
    all_codes = list(dict.fromkeys(sign.code for sign in entry.signs if not (entry.counter and sign.code == "x")))
    codes = sorted(chance.sample(all_codes, chance.randint(1, min(3, len(all_codes)))), key=all_codes.index)
    values = {code: idn(1) if code == "9" else "Ebbe" for code in codes}
    values[chance.choice(codes)] = text_with_marks(entry, chance)
    counter = [("x", entry.counter)] if entry.counter else []
    occurrence = "01" if entry.is_copy_level else entry.occurrence
    return Field(entry.tag, occurrence, entry.pica3, (*values.items(), *counter))


def values_of(record):
    """PICA3 keeps neither the blanks around a value, nor the place of a subfield whose sign must open the field.

    And in every notation, the marks within an expansion are read as plain characters.
    """
    values = ((field.plus, code, with_plain_characters(value).strip()) for field in record for code, value in field)
    return sorted(value for value in values if value[2])


@pytest.mark.parametrize("rounds", [1, pytest.param(5, marks=sweep)])
@pytest.mark.parametrize("dialect", [DNB, K10PLUS], ids=lambda dialect: dialect.name)
def test_every_field_full_of_its_own_marks_reads_back_the_same_or_the_run_warns(dialect, rounds):
    chance = random.Random(rounds)
    (basics,), _ = parsed(f"0100 {idn(0)}\n0500 Aa\n4000 Titel\n", dialect=dialect.name)
    entries = [entry for entry in dialect.directory if entry.signs and entry.pica3 not in ("0100", "0500")]
    if rounds == 1:  # The short run takes one of the fields that share their signs.
        entries = list({entry.signs: entry for entry in entries}.values())
    changed_in_silence = []
    same = 0
    for entry in entries * rounds:
        field = field_with_marks(entry, chance)
        record = Record([*(other for other in basics if other.pica3 != entry.pica3), field], dialect.directory)
        text, on_writing = written([record], "pica3")
        if any(finding.level != "info" for finding in on_writing):
            continue
        (read_back,), on_reading = parsed(text, dialect=dialect.name)
        if values_of(read_back) == values_of(record):
            same += 1
        elif not on_reading:
            changed_in_silence.append(f"{field} became {read_back.fields(entry.pica3)}")
    assert changed_in_silence == []
    assert same > len(entries) * rounds / 4, "a warning for every field would prove nothing"


@pytest.mark.parametrize("dialect", [DNB, K10PLUS], ids=lambda dialect: dialect.name)
def test_in_every_field_the_marks_of_earlier_signs_are_text_within_a_dollar_subfield(dialect):
    for entry in {entry.signs: entry for entry in dialect.directory}.values():
        marks = ""
        for sign in entry.inner_signs:
            if sign.is_dollar and marks and not sign.old:
                subfields = grammar_of(entry).parse(f"{sign.before}Ebbe{marks}").subfields
                assert subfields == ((sign.code, f"Ebbe{marks}"),), entry
            elif not sign.is_dollar and not sign.flag and sign.code != "9":
                marks += f"{sign.before}Flut{sign.after}"


def assert_sound_marc(data):
    findings = []
    for profile in ("dnb", "standard"):
        records = list(pica3marc.convert(io.BytesIO(data), profile=profile, holdings=True, on_finding=findings.append))
        assert len(ET.fromstring(written(records, "marcxml")[0])) == len(records)
        for record in iso_records(written(records, "marc")[0].encode()):
            assert (len(record["008"].data), len(record.get_fields("245"))) == (40, 1)
            assert all(value for field in record.fields for _, value in field.subfields)
    assert [finding for finding in findings if finding.rule == "rule-failed"] == []
    assert all(finding.line for finding in pica3marc.check(io.BytesIO(data)))


TAGS = st.sampled_from([entry.pica3 for entry in DNB.directory if entry.signs]) | st.sampled_from(
    "3000 3100 3210 4000 4004 4006 4030 4140 4160 4180 4244 4245 5100".split()
)


@examples(300)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["Aa", "Af", "AF", "Ae", "Acn", "Abvz", "G", "ü"]),
            st.lists(st.tuples(TAGS, NOISE), max_size=8),
        ),
        min_size=1,
        max_size=2,
    )
)
def test_any_pica3_gives_sound_marc(records):
    lines = (
        f"0100 {idn(n)}\n0500 {type_}\n" + "".join(f"{tag} {text}\n" for tag, text in fields)
        for n, (type_, fields) in enumerate(records)
    )
    with contextlib.suppress(pica3marc.Error):
        assert_sound_marc("\n".join(lines).encode())


@examples(300)
@given(
    st.lists(any_field(NOISE), max_size=6),
    st.lists(st.tuples(st.sampled_from("7gYaDWV0Pt"), st.sampled_from(["Tp1", "Tu1", "Tb1", "x", ""])), max_size=6),
)
def test_any_pica_plus_gives_sound_marc(fields, expansion):
    for field in fields:
        field.expansion = tuple(expansion) if "9" in field else ()
    records = parsed(written([record_with(fields)], "plus")[0])[0]
    assert written(records, "pica3")[0].startswith("0100 ")
    assert_sound_marc(written(records, "plus")[0].encode())


@examples(200)
@given(
    st.sampled_from(SAMPLES),
    st.sampled_from(["pica3", "plus", "plain"]),
    st.lists(st.tuples(st.integers(0, 1500), st.integers(0, 20), st.binary(max_size=4)), max_size=4),
)
def test_a_damaged_file_gives_sound_marc_or_a_message(sample, notation, damage):
    data = written(pica3marc.read(sample), notation)[0].encode()
    for position, length, replacement in damage:
        data = data[:position] + replacement + data[position + length :]
    with contextlib.suppress(pica3marc.Error):
        assert_sound_marc(data)
