"""What `fetch` fetches: numbers, hits, link targets and histories."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import pica3marc
from manual.examples import blocks_of, commands_of, matches, without_a_shell
from pica3marc.cli.common.help_tables import EXAMPLES
from pica3marc.sru.search import request_url
from pica3marc.sru.services import SERVICES
from sru_support import answering, as_xml, journal, numbers_in, response
from support import ROOT, idn, json_lines, needs, pica3, posix_only, run, sweep

pytestmark = pytest.mark.usefixtures("folder")
CATALOGUES = pytest.mark.parametrize("catalogue", SERVICES)
K10PLUS_MARK = "007G $iKXP$01"


def queries(server):
    return [request.parameters["query"] for request in server.requests]


def test_the_requests_for_the_catalogues_are_built_as_their_manuals_say():
    """Nothing is sent."""
    k10plus, zdb = (
        request_url(each.url, each.record_schema, each.query_for(["88800001X", "12-4"]), 1, 100)
        for each in SERVICES.values()
    )
    assert (
        k10plus
        == "https://sru.k10plus.de/opac-de-627?version=1.1&recordSchema=picaxml&operation=searchRetrieve&query=pica.ppn%3D88800001X%20or%20pica.zdb%3D12-4&startRecord=1&maximumRecords=100"
    )
    assert (
        zdb
        == "https://services.dnb.de/sru/zdb?version=1.1&recordSchema=PicaPlus-xml&operation=searchRetrieve&query=idn%3D88800001X%20or%20zdbid%3D12-4&startRecord=1&maximumRecords=100"
    )


@CATALOGUES
def test_numbers_share_a_request_and_each_record_comes_once(server, catalogue):
    server.records = [journal(1, "006Z $012-4"), journal(2, "006Z $013-X"), journal(3)]
    done = server.fetch(idn(1), "012-4", "13-x", idn(1), "-q", catalogue=catalogue)
    assert done.stdout.decode() == f"{server.records[0]}\n\n{server.records[1]}\n\n"
    assert len(server.requests) == 1


def test_a_long_list_takes_several_requests(server):
    server.records = [journal(number) for number in range(120)]
    server.page_size = 100
    Path("list.csv").write_text("Titel;PPN\n" + "".join(f"Blatt;{idn(number)}\n" for number in range(120)))
    assert numbers_in(server.fetch("--only", "list.csv").stdout) == list(range(120))
    assert len(server.requests) == 3


@CATALOGUES
def test_a_list_may_hold_zdb_numbers(server, catalogue):
    server.records = [journal(1, "006Z $07700103-5"), journal(2)]
    Path("list").write_text(f"ZDB-ID: 7700103-5\n{idn(2)}\n")
    assert numbers_in(server.fetch("--only", "list", catalogue=catalogue).stdout) == [1, 2]


def test_every_number_that_is_not_found_is_named_even_if_quiet(server):
    missing = [idn(number) for number in range(10, 16)]
    done = server.fetch(idn(1), *missing, "-q", "--report", "report.jsonl", exits=1)
    assert numbers_in(done.stdout) == [1]
    assert re.findall(r"error: (\w+):", done.said) == missing
    assert [finding["idn"] for finding in json_lines(Path("report.jsonl").read_text())] == missing


@pytest.mark.parametrize(("catalogue", "tag"), [("k10plus", "003D"), ("zdb", "006D")])
def test_a_former_number_finds_the_record_that_it_was_merged_into(server, catalogue, tag):
    server.records = [journal(1, f"{tag} $0<2>")]
    assert numbers_in(server.fetch(idn(2), catalogue=catalogue).stdout) == [1]


def test_a_hit_with_another_number_does_not_pass_for_the_one_asked_for(server):
    server.answer = answering(response(1, [as_xml(journal(2))]))
    done = server.fetch(idn(1), exits=1)
    assert (done.stdout, idn(1) in done.said) == (b"", True)


@pytest.mark.parametrize("number", ["1 or pica.all=x", "88800001*", '88800001X"', "8880000١٢", "", "12-4\nor x"])
def test_what_is_no_number_is_refused_before_any_request(server, number):
    assert "no PPN, IDN or ZDB number" in server.fetch(idn(1), number, exits=2).said
    assert server.requests == []


def test_an_entry_of_a_list_or_a_link_that_is_no_number_is_named_and_not_sent(server):
    Path("list").write_text(f"{idn(1)}\n888000020 or all\n")
    Path("export.pp").write_text(journal(9, K10PLUS_MARK, "039E $bf$9x or all"))
    done = server.fetch("--only", "list", "--links-of", "export.pp", exits=1)
    assert "list:2: error" in done.said
    assert "export.pp:5: error: X OR ALL: this is no PPN" in done.said
    assert queries(server) == [f"pica.ppn={idn(1)}"]


@CATALOGUES
def test_a_query_is_followed_over_all_pages(server, catalogue):
    assert numbers_in(server.fetch("--query", "all", catalogue=catalogue).stdout) == [1, 2, 3, 4, 5]
    assert [request.start for request in server.requests] == [1, 3, 5]


def test_a_limit_stops_the_requests_too(server):
    assert numbers_in(server.fetch("--query", "all", "--limit", 3).stdout) == [1, 2, 3]
    assert len(server.requests) == 2


def test_a_query_arrives_as_typed_and_the_address_keeps_its_own_parameters(server):
    query = 'pica.tit="Ebbe & Flut" and pica.per=Müller+#'
    server.answer = answering(response(0))
    server.url += "?token=geheim&query=other"
    assert server.fetch("--query", query).said == "0 records written\n"
    assert (queries(server), server.requests[0].parameters["token"]) == ([query], "geheim")


@CATALOGUES
def test_a_history_is_followed_both_ways_through_mergers_and_circles(server, catalogue):
    server.records = [
        journal(1, "039E $bs$9<2>"),
        journal(2, "039E $bf$9<1>", "039E $bs$9<3>", "039D $9<7>"),
        journal(3, "039E $bf$9<2>", "039E $bf$9<4>"),
        journal(4, "039E $bs$9<3>", "039E $bf$9<1>", "039E $bf$9<8>"),
        journal(7),
    ]
    done = server.fetch(idn(2), "--history", catalogue=catalogue, exits=1)
    assert numbers_in(done.stdout) == [2, 1, 3, 4]
    assert re.search(f"{idn(8)}: .*; {idn(4)} 4244 links to it", done.said)


@pytest.fixture
def export(server, folder):
    """A K10plus export, with links to a title of its own, a volume, a person and a work."""
    links = ["022A/01 $9<22>", "028C $9<20>$4edt", "038L $9<99>", "039D $9<11>", "039E $bf$9<1>"]
    Path("export.pp").write_text(f"{journal(10, K10PLUS_MARK, *links)}\n\n{journal(11, K10PLUS_MARK)}\n")
    server.records = [
        pica3("002@ $0Afu ¶ 003@ $0<1> ¶ 036D $X1$9<2>$l1").strip(),
        journal(2, type_="Acu"),
        journal(11),
    ]
    server.authorities = [
        pica3(text).strip()
        for text in (
            "002@ $0Tp1 ¶ 003@ $0<20> ¶ 007K $agnd$0100000020 ¶ 028A $dAda$aDeich ¶ 029R $9<30>$7Tb1$aAmt",
            "002@ $0Tp1 ¶ 003@ $0<21> ¶ 007K $agnd$0100000021 ¶ 028A $dOnno$aSiel",
            "002@ $0Tu1 ¶ 003@ $0<22> ¶ 007K $agnd$0100000022 ¶ 022A $aFlut ¶ 028R $9<21>$8Siel, O.$4aut1",
        )
    ]


@pytest.mark.usefixtures("export")
@pytest.mark.parametrize("notation", ["plain", "plus", "picaxml"])
def test_the_targets_of_links_work_as_context(server, notation):
    assert "5 records written" in server.fetch("--links-of", "export.pp", "--to", notation, "-o", "context").said
    assert not re.search(f"{idn(11)}|{idn(99)}", " ".join(queries(server)))
    done = run("convert", "export.pp", "--context", "context", "--to", "mrk")
    for text in ("$aDeich, Ada", "$aSiel, Onno", "$tBlatt 2"):
        assert text in done.stdout.decode()
    assert not re.search("context-unused|link-unresolved", done.said)


@pytest.mark.usefixtures("export")
@pytest.mark.parametrize("also", [[idn(1)], ["--query", f"pica.ppn={idn(1)}"]])
def test_a_linked_volume_brings_its_whole_even_if_it_is_asked_for_too(server, also):
    assert sorted(numbers_in(server.fetch("--links-of", "export.pp", *also).stdout)) == [1, 2, 20, 21, 22]


@pytest.mark.parametrize("notation", ["plain", "plus", "picaxml", "pica3"])
@pytest.mark.parametrize("target", [1, 10])
def test_zdb_is_asked_only_for_titles_and_even_an_empty_result_works_as_context(server, notation, target):
    Path("export.pica3").write_text(pica3(f"0100 <10> ¶ 0500 Abvz ¶ 3100 !<20>! ¶ 4000 Bote ¶ 4244 f#!<{target}>!"))
    server.fetch("--links-of", "export.pica3", "--to", notation, "-o", "context", catalogue="zdb")
    assert queries(server) == ([f"idn={idn(1)}"] if target == 1 else [])
    marc = run("convert", "export.pica3", "--context", "context", "--to", "mrk").stdout.decode()
    assert ("$tBlatt 1" if target == 1 else "$tBote") in marc


@pytest.mark.usefixtures("export")
@pytest.mark.parametrize(
    ("call", "answer"),
    [
        ("dnb 888000010", "DNB offers no PICA for its titles by SRU. Fetch its serials from zdb"),
        ("888000010", "the catalogue comes first"),
        ("zdb --history", "say what to fetch"),
        ("zdb --query ' '", "the query is empty"),
        ("zdb 888000010 -o out.mrc", "fetch writes PICA, not marc"),
        ("zdb --links-of export.pp", "this is K10plus data"),
        ("k10plus --links-of export.pp --to pica3", "authority records too"),
        ("k10plus --links-of export.pp -o export.pp", "also an input"),
        ("k10plus 888000010 --links-of missing.pp", "cannot be read"),
    ],
)
def test_a_wrong_call_is_refused_before_any_request(server, call, answer):
    assert answer in run("fetch", *shlex.split(call), "--url", server.url, exits=2).said
    assert server.requests == []


def test_a_record_of_another_catalogue_is_named_and_not_written(server):
    server.records = [journal(1, K10PLUS_MARK)]
    done = server.fetch(idn(1), catalogue="zdb", exits=1)
    assert (done.stdout, "this record is K10plus data" in done.said) == (b"", True)


def test_an_authority_record_among_the_hits_is_not_written_as_pica3(server):
    server.records = [journal(1, type_="Tp1"), journal(2)]
    done = server.fetch("--query", "all", "--to", "pica3", exits=1)
    assert ("authority-record" in done.said, done.stdout.count(b"0100 ")) == (True, 1)


def test_the_library_yields_records_and_reports_what_is_missing(server):
    findings = []
    records = list(pica3marc.fetch("k10plus", [idn(1), idn(9)], url=server.url, on_finding=findings.append))
    assert [marc["245"]["a"] for marc in pica3marc.convert(records)] == ["Blatt 1"]
    assert [(finding.rule, finding.level, finding.idn) for finding in findings] == [("idn-not-found", "error", idn(9))]
    assert [record.idn for record in pica3marc.fetch("zdb", idn(2), url=server.url)] == [idn(2)]


def test_the_library_takes_records_for_their_links_and_asks_only_as_far_as_it_is_read(server):
    records = pica3marc.parse(journal(9, K10PLUS_MARK, "039E $bf$9<3>"))
    assert [record.idn for record in pica3marc.fetch("k10plus", links_of=records, url=server.url)] == [idn(3)]
    assert next(pica3marc.fetch("k10plus", query="all", url=server.url)).idn == idn(1)
    assert len(server.requests) == 2


@pytest.mark.parametrize("keywords", [{"numbers": 888000010}, {"numbers": [None]}, {"query": 1}, {"limit": 0}])
def test_the_library_refuses_a_wrong_call_at_once(server, keywords):
    with pytest.raises(pica3marc.Error):
        pica3marc.fetch("zdb", url=server.url, **keywords)


def test_no_other_command_and_no_other_function_loads_the_http_library():
    script = (
        "import sys, pica3marc.api, pica3marc.cli.app as app; app.build_app(''); sys.exit('requests' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def sample_in_plain(name):
    return run("convert", ROOT / "samples" / name, "--to", "plain").stdout.decode().strip().split("\n\n")


@sweep
@posix_only
@needs("dot")
def test_the_commands_of_the_manual_print_what_it_shows(server):
    """Each `shell` block is run against this server. A `text` block shows what the block before it prints."""
    records = {
        "zdb": sample_in_plain("title-changes.pica3"),
        "k10plus": sample_in_plain("k10plus/union-catalogue.pica3")[:3],  # The server cannot send the `$$` of the next.
    }
    Path("export.pp").write_text(records["k10plus"][0], encoding="utf-8")
    for block in blocks_of((ROOT / "docs/fetch.md").read_text(encoding="utf-8")):
        if block.language == "shell":
            (command,) = commands_of(block)
            _, subcommand, first_argument, *_ = command.split()
            if subcommand == "fetch":
                server.records = records[first_argument]
                command = re.sub("--query '.*'", "--query all", command) + f" --url {server.url}"
            code, printed = without_a_shell(command)
            assert code == int(block.marks.get("exit", 0)), printed
        else:
            assert matches(block.code, printed), printed
    assert "Küste und Kanal\x1fdMahlstedt".encode() in Path("export.mrc").read_bytes()
    assert "Sielnachrichten" in Path("history.svg").read_text(encoding="utf-8")


def test_the_examples_of_the_help_run(server):
    server.records = [
        "002@ $0Abvz\n003@ $0777001020\n021A $aSielnachrichten\n039E $bs$9777001039",
        "002@ $0Abvz\n003@ $0777001039\n006Z $07700103-5\n021A $aDeich und Siel\n039E $bf$9777001020",
    ]
    Path("export.pp").write_text(journal(9, K10PLUS_MARK, "039E $bf$9777001039"))
    for example in EXAMPLES["fetch"]:
        run(*shlex.split(re.sub("--query '.*'", "--query all", example)), "--url", server.url)
    assert "Deich und Siel" in Path("context.pp").read_text(encoding="utf-8")
    assert "Sielnachrichten" in Path("history.pp").read_text(encoding="utf-8")
