"""1XX, 240, 243, 700-730 and 751: persons, bodies, conferences, works and places as access points."""

import re
from collections.abc import Callable, Iterator

from pica3marc_mappings.dnb.directory.families import ENTRY_FLAG
from pica3marc_mappings.dnb.directory.names_3xxx import WORK
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import with_non_sort_marks
from pica3marc_mappings.model.headings import Heading, marc_name, one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.codes.roles import OTHER, performer_relator, relator
from pica3marc_mappings.shared.names import is_first, main_entry_tag
from pica3marc_mappings.tables.directory import codes_of
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, Superseded, builds

from .common import authority_ids, traced

NAME_CODES = {
    "p": {"9": "$0", "8": "$a $b $c", "a": "$a", "5": "$a", "d": "$a", "c": "$a", "l": "$c"},
    "b": {"9": "$0", "8": "$a $b $g", "a": "$a", "b": "$b", "cx": "$g"},
}
WORK_CODES = codes_of(*WORK).replace(ENTRY_FLAG.code, "")
_ORCID = re.compile(r"(?:orcid: ?)?((?:\d{4}-){3}\d{3}[\dX])", re.IGNORECASE)

Relators = Callable[[list[str]], list[str]]


def fixed(*codes: str) -> Relators:
    return lambda roles: list(codes or dict.fromkeys(map(relator, roles)))


def creating(roles: list[str]) -> list[str]:
    return [code for code in dict.fromkeys(map(relator, roles)) if code != OTHER] or ["aut"]


def by_role(roles: list[str]) -> list[str]:
    return list(dict.fromkeys(map(relator, roles))) or ["ctb"]


def performing(roles: list[str]) -> list[str]:
    return list(dict.fromkeys(["prf", *map(performer_relator, roles)]))


def access_point(first_digit: str, heading: Heading, context: Context, *more: Subfield) -> MarcField:
    ending, indicator, name = marc_name(heading)
    ids = authority_ids(heading, context)
    return MarcField(first_digit + ending, f"{indicator} ", [*ids, *name, *more, ("2", "gnd" if ids else "")])


def name(kind: str, relators: Relators, *, title: str = "") -> Builder:
    """A person (`p`) or body (`b`). `relators` gives the codes where the field has none."""

    @builds("100 700" if kind == "p" else "110 111 710 711", reads=NAME_CODES[kind] | {"B": "$e", "4": "$4", "y": "$0"})
    def build(field: Field, context: Context) -> list[MarcField]:
        heading = context.heading(field, kind)
        term = "j" if heading.kind == "f" else "e"
        roles = [(term if code == "B" else code, value) for code, value in field.subfields if code in "B4"]
        if not field.get("4"):
            roles += [("4", code) for code in relators([value for _, value in roles])]
        is_main = field.pica3 == main_entry_tag(context) and is_first(field, context)
        made = access_point("1" if is_main else "7", heading, context, ("t", title), *roles)
        after_ids = sum(code == "0" for code, _ in made.subfields)
        made.subfields[after_ids:after_ids] = [("0", _with_source(number)) for number in field.values("y")]
        return [made] if heading.name or heading.idn else []

    return traced(build)


def _with_source(identifier: str) -> str:
    orcid = _ORCID.fullmatch(identifier)
    return f"(orcid){orcid[1]}" if orcid else identifier


@builds("130 240 700 710 711 730", reads=WORK_CODES)
def work(field: Field, context: Context) -> Iterator[MarcField]:
    heading = context.heading(field, "u")
    if field.pica3 != "3210" or not is_first(field, context):
        made = access_point("7", heading, context)
        # A work with a record of its own is one that the resource contains.
        yield made._replace(indicators=f"{made.indicators[0]}2") if field.link else made
        return
    made = access_point("1", heading._replace(kind="u", name=()), context)
    yield made if main_entry_tag(context) == "3210" else MarcField("240", "10", made.subfields)


@builds("243", reads="bar")
def collective_title(field: Field, context: Context) -> Iterator[MarcField]:
    if field.get("b"):
        yield MarcField(
            "243", "10", [("a", "Sammlung"), ("k", with_non_sort_marks(field.get("a"))), ("l", field.get("r"))]
        )
    else:
        yield MarcField("243", "10", [("a", with_non_sort_marks(field.get("a"))), ("g", field.get("r"))])


@builds("751", reads="98a")
def place_of_circulation(field: Field, context: Context) -> Iterator[MarcField]:
    heading = context.heading(field, "g")
    ids = authority_ids(heading, context)
    subfields = [
        *ids,
        ("a", one_line(heading)),
        ("e", "Verbreitungsort"),
        ("4", "dbp"),
        ("2", "gnd" if ids else ""),
    ]
    yield MarcField("751", "  ", subfields)


RULES = (
    Rule("3000 3001-3004 3009", name("p", creating)),
    Rule("3010-3019", name("p", by_role)),
    Rule("3020-3029", name("p", fixed("crp"))),
    Rule("3030-3039", name("p", fixed("rcp"))),
    Rule("3040-3042", name("p", fixed("hnr"), title="Festschrift")),
    Rule("3050-3069", name("p", performing)),
    Rule("3070-3072", name("p", fixed())),
    Rule("3100", name("b", creating)),
    Rule("3101-3104 3110-3119 3170-3172 3181 3182 3184 3185 3187 3188", name("b", fixed())),
    Rule("3130-3139", name("b", fixed("rcp"))),
    Rule("3150-3169", name("b", fixed("mus"))),
    Rule("3191", name("b", fixed("crp"))),
    Rule("3195", name("b", fixed("pbl"))),
    Rule("3199", "720", subfields={"a": "a", "B": "e", "4": "4"}),
    Rule("3200", collective_title),
    Rule("3210 3211", work),
    Coded("3200", "b"),
    Superseded(
        "3210",
        "the creator of the work stands in 1XX, from 3000 or 3100",
        parts=(ExpansionPart.NAME, ExpansionPart.QUALIFIER, ExpansionPart.LIFE_DATES),
    ),
    Rule("4050", place_of_circulation),
    Internal("3000-3072 3100-3188", "says how the link to the GND was made", "S6"),
)
