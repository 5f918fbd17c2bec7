"""082-085: DDC numbers, subject groups and other class numbers."""

from collections.abc import Iterator

from pica3marc_mappings.dnb.codes.agencies import ZDB
from pica3marc_mappings.dnb.directory.subjects_5xxx import DDC_TABLES
from pica3marc_mappings.dnb.dump_expansions import is_old_subject_group
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.record_facts import stamp_date
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, builds, record_rule

from .common import PROVENANCE, traced, with_provenance

OLD_GROUPS = "DNB no longer exports the subject groups from before 2004"
FULL_NUMBERS = [f"54{place}0" for place in range(5)]
# A cataloguer (with no mark, or i) ranks before other data and a concordance, and these before a machine.
RANK_OF_METHOD = {"": 0, "i": 0, "a": 1, "k": 2, "m": 3}


@record_rule(
    "082 083 084 085 883",
    reads={
        " ".join(FULL_NUMBERS) + " 5470": "ea" + PROVENANCE,
        "5401 5402 5404 5411 5412 5414 5421 5422 5424 5431 5432 5434 5441 5442 5444": "a",
        "5403 5413 5423 5433 5443": "".join(DDC_TABLES),
        "5050": "ef" + PROVENANCE,
        "5080": "e",
    },
)
def dewey(context: Context) -> list[MarcField]:
    fields: list[MarcField] = []
    in_use = {field.pica3[:3] for field in context.record if "5400" <= field.pica3 <= "5444"}
    for group in sorted(in_use):
        fields += _full_number(f"{group}0", context)
    for number in context.fields("5470"):
        made = MarcField("083", "7 ", [("a", number.get("a")), ("q", context.isil), ("2", _edition(number))])
        fields += with_provenance([made], number, context)
    # Subject groups follow the 23rd edition in records made since 2013.
    scheme = "23sdnb" if stamp_date(context.value("0200", "0")) >= "2013" else "22sdnb"
    if groups := _best_subject_groups(context):
        fields += with_provenance(_groups(groups, "ef", context.isil, scheme), groups, context)
    for groups in context.fields("5080"):
        fields += _groups(groups, "e", ZDB, scheme)
    # 082 stands once. It takes the first number, and the others stay in 083.
    for position, field in enumerate(fields):
        if field.tag == "083":
            fields[position] = MarcField("082", f"{field.indicators[0]}4", field.subfields)
            break
    return fields


def _full_number(tag: str, context: Context) -> Iterator[MarcField]:
    tie = ("8", f"{context.link_number()}\\u")
    for number in context.fields(tag):
        edition = _edition(number)
        subfields = [tie, ("a", number.get("a")), ("q", context.isil), ("2", edition)]
        yield from with_provenance(
            [MarcField("083", "7 " if edition == "DDCbio01" else "0 ", subfields)], number, context
        )
    for digit, code in (("1", "b"), ("2", "s"), ("4", "t")):
        for part in context.fields(tag[:3] + digit):
            yield MarcField("085", "  ", [tie, (code, part.get("a"))])
    for part in context.fields(f"{tag[:3]}3"):
        for code, digits in part.subfields:
            if code in DDC_TABLES:
                yield MarcField("085", "  ", [tie, ("z", DDC_TABLES[code]), ("s", digits)])


def _edition(number: Field) -> str:
    """`DDC22ger` gives `22/ger`, and `DDC23k`, DNB's short numbers, `23kdnb`."""
    edition = number.get("e")
    if not (edition.startswith("DDC") and edition[3:5].isdigit()):
        return edition
    return f"{edition[3:]}dnb" if edition[5:] == "k" else f"{edition[3:5]}/{edition[5:]}".rstrip("/")


def _best_subject_groups(context: Context) -> Field | None:
    """A record can have been given its groups several times, and DNB exports one set."""
    assigned = [field for field in context.fields("5050") if field.get("e") or field.get("f")]
    best = min(assigned, key=lambda field: RANK_OF_METHOD.get(field.get("E"), len(RANK_OF_METHOD)), default=None)
    for field in context.fields("5050") if best else ():
        if field is not best:
            context.supersede(field, "the subject groups of a better source are exported")
    return best


def _groups(field: Field, codes: str, agency: str, scheme: str) -> list[MarcField]:
    groups = [("a", value) for code, value in field.subfields if code in codes]
    return [MarcField("083", "7 ", [*groups, ("q", agency), ("2", scheme)])] if groups else []


@builds("084", reads={"a": "$a", "0": "$0", "b": "$2"})
def imported_numbers(field: Field, context: Context) -> Iterator[MarcField]:
    if field.get("a"):
        yield MarcField("084", "  ", [*(pair for pair in field if pair[0] in "a0"), ("2", field.get("b").lower())])


@builds("084", reads="aq2")
def special_collections(field: Field, context: Context) -> Iterator[MarcField]:
    if codes := [("a", code) for code in field.values("a")]:
        yield MarcField("084", "  ", [*codes, ("q", field.get("q")), ("2", field.get("2").lower() or "ssgn")])


def linked_class(scheme: str) -> Builder:
    """A class of a scheme that the catalogue keeps as records. Without its notation it is of no use in MARC."""

    @builds("084", reads={"9": "$0", "8a": "$a"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        linked = dict(field.expansion)
        if notation := linked.get("a") or field.get("8") or field.get("a"):
            number = field.link and f"({context.isil}){field.link}"
            yield MarcField("084", "  ", [("a", notation), ("0", number), ("2", linked.get("h", scheme).lower())])

    return build


THEMA = {"a": "a", "o": "o", "q": "q", "v": "v", "x": "x"}

RULES = (
    dewey,
    Coded("5400 5410 5420 5430 5440 5470", "e"),
    Internal("5050", OLD_GROUPS, "adbcm"),
    Internal("4000", OLD_GROUPS, parts=[ExpansionPart.SUBJECT_GROUP], values=is_old_subject_group),
    Rule("5056", special_collections),
    Rule("5450", traced(imported_numbers)),
    Rule("5301-5309", linked_class("bkl")),
    Rule("5310-5319", linked_class("smm")),
    Rule("5320-5329", linked_class("local")),
    Internal("5301-5329", "084 has no place for the caption of a class", parts=[ExpansionPart.CAPTION]),
    Rule("5460", "926", "1 ", subfields=THEMA),
    Rule("5461", "926", "2 ", subfields=THEMA),
)
