"""Shows that the check of the manual's examples can fail."""

import pytest

from manual.examples import follow, in_a_shell, matches, without_a_shell
from support import posix_only

REAL = "\ufeffone\ntwo (2)  \n\nmu\u0308de\n"


@pytest.mark.parametrize(
    "shown", ["one\ntwo (2)\n\nmüde", "…\nmüde", "one\n…", "one\n…\ntwo (2)\n…", "o…\n…(2)\n\nm…e", "…\n\nmüde\n…"]
)
def test_true_output_matches(shown):
    assert matches(shown, REAL)


@pytest.mark.parametrize(
    "shown", ["", "one", "müde", "one\nmüde", "…\nmüde\n…\none\n…", "on\n…", "o.e\n…", "one…müde", "…\nmüde\nmore"]
)
def test_false_output_does_not_match(shown):
    assert not matches(shown, REAL)


@posix_only
@pytest.mark.parametrize(
    ("page", "complaint"),
    [
        ("```sh\necho real\n```\n```text output\nwished\n```", "(?s)wished.*prints:\nreal"),
        ("```sh\nfalse\n```", "exits with 1, not with 0"),
        ("```sh exit=1\ntrue\n```", "exits with 0, not with 1"),
        ("```sh exit=1\nfalse\nfalse\n```", "exits with 1, not with 0"),
        ("```text file=a\nreal\n```\n```text contents=a\nwished\n```", "a holds:\nreal"),
        ("```sh\necho a\n```\n```shell\necho a\n```\n```text output\na\n```", "no `sh` block"),
        ("```text outptu\n```", "unknown mark"),
    ],
)
def test_a_false_example_fails(page, complaint, folder):
    with pytest.raises(AssertionError, match=complaint):
        follow(page)


@posix_only
@pytest.mark.parametrize("execute", [without_a_shell, in_a_shell])
def test_a_page_can_save_a_file_and_show_a_failure(execute, folder):
    saved = "1. Save it:\n   ```text file=a.txt\n   saved\n   ```\n"
    failure = "```sh exit=3\ncat a.txt\necho failed >&2 && exit 3\n```\n```text output\nsaved\nfailed\n```\n"
    follow(saved + failure, execute)
    assert (folder / "a.txt").read_text() == "saved\n"
