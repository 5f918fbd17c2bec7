"""The grammar that is written is the grammar that runs: pyparsing's own elements read the fields."""

import sys

import pyparsing as pp
import pytest

from pica3marc.pica.parsing.field_grammar import grammar_of
from pica3marc_mappings.dnb import DNB, expansion_grammar
from pica3marc_mappings.grammar.elements import Signs, SubfieldToken, keep_whitespace
from pica3marc_mappings.grammar.inner_signs import InnerSigns
from pica3marc_mappings.k10plus import K10PLUS
from support import parsed, title, with_idns


def elements_that_run(function):
    """Returns the classes of the elements that pyparsing calls, within `parse_string`, while a function runs."""
    classes = set()

    def note_call(frame, event, _):
        if event == "call" and frame.f_code.co_name == "parseImpl":
            is_called_by_pyparsing = frame.f_back.f_globals["__name__"].startswith("pyparsing")
            if is_called_by_pyparsing and is_within_parse_string(frame):
                classes.add(type(frame.f_locals["self"]))

    previous = sys.getprofile()
    sys.setprofile(note_call)
    try:
        function()
    finally:
        sys.setprofile(previous)
    return classes


def is_within_parse_string(frame):
    while frame and frame.f_code is not pp.ParserElement.parse_string.__code__:
        frame = frame.f_back
    return frame is not None


@pytest.mark.parametrize(
    ("dialect", "line", "elements"),
    [
        ("dnb", "4244 f#Vorg.!<1>!--Abvz--: Flut", {pp.And, pp.Opt, pp.MatchFirst, pp.ZeroOrMore, SubfieldToken}),
        ("dnb", "4180 #5#!<1>!Hefte ; 5", {pp.And, pp.Opt, pp.MatchFirst, pp.ZeroOrMore, SubfieldToken}),
        ("k10plus", "4180 #5#!<1>!Hefte$l5", {pp.And, pp.Opt, pp.MatchFirst, pp.ZeroOrMore, SubfieldToken}),
        ("dnb", "3010 !<1>!Alt, Ada$BHrsg.", {pp.And, pp.Opt, SubfieldToken, InnerSigns}),
        ("dnb", "4030 Ulm : Kran", {InnerSigns}),
        ("k10plus", "4030 Ulm$nKran", {InnerSigns}),
    ],
)
def test_pyparsing_reads_a_field_that_has_a_control_character(dialect, line, elements):
    without_the_line = elements_that_run(lambda: parsed(title("4000 Titel"), dialect=dialect))
    with_the_line = elements_that_run(lambda: parsed(title(line), dialect=dialect))
    assert with_the_line - without_the_line >= elements


def test_a_choice_drops_what_its_failed_branch_had_read():
    signs = Signs(DNB.directory.for_pica3("4004"))
    numbered = signs.enclosed("l") + pp.ZeroOrMore(pp.Regex("x")) + pp.Regex("!")
    assert list(keep_whitespace(numbered | signs.text("a")).parse_string("*1*x")) == [("a", "*1*x")]


@pytest.mark.parametrize(
    ("tag", "content", "subfields"),
    [
        ("4030", "Ulm\tAu : Kran  Verlag", (("p", "Ulm\tAu"), ("n", "Kran  Verlag"))),
        ("4180", "!<1>!Alt [Tp1]:  [A\tB] C ; 1\t2", (("9", "<1>"), ("8", "Alt [Tp1]:  [A\tB] C"), ("l", "1\t2"))),
    ],
)
def test_blanks_and_tabs_within_a_value_are_kept(tag, content, subfields):
    grammar = grammar_of(DNB.directory.for_pica3(tag))
    assert grammar.parse(with_idns(content)).subfields == tuple((code, with_idns(value)) for code, value in subfields)


def test_blanks_and_tabs_within_an_expansion_are_kept():
    parts = expansion_grammar.expansion().parse_string("--Aa-- Alt,\tAda [Tp1]:  Flut")
    assert parts.as_dict() == {"type": "Aa", "creator": " Alt,\tAda [Tp1]", "title": " Flut"}


@pytest.mark.parametrize(
    ("dialect", "tag", "repeated"), [(DNB, "4244", "$dUlm"), (K10PLUS, "4244", "$dUlm"), (DNB, "4030", " ; Ulm")]
)
def test_a_line_may_have_more_signs_than_python_has_stack_frames(dialect, tag, repeated):
    count = sys.getrecursionlimit() + 1
    subfields, problem = grammar_of(dialect.directory.for_pica3(tag)).parse("Au" + repeated * count)
    assert ([value for _, value in subfields], problem) == (["Au"] + ["Ulm"] * count, None)
