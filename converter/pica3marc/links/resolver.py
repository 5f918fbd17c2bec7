"""Gives the target of a link one shape, whether it is at hand or known only from an expansion."""

from pica3marc_mappings.dialect import Dialect
from pica3marc_mappings.dnb.codes.scripts import LATIN
from pica3marc_mappings.headings import Heading

from ..model import Field, Record, expanded_title
from .catalogue import Catalogue


def script_of(field: Field) -> str:
    """The script of an original-script field. Empty for Latin script and for unmarked fields."""
    script = field.get("U")
    return "" if script in LATIN else script


class Resolver:
    def __init__(self, dialect: Dialect, catalogue: Catalogue) -> None:
        self._dialect = dialect
        self._catalogue = catalogue

    def expanded(self, field: Field) -> Record | None:
        """The linked title as far as the field itself tells."""
        record = expanded_title(field, self._dialect)
        return record if record.fields() else None

    def title(self, field: Field, *, twins: bool = False) -> Record | None:
        record = self._catalogue.get(field.link)
        if record is None:
            return self.expanded(field)
        if not any(title.get("a") for title in record.fields("021A")):
            # A dependent part has no title, but the expansion of its own link shows that of its set.
            upwards = record.first("021A")
            return self._renamed(record, self.expanded(field) or (self.expanded(upwards) if upwards else None))
        if twins:
            return record
        script = script_of(field)
        return self._in_script(record, script, field) if script else _in_latin(record)

    def _in_script(self, record: Record, script: str, link: Field) -> Record:
        original = [field for field in record if field.get("U") == script]
        latin = _in_latin(record)
        if not any(field.tag == "021A" for field in original):
            return self._renamed(latin, self.expanded(link))
        # A filing title in Latin script must not outrank the title in the script that was asked for.
        replaced = {field.pica3 for field in original} | {"3210", "3220"}
        return record.with_fields([*original, *(field for field in latin if field.pica3 not in replaced)])

    def _renamed(self, record: Record, expansion: Record | None) -> Record:
        """The record under the creator and title of an expansion."""
        if expansion is None or not expansion.first("021A"):
            return record
        naming = self._dialect.linking.naming_tags
        return record.with_fields(
            [*(f for f in expansion if f.pica3 in naming), *(f for f in record if f.pica3 not in naming)]
        )

    def is_at_hand(self, field: Field) -> bool:
        return self._catalogue.get(field.link) is not None

    def authority(self, field: Field) -> Heading | None:
        link = field.link
        # The GND's preferred name is in Latin script, so it cannot stand in for an original-script twin.
        return self._catalogue.authority(link) if link and not script_of(field) else None

    def own_heading(self, field: Field, kind: str) -> Heading:
        """The heading as the field spells or expands it."""
        return self._dialect.linking.heading_of(field, kind)


def _in_latin(record: Record) -> Record:
    if not any(map(script_of, record)):
        return record
    latin_tags = {field.pica3 for field in record if not script_of(field)}
    return record.with_fields(field for field in record if not script_of(field) or field.pica3 not in latin_tags)
