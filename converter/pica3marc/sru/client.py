"""Asks a server by HTTP, politely: one request at a time, with pauses, limits on time and size, and a few retries."""

import html
import re
import threading
from collections.abc import Callable
from concurrent.futures import Future
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from time import monotonic, sleep
from typing import NamedTuple
from urllib.parse import urljoin, urlsplit

import requests
import urllib3

from pica3marc.reporting.findings import Error
from pica3marc.reporting.html import shorten

PAUSE_SECONDS = 1
RETRY_SECONDS = (2, 10, 30)
"""The wait before each further try, unless the server names one."""
LONGEST_WAIT_SECONDS = 600
SILENCE_SECONDS = 60
"""How long a server may send nothing before the request fails."""
RESPONSE_SECONDS = 300
"""How long a whole response may take, even if bytes keep arriving."""
RESPONSE_BYTES = 100_000_000
"""The greatest size of a response, after it has been decompressed."""
MOST_REDIRECTS = 5

_CHUNK_BYTES = 64 * 1024
_REDIRECTS = (301, 302, 303, 307, 308)
_TEMPORARY_FAILURES = (408, 429, 500, 502, 503, 504)
_BYTES_SEARCHED_FOR_TEXT = 100_000
_LONGEST_QUOTE = 400
# A script or a style sheet with its content, or any other tag.
_MARKUP = re.compile(r"<(script|style)\b.*?(?:</\1>|\Z)|<[^<>]*>", re.DOTALL | re.IGNORECASE)


class _Response(NamedTuple):
    status: int
    reason: str
    location: str
    retry_after: str
    body: bytes


class _TemporaryFailure(Exception):
    """A request has failed, but another try may succeed."""

    def __init__(self, message: str, seconds_asked: float | None = None) -> None:
        super().__init__(message)
        self.seconds_asked = seconds_asked


class _Session(requests.Session):
    def get_redirect_target(self, resp: requests.Response) -> None:
        """Hides redirects from requests, which would read their bodies with no limit, and follow with no pause."""


class Client:
    """Gets responses, one after the other. `tell` is called with a line of text before it waits for another try."""

    def __init__(self, tell: Callable[[str], object]) -> None:
        self._tell = tell
        self._session = _Session()
        self._session.headers["User-Agent"] = f"pica3marc/{version('pica3marc')}"
        self._has_asked = False

    def close(self) -> None:
        self._session.close()

    def get(self, url: str) -> bytes:
        """Returns the body of the response. Raises `Error` if there is no good one after all tries."""
        waits = iter(RETRY_SECONDS)
        while True:
            try:
                return self._follow_redirects(url)
            except _TemporaryFailure as fault:
                self._wait_for_next_try(f"{server_name(url)}: {fault}", fault.seconds_asked, next(waits, None))

    def _wait_for_next_try(self, fault: str, seconds_asked: float | None, usual_seconds: int | None) -> None:
        if usual_seconds is None:
            raise Error(f"{fault} (tried {len(RETRY_SECONDS) + 1} times)") from None
        seconds = usual_seconds if seconds_asked is None else seconds_asked
        if seconds > LONGEST_WAIT_SECONDS:
            raise Error(f"{fault}; it asks for a wait of more than {LONGEST_WAIT_SECONDS} s, so try later") from None
        self._tell(f"{fault}; trying again in {seconds:.0f} s")
        sleep(seconds)

    def _follow_redirects(self, url: str) -> bytes:
        name = server_name(url)
        for _ in range(MOST_REDIRECTS + 1):
            response = self._request(url)
            if response.status not in _REDIRECTS or not response.location:
                return _body_of(response, name)
            url = _redirect_target(url, response.location)
        raise Error(f"{name}: the server redirects more than {MOST_REDIRECTS} times")

    def _request(self, url: str) -> _Response:
        """Sends one request, after the pause. Raises `_TemporaryFailure` or `Error` if no whole response comes."""
        if self._has_asked:
            sleep(PAUSE_SECONDS)
        self._has_asked = True
        name = server_name(url)
        try:
            return _within_the_time_limit(lambda: self._download(url))
        except TimeoutError:
            raise Error(f"{name}: the response takes more than {RESPONSE_SECONDS} s") from None
        except requests.exceptions.SSLError as error:
            raise Error(f"{name}: there is no secure connection: {_first_cause(error)}") from None
        except requests.exceptions.ProxyError as error:
            raise _TemporaryFailure(f"the proxy fails: {_first_cause(error)}") from None
        except (requests.ConnectionError, requests.Timeout, requests.exceptions.ChunkedEncodingError) as error:
            raise _TemporaryFailure(f"the connection fails: {_first_cause(error)}") from None
        except (OSError, ValueError, urllib3.exceptions.HTTPError) as error:
            raise Error(f"{name}: the request fails: {_first_cause(error)}") from None

    def _download(self, url: str) -> _Response:
        deadline = monotonic() + RESPONSE_SECONDS
        body = bytearray()
        with self._session.get(url, stream=True, timeout=SILENCE_SECONDS) as response:
            for chunk in response.iter_content(_CHUNK_BYTES):
                body += chunk
                if len(body) > RESPONSE_BYTES:
                    raise Error(f"{server_name(url)}: a response of more than {RESPONSE_BYTES:,} bytes is refused")
                if monotonic() > deadline:
                    raise TimeoutError
        location = response.headers.get("Location", "")
        retry_after = response.headers.get("Retry-After", "")
        return _Response(response.status_code, response.reason or "", location, retry_after, bytes(body))


def _within_the_time_limit(download: Callable[[], _Response]) -> _Response:
    """Returns what `download` returns, or raises `TimeoutError`.

    It runs in a thread, since the time-out of a socket starts anew with each byte that arrives.
    """
    outcome: Future[_Response] = Future()

    def work() -> None:
        try:
            outcome.set_result(download())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return outcome.result(RESPONSE_SECONDS)


def _body_of(response: _Response, name: str) -> bytes:
    """Returns the body of a good response. Else raises `_TemporaryFailure` or `Error`, quoting the server."""
    if response.status == requests.codes.ok:
        return response.body
    status = f"the server answers {response.status} {response.reason}".strip()
    message = ": ".join(filter(None, (status, readable_text(response.body))))
    if response.status in _TEMPORARY_FAILURES:
        raise _TemporaryFailure(message, _seconds_to_wait(response.retry_after))
    raise Error(f"{name}: {message}")


def _seconds_to_wait(retry_after: str) -> float | None:
    """Returns the wait that `Retry-After` names, as seconds or as a date. Returns None if it names none."""
    if retry_after.strip().isdecimal():
        return float(retry_after)
    try:
        moment = parsedate_to_datetime(retry_after)
    except (ValueError, OverflowError):
        return None
    wait = moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)
    return max(wait.total_seconds(), 0)


def _redirect_target(url: str, location: str) -> str:
    """Returns where a redirect leads. Raises `Error` if that is no web address, or a change from https to http."""
    try:
        target = urljoin(url, location)
    except ValueError:
        target = ""
    if not is_web_address(target):
        raise Error(f"{server_name(url)}: the server redirects to {location[:_LONGEST_QUOTE]}, which is no web address")
    if urlsplit(url).scheme == "https" and urlsplit(target).scheme != "https":
        raise Error(f"{server_name(url)}: the server redirects to {server_name(target)}, which is not encrypted")
    return target


def _first_cause(error: BaseException) -> str:
    """Returns the words of the error that led to this one, such as `Connection refused`."""
    while cause := error.__cause__ or error.__context__:
        error = cause
    return getattr(error, "strerror", None) or str(error)


def is_web_address(url: str) -> bool:
    """Returns whether the text is an address with http or https, a host, and no impossible port."""
    try:
        parts = urlsplit(url)
        return url.isprintable() and parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def server_name(url: str) -> str:
    """Returns an address as messages show it: without the parameters and the login, which may hold secrets."""
    parts = urlsplit(url)
    _, _, host = parts.netloc.rpartition("@")
    return f"{parts.scheme}://{host}{parts.path}"


def readable_text(body: bytes) -> str:
    """Returns the start of a web page or another response without its markup, for a message."""
    text = body[:_BYTES_SEARCHED_FOR_TEXT].decode(errors="replace")
    words = " ".join(html.unescape(_MARKUP.sub(" ", text)).split())
    return shorten(words, _LONGEST_QUOTE)
