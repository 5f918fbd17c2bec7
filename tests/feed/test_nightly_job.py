"""The manual's job for cron, run as cron runs it. Cron mails whatever a job prints."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from feeding import JOURNALS, statuses
from support import ROOT, iso_records, json_lines, posix_only

pytestmark = [pytest.mark.usefixtures("folder"), posix_only]

MANUAL = (ROOT / "docs/feed.md").read_text(encoding="utf-8")
CRONTAB = re.search(r"```text\n(MAILTO=.*?)\n```", MANUAL, re.DOTALL)[1]


def night(export):
    """Runs the job with no environment but cron's own and the crontab's, and returns the mail."""
    Path("export.pica3").write_text(export, encoding="utf-8")
    *settings, job = CRONTAB.replace("/srv/", f"{Path.cwd()}/").split("\n")
    environment = {"HOME": str(Path.cwd()), "LOGNAME": "feed", "PATH": "/usr/bin:/bin", "SHELL": "/bin/sh"}
    environment |= dict(setting.split("=", 1) for setting in settings)
    command = job.split(" ", 5)[5].replace("\\%", "%")
    done = subprocess.run(["/bin/sh", "-c", command], env=environment, capture_output=True, text=True, check=False)
    return done.stdout + done.stderr


def install():
    """Puts the command where the manual has its virtual environment, and lets it run the code under test."""
    script = Path("venv/bin/pica3marc")
    script.parent.mkdir(parents=True)
    script.write_text(
        f"#!/bin/sh\nPYTHONPATH='{ROOT}/converter:{ROOT}/mappings' '{sys.executable}' -m pica3marc \"$@\""
    )
    script.chmod(0o755)


def test_cron_can_read_the_job():
    assert not re.search(r"(?<!\\)%", CRONTAB), "cron takes it for a line break"
    assert len(CRONTAB) < 1000, "cron reads no longer command"


def test_the_job_is_silent_until_deletions_are_withheld_and_overwrites_no_delta():
    install()
    assert night(f"{JOURNALS}4999 Unbekannt\n") == ""
    assert "unknown-tag" in {finding["rule"] for finding in json_lines(Path("findings.jsonl").read_text())}
    mail = night(JOURNALS.rpartition("\n\n")[0] + "\n\n0500 Aa\n4000 Ohne IDN\n")
    assert "the export lacks 1 of the store's records, but none is deleted" in mail
    assert sorted(statuses(iso_records(delta.read_bytes())) for delta in Path().glob("*.mrc")) == ["", "n1 n2 n3"]
