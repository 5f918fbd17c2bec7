"""What a step may know beside the field that it works on."""

from typing import NamedTuple

from ...model import Record
from ..finished import UnicodeForm


class Title(NamedTuple):
    record: Record
    isil: str
    form: UnicodeForm
    has_series_entry: bool
