"""Gives the words, in the page's language, that several parts of the sheet need."""

from pica3marc.reporting.assumptions import assumption_in
from pica3marc.reporting.findings import Finding
from pica3marc.reporting.html import Content, Html, element
from pica3marc.reporting.translation import ENGLISH, current_language, gettext, pgettext

from .tracing.output_fields import ITEM_ROW


def type_name(record_type: str) -> Content:
    """Returns a record type as code, or the words for a record that has none."""
    return element("code", record_type) if record_type else gettext("no type")


def marc_tag_name(tag: str) -> str:
    """Returns a MARC tag as it is, or the word that stands in its place for a row of the table of items."""
    return pgettext("of the table of items", "row") if tag == ITEM_ROW else tag


def finding_message(finding: Finding) -> Html:
    """Returns the message of a finding. That of an assumption is translated, and any other is marked as English."""
    if assumption := assumption_in(finding):
        _, _, colon_and_value = finding.message.partition(str(assumption))
        message = gettext("the record has {assumption}", assumption=gettext(str(assumption)))
        return element("bdi", message + colon_and_value)
    return element("bdi", finding.message, lang=None if current_language() == ENGLISH else ENGLISH)
