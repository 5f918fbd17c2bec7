"""770-787 and 936: links to related titles, and the position of an article in its host.

Start with `RULES` at the end. Each rule there calls `link`, which maps a field in three steps:

1. It chooses the MARC tag. For 4244, `succession` chooses.
2. `_indicators` gives the indicators.
3. `_subfields` makes the subfields, from what the field spells out and from the linked record.
"""

from collections.abc import Callable, Iterator
from itertools import zip_longest

from pica3marc_mappings.k10plus.codes.agencies import CATALOGUES, agency_and_number
from pica3marc_mappings.k10plus.codes.materials import MONTHS
from pica3marc_mappings.k10plus.record_types import is_dependent, is_serial
from pica3marc_mappings.k10plus.titles import issn, provisional_number, swb_number, target_or_empty, title_as_text
from pica3marc_mappings.model.expansion_parts import ExpansionPart
from pica3marc_mappings.model.filing import without_filing_marks
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.shared.codes.agencies import ZDB
from pica3marc_mappings.shared.codes.designators import DESIGNATORS, comparable_wording, designator
from pica3marc_mappings.shared.description import imprint_as_text
from pica3marc_mappings.shared.links import (
    control_number,
    creator,
    linked_number,
    own_imprint,
    warn_of_empty_link,
    warn_of_part_without_title,
    zdb_number,
)
from pica3marc_mappings.shared.numbers import without_hyphens
from pica3marc_mappings.tables.rules import Builder, Coded, Context, Internal, MarcField, Rule, Superseded, builds

from .common import name_as_text, native_only

# The direction of a 4244 is the letter between bars, and `$b` in PICA+.
TAG_BY_DIRECTION = {
    "f": "780",  # An earlier title.
    "s": "785",  # A later title.
    "z": "785",  # A title that was both. MARC has no tag for that, and K10plus exports it as a later one.
}
LEAD_IN_FOR_DIRECTION_Z = "Vorg. u. Forts."

# How the lead-in of a 4241 starts if this title is a supplement to the other.
RDA_SUPPLEMENT_WORDING = "supplement zu"
ANY_SUPPLEMENT_WORDING = ("suppl", "beil", "beih")

# The kinds of standard number that `$C` can name, each with its subfield. It can also name a catalogue.
STANDARD_NUMBERS = {"ISBN": "z", "ISSN": "x"}


def succession(field: Field, context: Context) -> str:
    """Returns the tag for a 4244. The direction picks it. A designator counts only if no direction is typed.

    |f|Aufgegangen in   780
    Aufgegangen in      785
    Siehe               787   Nothing gives a direction.
    """
    direction = field.get("b").lower()
    known = designator(field.get("i"))
    if known and not direction:
        direction = known.code
    return TAG_BY_DIRECTION.get(direction, "787")


def _indicators(tag: str, field: Field, context: Context) -> str:
    """Returns 00 for an earlier or later title, and 08 ("display a note, no display constant") for any other link.

    K10plus exports every 780 and 785 with 00, whatever the designator. The `standard` profile then sets the second
    indicator from the designator (pica3marc/marc/standard/links.py).
    """
    if tag not in ("780", "785"):
        return "08"
    if field.get("b").lower() == "z" and not context.is_native:
        # This is DNB's form for such a link, which the `standard` profile moves on to 787, in the same module.
        return "08"
    return "00"


def larger_unit(field: Field, context: Context) -> str:
    """Returns the tag for a 4241: 772 if the lead-in names a supplement, and else 773 for a host.

    K10plus's own export knows a supplement only by the wording of RDA.
    """
    supplement_wording = RDA_SUPPLEMENT_WORDING if context.is_native else ANY_SUPPLEMENT_WORDING
    return "772" if comparable_wording(field.get("i")).startswith(supplement_wording) else "773"


def designator_table() -> list[tuple[str, str]]:
    """Returns rows for the documentation: how each designator of 4244 is typed, and what it gives in each profile."""
    rows = [(f"|{known.code}|{known.wording}", f"{known.tag} 00, standard 0{known.ind2}") for known in DESIGNATORS]
    for direction, tag in TAG_BY_DIRECTION.items():
        rows.append((f"|{direction}| and any other wording", f"{tag} 00"))
    return sorted(rows, key=lambda row: row[1])


# This table maps nothing. It describes what `link` does with each PICA+ code, for the ledger, `explain` and the
# mapping reference.
SUBFIELD_DOCUMENTATION = {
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


def link(marc_tags: str, by: Callable[[Field, Context], str] | None = None) -> Builder:
    """Returns the builder of a linking entry. If it can have several tags, `by` chooses one."""

    @builds(marc_tags, reads=SUBFIELD_DOCUMENTATION)
    def build(field: Field, context: Context) -> Iterator[MarcField]:
        tag = by(field, context) if by else marc_tags
        if field.pica3 == "4244" and tag == "787":
            context.warn("link-code-missing", field, "|f|, |s| or |z| is missing, so the link goes to 787")
        yield MarcField(tag, _indicators(tag, field, context), _subfields(tag, field, context))

    return build


def _subfields(tag: str, field: Field, context: Context) -> list[Subfield]:
    """Returns the subfields of a linking entry. What the field spells out wins over what the linked record says."""
    target = target_or_empty(field, context)
    numbers = _numbers(field, target, context)
    if not (numbers or field.get("t") or field.get("a")):
        warn_of_empty_link(field, context)
    title = without_filing_marks(field.get("t")) or title_as_text(target)
    if not title and is_dependent(target.type):
        warn_of_part_without_title(field, context)
    is_host = tag == "773"
    position = field.get("p")
    if is_host and not position:
        position = _position_as_text(context.first("4070"))
    return [
        ("i", _lead_in(field)),
        *[("n", note) for code, note in field.subfields if code in "nv"],
        ("a", _creator_as_text(field, target, context)),
        ("t", title),
        ("b", field.get("g") or target.value("4020", "a")),
        ("d", without_filing_marks(_imprint(field, target))),
        ("g", position),
        ("h", field.get("h") or target.value("4060", "a")),
        *numbers,
        ("7", _type_of_host(target) if is_host and context.is_native else ""),
    ]


def _lead_in(field: Field) -> str:
    """Returns the text for `$i`. Only the direction `z` has a default."""
    if own := field.get("i"):
        return own
    return LEAD_IN_FOR_DIRECTION_Z if field.get("b").lower() == "z" else ""


def _creator_as_text(field: Field, target: Record, context: Context) -> str:
    """Returns the text for `$a`: the link's own creator and free text, or else the creator of the linked record."""
    author = creator(target, context)
    if own := without_filing_marks(join_nonempty(": ", field.get("l"), field.get("a"))):
        return own
    if author is None:
        return ""
    if context.is_native:  # K10plus exports life dates as `1901 - 1980` here.
        author = author._replace(dates=author.dates.replace("-", " - ").strip())
    return name_as_text(author)


def _imprint(field: Field, target: Record) -> str:
    """Returns the link's own imprint, or else the first place, publisher and year of the linked record."""
    if own := own_imprint(field):
        return own
    return imprint_as_text([target.value("4030", "p")], target.value("4030", "n"), target.value("1100", "a"))


def _numbers(field: Field, target: Record, context: Context) -> list[Subfield]:
    """Returns the numbers of the other title, each once, in the order `$w $x $z $o`."""
    numbers = [linked_number(field, context), zdb_number(target)]
    numbers += [provisional_number(provisional_link, ZDB) for provisional_link in field.values("7")]
    for kind, number in zip_longest(field.values("C"), field.values("6"), fillvalue=""):
        numbers.append(_number_subfield(kind, number))
    numbers += [swb_number(target), issn(target)]
    numbers += [("z", without_hyphens(isbn.get("0"))) for isbn in target.fields("2000")]
    distinct = dict.fromkeys((code, number) for code, number in numbers if number)
    return sorted(distinct, key=lambda subfield: "wxzo".index(subfield[0]))


def _number_subfield(kind: str, number: str) -> Subfield:
    """Returns the subfield for a number (`$6`) of this kind (`$C`): `ZDB` and `70012` give `$w(DE-600)7001-2`."""
    if not number:
        return "o", ""
    name = _comparable_kind(kind)
    if name in STANDARD_NUMBERS:
        return STANDARD_NUMBERS[name], without_hyphens(number) if name == "ISBN" else number
    if name in CATALOGUES:
        agency, bare_number = agency_and_number(number, CATALOGUES[name])
        if agency:
            return control_number(agency, bare_number)
    return "o", join_nonempty(" ", kind, number)


def _comparable_kind(kind: str) -> str:
    """Returns a kind of number as the tables have it: `(OCoLC)` gives `OCOLC`."""
    return kind.strip("() ").upper()


def _is_known_kind(kind: str) -> bool:
    return _comparable_kind(kind) in (*CATALOGUES, *STANDARD_NUMBERS)


def _type_of_host(host: Record) -> str:
    """Returns the value for 773 `$7`, which ends in `s` for a serial and in `m` for a monograph. Empty if unknown."""
    if host.type:
        return "nnns" if is_serial(host.type) else "nnnm"
    is_in_zdb = bool(host.value("2110", "0"))
    return "nnns" if is_in_zdb else ""


def _position_as_text(position: Field | None) -> str:
    """Returns the position of an article in its host (4070) as text: `73(2019), 30 vom: 24. Juli, Seite 6`."""
    if position is None:
        return ""
    if own_wording := position.get("y"):
        return own_wording
    volume_and_year = position.get("d") + _formatted("({})", position.get("j"))
    issue = join_nonempty(", ", volume_and_year, *(position.get(code) for code in "efkl"))
    dated_issue = join_nonempty(" vom: ", issue, _day_and_month(position))
    article = _formatted("Artikel-ID {}", position.get("i"))
    pages = _formatted("Seite {}", position.get("h"))
    return join_nonempty(", ", dated_issue, article, pages)


def _day_and_month(position: Field) -> str:
    """Returns the date in a 4070 without its year: `24. Juli`."""
    day = position.get("b")
    month = position.get("c")
    ordinal_day = f"{day.rstrip('.')}." if day else ""
    return join_nonempty(" ", ordinal_day, MONTHS.get(month.lstrip("0"), month))


def _formatted(template: str, value: str) -> str:
    """Returns the template with the value in it, or the empty string if there is no value."""
    return template.format(value) if value else ""


# Each subfield of 4070 with the label that it gets in 773 $g, in the order of the export.
POSITION_LABELS = {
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


@builds("773 936", reads={"".join(POSITION_LABELS): "773 $g; 936", "gy": "936; 773 $g (standard)"})
def position_in_host(field: Field, context: Context) -> list[MarcField]:
    """Returns the position of an article: natively for machines in 773 and as stored in 936, and else as text."""
    if not context.is_native:
        return [MarcField("773", "18", [("g", _position_as_text(field))])]
    return [MarcField("773", "18", _position_with_labels(field)), MarcField("936", "uw", _position_as_stored(field))]


def _position_with_labels(position: Field) -> list[Subfield]:
    """Returns a `$g` for each part of a 4070: `$gvolume:73$gmonth:07`. Day and month get two digits."""
    subfields = []
    for code, label in POSITION_LABELS.items():
        value = position.get(code)
        if code in "bc" and value.isdigit():
            value = value.zfill(2)
        if value:
            subfields.append(("g", label + value))
    return subfields


def _position_as_stored(position: Field) -> list[Subfield]:
    """Returns the subfields of a 4070 for 936. They keep their codes, except that `$i`, `$k` and `$l` become `$f`."""
    exported_codes = (*POSITION_LABELS, "g", "y")
    return [("f" if code in "ikl" else code, value) for code, value in position if code in exported_codes]


def _shows_own_wording(context: Context) -> bool:
    """Returns whether the `$y` of 4070 is all that reaches MARC of the position."""
    return not context.is_native and bool(context.value("4070", "y"))


LINK_TAGS = "4241-4245 4248 4249 4255 4256 4261 4262"
SPELLED_OUT = "the link has its own text for this"

RULES = (
    Rule("4241", link("772 773", by=larger_unit)),
    Rule("4242", link("770")),
    Rule("4248 4255", link("775")),
    Rule("4243 4256", link("776")),
    Rule("4244", link("780 785", by=succession)),
    Rule("4245 4249 4261 4262", link("787")),
    Rule("4070", position_in_host),
    # The rest makes no MARC. It tells the ledger why a value is not found there.
    Coded("4070", "c"),
    native_only("4070", "g"),
    Superseded(
        "4070", "the position is also given in its display form", "".join(POSITION_LABELS), when=_shows_own_wording
    ),
    Coded("4244", "b", lambda code: code.lower() in TAG_BY_DIRECTION),
    Coded(LINK_TAGS, "C", _is_known_kind),
    Coded(LINK_TAGS, "7"),
    Internal(LINK_TAGS, "sorts the articles of a host, or says who added the link", "xA"),
    Internal(
        LINK_TAGS,
        "a link shows only creator, title, edition, imprint, extent and the title's numbers",
        parts=(ExpansionPart.RECORD_TYPE, ExpansionPart.GND_NUMBER, ExpansionPart.LATER_DATES),
    ),
    Superseded(LINK_TAGS, SPELLED_OUT, parts=(ExpansionPart.NAME, ExpansionPart.LIFE_DATES), beside="la"),
    Superseded(LINK_TAGS, SPELLED_OUT, "8", parts=[ExpansionPart.TITLE], beside="t"),
    Superseded(LINK_TAGS, SPELLED_OUT, parts=(ExpansionPart.IMPRINT, ExpansionPart.DATE), beside="def"),
    Superseded(LINK_TAGS, SPELLED_OUT, parts=[ExpansionPart.EDITION], beside="g"),
    Superseded(LINK_TAGS, SPELLED_OUT, parts=[ExpansionPart.EXTENT], beside="h"),
    Superseded(LINK_TAGS, "a link shows only the first place and publisher", parts=[ExpansionPart.IMPRINT]),
)
