import re

import pytest

from support import idn, run, with_idns


def explained(*arguments):
    return re.sub(" +", " ", run("explain", *arguments).stdout.decode()).splitlines()


def test_a_tag_shows_its_syntax_and_its_marc_targets():
    lines = explained("4244")
    assert lines == explained("039E")
    assert lines[0].startswith("4244 = 039E")
    assert "MARC 21: 780 785" in lines
    assert "f#Vereinigung von 780 04" in lines
    assert any(line.startswith("!…! $9") and line.endswith("$w") for line in lines)


def test_a_line_shows_how_it_parses_and_what_it_becomes():
    lines = explained(with_idns("4244 f#Vereinigung von!<1>!--Abvz--: Die @Flut"))
    assert [line.split()[0] for line in lines[2:6]] == ["$b", "$a", "$9", "$8"]
    assert lines[-1] == f"780 04 $iVereinigung von$t‹Die› Flut$w(DE-101){idn(1)}"


def test_an_internal_field_gives_its_reason():
    assert "MARC 21: internal: remarks between cataloguers" in explained("4700")


@pytest.mark.parametrize("what", ["9999", "", "039E $bf"])
def test_what_cannot_be_explained_is_a_wrong_call(what):
    assert "4244" in run("explain", what, exits=2).said
