"""An authority record in MARC 21, of today's export or of that until 2017."""

import re
from collections.abc import Iterable, Iterator

from pica3marc.pica.frames import Frame
from pica3marc_mappings.model.filing import NON_SORT_BEGIN, NON_SORT_END, without_non_sort_marks
from pica3marc_mappings.model.headings import PERSONS
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.tables.rules import MarcField

from .marc_files import Authority
from .plus import PlusField, normalized

GND = "DE-588"
REDIRECT = "Umlenkung"

# By the tag of the heading: the GND's type, the PICA+ tag of the name, and that of a work's creator.
_KINDS = {
    "100": ("p", "028A", "028R"),
    "110": ("b", "029A", "029R"),
    "111": ("f", "030A", "030R"),
    "130": ("u", "022A", ""),
    "150": ("s", "041A", ""),
    "151": ("g", "065A", "065R"),
}
_CODES = {"100": {"b": "n", "c": "l", "d": "C"}, "111": {"e": "b"}}
_ARTICLE = re.compile(f"{NON_SORT_BEGIN}([^{NON_SORT_END}]+){NON_SORT_END} ?(?=.)")
_PREFIX = re.compile(f" ?{NON_SORT_BEGIN}([^{NON_SORT_END}]+){NON_SORT_END}$")


def frame_of(record: Authority, isil: str, file: str) -> Frame:
    """Links know a record only by its number in their own catalogue. Without that, the frame has no IDN."""
    fields = record.fields
    is_own = _values(fields, "003", "") == [isil]
    idn = "".join(_values(fields, "001", "")[:1]) if is_own else _number(_values(fields, "035", "a"), isil)
    heading = next((field for field in fields if field.tag in _KINDS), None)
    kind = _kind(fields, heading)
    stamp = "".join(_values(fields, "005", ""))
    plus: list[PlusField] = [
        ("001B", [("0", stamp and f"9999:{stamp[6:8]}-{stamp[4:6]}-{stamp[2:4]}"), ("t", _time(stamp))]),
        ("002@", [("0", f"T{kind}{_level(fields)}")]),
        ("003@", [("0", idn)]),
        ("004B", [("a", code) for code in _coded(fields, "gndspec", "v") or _entities_shown(heading)]),
        ("007K", [("0", _number(_values(fields, "035", "a"), GND))]),
        *(_heading(heading) if heading else ()),
        *(_redirect(field, kind, isil) for field in fields if field.tag == "682" and field.get("i") == REDIRECT),
    ]
    return Frame("plus", normalized(plus), file, record.line)


def _values(fields: list[MarcField], tag: str, wanted: str) -> list[str]:
    return [value.strip() for field in fields if field.tag == tag for code, value in field.subfields if code == wanted]


def _number(numbers: Iterable[str], isil: str) -> str:
    return next((number.removeprefix(f"({isil})") for number in numbers if number.startswith(f"({isil})")), "")


def _time(stamp: str) -> str:
    return f"{stamp[8:10]}:{stamp[10:12]}:{stamp[12:14]}.000" if len(stamp) >= 14 else ""


def _coded(fields: list[MarcField], source: str, old_code: str) -> list[str]:
    """From 075, which has taken over from 079."""
    return _values([field for field in fields if field.get("2") == source], "075", "b") or _values(
        fields, "079", old_code
    )


def _kind(fields: list[MarcField], heading: MarcField | None) -> str:
    stated = "".join(_coded(fields, "gndgen", "b"))[:1]
    if heading is None:
        return stated or "p"
    kind = "u" if heading.get("t") else _KINDS[heading.tag][0]
    return stated if (stated, kind) == ("n", "p") else kind


def _level(fields: list[MarcField]) -> str:
    levels = [code.removeprefix("gnd") for code in _values(fields, "042", "a") if code.startswith("gnd")]
    return "".join(levels or _values(fields, "079", "c"))[:1]


def _entities_shown(heading: MarcField | None) -> list[str]:
    """The first indicator tells a family, and an organ of a jurisdiction."""
    shown = {("100", "3"): ["pif"], ("110", "1"): ["kio"]}
    return shown.get((heading.tag, heading.indicators[0]), []) if heading else []


def _heading(field: MarcField) -> Iterator[PlusField]:
    subfields = [_in_todays_form(code, value) for code, value in field.subfields]
    work_starts = next((place for place, (code, _) in enumerate(subfields) if code == "t"), len(subfields))
    name, work = _name(field, subfields[:work_starts]), subfields[work_starts:]
    _, name_tag, creator_tag = _KINDS[field.tag]
    if work:
        yield "022A", [({"t": "a", "k": "h"}.get(code, code), _with_filing_mark(value)) for code, value in work]
        is_place = field.tag == "110" and field.indicators[0] == "1" and "b" not in dict(name)
        kind, _, creator_tag = _KINDS["151" if is_place else field.tag]
        entities = [("V", code) for code in _entities_shown(field)]
        yield creator_tag or "029R", [("7", f"T{kind}"), *entities, *name, ("4", "aut1")]
    elif field.tag == "100":
        yield name_tag, [pair for pair in name if pair[0] != "C"]
        if dates := field.get("d"):
            yield "060R", [("c", dates), ("4", "datl")]
    else:
        yield name_tag, name


def _in_todays_form(code: str, value: str) -> Subfield:
    """`$9g:Text` was the form of `$g`."""
    return (
        (value[0], value[2:]) if code == "9" and value[:2] == "g:" else ("v" if code in "0123456789" else code, value)
    )


def _name(field: MarcField, subfields: list[Subfield]) -> list[Subfield]:
    name: list[Subfield] = []
    for code, value in subfields:
        if code == "a" and field.tag == "100":
            name += _personal_name(value, is_inverted=field.indicators[0] != "0")
        else:
            name.append((_CODES.get(field.tag, {}).get(code, code), _with_filing_mark(value)))
    return name


def _personal_name(text: str, *, is_inverted: bool) -> list[Subfield]:
    prefix = _PREFIX.search(text)
    text = _with_filing_mark(text[: prefix.start()] if prefix else text)
    surname, _, forenames = text.partition(", ")
    return [*([("a", surname), ("d", forenames)] if is_inverted else [("P", text)]), ("c", prefix[1] if prefix else "")]


def _with_filing_mark(text: str) -> str:
    article = _ARTICLE.match(text)
    return without_non_sort_marks(f"{article[1].rstrip()} @{text[article.end() :]}" if article else text)


def _redirect(field: MarcField, kind: str, isil: str) -> PlusField:
    """`$a` joins the parts of the name in an order that cannot be told, so it is kept as one text."""
    numbers = [value for code, value in field.subfields if code == "0"]
    name = ("P" if kind in PERSONS else "a", _with_filing_mark(field.get("a")))
    return "039I", [("9", _number(numbers, isil)), ("0", _number(numbers, GND)), name]
