"""Original script: which fields are twins, and how their MARC fields are tied together by `$6`."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import zip_longest

from pica3marc.links.resolver import script_of
from pica3marc_mappings.model.record import TITLE_TAG, Field
from pica3marc_mappings.shared.codes.scripts import RIGHT_TO_LEFT
from pica3marc_mappings.tables.dialect import LinkageStyle
from pica3marc_mappings.tables.rules import MarcField

PROVENANCE = "883"


def is_paired(field: Field) -> bool:
    """In some fields `$T` means something else, but then no `$U` follows."""
    return field.subfields[0][0] in "TUL" and bool(field.get("U"))


class Twins:
    """The script pairs of one record."""

    def __init__(self, fields: Sequence[Field], warn: Callable[[str, Field, str], None]) -> None:
        groups: dict[tuple[str, str, int], list[Field]] = defaultdict(list)
        seen: Counter[tuple[str, str, str]] = Counter()
        for field in filter(is_paired, fields):
            # Where two pairs share a number, the second field in a script belongs to the second pair.
            number = field.get("T").lstrip("0")
            seen[key := (field.pica3, number, script_of(field))] += 1
            groups[field.pica3, number, seen[key]].append(field)
            if seen[key] > 1 and number:
                warn("script-pair", field, f"another pair has $T{field.get('T')} too; they are paired in their order")
        self._twins: dict[int, list[Field]] = {}
        self._lone: dict[int, Field] = {}
        """Original-script fields with no partner. They give only an 880."""
        has_title = any(field.tag == TITLE_TAG and not is_paired(field) for field in fields)
        for group in sorted(groups.values(), key=lambda group: all(map(script_of, group))):
            partner = next((field for field in group if not script_of(field)), group[0])
            is_only_title = partner.tag == TITLE_TAG and not has_title
            if script_of(partner) and len(group) == 1 and not is_only_title:
                self._lone[id(partner)] = partner
            else:
                self._twins[id(partner)] = [field for field in group if script_of(field) and field is not partner]
                has_title = has_title or partner.tag == TITLE_TAG
        self._hidden = hidden = {id(field) for twins in (self._lone.values(), *self._twins.values()) for field in twins}
        self.regular = [field for field in fields if id(field) not in hidden]
        self.scripts = list(dict.fromkeys(script_of(field) for field in fields if id(field) in hidden))
        self._ties: dict[int, tuple[MarcField, str, list[tuple[str, MarcField]]]] = {}
        self._unpaired: list[tuple[str, MarcField]] = []

    def of(self, field: Field) -> list[Field]:
        return self._twins.get(id(field), [])

    def is_hidden(self, field: Field) -> bool:
        """It reaches MARC only as an 880."""
        return id(field) in self._hidden

    def is_lone(self, field: Field) -> bool:
        return id(field) in self._lone

    def in_script(self, script: str) -> list[Field]:
        """The record as it reads in one script: twins in place of their partners."""
        swapped = (
            next((twin for twin in self.of(field) if script_of(twin) == script), field) for field in self.regular
        )
        return [*swapped, *(field for field in self._lone.values() if script_of(field) == script)]

    def tie(
        self,
        regular: Sequence[MarcField],
        script: str,
        originals: Sequence[MarcField],
        regular_script: str = "Latn",
        *,
        ties_equal: bool = False,
    ) -> list[MarcField]:
        """Pair what one rule made of the Latin fields with what it made of their twins. Returns the future 880s.

        A twin that reads the same needs none, unless `ties_equal` says that it would otherwise leave no trace.
        """
        regular, originals = _data_fields(regular), _data_fields(originals)
        kept = []
        for tag in dict.fromkeys(field.tag for field in originals):
            pairs = zip_longest(*([field for field in fields if field.tag == tag] for fields in (regular, originals)))
            for partner, original in pairs:
                if partner is None:
                    self._unpaired.append((script, original))
                elif original is not None and (
                    (ties_equal and len(originals) == 1) or _text(original) != _text(partner)
                ):
                    self._ties.setdefault(id(partner), (partner, regular_script, []))[2].append((script, original))
                else:
                    continue
                kept.append(original)
        return kept

    def linked(self, fields: Sequence[MarcField], linkage: LinkageStyle) -> list[MarcField]:
        """The 880 fields. Partners get their `$6`, numbered in the order of the record."""
        made: list[MarcField] = []
        tied = (self._ties[id(field)] for field in fields if id(field) in self._ties)
        counts: Counter[str] = Counter()
        for partner, partner_script, originals in tied:
            counts[counted := partner.tag if linkage.counts_by_tag else ""] += 1
            number = counts[counted]
            partner.subfields.insert(0, _linkage("880", number, partner_script if linkage.names_both_scripts else ""))
            made += (_field_880(original, number, script) for script, original in originals)
        return made + [_field_880(original, 0, script) for script, original in self._unpaired]


def _data_fields(fields: Sequence[MarcField]) -> list[MarcField]:
    return [field for field in fields if field.indicators and field.tag != PROVENANCE and _text(field)]


def _text(field: MarcField) -> list[tuple[str, str]]:
    """Without `$8`, whose numbers differ from one run of a rule to the next."""
    return [(code, value) for code, value in field.subfields if value and code != "8"]


def _field_880(original: MarcField, number: int, script: str) -> MarcField:
    return original._replace(tag="880", subfields=[_linkage(original.tag, number, script), *original.subfields])


def _linkage(tag: str, number: int, script: str) -> tuple[str, str]:
    return "6", f"{tag}-{number:02}{script and '/'}{script}{'/r' if script in RIGHT_TO_LEFT else ''}"
