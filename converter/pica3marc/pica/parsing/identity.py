"""Picks out what tells a record's IDN and type, for the passes that need nothing else."""

import re

from pica3marc_mappings.model.tags import BLANKS

IDENTITY = frozenset({"SET:", "PPN:", "IDN:", "0100", "0500", "003@", "002@"})
"""The starts of the lines that tell IDN and type. They are never wrapped, so they can be picked out at once."""
_LINE = re.compile(rf"\n[{BLANKS}]*+((?:{'|'.join(sorted(IDENTITY))}).*)")


def identity_lines(text: str) -> list[str]:
    return _LINE.findall(f"\n{text}")
