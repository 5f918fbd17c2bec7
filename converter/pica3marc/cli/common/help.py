"""Writes the help of a command.

Typer's own help shows Python's types and cuts summaries short. Its contexts and parameters are `Any` here, since their
classes have moved between its releases.
"""

import inspect
from collections.abc import Iterator
from enum import Enum
from typing import Any, NamedTuple, get_args, get_type_hints

from .help_tables import EXAMPLES, OPTION_GROUPS

_GROUP_BY_OPTION = {option: group for group, options in OPTION_GROUPS.items() for option in options.split()}
_DEFAULT_GROUP = "Options"
_WIDEST_TERM = 22


class _HelpRow(NamedTuple):
    term: str
    """The left column, such as `-o, --output OUT`."""
    text: str


def write_help(command: Any, context: Any, formatter: Any) -> None:
    """Writes the usage line, the description, the sections of subcommands, arguments and options, and the examples."""
    command.format_usage(context, formatter)
    command.format_help_text(context, formatter)
    sections = _rows_by_heading(command, context)
    longest_term = max(len(row.term) for rows in sections.values() for row in rows)
    width = min(_WIDEST_TERM, longest_term)
    for heading, rows in sections.items():
        if rows:
            with formatter.section(heading):
                formatter.write_dl([(row.term.ljust(width), row.text) for row in rows], col_max=width)
    _, _, command_name = context.command_path.partition(" ")
    if examples := EXAMPLES.get(command_name):
        with formatter.section("Examples" if len(examples) > 1 else "Example"):
            formatter.write("".join(f"  pica3marc {example}\n" for example in examples))


def usage_words(command: Any) -> list[str]:
    """Returns what follows the command's name in the usage line."""
    return ["[OPTIONS]", *(argument.metavar or argument.name.upper() for argument in _arguments(command))]


def describe_range(command: Any, parameter: Any) -> str:
    """Returns the numbers that a parameter allows, such as `from 1 to 60`. It is empty if there is no minimum."""
    for part in _annotation_parts(command, parameter):
        minimum = getattr(part, "min", None)
        if minimum is not None:
            return f"from {minimum} up" if part.max is None else f"from {minimum} to {part.max}"
    return ""


def _rows_by_heading(command: Any, context: Any) -> dict[str, list[_HelpRow]]:
    """Returns the sections of the help in their order. Some may have no rows."""
    subcommands = getattr(command, "commands", {})
    sections = {
        "Commands": [_HelpRow(name, _first_paragraph_of_help(subcommand)) for name, subcommand in subcommands.items()],
        "Arguments": [_HelpRow(argument.metavar, argument.help) for argument in _arguments(command) if argument.help],
    }
    for group in (_DEFAULT_GROUP, *OPTION_GROUPS):
        sections[group] = []
    for parameter in command.get_params(context):
        if parameter.param_type_name == "option" and not parameter.hidden:
            group = _GROUP_BY_OPTION.get(_long_name(parameter), _DEFAULT_GROUP)
            sections[group].append(_describe_option(command, parameter))
    return sections


def _arguments(command: Any) -> list[Any]:
    return [parameter for parameter in command.params if parameter.param_type_name == "argument"]


def _first_paragraph_of_help(command: Any) -> str:
    paragraph, _, _ = inspect.cleandoc(command.help or "").partition("\n\n")
    return " ".join(paragraph.split())


def _long_name(option: Any) -> str:
    names: list[str] = option.opts
    return max(names, key=len)


def _describe_option(command: Any, option: Any) -> _HelpRow:
    """Returns the row of an option. Its text gains the choices, unless it names them all, and the default."""
    names = ", ".join([*sorted(option.opts, key=len), *option.secondary_opts])
    help_text = option.help or ""
    if option.is_flag:
        return _HelpRow(names, help_text)
    placeholder = _placeholder(option)
    choices = _enum_values(command, option)
    if "|" in placeholder:  # It lists the choices itself, as in `text|dot`.
        choices = choices or placeholder.split("|")
        placeholder = "FORMAT"
    sentences = [help_text]
    if not all(choice in help_text for choice in choices):
        sentences.append(f"One of {', '.join(choices)}.")
    if option.default is not None and option.show_default:
        default = option.default.value if isinstance(option.default, Enum) else option.default
        sentences.append(f"Default: {default}.")
    return _HelpRow(f"{names} {placeholder}", " ".join(sentences))


def _placeholder(option: Any) -> str:
    """Returns the word that stands for the value of an option: `OUT` in `--output OUT`."""
    if option.metavar:
        return str(option.metavar)
    name = _long_name(option)
    return "FORMAT" if name in ("--to", "--from") else name.removeprefix("--").upper()


def _enum_values(command: Any, parameter: Any) -> list[str]:
    """Returns the values that a parameter allows, if its type is an enum."""
    values = []
    for part in _annotation_parts(command, parameter):
        if isinstance(part, type) and issubclass(part, Enum):
            values += [member.value for member in part]
    return values


def _annotation_parts(command: Any, parameter: Any) -> Iterator[Any]:
    """Yields a parameter's annotation and all that is nested in it.

    For `Annotated[int | None, Option(min=1)]`, that includes `int` and the `Option`.
    """
    hints = get_type_hints(inspect.unwrap(command.callback), include_extras=True) if command.callback else {}
    waiting = [hints.get(parameter.name)]
    while waiting:
        part = waiting.pop()
        yield part
        waiting += get_args(part)
