"""Draws a title history in the DOT language, and with Graphviz as SVG."""

import shutil
import subprocess
import textwrap
import unicodedata

from pica3marc.reporting.findings import Error, escape_controls

from .graph import Change, ChangeKind, History

_HEAD = (
    "digraph history {",
    '  node [shape=box, style="rounded,filled", fillcolor=white, margin="0.2,0.08"];',
    "  node [fontname=Helvetica, fontsize=11];",
    "  edge [fontname=Helvetica, fontsize=9];",
)
_ARROW_STYLES = {
    ChangeKind.SUCCESSION: "",
    ChangeKind.INTERIM: ", dir=both",
    ChangeKind.ALTERNATION: ", dir=both, constraint=false",
    ChangeKind.UNORDERED: ", dir=none, constraint=false",
    ChangeKind.PARTNERS: ", dir=none, constraint=false",
}
_ASKED_FOR_STYLE = ', fillcolor="#fff3c4"'
_NOT_AT_HAND_STYLE = ', style="rounded,dashed"'
_ONE_SIDED_STYLE = ', style=dashed, color="#c62828", fontcolor="#c62828"'

# These count characters.
_NODE_WIDTH = 34
_EDGE_WIDTH = 30
_LONGEST_TEXT = 300


def as_dot(history: History) -> str:
    """Returns a graph with a box for each title and an arrow for each change."""
    keys = sorted(history.titles, key=history.chronological_key)
    node_names = {key: f"t{number}" for number, key in enumerate(keys)}
    lines = list(_HEAD)
    for key in keys:
        lines.append(f"  {node_names[key]} [{_node_attributes(key, history)}];")
    for change in history.changes:
        lines.append(f"  {node_names[change.first]} -> {node_names[change.second]} [{_edge_attributes(change)}];")
    return "\n".join([*lines, "}\n"])


def as_svg(history: History) -> str:
    """Returns the picture that Graphviz makes of `as_dot`."""
    dot = shutil.which("dot")
    if not dot:
        raise Error("SVG needs Graphviz, and its program `dot` is not on the PATH; install it, or use --format dot")
    process = subprocess.run([dot, "-Tsvg"], input=as_dot(history), capture_output=True, encoding="utf-8", check=False)
    if process.returncode:
        raise Error(f"Graphviz failed: {process.stderr.strip()}")
    return process.stdout


def _node_attributes(key: str, history: History) -> str:
    title = history.titles[key]
    attributes = f"label={_quote_label([title.name, title.details], _NODE_WIDTH)}"
    if key == history.start:
        attributes += _ASKED_FOR_STYLE
    elif not title.at_hand:
        attributes += _NOT_AT_HAND_STYLE
    return attributes


def _edge_attributes(change: Change) -> str:
    texts = list(change.wordings)
    if change.kind is ChangeKind.UNORDERED:
        texts.append("(order unknown)")
    style = ""
    if change.without_backlink:
        texts.append("(one-sided)")
        style = _ONE_SIDED_STYLE
    return f"label={_quote_label(texts, _EDGE_WIDTH)}{style}{_ARROW_STYLES[change.kind]}"


def _quote_label(texts: list[str], width: int) -> str:
    """Returns a quoted DOT string in which each text starts a line, and is wrapped to this width."""
    lines = []
    for text in texts:
        printable = escape_controls(unicodedata.normalize("NFC", text))
        lines += textwrap.wrap(printable[:_LONGEST_TEXT], width)
    return '"' + "\\n".join(map(_escape, lines)) + '"'


def _escape(line: str) -> str:
    """Escapes quotation marks, and the backslashes and entities that Graphviz would read in a label."""
    return line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
