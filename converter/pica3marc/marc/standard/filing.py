"""Handles articles that do not file: they are counted in the non-filing indicator, or dropped if a field has none.

The mapping puts such an article between two control characters, which the comments here show as ‹ and ›.
"""

import re
import unicodedata

from pica3marc_mappings.model.filing import NON_SORT_BEGIN, NON_SORT_END
from pica3marc_mappings.tables.rules import MarcField

from .context import ProfileContext

# The position, 0 or 1, of the indicator that counts the characters to skip.
NON_FILING_INDICATOR = {
    **dict.fromkeys(("130", "630", "730", "740"), 0),
    **dict.fromkeys(("222", "240", "242", "243", "245", "830"), 1),
}
_HIGHEST_COUNT = 9

# The `› ` of `‹L'› amour` and `‹al-› Qahira`. PICA needs this blank before its `@`, but the title has none.
BLANK_AFTER_ELISION = re.compile(f"{NON_SORT_END}(?<=[^ ]['’ʼ-]{NON_SORT_END}) ")
# The start of `‹Die› Flut` or of `[‹Die› Flut]`.
_NON_FILING_START = re.compile(
    f"(?P<opening_signs>[\\[(\"'„“»«¿¡]*){NON_SORT_BEGIN}(?P<article>[^{NON_SORT_END}]*){NON_SORT_END}(?P<blank> ?)"
)
# A short word that can be an article: `Die`, `L'`, `al-`, or the Dutch `'t`.
_ARTICLE = re.compile(r"[^\W\d]{1,5}['’ʼ-]?|['’][a-z]")
# Blanks, brackets, quotation marks and dots, which do not file at the start of a title.
_NON_FILING_SIGNS = """ [(<"'„“”‚‘’»«›‹¿¡.…-"""
# The `@` of `[s.n.] @`, at the end of a value or before a separator. It says that nothing of the name files.
_TRAILING_FILING_MARK = re.compile(r" ?@(?=$|,| [:;] )")


def set_non_filing_indicator(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns the field with the number of characters to skip in its indicator: 4 for `‹Die› Flut`.

    Punctuation between the article and the first word that files counts too, as long as the sum is a single digit.
    """
    position = NON_FILING_INDICATOR.get(field.tag, 0)
    parts = _split_off_non_filing_start(field.get("a"), field.indicators[position])
    if parts is None:
        return field
    skipped, rest = parts
    count = len(unicodedata.normalize(context.form, skipped))
    if count > _HIGHEST_COUNT:
        return field
    following_signs = len(rest) - len(rest.lstrip(_NON_FILING_SIGNS))
    if count + following_signs <= _HIGHEST_COUNT:
        count += following_signs
    indicators = list(field.indicators)
    indicators[position] = str(count)
    return field._replace(indicators="".join(indicators))


def _split_off_non_filing_start(title: str, indicator: str) -> tuple[str, str] | None:
    """Returns the start that does not file and the rest, by the title's marks or else by the mapped indicator."""
    if NON_SORT_END in title:
        title = BLANK_AFTER_ELISION.sub(NON_SORT_END, title)
        start = _NON_FILING_START.match(title)
        if start is None:
            return None
        return start["opening_signs"] + start["article"] + start["blank"], title[start.end() :]
    if indicator in "123456789":
        count = int(indicator)
        return title[:count], title[count:]
    return None


def drop_article(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns the field without the article at the start of `$a`: `‹Die› andere Frage` gives `Andere Frage`."""
    subfields = [(code, _without_article(value) if code == "a" else value) for code, value in field.subfields]
    return field._replace(subfields=subfields)


def _without_article(title: str) -> str:
    start = _NON_FILING_START.match(title)
    # What does not file may be more than an article, such as the number in `‹100› [Hundert] Siele`. That stays.
    if not start or not _ARTICLE.fullmatch(start["article"]):
        return title
    rest = title[start.end() :]
    if not rest:
        return title
    first_word, _, _ = rest.partition(" ")
    if first_word.islower():  # A word such as `eBook` keeps its spelling.
        rest = rest[0].upper() + rest[1:]
    return start["opening_signs"] + rest


def drop_trailing_filing_mark(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns an imprint or a link without the `@` after a place or a publisher, as in `[S.l.] @`."""
    imprint_codes = "ab" if field.tag in ("260", "264") else "d"
    if not any(code in imprint_codes and "@" in value for code, value in field.subfields):
        return field
    subfields = []
    for code, value in field.subfields:
        if code in imprint_codes:
            value = _TRAILING_FILING_MARK.sub("", value)
        if value:
            subfields.append((code, value))
    return field._replace(subfields=subfields)
