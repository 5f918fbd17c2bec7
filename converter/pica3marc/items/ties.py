"""Works out which owners of items are the libraries that `--library` names.

Items name their library in different ways. If one item has both an ISIL and a library number, it ties the two codes
together, and an item that has only the number belongs to that ISIL too.
"""

from collections.abc import Collection, Iterable, Iterator

from pica3marc_mappings.tables.items import Owner

from .site_codes import normalize_library_code

# The attributes of `Owner` that can be tied, the most exact first. Codes are compared only within a kind.
_KINDS = ("isil", "idn", "siglum", "department", "number", "iln")


def matching_codes(owner: Owner, wanted_codes: Collection[str]) -> set[str]:
    """Returns those of the normalized codes that the owner has itself."""
    return {code for code in map(normalize_library_code, owner.codes) if code in wanted_codes}


class Ties:
    """Tells which of the owners in some records are the same library, by the codes that they share."""

    def __init__(self, owners: Iterable[Owner]) -> None:
        self._owners = set(owners)
        # A siglum that equals the library's number stands for the whole library, whatever the item's department is.
        self._owners |= {owner._replace(department="") for owner in self._owners if owner.siglum == owner.number}
        self._owners_by_code: dict[tuple[str, str], list[Owner]] = {}
        self._codes = {owner: _codes_by_kind(owner) for owner in self._owners}
        for owner, codes in self._codes.items():
            for code in codes.items():
                self._owners_by_code.setdefault(code, []).append(owner)

    def wanted_owners(self, wanted_codes: Collection[str]) -> frozenset[Owner]:
        """Returns the owners that have one of the normalized codes, or are tied to one without doubt."""
        wanted = {owner for owner in self._owners if matching_codes(owner, wanted_codes)}
        while tied := {owner for owner in self._owners - wanted if self._is_tied(owner, wanted)}:
            wanted |= tied
        return frozenset(wanted)

    def may_be_one_of(self, owner: Owner, others: Collection[Owner]) -> bool:
        """Returns whether the input ties an owner to any of the others, even if it ties it to more."""
        return any(other in others for group in self._related_owners(owner) for other in group)

    def _is_tied(self, owner: Owner, wanted: set[Owner]) -> bool:
        """Returns whether the owner has a group of related owners that are all wanted."""
        return any(wanted.issuperset(group) for group in self._related_owners(owner))

    def _related_owners(self, owner: Owner) -> Iterator[list[Owner]]:
        """Yields groups of owners that may be the same library as this one, and know a code that it lacks.

        There is one group for each kind of code that it lacks. For an owner with only the number 206, one group is all
        owners with that number and an ISIL. A group is found by the most exact code that gives any.
        """
        own_codes = self._codes[owner]
        owners_for_each_code = [
            [other for other in self._owners_by_code[code] if not _contradicts(self._codes[other], own_codes)]
            for code in own_codes.items()
        ]
        for missing_kind in set(_KINDS) - own_codes.keys():
            for same_code in owners_for_each_code:
                if group := [other for other in same_code if getattr(other, missing_kind)]:
                    yield group
                    break


def _codes_by_kind(owner: Owner) -> dict[str, str]:
    return {kind: normalize_library_code(getattr(owner, kind)) for kind in _KINDS if getattr(owner, kind)}


def _contradicts(other_codes: dict[str, str], own_codes: dict[str, str]) -> bool:
    """Returns whether another owner has a different code of the same kind, and so is another library.

    A department also counts as different from its whole library, since it may have an ISIL of its own.
    """
    if "department" in other_codes and "number" in own_codes and "department" not in own_codes:
        return True
    return any(own_codes.get(kind, code) != code for kind, code in other_codes.items())
