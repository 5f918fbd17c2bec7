"""The field directory of K10plus title data: how each field is typed in PICA3 and stored in PICA+.

To add a field, put an `Entry` into `ENTRIES` of the module for its range of PICA3 tags, or of `local_data.py` or
`items.py`:

    Entry("4209", "046V", "Credits", *TEXT, repeat=True)

Then add its German name to `german_names.py`. `common_signs.py` has the signs that many fields share. The field reaches
MARC once it also has a `Rule`: in `../marc/`, or in `shared/rules.py` if it is the same in both dialects.
"""

from pica3marc_mappings.k10plus.dump_expansions import expansion_length
from pica3marc_mappings.tables.directory import Directory

from . import (
    codes_0xxx_1xxx,
    description_40xx,
    items,
    links_41xx_426x,
    local_data,
    names_3xxx,
    notes_42xx_49xx,
    numbers_2xxx,
    subjects_5xxx,
    workflow_89xx_9xxx,
)

_MODULES = (
    codes_0xxx_1xxx,
    numbers_2xxx,
    names_3xxx,
    description_40xx,
    links_41xx_426x,
    notes_42xx_49xx,
    subjects_5xxx,
    workflow_89xx_9xxx,
    local_data,
    items,
)

# Some libraries' reports still give other bodies the tag from before K10plus.
FORMER_TAGS = {"3120": "3110"}

DIRECTORY = Directory(
    (entry for module in _MODULES for entry in module.ENTRIES),
    FORMER_TAGS,
    "k10plus",
    expansion_length=expansion_length,
)
