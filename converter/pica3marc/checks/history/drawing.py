"""A title history as DOT and as SVG."""

import shutil
import subprocess
import textwrap
import unicodedata

from pica3marc.reporting.findings import Error, escape_controls

from .graph import History, Kind

_ARROWS = {Kind.SUCCESSION: "", Kind.INTERIM: ", dir=both", Kind.PARTNERS: ", dir=none, constraint=false"}


def _label(*texts: str, width: int) -> str:
    """A quoted DOT string. Graphviz reads backslashes and entities in it, so both are escaped."""
    lines = (
        line
        for text in texts
        for line in textwrap.wrap(escape_controls(unicodedata.normalize("NFC", text))[:300], width)
    )
    return (
        '"' + "\\n".join(line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines) + '"'
    )


def as_dot(history: History) -> str:
    names = {key: f"t{number}" for number, key in enumerate(sorted(history.titles, key=history.in_time))}
    lines = [
        "digraph history {",
        '  node [shape=box, style="rounded,filled", fillcolor=white, margin="0.2,0.08"];',
        "  node [fontname=Helvetica, fontsize=11];",
        "  edge [fontname=Helvetica, fontsize=9];",
    ]
    for key, name in names.items():
        title = history.titles[key]
        style = ', fillcolor="#fff3c4"' if key == history.start else "" if title.at_hand else ', style="rounded,dashed"'
        lines.append(f"  {name} [label={_label(title.name, title.details, width=34)}{style}];")
    for change in history.changes:
        label = _label(*change.wordings, "(one-sided)" if change.silent else "", width=30)
        style = ', style=dashed, color="#c62828", fontcolor="#c62828"' if change.silent else ""
        lines.append(f"  {names[change.first]} -> {names[change.second]} [label={label}{style}{_ARROWS[change.kind]}];")
    return "\n".join([*lines, "}\n"])


def as_svg(history: History) -> str:
    if not (dot := shutil.which("dot")):
        raise Error("SVG needs Graphviz, and its program `dot` is not on the PATH; install it, or use --format dot")
    done = subprocess.run([dot, "-Tsvg"], input=as_dot(history), capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise Error(f"Graphviz failed: {done.stderr.strip()}")
    return done.stdout
