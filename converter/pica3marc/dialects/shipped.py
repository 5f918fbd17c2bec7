"""Lists the dialects that are shipped, and loads each when it is first needed."""

from collections.abc import Callable, Iterator, Mapping

from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.shared.catalogue_marks import CATALOGUES
from pica3marc_mappings.tables.dialect import Dialect


def _load_k10plus() -> Dialect:
    from pica3marc_mappings.k10plus import K10PLUS

    return K10PLUS


LOADERS: dict[str, Callable[[], Dialect]] = {DNB.name: lambda: DNB, "k10plus": _load_k10plus}


class _ShippedDialects(Mapping[str, Dialect]):
    """The dialects by name. Each is loaded when it is asked for, so that a run pays only for its own tables."""

    def __getitem__(self, name: str) -> Dialect:
        return LOADERS[name]()

    def __iter__(self) -> Iterator[str]:
        return iter(LOADERS)

    def __len__(self) -> int:
        return len(LOADERS)


SHIPPED = _ShippedDialects()
DEFAULT = DNB


def title_of(name: str) -> str:
    """Returns the name of a dialect as messages give it, such as `DNB/ZDB` for `dnb`."""
    return CATALOGUES[name].title if name in CATALOGUES else name
