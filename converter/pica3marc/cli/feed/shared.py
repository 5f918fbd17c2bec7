"""What the feed's commands have in common."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from ...feed.connections import side_file
from ...feed.store import DELETED, Published
from ...findings import Error
from ...marc import writers
from ...marc.finished import finish
from ..run import marc_format

StorePath = Annotated[Path, Argument(metavar="STORE", help="The feed's SQLite file.", show_default=False)]
To = Annotated[
    str | None,
    Option("--to", metavar="|".join(writers.FORMATS), help="MARC format, if the suffix of OUT does not tell."),
]
_LAST_TAG_THAT_IDENTIFIES = "035"


def files_of(store: Path) -> list[Path]:
    """No output may take the place of one of these."""
    return [store, side_file(store, "wal"), side_file(store, "shm")]


def feed_format(wanted: str | None, output: Path | None, *, quiet: bool) -> str:
    if (output_format := marc_format(wanted, output, quiet=quiet)) not in writers.FORMATS:
        raise Error(f"a feed is written as {', '.join(writers.FORMATS)}, not as {output_format}")
    return output_format


def encoded(record: Published, output_format: str) -> bytes:
    """Raises `TooLong`, but not for a deletion, which needs only its identifiers."""
    encode, marc = writers.FORMATS[output_format].encode, record.marc()
    try:
        return encode(marc)
    except writers.TooLong:
        if record.status != DELETED:
            raise
    leader, *fields = marc.fields()
    return encode(finish([leader, *(field for field in fields if field.tag <= _LAST_TAG_THAT_IDENTIFIES)])[0])
