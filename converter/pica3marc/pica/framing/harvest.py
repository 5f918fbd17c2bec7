"""Follows the pages of a harvest across all files of a run, to tell whether one is missing."""

from collections.abc import Iterator

from ...findings import excerpt
from ..frames import Frame, notice


class Harvest:
    def __init__(self) -> None:
        self.has_records = False
        self._offered: dict[str, tuple[str, int]] = {}
        """The file and line of each token or position that leads to a further page."""
        self._fetched: set[str] = set()
        self._on_this_page = self._on_the_page_before = ""

    def offer(self, token: str, file: str, line: int) -> None:
        self._offered[token] = file, line
        self._on_this_page = token

    def end_page(self, request: str) -> None:
        """Files may come in any order. A page that does not tell how it was fetched follows the one before it."""
        if request:
            self._fetched.add(request)
        elif self._on_the_page_before != self._on_this_page:
            self._offered.pop(self._on_the_page_before, None)
        self._on_the_page_before, self._on_this_page = self._on_this_page, ""

    def missing_pages(self) -> Iterator[Frame]:
        for token, (file, line) in self._offered.items():
            if token not in self._fetched:
                message = f"the harvest is not complete: the next page, at {excerpt(token)}, is missing"
                yield notice(("input-incomplete", "warning", line, message), file)
