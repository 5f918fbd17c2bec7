"""A small SRU server on the loopback address, which a test can make fail in any way."""

import re
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, urlsplit
from xml.sax.saxutils import escape

from support import idn, pica3, run

DIAGNOSTIC = (
    '<diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/">'
    "<uri>info:srw/diagnostic/1/{}</uri><message>{}</message></diagnostic>"
)
INDEXES = {"pica.ppn": "003@|003D", "pica.zdb": "006Z", "idn": "003@|006D", "zdbid": "006Z"}


def journal(number, *lines, type_="Abv"):
    """A record in PICA Plain, with the IDN `<number>`."""
    return pica3(" ¶ ".join([f"002@ $0{type_}", f"003@ $0{idn(number)}", f"021A $aBlatt {number}", *lines])).strip()


def as_xml(record, schema="picaxml"):
    field, subfield, tag, code = (
        ("datafield", "subfield", "tag", "code") if schema == "picaxml" else ("tag", "subf", "id", "id")
    )
    namespace = "info:srw/schema/5/picaXML-v1.0" if schema == "picaxml" else "http://www.oclcpica.org/xmlns/ppxml-1.0"
    fields = ""
    for line in record.split("\n"):
        name, *parts = line.split("$")
        values = "".join(f'<{subfield} {code}="{part[0]}">{escape(part[1:])}</{subfield}>' for part in parts)
        fields += f'<{field} {tag}="{name.strip()}">{values}</{field}>'
    return f'<record xmlns="{namespace}">{fields}</record>'


def response(total, contents=(), rest=""):
    records = "".join(f"<zs:record><zs:recordData>{content}</zs:recordData></zs:record>" for content in contents)
    hits = "" if total is None else f"<zs:numberOfRecords>{total}</zs:numberOfRecords>"
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<zs:searchRetrieveResponse xmlns:zs="http://www.loc.gov/zing/srw/">'
        f"{hits}<zs:records>{records}</zs:records>{rest}</zs:searchRetrieveResponse>"
    )


class Request(NamedTuple):
    target: str
    parameters: dict
    headers: object

    @property
    def start(self):
        return int(self.parameters["startRecord"])


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        request = Request(self.path, dict(parse_qsl(urlsplit(self.path).query)), self.headers)
        self.server.requests.append(request)
        with suppress(OSError):  # The client may hang up.
            if self.server.faults:
                self.server.faults.pop(0)(self, request)
            else:
                self.server.answer(self, request)

    def send(self, body, status=200, **headers):
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body.encode() if isinstance(body, str) else body)

    def log_message(self, *arguments):
        pass


def sound(handler, request):
    """Answers as a good server does. The query `all` finds every title."""
    server = handler.server
    query = request.parameters["query"]
    hits = server.authorities if "!rec=2" in request.target else server.records
    if query != "all":
        terms = [term.split("=") for term in query.split(" or ")]
        pattern = "|".join(rf"^(?:{INDEXES[index]}) \$0{number}$" for index, number in terms)
        hits = [record for record in hits if re.search(pattern, record, re.MULTILINE)]
    page = hits[request.start - 1 :][: min(server.page_size, int(request.parameters["maximumRecords"]))]
    handler.send(response(len(hits), [as_xml(record, request.parameters["recordSchema"]) for record in page]))


def answering(body, status=200, **headers):
    return lambda handler, request: handler.send(body, status, **headers)


class Server(ThreadingHTTPServer):
    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.origin = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        self.url = f"{self.origin}/db"
        self.records = [journal(number) for number in range(1, 6)]
        self.authorities = []
        self.page_size = 2
        self.requests = []
        self.faults = []
        """What answers the next requests, one each. After them, `answer` does."""
        self.answer = sound

    def fetch(self, *arguments, catalogue="k10plus", **keywords):
        """Runs the command against this server."""
        return run("fetch", catalogue, *arguments, "--url", self.url, **keywords)


@contextmanager
def serving(tls=None):
    with Server(tls) as server:
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def numbers_in(output):
    """The `<number>` of each record in PICA Plain."""
    return [int(digits) for digits in re.findall(r"^003@ \$0888(\d{5})", output.decode(), re.MULTILINE)]
