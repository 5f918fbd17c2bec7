"""An update converts only what has changed and what depends on it, and nobody can tell from its output."""

import multiprocessing
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from feeding import JOURNALS, SET, exported, feed, linux_only, statuses, update
from pica3marc.feed import updating
from pica3marc.pipeline.converter import Converter
from support import idn, json_lines, numbered_titles, pica3, run, sweep

pytestmark = pytest.mark.usefixtures("folder")


def conversions(text, *options):
    """Returns the numbers of the records that an update converts."""

    def take_notes():
        convert = Converter.convert

        def noting(self, record, *arguments):
            with Path("converted").open("a") as notes:
                print(int(record.idn[:8]) - 88800000, file=notes)
            return convert(self, record, *arguments)

        Converter.convert = noting

    Path("converted").write_text("")
    update(text, *options, prepare=take_notes)
    return sorted(map(int, Path("converted").read_text().split()))


def volumes(numbers):
    return "".join(pica3(f"0100 <{n}> ¶ 0500 Af ¶ 4000 !<5>! ¶ 4004 *Bd. {n}*") + "\n" for n in numbers)


@linux_only
class TestWhatIsConverted:
    def test_only_what_has_changed_and_what_shows_it(self):
        export = f"{JOURNALS}\n{SET}"
        assert conversions(export) == [1, 2, 3, 4, 5, 6]
        assert conversions(f"{SET}\n{JOURNALS}", "--full") == []
        assert conversions(export.replace("Flut", "Springflut"), "--full") == [1, 2]

    def test_a_further_volume_leaves_the_others_of_its_department_alone(self):
        update(f"{SET}\n{volumes(range(10, 20))}")
        assert conversions(volumes([20])) == [20]

    def test_the_place_in_a_download_and_an_unchanged_context_are_no_change(self):
        first, second, _ = JOURNALS.split("\n\n")
        Path("context").write_text(second)
        update(f"SET: S1 [9] TTL: 1 PPN: {idn(1)} SEITE1 .\n\n{first}", "--context", "context")
        assert conversions(f"SET: S4 [70] TTL: 33 PPN: {idn(1)} SEITE1 .\n\n{first}", "--context", "context") == []

    def test_another_release_converts_everything_once(self, monkeypatch):
        update(JOURNALS)
        monkeypatch.setattr(updating, "current_release", lambda: "9.9")
        assert conversions("") == [1, 2, 3]
        assert conversions(JOURNALS) == []


def test_an_upgrade_sends_what_differs_even_if_the_export_lacks_it():
    update(JOURNALS)
    with closing(sqlite3.connect("store")) as store, store:
        store.execute("UPDATE settings SET value = '0.9' WHERE name = 'release'")
        store.execute("UPDATE published SET marc = (SELECT marc FROM published LIMIT 1) WHERE idn = ?", (idn(3),))
    assert "0.9 (the next update converts all records again)" in feed("show", "store").stdout.decode()
    assert statuses(update(numbered_titles(1), "--report", "report")) == "n0 c3"
    assert "store-release" in Path("report").read_text()


def test_unchanged_records_keep_their_findings_and_their_ledger_at_their_new_place():
    doubtful = pica3("0100 <7> ¶ 0500 Aa ¶ 4000 Siel ¶ 4999 Tor ¶ 3000 !<99>! ¶ 4201 Ebbe\x07Flut ¶ 7001 01-02-26 : a")
    update(f"{doubtful}\n{JOURNALS}")
    Path("export").write_text(f"{JOURNALS}\n{doubtful}")
    run("convert", "export", "--dialect", "dnb", "--report", "expected", "--ledger", "expected.tsv")
    assert update("", "export", "--full", "--strict", "--report", "report", "--ledger", "ledger.tsv", exits=1) == []
    report, expected = (json_lines(Path(name).read_text(), with_assumptions=True) for name in ("report", "expected"))
    assert report == expected
    assert {"unknown-tag", "link-unresolved", "control-character", "value-assumed"} <= {
        finding["rule"] for finding in report
    }
    assert Path("ledger.tsv").read_text() == Path("expected.tsv").read_text()


def test_the_store_has_the_words_of_an_assumption_once():
    update(numbered_titles(20))
    assert Path("store").read_bytes().count(b"the record has no language") == 1


def test_unchanged_records_count_for_the_findings_on_all_items():
    items = (f"0100 <{n}> ¶ 0500 Aau ¶ 4000 Flut ¶ E001 x ¶ 7100 $B21$aA ¶ 8200 42" for n in (1, 2))
    options = ["--dialect", "k10plus", "--profile", "koha", "--holdings", "--library", "21", "--library", "DE-Si9"]
    export = pica3(" ¶¶ ".join(items))
    update(export, *options, "--report", "first")
    assert update(export, "--full", "--report", "second") == []
    assert Path("second").read_text() == Path("first").read_text()
    rules = {finding["rule"] for finding in json_lines(Path("second").read_text())}
    assert {"item-repeated", "code-unlisted", "library-not-found"} <= rules


def test_a_record_whose_idn_a_new_release_reads_otherwise_is_not_sent_under_both():
    update(numbered_titles(2))
    with closing(sqlite3.connect("store")) as store, store:
        store.execute("UPDATE settings SET value = '0.9' WHERE name = 'release'")
        store.execute("UPDATE sources SET text = replace(text, ?, ?)", (idn(1), idn(7)))
    assert update("", exits=1) == []
    assert statuses(update(numbered_titles(1) + numbered_titles(1, 7), "--full")) == "n7 d1"


@pytest.mark.parametrize("order", [("Alt", "Neu"), ("Neu", "Alt")])
def test_of_two_records_with_one_idn_and_one_date_the_later_counts_even_if_one_is_unchanged(order):
    versions = {name: pica3(f"0100 <1> ¶ 0500 Aa ¶ 4000 {name}") for name in order}
    update(versions["Alt"])
    assert "duplicate-idn" in feed("update", "store", stdin="\n".join(versions.values())).said
    assert exported()[0].title == order[-1]


@linux_only
@pytest.mark.parametrize("start_method", ["fork", pytest.param("spawn", marks=sweep)])
def test_workers_give_what_one_process_gives(start_method):
    def start_so():
        multiprocessing.set_start_method(start_method, force=True)

    first = f"{JOURNALS}\n{SET}\n{volumes(range(10, 270))}"
    for export in (first, first.replace("Wind", "Wasser").replace(JOURNALS.split("\n\n")[1], "")):
        one = feed("update", "one", "--full", "--jobs", "1", stdin=export)
        two = feed("update", "two", "--full", "--jobs", "2", stdin=export, prepare=start_so)
        assert (two.stdout, two.said) == (one.stdout, one.said)
        assert one.stdout.count(b"\x1d") > 260
