"""One user updates the store, and another reads it."""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import pytest

from feeding import JOURNALS, SET, exported, feed, statuses, update
from pica3marc.feed import updating

pytestmark = pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="only root can be two users")

WRITER, READER, GROUP = 60_001, 60_002, 60_000


def as_user(user):
    def become():
        # They may be unable to read Python's files, so all that a run needs is loaded first.
        release = updating.current_release()
        updating.current_release = lambda: release
        os.setgroups([])
        os.setgid(GROUP)
        os.setuid(user)

    return {"prepare": become}


@pytest.fixture(autouse=True)
def shared_folder(monkeypatch):
    with tempfile.TemporaryDirectory() as folder:
        os.chown(folder, WRITER, GROUP)
        Path(folder).chmod(0o775)
        monkeypatch.chdir(folder)
        update(JOURNALS, **as_user(WRITER))
        yield


def remove_side_files():
    for path in Path().glob("store-*"):
        path.unlink()


@pytest.mark.parametrize("mode", [0o775, 0o755], ids=oct)
@pytest.mark.parametrize("is_restored", [False, True], ids=["in use", "from a backup"])
def test_neither_gets_in_the_way_of_the_other(mode, is_restored):
    Path().chmod(mode)
    if is_restored:
        remove_side_files()
    assert statuses(exported(**as_user(READER))) == "n1 n2 n3"
    assert statuses(update(SET, **as_user(WRITER))) == "n4 n6"
    assert statuses(exported(**as_user(READER))) == "n1 n2 n3 n4 n6"


def test_a_backup_in_a_read_only_folder_can_be_exported_and_an_update_names_the_folder():
    remove_side_files()
    Path().chmod(0o555)
    assert statuses(exported(**as_user(WRITER))) == "n1 n2 n3"
    assert f"may not write to the folder {Path.cwd()}" in feed("update", "store", exits=2, **as_user(WRITER)).said


def test_side_files_of_another_user_are_named():
    for path in Path().glob("store-*"):
        shutil.chown(path, READER)
    said = feed("update", "store", exits=2, **as_user(WRITER)).said
    assert "store-wal and store-shm; give them the owner, group and mode of the store" in said


@pytest.mark.parametrize(
    ("name", "said"), [("store", "'store' is not readable"), ("store-wal", "store-wal and store-shm")]
)
def test_a_reader_is_told_what_it_may_not_read(name, said):
    Path(name).chmod(0o600)
    assert said in feed("export", "store", exits=2, **as_user(READER)).said
