"""A layout of XML is read or named, and damage in JSON hides no cut."""

import pytest

import pica3marc
from reading import FIRST, SECOND, THIRD, as_json, marc_of, read, xml
from support import rules_of

DAMAGED = as_json(SECOND).replace("null,", "null", 1)


def test_the_pica_xml_of_goobi_is_read():
    text = f"<collection>{xml(FIRST)}{xml(SECOND)}</collection>"
    assert read(text.replace("datafield", "field")) == read(text)
    assert read(text)[0] == marc_of(FIRST, SECOND)


@pytest.mark.parametrize("renamed", [["subfield"], ["datafield"], ["record"], ["datafield", "subfield"]])
def test_an_unknown_layout_is_refused_by_its_elements(renamed):
    text = f"<export>{xml(FIRST)}</export>"
    for name in renamed:
        text = text.replace(name, f"my{name}")
    with pytest.raises(pica3marc.Error, match=f"layout is unknown.*<export>.*<my{renamed[-1]}>"):
        read(text)


@pytest.mark.parametrize("name", ["subfield", "datafield"])
def test_one_unknown_element_costs_its_record(name):
    odd = xml(SECOND).replace(f"<{name}", "<odd", 1).replace(f"</{name}", "</odd", 1)
    records, findings = read(f"<collection>{xml(FIRST)}{odd}</collection>")
    (error,) = [finding for finding in findings if finding.level == "error"]
    assert (len(records), error.rule, "<odd>" in error.message) == (1, "bad-record", True)


@pytest.mark.parametrize(
    "records", [(as_json(FIRST), DAMAGED, as_json(THIRD)), (as_json(FIRST), DAMAGED)], ids=["middle", "last"]
)
@pytest.mark.parametrize(("end", "errors"), [("]", ["bad-record"]), ("", ["bad-record", "cut-off"])])
def test_a_damaged_json_record_does_not_hide_a_missing_last_bracket(records, end, errors):
    _, findings = read("[" + ",\n".join(records) + end)
    assert rules_of(finding for finding in findings if finding.level == "error") == errors
