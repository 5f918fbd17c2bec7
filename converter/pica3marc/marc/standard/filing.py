"""Articles: counted in the non-filing indicator, or left out where a field has none."""

import re
import unicodedata

from pica3marc_mappings.model.filing import NON_SORT_BEGIN, NON_SORT_END
from pica3marc_mappings.tables.rules import MarcField

from .title import Title

# Which of the two indicators counts the characters to skip.
COUNTING_INDICATOR = {
    **dict.fromkeys(("130", "630", "730", "740"), 0),
    **dict.fromkeys(("222", "240", "242", "243", "245", "830"), 1),
}
# PICA needs a blank after an elided article (L' @amour, al- @Qahira). The title itself has none.
BLANK_AFTER_ELISION = re.compile(f"{NON_SORT_END}(?<=[^ ]['’ʼ-]{NON_SORT_END}) ")
_ARTICLE = re.compile(f"([\\[(\"'„“»«¿¡]*){NON_SORT_BEGIN}([^{NON_SORT_END}]*){NON_SORT_END}( ?)")
_PUNCTUATION = re.compile(r"""[ \[(<"'„“”‚‘’»«›‹¿¡.…-]*""")
# A name that does not file at all, such as [s.n.], has the mark at its end.
_MARK_AT_THE_END = re.compile(r" ?@(?=$|,| [:;] )")


def with_filing_indicator(field: MarcField, title: Title) -> MarcField:
    """Punctuation between the article and the first word that files counts too."""
    position = COUNTING_INDICATOR.get(field.tag, 0)
    counted = field.indicators[position]
    text = field.get("a")
    if NON_SORT_END in text:
        text = BLANK_AFTER_ELISION.sub(NON_SORT_END, text)
        if not (article := _ARTICLE.match(text)):
            return field
        skipped, rest = "".join(article.groups()), text[article.end() :]
    elif counted in "123456789":
        skipped, rest = text[: int(counted)], text[int(counted) :]
    else:
        return field
    signs = _PUNCTUATION.match(rest)
    count = len(unicodedata.normalize(title.form, skipped))
    count += signs.end() if signs and count + signs.end() <= 9 else 0
    if count > 9:
        return field
    return field._replace(indicators=f"{field.indicators[:position]}{count}{field.indicators[position + 1 :]}")


def without_article(field: MarcField, title: Title) -> MarcField:
    subfields = [(code, _from_filing_word(value) if code == "a" else value) for code, value in field.subfields]
    return MarcField(field.tag, field.indicators, subfields)


def _from_filing_word(text: str) -> str:
    """What does not file may be more than an article, such as a number that is spelled out after it."""
    article = _ARTICLE.match(text)
    if not article or not re.fullmatch(r"[^\W\d]{1,5}['’ʼ-]?|['’][a-z]", article[2]):
        return text
    rest = text[article.end() :]
    is_lower_case = rest.partition(" ")[0].islower()
    return article[1] + (rest[:1].upper() + rest[1:] if is_lower_case else rest) if rest else text


def without_stray_mark(field: MarcField, title: Title) -> MarcField:
    codes = "ab" if field.tag < "700" else "d"
    for code, value in field.subfields:
        if "@" in value and code in codes:
            cleaned = ((c, _MARK_AT_THE_END.sub("", text) if c in codes else text) for c, text in field.subfields)
            return MarcField(field.tag, field.indicators, [pair for pair in cleaned if pair[1]])
    return field
