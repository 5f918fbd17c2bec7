"""The WSGI application of the OAI-PMH repository."""

import os
import re
from collections.abc import Iterable
from pathlib import Path
from urllib.parse import parse_qsl
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment
from wsgiref.util import request_uri

from pica3marc.reporting.findings import Error

from .connections import reading
from .protocol import URI_CHARACTER, Repository

PATH = "/oai"
LONGEST_REQUEST = 16_384


def wsgi_app(
    store: str | os.PathLike[str],
    *,
    name: str = "pica3marc feed",
    admin_email: str = "nobody@example.org",
    namespace: str = "pica3marc",
    base_url: str | None = None,
    page_size: int = 200,
) -> WSGIApplication:
    """A read-only OAI-PMH 2.0 repository at `/oai`. Its identifiers are `oai:NAMESPACE:IDN`.

    `base_url` is the address that harvesters use, if a proxy hides it from the server.
    """
    path = Path(store).resolve()
    repository = Repository(name, admin_email, namespace, page_size)
    _check(repository, base_url)
    with reading(path):
        pass  # What is no store is refused now, not at the first request.

    def respond(environ: WSGIEnvironment) -> tuple[str, str]:
        if environ.get("PATH_INFO", "").rstrip("/") != PATH:
            return "404 Not Found", f"The OAI-PMH repository is at {PATH}."
        if environ["REQUEST_METHOD"] not in ("GET", "HEAD", "POST"):
            return "405 Method Not Allowed", "OAI-PMH uses GET and POST."
        query = _query(environ)
        if query is None:
            return "413 Content Too Large", "No OAI-PMH request is this long."
        try:
            with reading(path) as snapshot:
                url = base_url or request_uri(environ, include_query=False)
                return "200 OK", repository.answer(snapshot, parse_qsl(query, keep_blank_values=True), url)
        except Error as error:
            print(f"pica3marc: {error}", file=environ["wsgi.errors"])
            return "503 Service Unavailable", "The store cannot be read."

    def application(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        status, text = respond(environ)
        body = text.encode()
        headers = [
            ("Content-Type", f"text/{'xml' if status[0] == '2' else 'plain'}; charset=utf-8"),
            ("Content-Length", str(len(body))),
        ]
        headers += {"405": [("Allow", "GET, HEAD, POST")], "503": [("Retry-After", "60")]}.get(status[:3], [])
        start_response(status, headers)
        return [] if environ["REQUEST_METHOD"] == "HEAD" else [body]

    return application


def _check(repository: Repository, base_url: str | None) -> None:
    """Refuses what would make responses invalid."""
    if repository.page_size < 1:
        raise Error("a page must hold at least one record")
    if not repository.name.strip():
        raise Error("the repository needs a name")
    if not re.fullmatch(r"[^\s@]+@[^\s@.]+(?:\.[^\s@.]+)+", repository.admin_email):
        raise Error(f"the admin email must be like catalogue@example.org, not {repository.admin_email!r}")
    if not re.fullmatch(f"{URI_CHARACTER}+", repository.namespace):
        raise Error(
            f"the namespace {repository.namespace!r} cannot stand in an identifier; "
            "use a domain name, such as library.example.org"
        )
    if base_url and not re.fullmatch(r"(?i:https?)://[^\s/?#<>]+(?:/[^\s?#<>]*)?", base_url):
        raise Error(f"the base URL must be like https://library.example.org/oai, not {base_url!r}")


def _query(environ: WSGIEnvironment) -> str | None:
    query: str = environ.get("QUERY_STRING", "")
    if environ["REQUEST_METHOD"] == "POST":
        length = environ.get("CONTENT_LENGTH", "")
        size = min(int(length), LONGEST_REQUEST + 1) if length.isdecimal() and len(length) < 20 else 0
        query = "&".join(filter(None, (query, environ["wsgi.input"].read(size).decode(errors="replace"))))
    return query if len(query) <= LONGEST_REQUEST else None
