import re
from pathlib import Path

import pytest

from migrating import DEPENDENT, LEVEL, WHOLE, hierarchy, old_set, records
from support import ROOT, idn, pica3, run, with_idns

pytestmark = pytest.mark.usefixtures("folder")

SAMPLE = ROOT / "samples/departments.pica3"


def test_the_commands_chain_and_write_the_notation_that_they_read():
    given = records(old_set(2, f"4000 #12#Mühlen ¶ {LEVEL}"), f"0100 <3> ¶ {DEPENDENT}", WHOLE)
    text = run("convert", "--to", "plain", stdin=pica3(given)).stdout
    Path("groups").write_text(with_idns("# one work\n<1>, <9>\n"))
    for arguments in (["split", "--first-idn", idn(9)], ["merge", "--groups", "groups"], ["dissolve"]):
        text = run("migrate", *arguments, stdin=text).stdout
    assert re.findall(r"003@ \$0(\w+)", text.decode()) == [idn(3), idn(1)]
    assert with_idns("021A $x12 11$9<1>") in text.decode()


def test_each_step_of_the_manual_changes_its_sample():
    text = (ROOT / "samples/migration/old-sets.pica3").read_bytes()
    for step, records_after in (("split", 6), ("merge", 5), ("dissolve", 3)):
        text = run("migrate", step, stdin=text).stdout
        assert text.count(b"\n0500 ") == records_after


def test_a_dry_run_prints_a_diff_and_writes_nothing(folder):
    lines = run("migrate", "dissolve", SAMPLE, "--dry-run", "-o", "out.pica3").stdout.decode().splitlines()
    assert [line for line in lines if line.startswith("+++")] == ["+++ /dev/null", "+++ 777005034", "+++ 777005042"]
    assert "+2115 777005026" in lines
    assert list(folder.iterdir()) == []


def test_convert_dissolves_by_itself():
    assert run("convert", stdin=run("migrate", "dissolve", SAMPLE).stdout).stdout == run("convert", SAMPLE).stdout


def test_a_department_whose_only_volume_is_rejected_is_kept():
    done = run("migrate", "dissolve", stdin=pica3(hierarchy(volume=f"{DEPENDENT} ¶ 0500 Af")), exits=1)
    assert LEVEL in done.stdout.decode()
    assert "[department-kept]" in done.said
