"""The field directory of DNB and ZDB title data, one module for each range of PICA3 tags."""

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

_RANGES = (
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

DIRECTORY = Directory((entry for tags in _RANGES for entry in tags.ENTRIES), FORMER_TAGS, dialect="dnb")
