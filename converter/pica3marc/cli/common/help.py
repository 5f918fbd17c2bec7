"""Writes the help of a command.

Typer's own shows Python's types and cuts summaries short. Its contexts and parameters are `Any` here, since their
classes have moved between its releases.
"""

import inspect
from collections.abc import Iterator
from enum import Enum
from typing import Any, get_args, get_type_hints

from .topics import EXAMPLES, OPTION_GROUPS

_GROUP_OF = {option: group for group, options in OPTION_GROUPS.items() for option in options.split()}
WIDEST_TERM = 22


def _declared(command: Any, parameter: Any) -> Iterator[Any]:
    """Every part of the parameter's annotation."""
    hints = get_type_hints(inspect.unwrap(command.callback), include_extras=True) if command.callback else {}
    parts = [hints.get(parameter.name)]
    while parts:
        yield (part := parts.pop())
        parts += get_args(part)


def choices_of(command: Any, parameter: Any) -> list[str]:
    kinds = (part for part in _declared(command, parameter) if isinstance(part, type) and issubclass(part, Enum))
    return [member.value for kind in kinds for member in kind]


def range_of(command: Any, parameter: Any) -> str:
    """Of a number: `from 1 to 60`."""
    for part in _declared(command, parameter):
        if (least := getattr(part, "min", None)) is not None:
            return f"from {least} up" if part.max is None else f"from {least} to {part.max}"
    return ""


def _arguments(command: Any) -> list[Any]:
    return [parameter for parameter in command.params if parameter.param_type_name == "argument"]


def usage_of(command: Any) -> list[str]:
    return ["[OPTIONS]", *(argument.metavar or argument.name.upper() for argument in _arguments(command))]


def write_help(command: Any, context: Any, formatter: Any) -> None:
    command.format_usage(context, formatter)
    command.format_help_text(context, formatter)
    sections: dict[str, list[tuple[str, str]]] = {
        "Commands": [(name, _summary(part)) for name, part in getattr(command, "commands", {}).items()],
        "Arguments": [(argument.metavar, argument.help) for argument in _arguments(command) if argument.help],
        **{group: [] for group in ("Options", *OPTION_GROUPS)},
    }
    for option in command.get_params(context):
        if option.param_type_name == "option" and not option.hidden:
            sections[_GROUP_OF.get(max(option.opts, key=len), "Options")].append(_described(command, option))
    width = min(WIDEST_TERM, max(len(term) for rows in sections.values() for term, _ in rows))
    for heading, rows in sections.items():
        if rows:
            with formatter.section(heading):
                formatter.write_dl([(term.ljust(width), text) for term, text in rows], col_max=width)
    if examples := EXAMPLES.get(context.command_path.partition(" ")[2]):
        with formatter.section("Examples" if examples[1:] else "Example"):
            formatter.write("".join(f"  pica3marc {example}\n" for example in examples))


def _summary(command: Any) -> str:
    return " ".join(inspect.cleandoc(command.help or "").partition("\n\n")[0].split())


def _described(command: Any, option: Any) -> tuple[str, str]:
    term = ", ".join([*sorted(option.opts, key=len), *option.secondary_opts])
    if option.is_flag:
        return term, option.help or ""
    name = max(option.opts, key=len).removeprefix("--").upper()
    value = option.metavar or ("FORMAT" if name in ("TO", "FROM") else name)
    choices = choices_of(command, option) or (value.split("|") if "|" in value else [])
    sentences = [option.help or ""]
    if not all(choice in sentences[0] for choice in choices):
        sentences.append(f"One of {', '.join(choices)}.")
    if option.default is not None and option.show_default:
        sentences.append(f"Default: {getattr(option.default, 'value', option.default)}.")
    return f"{term} {'FORMAT' if '|' in value else value}", " ".join(sentences)
