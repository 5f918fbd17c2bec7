"""The mapping to MARC 21, one module for each range of MARC tags."""

from pica3marc_mappings.shared import rules as shared_rules

from . import (
    classification_05x_08x,
    control_00x,
    description_25x_3xx,
    holdings_924_98x,
    internal,
    links_77x_78x,
    local_85x_9xx,
    names_1xx_7xx,
    notes_5xx,
    numbers_01x_04x,
    series_490_8xx,
    subjects_6xx,
    titles_2xx,
)

_RANGES = (
    shared_rules,
    control_00x,
    numbers_01x_04x,
    classification_05x_08x,
    names_1xx_7xx,
    titles_2xx,
    description_25x_3xx,
    series_490_8xx,
    notes_5xx,
    subjects_6xx,
    links_77x_78x,
    local_85x_9xx,
    holdings_924_98x,
    internal,
)

RULES = tuple(rule for tags in _RANGES for rule in tags.RULES)
