"""Conditions and subfields that several tables need."""

from urllib.parse import quote

from pica3marc_mappings.dnb.codes.agencies import GND
from pica3marc_mappings.dnb.directory import families
from pica3marc_mappings.dnb.record_types import is_music, is_zdb
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.codes.scripts import LATIN
from pica3marc_mappings.shared.numbers import without_hyphens as without_hyphens
from pica3marc_mappings.tables.directory import codes_of
from pica3marc_mappings.tables.rules import Builder, Context, MarcField

PROVENANCE = codes_of(*families.PROVENANCE)
PROVENANCE_PLAN = "https://d-nb.info/provenance/plan#"
# By machine, taken from other data, from a concordance, or intellectually.
MACHINE_INVOLVEMENT = {"m": "0", "a": "1", "k": "1", "i": "2"}


def in_zdb(context: Context) -> bool:
    return is_zdb(context.type)


def outside_zdb(context: Context) -> bool:
    return not is_zdb(context.type)


def music(context: Context) -> bool:
    return is_music(context.type)


def not_music(context: Context) -> bool:
    return not is_music(context.type)


def authority_ids(heading: Heading, context: Context) -> list[Subfield]:
    ids = [("0", f"({GND}){heading.gnd}"), ("0", f"https://d-nb.info/gnd/{heading.gnd}")] if heading.gnd else []
    if heading.idn:
        ids.append(("0", f"({context.isil}){heading.idn}"))
    return ids


def with_provenance(made: list[MarcField], source: Field, context: Context) -> list[MarcField]:
    """Adds an 883 that says where the values came from, if the source field names the process."""
    process = source.get("H")
    if not process or not made or source.get("U", "Latn") not in LATIN:
        return made
    tie = ("8", f"{context.link_number()}\\p")
    for field in made:
        field.subfields.insert(0, tie)
    details = [
        ("a", process),
        ("c", source.get("K")),
        ("d", without_hyphens(source.get("D"))),
        ("q", context.isil),
        ("u", PROVENANCE_PLAN + quote(process, safe="+")),
    ]
    return [*made, MarcField("883", MACHINE_INVOLVEMENT.get(source.get("E"), " ") + " ", [tie, *details])]


def traced(builder: Builder) -> Builder:
    """The same builder, with the provenance of its field in 883."""

    def build(field: Field, context: Context) -> list[MarcField]:
        return with_provenance(list(builder.function(field, context)), field, context)

    reads = {builder.reads: ""} if isinstance(builder.reads, str) else builder.reads
    return Builder(build, builder.targets, {**reads, PROVENANCE: "883"})
