"""Holds the pages on Python scripts and on a site's mapping against the code."""

import inspect
import re
from operator import attrgetter
from pathlib import Path

import pytest

import pica3marc
import pica3marc_mappings
from manual.examples import blocks_of
from support import ROOT, converted, title

LIBRARY, MAPPING = ((ROOT / f"docs/{name}.md").read_text(encoding="utf-8") for name in ("library", "site-mapping"))
FUNCTIONS = [name for name in pica3marc.__all__ if inspect.isfunction(getattr(pica3marc, name))]
FUNCTIONS += ["migrate.split", "migrate.merge", "migrate.dissolve"]


def arguments_of(function):
    """Each argument as the manual shows it: `*`, `*tags`, `profile="native"`."""
    signature = inspect.signature(function)
    plain = [each.replace(annotation=each.empty) for each in signature.parameters.values() if each.name != "self"]
    text = str(inspect.Signature(plain))[1:-1].replace("'", '"').replace("Ellipsis", "...")
    return re.sub(r"<function log_finding at \w+>", "None", text).split(", ")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_manual_has_the_signature_of_each_function(name):
    (block,) = re.findall(r"```text\n(.*?)```", LIBRARY, re.DOTALL)
    wanted = f"{name}({', '.join(arguments_of(attrgetter(name)(pica3marc)))})"
    assert wanted in re.sub(r"\n +", " ", block).split("\n")


@pytest.mark.parametrize(
    "name", "Record.fields Record.first Record.value Record.add Record.remove Field.get Field.values".split()
)
def test_the_manual_has_the_signature_of_each_method(name):
    method = attrgetter(name)(pica3marc)
    assert f"`{method.__name__}({', '.join(arguments_of(method))})`" in LIBRARY


@pytest.mark.parametrize("name", sorted(set(pica3marc_mappings.__all__) - {"Context"}))
def test_the_arguments_that_the_manual_gives_for_the_tables_exist_in_that_order(name):
    (shown,) = re.findall(rf"^\| `{name}\((.*?)\)` \|", MAPPING, re.MULTILINE)
    real = [argument for argument in arguments_of(getattr(pica3marc_mappings, name)) if argument != "*"]
    assert shown.split(", ") == real[: len(shown.split(", "))]


def test_each_example_with_a_function_asks_for_composed_text():
    for page, words in ((LIBRARY, 'unicode="nfc"'), (MAPPING, 'TEXT_FORM = "nfc"')):
        examples = [block.code for block in blocks_of(page) if "def " in block.code]
        assert examples
        assert all(words in example for example in examples)


@pytest.mark.parametrize("name", ["site.py", "item_type.py", "steps.py"])
def test_an_example_of_a_mapping_gives_no_finding(name, folder):
    (example,) = (block.code for block in blocks_of(MAPPING) if block.marks.get("file") == name)
    Path(name).write_text(example, encoding="utf-8")
    _, findings = converted(title("1800 q ¶ 4030 Süderwatt ¶ 4225 Lücke", "Abvz"), mapping=name, profile="standard")
    assert findings == []
