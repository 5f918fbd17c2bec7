"""Reads the examples of a page and follows them as a reader would. tests/test_docs.py describes the kinds of block."""

import os
import re
import shlex
import subprocess
import textwrap
import unicodedata
from pathlib import Path
from typing import NamedTuple

from support import run

_FENCE = re.compile(r"^ *```(\w*)([^\n`]*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
_KNOWN_MARKS = {"output", "contents", "file", "exit"}
_SHELL_OPERATORS = {"|", "<", ">", ">>", "2>", "2>&1", "&&", "||"}


class Block(NamedTuple):
    """A block of code. Its marks are the words after the language: `exit=1` gives {"exit": "1"}."""

    language: str
    marks: dict
    code: str


def blocks_of(text):
    blocks = []
    for language, words, code in _FENCE.findall(text):
        marks = dict(word.partition("=")[::2] for word in words.split())
        assert set(marks) <= _KNOWN_MARKS, f"unknown mark in ```{language}{words}"
        blocks.append(Block(language, marks, textwrap.dedent(code)))
    return blocks


def _lines(text):
    """The lines in NFC, without what a reader cannot see: a byte order mark, and blanks or empty lines at the ends."""
    composed = unicodedata.normalize("NFC", text).replace("\ufeff", "")
    return "\n".join(line.rstrip() for line in composed.split("\n")).strip("\n").split("\n")


def matches(shown, real):
    """Tells whether the output that a page shows is the real one, with `…` for what is left out."""
    pattern = ""
    for line in _lines(shown):
        if line.strip() == "…":
            pattern += r"(?:.*\n)*?"
        else:
            pattern += ".*".join(map(re.escape, line.split("…"))) + r"\n"
    return bool(re.fullmatch(pattern, "\n".join(_lines(real)) + "\n"))


def in_a_shell(script):
    """Runs a script, and returns its exit code and all that it printed."""
    done = subprocess.run(["sh", "-ec", script], stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return done.returncode, done.stdout.decode(errors="replace")


def _join_the_streams():
    os.dup2(1, 2)


def without_a_shell(command):
    """Does what `in_a_shell` does, but runs a plain call of pica3marc in a copy of this process, which is faster."""
    words = shlex.split(command, comments=True)
    if words[0] != "pica3marc" or not _SHELL_OPERATORS.isdisjoint(words):
        return in_a_shell(command)
    if re.search(r"[*?$~]", command):
        _, expanded = in_a_shell(f"printf '%s\\n' {command}")
        words = expanded.splitlines()
    done = run(*words[1:], exits=None, prepare=_join_the_streams)
    return done.returncode, done.stdout.decode(errors="replace")


def commands_of(block):
    lines = block.code.replace("\\\n", "").splitlines()
    return [line for line in lines if shlex.split(line, comments=True)]


def _run_block(block, execute):
    """Runs the commands of a block, checks their exit codes, and returns what they printed."""
    commands = commands_of(block)
    wanted_codes = [0] * (len(commands) - 1) + [int(block.marks.get("exit", 0))]
    all_printed = ""
    for command, wanted in zip(commands, wanted_codes, strict=True):
        # That would ask a real catalogue. Such a block is marked `shell`, and tests/sru runs it against its own server.
        assert not re.search(r"pica3marc\W+fetch", command), f"mark this block as `shell`: {command}"
        if command.startswith("cd "):
            os.chdir(command.removeprefix("cd "))
            continue
        code, printed = execute(command)
        assert "Traceback" not in printed, printed
        assert code == wanted, f"{command}\nexits with {code}, not with {wanted}, and prints:\n{printed}"
        all_printed += printed
    return all_printed


def follow(text, execute=without_a_shell):
    """Saves the files and runs the commands of a page in the working folder, and checks the output that it shows."""
    source, printed = None, None
    for block in blocks_of(text):
        if "file" in block.marks:
            Path(block.marks["file"]).write_text(block.code, encoding="utf-8")
        elif "contents" in block.marks:
            name = block.marks["contents"]
            real = Path(name).read_text(encoding="utf-8")
            assert matches(block.code, real), f"The page shows:\n{block.code}\nBut {name} holds:\n{real}"
        elif "output" in block.marks:
            assert source, f"no `sh` block comes before this output:\n{block.code}"
            assert matches(block.code, printed), f"The page shows:\n{block.code}\nBut {source}prints:\n{printed}"
            source = None
        elif block.language == "sh":
            source, printed = block.code, _run_block(block, execute)
        elif block.language == "shell":
            source = None
