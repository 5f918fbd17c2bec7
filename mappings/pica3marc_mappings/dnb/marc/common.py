"""The conditions and subfields that several modules of rules need."""

from urllib.parse import quote

from pica3marc_mappings.dnb.directory import common_signs
from pica3marc_mappings.dnb.record_types import is_music, is_zdb
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.codes.agencies import GND
from pica3marc_mappings.shared.codes.scripts import LATIN
from pica3marc_mappings.shared.numbers import new_field_link, with_isil, without_hyphens
from pica3marc_mappings.tables.directory import codes_of
from pica3marc_mappings.tables.rules import Builder, Context, MarcField

PROVENANCE = codes_of(*common_signs.PROVENANCE)
"""The codes of the subfields that tell how a value was assigned."""
PROVENANCE_PLAN = "https://d-nb.info/provenance/plan#"
# The first indicator of 883 for a value assigned by machine, from other data, from a concordance, or by a cataloguer.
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
    """Returns the `$0`s of a heading: its GND number, its URI and its IDN, as far as they are known."""
    ids = []
    if heading.gnd:
        ids.append(("0", with_isil(GND, heading.gnd)))
        ids.append(("0", f"https://d-nb.info/gnd/{heading.gnd}"))
    if heading.idn:
        ids.append(("0", with_isil(context.isil, heading.idn)))
    return ids


def gnd_source(ids: list[Subfield]) -> Subfield:
    """Returns the `$2` that names the GND. It is empty for a heading with no `$0`."""
    return "2", "gnd" if ids else ""


def add_provenance(marc_fields: list[MarcField], source: Field, context: Context) -> list[MarcField]:
    """Returns the fields, linked to an 883 that says where their values came from, if `source` names the process."""
    process = source.get("H")
    if not process or not marc_fields or source.get("U", "Latn") not in LATIN:
        return marc_fields
    field_link = new_field_link(context, "p")
    for field in marc_fields:
        field.subfields.insert(0, field_link)
    subfields = [
        field_link,
        ("a", process),
        ("c", source.get("K")),
        ("d", without_hyphens(source.get("D"))),
        ("q", context.isil),
        ("u", PROVENANCE_PLAN + quote(process, safe="+")),
    ]
    method = MACHINE_INVOLVEMENT.get(source.get("E"), " ")
    return [*marc_fields, MarcField("883", f"{method} ", subfields)]


def with_provenance(builder: Builder) -> Builder:
    """Returns a builder that does the same, and adds the provenance of its field in 883."""

    def build(field: Field, context: Context) -> list[MarcField]:
        return add_provenance(list(builder.function(field, context)), field, context)

    reads = {builder.reads: ""} if isinstance(builder.reads, str) else builder.reads
    return Builder(build, builder.targets, {**reads, PROVENANCE: "883"})
