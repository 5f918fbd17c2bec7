"""The grammar of a title's expansion, where all but the title may be missing:

`Title / Creator ; ID: gnd/1-2. - Edition. - Place : Publisher, 1959- ; ZDB-ID: 3-4`
"""

import re

import pyparsing as pp
from pyparsing import Opt, Regex, StringEnd, Suppress

_DATE_ALONE = r", [^,:]*?\d\d[\dX]{2}[^,:]*?(?= ; ZDB-ID: |$)"
_AREA_ENDS = r"(?=\. - | ; ZDB-ID: |$)"
_IN_AN_AREA = r"(?:(?!\. - | ; ZDB-ID: ).)"
_IN_A_NAME = r"(?:(?! / |\. - | ; (?:ZDB-)?ID: ).)"
_NAME_WORDS = r"(?![a-zäöü])[^\s\d,:$]+(?: [^\s\d,:$/]+){0,3}?"

# A title may have " / " too. Only a number, life dates, a sign or the shape of a person's name shows a creator.
_EVIDENT_CREATOR = "|".join(
    (
        rf"{_IN_A_NAME}++ ; ID: gnd/[\dX-]+",
        rf"{_IN_A_NAME}+? \*[^*]+\*(?={_DATE_ALONE})",
        rf"(?={_IN_A_NAME}*?(?:\$[A-Za-z]| \*[^*]+\*)){_IN_A_NAME}++{_AREA_ENDS}",
        rf"{_NAME_WORDS}, {_NAME_WORDS}(?:{_AREA_ENDS}|(?={_DATE_ALONE}))",
    )
)


def _text(pattern: str, name: str) -> pp.ParserElement:
    return Regex(pattern, re.DOTALL)(name)


title_before_creator = _text(rf".+?(?= / (?:{_EVIDENT_CREATOR}))", "title") + Suppress(" / ")
creator = _text(_EVIDENT_CREATOR, "creator")
zdb_number = Suppress(" ; ZDB-ID: ") + _text(r"\S+", "zdb_number")
next_area = Suppress(". - ")

# With no creator before it, an area must show by its form that it is no part of the title.
_IMPRINT = rf"(?={_IN_AN_AREA}*?(?: : |\d\d[\dX]{{2}})){_IN_AN_AREA}++(?= ; ZDB-ID: |$)"
_EDITION = rf"(?={_IN_AN_AREA}*?(?:\d|(?i:aufl|ausg|\b[eé]d|dr\b|druck|print|vers|fass))){_IN_AN_AREA}++"
title_before_areas = _text(rf".+?(?=\. - (?:{_EDITION}\. - )?{_IMPRINT})", "title")
title = _text(".+?(?= ; ZDB-ID: |$)", "title")
imprint = next_area + _text(_IMPRINT, "imprint")
edition = next_area + _text(rf".+?(?=\. - {_IMPRINT}| ; ZDB-ID: |$)", "edition")
# A title with no place and publisher has its date straight after the creator.
rest_of_imprint = Suppress(Regex("(?! ; ZDB-ID: )[,.;:]? *")) + _text(".+?(?= ; ZDB-ID: |$)", "imprint")
areas = imprint | (edition + Opt(imprint)) | rest_of_imprint

_end = Opt(zdb_number) + StringEnd()
with_imprint: pp.ParserElement = (
    (title_before_creator + creator + Opt(areas) + _end) | (title_before_areas + areas + _end) | (title + _end)
)
without_imprint: pp.ParserElement = (title_before_creator + creator + Opt(areas) + _end) | (title + _end)
for _grammar in (with_imprint, without_imprint):
    _grammar.leave_whitespace().parse_with_tabs()
