"""Holds the arguments and checks that the feed's commands have in common."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pica3marc.cli.common.run import choose_record_format
from pica3marc.feed.connections import side_file
from pica3marc.marc import writers
from pica3marc.reporting.findings import Error

StorePath = Annotated[Path, Argument(metavar="STORE", help="The feed's SQLite file.", show_default=False)]
FeedFormatOption = Annotated[
    str | None,
    Option(
        "--to",
        metavar="|".join(writers.FORMATS),
        help="MARC format. Default: by the suffix of OUT.",
        autocompletion=lambda: list(writers.FORMATS),
    ),
]


def store_files(store: Path) -> list[Path]:
    """Returns the store and SQLite's side files, none of which an output may replace."""
    return [store, side_file(store, "wal"), side_file(store, "shm")]


def choose_feed_format(wanted: str | None, output: Path | None, *, quiet: bool) -> str:
    """Returns the format that `--to` or the output's suffix names. Raises `Error` if it is no MARC format."""
    output_format = choose_record_format(wanted, output, quiet=quiet)
    if output_format not in writers.FORMATS:
        raise Error(f"a feed is written as {', '.join(writers.FORMATS)}, not as {output_format}")
    return output_format
