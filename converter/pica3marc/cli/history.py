"""`pica3marc history`"""

from enum import StrEnum
from typing import Annotated

from typer import Argument, Option

from ..links.building import indexed
from ..output import suffix_of
from ..pica.sources import STANDARD_INPUT, Input
from ..sites import Site
from . import options
from .run import running


class Format(StrEnum):
    text = "text"
    dot = "dot"
    svg = "svg"


def history(
    idn: Annotated[str, Argument(metavar="IDN", help="Any title of the history.", show_default=False)],
    files: options.Files = None,
    output: options.Output = None,
    format: Annotated[
        Format | None, Option(help="Default: by the suffix of OUT, else text. svg needs Graphviz.")
    ] = None,
    input_format: options.From = None,
    encoding: options.Encoding = None,
) -> None:
    """Show the earlier and later titles that field 4244 ties to a title."""
    from ..checks import drawing
    from ..checks.history import history_of

    files = files or [STANDARD_INPUT]
    draw = {"dot": drawing.as_dot, "svg": drawing.as_svg}.get(
        format or suffix_of(output).removeprefix("."), drawing.as_tree
    )
    with running(files, output) as run:
        with indexed(Input(files, input_format, encoding), (), Site(), run.report, None, run.indexing) as index:
            found = history_of(idn.upper(), index)
        run.console.end_progress()
        run.sink.write(draw(found).encode())
