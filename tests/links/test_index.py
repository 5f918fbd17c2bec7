import io
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import permutations
from pathlib import Path

import pytest

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.catalogue import Catalogue
from pica3marc.links.duplicates import SeenIdns
from pica3marc.links.index import IndexBuilder
from pica3marc.links.indexing import UnusedContext, build_index
from pica3marc.links.summaries import RecordSummary, Summarizer
from pica3marc.parallel.batches import BATCH_RECORDS, AcceptedRecord, Batch
from pica3marc.pica.frames import Frame, notice_frame
from pica3marc.pica.opening.inputs import Input
from pica3marc.reporting.findings import Error, Finding, ignore_finding
from pica3marc_mappings.dnb import DNB
from support import idn, numbered_titles, pica3

UNDECODABLE = "1\udcff"


def stream(name, records):
    file = io.StringIO(pica3(" ¶¶ ".join(records)))
    file.name = name
    return file


def index_of(*records, context=(), report=ignore_finding, **options):
    contexts = [stream("context", context)] if context else []
    return build_index(Input([stream("input", records)], dialect="dnb"), contexts, Site(), report, **options)


def book(number, text="Titel", type_="Aa", more=""):
    return f"003@ $0<{number}> ¶ 002@ $0{type_} ¶ 021A $a{text}" + (f" ¶ {more}" if more else "")


def changed(text, day, time="12:00:00.000"):
    return book(1, text, more=f"001B $01240:{day}$t{time}")


def volume(number, parent=1):
    return f"003@ $0<{number}> ¶ 002@ $0Af ¶ 021A $9<{parent}>"


def rejected(record):
    """Two records with no empty line between them are rejected."""
    return f"{record} ¶ 003@ $0<99> ¶ 002@ $0Aa"


def person(number, name, more=""):
    return f"003@ $0<{number}> ¶ 002@ $0Tp1 ¶ 028A $a{name}" + (f" ¶ {more}" if more else "")


def title_in(index, number=1):
    return index.get(idn(number)).value("4000", "a")


class TestRecordsWithOneIdn:
    def test_the_input_beats_the_context_even_if_that_is_newer(self):
        with index_of(changed("Alt", "01-01-01"), context=[changed("Neu", "01-01-20")]) as index:
            assert title_in(index) == "Alt"

    @pytest.mark.parametrize(
        "versions",
        [
            (changed("Zuvor", "31-12-99"), changed("Neu", "01-01-00")),
            (changed("Zuvor", "01-01-20", "09:00:00.000"), changed("Neu", "01-01-20", "10:00:00.000")),
            (changed("Zuvor", "01-01-10"), book(1, "Neu", more="001A $01240:01-01-20")),
            (book(1, "Alt"), book(1, "Neu")),
            (rejected(changed("Zerstört", "01-01-20")), book(1, "Neu")),
        ],
        ids=["day", "time", "creation", "content", "usable"],
    )
    def test_the_same_record_wins_in_any_order(self, versions):
        for records in permutations(versions):
            with index_of(*records) as index:
                assert title_in(index) == "Neu"

    def test_the_first_in_the_input_is_found_with_its_position(self):
        with index_of(book(2), book(1, "Eins"), book(1, "Zwei"), context=[book(1), book(3)]) as index:
            position, frame = index.first_in_input(idn(1))
            assert (position, frame.line) == (2, 5)
            assert index.first_in_input(idn(3)) is None

    def test_latest_puts_a_notice_in_place_of_each_older_one(self):
        records = (changed("Alt", "01-01-10"), changed("Neu", "01-01-20"), book(1, "Ohne Tag"), book(2), book(3))
        with index_of(*records, context=[book(2)], latest=True) as index:
            findings = []
            kept = [index.parser.parse(frame, findings.append) for frame in index.frames()]
        assert [record and record.value("4000", "a") for record in kept] == [None, "Neu", None, "Titel", "Titel"]
        message = "left out, and replaced by the record at input:6"
        assert findings == [Finding("superseded", "info", "input", line, idn(1), "", message) for line in (1, 11)]

    def test_latest_keeps_the_last_of_equally_new_ones_and_forgets_the_links_of_the_others(self):
        with index_of(volume(5, parent=2), volume(5, parent=1), latest=True) as index:
            assert (index.children(idn(1)), index.children(idn(2))) == ([idn(5)], [])

    def test_a_volume_of_the_context_is_no_part_if_the_version_that_counts_has_moved(self):
        with index_of(volume(5, parent=2), volume(6), context=[volume(5), volume(7, parent=2)]) as index:
            assert (index.parts(idn(1)), index.parts(idn(2))) == ((1, 1), (1, 2))

    def test_each_repeat_is_a_warning_that_names_the_first(self):
        first = Batch(accepted=[AcceptedRecord("1", "a\udcff", 3), AcceptedRecord("2", "a", 8)])
        second = Batch(accepted=[AcceptedRecord("1", "b", 1), AcceptedRecord("1", "b", 5)])
        with closing(SeenIdns()) as seen:
            seen.warn_of_repeats(first)
            seen.warn_of_repeats(second)
        message = "the record at a\\udcff:3 has the same IDN; both are written, and --latest keeps the newest"
        assert first.findings == []
        assert second.findings == [Finding("duplicate-idn", "warning", "b", line, "1", "", message) for line in (1, 5)]


class TestLookingUp:
    @pytest.mark.parametrize("number", ["", UNDECODABLE, idn(7)], ids=ascii)
    def test_an_unknown_or_damaged_idn_finds_nothing(self, number):
        with index_of(book(1), "002@ $0Ae ¶ 021A $aOhne IDN", context=[person(2, "Alt")]) as index:
            assert index.first_in_input(number) is None
            for catalogue in (index, Catalogue()):
                assert (catalogue.get(number), catalogue.authority(number)) == (None, None)
                assert (catalogue.parts(number), catalogue.is_department(number)) == ((0, 0), False)

    def test_frames_and_batches_are_those_of_the_input_in_its_order(self):
        counts = []
        main = Input([io.StringIO(numbered_titles(BATCH_RECORDS + 2))], dialect="dnb")
        with build_index(main, [stream("context", [book(999)])], Site(), print, progress=counts.append) as index:
            assert list(index.batches()) == [range(1, BATCH_RECORDS + 1), range(BATCH_RECORDS + 1, BATCH_RECORDS + 3)]
            assert [frame.line for frame in index.frames()] == list(range(1, 4 * (BATCH_RECORDS + 2), 4))
            assert [frame.line for frame in index.frames(range(2, 4))] == [5, 9]
        assert counts == [BATCH_RECORDS, BATCH_RECORDS + 2]

    def test_an_empty_input_has_no_frames_even_with_a_context(self):
        with build_index(Input([]), [stream("context", [book(1)])], Site(), print) as index:
            assert (index.input_count, list(index.frames()), title_in(index)) == (0, [], "Titel")

    def test_idns_and_titles_of_a_level(self):
        records = (book(1, type_="Ac"), book(1), rejected(book(2, type_="Ac")), book(3, type_="Oe"))
        with index_of(*records, context=[book(4, type_="Ac"), person(5, "Alt")]) as index:
            assert sorted(index.idns()) == [idn(n) for n in (1, 2, 3, 4)]
            assert [record.idn for record in index.titles_of_level("ce")] == [idn(1), idn(3)]

    def test_a_department_is_one_only_if_the_record_that_wins_says_so(self):
        with index_of(book(1, type_="Ae"), book(2), context=[book(2, type_="Ae"), book(3, type_="Ae")]) as index:
            assert index.may_have_departments
            assert [index.is_department(idn(n)) for n in (1, 2, 3)] == [True, False, True]
        with index_of(book(1)) as index:
            assert not index.may_have_departments

    def test_an_authority_record_is_no_title_and_its_newest_heading_wins(self):
        older = person(1, "Zuvor", "001B $01240:01-01-10")
        newer = person(1, "Neu", "001B $01240:01-01-20")
        for in_input, in_context in permutations((older, newer)):
            with index_of(in_input, context=[in_context]) as index:
                assert (index.get(idn(1)), index.authority(idn(1)).name) == (None, (("a", "Neu"),))

    @pytest.mark.parametrize("record", ["003@ $0<1> ¶ 002@ $0Tp1", rejected(person(1, "Alt"))])
    def test_an_authority_record_with_no_usable_name_gives_no_heading(self, record):
        with index_of(book(2), context=[record]) as index:
            assert index.authority(idn(1)) is None

    def test_a_redirect_beats_an_equally_new_heading_and_needs_no_name(self):
        redirect = "003@ $0<3> ¶ 002@ $0Tp1 ¶ 008@ $au ¶ 039I $9<2>"
        for records in permutations((redirect, person(3, "Zuvor"))):
            with index_of(book(1), context=records) as index:
                assert index.authority(idn(3)).idn == idn(2)

    def test_a_work_with_no_creator_has_a_heading(self):
        with index_of(book(1), context=["003@ $0<2> ¶ 002@ $0Tu1 ¶ 022A $aEdda"]) as index:
            assert index.authority(idn(2)).work == (("t", "Edda"),)

    def test_a_target_with_a_warning_is_found(self):
        with index_of(book(1, more="099Z $afremd")) as index:
            assert title_in(index) == "Titel"

    def test_another_thread_may_go_on_with_a_run(self):
        with index_of(book(1)) as index, closing(SeenIdns()) as seen, ThreadPoolExecutor(1) as thread:
            batch = Batch(accepted=[AcceptedRecord("1", "a", 1)] * 2)
            thread.submit(seen.warn_of_repeats, batch).result()
            assert (thread.submit(title_in, index).result(), len(batch.findings)) == ("Titel", 1)


class TestSummaries:
    def test_a_damaged_idn_gives_an_empty_summary(self):
        frame = Frame("plain", f"003@ $0{UNDECODABLE}\n002@ $0Aa", "", 1)
        assert Summarizer(DNB).summarize(frame) == RecordSummary("", "")

    def test_parents_are_the_usable_links_each_once(self):
        frame = Frame("plain", f"003@ $01\n002@ $0AF\n021A $aTitel\n036D $92\n036D $92\n036D $9{UNDECODABLE}", "", 1)
        assert Summarizer(DNB).summarize(frame) == RecordSummary("1", "AF", ("2",))


class TestParts:
    @pytest.mark.parametrize(
        ("records", "context", "expected"),
        [
            ([volume(2)], [], (1, 1)),
            ([volume(2), volume(2)], [volume(2)], (1, 1)),
            ([volume(2)], [volume(3)], (1, 2)),
            ([volume(2), volume(3), volume(4)], [], (2, 2)),
            ([rejected(volume(2))], [], (0, 1)),
            (["002@ $0Af ¶ 021A $9<1>"] * 2, [], (2, 2)),
            ([book(2, type_="AF", more="036D $9<1>")], [], (1, 1)),
            ([book(2, type_="AF", more="039E $9<1>"), book(3, more="036D $9<1>"), book(4, type_="A")], [], (0, 0)),
        ],
        ids=["one", "one thrice", "context", "many", "rejected", "no IDN", "independent", "no parts"],
    )
    def test_parts_are_counted_up_to_two(self, records, context, expected):
        with index_of(*records, context=context) as index:
            assert index.parts(idn(1)) == expected

    def test_children_come_from_the_input_and_the_context(self):
        with index_of(volume(2), volume(2), volume(4, parent=9), context=[volume(3)]) as index:
            assert sorted(index.children(idn(1))) == [idn(2), idn(3)]


class TestBuilding:
    def test_records_of_the_context_that_no_link_can_lead_to_are_counted(self):
        findings = []
        context = [book(2), "002@ $0Aa ¶ 021A $aOhne IDN", "003@ $0<3> ¶ 021A $aOhne Typ", book(4, type_="A\x01")]
        with index_of(book(1), context=context, report=findings.append):
            message = "3 records of this context are damaged, or have no type or no IDN of DE-101"
            assert findings == [Finding("context-unused", "warning", "context", 5, "", "", message)]

    def test_a_record_with_an_error_is_unused_but_one_with_a_warning_or_a_notice_is_not(self):
        frame = Frame("plain", "", "context", 1)
        error, warning = ("cut-off", "error", 1, ""), ("cut-off", "warning", 1, "")
        unused = UnusedContext(DNB)
        assert unused.counts(frame._replace(notes=(error,)), RecordSummary("1", "Aa"))
        assert not unused.counts(frame._replace(notes=(warning,)), RecordSummary("1", "Aa"))
        assert not unused.counts(notice_frame(error, "context"), RecordSummary("", ""))

    def test_the_context_is_read_in_the_encoding_and_dialect_that_were_given_for_the_input(self):
        like_k10plus = [book(number, more="007G $iGBV$01") for number in (2, 3)]
        context = io.BytesIO(pica3(" ¶¶ ".join([*like_k10plus, book(1, "Mühle")])).encode("cp850"))
        with build_index(Input([], encoding="cp850", dialect="dnb"), [context], Site(), print) as index:
            assert title_in(index) == "Mühle"

    def test_the_file_is_removed_afterwards(self):
        with index_of(book(1)) as index:
            assert index.path.exists()
        assert not index.path.parent.exists()

    def test_a_full_disk_is_an_error_that_names_the_folder(self, monkeypatch, tmp_path):
        def finish(builder):
            raise sqlite3.OperationalError("disk is full")

        monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
        monkeypatch.setattr(IndexBuilder, "finish", finish)
        with pytest.raises(Error) as error, index_of(book(1)):
            pass
        assert str(error.value) == f"the link index in {tmp_path} cannot be written: disk is full (TMPDIR moves it)"
        assert list(Path(tmp_path).iterdir()) == []
