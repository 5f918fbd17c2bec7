"""PICA's filing marks: `@` before the first word that files, `{` before a word that does not."""

import re

NON_SORT_BEGIN = "\x98"
NON_SORT_END = "\x9c"

# An @ inside a word (info@example.org) or between blanks is text.
_FILES_FROM_HERE = re.compile(r"(?<![^ ])@(?=[^ ])")
_NO_MARKS = str.maketrans("", "", NON_SORT_BEGIN + NON_SORT_END)
_SKIPPED_WORD = re.compile(r"(?<![^ ])\{([^ {}]+)")


def with_non_sort_marks(text: str) -> str:
    """The text with MARC's non-sort characters in place of the filing marks."""
    if "@" in text:
        skipped, *rest = _FILES_FROM_HERE.split(text)
        if rest:
            text = f"{non_sorting(skipped.strip())} {''.join(rest)}".lstrip(" ")
    if "{" in text and "}" not in text and NON_SORT_BEGIN not in text:
        text = _SKIPPED_WORD.sub(lambda word: non_sorting(word[1]), text)
    return text if "{" not in text else _unbraced(text)


def without_filing_marks(text: str) -> str:
    """The text without filing marks."""
    if "@" in text:
        text = _FILES_FROM_HERE.sub("", text)
    return text if "{" not in text else _unbraced(text)


def filing_part(text: str) -> str:
    """The text from the first word that files."""
    return without_filing_marks(_FILES_FROM_HERE.split(text, maxsplit=1)[-1])


def non_sorting(text: str) -> str:
    return f"{NON_SORT_BEGIN}{text}{NON_SORT_END}" if text else ""


def without_non_sort_marks(text: str) -> str:
    """MARC text without its non-sort characters."""
    return text.translate(_NO_MARKS)


def _unbraced(text: str) -> str:
    """A brace that is closed is text, not a mark."""
    return text if "}" in text else _SKIPPED_WORD.sub(r"\1", text)
