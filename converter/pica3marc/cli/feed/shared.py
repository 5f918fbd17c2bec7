"""What the feed's commands have in common."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pica3marc.cli.common.run import marc_format
from pica3marc.feed.connections import side_file
from pica3marc.marc import writers
from pica3marc.reporting.findings import Error

StorePath = Annotated[Path, Argument(metavar="STORE", help="The feed's SQLite file.", show_default=False)]
To = Annotated[
    str | None,
    Option(
        "--to",
        metavar="|".join(writers.FORMATS),
        help="MARC format, if the suffix of OUT does not tell.",
        autocompletion=lambda: list(writers.FORMATS),
    ),
]


def files_of(store: Path) -> list[Path]:
    """No output may take the place of one of these."""
    return [store, side_file(store, "wal"), side_file(store, "shm")]


def feed_format(wanted: str | None, output: Path | None, *, quiet: bool) -> str:
    if (output_format := marc_format(wanted, output, quiet=quiet)) not in writers.FORMATS:
        raise Error(f"a feed is written as {', '.join(writers.FORMATS)}, not as {output_format}")
    return output_format
