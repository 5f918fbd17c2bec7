"""Follows the pages of a harvest across all files of a run, to tell whether one is missing.

Files may come in any order. A page that does not tell how it was fetched follows the one before it.
"""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from pica3marc.pica.frames import INPUT_INCOMPLETE, Frame, notice
from pica3marc.reporting.findings import excerpt

Place = tuple[str, int]
"""File and line."""
_Gap = tuple[Place, str]


class _OaiPage(NamedTuple):
    place: Place
    asked: str
    offered: str


class _SruPage(NamedTuple):
    place: Place
    first: int
    last: int
    following: int


class Harvest:
    def __init__(self) -> None:
        self.has_records = False
        self._oai: list[_OaiPage] = []
        self._sru: list[_SruPage] = []

    def add_oai_page(self, place: Place, asked: str | None, offered: str) -> None:
        """Both are resumption tokens. `asked` is empty for a first page, and None for one that does not tell."""
        if asked is None:
            asked = self._oai[-1].offered if self._oai else ""
        self._oai.append(_OaiPage(place, asked, offered))

    def add_sru_page(self, place: Place, *, first: int, count: int, following: int, total: int) -> None:
        """A position or total is 0 if the page does not tell it."""
        first = first or (self._sru[-1].following if self._sru else 0) or 1
        # Some servers name no next position, and some name one on the last page too.
        if total:
            following = following or first + count
            following = following if following <= total else 0
        self._sru.append(_SruPage(place, first, first + count - 1, following))

    def missing_pages(self) -> Iterator[Frame]:
        for (file, line), gap in _oai_gaps(self._oai) + _sru_gaps(self._sru):
            yield notice((INPUT_INCOMPLETE, "warning", line, f"the harvest is not complete: {gap}, is missing"), file)


def _oai_gaps(pages: list[_OaiPage]) -> list[_Gap]:
    # A server may offer one token for all pages. Then only the last page shows that it was followed to the end.
    followed = {page.asked for page in pages if page.asked != page.offered}
    offered = {page.offered: page.place for page in pages if page.offered}
    after = [(place, _next_page(token)) for token, place in offered.items() if token not in followed]
    orphans = (page for page in pages if page.asked and page.asked not in offered)
    return after or [(page.place, _page_before(page.asked)) for page in orphans]


def _sru_gaps(pages: list[_SruPage]) -> list[_Gap]:
    spans = sorted((page.first, page.last) for page in pages)
    firsts, reaches = [first for first, _ in spans], [0, *accumulate((last for _, last in spans), max)]

    def is_missing(position: int) -> bool:
        return position > reaches[bisect_right(firsts, position)]

    after = [(page.place, _next_page(str(page.following))) for page in pages if is_missing(page.following)]
    return after or [(page.place, _page_before(str(page.first))) for page in pages if is_missing(page.first - 1)]


def _next_page(start: str) -> str:
    return f"the next page, at {excerpt(start)}"


def _page_before(start: str) -> str:
    return f"the page before this one, which starts at {excerpt(start)}"
