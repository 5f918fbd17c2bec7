"""Changes linking entries and series entries so that a library system can show and follow them."""

from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.model.text import join_nonempty
from pica3marc_mappings.tables.rules import MarcField

from .context import ProfileContext

LINK_TAGS = frozenset("760 762 765 767 770 772 773 774 775 776 777 780 785 786 787".split())
SERIES_ENTRY_TAGS = frozenset(("800", "810", "811", "830"))
SUCCESSION_PLUS_TAG = "039E"
"""The PICA+ tag of 4244, the predecessor or successor, in every dialect."""

# The first indicator of a link.
_DISPLAYED = "0"
_NOT_DISPLAYED = "1"
# The subfields of a link up to its title, and those that end it, in their order.
_CODES_UP_TO_TITLE = "68iast"
_EDITION_CODE = "b"
_CONTROL_CODES = ("w", "4", "7")

_UNKNOWN_TITLE = "[Titel nicht ermittelt]"
_DEPENDENT_PART = "c"
"""The code in leader/19 for a part whose 245 begins with the title of its set."""
# The labels in a position for machines, as in `$gvolume:2$gyear:1976`.
_POSITION_LABELS = ("volume", "number", "day", "month", "year", "pages")
_FREE_TEXT = "text"
# Mergers and splits by tag and second indicator, each with the wording for a link that has no lead-in.
_MERGERS_AND_SPLITS = {("780", "4"): "Vereinigung von", ("785", "6"): "Gesplittet in", ("785", "7"): "Vereinigt mit"}


def mark_untraced_series(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns a 490 with the indicator for "not traced" if the record has no series entry."""
    return field if context.has_series_entry else field._replace(indicators="0 ")


def move_earlier_and_later_title_to_787(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns the 785 that `4244 z#` gives as a 787.

    `z#` links to a title that came both before and after this one. DNB exports it as `785 08`, and means "no display
    constant" by the 8, as in other links. But in 785 the 8 says "Changed back to". In 787 it says what DNB means.
    The 8 that a cataloguer types in 4247 does mean "Changed back to", so that link stays.
    """
    if field.indicators[1] == "8" and field.source and field.source.tag == SUCCESSION_PLUS_TAG:
        return field._replace(tag="787")
    return field


def reorder_subfields(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns a link with the edition right after the title, and with the control subfields at the end."""
    description = []
    editions = []
    controls = []
    end_of_title = 0
    for code, value in field.subfields:
        if code == _EDITION_CODE:
            editions.append((code, value))
        elif code in _CONTROL_CODES:
            controls.append((code, value))
        else:
            description.append((code, value))
            if code in _CODES_UP_TO_TITLE:
                end_of_title = len(description)
    controls.sort(key=lambda subfield: _CONTROL_CODES.index(subfield[0]))
    return field._replace(subfields=description[:end_of_title] + editions + description[end_of_title:] + controls)


def put_own_number_first(field: MarcField, context: ProfileContext) -> MarcField:
    """Returns a link with the IDN as its first `$w`, since Koha follows only the first and looks for it in 001."""
    numbers = [value for code, value in field.subfields if code == "w"]
    own_prefix = f"({context.isil})"
    if len(numbers) < 2 or numbers[0].startswith(own_prefix):
        return field
    own_numbers = [number for number in numbers if number.startswith(own_prefix)]
    other_numbers = [number for number in numbers if not number.startswith(own_prefix)]
    reordered = iter(own_numbers + other_numbers)
    subfields = [(code, next(reordered) if code == "w" else value) for code, value in field.subfields]
    return field._replace(subfields=subfields)


def title_of_set(mapped: list[MarcField]) -> str:
    """Returns the title of the set to which a dependent part belongs, and the empty string for any other record."""
    leader = mapped[0].get("")
    if leader[19:20] != _DEPENDENT_PART:
        return ""
    return next((field.get("a") for field in mapped if field.tag == "245"), "")


def complete_host_links(fields: list[MarcField], set_title: str) -> list[MarcField]:
    """Returns the fields with a title in each 773. One that has only the position in the host joins another."""
    other_fields = []
    hosts = []
    positions = []
    for field in fields:
        if field.tag != "773":
            other_fields.append(field)
        elif all(code in "g7" for code, _ in field.subfields):
            positions.append(field)
        else:
            hosts.append(field)
    for position in positions:
        hosts = _add_position(hosts, position)
    return other_fields + [_complete_host_link(host, set_title) for host in hosts]


def _add_position(hosts: list[MarcField], position: MarcField) -> list[MarcField]:
    """Returns the links to hosts with a position as text in the first one, unless they already have all of it."""
    parts = _parse_position(position)
    known_text = " ".join(value for host in hosts for code, value in host.subfields if code == "g")
    if all(value in known_text for value in parts.values()):
        return hosts
    text = _format_position(parts)
    free_text = parts.get(_FREE_TEXT, "")
    if free_text not in known_text:
        text = join_nonempty(", ", text, free_text)
    first, *others = hosts or [position._replace(indicators=f"{_NOT_DISPLAYED} ", subfields=[])]
    return [_insert_subfield(first, ("g", text), before="xzow47"), *others]


def _parse_position(position: MarcField) -> dict[str, str]:
    """Returns `{"volume": "2", "text": "Beil."}` for `$gvolume:2$gBeil.`."""
    parts: dict[str, str] = {}
    for code, value in position.subfields:
        if code != "g":
            continue
        label, _, content = value.partition(":")
        if label not in _POSITION_LABELS:
            label = _FREE_TEXT
            content = value
        parts[label] = join_nonempty(", ", parts.get(label, ""), content)
    return parts


def _format_position(parts: dict[str, str]) -> str:
    """Returns the labelled parts of a position in the form `2, Heft 4 (1.3.1976), 3-9`."""
    volume, issue, day, month, year, pages = (parts.get(label, "") for label in _POSITION_LABELS)
    numbering = join_nonempty(", ", volume, f"Heft {issue}" if issue else "")
    date = join_nonempty(".", day, month, year)
    numbering_and_date = join_nonempty(" ", numbering, f"({date})" if date else "")
    return join_nonempty(", ", numbering_and_date, pages)


def _complete_host_link(host: MarcField, set_title: str) -> MarcField:
    """Returns a 773 with a title. It is displayed if it can be followed, and says "In" unless it has a lead-in."""
    has_lead_in = bool(host.get("i"))
    if not host.get("t"):
        title = set_title if set_title and not has_lead_in else _UNKNOWN_TITLE
        host = _insert_subfield(host, ("t", title), before="bdghqxzow47")
    is_displayed = bool(host.get("w")) or host.indicators[0] == _DISPLAYED
    first_indicator = _DISPLAYED if is_displayed else _NOT_DISPLAYED
    second_indicator = host.indicators[1] if has_lead_in else " "
    return host._replace(indicators=first_indicator + second_indicator)


def _insert_subfield(field: MarcField, subfield: Subfield, *, before: str) -> MarcField:
    """Returns the field with a new subfield before the first that has one of these codes, or else at the end."""
    subfields = list(field.subfields)
    position = next((index for index, (code, _) in enumerate(subfields) if code in before), len(subfields))
    subfields.insert(position, subfield)
    return field._replace(subfields=subfields)


def add_notes_on_mergers(fields: list[MarcField], *, shows_all_links: bool) -> list[MarcField]:
    """Returns the fields with a 580 for each merger or split, whose links are then not displayed.

    Such a change involves more than two titles, so no display constant of 780 or 785 fits it.
    """
    links_by_change: dict[tuple[str, str], list[MarcField]] = {}
    result = []
    for field in fields:
        second_indicator = field.indicators[1:]
        change = (field.tag, second_indicator)
        if change in _MERGERS_AND_SPLITS and (field.get("t") or field.get("a")):
            links_by_change.setdefault(change, []).append(field)
            if not shows_all_links:
                field = field._replace(indicators=_NOT_DISPLAYED + second_indicator)
        result.append(field)
    notes = [_build_note(links, _MERGERS_AND_SPLITS[change]) for change, links in links_by_change.items()]
    return result + notes


def _build_note(links: list[MarcField], default_lead_in: str) -> MarcField:
    """Returns a 580 with a sentence for each lead-in of these links: `Gesplittet in: Möwe; und: Rabe.`"""
    titles_by_lead_in: dict[str, list[str]] = {}
    for link in links:
        lead_in = link.get("i").rstrip(": ") or default_lead_in
        titles_by_lead_in.setdefault(lead_in, []).append(_cite(link))
    sentences = []
    for lead_in, titles in titles_by_lead_in.items():
        sentence = f"{lead_in}: " + "; und: ".join(titles)
        sentences.append(sentence if sentence.endswith((".", "?", "!")) else f"{sentence}.")
    return MarcField("580", "  ", [("a", " ".join(sentences))])


def _cite(link: MarcField) -> str:
    """Returns the creator, title and edition of a link in the form `Amt. Rabe (Ausg. B)`."""
    creator_and_title = join_nonempty(". ", link.get("a").removesuffix("."), link.get("t"))
    edition = link.get(_EDITION_CODE)
    return join_nonempty(" ", creator_and_title, f"({edition})" if edition else "")
