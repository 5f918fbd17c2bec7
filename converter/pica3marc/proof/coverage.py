"""Says what the records on the sheet cover of the export, and what they do not."""

from collections.abc import Container, Iterator, Sequence

from pica3marc.reporting.html import Content, Html, element, format_html, join_html, markup
from pica3marc.reporting.translation import format_number, gettext, gettext_noop, ngettext

from .export_statistics import ExportStatistics
from .features import REQUIRED_KINDS, Feature, FeatureKind
from .wording import type_name

MOST_FEATURES_NAMED = 200

_HEADINGS: dict[FeatureKind, str] = {
    "finding": gettext_noop("Kinds of finding"),
    "unmapped": gettext_noop("Tags with unmapped data"),
    "type": gettext_noop("Record types"),
    "tag": gettext_noop("Tags"),
    "assumption": gettext_noop("Kinds of assumed value"),
}


class Coverage:
    """The required features of an export, divided into those that the sheet shows and those that it lacks."""

    def __init__(self, statistics: ExportStatistics, shown_features: Container[Feature]) -> None:
        self._statistics = statistics
        self._required = {feature for feature in statistics.features() if feature.is_required}
        self.missing = {feature for feature in self._required if feature not in shown_features}

    def summary(self, records_shown: int, records_read: int) -> str:
        """Returns the sentences that say how many records are shown, and whether they cover everything."""
        count = ngettext(
            "This sheet shows {shown} of {count} record.",
            "This sheet shows {shown} of {count} records.",
            records_read,
            shown=records_shown,
        )
        if self.missing:
            verdict = gettext("It does not have an example of everything that the export contains.")
        elif records_shown:
            verdict = gettext("It has an example of every record type, tag, loss and kind of finding in the records.")
        else:
            return count
        return f"{count} {verdict}"

    def draw_gaps(self, further_idns: Sequence[str]) -> Html:
        """Returns the section that lists what the sheet lacks, and the records that would show it. It may be empty."""
        if not self.missing:
            return markup(None)
        return element(
            "section",
            element("h2", gettext("What this sheet does not show")),
            element("p.muted", gettext("The number in brackets says how many records of the export have it.")),
            element("dl", map(self._draw_kind, REQUIRED_KINDS)),
            _draw_further_records(further_idns),
            id="gaps",
        )

    def _draw_kind(self, kind: FeatureKind) -> Iterator[Html]:
        """Yields the heading and the list for one kind of feature, if the export has any."""
        total = sum(feature.kind == kind for feature in self._required)
        if not total:
            return
        missing = self._statistics.most_common_first(feature for feature in self.missing if feature.kind == kind)
        share = gettext("{shown} of {total} shown", shown=total - len(missing), total=total)
        yield element("dt", element("b", gettext(_HEADINGS[kind])), " ", element("span.muted", share))
        names: list[Content] = [self._name_with_count(feature) for feature in missing[:MOST_FEATURES_NAMED]]
        if len(missing) > MOST_FEATURES_NAMED:
            names.append(gettext("and {count} more", count=len(missing) - MOST_FEATURES_NAMED))
        if names:
            not_shown = format_html(gettext("Not shown: {names}"), names=join_html(", ", names))
            yield element("dd", not_shown, data_kind=kind)
        else:
            yield element("dd.muted", gettext("Nothing is missing."))

    def _name_with_count(self, feature: Feature) -> Content:
        # A finding that only the whole run can give, such as a repeated IDN, has no count of records.
        count = self._statistics.record_counts[feature]
        return [_name_of(feature), f"\xa0({format_number(count)})" if count else None]


def _name_of(feature: Feature) -> Content:
    if feature.kind == "finding":
        level, _, rule = feature.name.partition(" ")
        return [gettext(level), " ", element("code", rule)]
    if feature.kind == "assumption":
        return element("q", gettext(feature.name))
    return type_name(feature.name) if feature.kind == "type" else element("code", feature.name)


def _draw_further_records(idns: Sequence[str]) -> Html | None:
    """Returns the option `--only` for a second sheet, folded away."""
    if not idns:
        return None
    listed = ",".join(idns)
    option = f'--only "{listed}"'  # Without the quotes, PowerShell would read the IDNs as numbers.
    summary = ngettext("{count} record for a second sheet", "{count} records for a second sheet", len(idns))
    return element(
        "details.on-screen",
        element("summary", summary),
        element("p", gettext("To see examples of what is missing, run the same command again with this option:")),
        element("p", element("code", option, id="further")),
    )
