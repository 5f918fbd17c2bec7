"""The field directory of DNB and ZDB title data: how each field is typed in PICA3 and stored in PICA+.

To add a field, put an `Entry` into `ENTRIES` of the module for its range of PICA3 tags, or of `items.py`:

    Entry("4209", "046V", "Credits", text(), repeat=True)

Then add its German name to `german_names.py`. `common_signs.py` has the signs that many fields share. The field reaches
MARC once it also has a `Rule`: in `../marc/`, or in `shared/rules.py` if it is the same in both dialects.
"""

from pica3marc_mappings.tables.directory import Directory

from . import (
    codes_0xxx_1xxx,
    description_40xx,
    items,
    links_41xx_424x,
    names_3xxx,
    notes_42xx_47xx,
    numbers_2xxx,
    subjects_5xxx,
)

_MODULES = (
    codes_0xxx_1xxx,
    numbers_2xxx,
    names_3xxx,
    description_40xx,
    links_41xx_424x,
    notes_42xx_47xx,
    subjects_5xxx,
    items,
)

# Secondary bodies moved from 312X to 311X.
FORMER_TAGS = {f"312{digit}": f"311{digit}" for digit in range(10)}

DIRECTORY = Directory((entry for module in _MODULES for entry in module.ENTRIES), FORMER_TAGS, dialect="dnb")
