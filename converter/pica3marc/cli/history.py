"""The command `pica3marc history`."""

import shutil
import sys
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.indexing import build_index
from pica3marc.pica.opening.inputs import STANDARD_INPUT, Input

from .common import options
from .common.run import choose_report_format, open_run


class HistoryFormat(StrEnum):
    text = "text"
    dot = "dot"
    svg = "svg"


def history(
    idn: Annotated[
        str, Argument(metavar="IDN", help="Any title of the history, by its IDN or ZDB number.", show_default=False)
    ],
    files: options.FilesArgument = None,
    output: options.OutputOption = None,
    format: Annotated[
        HistoryFormat | None, Option(help="Default: by the suffix of OUT, else text. svg needs Graphviz.")
    ] = None,
    input_format: options.FromOption = None,
    encoding: options.EncodingOption = None,
    dialect: options.DialectOption = None,
) -> None:
    """Show the earlier and later titles that 4244 and the groups ft- and st- link to a title."""
    from pica3marc.checks.history.drawing import as_dot, as_svg
    from pica3marc.checks.history.graph import history_of
    from pica3marc.checks.history.tree import as_tree

    files = files or [STANDARD_INPUT]
    as_text = partial(as_tree, width=_terminal_width(output))
    format_name = choose_report_format(format, output, HistoryFormat)
    draw = {"dot": as_dot, "svg": as_svg}.get(format_name, as_text)
    main = Input(files, input_format, encoding, dialect)
    site = Site.read(None, main.dialect_name())
    with open_run(files, output) as run:
        with build_index(main, (), site, run.report, None, run.show_indexing_progress) as index:
            title_history = history_of(idn, index)
        run.console.end_progress()
        run.sink.write(draw(title_history).encode())


def _terminal_width(output: Path | None) -> int | None:
    """Returns the number of columns if the output goes to a terminal."""
    is_standard_output = output is None or str(output) == "-"
    return shutil.get_terminal_size().columns if is_standard_output and sys.stdout.isatty() else None
