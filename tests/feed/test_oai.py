import itertools
import re
import subprocess
import sys
import time
from contextlib import contextmanager
from datetime import UTC, datetime
from types import SimpleNamespace
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener
from wsgiref.util import setup_testing_defaults
from wsgiref.validate import validator
from xml.etree import ElementTree

import pytest
from sickle import Sickle

from feeding import DAY, NEW_YEAR, feed
from pica3marc.feed import wsgi_app
from pica3marc.feed.connections import open_for_writing
from pica3marc.feed.store import Store
from support import COMMAND, idn, json_lines, needs, numbered_titles, pica3, run

OAI = "{http://www.openarchives.org/OAI/2.0/}"
JOURNAL = pica3("""
    0100 <8> ¶ 0500 Abvz ¶ 1100 1990 ¶ 1500 /1ger ¶ 3000 Alt, Ada
    4000 Die @Ebbe & <b>Flut]]> : Blätter ¶ 4030 Ulm : Kran
""")


def update(store, text, day, *options):
    feed("update", store, *options, stdin=text, at=NEW_YEAR + (day - 1) * DAY + 3600)


@contextmanager
def serving(store):
    command = [*COMMAND, "feed", "serve", store, "--port", "0", "--page-size", "2"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield re.fullmatch(r"Serving (http://127\.0\.0\.1:\d+/oai)\n", server.stderr.readline())[1]
        finally:
            server.terminate()


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    """A store with titles 0-3 from 1 January. A day later the journal 8 came, and title 4 went."""
    path = tmp_path_factory.mktemp("feed") / "store"
    update(path, numbered_titles(5), 1)
    update(path, numbered_titles(4) + JOURNAL, 2, "--full")
    return path


@pytest.fixture(scope="module")
def url(store):
    with serving(store) as address:
        yield address


def fetch(url, body=None, method=None):
    with build_opener(ProxyHandler({})).open(Request(url, body, method=method), timeout=30) as response:
        return ElementTree.fromstring(response.read())


def numbers(headers):
    return [int(header.identifier.split(":")[2][:8]) - 88800000 for header in headers]


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_sickle_uses_all_six_verbs(url, method):
    client = Sickle(url, http_method=method)
    about = client.Identify()
    assert (about.baseURL, about.deletedRecord, about.earliestDatestamp) == (url, "persistent", "2026-01-01T01:00:00Z")
    assert [format.metadataPrefix for format in client.ListMetadataFormats()] == ["marc21", "oai_dc"]
    assert [kind.setSpec for kind in client.ListSets()] == ["monograph", "journal"]
    assert numbers(client.ListIdentifiers(metadataPrefix="marc21")) == [0, 1, 2, 3, 8, 4]
    records = list(client.ListRecords(metadataPrefix="marc21"))
    assert [record.deleted for record in records] == [False] * 5 + [True]
    assert records[0].metadata["controlfield"][0] == idn(0)
    assert client.GetRecord(identifier=f"oai:pica3marc:{idn(8)}", metadataPrefix="oai_dc").metadata == {
        "title": ["Die Ebbe & <b>Flut]]> : Blätter"],
        "creator": ["Alt, Ada"],
        "publisher": ["Kran"],
        "date": ["1990-"],
        "language": ["ger"],
        "type": ["Text"],
    }


@needs("catmandu")
def test_catmandu_harvests_marc_and_sees_deletions(url):
    command = ["catmandu", "convert", "OAI", "--url", url, "--metadataPrefix", "marc21", "--handler", "marcxml"]
    done = subprocess.run([*command, "to", "JSON", "--line_delimited", "1"], capture_output=True, check=True)
    records = json_lines(done.stdout)
    assert [record["_status"] for record in records] == [""] * 5 + ["deleted"]
    assert ["245", "0", "0", "a", "Titel 0"] in records[0]["record"]


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"set": "journal"}, [8]),
        ({"set": "monograph"}, [0, 1, 2, 3, 4]),
        ({"from": "2026-01-02"}, [8, 4]),
        ({"until": "2026-01-01"}, [0, 1, 2, 3]),
        ({"from": "2026-01-01T01:00:00Z", "until": "2026-01-01T01:00:00Z"}, [0, 1, 2, 3]),
        ({"from": "2026-01-01T01:00:01Z", "set": "monograph"}, [4]),
    ],
)
def test_a_harvest_selects_by_set_and_time(url, arguments, expected):
    assert numbers(Sickle(url).ListIdentifiers(metadataPrefix="oai_dc", **arguments)) == expected


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("", "badVerb"),
        ("verb=Identify&verb=Identify", "badVerb"),
        ("verb=Identify&%3Cx%00=1", "badArgument"),
        ("verb=ListRecords", "badArgument"),
        ("verb=ListRecords&metadataPrefix=marc21&set=a&set=a", "badArgument"),
        ("verb=ListRecords&metadataPrefix=marc21&from=2026-02-30", "badArgument"),
        ("verb=ListRecords&metadataPrefix=marc21&from=2026-01-01&until=2026-01-02T00:00:00Z", "badArgument"),
        ("verb=ListRecords&metadataPrefix=marc21&resumptionToken=marc21..1.", "badArgument"),
        ("verb=ListRecords&resumptionToken=%22%3E%FF%01", "badResumptionToken"),
        ("verb=ListSets&resumptionToken=1", "badResumptionToken"),
        ("verb=ListRecords&metadataPrefix=mods", "cannotDisseminateFormat"),
        ("verb=ListRecords&metadataPrefix=marc21&set=maps", "noRecordsMatch"),
        ("verb=ListRecords&metadataPrefix=marc21&from=2030-01-01", "noRecordsMatch"),
        ("verb=GetRecord&metadataPrefix=marc21&identifier=oai:pica3marc:1'", "idDoesNotExist"),
        ("verb=GetRecord&metadataPrefix=marc21&identifier=100%25", "badArgument"),
        ("verb=ListMetadataFormats&identifier=x", "idDoesNotExist"),
    ],
)
def test_the_errors_of_the_protocol(url, query, code):
    for answer in (fetch(f"{url}?{query}"), fetch(url, query.encode())):
        assert answer.find(f"{OAI}error").get("code") == code
        assert bool(answer.find(f"{OAI}request").attrib) == (code not in ("badVerb", "badArgument"))


@pytest.mark.parametrize(("path", "method", "status"), [("", "DELETE", 405), ("x", "GET", 404)])
def test_nothing_else_is_served(url, path, method, status):
    with pytest.raises(HTTPError, match=str(status)):
        fetch(url + path, method=method)


def test_an_update_in_the_middle_of_a_harvest_neither_skips_nor_repeats_unchanged_records(tmp_path):
    store = tmp_path / "store"
    update(store, numbered_titles(7), 1)
    with serving(store) as url:
        harvest = Sickle(url).ListIdentifiers(metadataPrefix="marc21")
        first_page = [next(harvest), next(harvest)]
        update(store, re.sub("Titel ([04])", r"Neu \1", numbered_titles(6)) + numbered_titles(1, 9), 2, "--full")
        assert numbers([*first_page, *harvest]) == [0, 1, 2, 3, 5, 0, 4, 9, 6]


def ask(store, **arguments):
    """Returns one response, with two records to a page."""
    environ = {"PATH_INFO": "/oai", "QUERY_STRING": urlencode({"verb": "ListIdentifiers", **arguments})}
    setup_testing_defaults(environ)
    answer = ElementTree.fromstring(b"".join(wsgi_app(store, page_size=2)(environ, lambda *_: None)))
    return SimpleNamespace(
        numbers=[int(name.text.split(":")[2][:8]) - 88800000 for name in answer.iter(f"{OAI}identifier")],
        stamps=[stamp.text for stamp in answer.iter(f"{OAI}datestamp")],
        date=answer.findtext(f"{OAI}responseDate"),
        token=answer.findtext(f".//{OAI}resumptionToken"),
        errors=[error.get("code") for error in answer.iter(f"{OAI}error")],
    )


def since(store, date):
    return ask(store, metadataPrefix="marc21", **{"from": date})


@pytest.fixture
def racing_clock(monkeypatch):
    """An hour passes between any two looks at the clock, so every step is slow."""
    monkeypatch.setattr(time, "time", itertools.count(NEW_YEAR + DAY, 3600).__next__)


def publish(writer, number):
    writer.database.execute("INSERT INTO published VALUES (NULL, ?, 'd', 'other', '')", (idn(number),))


def test_a_harvest_just_before_a_slow_commit_leaves_no_gap(tmp_path, racing_clock, monkeypatch):
    update(store := tmp_path / "store", numbered_titles(1), 1)
    announce, answers = Store.announce_changes, []
    monkeypatch.setattr(Store, "announce_changes", lambda s: (announce(s), answers.append(since(store, "2026-01-01"))))
    with open_for_writing(store, create=False) as writer:
        publish(writer, 1)
    assert (answers[0].numbers, since(store, answers[0].date).numbers) == ([0], [1])


def test_an_update_while_a_slow_page_is_built_leaves_no_gap(tmp_path, racing_clock, monkeypatch):
    update(store := tmp_path / "store", numbered_titles(1), 1)
    published = Store.published_records

    def overtaken(*arguments):
        with open_for_writing(store, create=False) as writer:
            publish(writer, 1)
        return published(*arguments)

    with monkeypatch.context() as patch:
        patch.setattr(Store, "published_records", overtaken)
        first = since(store, "2026-01-01")
    assert (first.numbers, since(store, first.date).numbers) == ([0], [1])


def test_a_change_whose_update_died_after_the_commit_is_harvested_until_it_has_its_datestamp(
    tmp_path, racing_clock, monkeypatch
):
    update(store := tmp_path / "store", numbered_titles(1), 1)
    with monkeypatch.context() as patch, open_for_writing(store, create=False) as writer:
        patch.setattr(Store, "stamp_changes", lambda _: None)
        publish(writer, 1)
    first = since(store, "2026-01-02")
    assert (first.numbers, first.stamps, since(store, first.date).numbers) == ([1], [first.date], [1])
    assert ask(store, metadataPrefix="marc21", until="2026-01-01").numbers == [0]
    with open_for_writing(store, create=False):
        pass
    last = since(store, first.date)
    assert (last.numbers, since(store, last.date).errors) == ([1], ["noRecordsMatch"])


def test_datestamps_come_from_the_real_clock(tmp_path, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "2000000000")
    feed("update", store := tmp_path / "store", stdin="")
    start = since(store, "2000-01-01").date
    feed("update", store, stdin=numbered_titles(1))
    answer = since(store, start)
    assert start <= answer.stamps[0] <= answer.date <= f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"


@pytest.mark.parametrize(("until", "rest", "last_day"), [("2099-01-01", [2], "02"), ("2026-01-01", [1], "01")])
def test_until_holds_when_the_last_record_of_a_list_changes(tmp_path, until, rest, last_day):
    update(store := tmp_path / "store", numbered_titles(3), 1)
    token = ask(store, metadataPrefix="marc21", until=until).token
    update(store, numbered_titles(1, 2).replace("Titel", "Neu"), 2)
    page = ask(store, resumptionToken=token)
    assert (page.numbers, page.stamps, page.token) == (rest, [f"2026-01-{last_day}T01:00:00Z"], "")


def test_a_token_of_the_first_release_still_works(store):
    assert ask(store, resumptionToken="marc21..2.3").numbers == [2]


@pytest.mark.parametrize(
    ("option", "value", "said"),
    [
        ("--namespace", "Stadtbücherei Norderwatt", "use a domain name"),
        ("--admin-email", "root@localhost", "admin email must be like"),
        ("--base-url", "library.example.org/oai", "base URL must be like"),
        ("--name", " ", "needs a name"),
    ],
)
def test_serve_checks_its_options_at_the_start(store, option, value, said):
    assert said in run("feed", "serve", store, "--port", "0", option, value, exits=2).said


def test_the_wsgi_app_runs_under_any_server(store):
    environ, answers = {"SCRIPT_NAME": "", "PATH_INFO": "/oai", "QUERY_STRING": urlencode({"verb": "Identify"})}, []
    setup_testing_defaults(environ)
    application = validator(wsgi_app(store, name="Deich & Siel", base_url="https://example.org/oai"))
    body = application(environ, lambda status, headers: answers.append(status))
    about = ElementTree.fromstring(b"".join(body)).find(f"{OAI}Identify")
    body.close()
    assert (answers, about[0].text, about[1].text) == (["200 OK"], "Deich & Siel", "https://example.org/oai")


def test_a_port_in_use_is_named(store, url):
    assert "cannot listen" in run("feed", "serve", store, "--port", re.search(r":(\d+)", url)[1], exits=2).said


def test_without_the_extra_serve_says_how_to_install_it(store):
    script = "import sys; sys.modules['waitress'] = None; from pica3marc.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", script, "feed", "serve", store], capture_output=True, text=True)
    assert done.returncode == 2
    assert "pica3marc[feed]" in done.stderr
