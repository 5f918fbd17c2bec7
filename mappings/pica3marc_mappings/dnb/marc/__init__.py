"""The mapping of DNB and ZDB title data to MARC 21.

To map a field, put a `Rule` into `RULES` of the module for its range of MARC tags:

    Rule("4227", "561", subfields={"a": "a"})

The field also needs an `Entry` in `../directory/`. The rules that are the same in both dialects stand in
`shared/rules.py`. A field that stays out of MARC on purpose is declared in `internal.py`.

Read a module from the table at its end. The functions above it build the irregular fields, and `common.py` has what
several modules need.
"""

from pica3marc_mappings.shared import rules as shared_rules

from . import (
    classification_08x,
    control_00x,
    description_25x_3xx,
    field_groups,
    holdings_924,
    internal,
    links_76x_78x,
    local_85x_9xx,
    museum_objects,
    names_1xx_7xx,
    notes_5xx,
    numbers_01x_09x,
    series_490_8xx,
    subjects_6xx,
    titles_2xx,
)

# The order matters: if two rules make the same MARC tag from one field, the earlier rule's field comes first.
_MODULES = (
    shared_rules,
    control_00x,
    numbers_01x_09x,
    classification_08x,
    names_1xx_7xx,
    titles_2xx,
    description_25x_3xx,
    series_490_8xx,
    notes_5xx,
    subjects_6xx,
    links_76x_78x,
    field_groups,
    museum_objects,
    local_85x_9xx,
    holdings_924,
    internal,
)

RULES = tuple(rule for module in _MODULES for rule in module.RULES)
