"""Pairs the fields that give the same data in two scripts, and makes MARC's 880 fields of them.

    4000 $T01$ULatn%%Majak      245 00 $6880-01/Latn$aMajak
    4000 $T01$UCyrl%%Маяк       880 00 $6245-01/Cyrl$aМаяк

PICA fields belong together if they have the same tag and the same number in `$T`. The one that gives the regular MARC
field is the *partner*, and is in Latin script if any is. The others are its *twins*, and give 880s. An original-script
field that has no partner is *lone*, and gives an 880 with the number 00. But where a field may stand only once, the
Latin one is the partner even if it has another number or no prefix.

`ScriptPairs` pairs the PICA fields, and `MarcPairs` pairs what the rules make of them.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import filterfalse, zip_longest
from typing import NamedTuple

from pica3marc.links.resolver import script_of
from pica3marc_mappings.model.record import TITLE_TAG, Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared.codes.scripts import RIGHT_TO_LEFT
from pica3marc_mappings.tables.dialect import LinkageStyle
from pica3marc_mappings.tables.rules import MarcField

PROVENANCE = "883"
# The subfields that come first in a field with a script: the pair's number, the script and the language.
_PREFIX_CODES = "TUL"
_NO_PARTNER = 0
_LATIN = "Latn"

WarnAboutField = Callable[[str, Field, str], None]
"""A function that takes the name of a finding, a field and a message."""


def has_script_prefix(field: Field) -> bool:
    """Returns whether a field starts by naming its script. Where `$T` means something else, no `$U` follows."""
    first_code, _ = field.subfields[0]
    return first_code in _PREFIX_CODES and bool(field.get("U"))


def any_has_script_prefix(fields: Iterable[Field]) -> bool:
    """Returns whether any of the fields starts by naming its script."""
    for field in fields:
        # Every field of every record comes here, and the first code spares nearly all of them the call.
        first_code, _ = field.subfields[0]
        if first_code in _PREFIX_CODES and has_script_prefix(field):
            return True
    return False


def script_of_partner(fields: Iterable[Field]) -> str:
    """Returns the script for the `$6` of a regular MARC field that is made of these fields."""
    return next(filter(None, map(script_of, fields)), _LATIN)


class ScriptPairs:
    """The PICA fields of one record, sorted into partners, twins and lone fields."""

    def __init__(self, fields: Sequence[Field], warn: WarnAboutField, is_repeatable: Callable[[str], bool]) -> None:
        """`is_repeatable` takes a PICA3 tag."""
        # Fields with the same content are equal, so only `id` tells them apart.
        self._twins_by_partner: dict[int, list[Field]] = {}
        self._lone_fields: dict[int, Field] = {}
        self._ids_only_in_880: set[int] = set()
        self._has_regular_title = any(_is_title_proper(field) and not has_script_prefix(field) for field in fields)
        # The groups with a Latin field come first, so that a Latin title is preferred for 245.
        for group in sorted(_group_by_number(fields, warn), key=_lacks_latin):
            first = group[0]
            stands_once = first.tag == TITLE_TAG or not is_repeatable(first.pica3)
            partner = self._partner_by_tag(group, fields) if stands_once and _lacks_latin(group) else None
            if partner:
                warn(
                    "script-pair",
                    first,
                    f"this is paired with the {first.pica3} in Latin script, which does not have the same $T",
                )
                self._add_twins(partner, group)
            else:
                self._add_group(group)
        self.regular_fields = [field for field in fields if not self.is_only_in_880(field)]
        """The fields that give regular MARC fields: the partners, and all that name no script."""
        self.scripts = list(dict.fromkeys(script_of(field) for field in fields if self.is_only_in_880(field)))
        """The scripts of the twins and the lone fields."""

    def _partner_by_tag(self, group: list[Field], fields: Sequence[Field]) -> Field | None:
        """Returns the Latin field that has the tag of a group, and no twin in its scripts yet."""
        first = group[0]
        scripts = set(map(script_of, group))
        for field in filterfalse(script_of, fields):
            # A dependent part has two 4000: its link, and the title that it takes from its set.
            is_same_field = field.plus == first.plus and _is_title_proper(field) == _is_title_proper(first)
            if is_same_field and scripts.isdisjoint(map(script_of, self.twins_of(field))):
                return field
        return None

    def _add_group(self, group: list[Field]) -> None:
        """Chooses the partner among fields that belong together, or notes that the only field is lone."""
        latin_fields = [field for field in group if not script_of(field)]
        partner = latin_fields[0] if latin_fields else group[0]
        is_needed_for_245 = partner.tag == TITLE_TAG and not self._has_regular_title
        if len(group) == 1 and not latin_fields and not is_needed_for_245:
            self._lone_fields[id(partner)] = partner
            self._ids_only_in_880.add(id(partner))
            return
        self._add_twins(partner, [field for field in group if script_of(field) and field is not partner])
        if _is_title_proper(partner):
            self._has_regular_title = True

    def _add_twins(self, partner: Field, twins: list[Field]) -> None:
        self._twins_by_partner.setdefault(id(partner), []).extend(twins)
        self._ids_only_in_880.update(id(twin) for twin in twins)

    def twins_of(self, partner: Field) -> list[Field]:
        return self._twins_by_partner.get(id(partner), [])

    def is_only_in_880(self, field: Field) -> bool:
        """Returns whether a field is a twin or lone."""
        return id(field) in self._ids_only_in_880

    def is_lone(self, field: Field) -> bool:
        return id(field) in self._lone_fields

    def fields_in_script(self, script: str) -> list[Field]:
        """Returns the record as it reads in one script: twins in place of their partners, and then the lone fields."""
        fields = []
        for field in self.regular_fields:
            twins = [twin for twin in self.twins_of(field) if script_of(twin) == script]
            fields.append(twins[0] if twins else field)
        lone_fields = [field for field in self._lone_fields.values() if script_of(field) == script]
        return fields + lone_fields


def _group_by_number(fields: Iterable[Field], warn: WarnAboutField) -> list[list[Field]]:
    """Returns the groups of fields that have the same tag and the same number in `$T`, with one field for each script.

    Where two pairs share a number, the second field in a script belongs to the second pair.
    """
    groups: dict[tuple[str, str, int], list[Field]] = defaultdict(list)
    times_seen: Counter[tuple[str, str, str]] = Counter()
    for field in filter(has_script_prefix, fields):
        number = field.get("T").lstrip("0")
        key = (field.pica3, number, script_of(field))
        times_seen[key] += 1
        groups[field.pica3, number, times_seen[key]].append(field)
        if number and times_seen[key] > 1:
            warn("script-pair", field, f"another pair has $T{field.get('T')} too; they are paired in their order")
    return list(groups.values())


def _is_title_proper(field: Field) -> bool:
    """Returns whether a field is a 4000 that has text of its own, and not only a link."""
    return field.tag == TITLE_TAG and (bool(field.get("a")) or not field.link)


def _lacks_latin(group: list[Field]) -> bool:
    return all(script_of(field) for field in group)


class _OriginalMarc(NamedTuple):
    """A MARC field in an original script. It still has the tag of its partner."""

    field: MarcField
    script: str


class _MarcPair(NamedTuple):
    """A regular MARC field, and the same field in each original script."""

    partner: MarcField
    partner_script: str
    originals: list[_OriginalMarc]


class MarcPairs:
    """Collects the MARC fields of one record that are in an original script, and makes 880s of them at the end."""

    def __init__(self) -> None:
        self._pairs_by_partner: dict[int, _MarcPair] = {}
        self._without_partner: list[_OriginalMarc] = []

    def add(
        self,
        partners: Sequence[MarcField],
        originals: Sequence[MarcField],
        script: str,
        *,
        partner_script: str = _LATIN,
        keeps_equal: bool = False,
    ) -> list[MarcField]:
        """Pairs what one rule made of the regular fields with what it made of their twins. Returns the future 880s.

        A field that reads the same as its partner gets no 880. With `keeps_equal` it does, if the rule made no other
        field, since the twin would otherwise leave no trace.
        """
        originals = _pairable_fields(originals)
        is_always_kept = keeps_equal and len(originals) == 1
        kept = []
        for partner, original in _match_by_tag(_pairable_fields(partners), originals):
            if partner is None:
                self._without_partner.append(_OriginalMarc(original, script))
                kept.append(original)
            elif is_always_kept or _content(original) != _content(partner):
                pair = self._pairs_by_partner.setdefault(id(partner), _MarcPair(partner, partner_script, []))
                pair.originals.append(_OriginalMarc(original, script))
                kept.append(original)
        return kept

    def make_880s(self, regular_fields: Sequence[MarcField], style: LinkageStyle) -> list[MarcField]:
        """Returns the 880s, and adds `$6` to their partners. The pairs are numbered in the order of the fields."""
        fields_880: list[MarcField] = []
        pairs_by_tag: Counter[str] = Counter()
        pairs = [self._pairs_by_partner[id(field)] for field in regular_fields if id(field) in self._pairs_by_partner]
        for number_in_record, (partner, partner_script, originals) in enumerate(pairs, start=1):
            pairs_by_tag[partner.tag] += 1
            number = pairs_by_tag[partner.tag] if style.counts_by_tag else number_in_record
            shown_script = partner_script if style.names_both_scripts else ""
            partner.subfields.insert(0, _subfield_6("880", number, shown_script))
            fields_880 += [_as_880(original, number) for original in originals]
        fields_880 += [_as_880(original, _NO_PARTNER) for original in self._without_partner]
        return fields_880


def _match_by_tag(
    partners: Sequence[MarcField], originals: Sequence[MarcField]
) -> Iterator[tuple[MarcField | None, MarcField]]:
    """Yields each original-script field after its partner, if any: the first 500 with the first 500, and so on."""
    for tag in dict.fromkeys(field.tag for field in originals):
        partners_with_tag = [field for field in partners if field.tag == tag]
        originals_with_tag = [field for field in originals if field.tag == tag]
        for partner, original in zip_longest(partners_with_tag, originals_with_tag):
            if original is not None:
                yield partner, original


def _pairable_fields(fields: Sequence[MarcField]) -> list[MarcField]:
    """Returns the fields that can have an 880: no control field, no provenance note and no empty field."""
    return [field for field in fields if field.indicators and field.tag != PROVENANCE and _content(field)]


def _content(field: MarcField) -> list[Subfield]:
    """Returns the subfields that have a value, except `$8`, whose numbers differ each time that a rule runs."""
    return [(code, value) for code, value in field.subfields if value and code != "8"]


def _as_880(original: _OriginalMarc, number: int) -> MarcField:
    field, script = original
    return field._replace(tag="880", subfields=[_subfield_6(field.tag, number, script), *field.subfields])


def _subfield_6(other_tag: str, number: int, script: str) -> Subfield:
    """Returns the `$6` that points to the other field of a pair: `880-01`, `245-01/Cyrl` or `100-02/Arab/r`."""
    linkage = f"{other_tag}-{number:02}"
    if script:
        linkage += f"/{script}"
    if script in RIGHT_TO_LEFT:
        linkage += "/r"
    return "6", linkage
