"""The dialect of the German National Library (DNB) and the serials database ZDB.

Read `directory/` first, which says how each field is typed and stored, and then `marc/`, which maps it. `codes/` has
the code lists. The other modules read record types, links and their expansions, authority records and items.
"""

from pica3marc_mappings.shared.codes import agencies
from pica3marc_mappings.tables.dialect import Dialect, Linking

from . import authorities, dump_expansions, expansions
from .directory import DIRECTORY
from .inheritance import inherit, link_to_whole, with_whole
from .items import ITEMS
from .marc import RULES
from .marc.links_76x_78x import designator_table
from .record_types import PART_LEVELS, is_deletion
from .titles import issue_as_text

LINKING = Linking(
    title_of=expansions.title_of,
    parts_of=dump_expansions.parts_of,
    heading_of=authorities.heading_of,
    authority=authorities.from_authority_record,
    as_text=expansions.as_text,
    inherit=inherit,
    link_to_whole=link_to_whole,
    with_whole=with_whole,
    issue_as_text=issue_as_text,
    naming_tags=frozenset({"3000", "3100", "3210", "3220", "4000"}),
    filing_tags=frozenset({"3210", "3220"}),
    part_levels=PART_LEVELS,
    parent_tags=frozenset({"4000", "4140", "4160"}),
)

DNB = Dialect(
    "dnb",
    agencies.DNB,
    DIRECTORY,
    RULES,
    LINKING,
    unicode_form="NFD",
    codes_tag="0600",
    is_deletion=is_deletion,
    code_tables={"4244": designator_table()},
    mapped_last=("3211",),
    items=ITEMS,
)
