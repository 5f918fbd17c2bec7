"""Reads one SRU response with the reader of PICA XML, and refuses it unless it is whole and free of diagnostics."""

import io
import re
from typing import NamedTuple

from pica3marc.pica.frames import CUT_OFF, NOTICE, Frame
from pica3marc.pica.framing.harvest import Harvest
from pica3marc.pica.opening.files import read_frames
from pica3marc.reporting.findings import Error

from .client import readable_text

# A byte order mark, declarations and comments may stand before the root element.
_PROLOGUE = rb"(?:\xef\xbb\xbf|\s|<\?.*?\?>|<!--.*?-->)*+"
_SRU_ROOT = re.compile(_PROLOGUE + rb"<(?:[\w.-]++:)?searchRetrieveResponse\b", re.DOTALL)
_NUMBER_OF_HITS = re.compile(rb"<(?:[\w.-]++:)?numberOfRecords\b[^<>]*+>\s*+(\d{1,12})\s*+<")


class ResultPage(NamedTuple):
    """The records of one response."""

    frames: list[Frame]
    total: int
    """The number of hits in the whole result."""


class _NamedBytes(io.BytesIO):
    """A stream with a name, by which the reader's findings call it."""

    def __init__(self, data: bytes, name: str) -> None:
        super().__init__(data)
        self.name = name


def read_response(body: bytes, name: str) -> ResultPage:
    """Returns the page in the body of a response. Raises `Error`, in the server's words, if it is anything else."""
    if not _SRU_ROOT.match(body):
        words = readable_text(body) or "it has no text"
        raise Error(f"{name}: the server sent a web page or other text instead of an SRU response: {words}")
    number_of_hits = _NUMBER_OF_HITS.search(body)
    total = int(number_of_hits[1]) if number_of_hits else None
    harvest = Harvest()
    # With no hit, some servers call even the first position out of range. The reader ignores that once it has records.
    harvest.has_records = total == 0
    frames = list(read_frames(_NamedBytes(body, name), "xml", None, harvest, None, on_empty=lambda name: None))
    for frame in frames:
        for rule, _, _, message in frame.notes:
            if frame.notation == NOTICE or rule == CUT_OFF:
                raise Error(f"{name}: {message}")
    if total is None:
        raise Error(f"{name}: the server does not give the number of hits: {readable_text(body)}")
    return ResultPage(frames, total)
