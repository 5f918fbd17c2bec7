import os
import re
import shlex
import subprocess
from pathlib import Path

import pytest
import typer

from pica3marc.cli.app import build_app
from pica3marc.cli.common.help_tables import EXAMPLES, OPTION_GROUPS
from support import COMMAND, SAMPLES, posix_only, run, sweep, title

pytestmark = pytest.mark.usefixtures("folder")


def commands(command=None, path=""):
    command = command or typer.main.get_command(build_app(""))
    found = {path: command}
    for name, part in getattr(command, "commands", {}).items():
        found |= commands(part, f"{path} {name}".strip())
    return found


@pytest.mark.parametrize("path", commands())
def test_the_help_has_every_option_and_an_example_and_nothing_of_python(path):
    text = run(*path.split(), "--help").stdout.decode()
    options = {name for parameter in commands()[path].params for name in parameter.opts if name.startswith("-")}
    assert options <= set(re.findall(r"(?<!\w)--?\w[\w-]*", text))
    assert re.search(rf"^Examples?:\n  pica3marc {path}", text, re.MULTILINE)
    assert re.findall(r"<\w|\[\[|x[<>]=|\w\.\.\.$|[{}]|None\.", text, re.MULTILINE) == []


def test_options_stand_in_groups_and_each_group_names_options_that_exist():
    assert re.search(r"\nItems:\n  --holdings .*\nFindings:\n", run("convert", "-h").stdout.decode(), re.DOTALL)
    known = {name for command in commands().values() for parameter in command.params for name in parameter.opts}
    assert set(" ".join(OPTION_GROUPS.values()).split()) - known == {"--help"}


@sweep
def test_the_examples_run():
    Path("export.pica3").write_bytes(b"\n".join(sample.read_bytes() for sample in SAMPLES))
    for example in dict.fromkeys(example for examples in EXAMPLES.values() for example in examples):
        if not example.startswith(("feed serve", "fetch")):  # tests/sru runs those of fetch against its own server.
            run(*shlex.split(example))


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("pr", ["proof"]),
        ("convert --profile k", ["koha"]),
        ("feed update --fu", ["--full"]),
        ("feed export store --to j", ["json", "jsonl"]),
        ("migrate split --to pl", ["plus", "plain"]),
    ],
)
def test_the_shell_completes_commands_options_and_choices(typed, offered, monkeypatch):
    monkeypatch.setenv("_PICA3MARC_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", f"pica3marc {typed}")
    monkeypatch.setenv("COMP_CWORD", str(len(typed.split())))
    assert run().stdout.decode().split() == offered


@pytest.mark.parametrize(
    ("call", "answer"),
    [
        ("convert export --to x", "Invalid value for '--to': 'x' is not one of 'marc'"),
        ("convert export --jobs 0", "give a whole number from 1 to 60"),
        ("convert export --limit all", "give a whole number from 1 up"),
        ("convert export out.mrc", "write -o out.mrc"),
        ("convert export old.mrc", "write -o old.mrc"),
        ("history export", "comes first: history IDN export"),
    ],
)
def test_a_wrong_call_gets_plain_words(call, answer):
    Path("export").write_text(title("4060 3 S."))
    run("convert", "export", "-o", "old.mrc")
    assert answer in run(*call.split(), exits=2).said


def test_a_dash_for_a_further_output_is_said_to_be_a_file():
    assert "--report writes a file with the name -" in run("convert", SAMPLES[0], "--report", "-").said


def test_an_empty_name_is_not_the_working_folder():
    Path("export").write_text(title("4060 3 S."))
    assert "name of an input file is empty" in run("convert", "", exits=2).said


def test_to_xml_is_marcxml():
    xml, same, marcxml = (
        run("convert", *to.split(), SAMPLES[0]).stdout for to in ("--to xml", "--to=xml", "--to marcxml")
    )
    assert xml == same == marcxml


def on_a_terminal(call, typed=""):
    import pty

    keyboard, terminal = pty.openpty()
    os.write(keyboard, typed.encode())
    done = subprocess.run([*COMMAND, *call.split()], stdin=terminal, capture_output=True, text=True, timeout=60)
    os.close(keyboard)
    os.close(terminal)
    return done


@posix_only
@pytest.mark.parametrize("call", ["convert", "check", "proof -o p.html", "history 777001039", "feed update store"])
@sweep
def test_no_command_waits_for_a_terminal_unasked(call, folder):
    done = on_a_terminal(call)
    assert (done.returncode, list(folder.iterdir())) == (2, [])
    assert "no input: name a FILE" in done.stderr


@posix_only
@pytest.mark.parametrize("inputs", ["-", "export --context -"])
def test_records_can_be_typed_after_a_hint_and_one_ctrl_d_ends_them(inputs):
    Path("export").write_text(title("0100 <1> ¶ 4249 !<0>!"), encoding="utf-8")
    done = on_a_terminal(f"convert {inputs} --to mrk", title("4000 Getippt") + "\x04")
    assert "end with Ctrl-D" in done.stderr
    assert "Getippt" in done.stdout
