"""What `pica3marc explain` says of a kind of finding, and how it shows a single one."""

from pica3marc.checks.rules import RULES, all_finding_kinds, explanation_of
from pica3marc.dialects.shipped import title_of
from pica3marc.reporting.findings import Finding
from pica3marc.reporting.registry import FindingKind
from pica3marc.reporting.translation import ENGLISH, current_language, gettext
from pica3marc_mappings.model.text import join_nonempty

from .text_layout import Answer, join_paragraphs


def explain_finding_kind(name: str) -> Answer:
    """Returns what a finding means and what to do about it. The answer is empty for an unknown name."""
    if name not in all_finding_kinds():
        return []
    kind = all_finding_kinds()[name]
    meaning, advice = explanation_of(name)
    paragraphs: list[Answer] = [
        [f"{name}: {_heading(kind)}"],
        [meaning],
        [gettext("What to do: {advice}", advice=advice)],
        [gettext("Reported by: {commands}", commands=", ".join(kind.commands))],
    ]
    return join_paragraphs(paragraphs)


def _heading(kind: FindingKind) -> str:
    """Returns the words after the name: the level, and for a rule of `check` the catalogues that it is for."""
    level = gettext(" or ").join(map(gettext, kind.levels))
    check_rule = next((rule for rule in RULES if rule.name == kind.name), None)
    if check_rule is None:
        return gettext("a finding with the level {level}", level=level)
    if not check_rule.holds_for:
        return gettext("a rule of `pica3marc check` with the level {level}", level=level)
    dialects = gettext(" and ").join(map(title_of, check_rule.holds_for))
    return gettext("a rule of `pica3marc check` with the level {level}, for {dialects}", level=level, dialects=dialects)


def describe_finding(finding: Finding) -> str:
    """Returns the line for one finding. It names a place only if the finding is about a file."""
    place = finding.file
    if finding.file and finding.line:
        place += f":{finding.line}"
    return join_nonempty(": ", place, gettext(finding.level), message_of(finding))


def message_of(finding: Finding) -> str:
    """Returns the message with the finding's name. Messages are English, so another language gets the meaning first."""
    text = finding.message
    kind = all_finding_kinds().get(finding.rule)  # A site's function may use a name of its own.
    if kind and current_language() != ENGLISH:
        text = gettext("{meaning} (Message in English: {message})", meaning=gettext(kind.meaning), message=text)
    return f"{text} [{finding.rule}]"
