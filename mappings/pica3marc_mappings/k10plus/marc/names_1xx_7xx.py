"""1XX, 240, 243, 700-730 and 751: persons, bodies, conferences, works and places as access points."""

from collections.abc import Iterator

from pica3marc_mappings.k10plus.authorities import TYPED_CODES
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.codes.roles import OTHER, relator
from pica3marc_mappings.shared.names import is_first, main_entry_tag
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, Superseded, builds

from .common import LINK_CODES, authority_ids, filed, plain_line, plain_name

NAME_CODES = {
    "p": {"aPdc": "$a", "n": "$b", "l": "$c", "h": "$d", "ij": "$0"},
    "b": {"a": "$a", "b": "$b", "gx": "$g", "n": "$n", "d": "$d", "c": "$c"},
}
NAMES = "3000-3002 3010 3030 3050 3100 3110 3140 3150"


def name(kind: str, role: str) -> Builder:
    """A person (`p`) or body (`b`). `role` is the code for one whose field tells none."""

    @builds(
        "100 700" if kind == "p" else "110 111 710 711", reads=LINK_CODES | NAME_CODES[kind] | {"B": "$e", "4": "$4"}
    )
    def build(field: Field, context: Context) -> list[MarcField]:
        is_main = field.pica3 == main_entry_tag(context) and is_first(field, context)
        return _access_point("1" if is_main else "7", context.heading(field, kind), field, role, context)

    return build


def _access_point(digit: str, heading: Heading, field: Field, role: str, context: Context) -> list[MarcField]:
    if not (heading.name or heading.idn):
        return []
    ending, indicator, subfields = plain_name(heading)
    wordings = field.values("B")
    subfields += [("j" if ending == "11" else "e", wording) for wording in wordings]
    subfields += authority_ids(heading, context)
    if identifiers := field.values("j"):
        sources = [f"({source.lower()})" for source in field.values("i")] + [""] * len(identifiers)
        subfields += (("0", source + number) for source, number in zip(sources, identifiers, strict=False))
    codes = field.values("4") or [code for code in dict.fromkeys(map(relator, wordings)) if code != OTHER] or [role]
    return [MarcField(digit + ending, f"{indicator} ", subfields + [("4", code) for code in codes])]


@builds("700 710", reads=LINK_CODES | {"aPdcu": "$a", "n": "$b", "l": "$c", "h": "$d", "g": "$g"})
def printer(field: Field, context: Context) -> list[MarcField]:
    heading = context.heading(field, "" if field.link else "p")
    if firm := field.get("u"):
        heading = heading._replace(kind="b", name=(("a", firm),))
    elif not heading.kind:
        heading = heading._replace(kind="b")
    if not field.link and field.get("g"):
        heading = heading._replace(name=(*heading.name, ("g", field.get("g"))))
    return _access_point("7", heading, field, "pbl", context)


@builds("130 240 700 710 711 730", reads=LINK_CODES | {TYPED_CODES["u"]: ""})
def work(field: Field, context: Context) -> Iterator[MarcField]:
    heading = context.heading(field, "u")
    ids = authority_ids(heading, context)
    is_main = field.pica3 == "3210" and is_first(field, context)
    if heading.name and not is_main:
        ending, indicator, subfields = plain_name(heading)
        yield MarcField(f"7{ending}", f"{indicator}2", subfields + ids)
        return
    skipped, title = _title_of_work(heading, context)
    if not is_main:
        yield MarcField("730", f"{skipped}2", title + ids)
    elif main_entry_tag(context) == "3210":
        yield MarcField("130", f"{skipped} ", title + ids)
    else:
        yield MarcField("240", f"1{skipped}", title + ids)


def _title_of_work(heading: Heading, context: Context) -> tuple[str, list[Subfield]]:
    skipped, title = filed(dict(heading.work).get("t", ""), context)
    parts = [("o" if code == "h" else code, without_filing_marks(value)) for code, value in heading.work if code != "t"]
    return skipped, [("a", title), *parts]


@builds("243", reads={"ar": "$a"})
def collective_title(field: Field, context: Context) -> Iterator[MarcField]:
    skipped, title = filed(field.get("a"), context)
    yield MarcField("243", f"1{skipped}", [("a", f"{title} <{field.get('r')}>" if field.get("r") else title)])


def place(role: str) -> Builder:
    @builds("751", reads=LINK_CODES | {"p": "$a", "4": "$4"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        heading = context.heading(field, "g")
        roles = [("4", code) for code in field.values("4") or [role]]
        if heading.name or heading.idn:
            yield MarcField("751", "  ", [("a", plain_line(heading)), *authority_ids(heading, context), *roles])

    return build


RULES = (
    Rule("3000-3002", name("p", "aut")),
    Rule("3010 3050", name("p", OTHER)),
    Rule("3030", name("p", "prf")),
    Rule("3100", name("b", "aut")),
    Rule("3110 3150", name("b", OTHER)),
    Rule("3140", name("b", "prf")),
    Rule("4043", printer),
    Superseded("4043", "the field spells out the firm", "8", beside="u"),
    Rule("3200", collective_title),
    Rule("3210 3211", work),
    Rule("4040", place("")),
    Rule("4050", place("dbp")),
    Coded(f"{NAMES} 3210 3211 4040 4043 4050", "7", lambda number: number.startswith("gnd/")),
    Internal(NAMES, "says who added the field, and how", "Akv"),
    Internal("3210 3211", "says who added the field", "A"),
    Internal("3090 3160", "K10plus exports neither the variants of a name nor the conferences of old data"),
)
