"""Linking entries and series entries, so that a system can show and follow them."""

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.rules import MarcField

from .title import Title

LINKS = frozenset("760 762 765 767 770 772 773 774 775 776 777 780 785 786 787".split())
SERIES_ENTRIES = frozenset(("800", "810", "811", "830"))

UNKNOWN_TITLE = "[Titel nicht ermittelt]"
_DEPENDENT_PART = "c"
"""In leader/19. Its 245 begins with the title of the set."""
_POSITION_LABELS = ("volume", "number", "day", "month", "year", "pages")
# No display constant fits these changes, which involve more than two titles. The wording is for a link that has none.
_TOLD_IN_A_NOTE = {("780", "4"): "Vereinigung von", ("785", "6"): "Gesplittet in", ("785", "7"): "Vereinigt mit"}


def traced_if_it_is(field: MarcField, title: Title) -> MarcField:
    return field if title.has_series_entry else MarcField(field.tag, "0 ", field.subfields)


def own_number_first(field: MarcField, title: Title) -> MarcField:
    """Koha follows only the first `$w`, and looks for it in 001."""
    numbers = [value for code, value in field.subfields if code == "w"]
    own = f"({title.isil})"
    if len(numbers) < 2 or numbers[0].startswith(own):
        return field
    ordered = iter(sorted(numbers, key=lambda number: not number.startswith(own)))
    return field._replace(
        subfields=[(code, next(ordered) if code == "w" else value) for code, value in field.subfields]
    )


def in_standard_order(field: MarcField, title: Title) -> MarcField:
    """The edition follows the title, and control numbers follow all that describes."""
    codes = [code for code, _ in field.subfields]
    after_title = max((place for place, code in enumerate(codes) if code in "68iast"), default=-1) + 0.5
    at_the_end = {"b": after_title, "w": len(codes), "4": len(codes) + 1, "7": len(codes) + 2}
    order = sorted(range(len(codes)), key=lambda place: at_the_end.get(codes[place], place))
    return own_number_first(MarcField(field.tag, field.indicators, [field.subfields[place] for place in order]), title)


def title_of_set(mapped: list[MarcField]) -> str:
    """That of the set to which the record belongs, if it is a dependent part."""
    is_part = mapped[0].get("")[19:20] == _DEPENDENT_PART
    return next((field.get("a") for field in mapped if field.tag == "245"), "") if is_part else ""


def with_titled_hosts(fields: list[MarcField], set_title: str) -> list[MarcField]:
    """Each 773 has a title, and none stands only for the position in the host."""
    hosts = [field for field in fields if field.tag == "773"]
    if not hosts:
        return fields
    positions = [field for field in hosts if all(code in "g7" for code, _ in field.subfields)]
    hosts = [field for field in hosts if field not in positions]
    for position in positions:
        hosts = _with_position(hosts, position)
    return [field for field in fields if field.tag != "773"] + [_titled(host, set_title) for host in hosts]


def _with_position(hosts: list[MarcField], position: MarcField) -> list[MarcField]:
    """`$gvolume:2$gyear:1976` is for machines. The link to the host mostly has the same as text."""
    parts: dict[str, str] = {}
    for code, value in position.subfields:
        label, _, rest = value.partition(":")
        if code == "g":
            label, value = (label, rest) if label in _POSITION_LABELS else ("text", value)
            parts[label] = join_nonempty(", ", parts.get(label, ""), value)
    told = " ".join(value for host in hosts for code, value in host.subfields if code == "g")
    if all(value in told for value in parts.values()):
        return hosts
    volume, issue, day, month, year, pages = (parts.get(label, "") for label in _POSITION_LABELS)
    date = join_nonempty(".", day, month, year)
    unit = join_nonempty(" ", join_nonempty(", ", volume, issue and f"Heft {issue}"), date and f"({date})")
    free_text = parts.get("text", "")
    text = join_nonempty(", ", unit, pages, "" if free_text in told else free_text)
    first, *others = hosts or [MarcField("773", "1 ", [])]
    return [first._replace(subfields=_inserted(first.subfields, ("g", text), before="xzow47")), *others]


def _titled(host: MarcField, set_title: str) -> MarcField:
    has_lead_in = bool(host.get("i"))
    if not host.get("t"):
        title = set_title if set_title and not has_lead_in else UNKNOWN_TITLE
        host = host._replace(subfields=_inserted(host.subfields, ("t", title), before="bdghqxzow47"))
    is_shown = host.get("w") or host.indicators[0] == "0"
    return host._replace(indicators=("0" if is_shown else "1") + (host.indicators[1] if has_lead_in else " "))


def _inserted(subfields: list[Subfield], new: Subfield, *, before: str) -> list[Subfield]:
    place = next((place for place, (code, _) in enumerate(subfields) if code in before), len(subfields))
    return [*subfields[:place], new, *subfields[place:]]


def with_notes_on_mergers(fields: list[MarcField], *, shows_all_links: bool) -> list[MarcField]:
    """A 580 tells of each merger or split, and then its links need no note of their own."""
    changes: dict[tuple[str, str], list[MarcField]] = {}
    made = []
    for field in fields:
        if (change := (field.tag, field.indicators[1:])) in _TOLD_IN_A_NOTE and (field.get("t") or field.get("a")):
            changes.setdefault(change, []).append(field)
            field = field if shows_all_links else field._replace(indicators=f"1{change[1]}")
        made.append(field)
    return made + [_note(links, _TOLD_IN_A_NOTE[change]) for change, links in changes.items()]


def _note(links: list[MarcField], usual_lead_in: str) -> MarcField:
    titles: dict[str, list[str]] = {}
    for link in links:
        name = join_nonempty(". ", link.get("a").removesuffix("."), link.get("t"))
        entry = join_nonempty(" ", name, link.get("b") and f"({link.get('b')})")
        titles.setdefault(link.get("i").rstrip(": ") or usual_lead_in, []).append(entry)
    sentences = (f"{lead_in}: {'; und: '.join(entries)}" for lead_in, entries in titles.items())
    text = " ".join(sentence if sentence.endswith((".", "?", "!")) else f"{sentence}." for sentence in sentences)
    return MarcField("580", "  ", [("a", text)])
