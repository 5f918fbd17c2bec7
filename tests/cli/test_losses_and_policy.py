"""`value-unmapped`, `--fail-on` and `--ignore`, in the commands and the library."""

import io
import json
from pathlib import Path

import pytest

import pica3marc
from support import converted, idn, run

LOSSY = f"003@ $0{idn(1)}\n002@ $0Aa\n021A $aDeiche\n037A $aMit Karte$zSonderdruck$yZwei\n"
SOUND = f"003@ $0{idn(2)}\n002@ $0Aa\n021A $aSiele\n"
BAD_ISBN = f"0100 {idn(3)}\n0500 Aa\n2000 3-16-148410-1*\n4000 Watt\n"
LOSS = "$zSonderdruck$yZwei is lost: the field directory has no such subfield"
COMMANDS = {
    "convert": ("convert", "-o", "out.mrc"),
    "proof": ("proof", "-o", "out.html"),
    "feed": ("feed", "update", "store.sqlite", "-o", "out.mrc"),
}
SITE = """
from pica3marc_mappings import Rule, builds

@builds("500", reads="a")
def note(field, context):
    context.warn("site-note-found", field, "a note")
    return []

RULES = [Rule("4201", note)]
"""

pytestmark = pytest.mark.usefixtures("folder")
each_command = pytest.mark.parametrize("command", COMMANDS.values(), ids=COMMANDS)


def reported(rule):
    findings = map(json.loads, Path("r.jsonl").read_text(encoding="utf-8").splitlines())
    return [
        (found["line"], found["idn"], found["tag"], found["message"]) for found in findings if found["rule"] == rule
    ]


@each_command
def test_a_lost_value_is_reported_with_its_place(command):
    done = run(*command, "--dialect", "dnb", "--report", "r.jsonl", "--strict", stdin=f"{SOUND}\n{LOSSY}")
    assert reported("value-unmapped") == [(8, idn(1), "4201", LOSS)]
    assert len(reported("unmapped")) == 1
    assert "r.jsonl lists each lost value" in done.said


def test_the_feed_reports_the_loss_of_an_unchanged_record_at_its_new_line():
    run(*COMMANDS["feed"], stdin=LOSSY)
    run(*COMMANDS["feed"], "--report", "r.jsonl", "--fail-on", "value-unmapped", stdin=f"{SOUND}\n{LOSSY}", exits=1)
    assert reported("value-unmapped") == [(8, idn(1), "4201", LOSS)]
    run("feed", "rebuild", "store.sqlite", "-o", "out.mrc", "--fail-on", "value-unmapped", exits=1)


def test_a_rejected_record_has_no_losses():
    run("convert", "-o", "out.mrc", "--report", "r.jsonl", stdin=f"{LOSSY}037A $a{'x' * 10_000}\n", exits=1)
    assert reported("value-unmapped") == []


def test_the_summary_counts_internal_subfields():
    done = run("convert", "-o", "out.mrc", stdin=f"{SOUND}047A $aNur intern\n")
    assert "1 of 4 subfields are internal" in done.said


@each_command
@pytest.mark.parametrize("rule", ["value-unmapped", "unmapped", "value-assumed"])
def test_a_quiet_run_fails_on_a_finding_and_shows_it(command, rule):
    done = run(*command, "-q", "--fail-on", rule, stdin=LOSSY, exits=1)
    assert f"[{rule}]" in done.said
    assert f"failed because of --fail-on: {rule} (" in done.said
    assert Path(command[-1]).stat().st_size


def test_a_finding_that_the_command_never_gives_is_mentioned():
    assert (
        "no effect here; it is a finding of convert," in run("check", "--fail-on", "value-unmapped", stdin=SOUND).said
    )


def test_a_run_without_the_finding_passes():
    run("convert", "-o", "out.mrc", "-q", "--fail-on", "value-unmapped", stdin=SOUND)


@each_command
def test_an_ignored_warning_is_nowhere_and_passes_strict(command):
    done = run(*command, "--strict", "--ignore", "isbn-check-digit", "--report", "r.jsonl", stdin=BAD_ISBN)
    everything = done.said.encode() + Path("r.jsonl").read_bytes() + Path(command[-1]).read_bytes()
    # The proof sheet says what was ignored, since someone signs it.
    assert b"isbn-check-digit" not in everything.replace(b"ignored findings: isbn-check-digit", b"")


def test_an_error_that_rejects_a_record_cannot_be_ignored():
    done = run("convert", "-o", "out.mrc", "--ignore", "too-long", stdin=f"{SOUND}037A $a{'x' * 10_000}\n", exits=1)
    assert "[too-long]" in done.said


def test_superseded_records_are_counted_although_ignored():
    done = run("convert", "-o", "out.mrc", "--latest", "--ignore", "superseded", stdin=f"{SOUND}\n{SOUND}")
    assert "2 records read, 1 written, 1 superseded" in done.said
    assert "[superseded]" not in done.said


def test_migrate_fails_on_a_finding_or_ignores_it():
    text = f"{BAD_ISBN}4999 Unbekannt\n"
    assert "[unknown-tag]" in run("migrate", "split", "-q", "--fail-on", "unknown-tag", stdin=text, exits=1).said
    assert "unknown-tag" not in run("migrate", "split", "--strict", "--ignore", "unknown-tag", stdin=text).said


def test_check_fails_on_a_warning_that_is_named():
    run("check", "-q", stdin=BAD_ISBN)
    assert "isbn-check-digit" in run("check", "-q", "--fail-on", "isbn-check-digit", stdin=BAD_ISBN, exits=1).said


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--fail-on", "value-unmaped"], "did you mean value-unmapped?"),
        (["--ignore", "Unknown_Tag"], "did you mean unknown-tag?"),
        (["--ignore", "nothing"], "there is no rule nothing"),
        (["--ignore", "unmapped", "--fail-on", "unmapped"], "cannot both"),
        (["--mapping", "site.py", "--fail-on", "site-note-fond"], "did you mean site-note-found?"),
        (["--mapping", "site.py", "--fail-on", "value-unmaped"], "did you mean value-unmapped?"),
    ],
)
def test_a_wrong_name_is_refused(options, message):
    Path("site.py").write_text(SITE)
    assert message in run("convert", "-o", "out.mrc", *options, stdin=LOSSY, exits=2).said
    assert not Path("out.mrc").exists()


def test_a_site_has_names_of_its_own():
    Path("site.py").write_text(SITE)
    run(*COMMANDS["feed"], "--mapping", "site.py", "--ignore", "computed-elsewhere", stdin=LOSSY)
    run(*COMMANDS["feed"], "--fail-on", "site-note-found", stdin=LOSSY, exits=1)


def test_the_library_reports_ignores_and_fails():
    assert [finding.message for finding in converted(LOSSY)[1] if finding.rule == "value-unmapped"] == [LOSS]
    assert "value-unmapped" not in [finding.rule for finding in converted(LOSSY, ignore="value-unmapped")[1]]
    records = pica3marc.convert(io.StringIO(LOSSY), fail_on=["value-unmapped"])
    assert next(records)["001"].data == idn(1)
    with pytest.raises(pica3marc.Error, match=r"value-unmapped \(1\).*Sonderdruck"):
        next(records)
    with pytest.raises(pica3marc.Error, match="Sonderdruck"):
        pica3marc.to_marc(next(pica3marc.parse(LOSSY)), fail_on="value-unmapped")
