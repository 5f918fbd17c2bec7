"""082-085: DDC numbers, subject groups and other class numbers."""

from collections.abc import Iterator

from pica3marc_mappings.dnb.dump_expansions import is_old_subject_group
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.record_facts import stamp_date
from pica3marc_mappings.shared.codes.agencies import ZDB
from pica3marc_mappings.shared.codes.dewey import DDC_TABLES
from pica3marc_mappings.shared.numbers import ddc_table_digits, new_field_link, with_isil
from pica3marc_mappings.shared.subfields import repeat_subfield, subfields_with_codes, values_with_codes
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, builds, record_rule

from .common import PROVENANCE, add_provenance, with_provenance

OLD_GROUPS = "DNB no longer exports the subject groups from before 2004"
FULL_NUMBERS = [f"54{place}0" for place in range(5)]
# A cataloguer (with no mark, or i) ranks before other data and a concordance, and these before a machine.
RANK_OF_METHOD = {"": 0, "i": 0, "a": 1, "k": 2, "m": 3}


# The code in 085 for each part of a number, by the last digit of its tag: base number, other schedule, add table.
PART_CODES = {"1": "b", "2": "s", "4": "t"}


@record_rule(
    "082 083 085 883",
    reads={
        " ".join(FULL_NUMBERS) + " 5470": {"a": "082 083 $a", "e": "082 083 $2", PROVENANCE: "883"},
        "5401 5411 5421 5431 5441": {"a": "085 $b"},
        "5402 5412 5422 5432 5442": {"a": "085 $s"},
        "5403 5413 5423 5433 5443": {"".join(DDC_TABLES): "085 $s"},
        "5404 5414 5424 5434 5444": {"a": "085 $t"},
        "5050": {"ef": "082 083 $a", PROVENANCE: "883"},
        "5080": {"e": "082 083 $a"},
    },
)
def dewey(context: Context) -> list[MarcField]:
    """Returns the DDC numbers and subject groups. The first goes to 082, which stands once, and the others to 083."""
    fields: list[MarcField] = []
    tag_stems = {field.pica3[:3] for field in context.record if "5400" <= field.pica3 <= "5444"}
    for tag_stem in sorted(tag_stems):
        fields += _number_with_parts(tag_stem, context)
    fields += _numbers_by_machine(context)
    fields += _subject_groups(context)
    for position, field in enumerate(fields):
        if field.tag == "083":
            fields[position] = MarcField("082", f"{field.indicators[0]}4", field.subfields)
            break
    return fields


def _number_with_parts(tag_stem: str, context: Context) -> Iterator[MarcField]:
    """Yields the 083 of a number, and an 085 for each of its parts. Their tags share the first three digits."""
    field_link = new_field_link(context, "u")
    for number in context.fields(f"{tag_stem}0"):
        edition = _edition(number)
        indicators = "7 " if edition == "DDCbio01" else "0 "
        subfields = [field_link, ("a", number.get("a")), ("q", context.isil), ("2", edition)]
        yield from add_provenance([MarcField("083", indicators, subfields)], number, context)
    for last_digit, code in PART_CODES.items():
        for part in context.fields(tag_stem + last_digit):
            yield MarcField("085", "  ", [field_link, (code, part.get("a"))])
    for part in context.fields(f"{tag_stem}3"):
        for code, digits in subfields_with_codes(part, DDC_TABLES):
            yield ddc_table_digits(code, digits, field_link)


def _numbers_by_machine(context: Context) -> Iterator[MarcField]:
    for number in context.fields("5470"):
        subfields = [("a", number.get("a")), ("q", context.isil), ("2", _edition(number))]
        yield from add_provenance([MarcField("083", "7 ", subfields)], number, context)


def _edition(number: Field) -> str:
    """Returns the edition for `$2`: `DDC22ger` gives `22/ger`, and `DDC23k`, DNB's short numbers, gives `23kdnb`."""
    typed = number.get("e")
    edition = typed.removeprefix("DDC")
    digits = edition[:2]
    variant = edition[2:]
    if not (typed.startswith("DDC") and digits.isdigit()):
        return typed
    if variant == "k":
        return f"{edition}dnb"
    return f"{digits}/{variant}".rstrip("/")


def _subject_groups(context: Context) -> Iterator[MarcField]:
    """Yields the subject groups of DNB, and then those of the ZDB."""
    # Subject groups follow the 23rd edition in records made since 2013.
    scheme = "23sdnb" if stamp_date(context.value("0200", "0")) >= "2013" else "22sdnb"
    if best := _choose_subject_groups(context):
        yield from add_provenance(_groups_as_083(best, "ef", context.isil, scheme), best, context)
    for field in context.fields("5080"):
        yield from _groups_as_083(field, "e", ZDB, scheme)


def _choose_subject_groups(context: Context) -> Field | None:
    """Returns the 5050 from the best source, which alone DNB exports, and tells the ledger of the others."""
    candidates = [field for field in context.fields("5050") if field.get("e") or field.get("f")]
    if not candidates:
        return None
    best = min(candidates, key=lambda field: RANK_OF_METHOD.get(field.get("E"), len(RANK_OF_METHOD)))
    for field in context.fields("5050"):
        if field is not best:
            context.supersede(field, "the subject groups of a better source are exported")
    return best


def _groups_as_083(field: Field, codes: str, agency: str, scheme: str) -> list[MarcField]:
    groups = repeat_subfield("a", values_with_codes(field, codes))
    return [MarcField("083", "7 ", [*groups, ("q", agency), ("2", scheme)])] if groups else []


@builds("084", reads={"a": "$a", "0": "$0", "b": "$2"})
def imported_numbers(field: Field, context: Context) -> Iterator[MarcField]:
    if field.get("a"):
        yield MarcField("084", "  ", [*subfields_with_codes(field, "a0"), ("2", field.get("b").lower())])


@builds("084", reads="aq2")
def special_collections(field: Field, context: Context) -> Iterator[MarcField]:
    if codes := repeat_subfield("a", field.values("a")):
        yield MarcField("084", "  ", [*codes, ("q", field.get("q")), ("2", field.get("2").lower() or "ssgn")])


def linked_class(scheme: str) -> Builder:
    """Returns a builder for a class that the catalogue keeps as a record. It makes no 084 without a notation."""

    @builds("084", reads={"9": "$0", "8a": "$a"})
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        expansion = dict(field.expansion)
        if notation := expansion.get("a") or field.get("8") or field.get("a"):
            number = with_isil(context.isil, field.link)
            yield MarcField("084", "  ", [("a", notation), ("0", number), ("2", expansion.get("h", scheme).lower())])

    return build


THEMA = {"a": "a", "o": "o", "q": "q", "v": "v", "x": "x"}

RULES = (
    dewey,
    Coded("5400 5410 5420 5430 5440 5470", "e"),
    Internal("5050", OLD_GROUPS, "adbcm"),
    Internal("4000", OLD_GROUPS, parts=[ExpansionPart.SUBJECT_GROUP], values=is_old_subject_group),
    Rule("5056", special_collections),
    Rule("5450", with_provenance(imported_numbers)),
    Rule("5301-5309", linked_class("bkl")),
    Rule("5310-5319", linked_class("smm")),
    Rule("5320-5329", linked_class("local")),
    Internal("5301-5329", "084 has no place for the caption of a class", parts=[ExpansionPart.CAPTION]),
    Rule("5460", "926", "1 ", subfields=THEMA),
    Rule("5461", "926", "2 ", subfields=THEMA),
)
