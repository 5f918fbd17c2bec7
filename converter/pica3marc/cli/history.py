"""`pica3marc history`"""

import shutil
import sys
from enum import StrEnum
from functools import partial
from typing import Annotated

from typer import Argument, Option

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.indexing import build_index
from pica3marc.pica.opening.inputs import STANDARD_INPUT, Input

from .common import options
from .common.run import running, text_format


class Format(StrEnum):
    text = "text"
    dot = "dot"
    svg = "svg"


def history(
    idn: Annotated[
        str, Argument(metavar="IDN", help="Any title of the history, by its IDN or ZDB number.", show_default=False)
    ],
    files: options.Files = None,
    output: options.Output = None,
    format: Annotated[
        Format | None, Option(help="Default: by the suffix of OUT, else text. svg needs Graphviz.")
    ] = None,
    input_format: options.From = None,
    encoding: options.Encoding = None,
    dialect: options.Dialect = None,
) -> None:
    """Show the earlier and later titles that field 4244 ties to a title."""
    from pica3marc.checks.history.drawing import as_dot, as_svg
    from pica3marc.checks.history.graph import history_of
    from pica3marc.checks.history.tree import as_tree

    files = files or [STANDARD_INPUT]
    to_terminal = str(output or "-") == "-" and sys.stdout.isatty()
    as_text = partial(as_tree, width=shutil.get_terminal_size().columns if to_terminal else None)
    draw = {"dot": as_dot, "svg": as_svg}.get(text_format(format, output, Format), as_text)
    main = Input(files, input_format, encoding, dialect)
    site = Site.read(None, main.dialect_name())
    with running(files, output) as run:
        with build_index(main, (), site, run.report, None, run.indexing) as index:
            found = history_of(idn, index)
        run.console.end_progress()
        run.sink.write(draw(found).encode())
