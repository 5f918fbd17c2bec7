"""How `fetch` deals with a server: its manners, and each way in which the server can fail."""

import gzip
import socket
import ssl
import subprocess
import threading
import tracemalloc
from datetime import UTC, datetime, timedelta
from email.utils import format_datetime
from pathlib import Path

import pytest

import pica3marc
from pica3marc.sru import client
from sru_support import DIAGNOSTIC, answering, as_xml, journal, numbers_in, response, serving, sound
from support import idn, needs

pytestmark = pytest.mark.usefixtures("folder")
THIRD = as_xml(journal(3))


def fetched(server, catalogue="k10plus", **keywords):
    return [record.idn for record in pica3marc.fetch(catalogue, query="all", url=server.url, **keywords)]


def diagnostics(number, message):
    return f"<zs:diagnostics>{DIAGNOSTIC.format(number, message)}</zs:diagnostics>"


def test_the_client_names_itself_and_pauses_between_requests(server, waits):
    assert len(fetched(server)) == 5
    assert {request.headers["User-Agent"] for request in server.requests} == {f"pica3marc/{pica3marc.__version__}"}
    assert waits == [1, 1]


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (answering(response(None, rest=diagnostics(16, "Index unbekannt"))), "Index unbekannt"),
        (answering(response(0, rest=diagnostics(10, "Syntaxfehler"))), "Syntaxfehler"),
        (answering(response(5, rest=diagnostics(61, "Out of range"))), "Out of range"),
        (answering(response(5, [THIRD], diagnostics(59, "Nur ein Teil"))), "Nur ein Teil"),
        (answering(response(5, [THIRD, DIAGNOSTIC.format(64, "Satz gesperrt")])), "Satz gesperrt"),
        (answering("<!DOCTYPE html><style>p {}</style><h1>Wartung &amp; \x1b[2J</h1>"), ": Wartung & \\x1b[2J"),
        (answering(""), "instead of an SRU response"),
        (answering(gzip.compress(response(0).encode())), "instead of an SRU response"),
        (answering("<p>Kein Zugang</p>", 403), "403 Forbidden: Kein Zugang"),
        (answering("Überlastet", 503), "Überlastet (tried 4 times)"),
        (answering(response(5)), "found 5 records, but this page has none"),
        (answering(response(None, [THIRD])), "does not give the number of hits"),
        (answering(response(5, [THIRD]).removesuffix("</zs:searchRetrieveResponse>")), "cut off"),
        (answering(response(5, [THIRD]), Content_Length="9999"), "the connection fails"),
        (answering(response(5, [THIRD]), Content_Encoding="gzip"), "the request fails"),
        (answering(response(5, ["<record><leader>x</leader></record>"])), "MARCXML"),
        (answering(response(5, [as_xml(journal(1)), as_xml(journal(2))])), "does not advance"),
        (answering(response(5, [as_xml(journal(number)) for number in range(3, 9)])), "sends more"),
        (answering("", 302, Location="/db"), "redirects more than 5 times"),
        (answering("", 302, Location="file:old.pp"), "no web address"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_on_a_later_page_ends_the_run_and_leaves_the_old_file(server, folder, answer, words):
    Path("old.pp").write_text("old")
    server.faults = [sound]
    server.answer = answer
    assert words in server.fetch("--query", "all", "-o", "old.pp", exits=2).said
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [("old.pp", "old")]


def test_no_hit_is_no_fault_even_if_the_server_calls_the_first_position_out_of_range(server):
    server.answer = answering(response(0, rest=diagnostics(61, "First record position out of range")))
    assert fetched(server) == []


def test_a_damaged_record_costs_only_itself(server):
    server.records[1] += "\n037A $a\x01"
    done = server.fetch("--query", "all", exits=1)
    assert (numbers_in(done.stdout), "bad-record" in done.said) == ([1, 3, 4, 5], True)


@pytest.mark.parametrize("later", [[0, 1, 2, 3, 4, 5], [2, 3, 4, 5], [3, 1, 2, 4, 5]], ids=["more", "fewer", "moved"])
def test_no_hit_is_skipped_if_the_result_changes_between_pages(server, later):
    def answer_and_change(handler, request):
        server.records = [journal(number) for number in later]
        handler.send(response(5, [as_xml(journal(1)), as_xml(journal(2))]))

    server.faults = [answer_and_change]
    assert sorted(fetched(server)) == [idn(number) for number in sorted({1, *later})]


def test_a_result_that_stays_short_does_not_pass_for_whole(server):
    server.records[2] = server.records[0]
    with pytest.raises(pica3marc.Error, match=r"names 5 hits, but has sent only 4 different ones.* 3 passes"):
        fetched(server)


def test_a_record_that_stands_twice_on_a_page_comes_once(server):
    server.records[1] = server.records[0]
    assert fetched(server) == [idn(1), idn(3), idn(4), idn(5)]


def test_more_hits_than_zdb_gives_out_are_refused_at_once_unless_a_limit_is_set(server):
    server.answer = answering(response(99_001, [THIRD]))
    with pytest.raises(pica3marc.Error, match="only the first 99,000 hits"):
        fetched(server, "zdb")
    assert len(server.requests) == 1
    assert fetched(server, "zdb", limit=1) == [idn(3)]


@pytest.mark.parametrize(
    ("retry_after", "wait"), [("7", 7), ("soon", 2), ("-5", 2), ("Sun, 06 Nov 1994 08:49:37 GMT", 0)]
)
def test_a_busy_server_is_asked_again_when_it_says(server, waits, retry_after, wait):
    server.faults = [answering("", 429, Retry_After=retry_after)]
    assert len(fetched(server)) == 5
    assert waits[0] == wait


def test_retry_after_may_be_a_date(server, waits):
    moment = format_datetime(datetime.now(UTC) + timedelta(seconds=500), usegmt=True)
    server.faults = [answering("", 503, Retry_After=moment)]
    fetched(server)
    assert 300 < waits[0] <= 500


@pytest.mark.parametrize("retry_after", ["601", "9" * 5000, "Fri, 31 Dec 9999 23:59:59 GMT"], ids=len)
def test_a_very_long_wait_ends_the_run(server, waits, retry_after):
    server.answer = answering("", 503, Retry_After=retry_after)
    with pytest.raises(pica3marc.Error, match="try later"):
        fetched(server)
    assert (len(server.requests), waits) == (1, [])


def test_a_dropped_connection_is_tried_again_and_the_user_is_told(server):
    server.faults = [lambda handler, request: None]
    assert "trying again in 2 s" in server.fetch(idn(1)).said


def test_a_closed_port_is_named_without_the_secrets_of_the_address():
    with socket.socket() as closed, pytest.raises(pica3marc.Error) as raised:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        list(pica3marc.fetch("zdb", idn(1), url=f"http://ada:geheim@{address}/db?token=geheim"))
    assert str(raised.value).startswith(f"http://{address}/db: the connection fails: ")
    assert "geheim" not in str(raised.value)


def test_a_silent_server_is_given_up(server, monkeypatch):
    monkeypatch.setattr(client, "SILENCE_SECONDS", 0.02)
    server.answer = lambda handler, request: handler.rfile.read()
    with pytest.raises(pica3marc.Error, match=r"timed out \(tried 4 times"):
        fetched(server)


@pytest.mark.parametrize("start", [b"HTTP/1.0 200 OK\r\nServer: ", b"HTTP/1.0 200 OK\r\n\r\n"], ids=["head", "body"])
def test_a_server_that_trickles_is_given_up(server, monkeypatch, start):
    monkeypatch.setattr(client, "RESPONSE_SECONDS", 0.2)
    is_over = threading.Event()

    def trickle(handler, request):
        handler.wfile.write(start)
        while not is_over.wait(0.01):
            handler.wfile.write(b" ")

    server.answer = trickle
    with pytest.raises(pica3marc.Error, match=r"takes more than 0\.2 s"):
        fetched(server)
    is_over.set()


@pytest.mark.parametrize("status", [200, 302, 503])
def test_the_limit_on_size_counts_the_decompressed_bytes(server, monkeypatch, status):
    monkeypatch.setattr(client, "RESPONSE_BYTES", 100_000)
    packed = gzip.compress(b" " * 20_000_000)
    server.answer = answering(packed, status, Content_Encoding="gzip", Location="/db")
    tracemalloc.start()
    with pytest.raises(pica3marc.Error, match="more than 100,000 bytes"):
        client.Client(print).get(server.url)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 10_000_000


def test_a_redirect_and_a_compressed_response_are_read(server):
    server.faults = [
        answering("", 301, Location="/moved"),
        answering(gzip.compress(response(1, [THIRD]).encode()), Content_Encoding="gzip"),
    ]
    assert (fetched(server), server.requests[1].target) == ([idn(3)], "/moved")


def test_the_settings_for_a_proxy_are_respected(server, monkeypatch):
    with serving() as proxy:
        proxy.records = [journal(7)]
        monkeypatch.setenv("http_proxy", proxy.origin)
        assert (fetched(server), server.requests) == ([idn(7)], [])
        assert proxy.requests[0].target.startswith(server.url)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        assert len(fetched(server)) == 5


@needs("openssl")
def test_tls_is_verified_and_no_redirect_gives_it_up(server, monkeypatch):
    command = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out own.pem"
    name = "-subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(f"{command} {name}".split(), check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain("own.pem", "key.pem")
    with serving(tls) as secure:
        with pytest.raises(pica3marc.Error, match=r"no secure connection: .*certificate verify failed"):
            fetched(secure)
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", "own.pem")
        assert len(fetched(secure)) == 5
        secure.answer = answering("", 302, Location=server.url)
        with pytest.raises(pica3marc.Error, match="not encrypted"):
            fetched(secure)
    assert server.requests == []
