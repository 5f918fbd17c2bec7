"""1XX, 240, 243, 700-730 and 751: persons, bodies, conferences, works and places as access points."""

from collections.abc import Iterator

from pica3marc_mappings.k10plus.authorities import TYPED_CODES
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.codes.roles import OTHER, known_relators
from pica3marc_mappings.shared.names import (
    added_entry_tags,
    assumed_role,
    first_digit_of_tag,
    is_first,
    main_entry_tag,
    report_guessed_name,
)
from pica3marc_mappings.shared.subfields import format_nonempty, repeat_subfield
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, Superseded, builds

from .common import LINK_CODES, authority_ids, is_gnd_number, name_as_text, nonfiling_and_title, unmarked_name

NAME_CODES = {
    "p": {"aPdc": "$a", "n": "$b", "l": "$c", "h": "$d", "ij": "$0"},
    "b": {"a": "$a", "b": "$b", "gx": "$g", "n": "$n", "d": "$d", "c": "$c"},
}
_GUESSED_RELATORS = ("aut", "pbl")
"""The default roles that say more than their field does: a creator may be a composer, and a publisher a printer."""
NAMES = "3000-3002 3010 3030 3050 3100 3110 3140 3150"


def name(kind: str, default_relator: str) -> Builder:
    """Returns a builder for a person (`p`) or a body (`b`). `default_relator` is for a field that tells no role."""

    @builds(added_entry_tags(kind), reads=LINK_CODES | NAME_CODES[kind] | {"B": "$e", "4": "$4"})
    def build(field: Field, context: Context) -> list[MarcField]:
        heading = context.heading(field, kind)
        return _access_point(first_digit_of_tag(field, context), heading, field, default_relator, context)

    return build


def _access_point(
    first_digit: str, heading: Heading, field: Field, default_relator: str, context: Context
) -> list[MarcField]:
    """Returns the 1XX or 7XX of a heading, with the roles and identifiers of its field. An empty heading gives none."""
    if not (heading.name or heading.idn):
        return []
    last_digits, indicator, subfields = unmarked_name(heading)
    is_conference = last_digits == "11"
    roles = field.values("B")
    subfields += repeat_subfield("j" if is_conference else "e", roles)
    subfields += authority_ids(heading, context)
    subfields += repeat_subfield("0", _typed_identifiers(field))
    codes = field.values("4") or known_relators(roles) or _default_role(default_relator, field, context)
    subfields += repeat_subfield("4", codes)
    return [MarcField(first_digit + last_digits, f"{indicator} ", subfields)]


def _default_role(code: str, field: Field, context: Context) -> list[str]:
    return assumed_role(code, field, context) if code in _GUESSED_RELATORS else [code]


def _typed_identifiers(field: Field) -> Iterator[str]:
    """Yields each identifier in `$j`, after its kind from the matching `$i`: `(orcid)0000-0002-1825-009X`."""
    kinds = field.values("i")
    for position, identifier in enumerate(field.values("j")):
        prefix = f"({kinds[position].lower()})" if position < len(kinds) else ""
        yield prefix + identifier


@builds("700 710 711", reads=LINK_CODES | {"aPdcu": "$a", "n": "$b", "l": "$c", "h": "$d", "g": "$g"})
def printer(field: Field, context: Context) -> list[MarcField]:
    """Returns the added entry for the printer or publisher of an old print, who may be a person or a firm."""
    heading = context.heading(field, "" if field.link else "p")
    if firm := field.get("u"):
        heading = heading._replace(kind="b", name=(("a", firm),))
    elif not heading.kind:
        heading = heading._replace(kind="b", is_kind_guessed=True)
        report_guessed_name(heading, field, context)
    if not field.link and field.get("g"):
        heading = heading._replace(name=(*heading.name, ("g", field.get("g"))))
    return _access_point("7", heading, field, "pbl", context)


@builds("130 240 700 710 711 730", reads=LINK_CODES | {TYPED_CODES["u"]: ""})
def work(field: Field, context: Context) -> Iterator[MarcField]:
    """Yields a 130 or 240 for the first 3210, and an added entry for any other work."""
    heading = context.heading(field, "u")
    ids = authority_ids(heading, context)
    is_main_work = field.pica3 == "3210" and is_first(field, context)
    if heading.name and not is_main_work:
        report_guessed_name(heading, field, context)
        last_digits, indicator, subfields = unmarked_name(heading)
        yield MarcField(f"7{last_digits}", f"{indicator}2", subfields + ids)
        return
    nonfiling, title = nonfiling_and_title(dict(heading.work).get("t", ""), context)
    subfields = [("a", title), *_parts_of_work(heading), *ids]
    if not is_main_work:
        yield MarcField("730", f"{nonfiling}2", subfields)
    elif main_entry_tag(context) == "3210":
        yield MarcField("130", f"{nonfiling} ", subfields)
    else:
        yield MarcField("240", f"1{nonfiling}", subfields)


def _parts_of_work(heading: Heading) -> Iterator[Subfield]:
    """Yields the subfields that follow the title of a work."""
    for code, value in heading.work:
        if code != "t":
            marc_code = "o" if code == "h" else code
            yield marc_code, without_filing_marks(value)


@builds("243", reads={"ar": "$a"})
def collective_title(field: Field, context: Context) -> Iterator[MarcField]:
    nonfiling, title = nonfiling_and_title(field.get("a"), context)
    language_or_date = format_nonempty(" <…>", field.get("r"))
    yield MarcField("243", f"1{nonfiling}", [("a", title + language_or_date)])


def place(default_relator: str) -> Builder:
    """Returns a builder of 751. `default_relator` is for a field that has no role code."""

    @builds("751", reads=LINK_CODES | {"p": "$a", "4": "$4"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        heading = context.heading(field, "g")
        roles = repeat_subfield("4", field.values("4") or [default_relator])
        if heading.name or heading.idn:
            yield MarcField("751", "  ", [("a", name_as_text(heading)), *authority_ids(heading, context), *roles])

    return build


RULES = (
    Rule("3000", name("p", "aut").giving("100")),
    Rule("3001-3002", name("p", "aut")),
    Rule("3010 3050", name("p", OTHER)),
    Rule("3030", name("p", "prf")),
    Rule("3100", name("b", "aut").giving("110 111 710 711")),
    Rule("3110 3150", name("b", OTHER)),
    Rule("3140", name("b", "prf")),
    Rule("4043", printer),
    Superseded("4043", "the field has the name of the firm as text", "8", beside="u"),
    Rule("3200", collective_title),
    Rule("3210", work.giving("130 240")),
    Rule("3211", work.giving("700 710 711 730")),
    Superseded("3210", "the creator of the work is in 1XX", parts=(ExpansionPart.NAME, ExpansionPart.LIFE_DATES)),
    Rule("4040", place("")),
    Rule("4050", place("dbp")),
    Coded(f"{NAMES} 3210 3211 4040 4043 4050", "7", is_gnd_number),
    Internal(NAMES, "says who added the field, and how", "Akv"),
    Internal("3210 3211", "says who added the field", "A"),
    Internal("3090 3160", "K10plus exports neither the variants of a name nor the conferences of old data"),
)
