import pytest

from pica3marc.marc.packed_record import pack_record
from pica3marc_mappings.tables.rules import MarcField, control_field


def note(*subfields):
    return MarcField("500", "  ", list(subfields))


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ([("a", "Ebbe"), ("b", "Flut ")], [("a", "Ebbe"), ("b", "Flut")]),
        ([("a", "Ebbe  "), ("b", "Flut")], [("a", "Ebbe"), ("b", "Flut")]),
        ([("a", " Ebbe und Flut")], [("a", "Ebbe und Flut")]),
        ([("a", ""), ("b", " "), ("d", "Flut")], [("d", "Flut")]),
        ([("q", " : EUR 5 ")], [("q", " : EUR 5")]),
        ([("a", " : EUR 5"), ("q", " Leinen")], [("a", ": EUR 5"), ("q", "Leinen")]),
        ([("a", "\x98Die\x9c Flut\xa0")], [("a", "\x98Die\x9c Flut\xa0")]),
    ],
    ids=["end of field", "end of subfield", "start", "empty", "price alone", "no price", "marks and other spaces"],
)
def test_values_lose_the_blanks_at_their_ends(given, expected):
    record, damaged_tags = pack_record([note(*given)])
    assert (record.fields(), damaged_tags) == ([note(*expected)], [])


def test_empty_fields_are_dropped_and_a_control_field_keeps_its_blanks():
    record, _ = pack_record([control_field("001", ""), control_field("008", " x "), note(("a", " ")), note()])
    assert record.fields() == [control_field("008", " x ")]


@pytest.mark.parametrize("character", "\x00\t\n\x1d\x1e\x1f\x7f\x97\x99\x9b\x9d\x9f\ud800\ufffe\uffff", ids=ascii)
def test_a_forbidden_character_becomes_a_blank_and_each_tag_is_named_once(character):
    damaged = note(("a", f"a{character}b{character}"))
    record, damaged_tags = pack_record([control_field("001", f"1{character}2"), damaged, damaged])
    assert record.fields() == [control_field("001", "1 2"), note(("a", "a b")), note(("a", "a b"))]
    assert damaged_tags == ["001", "500"]


@pytest.mark.parametrize(("form", "expected"), [("NFC", "\xe4\xf6"), ("NFD", "a\u0308o\u0308"), (None, "\xe4o\u0308")])
def test_the_text_gets_the_unicode_form_that_is_asked_for(form, expected):
    record, _ = pack_record([note(("a", "\xe4o\u0308"))], form)
    assert record.fields() == [note(("a", expected))]
