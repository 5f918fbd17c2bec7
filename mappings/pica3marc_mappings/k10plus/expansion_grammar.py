"""The grammar of a title's expansion, where all but the title may be missing:

`Title / Creator ; ID: gnd/1-2. - Edition. - Place : Publisher, 1959- ; ZDB-ID: 3-4`

As in ISBD, each part after `. - ` is called an area. The two grammars at the end name their results `title`, `creator`,
`edition`, `imprint` and `zdb_number`.
"""

import re

import pyparsing as pp
from pyparsing import Opt, Regex, StringEnd, Suppress

from pica3marc_mappings.grammar.elements import keep_whitespace

_YEAR = r"\d\d[\dX]{2}"  # `1959` or `19XX`
_AT_THE_END = "(?= ; ZDB-ID: |$)"
_AT_THE_END_OF_AN_AREA = r"(?=\. - | ; ZDB-ID: |$)"
_CHARACTER_OF_AN_AREA = r"(?:(?!\. - | ; ZDB-ID: ).)"
_CHARACTER_OF_A_NAME = r"(?:(?! / |\. - | ; (?:ZDB-)?ID: ).)"
_FINAL_DATE = rf", [^,:]*?{_YEAR}[^,:]*?{_AT_THE_END}"  # `, [1959]-`
_LIFE_DATES = r" \*[^*]+\*"  # ` *1900-1980*`
# One to four words with no digits, of which the first does not start with a small letter.
_NAME_WORDS = r"(?![a-zäöü])[^\s\d,:$]+(?: [^\s\d,:$/]+){0,3}?"

# A title may have " / " too. Only a number, life dates, a sign or the shape of a person's name shows a creator.
_NAME_WITH_NUMBER = rf"{_CHARACTER_OF_A_NAME}++ ; ID: gnd/[\dX-]+"
_NAME_WITH_LIFE_DATES_BEFORE_DATE = f"{_CHARACTER_OF_A_NAME}+?{_LIFE_DATES}(?={_FINAL_DATE})"
_HAS_SIGN_OR_LIFE_DATES = rf"(?={_CHARACTER_OF_A_NAME}*?(?:\$[A-Za-z]|{_LIFE_DATES}))"
_NAME_WITH_SIGN_OR_LIFE_DATES = f"{_HAS_SIGN_OR_LIFE_DATES}{_CHARACTER_OF_A_NAME}++{_AT_THE_END_OF_AN_AREA}"
_SURNAME_AND_FORENAME = f"{_NAME_WORDS}, {_NAME_WORDS}(?:{_AT_THE_END_OF_AN_AREA}|(?={_FINAL_DATE}))"
_EVIDENT_CREATOR = "|".join(
    (_NAME_WITH_NUMBER, _NAME_WITH_LIFE_DATES_BEFORE_DATE, _NAME_WITH_SIGN_OR_LIFE_DATES, _SURNAME_AND_FORENAME)
)

# With no creator before it, an area must show by its form that it is no part of the title.
# An imprint is the last area, and has " : " or a year.
_IMPRINT = f"(?={_CHARACTER_OF_AN_AREA}*?(?: : |{_YEAR})){_CHARACTER_OF_AN_AREA}++{_AT_THE_END}"
# An edition has a digit, or a word such as "Aufl.", "ed." or "Nachdr.".
_WORD_FOR_AN_EDITION = r"(?i:aufl|ausg|\b[eé]d|dr\b|druck|print|vers|fass)"
_EDITION = rf"(?={_CHARACTER_OF_AN_AREA}*?(?:\d|{_WORD_FOR_AN_EDITION})){_CHARACTER_OF_AN_AREA}++"


def _named_text(pattern: str, name: str) -> pp.ParserElement:
    return Regex(pattern, re.DOTALL)(name)


title_before_creator = _named_text(f".+?(?= / (?:{_EVIDENT_CREATOR}))", "title") + Suppress(" / ")
title_before_areas = _named_text(rf".+?(?=\. - (?:{_EDITION}\. - )?{_IMPRINT})", "title")
title_alone = _named_text(f".+?{_AT_THE_END}", "title")
creator = _named_text(_EVIDENT_CREATOR, "creator")

next_area = Suppress(". - ")
imprint = next_area + _named_text(_IMPRINT, "imprint")
edition = next_area + _named_text(rf".+?(?=\. - {_IMPRINT}| ; ZDB-ID: |$)", "edition")
# A title with no place and publisher has its date straight after the creator.
punctuation = Suppress(Regex("(?! ; ZDB-ID: )[,.;:]? *"))
rest_of_imprint = punctuation + _named_text(f".+?{_AT_THE_END}", "imprint")
areas = imprint | (edition + Opt(imprint)) | rest_of_imprint

zdb_number = Suppress(" ; ZDB-ID: ") + _named_text(r"\S+", "zdb_number")
end = Opt(zdb_number) + StringEnd()

title_and_creator = title_before_creator + creator + Opt(areas) + end
with_imprint = keep_whitespace(title_and_creator | (title_before_areas + areas + end) | (title_alone + end))
"""For the fields whose expansions show an imprint."""
without_imprint = keep_whitespace(title_and_creator | (title_alone + end))
"""For the other fields, in which `. - ` is part of the title unless a creator stands before it."""
