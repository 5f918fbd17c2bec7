"""The dialect of K10plus, the union catalogue of the GBV and the SWB.

Read `directory/` first, which says how each field is typed and stored, and then `marc/`, which maps it. `codes/` has
the code lists. The other modules read record types, links and their expansions, authority records and items.
"""

from pica3marc_mappings.model.tags import expand_tags
from pica3marc_mappings.tables.dialect import Dialect, LinkageStyle, Linking

from . import authorities, dump_expansions, expansions, lost_signs, titles
from .codes import agencies
from .directory import DIRECTORY
from .items import ITEMS
from .marc import RULES
from .marc.links_77x_78x import designator_table
from .record_types import is_deletion

LINKING = Linking(
    title_of=expansions.title_of,
    parts_of=dump_expansions.parts_of,
    heading_of=authorities.heading_of,
    may_lack_signs=lost_signs.may_lack_signs,
    authority=authorities.from_authority_record,
    as_text=expansions.as_text,
    link_to_whole=titles.link_to_whole,
    with_whole=titles.with_whole,
    title_tags="4000 4150 4170",
    naming_tags=frozenset({"3000", "3100", "3220", "4000", "4005", "4150", "4170"}),
    filing_tags=frozenset({"3220"}),
)

K10PLUS = Dialect(
    "k10plus",
    agencies.K10PLUS,
    DIRECTORY,
    RULES,
    LINKING,
    is_deletion=is_deletion,
    code_tables={"4244": designator_table()},
    mapped_last=expand_tags("2052 2198 4070 5090 5091 5060 5301-5309 1131 1130"),
    linkage=LinkageStyle(counts_by_tag=True, names_both_scripts=False),
    items=ITEMS,
)
