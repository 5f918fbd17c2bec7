"""1XX, 240, 243, 700-730 and 751: persons, bodies, conferences, works and places as access points."""

import re
from collections.abc import Callable, Iterator

from pica3marc_mappings.dnb.directory.common_signs import ENTRY_FLAG
from pica3marc_mappings.dnb.directory.names_3xxx import WORK
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import with_non_sort_marks
from pica3marc_mappings.model.headings import Heading, marc_name, one_line
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.codes.roles import known_relators, performer_relator, relators
from pica3marc_mappings.shared.names import (
    added_entry_tags,
    assumed_role,
    first_digit_of_tag,
    is_first,
    main_entry_tag,
    report_guessed_name,
)
from pica3marc_mappings.shared.subfields import recode, repeat_subfield, without_repeats
from pica3marc_mappings.tables.directory import codes_of
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, Superseded, builds

from .common import authority_ids, gnd_source, with_provenance

NAME_CODES = {
    "p": {"9": "$0", "8": "$a $b $c", "a": "$a", "5": "$a", "d": "$a", "c": "$a", "l": "$c"},
    "b": {"9": "$0", "8": "$a $b $g", "a": "$a", "b": "$b", "cx": "$g"},
}
WORK_CODES = codes_of(*WORK).replace(ENTRY_FLAG.code, "")
_ORCID = re.compile(r"(?:orcid: ?)?((?:\d{4}-){3}\d{3}[\dX])", re.IGNORECASE)
"""An ORCID such as `0000-0002-1825-009X`, perhaps after `orcid:`."""

RelatorsForRoles = Callable[[list[str]], list[str]]
"""A function that gives the relator codes for a name whose field has none, from the wordings of its roles."""


def always(code: str) -> RelatorsForRoles:
    """Returns a function that gives this relator code, whatever the roles are."""
    return lambda roles: [code]


def contributor_relators(roles: list[str]) -> list[str]:
    return relators(roles) or ["ctb"]


def performer_relators(roles: list[str]) -> list[str]:
    return without_repeats(["prf", *map(performer_relator, roles)])


def role_code(heading: Heading) -> str:
    """Returns the MARC subfield for the wording of a role: `j` for a conference, and else `e`."""
    return "j" if heading.kind == "f" else "e"


def access_point(first_digit: str, heading: Heading, context: Context, *additions: Subfield) -> MarcField:
    """Returns the 1XX or 7XX of a heading. The `additions`, such as a title or roles, follow the name."""
    last_digits, indicator, name = marc_name(heading)
    ids = authority_ids(heading, context)
    return MarcField(first_digit + last_digits, f"{indicator} ", [*ids, *name, *additions, gnd_source(ids)])


def name(kind: str, default_relators: RelatorsForRoles, *, title: str = "", assumed: str = "") -> Builder:
    """Returns a builder for a person (`p`) or a body (`b`). `title` goes into `$t`.

    `assumed` is the relator code for a name for which `default_relators` gives none.
    """

    @builds(added_entry_tags(kind), reads=NAME_CODES[kind] | {"B": "$e", "4": "$4", "y": "$0"})
    def build(field: Field, context: Context) -> list[MarcField]:
        heading = context.heading(field, kind)
        if not (heading.name or heading.idn):
            return []
        roles = recode(field, {"B": role_code(heading), "4": "4"})
        if not field.get("4"):
            wordings = [value for _, value in roles]
            codes = default_relators(wordings)
            if assumed and not codes:
                codes = assumed_role(assumed, field, context)
            roles += repeat_subfield("4", codes)
        marc = access_point(first_digit_of_tag(field, context), heading, context, ("t", title), *roles)
        if identifiers := field.values("y"):
            end_of_ids = len(authority_ids(heading, context))
            marc.subfields[end_of_ids:end_of_ids] = repeat_subfield("0", map(_with_orcid_prefix, identifiers))
        return [marc]

    return with_provenance(build)


def _with_orcid_prefix(identifier: str) -> str:
    """Returns an ORCID with `(orcid)` before it, and any other identifier as it is."""
    orcid = _ORCID.fullmatch(identifier)
    return f"(orcid){orcid[1]}" if orcid else identifier


@builds("130 240 700 710 711 730", reads=WORK_CODES)
def work(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a 130 or 240 for the first 3210, and an added entry for any other work."""
    heading = context.heading(field, "u")
    if field.pica3 == "3210" and is_first(field, context):
        without_creator = heading._replace(kind="u", name=())
        marc = access_point("1", without_creator, context)
        if main_entry_tag(context) != "3210":
            marc = MarcField("240", "10", marc.subfields)
    else:
        report_guessed_name(heading, field, context)
        marc = access_point("7", heading, context)
        if field.link:  # A work with a record of its own is one that the resource contains.
            marc = marc._replace(indicators=f"{marc.indicators[0]}2")
    yield marc


@builds("243", reads="bar")
def collective_title(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields the 243 of a collection, which `$b` marks, or of a form title."""
    form_title = with_non_sort_marks(field.get("a"))
    if field.get("b"):
        yield MarcField("243", "10", [("a", "Sammlung"), ("k", form_title), ("l", field.get("r"))])
    else:
        yield MarcField("243", "10", [("a", form_title), ("g", field.get("r"))])


@builds("751", reads="98a")
def place_of_circulation(field: Field, context: Context) -> Iterator[MarcField]:
    heading = context.heading(field, "g")
    ids = authority_ids(heading, context)
    subfields = [*ids, ("a", one_line(heading)), ("e", "Verbreitungsort"), ("4", "dbp"), gnd_source(ids)]
    yield MarcField("751", "  ", subfields)


RULES = (
    Rule("3000", name("p", known_relators, assumed="aut").giving("100")),
    Rule("3001-3004 3009", name("p", known_relators, assumed="aut")),
    Rule("3010-3019", name("p", contributor_relators)),
    Rule("3020-3029", name("p", always("crp"))),
    Rule("3030-3039", name("p", always("rcp"))),
    Rule("3040-3042", name("p", always("hnr"), title="Festschrift")),
    Rule("3050-3069", name("p", performer_relators)),
    Rule("3070-3072", name("p", relators)),
    Rule("3100", name("b", known_relators, assumed="aut").giving("110 111 710 711")),
    Rule("3101-3104 3110-3119 3170-3172 3181 3182 3184 3185 3187 3188", name("b", relators)),
    Rule("3130-3139", name("b", always("rcp"))),
    Rule("3150-3169", name("b", always("mus"))),
    Rule("3191", name("b", always("crp"))),
    Rule("3195", name("b", always("pbl"))),
    Rule("3199", "720", subfields={"a": "a", "B": "e", "4": "4"}),
    Rule("3200", collective_title),
    Rule("3210", work.giving("130 240")),
    Rule("3211", work.giving("700 710 711 730")),
    Coded("3200", "b"),
    Superseded(
        "3210",
        "the creator of the work is in 1XX, from 3000 or 3100",
        parts=(ExpansionPart.NAME, ExpansionPart.QUALIFIER, ExpansionPart.LIFE_DATES),
    ),
    Rule("4050", place_of_circulation),
    Internal("3000-3072 3100-3188", "says how the link to the GND was made", "S6"),
)
