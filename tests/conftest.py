import gc
import os
import shutil
import sys
from functools import wraps
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from hypothesis import HealthCheck, settings
from requests.adapters import HTTPAdapter

from pica3marc import Finding
from pica3marc.checks.rules import all_finding_kinds

pytest.register_assert_rewrite("support")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

NEW_YEAR_2026 = "1767225600"


def pytest_collection_finish():
    """Keeps the garbage collector from searching the tests and the tables again and again."""
    gc.freeze()


@pytest.fixture(autouse=True)
def fixed_clock(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", NEW_YEAR_2026)


@pytest.fixture(autouse=True)
def only_servers_of_our_own(monkeypatch):
    """Fails any test that is about to send a request to another host. It holds for `run` too, where that forks."""
    send = HTTPAdapter.send

    def send_to_loopback(adapter, request, *arguments, **keywords):
        if urlsplit(request.url).hostname != "127.0.0.1":
            pytest.fail(f"a test must not ask {request.url}")
        return send(adapter, request, *arguments, **keywords)

    monkeypatch.setattr(HTTPAdapter, "send", send_to_loopback)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder, and beside it an empty one for temporary files."""
    for name in ("work", "temp"):
        (tmp_path / name).mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temp"))
    return tmp_path / "work"


@pytest.fixture
def readers_folder(folder, monkeypatch):
    """The working folder of someone who follows the manual: it has the samples, and pica3marc is installed."""
    shutil.copytree(Path(__file__).parent.parent / "samples", "samples")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("COLUMNS", "80")
    return folder


@pytest.fixture(autouse=True)
def only_registered_findings(monkeypatch):
    """Fails any test in which the product gives a finding whose name or level the registry lacks."""
    make_finding = Finding.__new__

    @wraps(make_finding)
    def make_registered_finding(cls, rule, level, *arguments, **keywords):
        kind = all_finding_kinds().get(rule)
        if not rule.startswith("site-") and not (kind and level in kind.levels):
            pytest.fail(f"the registry of findings has no {rule} with the level {level}")
        return make_finding(cls, rule, level, *arguments, **keywords)

    monkeypatch.setattr(Finding, "__new__", make_registered_finding)
