"""Which of several versions of a record counts in a feed, and how the context outlives the titles."""

import re
import shutil
import sqlite3
from contextlib import closing
from itertools import permutations
from pathlib import Path

import pytest

from feeding import JOURNALS, contents, exported, feed, here, statuses, update
from support import ROOT, converted, idn, pica3, with_idns

pytestmark = pytest.mark.usefixtures("folder")

LINKING = pica3("0100 <1> ¶ 0500 Abvz ¶ 3000 !<9>! ¶ 4000 Ebbe ¶ 4244 s#Fortgesetzt durch!<2>!")


def journal(name, year=20):
    return pica3(f"0100 <2> ¶ 0210 1240:01-01-{year} ¶ 0500 Abvz ¶ 4000 {name}")


def person(name, year=20):
    return pica3(f"003@ $0<9> ¶ 001B $01240:01-01-{year} ¶ 002@ $0Tp1 ¶ 028A $a{name}")


def context(*texts):
    """Writes a file for each text, and returns the options that name them."""
    options = []
    for number, text in enumerate(texts):
        Path(f"context{number}").write_text(text)
        options += ["--context", f"context{number}"]
    return options


def linked_name():
    """Returns the name that the linking record shows, of the journal or of the person."""
    (record,) = (record for record in here("export") if record["001"].data == idn(1))
    return record["785"].get("t") or record["100"]["a"]


@pytest.mark.parametrize("make", [journal, person])
class TestContext:
    @pytest.mark.parametrize("order", [1, -1])
    def test_the_newest_counts(self, make, order):
        here("update", *context(*[make("Alt", 10), make("Neu", 20)][::order]), export=LINKING)
        assert linked_name() == "Neu"

    def test_an_old_dump_does_not_undo_a_newer_record(self, make):
        here("update", *context(make("Neu", 20)), export=LINKING)
        assert here("update", *context(make("Alt", 10)), export=LINKING) == []
        assert statuses(here("update", *context(make("Neuer", 21)), export=LINKING)) == "c1"

    def test_at_a_tie_the_order_in_a_run_plays_no_part(self, make):
        for texts in permutations([make("Ebbe"), make("Flut"), make("Watt")]):
            here("update", *context(*texts), export=LINKING)
            expected, _ = converted(LINKING, context=sorted(Path().glob("context*")))
            assert contents(here("export")) == contents(expected)

    def test_at_a_tie_a_later_update_corrects_an_earlier_one(self, make):
        for name in ("Flut", "Ebbe", "Watt"):
            here("update", *context(make(name)), export=LINKING)
            assert linked_name() == name


@pytest.mark.parametrize("first", ["title", "context", "both"])
@pytest.mark.parametrize("deletion", ["absent", "code"])
def test_a_context_record_outlives_the_title_with_its_idn(first, deletion):
    export, options = f"{LINKING}\n{journal('Eigen', 10)}", context(journal("Fremd", 20))
    if first == "title":
        here("update", export=export)
    elif first == "context":
        here("update", *options, export=LINKING)
    here("update", *([] if first == "context" else options), export=export)
    assert linked_name() == "Eigen"
    if deletion == "absent":
        delta = here("update", "--full", export=LINKING)
    else:
        delta = here("update", export=journal("Eigen") + "0599 26-01-02 : zd\n")
    assert (statuses(delta), linked_name()) == ("d2 c1", "Fremd")


def test_a_hidden_context_record_is_counted_and_kept_up_to_date():
    here("update", *context(journal("Alt", 10)), export=f"{LINKING}\n{journal('Eigen')}")
    assert here("update", *context(journal("Neu", 20), journal("Mittel", 15)), export="") == []
    assert re.search(r"context: +1\n", feed("show", "store").stdout.decode())
    here("update", "--full", export=LINKING)
    assert linked_name() == "Neu"


def test_an_authority_record_in_the_export_is_rejected_but_fills_links_as_in_convert():
    Path("gnd").write_text(person("Alt"))
    (record,) = update(LINKING, "-", "gnd", exits=1)
    assert record["100"]["a"] == "Alt"


@pytest.mark.parametrize("stored", ["Alt", "Neu", "Anders"])
@pytest.mark.parametrize("order", [1, -1])
def test_of_two_titles_in_one_export_the_newer_counts(stored, order):
    versions = {"Alt": journal("Alt", 10), "Neu": journal("Neu", 20)}
    here("update", export=versions.get(stored, journal(stored, 15)))
    here("update", export="\n".join(list(versions.values())[::order]))
    assert [record.title for record in here("export")] == ["Neu"]


DOWNLOAD = "SET: S1 [1] TTL: 1 PPN: <2> SEITE1 .\n\nEingabe: 1240:01-01-05 Änderung: 1240:{} Status: 1240:01-01-05\n\n"


@pytest.mark.parametrize(
    ("dates", "is_older"),
    [
        ("0210 1240:01-01-19\n", True),
        ("0200 1240:01-01-19\n", True),
        (DOWNLOAD.format("01-01-20 11:00:00"), True),
        (DOWNLOAD.format("01-01-20 12:00:00"), False),
        ("0210 1240:01-01-20\n", False),
        ("", False),
    ],
)
def test_a_later_export_counts_even_if_its_title_is_older_but_that_is_a_warning(dates, is_older):
    here("update", export=pica3("003@ $0<2> ¶ 001B $01240:01-01-20$t12:00:00.500 ¶ 002@ $0Aa ¶ 021A $aNeu"))
    done = feed("update", "store", stdin=with_idns(f"{dates}0100 <2>\n0500 Aa\n4000 Alt\n"))
    assert ("[older-version]" in done.said) == is_older
    assert [record.title for record in here("export")] == ["Alt"]


def version_of_the_store():
    with closing(sqlite3.connect("store")) as store:
        return store.execute("PRAGMA user_version").fetchone()[0]


@pytest.mark.parametrize("version", [1, 2])
def test_an_old_store_is_read_as_it_is_and_keeps_context_once_it_is_migrated(version):
    shutil.copy(ROOT / f"tests/data/feed-v{version}.sqlite", "store")
    assert "context:" in feed("show", "store").stdout.decode()
    assert exported()
    assert version_of_the_store() == version
    update(JOURNALS, *context(journal("Fremd")))
    assert version_of_the_store() == 3
    delta = update(JOURNALS.split("\n\n")[0], "--full")
    assert "Fremd" in str(delta[-1]["785"])


def test_the_context_of_an_old_store_outlives_a_title_too():
    shutil.copy(ROOT / "tests/data/feed-v2.sqlite", "store")
    target = pica3("0100 <7> ¶ 0500 Abvz ¶ 4000 Eigen")
    assert any("Eigen" in str(record.get("787")) for record in update(target))
    assert update(f"{target}0599 26-01-02 : zd\n")[-1]["787"]["t"] == "Gezeitentafel"
