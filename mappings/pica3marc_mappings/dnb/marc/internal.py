"""Fields that DNB does not export either: they serve the cataloguing system or its staff."""

from pica3marc_mappings.dnb.directory import DIRECTORY, common_signs
from pica3marc_mappings.dnb.directory.codes_0xxx_1xxx import SYSTEM_FIELDS
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.tables.rules import Coded, Internal

from .common import MACHINE_INVOLVEMENT, PROVENANCE, outside_zdb

WITH_PROVENANCE = " ".join(entry.pica3 for entry in DIRECTORY if set(common_signs.PROVENANCE) <= set(entry.signs))
WITH_HEADINGS = "3210 3211 5100-5599"

RULES = (
    *(Internal(tag, "internal data of the cataloguing system", field.codes) for tag, field in SYSTEM_FIELDS.items()),
    Internal("0230", "date of the last change of status"),
    Internal("0550 0551", "where the record came from and how far it was checked"),
    Internal("0595 0596 0602-0604 0701", "workflow codes, reminders and instructions for making items"),
    Internal("1106", "controls the wording of the notes on music"),
    Internal("1805", "no longer maintained; 1100 shows whether a serial has ceased"),
    Internal("2061 2246 2260", "numbers in catalogues that no longer exist"),
    Internal("2150 2330", "numbers of suppliers and acquisitions"),
    Internal("4040", "repeats the imprint as a link to DNB's own list of publishers"),
    Internal("4232 4700 4703 4704", "remarks between cataloguers"),
    Internal("4701", "remarks of the acquisitions department", when=outside_zdb),
    Internal("4701", "remarks between cataloguers", "Sdec"),
    Internal("4702 4710", "shelf marks and numbers of copies, for the stacks"),
    Internal("4711 4712 4725 4726 4730", "state of rights clearance and of enrichment projects"),
    Internal("4720", "data for which an import found no field"),
    Internal("5051 5052", "controls machine indexing, and has the suggestions that were not accepted"),
    Coded(WITH_PROVENANCE, "E", MACHINE_INVOLVEMENT.get, beside="H"),
    Internal(
        WITH_PROVENANCE,
        "DNB exports the provenance only of what it exports, and only if $H names the process",
        PROVENANCE,
    ),
    Internal(
        WITH_HEADINGS, "a work is exported with its own GND number", parts=[ExpansionPart.WORK_CREATOR_GND_NUMBER]
    ),
    Internal("8900-8902", "messages between ZDB libraries"),
)
