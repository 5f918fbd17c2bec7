"""Goes through the pages of a result, and makes sure that no hit is missing."""

import sqlite3
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from itertools import count
from typing import NamedTuple
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from pica3marc.pica.frames import Frame
from pica3marc.pica.parsing.parser import Parser
from pica3marc.reporting.findings import Error

from .client import Client, server_name
from .response import ResultPage, read_response
from .services import Service

PAGE_SIZE = 100
MOST_PASSES = 3
"""How many times a result is read from its start, if it changes between two pages."""


def request_url(url: str, record_schema: str, query: str, start: int, size: int) -> str:
    """Returns the address of one page. Parameters that `url` has of its own, such as a token, are kept."""
    parts = urlsplit(url)
    parameters = {"version": "1.1", "recordSchema": record_schema}
    parameters |= parse_qsl(parts.query, keep_blank_values=True)
    parameters |= {
        "operation": "searchRetrieve",
        "query": query,
        "startRecord": str(start),
        "maximumRecords": str(size),
    }
    return parts._replace(query=urlencode(parameters, quote_via=quote), fragment="").geturl()


class Hit(NamedTuple):
    """One record of a result."""

    frame: Frame
    total: int
    """The number of hits in that result."""


class _ResultChanged(Exception):
    """The hits have moved between two pages, so one may have been skipped."""


class Searcher:
    """Runs queries in the databases of one service. `tell` is called with a line of text if a query starts anew."""

    def __init__(self, client: Client, service: Service, parser: Parser, tell: Callable[[str], object]) -> None:
        self._client = client
        self._service = service
        self._parser = parser
        self._tell = tell
        self._response_numbers = count(1)

    def hits(self, url: str, query: str, limit: int | None = None) -> Iterator[Hit]:
        """Yields all hits, some perhaps more than once. Raises `Error` if the server does not give them all.

        `limit` is the number of hits after which the caller means to stop.
        """
        for number in range(1, MOST_PASSES + 1):
            try:
                with closing(_SeenHits()) as seen:
                    yield from self._one_pass(url, query, limit, seen)
                return
            except _ResultChanged as change:
                message = f"{server_name(url)}: {change}"
                if number == MOST_PASSES:
                    raise Error(f"{message}; the result was incomplete in all {MOST_PASSES} passes") from None
                self._tell(f"{message}; going through the result again")

    def _one_pass(self, url: str, query: str, limit: int | None, seen: "_SeenHits") -> Generator[Hit, None, None]:
        start = 1
        page = self._page(url, query, start, limit)
        total = page.total
        self._refuse_too_many_hits(min(total, limit or total))
        while True:
            new_hits = seen.add_page([self._parser.parse_only(frame).idn or frame.text for frame in page.frames])
            if start <= total and not new_hits:
                raise Error(
                    f"{server_name(url)}: the server does not advance: it has {total:,} hits, but the page at "
                    f"{start:,} brings no new one"
                )
            start += len(page.frames)
            if start - 1 > total:
                raise Error(f"{server_name(url)}: the server names {total:,} hits, but sends more")
            yield from (Hit(frame, total) for frame in page.frames)
            if start > total:
                break
            page = self._page(url, query, start, limit)
            if page.total != total:
                raise _ResultChanged(f"the number of hits has changed from {total:,} to {page.total:,}")
        if seen.count < total:
            raise _ResultChanged(f"the server names {total:,} hits, but has sent only {seen.count:,} different ones")

    def _page(self, url: str, query: str, start: int, limit: int | None) -> ResultPage:
        size = min(PAGE_SIZE, limit or PAGE_SIZE)
        body = self._client.get(request_url(url, self._service.record_schema, query, start, size))
        return read_response(body, f"{server_name(url)} (response {next(self._response_numbers)})")

    def _refuse_too_many_hits(self, wanted: int) -> None:
        most = self._service.most_hits
        if most and wanted > most:
            raise Error(
                f"{self._service.title} gives out only the first {most:,} hits of a query, not {wanted:,}; "
                "split the query, for example by years, or set --limit"
            )


class _SeenHits:
    """The hits of one pass through a result. They are on disk, to save memory."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.execute("CREATE TABLE hits (key BLOB PRIMARY KEY) WITHOUT ROWID")
        self.count = 0

    def add_page(self, keys: list[str]) -> int:
        """Notes the hits of a page, and returns how many were on no earlier page.

        One that stands twice on a page counts twice, since no change between two requests can explain that.
        """
        rows = [(key.encode(errors="backslashreplace"),) for key in keys]
        query = "SELECT 1 FROM hits WHERE key = ?"
        new_rows = [row for row in rows if not self._database.execute(query, row).fetchone()]
        self._database.executemany("INSERT OR IGNORE INTO hits VALUES (?)", new_rows)
        self.count += len(new_rows)
        return len(new_rows)

    def close(self) -> None:
        self._database.close()
