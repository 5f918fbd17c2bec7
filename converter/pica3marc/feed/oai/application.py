"""Makes the WSGI application, which passes HTTP requests to the OAI-PMH repository."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple
from urllib.parse import parse_qsl
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment
from wsgiref.util import request_uri

from pica3marc.feed.connections import open_for_reading
from pica3marc.reporting.findings import Error

from .repository import Repository
from .request import URI_CHARACTER

PATH = "/oai"
LONGEST_REQUEST = 16_384

_MOST_DIGITS_IN_A_LENGTH = 19
_EMAIL_ADDRESS = re.compile(r"[^\s@]+@[^\s@.]+(?:\.[^\s@.]+)+")  # Like catalogue@example.org.
_URL_WITHOUT_QUERY = re.compile(r"(?i:https?)://[^\s/?#<>]+(?:/[^\s?#<>]*)?")  # Like https://example.org/oai.


class _HttpResponse(NamedTuple):
    status: str
    text: str
    media_type: str = "text/plain"
    extra_headers: Iterable[tuple[str, str]] = ()


def wsgi_app(
    store: str | os.PathLike[str],
    *,
    name: str = "pica3marc feed",
    admin_email: str = "nobody@example.org",
    namespace: str = "pica3marc",
    base_url: str | None = None,
    page_size: int = 200,
) -> WSGIApplication:
    """Returns a WSGI application that serves a feed store as a read-only OAI-PMH 2.0 repository at `/oai`.

    Its identifiers are `oai:NAMESPACE:IDN`. `base_url` is the address that harvesters use, if a proxy hides it from
    the server.
    """
    path = Path(store).resolve()
    repository = Repository(name, admin_email, namespace, page_size)
    _check_configuration(repository, base_url)
    with open_for_reading(path):
        pass  # A file that is no store is refused now, not at the first request.

    def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        response = _respond(environ, repository, path, base_url)
        body = response.text.encode()
        headers = [
            ("Content-Type", f"{response.media_type}; charset=utf-8"),
            ("Content-Length", str(len(body))),
            *response.extra_headers,
        ]
        start_response(response.status, headers)
        return [] if environ["REQUEST_METHOD"] == "HEAD" else [body]

    return application


def _respond(environ: WSGIEnvironment, repository: Repository, path: Path, base_url: str | None) -> _HttpResponse:
    if environ.get("PATH_INFO", "").rstrip("/") != PATH:
        return _HttpResponse("404 Not Found", f"The OAI-PMH repository is at {PATH}.")
    if environ["REQUEST_METHOD"] not in ("GET", "HEAD", "POST"):
        allow = ("Allow", "GET, HEAD, POST")
        return _HttpResponse("405 Method Not Allowed", "OAI-PMH uses GET and POST.", extra_headers=[allow])
    query = _read_query(environ)
    if len(query) > LONGEST_REQUEST:
        return _HttpResponse("413 Content Too Large", "No OAI-PMH request is this long.")
    try:
        with open_for_reading(path) as snapshot:
            url = base_url or request_uri(environ, include_query=False)
            answer = repository.answer(snapshot, parse_qsl(query, keep_blank_values=True), url)
            return _HttpResponse("200 OK", answer, "text/xml")
    except Error as error:
        print(f"pica3marc: {error}", file=environ["wsgi.errors"])
        retry = ("Retry-After", "60")
        return _HttpResponse("503 Service Unavailable", "The store cannot be read.", extra_headers=[retry])


def _check_configuration(repository: Repository, base_url: str | None) -> None:
    """Raises `Error` for a value that would make the responses invalid."""
    if repository.page_size < 1:
        raise Error("a page must hold at least one record")
    if not repository.name.strip():
        raise Error("the repository needs a name")
    if not _EMAIL_ADDRESS.fullmatch(repository.admin_email):
        raise Error(f"the admin email must be like catalogue@example.org, not {repository.admin_email!r}")
    if not re.fullmatch(f"{URI_CHARACTER}+", repository.namespace):
        raise Error(
            f"the namespace {repository.namespace!r} cannot be part of an identifier; "
            "use a domain name, such as library.example.org"
        )
    if base_url and not _URL_WITHOUT_QUERY.fullmatch(base_url):
        raise Error(f"the base URL must be like https://library.example.org/oai, not {base_url!r}")


def _read_query(environ: WSGIEnvironment) -> str:
    """Returns the query of the URL, joined with the body of a POST. A long body is read only just past the limit."""
    query: str = environ.get("QUERY_STRING", "")
    if environ["REQUEST_METHOD"] != "POST":
        return query
    length = environ.get("CONTENT_LENGTH", "")
    is_number = length.isdecimal() and len(length) <= _MOST_DIGITS_IN_A_LENGTH
    size = min(int(length), LONGEST_REQUEST + 1) if is_number else 0
    body = environ["wsgi.input"].read(size).decode(errors="replace")
    return "&".join(part for part in (query, body) if part)
