"""Rules on concordances (4245)."""

import re
from collections.abc import Iterator

from pica3marc.checks.concordance_wording import without_captions
from pica3marc.checks.counterparts import is_subseries_note, lists_no_concordances
from pica3marc.checks.rule import FOR_DNB, CheckContext, Violation, rule
from pica3marc.migrate.blocks import MOST_CONCORDANCES
from pica3marc.reporting.registry import MIGRATE

# The title in `3=17 von "Title"`, from after the opening quotation mark to the end.
_QUOTED_TITLE = re.compile(r'\bvon:? *["„“»«](?P<title>.+)')
_CLOSING_QUOTES = ('"', "“", "”", "«", "»")
# An explanation such as ` [Schriftenreihe]`, or the ` : ` before other title information.
_ADDITION = re.compile(r" \[[^\[\]]*\w\]| : ")


@rule("error", FOR_DNB, level_elsewhere="warning", also_in=MIGRATE)
def concordance_limit(context: CheckContext) -> Iterator[Violation]:
    """A record has more than 15 concordances (4245), or has one although its 4701 says "Keine 4245 ff.".

    What to do: Remove the concordances from this record, and keep them only in the related titles.
    """
    concordances = context.without_twins("4245")
    if len(concordances) > MOST_CONCORDANCES:
        advice = f'{len(concordances)} concordances: remove them all here, and put "Keine 4245 ff." into 4701'
        yield Violation(concordances[MOST_CONCORDANCES], advice, "4245")
    elif concordances and lists_no_concordances(context.record):
        yield Violation(concordances[0], 'remove either the concordances or "Keine 4245 ff." in 4701', "4245")


@rule("warning", FOR_DNB)
def concordance_lead_in(context: CheckContext) -> Iterator[Violation]:
    """In 4245, the words before the IDN are missing, or do not end in "von".

    What to do: Type the numbering and "von" before the IDN.
    """
    for field in context.links("4245"):
        lead_in = field.get("a").strip()
        last_word = lead_in.removesuffix(":").split(" ")[-1]
        if not lead_in:
            advice = 'put the volumes before the IDN, as in "3=17 von", or "Zugl. Bd. von"'
            yield Violation(field, advice, field.get("9"))
        elif last_word != "von":
            yield Violation(field, 'end the lead-in with "von"', lead_in)


@rule("warning", FOR_DNB)
def concordance_caption(context: CheckContext) -> Iterator[Violation]:
    """The numbers in 4245 have a word such as `Bd.` before them, as in `Bd. 3=H. 17 von`.

    What to do: Give the numbers alone, as in `3=17 von`.
    """
    for field in context.fields("4245"):
        text = field.get("a") or field.get("r")
        title = _QUOTED_TITLE.search(text)
        volumes = text[: title.start()] if title else text
        bare_volumes = without_captions(volumes)
        if bare_volumes != volumes:
            yield Violation(field, f'give only the numbers: "{bare_volumes.strip()}"', volumes.strip())


@rule("warning", FOR_DNB)
def concordance_title(context: CheckContext) -> Iterator[Violation]:
    """The title in `{...}` of 4245 is not in quotation marks after "von", or has an addition like `[Schriftenreihe]`.

    This rule does not apply to the note `{Bd. zugl. Bd. der Unterreihen}`.

    What to do: Put the title in quotation marks after "von", without the addition.
    """
    for field in context.fields("4245"):
        text = field.get("r").strip()
        if not text or field.link or is_subseries_note(text):
            continue
        quoted = _QUOTED_TITLE.search(text)
        addition = _ADDITION.search(quoted["title"]) if quoted else None
        if addition:
            yield Violation(field, "give the title alone, with no explanation or other title information", addition[0])
        elif not quoted or not text.endswith(_CLOSING_QUOTES):
            yield Violation(field, 'put the title in quotation marks after "von", as in {3=17 von "Title"}', text)
