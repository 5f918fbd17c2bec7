"""The feed reports an export with no signs inside its expansions, as `convert` does."""

from pathlib import Path

import pytest

from feeding import feed
from pica3marc.parallel.batches import BATCH_RECORDS
from support import json_lines, pica3

pytestmark = pytest.mark.usefixtures("folder")


def title_by(body, number):
    return pica3(f"002@ $0Aau ¶ 003@ $0<{number}> ¶ 021A $aTitel ¶ 029A $9<9000>$8{body} ; ID: gnd/1-1") + "\n"


@pytest.mark.parametrize(("jobs", "others"), [(1, 1), (2, BATCH_RECORDS)])
@pytest.mark.parametrize(("other_body", "expected"), [("Sielacht", ["3100"]), ("Brackum$$bRat", [])])
def test_a_name_that_may_have_parts_is_reported_unless_the_export_has_signs(jobs, others, other_body, expected):
    export = title_by("Brackum Amt", 0) + "".join(title_by(other_body, 1 + number) for number in range(others))
    feed("update", "store", "--dialect", "k10plus", "--jobs", jobs, "--report", "report", stdin=export)
    findings = json_lines(Path("report").read_bytes(), with_assumptions=True)
    assert [finding["tag"] for finding in findings if "no signs" in finding["message"]] == expected
