import pytest

from check_support import cases, messages_of
from support import json_lines, run, title


@cases({
    "another code": ("Oa", "0502 Computermedien$bn", "<0> 0502 [$bn] type Computermedien$bc, or ohne Hilfsmittel zu benutzen$bn if the code is right"),
    "no code of the list": ("Aa", "0501 Text$btext", "<0> 0501 [$btext] type Text$btxt"),
    "agreement, in any case and Unicode form": ("Ga", "0501 Aufgefu\u0308hrte Musik$bprm ¶ 0503 Audiodisk$bsd"),
    "a code or a term alone": ("Aa", "0501 $btxt ¶ 0503 Band"),
    "a term in another language": ("Aa", "0503 volume$bnc"),
})  # fmt: skip
def test_a_term_agrees_with_its_code(type_, lines, expected):
    assert messages_of("type-term-mismatch", lines, type_) == expected


@pytest.mark.parametrize("dialect", ["dnb", "k10plus"])
def test_the_rule_holds_in_both_dialects(dialect):
    done = run("check", "--dialect", dialect, "--format", "jsonl", stdin=title("0503 Online-Ressource$bnc", "Oau"))
    assert ("type-term-mismatch", "0503") in [(found["rule"], found["tag"]) for found in json_lines(done.stdout)]
