"""A title history as a text tree, as DOT and as SVG."""

import shutil
import subprocess
import textwrap
import unicodedata
from collections import Counter, defaultdict

from pica3marc_mappings.dnb.titles import joined

from ..findings import Error, printable
from .history import History, Title


def _in_time(history: History, keys: list[str]) -> list[str]:
    return sorted(keys, key=lambda key: (history.titles[key].years, key))


def _details(title: Title) -> str:
    return joined(", ", title.years, title.idn, "" if title.at_hand else "not at hand" if title.idn else "text only")


def as_tree(history: History) -> str:
    later: dict[str, list[str]] = defaultdict(list)
    for earlier, successor in history.changes:
        later[earlier].append(successor)
    predecessors = Counter(successor for _, successor in history.changes)
    lines: list[str] = []
    shown: set[str] = set()
    # Titles with no predecessor come first. Those in a circle have one, and come last.
    for root in sorted(_in_time(history, list(history.titles)), key=lambda key: key in predecessors):
        waiting = [] if root in shown else [("", "", "", root)]
        while waiting:
            branch, indent, earlier, key = waiting.pop()
            title = history.titles[key]
            wording = history.wording(earlier, key) if earlier else ""
            notes = [
                key == history.start and "asked for",
                predecessors[key] > 1 and f"merger of {predecessors[key]}",
                len(later[key]) > 1 and f"splits in {len(later[key])}",
                earlier and (silent := history.silent_side(earlier, key)) and f"one-sided: {silent} has no link back",
                key in shown and "see above",
            ]
            lines.append(
                f"{branch}{joined(': ', wording, title.name)} ({_details(title)})"
                + "".join(f" [{note}]" for note in notes if note)
            )
            successors = [] if key in shown else _in_time(history, later[key])
            shown.add(key)
            for successor in reversed(successors):
                is_last = successor == successors[-1]
                waiting.append(
                    (
                        indent + ("└─ " if is_last else "├─ "),
                        indent + ("   " if is_last else "│  "),
                        key,
                        successor,
                    )
                )
    return "".join(f"{printable(unicodedata.normalize('NFC', line))}\n" for line in lines)


def _label(*texts: str, width: int) -> str:
    """A quoted DOT string. Graphviz reads backslashes and entities in it, so both are escaped."""
    lines = (
        line for text in texts for line in textwrap.wrap(printable(unicodedata.normalize("NFC", text))[:300], width)
    )
    return (
        '"' + "\\n".join(line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in lines) + '"'
    )


def as_dot(history: History) -> str:
    names = {key: f"t{number}" for number, key in enumerate(_in_time(history, list(history.titles)))}
    lines = [
        "digraph history {",
        '  node [shape=box, style="rounded,filled", fillcolor=white, margin="0.2,0.08"];',
        "  node [fontname=Helvetica, fontsize=11];",
        "  edge [fontname=Helvetica, fontsize=9];",
    ]
    for key, name in names.items():
        title = history.titles[key]
        style = ', fillcolor="#fff3c4"' if key == history.start else "" if title.at_hand else ', style="rounded,dashed"'
        lines.append(f"  {name} [label={_label(title.name, _details(title), width=34)}{style}];")
    for (earlier, later), change in history.changes.items():
        is_one_sided = bool(history.silent_side(earlier, later))
        label = _label(change.forward or "", change.backward or "", "(one-sided)" if is_one_sided else "", width=30)
        style = ', style=dashed, color="#c62828", fontcolor="#c62828"' if is_one_sided else ""
        lines.append(
            f"  {names[earlier]} -> {names[later]} [label={label}{style}{', dir=both' if change.in_between else ''}];"
        )
    return "\n".join([*lines, "}\n"])


def as_svg(history: History) -> str:
    if not (dot := shutil.which("dot")):
        raise Error("SVG needs Graphviz, and its program `dot` is not on the PATH; install it, or use --format dot")
    done = subprocess.run([dot, "-Tsvg"], input=as_dot(history), capture_output=True, encoding="utf-8", check=False)
    if done.returncode:
        raise Error(f"Graphviz failed: {done.stderr.strip()}")
    return done.stdout
