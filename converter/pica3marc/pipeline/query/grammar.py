"""Reads the expression of `--where` and the paths of `select`. The syntax is that of pica-rs, with PICA3 tags added.

In the grammars, `a - b` means that `b` must follow once `a` has matched. That puts an error at the right column.
"""

import re
import unicodedata
from typing import Any

from pyparsing import (
    CaselessKeyword,
    Forward,
    Opt,
    ParseBaseException,
    ParserElement,
    ParseResults,
    Regex,
    StringEnd,
    Suppress,
    ZeroOrMore,
    one_of,
)

from pica3marc.reporting.findings import Error, Reporter, escape_controls, ignore_finding
from pica3marc_mappings.tables.dialect import Dialect

from . import conditions
from .conditions import NEGATED_TESTS, NUMBER, NUMBER_TESTS, TEXT_TESTS, Operand, RecordTest
from .paths import FieldPath, PathMaker, QueryMistake, subfield_path

DEEPEST_NESTING = 25
_SHOWN_AROUND_A_MISTAKE = 60

_QUOTED = re.compile(r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+\"""", re.DOTALL)
# 77700111X and 7700102-3 only start like a number, and need quotes.
_BARE_NUMBER = rf"(?>{NUMBER.pattern})(?![\w-])"
# Any other backslash stays, so that a regular expression can have \d.
_ESCAPED = re.compile(r"""\\(['"\\])""")


def parse_condition(text: str, dialect: Dialect, report: Reporter = ignore_finding) -> RecordTest:
    """Returns the condition that an expression states. Raises `Error` with the column of a mistake."""
    grammar = _condition_grammar(PathMaker(dialect, report))
    condition: RecordTest = _parse(grammar, text, "--where")[0]
    return condition


def parse_paths(text: str, dialect: Dialect, report: Reporter = ignore_finding) -> list[FieldPath]:
    """Returns the paths of a list such as `0100, 021A{a,h}`. Raises `Error` with the column of a mistake."""
    grammar = _paths_grammar(PathMaker(dialect, report))
    return list(_parse(grammar, text, "PATHS"))


def _paths_grammar(maker: PathMaker) -> ParserElement:
    """Returns the grammar of the columns of a table."""
    several_subfields = _tag(maker) + Suppress("{") - _list_of(_codes(), ",") - _mark("}")
    several_subfields.set_parse_action(lambda tokens: [maker.path(tokens[0], codes) for codes in tokens[1:]])
    column = (several_subfields | _path(maker)).set_name("a PICA tag, such as 4000 or 021A.a")
    return _list_of(column, ",") + StringEnd().set_name("a comma or the end")


def _condition_grammar(maker: PathMaker) -> ParserElement:
    """Returns the grammar of a whole expression."""
    expression = _combined(_tests_in_one_field(maker) | _test(_path(maker)), "a PICA tag, such as 4000 or 021A.a")
    return expression + StringEnd().set_name("&&, || or the end")


def _tests_in_one_field(maker: PathMaker) -> ParserElement:
    """Returns the grammar of `4030{p == 'Husum' && n?}`."""
    codes_in_braces: list[str] = []

    def make_path(tokens: ParseResults) -> FieldPath:
        codes_in_braces.append(tokens[0])
        return subfield_path(tokens[0])

    def make_condition(tokens: ParseResults) -> RecordTest:
        tag, condition = tokens
        maker.check_codes(tag, "".join(codes_in_braces))
        codes_in_braces.clear()
        return conditions.in_one_field(maker.path(tag), condition)

    subfield = Opt(Suppress("$")) + _codes().add_parse_action(make_path)
    tests = _combined(_test(subfield), "a subfield code")
    return (_tag(maker) + Suppress("{") - tests - _mark("}")).set_parse_action(make_condition)


def _combined(test: ParserElement, start_of_a_test: str) -> ParserElement:
    """Returns the grammar of tests that are combined. `not` binds first, then `and`, then `or`."""
    any_of = Forward()
    in_brackets = Suppress("(") - any_of - _mark(")")
    single = (in_brackets | test).set_name(start_of_a_test)
    perhaps_negated = ZeroOrMore("!" | CaselessKeyword("not")) + single
    all_of = _list_of(perhaps_negated, "&&" | CaselessKeyword("and"))
    any_of <<= _list_of(all_of, "||" | CaselessKeyword("or"))

    perhaps_negated.set_parse_action(_apply_negations)
    all_of.set_parse_action(lambda tokens: conditions.all_of(list(tokens)))
    any_of.set_parse_action(lambda tokens: conditions.any_of(list(tokens)))
    return any_of


def _test(path: ParserElement) -> ParserElement:
    """Returns the grammar of one test: a path, and what is asked of its values."""
    quoted = Regex(_QUOTED.pattern, re.DOTALL).set_parse_action(_quoted_operand)
    number = Regex(_BARE_NUMBER).set_parse_action(lambda position, tokens: Operand(tokens[0], position))
    operand = (quoted | number).set_name("a text between quotes, or a number")
    operand_list = _mark("[") - _list_of(operand, ",") - _mark("]")
    operands = (operand | operand_list).set_name(operand.name)

    not_in = (CaselessKeyword("not") + CaselessKeyword("in")).set_parse_action(" ".join)
    text_sign = one_of([sign for sign in (*TEXT_TESTS, *NEGATED_TESTS) if "in" not in sign])
    membership = (CaselessKeyword("in") | not_in) - operand_list
    text_comparison = text_sign - operands
    number_comparison = one_of(list(NUMBER_TESTS)) - operand
    question = "?" | membership | text_comparison | number_comparison
    question.set_name("a test: ?, ==, !=, =^, =$, =?, =~, in, not in, <, <=, > or >=")
    return (path - question).set_parse_action(_make_test)


def _path(maker: PathMaker) -> ParserElement:
    """Returns the grammar of a tag, with or without subfield codes."""
    path = _tag(maker) + Opt(Suppress(one_of(". $")) - _codes())
    return path.set_parse_action(lambda tokens: maker.path(*tokens))


def _tag(maker: PathMaker) -> ParserElement:
    """Returns the grammar of a tag. It also takes a wrong one, so that the directory can say what is wrong."""
    tag = Regex(r"[Ee]?[0-9][0-9A-Za-z@]*(?:/(?:\*|[0-9]{1,3}(?:-[0-9]{1,3})?))?")
    return tag.set_parse_action(lambda position, tokens: maker.tag(tokens[0], position))


def _codes() -> ParserElement:
    """Returns the grammar of `a`, of `[ad]` for several subfields, and of `*` for all."""
    codes = Regex(r"[0-9A-Za-z](?![0-9A-Za-z])|\[[0-9A-Za-z]+\]|\*").set_name("a subfield code")
    return codes.set_parse_action(lambda tokens: tokens[0].strip("[]"))


def _list_of(item: ParserElement, separator: ParserElement | str) -> ParserElement:
    return item + ZeroOrMore(Suppress(separator) - item)


def _mark(character: str) -> ParserElement:
    return Suppress(character).set_name(character)


def _quoted_operand(position: int, tokens: ParseResults) -> Operand:
    text = _ESCAPED.sub(r"\1", tokens[0][1:-1])
    return Operand(text, position)


def _make_test(tokens: ParseResults) -> RecordTest:
    path, sign, *operands = tokens
    if sign == "?":
        return conditions.exists(path)
    if sign in NUMBER_TESTS:
        return conditions.number_test(path, sign, operands[0])
    return conditions.text_test(path, sign, operands)


def _apply_negations(tokens: ParseResults) -> Any:
    *negations, condition = tokens
    return conditions.opposite_of(condition) if len(negations) % 2 else condition


def _parse(grammar: ParserElement, text: str, name: str) -> ParseResults:
    """Returns what the grammar makes of the text. A message calls the text by `name`, such as `--where`."""
    text = unicodedata.normalize("NFC", text)
    try:
        _refuse_deep_nesting(text)
        return grammar.parse_with_tabs().parse_string(text)
    except ParseBaseException as error:
        raise _error_at(error.loc, error.msg.replace("Expected", "expected"), text, name) from None
    except QueryMistake as mistake:
        raise _error_at(mistake.position, str(mistake), text, name) from None


def _refuse_deep_nesting(text: str) -> None:
    """Raises `QueryMistake` at a bracket that would take the parser too near to Python's limit of recursion."""
    depth = 0
    for match in re.finditer(rf"{_QUOTED.pattern}|[()]", text, re.DOTALL):
        if match[0] == "(":
            depth += 1
        elif match[0] == ")":
            depth -= 1
        if depth > DEEPEST_NESTING:
            raise QueryMistake(match.start(), f"brackets are nested more than {DEEPEST_NESTING} deep")


def _error_at(position: int, message: str, text: str, name: str) -> Error:
    """Returns the error that names the column, with notes that show the text and a mark under that column."""
    one_line = re.sub(r"[\t\r\n]", " ", text)
    before = escape_controls(one_line[:position][-_SHOWN_AROUND_A_MISTAKE:])
    after = escape_controls(one_line[position:][:_SHOWN_AROUND_A_MISTAKE])
    error = Error(f"{name}, column {position + 1}: {message}")
    error.add_note(f"    {before}{after}")
    error.add_note(f"    {' ' * len(before)}^")
    return error
