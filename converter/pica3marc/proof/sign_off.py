"""Draws what a cataloguer marks and signs: the controls below each record, and the facts of the sign-off."""

import hashlib
import json
from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import NamedTuple

from pica3marc.dialects.site_mapping import Site
from pica3marc.reporting.html import Content, Html, element, join_html, markup, start_tag
from pica3marc.reporting.translation import gettext, ngettext, pgettext


class MappingFile(NamedTuple):
    """The file of `--mapping`, as the sign-off names it."""

    name: str
    sha256: str


def mapping_file_of(site: Site) -> MappingFile | None:
    """Returns the name and digest of the site's mapping file, or None if there is no such file."""
    if not site.file:
        return None
    path = Path(site.file)
    # The digest is that of the bytes, so that `sha256sum` gives the same. But a pipe cannot be read a second time.
    content = path.read_bytes() if path.is_file() else site.source.encode()
    return MappingFile(site.file, hashlib.sha256(content).hexdigest())


class RunFacts(NamedTuple):
    """What is being signed off."""

    phrases: Sequence[str]
    """The input, each option that changes the result, the version and the date."""
    mapping: MappingFile | None

    def draw_phrases(self) -> Html:
        return join_html(" · ", (element("bdi", phrase) for phrase in self.phrases))

    def draw_mapping(self) -> Html:
        if self.mapping is None:
            return markup(gettext("None. Only the built-in rules of pica3marc were used."))
        return markup([element("bdi", self.mapping.name), " · SHA-256 ", element("code", self.mapping.sha256)])


def draw_record_controls(record_anchor: str) -> Html:
    """Returns the buttons "Right" and "Query", and the box for a remark."""
    choices: list[Content] = []
    for value, label in (("right", pgettext("mark", "Right")), ("query", pgettext("mark", "Query"))):
        # Without `autocomplete`, Firefox keeps the choice on a reload, even if the file is another sheet by then.
        button = start_tag("input", type="radio", name=record_anchor, value=value, autocomplete="off")
        choices.append(element("label", button, f" {label}"))
    clear = element("button.link.clear", gettext("Remove the mark"), type="button")
    remark = element(
        "span.box.remark",
        contenteditable="plaintext-only",
        role="textbox",
        aria_label=gettext("Remark"),
        data_name=f"{record_anchor}-remark",
    )
    return element("footer", choices, clear, remark)


def script_texts(count: int) -> str:
    """Returns the texts that the page's script writes, as JSON for an attribute.

    `count` is the number of records on the sheet. Every other placeholder gets itself as its value, so that it stays
    for the script to fill.
    """
    texts = {
        "all": ngettext("{count} record", "{count} records", count),
        "some": ngettext("{visible} of {count} record", "{visible} of {count} records", count, visible="{visible}"),
        "marked": gettext("{marked} marked"),
        "tally": ngettext(
            "Of {count} record shown: {right} right, {queried} queried, {open} not marked.",
            "Of {count} records shown: {right} right, {queried} queried, {open} not marked.",
            count,
            right="{right}",
            queried="{queried}",
            open="{open}",
        ),
        "noRemark": gettext("no remark"),
        "fileSuffix": pgettext("end of the name of a saved copy", "marked"),
    }
    return escape(json.dumps(texts, ensure_ascii=False))
