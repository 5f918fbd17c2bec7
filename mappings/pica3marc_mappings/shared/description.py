"""264, 336-338 and 363."""

from collections.abc import Iterator

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.rules import Builder, Context, MarcField, builds

RUN_START = {"f": "u", "d": "a", "e": "b", "j": "i", "c": "j", "b": "k", "g": "z"}
RUN_END = {"n": "a", "o": "b", "k": "i", "m": "j", "l": "k", "q": "z"}


def imprint(places: list[str], publisher: str, date: str) -> str:
    """`Place ; Place : Publisher, Date`, less what is missing."""
    return join_nonempty(", ", join_nonempty(" : ", " ; ".join(places), publisher), date)


def other_dates(field: Field) -> Iterator[MarcField]:
    """The dates of distribution, manufacture and copyright in field 1108."""
    stated = [(function, date) for code, function in ("o2", "p3", "n4") if (date := field.get(code))]
    for function, date in stated or [("4", join_nonempty("-", field.get("a"), field.get("b")))]:
        yield MarcField("264", f" {function}", [("c", date)])


def rda_type(tag: str, vocabulary: str) -> Builder:
    @builds(tag, reads={"a": "$a", "b": "$b", "2": "$2", "3": "$3"})
    def build(field: Field, context: Context) -> list[MarcField]:
        subfields = [
            ("a", field.get("a")),
            ("b", field.get("b")),
            ("2", field.get("2") or vocabulary),
            ("3", field.get("3")),
        ]
        return [MarcField(tag, "  ", subfields)]

    return build


def numbering_runs(*, tied: bool) -> Builder:
    """One 363 for the start of each run and one for its end. `$8` may tie them."""

    @builds("363", reads="".join(RUN_START) + "".join(RUN_END) + "06")
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        groups = _ends_of_runs(field)
        still_running = max(groups, default=None) if field.values("6") else None
        for (run, end), subfields in sorted(groups.items()):
            tie = ("8", f"{run}.{end + 1}\\x" if tied else "")
            yield MarcField("363", f"{end}{(run, end) == still_running:d}", [tie, *subfields])

    return build


def _ends_of_runs(field: Field) -> dict[tuple[int, int], list[Subfield]]:
    """By the number of the run, and 0 for its start or 1 for its end."""
    groups: dict[tuple[int, int], list[Subfield]] = {}
    run = 1
    for code, value in field.subfields:
        if code == "0":
            run += 1
        elif code in RUN_START:
            groups.setdefault((run, 0), []).append((RUN_START[code], value))
        elif code in RUN_END:
            groups.setdefault((run, 1), []).append((RUN_END[code], value))
    return groups
