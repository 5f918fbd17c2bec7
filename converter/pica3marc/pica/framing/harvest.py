"""Follows the pages of a harvest across all files of a run, to tell whether one is missing.

Files may come in any order. A page that does not tell how it was fetched follows the one before it.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from pica3marc.pica.frames import INPUT_INCOMPLETE, Frame, notice_frame
from pica3marc.reporting.findings import excerpt


class PageEnd(NamedTuple):
    """The place where a page ends in the input."""

    file: str
    line: int


class _OaiPage(NamedTuple):
    end: PageEnd
    requested_token: str
    """The resumption token with which this page was fetched, or "" for the first page."""
    next_token: str
    """The resumption token that it offers, or "" for the last page."""


class _SruPage(NamedTuple):
    """One SRU response, with the positions of its records in the whole result."""

    end: PageEnd
    first_position: int
    last_position: int
    next_position: int
    """The position at which the next page starts, or 0 for the last page."""


class _MissingPage(NamedTuple):
    neighbour: PageEnd
    """The page that shows that it is missing."""
    description: str


class Harvest:
    """The pages of OAI-PMH and SRU responses that a run has read."""

    def __init__(self) -> None:
        self.has_records = False
        self._oai_pages: list[_OaiPage] = []
        self._sru_pages: list[_SruPage] = []

    def add_oai_page(self, end: PageEnd, requested_token: str | None, next_token: str) -> None:
        """Adds a page. `requested_token` is "" for a first page, and None for one that does not tell."""
        if requested_token is None:
            requested_token = self._oai_pages[-1].next_token if self._oai_pages else ""
        self._oai_pages.append(_OaiPage(end, requested_token, next_token))

    def add_sru_page(self, end: PageEnd, *, first_position: int, count: int, next_position: int, total: int) -> None:
        """Adds a page that has `count` of `total` records. A position or the total is 0 if the page does not tell."""
        if not first_position and self._sru_pages:
            first_position = self._sru_pages[-1].next_position
        first_position = first_position or 1
        last_position = first_position + count - 1
        # Some servers name no next position, and some name one on the last page too.
        if total:
            next_position = next_position or last_position + 1
            if next_position > total:
                next_position = 0
        self._sru_pages.append(_SruPage(end, first_position, last_position, next_position))

    def missing_pages(self) -> Iterator[Frame]:
        """Yields a notice for each gap between the pages that have been added."""
        for missing in _missing_oai_pages(self._oai_pages) + _missing_sru_pages(self._sru_pages):
            message = f"the harvest is not complete: {missing.description}, is missing"
            yield notice_frame((INPUT_INCOMPLETE, "warning", missing.neighbour.line, message), missing.neighbour.file)


def _missing_oai_pages(pages: list[_OaiPage]) -> list[_MissingPage]:
    """Returns the pages that are offered but not there, or else those that must have offered one that is."""
    # A server may offer one token for all pages. Then only the last page shows that it was followed to the end.
    followed = {page.requested_token for page in pages if page.requested_token != page.next_token}
    offered = {page.next_token: page.end for page in pages if page.next_token}
    missing_after = [_page_after(end, token) for token, end in offered.items() if token not in followed]
    if missing_after:
        return missing_after
    later_pages = [page for page in pages if page.requested_token]
    return [_page_before(page.end, page.requested_token) for page in later_pages if page.requested_token not in offered]


def _missing_sru_pages(pages: list[_SruPage]) -> list[_MissingPage]:
    """Returns the pages that should follow one that is there, or else those that should come before one."""
    spans = sorted((page.first_position, page.last_position) for page in pages)
    first_positions = [first for first, _ in spans]
    # Entry n is the highest position on the first n pages. With it, a look-up needs no loop over the pages.
    highest_positions = [0, *accumulate((last for _, last in spans), max)]

    def is_missing(position: int) -> bool:
        pages_started = bisect_right(first_positions, position)
        return position > highest_positions[pages_started]

    missing_after = [_page_after(page.end, str(page.next_position)) for page in pages if is_missing(page.next_position)]
    if missing_after:
        return missing_after
    return [_page_before(page.end, str(page.first_position)) for page in pages if is_missing(page.first_position - 1)]


def _page_after(neighbour: PageEnd, start: str) -> _MissingPage:
    return _MissingPage(neighbour, f"the next page, at {excerpt(start)}")


def _page_before(neighbour: PageEnd, start: str) -> _MissingPage:
    return _MissingPage(neighbour, f"the page before this one, which starts at {excerpt(start)}")
