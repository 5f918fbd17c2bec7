"""770-787 and 936: links to related titles, and the place of an article in its host."""

from collections.abc import Callable, Iterator
from itertools import zip_longest

from pica3marc_mappings.k10plus.codes.materials import MONTHS
from pica3marc_mappings.k10plus.record_types import is_serial
from pica3marc_mappings.k10plus.titles import creator, issn, swb_number, title_as_text, zdb_number
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.headings import Heading
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.agencies import DNB, ZDB
from pica3marc_mappings.shared.codes.designators import DESIGNATORS, comparable_wording, designator
from pica3marc_mappings.shared.description import imprint
from pica3marc_mappings.shared.numbers import without_hyphens
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, Superseded, builds

from .common import local, plain_line

TARGETS = {
    "b": "by this code",
    "i": "$i",
    "nv": "$n",
    "97": "$w",
    "8": "$a $t $b $d $w",
    "la": "$a",
    "t": "$t",
    "g": "$b",
    "def": "$d",
    "h": "$h",
    "p": "$g",
    "C6": "$w $x $z $o",
}
LINKS = "4241-4245 4248 4249 4255 4256 4261 4262"
SPELLED_OUT = "the link spells it out itself"
SUCCESSION = {"f": "780", "s": "785", "z": "785"}
IN_BETWEEN = "Vorg. u. Forts."
SUPPLEMENT_TO = "supplement zu"
ANY_SUPPLEMENT = ("suppl", "beil", "beih")
CATALOGUES = {"ZDB": ZDB, "DNB": DNB, "DLC": "DLC", "OCOLC": "OCoLC"}
STANDARD_NUMBERS = {"ISBN": "z", "ISSN": "x"}
POSITION_IN_HOST = {
    "d": "volume:",
    "j": "year:",
    "e": "number:",
    "f": "supplement:",
    "b": "day:",
    "c": "month:",
    "h": "pages:",
    "i": "elocationid:",
    "k": "part:",
    "l": "position:",
}


def larger_unit(field: Field, context: Context) -> str:
    """K10plus knows a supplement only by the wording of RDA."""
    wording = comparable_wording(field.get("i"))
    return "772" if wording.startswith(SUPPLEMENT_TO if context.is_native else ANY_SUPPLEMENT) else "773"


def succession(field: Field, context: Context) -> str:
    """By the code, else by the designator."""
    known = designator(field.get("i"))
    return SUCCESSION.get(field.get("b").lower() or (known.code if known else ""), "787")


def designator_table() -> list[tuple[str, str]]:
    """How each designator of 4244 is typed, and what it gives: as K10plus exports it, then in the other profiles."""
    rows = [(f"|{known.code}|{known.wording}", f"{known.tag} 00, standard 0{known.ind2}") for known in DESIGNATORS]
    others = [(f"|{code}| and any other wording", f"{tag} 00") for code, tag in SUCCESSION.items()]
    return sorted(rows + others, key=lambda row: row[1])


def link(targets: str, by: Callable[[Field, Context], str] | None = None) -> Builder:
    """A linking entry. What the field spells out comes before what its target says."""

    @builds(targets, reads=TARGETS)
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        tag = by(field, context) if by else targets
        if field.pica3 == "4244" and tag == "787":
            context.warn("link-code-missing", field, "|f|, |s| or |z| is missing, so the link goes to 787")
        target = (context.target(field) if field.link else None) or context.record.with_fields([])
        numbers = _numbers(field, target, context)
        if not (numbers or field.get("t") or field.get("a")):
            context.warn("link-unresolved", field, "the link names neither a record nor a title")
        position = field.get("p") or (_position_as_text(context.first("4070")) if tag == "773" else "")
        subfields = [
            ("i", field.get("i") or (IN_BETWEEN if field.get("b") == "z" else "")),
            *[("n", note) for code, note in field.subfields if code in "nv"],
            *_description(field, target, context),
            ("g", position),
            ("h", field.get("h") or target.value("4060", "a")),
            *numbers,
            ("7", _level_of_host(target) if tag == "773" and context.is_native else ""),
        ]
        is_succession = tag in ("780", "785") and (context.is_native or field.get("b").lower() != "z")
        yield MarcField(tag, "00" if is_succession else "08", subfields)

    return build


def _description(field: Field, target: Record, context: Context) -> list[Subfield]:
    author = creator(target, context)
    spelled_out = imprint(field.values("d"), field.get("e"), field.get("f"))
    return [
        (
            "a",
            without_filing_marks(join_nonempty(": ", field.get("l"), field.get("a")))
            or (_name(author, context) if author else ""),
        ),
        ("t", without_filing_marks(field.get("t")) or title_as_text(target)),
        ("b", field.get("g") or target.value("4020", "a")),
        ("d", without_filing_marks(spelled_out or _imprint(target))),
    ]


def _name(author: Heading, context: Context) -> str:
    return plain_line(author._replace(dates=author.dates.replace("-", " - ").strip()) if context.is_native else author)


def _imprint(target: Record) -> str:
    """With the first place and the first year alone."""
    return imprint([target.value("4030", "p")], target.value("4030", "n"), target.value("1100", "a"))


def _numbers(field: Field, target: Record, context: Context) -> list[Subfield]:
    """Each once, in the order `$w $x $z $o`."""
    numbers = [("w", field.link and f"({context.isil}){field.link}"), zdb_number(target)]
    numbers += [_number("ZDB", number.removeprefix("zdb/")) for number in field.values("7")]
    numbers += [_number(*pair) for pair in zip_longest(field.values("C"), field.values("6"), fillvalue="")]
    numbers += swb_number(target), issn(target)
    numbers += [("z", without_hyphens(isbn.get("0"))) for isbn in target.fields("2000")]
    return sorted(dict.fromkeys(pair for pair in numbers if pair[1]), key=lambda pair: "wxzo".index(pair[0]))


def _number(kind: str, number: str) -> Subfield:
    name = kind.strip("() ").upper()
    if not number or name in STANDARD_NUMBERS:
        return STANDARD_NUMBERS.get(name, "o"), without_hyphens(number) if name == "ISBN" else number
    if name == "ZDB" and "-" not in number:
        number = f"{number[:-1]}-{number[-1]}"
    if name in CATALOGUES:
        return "w", f"({CATALOGUES[name]}){number.upper() if name == 'ZDB' else number}"
    return "o", join_nonempty(" ", kind, number)


def _is_known_kind(kind: str) -> bool:
    return kind.strip("() ").upper() in (*CATALOGUES, *STANDARD_NUMBERS)


def _level_of_host(host: Record) -> str:
    if host.type:
        return "nnns" if is_serial(host.type) else "nnnm"
    return "nnns" if host.value("2110", "0") else ""


def _position_as_text(position: Field | None) -> str:
    """`73(2019), 30 vom: 24. Juli, Seite 6`"""
    if position is None or position.get("y"):
        return position.get("y") if position else ""
    year, day, month, pages, article = (position.get(code) for code in "jbchi")
    issue = join_nonempty(", ", position.get("d") + (year and f"({year})"), *(position.get(code) for code in "efkl"))
    date = join_nonempty(" ", day and f"{day.rstrip('.')}.", MONTHS.get(month.lstrip("0"), month))
    return join_nonempty(
        ", ", join_nonempty(" vom: ", issue, date), article and f"Artikel-ID {article}", pages and f"Seite {pages}"
    )


@builds("773 936", reads={"".join(POSITION_IN_HOST): "773 $g; 936", "gy": ""})
def position_in_host(field: Field, context: Context) -> list[MarcField]:
    """Once for machines in 773, and once as it is stored in 936."""
    if not context.is_native:
        return [MarcField("773", "18", [("g", _position_as_text(field))])]
    values = dict(reversed(field.subfields))
    values |= {code: values[code].zfill(2) for code in "bc" if values.get(code, "").isdigit()}
    parts = [("g", name + values[code]) for code, name in POSITION_IN_HOST.items() if values.get(code)]
    stored = [("f" if code in "ikl" else code, value) for code, value in field if code in (*POSITION_IN_HOST, "g", "y")]
    return [MarcField("773", "18", parts), MarcField("936", "uw", stored)]


def _has_own_wording(context: Context) -> bool:
    return not context.is_native and bool(context.value("4070", "y"))


RULES = (
    Rule("4241", link("772 773", by=larger_unit)),
    Rule("4242", link("770")),
    Rule("4248 4255", link("775")),
    Rule("4243 4256", link("776")),
    Rule("4244", link("780 785", by=succession)),
    Rule("4245 4249 4261 4262", link("787")),
    Rule("4070", position_in_host),
    Coded("4070", "c"),
    local("4070", "g"),
    Superseded("4070", "the position stands as it is to be shown", "".join(POSITION_IN_HOST), when=_has_own_wording),
    Coded("4244", "b", lambda code: code.lower() in SUCCESSION),
    Coded(LINKS, "C", _is_known_kind),
    Coded(LINKS, "7"),
    Internal(LINKS, "sorts the articles of a host, or says who added the link", "xA"),
    Internal(
        LINKS,
        "a link shows only creator, title, edition, imprint, extent and the title's numbers",
        parts=(ExpansionPart.RECORD_TYPE, ExpansionPart.GND_NUMBER, ExpansionPart.LATER_DATES),
    ),
    Superseded(LINKS, SPELLED_OUT, parts=(ExpansionPart.NAME, ExpansionPart.LIFE_DATES), beside="la"),
    Superseded(LINKS, SPELLED_OUT, "8", parts=[ExpansionPart.TITLE], beside="t"),
    Superseded(LINKS, SPELLED_OUT, parts=(ExpansionPart.IMPRINT, ExpansionPart.DATE), beside="def"),
    Superseded(LINKS, "a link shows only the first place and publisher", parts=[ExpansionPart.IMPRINT]),
)
