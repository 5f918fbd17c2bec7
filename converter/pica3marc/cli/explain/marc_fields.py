"""What `pica3marc explain` says of a MARC tag."""

from pica3marc.marc.reference import NOTES_ON_MARC_TAGS, place_in, sorted_entries
from pica3marc.marc.targets import Targets
from pica3marc.reporting.translation import gettext
from pica3marc_mappings.tables.dialect import Dialect

from .field_lists import ListedField, list_fields
from .pica_fields import codes_read_for_items
from .text_layout import Answer, join_paragraphs

_MARC_TAGS_OF_ITEMS = ("852", "866", "952")


def explain_marc_tag(tag: str, dialect: Dialect) -> Answer:
    """Returns lists of the PICA fields from which a MARC tag comes. The answer is empty if nothing makes the tag."""
    targets = Targets(dialect)
    sources = []
    sources_in_other_profiles = []
    for entry in sorted_entries(dialect):
        targets_in_tag = [target for target in targets.of_field(entry) if tag in target.tags]
        native_targets = [target for target in targets_in_tag if target.is_native]
        if native_targets:
            sources.append(ListedField(entry, _described_place(tag, place_in(tag, native_targets))))
        elif targets_in_tag or (tag in _MARC_TAGS_OF_ITEMS and codes_read_for_items(entry, dialect)):
            sources_in_other_profiles.append(ListedField(entry))
    if tag in ("LDR", "008"):  # Their sources are listed by position, which is the remark.
        sources.sort(key=lambda source: source.remark)
    heading_of_others = gettext("Only in the profiles other than native, MARC {tag} comes from:", tag=tag)
    paragraphs: list[Answer] = [
        list_fields(gettext("MARC {tag} comes from:", tag=tag), sources),
        list_fields(heading_of_others, sources_in_other_profiles),
        [gettext(NOTES_ON_MARC_TAGS[tag])] if tag in NOTES_ON_MARC_TAGS else [],
    ]
    return join_paragraphs(paragraphs)


def _described_place(tag: str, place: str) -> str:
    """Returns positions with their tag, as in `008/35-37`, and subfields as they are."""
    return f"{tag}{place}" if place.startswith("/") else place
