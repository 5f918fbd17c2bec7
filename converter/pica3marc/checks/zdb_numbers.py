"""Finds titles by their ZDB number."""

from pica3marc.links.index import Index

from .number_table import NumberTable


class ZdbNumbers(NumberTable):
    """The ZDB numbers (2110) of the titles at hand."""

    def __init__(self, index: Index) -> None:
        super().__init__(index, "2110")
