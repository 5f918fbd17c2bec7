import io
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pymarc
import pytest

from feeding import DAY, JOURNALS, NEW_YEAR, SET, exported, feed, statuses, update
from support import ROOT, idn, iso_records, lines_of, numbered_titles, pica3, run, with_idns

pytestmark = pytest.mark.usefixtures("folder")


@pytest.fixture
def on_day(monkeypatch):
    return lambda day: monkeypatch.setenv("SOURCE_DATE_EPOCH", str(NEW_YEAR + day * DAY))


def test_the_first_delta_is_what_convert_gives():
    text = f"{JOURNALS}\n{SET}"
    assert feed("update", "store", stdin=text).stdout == run("convert", stdin=text).stdout


def test_an_unchanged_export_gives_an_empty_delta_on_a_later_day_too(on_day):
    assert statuses(update(JOURNALS)) == "n1 n2 n3"
    on_day(400)
    assert update(JOURNALS, "--full") == []
    assert update(run("convert", "--to", "plus", stdin=JOURNALS).stdout, "--full") == []


def test_a_change_that_marc_does_not_show_is_not_sent():
    update(JOURNALS)
    assert update(pica3("0100 <3> ¶ 0500 Aa ¶ 4000 Watt ¶ 4700 |FE|ab")) == []


def test_records_that_show_a_changed_title_are_sent_again():
    update(JOURNALS)
    delta = update(pica3("0100 <2> ¶ 0500 Abvz ¶ 4000 Springflut"))
    assert statuses(delta) == "c2 c1"
    assert delta[1]["785"]["t"] == "Springflut"


def test_a_record_is_sent_again_when_its_target_arrives():
    update(JOURNALS.split("\n\n")[0])
    assert statuses(update(JOURNALS.split("\n\n")[1])) == "n2 c1"


@pytest.mark.parametrize("change", [("Mühlen", "Wehre"), ("Wind", "Wasser")], ids=["set", "department"])
def test_a_volume_follows_its_set_and_its_department(change):
    assert statuses(update(SET)) == "n4 n6"
    (changed,) = (text for text in SET.replace(*change).split("\n\n") if change[1] in text)
    assert change[1] in str(update(changed)[-1]["245"])
    assert "c6" in statuses(exported())


def test_a_department_is_withdrawn_when_its_first_volume_arrives():
    whole, department, volume = SET.split("\n\n")
    assert statuses(update(f"{whole}\n\n{department}")) == "n4 n5"
    assert statuses(update(volume)) == "n6 d5"


def test_context_fills_links_and_is_never_published():
    first, second, _ = JOURNALS.split("\n\n")
    Path("context").write_text(second)
    (record,) = update(first, "--context", "context")
    assert record["785"]["t"] == "Flut"
    assert update(first, "--full") == []


@pytest.mark.parametrize("code", ["zd", "zu"])
def test_a_deletion_code_deletes_once_and_the_record_can_come_back(code):
    update(JOURNALS)
    notice = pica3(f"0100 <3> ¶ 0500 Aa ¶ 0599 26-01-02 : {code} ¶ 4000 Watt")
    assert statuses(update(notice)) == "d3"
    assert update(notice) == []
    assert statuses(exported()) == "n1 n2"
    assert statuses(update(JOURNALS)) == "n3"


def test_only_a_full_export_deletes_what_it_lacks():
    update(numbered_titles(3))
    assert update(numbered_titles(2)) == []
    assert statuses(update(numbered_titles(2), "--full")) == "d2"


@pytest.mark.parametrize("bad", [f"0100 {idn(2)}\n0500 Aa\n4000 Töne \udcff\n", "0500 Aa\n4000 Ohne IDN\n"])
def test_a_rejected_record_is_never_taken_for_a_deleted_one(bad):
    update(numbered_titles(3))
    export = (numbered_titles(2) + numbered_titles(1, 99) + bad).encode(errors="surrogateescape")
    assert statuses(update(export, "--full", exits=1)) == "n99"
    assert len(exported()) == 4


def test_deleting_over_a_tenth_of_a_large_store_needs_force():
    update(numbered_titles(110))
    done = feed("update", "store", "--full", "-o", "delta.mrc", stdin=numbered_titles(98), exits=2)
    assert "would delete 12 of 110 records" in done.said
    assert not Path("delta.mrc").exists()
    assert len(update(numbered_titles(99), "--full")) == 11
    assert len(update(numbered_titles(50), "--full")) == 49
    update(numbered_titles(110))
    assert len(update("", "--full", "--force")) == 110


def test_profile_and_mapping_belong_to_the_store():
    Path("site.py").write_text('from pica3marc_mappings import *\nRULES = [Rule("4700", "590", subfields={"c": "a"})]')
    update(JOURNALS, "--profile", "standard", "--mapping", "site.py")
    Path("site.py").unlink()
    (record,) = update(pica3("0100 <7> ¶ 0500 Aa ¶ 4000 Der @Deich ¶ 4700 *Notiz"))
    assert lines_of(record, "245 590") == ["245 04 $aDer Deich.", "590 ## $aNotiz"]
    assert "feed rebuild" in feed("update", "store", "--profile", "dnb", exits=2).said


def test_a_run_says_that_it_runs_the_mapping_of_the_store_and_show_only_prints_it():
    Path("site.py").write_text(source := 'open("ran", "w").close()\nRULES = []  # \x1b[2J\n')
    update(JOURNALS, "--mapping", "site.py", "--profile", "standard", "--holdings")
    update(JOURNALS.rpartition("\n\n")[0], "--full")
    Path("ran").unlink()
    shown = feed("show", "store").stdout.decode()
    assert {"records: 2", "deleted: 1", "dialect: dnb", "profile: standard", "holdings: yes", "mapping: site.py"} < {
        " ".join(line.split()) for line in shown.split("\n")
    }
    assert shown.endswith(source.replace("\x1b", "\\x1b"))
    exported()
    assert not Path("ran").exists()
    for command in ("update", "rebuild"):
        assert "running the store's mapping, a Python program taken from site.py" in feed(command, "store").said
    assert "mapping" not in feed("rebuild", "store", "--no-mapping").said + feed("update", "store").said


def test_an_empty_full_export_needs_force_however_small_the_store():
    update(JOURNALS)
    assert "has no usable record, and would delete 3 of 3" in feed("update", "store", "--full", exits=2).said
    assert statuses(update("", "--full", "--force", "--deleted-out", "deleted")) == "d1 d2 d3"
    assert Path("deleted").read_text().split("\n") == [idn(1), idn(2), idn(3), ""]


def test_a_dissolved_department_is_listed_as_deleted_and_an_update_without_deletions_lists_nothing():
    whole, department, volume = SET.split("\n\n")
    update(f"{whole}\n\n{department}", "--deleted-out", "deleted")
    assert Path("deleted").read_text() == ""
    update(volume, "--deleted-out", "deleted")
    assert Path("deleted").read_text() == f"{idn(5)}\n"


@pytest.mark.parametrize("name", ["store", "store-wal"])
def test_no_output_takes_the_place_of_the_store(name):
    update(JOURNALS)
    assert "also an input" in feed("update", "store", "--deleted-out", name, exits=2).said


K10PLUS = with_idns("002@ $0Aau\n003@ $0<1>\n003O $aOCoLC$01\n007G $iKXP$0<1>\n021A $aSieltor\n")


def test_a_store_keeps_its_dialect():
    (record,) = update(pica3("0100 <1> ¶ 0500 Aau ¶ 4000 Siel"), "--dialect", "k10plus")
    (later,) = update(pica3("0100 <2> ¶ 0500 Aau ¶ 4000 Tor"))
    assert record["003"].data == later["003"].data == "DE-627"
    assert feed("rebuild", "store").stdout == b""
    assert "needs a store of its own" in feed("update", "store", "--dialect", "dnb", stdin=JOURNALS, exits=2).said


def test_only_the_first_update_assumes_the_dialect_but_any_warns_of_tags_that_speak_against_it():
    assert "info: nothing in this file shows" in feed("update", "store", stdin=numbered_titles(1)).said
    assert "dialect-assumed" not in feed("update", "store", stdin=numbered_titles(2)).said
    doubtful = pica3("0100 <1> ¶ 0500 Aa ¶ 4000 Siel ¶ 4998 Tor ¶ 4999 Deich")
    assert "warning: nothing in this file shows" in feed("update", "store", stdin=doubtful).said


def test_the_first_export_tells_the_dialect_and_a_store_of_version_1_is_dnb_s():
    assert update(K10PLUS)[0]["003"].data == "DE-627"
    shutil.copy(ROOT / "tests/data/feed-v1.sqlite", "old")
    assert "needs a store of its own" in feed("update", "old", stdin=K10PLUS, exits=2).said


def test_rebuild_sends_what_differs():
    update(JOURNALS + "\n" + pica3("0100 <7> ¶ 0500 Aa ¶ 4000 Köge"))
    assert feed("rebuild", "store").stdout == b""
    assert statuses(iso_records(feed("rebuild", "store", "--unicode", "nfc").stdout)) == "c7"
    assert update(JOURNALS) == []


def test_a_lost_delta_can_be_had_again():
    update(JOURNALS, at=NEW_YEAR)
    export = pica3("0100 <3> ¶ 0500 Aa ¶ 4000 Sand")
    delta = feed("update", "store", "--full", stdin=export, at=NEW_YEAR + 2 * DAY).stdout
    assert feed("export", "store", "--since", "2026-01-03T00:00:00Z").stdout == delta
    assert exported("--since", "2026-01-04") == []
    xml = feed("export", "store", "--to", "marcxml").stdout
    assert statuses(pymarc.parse_xml_to_array(io.BytesIO(xml))) == "c3"
    assert "--since takes a time" in feed("export", "store", "--since", "gestern", exits=2).said


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_delta_that_cannot_be_written_leaves_the_store_as_it_was():
    update(numbered_titles(1))
    assert "No space left" in feed("update", "store", "-o", "/dev/full", stdin=JOURNALS, exits=2).said
    assert statuses(update(JOURNALS)) == "n1 n2 n3"


def test_a_second_writer_is_told_and_readers_keep_working():
    update(JOURNALS)
    with closing(sqlite3.connect("store", isolation_level=None)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        writer.execute("DELETE FROM published")
        assert "another update is writing" in feed("update", "store", exits=2).said
        assert statuses(exported()) == "n1 n2 n3"


@pytest.mark.parametrize("command", ["update", "export", "rebuild", "serve"])
@pytest.mark.parametrize(
    ("statement", "said"), [("user_version = 99", "upgrade pica3marc"), ("application_id = 1", "no feed store")]
)
def test_a_newer_store_and_a_foreign_database_are_refused_untouched(command, statement, said):
    shutil.copy(ROOT / "tests/data/feed-v1.sqlite", "store")
    with closing(sqlite3.connect("store")) as database:
        database.execute(f"PRAGMA {statement}")
    before = Path("store").read_bytes()
    assert said in feed(command, "store", exits=2).said
    assert Path("store").read_bytes() == before


def test_an_export_given_in_place_of_the_store_is_not_harmed():
    Path("export").write_text(JOURNALS)
    assert "no feed store" in feed("update", "export", exits=2).said
    assert Path("export").read_text() == JOURNALS


def test_a_store_of_version_1_opens_whole(on_day):
    """Never make this file anew: it stands for the stores that users have."""
    shutil.copy(ROOT / "tests/data/feed-v1.sqlite", "store")
    everything = feed("export", "store", "--since", "2000-01-01", "--to", "mrk").stdout
    assert everything == (ROOT / "tests/data/feed-v1.mrk").read_bytes()
    assert statuses(exported("--since", "2026-01-02")) == "d3 c2 c1"
    on_day(9)
    delta = update(pica3("0100 <4> ¶ 0500 Ac ¶ 4000 Wehre ¶ 4700 *Notiz"))
    assert statuses(delta) == "c4 c6"
    assert lines_of(delta[0], "003 590") == ["003 XX-1", "590 ## $aNotiz"]
    assert delta[1]["245"]["p"] == "Wind"


def test_a_store_of_version_2_opens_whole():
    """Never make this file anew: it stands for the stores that users have."""
    shutil.copy(ROOT / "tests/data/feed-v2.sqlite", "store")
    everything = feed("export", "store", "--since", "2000-01-01", "--to", "mrk").stdout
    assert everything == (ROOT / "tests/data/feed-v2.mrk").read_bytes()
    delta = update(pica3("0100 <4> ¶ 0500 Ac ¶ 4000 Wehre ¶ 4700 *Notiz"))
    assert {"c4", "c6"} <= set(statuses(delta).split())
    held = {record["001"].data: record for record in exported()}
    assert sorted(held) == [idn(1), idn(2), idn(4), idn(6)]
    assert lines_of(held[idn(4)], "003 500") == ["003 XX-1", "500 ## $aNotiz"]  # The stored settings and mapping.
    assert (held[idn(6)]["245"]["p"], held[idn(6)]["952"]["a"]) == ("Wind.", "MAIN")  # The department and the item.
    assert held[idn(2)]["787"]["t"] == "Gezeitentafel"  # The context.


def test_a_store_of_version_3_opens_whole():
    """Never make this file anew: it stands for the stores that users have."""
    shutil.copy(ROOT / "tests/data/feed-v3.sqlite", "store")
    everything = feed("export", "store", "--since", "2000-01-01", "--to", "mrk").stdout
    assert everything == (ROOT / "tests/data/feed-v3.mrk").read_bytes()
    delta = update(pica3("0100 <4> ¶ 0500 Ac ¶ 4000 Wehre ¶ 4700 *Notiz"))
    assert {"c4", "c6"} <= set(statuses(delta).split())
    held = {record["001"].data: record for record in exported()}
    assert sorted(held) == [idn(1), idn(2), idn(4), idn(6)]
    # The stored settings, rules and step. With `--no-defaults` there is no 044.
    assert lines_of(held[idn(4)], "040 044 500") == ["040 ## $bger$cXX-1$dXX-2", "500 ## $aNotiz"]
    assert (held[idn(6)]["245"]["p"], held[idn(6)]["952"]["a"]) == ("Wind.", "MAIN")  # The department and the item.
    assert held[idn(2)]["775"]["t"] == "Gezeitentafel"  # The context.


def test_the_migration_keeps_the_datestamps_but_none_in_the_future():
    shutil.copy(ROOT / "tests/data/feed-v1.sqlite", "store")
    with closing(sqlite3.connect("store")) as database, database:
        database.execute("UPDATE updates SET time = 4000000000 WHERE time = (SELECT max(time) FROM updates)")
    assert "1.0.0 (the next update converts all records again)" in feed("show", "store").stdout.decode()
    update(numbered_titles(1, 20))
    assert exported("--since", "2090-01-01") == []
    assert {"d3", "n20"} <= set(statuses(exported("--since", "2026-01-02")).split())
    with closing(sqlite3.connect("store")) as database:
        assert database.execute("SELECT min(time) FROM updates").fetchone()[0] < NEW_YEAR + DAY
