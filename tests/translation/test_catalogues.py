"""Holds the German .po files against the texts that are marked in the source, and those of `texts_of_*.py`."""

import ast
import json
import re
import runpy
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

from babel.messages.pofile import read_po

from pica3marc.reporting.html import MARKED_TEXT
from support import ROOT

PACKAGES = (ROOT / "converter", ROOT / "mappings")
# What the first arguments of each function are.
MARKS = {
    "gettext": ["msgid"],
    "gettext_noop": ["msgid"],
    "ngettext": ["msgid", "msgid_plural"],
    "pgettext": ["msgctxt", "msgid"],
    "npgettext": ["msgctxt", "msgid", "msgid_plural"],
}


class Text(NamedTuple):
    msgctxt: str = ""
    msgid: str = ""
    msgid_plural: str = ""

    def as_entry(self):
        lines = [f"{key} {json.dumps(value, ensure_ascii=False)}" for key, value in self._asdict().items() if value]
        return "\n".join([*lines, 'msgstr[0] ""\nmsgstr[1] ""' if self.msgid_plural else 'msgstr ""'])


def source_files(pattern):
    return [file for package in PACKAGES for file in sorted(package.rglob(pattern))]


def texts_in_python(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.func.id in MARKS:
            arguments = dict(zip(MARKS[node.func.id], node.args, strict=False))
            assert not any(isinstance(each, ast.JoinedStr) for each in arguments.values()), ast.unparse(node)
            if all(isinstance(each, ast.Constant) for each in arguments.values()):
                yield Text(**{name: each.value for name, each in arguments.items()})


@cache
def english_texts():
    """Returns each text, with the name of a file that has it."""
    found = {}
    for file in source_files("*.py"):
        source = file.read_text(encoding="utf-8")
        if "gettext" in source:
            found |= dict.fromkeys(texts_in_python(source), file.name)
    for file in source_files("*.html"):
        for text in MARKED_TEXT.findall(file.read_text(encoding="utf-8")):
            found[Text(msgid=" ".join(text.split()))] = file.name
    for file in sorted(Path(__file__).parent.glob("texts_of_*.py")):
        for text in filter(None, runpy.run_path(str(file))["texts"]()):
            found[Text(*text) if isinstance(text, tuple) else Text(msgid=text)] = file.name
    return found


@cache
def german_entries():
    """Returns the name of the file, the text and the German forms of each entry."""
    entries = []
    for file in source_files("*.po"):
        with file.open("rb") as stream:
            messages = [message for message in read_po(stream, abort_invalid=True) if message.id]
        for message in messages:
            english = message.id if message.pluralizable else [message.id]
            german = tuple(message.string) if message.pluralizable else (message.string,)
            if all(german) and not message.fuzzy:
                entries.append((file.name, Text(message.context or "", *english), german))
    return entries


def placeholders(text):
    return set(re.findall(r"\{\w+\}", text))


def test_every_text_has_its_german():
    translated = {text for _, text, _ in german_entries()}
    missing = [f"# {file}\n{text.as_entry()}" for text, file in english_texts().items() if text not in translated]
    print(*missing, sep="\n\n")
    assert len(missing) == 0, "add the entries below to a file in reporting/locale/de/"


def test_every_german_entry_is_used():
    assert [(file, text.msgid) for file, text, _ in german_entries() if text not in english_texts()] == []


def test_the_german_has_the_placeholders_of_the_english():
    for file, text, german in german_entries():
        english = filter(None, (text.msgid, text.msgid_plural))
        assert list(map(placeholders, german)) == list(map(placeholders, english)), (file, text.msgid)


def test_each_text_has_its_german_in_only_one_file():
    """A text that several areas share belongs in common.po. If it needs two translations, use `pgettext`."""
    files_by_text = defaultdict(list)
    for file, text, _ in german_entries():
        files_by_text[text.msgctxt, text.msgid].append(file)
    assert {text: files for text, files in files_by_text.items() if len(files) > 1} == {}


def test_each_kind_of_mark_is_found():
    source = 'gettext("a", x=ngettext("b", "c", 2)); pgettext("d", "e"); gettext_noop("f" "g"); gettext(name)'
    assert set(texts_in_python(source)) == {Text("", "a"), Text("", "b", "c"), Text("d", "e"), Text("", "fg")}
