"""Turns a GND record in MARC 21 into PICA+. It reads the form that the GND has had since 2017, and the one before."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from pica3marc.pica.frames import Frame
from pica3marc_mappings.model.filing import NON_SORT_BEGIN, NON_SORT_END, without_non_sort_marks
from pica3marc_mappings.model.headings import PERSONS
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import MarcField

from .marc_files import MarcAuthority
from .short_record import PlusField, as_normalized_plus

GND_ISIL = "DE-588"
REDIRECT = "Umlenkung"


class _HeadingKind(NamedTuple):
    gnd_type: str
    """The letter after the T of the record type."""
    name_tag: str
    """The PICA+ tag of the preferred name."""
    creator_tag: str
    """The PICA+ tag of such a name where it is that of a work's creator."""


_KINDS_BY_TAG = {
    "100": _HeadingKind("p", "028A", "028R"),
    "110": _HeadingKind("b", "029A", "029R"),
    "111": _HeadingKind("f", "030A", "030R"),
    "130": _HeadingKind("u", "022A", "029R"),
    "150": _HeadingKind("s", "041A", "029R"),
    "151": _HeadingKind("g", "065A", "065R"),
}
# The MARC codes that differ in PICA+. A person's dates have no code in a name, and `C` keeps them apart.
_NAME_CODES_BY_TAG = {"100": {"b": "n", "c": "l", "d": "C"}, "111": {"e": "b"}}
_WORK_CODES = {"t": "a", "k": "h"}
# The tag and first indicator of a heading show a family, and an organ of a jurisdiction.
_ENTITY_CODES_BY_INDICATOR = {("100", "3"): ["pif"], ("110", "1"): ["kio"]}

_NOT_SORTED = f"{NON_SORT_BEGIN}(?P<words>[^{NON_SORT_END}]+){NON_SORT_END}"
_ARTICLE = re.compile(f"{_NOT_SORTED} ?(?=.)")  # `‹Die› Flut`
_NAME_PREFIX = re.compile(f" ?{_NOT_SORTED}$")  # `Alt, Adele ‹von›`


def frame_of(record: MarcAuthority, isil: str, file: str) -> Frame:
    """Returns the short form of the record, for links in the catalogue with this ISIL."""
    fields = record.fields
    heading = next((field for field in fields if field.tag in _KINDS_BY_TAG), None)
    gnd_type = _gnd_type(fields, heading)
    entity_codes = _type_codes(fields, "gndspec", code_in_079="v")
    if heading and not entity_codes:
        entity_codes = _entity_codes_by_indicator(heading)
    plus_fields = [
        _last_change(fields),
        PlusField("002@", [("0", f"T{gnd_type}{_cataloguing_level(fields)}")]),
        PlusField("003@", [("0", _idn(fields, isil))]),
        PlusField("004B", [("a", code) for code in entity_codes]),
        PlusField("007K", [("0", _number_from(GND_ISIL, _values(fields, "035", "a")))]),
    ]
    if heading:
        plus_fields += _heading_fields(heading)
    for field in fields:
        if field.tag == "682" and field.get("i") == REDIRECT:
            plus_fields.append(_redirect_field(field, gnd_type, isil))
    return Frame("plus", as_normalized_plus(plus_fields), file, record.line)


def _values(fields: list[MarcField], tag: str, wanted: str) -> list[str]:
    """Returns the values with this tag and code. The code of a control field's value is ""."""
    return [value.strip() for field in fields if field.tag == tag for code, value in field.subfields if code == wanted]


def _number_from(isil: str, numbers: Iterable[str]) -> str:
    """Returns the first number with this source, or "". For DE-588, `(DE-588)11-1` gives `11-1`."""
    prefix = f"({isil})"
    return next((number.removeprefix(prefix) for number in numbers if number.startswith(prefix)), "")


def _idn(fields: list[MarcField], isil: str) -> str:
    """Returns the record's number in the catalogue with this ISIL, or "". Links know it by no other."""
    if _values(fields, "003", "") == [isil]:
        control_numbers = _values(fields, "001", "")
        return control_numbers[0] if control_numbers else ""
    return _number_from(isil, _values(fields, "035", "a"))


def _last_change(fields: list[MarcField]) -> PlusField:
    """Returns 005 as 001B: `20250131120000.0` gives `$09999:31-01-25$t12:00:00.000`."""
    stamp = "".join(_values(fields, "005", ""))
    subfields = []
    if stamp:
        subfields.append(("0", f"9999:{stamp[6:8]}-{stamp[4:6]}-{stamp[2:4]}"))
    if len(stamp) >= len("yyyymmddhhmmss"):
        subfields.append(("t", f"{stamp[8:10]}:{stamp[10:12]}:{stamp[12:14]}.000"))
    return PlusField("001B", subfields)


def _type_codes(fields: list[MarcField], source: str, code_in_079: str) -> list[str]:
    """Returns the codes of the 075 that has this source in `$2`, or else those of the older form in 079."""
    fields_from_source = [field for field in fields if field.get("2") == source]
    return _values(fields_from_source, "075", "b") or _values(fields, "079", code_in_079)


def _gnd_type(fields: list[MarcField], heading: MarcField | None) -> str:
    """Returns the letter of the record type. The heading decides, but cannot tell a mere name (n) from a person (p)."""
    stated_type = "".join(_type_codes(fields, "gndgen", code_in_079="b"))[:1]
    if heading is None:
        return stated_type or "p"
    if heading.get("t"):
        return "u"
    type_of_heading = _KINDS_BY_TAG[heading.tag].gnd_type
    return "n" if stated_type == "n" and type_of_heading == "p" else type_of_heading


def _cataloguing_level(fields: list[MarcField]) -> str:
    """Returns the character of the level, from `042 $agnd1` or from the older `079 $c1`."""
    levels = [code.removeprefix("gnd") for code in _values(fields, "042", "a") if code.startswith("gnd")]
    return "".join(levels or _values(fields, "079", "c"))[:1]


def _entity_codes_by_indicator(heading: MarcField) -> list[str]:
    return _ENTITY_CODES_BY_INDICATOR.get((heading.tag, heading.indicators[0]), [])


def _heading_fields(heading: MarcField) -> Iterator[PlusField]:
    """Yields the preferred name, and a work's creator or a person's dates, which PICA+ has in fields of their own."""
    subfields = [_in_current_form(code, value) for code, value in heading.subfields]
    codes = [code for code, _ in subfields]
    title_start = codes.index("t") if "t" in codes else len(codes)
    name = _name_subfields(heading, subfields[:title_start])
    title = subfields[title_start:]
    name_tag = _KINDS_BY_TAG[heading.tag].name_tag
    if title:
        yield PlusField("022A", [(_WORK_CODES.get(code, code), _with_filing_mark(value)) for code, value in title])
        yield _creator_field(heading, name)
    elif heading.tag == "100":
        yield PlusField(name_tag, [(code, value) for code, value in name if code != "C"])
        if dates := heading.get("d"):
            yield PlusField("060R", [("c", dates), ("4", "datl")])
    else:
        yield PlusField(name_tag, name)


def _creator_field(heading: MarcField, name: list[Subfield]) -> PlusField:
    """Returns the field for the creator of a work. A jurisdiction with no subordinate unit is a place in the GND."""
    is_place = heading.tag == "110" and heading.indicators[0] == "1" and "b" not in dict(name)
    kind = _KINDS_BY_TAG["151" if is_place else heading.tag]
    entity_codes = [("V", code) for code in _entity_codes_by_indicator(heading)]
    return PlusField(kind.creator_tag, [("7", f"T{kind.gnd_type}"), *entity_codes, *name, ("4", "aut1")])


def _in_current_form(code: str, value: str) -> Subfield:
    """Returns `$gText` for the older `$9g:Text`. Any other subfield with a digit becomes a remark, `$v`."""
    if code == "9" and value.startswith("g:"):
        return "g", value.removeprefix("g:")
    if code in "0123456789":
        return "v", value
    return code, value


def _name_subfields(heading: MarcField, subfields: list[Subfield]) -> list[Subfield]:
    """Returns the subfields of a name with the codes of PICA+."""
    plus_codes = _NAME_CODES_BY_TAG.get(heading.tag, {})
    name: list[Subfield] = []
    for code, value in subfields:
        if code == "a" and heading.tag == "100":
            name += _split_personal_name(value, is_inverted=heading.indicators[0] != "0")
        else:
            name.append((plus_codes.get(code, code), _with_filing_mark(value)))
    return name


def _split_personal_name(text: str, *, is_inverted: bool) -> list[Subfield]:
    """Returns the parts of a name: `Alt, Adele ‹von›` gives `$aAlt$dAdele$cvon`."""
    prefix = ""
    if match := _NAME_PREFIX.search(text):
        prefix = match["words"]
        text = text[: match.start()]
    text = _with_filing_mark(text)
    if not is_inverted:
        return [("P", text), ("c", prefix)]
    surname, _, forenames = text.partition(", ")
    return [("a", surname), ("d", forenames), ("c", prefix)]


def _with_filing_mark(text: str) -> str:
    """Returns the text with PICA's mark in place of MARC's: `‹Die› Flut` gives `Die @Flut`."""
    if article := _ARTICLE.match(text):
        text = f"{article['words'].rstrip()} @{text[article.end() :]}"
    return without_non_sort_marks(text)


def _redirect_field(field: MarcField, gnd_type: str, isil: str) -> PlusField:
    """Returns a 682 as the link to the record that takes the place of this one."""
    numbers = [value for code, value in field.subfields if code == "0"]
    # `$a` joins the parts of the name in an order that cannot be told, so it is kept as one text.
    name_code = "P" if gnd_type in PERSONS else "a"
    name = (name_code, _with_filing_mark(field.get("a")))
    return PlusField("039I", [("9", _number_from(isil, numbers)), ("0", _number_from(GND_ISIL, numbers)), name])
