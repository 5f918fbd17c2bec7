"""Rules on concordances (4245)."""

import re
from collections.abc import Iterator

from pica3marc.checks.rule import FOR_DNB, CheckContext, Violation, rule
from pica3marc.migrate.comparing import comparable_text
from pica3marc_mappings.model.record import Record

MOST_CONCORDANCES = 15
_QUOTED_TITLE = re.compile(r'\bvon:? *["„“»«](?P<title>.+)')
_CLOSING_QUOTES = ('"', "“", "”", "«", "»")
_ADDITION = re.compile(r" \[[^\[\]]*\w\]| : ")


def lists_no_concordances(record: Record) -> bool:
    return any("keine 4245" in comparable_text(value) for remark in record.fields("4701") for _, value in remark)


@rule("error", FOR_DNB)
def concordance_limit(subject: CheckContext) -> Iterator[Violation]:
    """A record has more than 15 concordances (4245), or has one although its 4701 says "Keine 4245 ff."."""
    concordances = subject.without_twins("4245")
    if len(concordances) > MOST_CONCORDANCES:
        advice = f'{len(concordances)} concordances: remove them all here, and put "Keine 4245 ff." into 4701'
        yield Violation(concordances[MOST_CONCORDANCES], advice, "4245")
    elif concordances and lists_no_concordances(subject.record):
        yield Violation(concordances[0], 'remove either the concordances or "Keine 4245 ff." in 4701', "4245")


@rule("warning", FOR_DNB)
def concordance_lead_in(subject: CheckContext) -> Iterator[Violation]:
    """The lead-in of 4245 before an IDN is missing, or does not end in "von"."""
    for field in subject.links("4245"):
        lead_in = field.get("a").strip()
        if not lead_in:
            yield Violation(
                field, 'put the volumes before the IDN, as in "3=17 von", or "Zugl. Bd. von"', field.get("9")
            )
        elif lead_in.removesuffix(":").rpartition(" ")[2] != "von":
            yield Violation(field, 'end the lead-in with "von"', lead_in)


@rule("warning", FOR_DNB)
def concordance_title(subject: CheckContext) -> Iterator[Violation]:
    """The title in `{...}` of 4245 is not in quotation marks after "von", or has an addition like `[Schriftenreihe]`.

    The note that points to the subseries names no title, and is exempt.
    """
    for field in subject.fields("4245"):
        text = field.get("r").strip()
        if not text or field.link or comparable_text(text).endswith("der unterreihen"):
            continue
        quoted = _QUOTED_TITLE.search(text)
        if quoted and (addition := _ADDITION.search(quoted["title"])):
            yield Violation(field, "give the title alone, with no explanation or other title information", addition[0])
        elif not quoted or not text.endswith(_CLOSING_QUOTES):
            yield Violation(field, 'put the title in quotation marks after "von", as in {3=17 von "Title"}', text)
