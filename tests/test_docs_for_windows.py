"""Holds the manual to what a user of Windows can type. No PowerShell runs here, so the examples are only read."""

import re
import runpy
import smtplib
from pathlib import Path
from unittest import mock

import pytest

from manual.examples import blocks_of
from support import ROOT, iso_records, numbered_titles, run

PAGES = sorted((ROOT / "docs").glob("*.md"))
FEED_PAGE = ROOT / "docs/feed.md"

BARE_WORD = r"[\w./*:=-][\w./*:=@-]*"
# PowerShell before 7.3 drops an empty argument, and the double quotes within one.
QUOTED_WORD = r"""'[^'"]+'|"[^"$`\\]+\""""
WORD = f"(?:{BARE_WORD}|{QUOTED_WORD})"
# The > of PowerShell writes UTF-16, which pica3marc reads in a list of IDNs.
SAME_IN_POWERSHELL = re.compile(rf"(?:(?:pica3marc|python|cd)(?: +{WORD})*|echo {WORD} >>? {BARE_WORD}|)(?: *#.*)?")


def code_blocks(text):
    """The language and the code of each block, but for those that show output."""
    return [(block.language, block.code) for block in blocks_of(text) if "output" not in block.marks]


def lines_without_a_twin(text):
    """The lines of `sh` that PowerShell would not take the same way, unless the next block is for PowerShell."""
    blocks = code_blocks(text)
    next_languages = [language for language, _ in blocks[1:]] + [""]
    lines = []
    for (language, code), next_language in zip(blocks, next_languages, strict=False):
        if language in ("sh", "shell") and next_language != "powershell":
            lines += [line for line in code.splitlines() if not SAME_IN_POWERSHELL.fullmatch(line.strip())]
    return lines


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_an_example_is_the_same_in_powershell_or_has_a_twin(page):
    assert lines_without_a_twin(page.read_text(encoding="utf-8")) == []


@pytest.mark.parametrize(
    "line",
    [
        "pica3marc convert < in.pica3",
        "pica3marc convert in.pica3 > out.mrc",
        "pica3marc convert in.pica3 | head",
        'pica3marc convert in.pica3 -o "$(date).mrc"',
        "pica3marc convert in.pica3 \\",
        "pica3marc explain '4000 \"Titel\"'",
        "pica3marc explain @Titel",
        "TMPDIR=. pica3marc convert in.pica3",
        "printf 'IDN' > wanted.csv",
    ],
)
def test_syntax_of_unix_is_noticed(line):
    assert lines_without_a_twin(f"```sh\n{line}\n```\n") == [line]
    assert lines_without_a_twin(f"```sh\n{line}\n```\nOr:\n```powershell\ntwin\n```\n") == []


def test_the_job_for_the_task_scheduler_mails_only_after_a_bad_night(folder, monkeypatch):
    page = FEED_PAGE.read_text(encoding="utf-8")
    (script,) = (code for language, code in code_blocks(page) if language == "python" and "smtplib" in code)
    Path("nightly.py").write_text(script, encoding="utf-8")
    monkeypatch.setattr(smtplib, "SMTP", mock.MagicMock())
    send = smtplib.SMTP.return_value.__enter__.return_value.send_message

    def run_job(export):
        Path("export.pica3").write_text(export)
        with pytest.raises(SystemExit) as end:
            runpy.run_path(str(folder / "nightly.py"))
        return end.value.code

    run("feed", "update", "feed.sqlite", stdin=numbered_titles(1))
    assert (run_job(numbered_titles(3)), send.call_count) == (0, 0)
    (delta,) = Path().glob("delta-*.mrc")
    assert len(iso_records(delta.read_bytes())) == 2
    assert (run_job(numbered_titles(2) + "0500 Aa\n4000 Ohne IDN\n"), send.call_count) == (1, 1)
    assert "deletions-withheld" in send.call_args.args[0].get_content()
    assert set(re.findall(r"--fail-on ([a-z-]+)", page)) <= set(re.findall(r"[a-z-]+", script))
