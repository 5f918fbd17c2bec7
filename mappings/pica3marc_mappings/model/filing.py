"""PICA's filing marks: `@` before the first word that files, `{` before a word that does not."""

import re

NON_SORT_BEGIN = "\x98"
NON_SORT_END = "\x9c"

# An @ inside a word (info@example.org) or between blanks is text.
_FILES_FROM_HERE = re.compile(r"(?<![^ ])@(?=[^ ])")
_NO_MARKS = str.maketrans("", "", NON_SORT_BEGIN + NON_SORT_END)
_SKIPPED_WORD = re.compile(r"(?<![^ ])\{([^ {}]+)")


def with_non_sort_marks(text: str) -> str:
    """Returns the text with MARC's non-sort characters in place of the filing marks."""
    if "@" in text:
        skipped, *rest = _FILES_FROM_HERE.split(text)
        if rest:
            text = f"{non_sorting(skipped.strip())} {''.join(rest)}".lstrip(" ")
    if "{" in text and "}" not in text and NON_SORT_BEGIN not in text:
        text = _SKIPPED_WORD.sub(lambda word: non_sorting(word[1]), text)
    return text if "{" not in text else _without_brace_marks(text)


def without_filing_marks(text: str) -> str:
    """Returns the text without filing marks: `Die @Zeit` gives `Die Zeit`."""
    if "@" in text:
        text = _FILES_FROM_HERE.sub("", text)
    return text if "{" not in text else _without_brace_marks(text)


def filing_part(text: str) -> str:
    """Returns the text from the first word that files: `Die @Zeit` gives `Zeit`."""
    return without_filing_marks(_FILES_FROM_HERE.split(text, maxsplit=1)[-1])


def non_sorting(text: str) -> str:
    """Returns the text between MARC's non-sort characters."""
    return f"{NON_SORT_BEGIN}{text}{NON_SORT_END}" if text else ""


def without_non_sort_marks(text: str) -> str:
    """Returns MARC text without its non-sort characters."""
    return text.translate(_NO_MARKS)


def _without_brace_marks(text: str) -> str:
    """Returns the text without its `{` marks. A brace that is closed again is text, and stays."""
    return text if "}" in text else _SKIPPED_WORD.sub(r"\1", text)
