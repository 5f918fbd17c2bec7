"""The rule on RDA's content, media and carrier types."""

from collections.abc import Iterator

from pica3marc.checks.rule import FOR_BOTH, CheckContext, Violation, rule
from pica3marc.migrate.comparing import comparable_text
from pica3marc_mappings.shared.codes.rda_types import CARRIER_TYPES, CONTENT_TYPES, MEDIA_TYPES

_TERMS = {"0501": CONTENT_TYPES, "0502": MEDIA_TYPES, "0503": CARRIER_TYPES}
_CODES = {tag: {comparable_text(term): code for code, term in terms.items()} for tag, terms in _TERMS.items()}


@rule("warning", FOR_BOTH)
def type_term_mismatch(context: CheckContext) -> Iterator[Violation]:
    """The term of a content, media or carrier type (0501-0503) does not agree with its code.

    What to do: Correct the code or the term. pica3marc uses the code for the fixed fields of MARC.
    """
    for field in context.fields("0501-0503"):
        term = field.get("a").strip()
        code = field.get("b").strip()
        code_of_term = _CODES[field.pica3].get(comparable_text(term))
        if code and code_of_term and code != code_of_term:
            advice = f"type {term}$b{code_of_term}"
            if term_of_code := _TERMS[field.pica3].get(code):
                advice += f", or {term_of_code}$b{code} if the code is right"
            yield Violation(field, advice, f"$b{code}")
