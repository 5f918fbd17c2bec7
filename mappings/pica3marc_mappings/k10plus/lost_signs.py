"""Reads the expansions of an export that has blanks in place of their inner signs, such as `$b` or `$n`.

`with_signs_restored` puts back the signs that the shape of a heading shows. `may_lack_signs` tells whether a
heading may still lack some.
"""

import re

from pica3marc_mappings.model.headings import PERSONS, Heading
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import EXPANSION

GND_NUMBER_MARK = " ; ID: gnd/"

# The title of a work follows the GND number of its creator, or the life dates of a creator that has none.
_CREATOR_AND_TITLE = re.compile(r"(?P<creator>.+?(?: ; ID: gnd/[\dX-]+| \*[^*]*\d[^*]*\*)) (?!; )(?P<title>.+)")
# `Okko II. Brackum, Graf`
_RULER = re.compile(r"(?P<name>[^,]+?) (?P<numbering>[IVX]+\.)(?: (?P<epithet>[^*;].*?))?(?P<rest> \*.*| ; ID: .*|)")
# `Sieltag Veranstaltung 6. 2020 Husum`: all between the name and the date may be missing, and so may the place.
_CONFERENCE = re.compile(
    r"(?P<a>.+?)"
    r"(?: (?P<g>Veranstaltung))?"
    r"(?: (?P<n>\d{1,3}\.?(?:[-/]\d{1,3}\.?)?))?"
    r" (?P<d>(?:\d\d\.\d\d\.(?:\d{4})?-)?(?:\d\d\.\d\d\.)?(?:1[4-9]|20)\d\d(?:[-/]\d{2,4})?)"
    r"(?: (?P<c>\D+))?"
)
_WORDS_OF_A_CONFERENCE = re.compile(
    r"(?:tagung|[ck]onferenz|conference|[ck]ongress|congr[eè]s|symposi(?:um|on)|workshop|[ck]ollo(?:quium|que)|meeting"
    r"|ausstellung|konzil|festival|biennale|convegno|congres+o)\b",
    re.IGNORECASE,
)
# Words that end a person's name as an epithet, which would have `$l`.
_EPITHET = re.compile(
    r" (?:Heilige|Selige|Papst|Kaiser|König|(?:Erz)?[Hh]erzog|(?:Kur)?[Ff]ürst|Prinz|Gr[aä]f|Frei(?:herr|frau)|Baron"
    r"|(?:Erz)?[Bb]ischof|Familie)(?:r|in|essin)?\b"
)


def with_signs_restored(text: str, kind: str) -> str:
    """Returns a heading with the signs that its shape shows. `kind` is the GND type that the field is for, if any."""
    if "$" in text:
        return text
    work = _CREATOR_AND_TITLE.fullmatch(text) if kind in ("u", "") else None
    if work:
        return f"{work['creator']}$a{work['title']}"
    if kind == "p" or (not kind and " *" in text):
        return _person_with_signs(text)
    if kind in ("b", "f", ""):
        name, mark, number = text.partition(GND_NUMBER_MARK)
        return _conference_with_signs(name) + mark + number
    return text


def _person_with_signs(text: str) -> str:
    """Returns a name with `$P`, if it is that of a ruler or a GND name that has no surname."""
    if ruler := _RULER.fullmatch(text):
        epithet = f"$l{ruler['epithet']}" if ruler["epithet"] else ""
        return f"$P{ruler['name']}$n{ruler['numbering']}{epithet}{ruler['rest']}"
    name, mark, _ = text.partition(GND_NUMBER_MARK)
    name_without_dates, _, _ = name.partition(" *")
    return f"$P{text}" if mark and "," not in name_without_dates else text


def _conference_with_signs(name: str) -> str:
    """Returns a name with `$g $n $d $c`, if it is that of a conference. A year alone may be part of any name."""
    match = _CONFERENCE.fullmatch(name)
    if not match:
        return name
    has_ordinal = bool(match["n"]) and match["n"].endswith(".")
    has_number_and_place = match["n"] and match["c"]
    has_word_and_place = _WORDS_OF_A_CONFERENCE.search(match["a"]) and match["c"]
    if not (match["g"] or has_ordinal or has_number_and_place or has_word_and_place):
        return name
    return match["a"] + "".join(f"${code}{match[code]}" for code in "gndc" if match[code])


def may_lack_signs(field: Field, heading: Heading) -> bool:
    """Returns whether a heading from an expansion as text has a blank where a unit, qualifier or part could start."""
    text = field.get(EXPANSION)
    if not text or "$" in text or heading.kind == "s":  # The fields for terms of a list write no qualifier.
        return False
    if heading.kind not in PERSONS:
        return any(" " in value for _, value in (*heading.name, *heading.work))
    may_have_epithet = any(
        (code in "aP" and " " in value) or (code == "d" and _EPITHET.search(f" {value}"))
        for code, value in heading.name
    )
    return may_have_epithet or any(" " in value for _, value in heading.work)
