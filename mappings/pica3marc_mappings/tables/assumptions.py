"""The type of an assumption: something that MARC states although the record does not."""

from typing import NamedTuple


class Assumption(NamedTuple):
    """One kind of assumption. `shared/assumptions.py` lists them, and a rule makes one with `Context.assume`."""

    lack: str
    """What is wrong with the record. It follows the words "the record has"."""
    guess: str
    """What was done about it."""
    marc: str
    """Where MARC shows the assumed value: fields, subfields or positions, as in `336 041$a 008/35-37`.

    The proof sheet reads it to mark a value that is always assumed. For such a row, write out each tag.
    """
    without_defaults: str = ""
    """What `--no-defaults` writes. If it is empty, MARC cannot do without the value, so it is always assumed."""

    def __str__(self) -> str:
        return f"{self.lack}; {self.guess}"
