"""Rules on how a link in 4241-4245 is typed."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import pairwise

from pica3marc.checks.counterparts import is_rda
from pica3marc.checks.field_groups import title_groups
from pica3marc.checks.rule import FOR_BOTH, FOR_DNB, RELATED, SERIES, TITLE_LINKS, CheckContext, Violation, rule
from pica3marc.checks.successions import DIRECTION_CODES
from pica3marc.migrate.comparing import field_content
from pica3marc.reporting.registry import MAPPING
from pica3marc_mappings.dnb.record_types import is_music, is_old_data, is_serial, is_zdb
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.shared.codes.designators import DESIGNATORS, designator

# Creator, title, place, publisher, date, extent, and the text in braces.
_DESCRIPTION_CODES = frozenset(("l", "t", "d", "e", "f", "h", "r"))
_HALF_A_LINK = re.compile(
    r"!\d{8,9}[\dXx]\b(?! ?!)"  # `!123456789`, which lacks the closing `!`
    r"|(?<![!\d-])(?<!! )\d{8,9}[\dXx]!"  # `123456789!`, which lacks the opening one
)
_BLANKS = (" ", "\xa0")
_EARLIER_OR_LATER = ("f", "s")
_EXAMPLE_DESIGNATORS = {"f": "Fortsetzung von", "s": "Fortgesetzt durch", "z": "Vorg. u. Forts."}
# No more of a wording is compared with the designators, since the comparison is slow on a long text.
_LONGEST_MISTYPED_DESIGNATOR = 100


@rule("error", FOR_BOTH, level_elsewhere="warning", also_in=MAPPING)
def link_code_missing(context: CheckContext) -> Iterator[Violation]:
    """4244 does not start with `f#`, `s#` or `z#`. In K10plus, these codes are `|f|`, `|s|` and `|z|`.

    What to do: Add the code. Without it the link has no direction, and goes to 787 in MARC.
    """
    signs = context.link_signs
    for field in context.fields("4244"):
        code = field.get("b")
        if code in DIRECTION_CODES:
            continue
        wording = signs.wording(field)
        if known := designator(wording):
            start = signs.format_direction(known.code)
        else:
            earlier, later, interim = map(signs.format_direction, DIRECTION_CODES)
            start = f"{earlier} for an earlier title, {later} for a later one or {interim} for one in between"
        yield Violation(field, f"start the field with {start}", code or wording)


@rule("warning", FOR_DNB)
def link_spacing(context: CheckContext) -> Iterator[Violation]:
    """There is a blank after the code of 4244, or between the introductory words of a link and `!IDN!`.

    What to do: Remove the blank.
    """
    for field in context.fields(RELATED):
        if field.get("b") and field.get("a").startswith(_BLANKS):
            yield Violation(field, f"remove the blank after {field.get('b')}#", f"#{field.get('a')[:2]}")
        for (code, text), (next_code, _) in pairwise(field.subfields):
            is_lead_in = code in "an" and next_code == "9"
            if is_lead_in and text.strip() and text.endswith(_BLANKS):
                yield Violation(field, "remove the blank between the lead-in and !IDN!", f"{text[-2:]}!")


@rule("warning", FOR_DNB)
def designator_missing(context: CheckContext) -> Iterator[Violation]:
    """4243 does not say how the titles are related, or 4244 of an RDA record has no designator from RDA's list.

    A 4244 with a title in `$t` needs a designator even if the record has no 1505. After `z#`, any wording is allowed.
    Records of the music archive need no designator in 4243.

    What to do: Add a designator. `pica3marc explain 4244` lists them.
    """
    for field in context.fields("4243 4244"):
        wording = field.get("a").strip()
        code = field.get("b")
        if field.get("r") or not _needs_designator(field, context):
            continue
        if not wording:
            example = _EXAMPLE_DESIGNATORS.get(code, "Erscheint auch als")
            yield Violation(field, f'say how the titles are related, for example "{example}"', field.get("9"))
        elif code in _EARLIER_OR_LATER and not designator(wording):
            advice = f'use a designator from the list, such as "{_nearest_designator(wording, code)}"'
            yield Violation(field, advice, wording)


def _needs_designator(link: Field, context: CheckContext) -> bool:
    if is_rda(context.record):
        return True
    if link.pica3 == "4243":
        return not is_music(context.type)
    # `$t` came with RDA, so it needs a wording unless 1505 names other rules.
    return "t" in link and not link.get("a").strip() and not context.fields("1505")


def _nearest_designator(wording: str, code: str) -> str:
    """Returns the designator for this direction code that is most like the wording, or else the first one listed."""
    listed = [known.wording for known in DESIGNATORS if known.code == code]
    similar = get_close_matches(wording[:_LONGEST_MISTYPED_DESIGNATOR], listed, n=1)
    return similar[0] if similar else listed[0]


@rule("error", FOR_BOTH)
def designator_direction(context: CheckContext) -> Iterator[Violation]:
    """In 4244, `f#` has the designator for a later title, or `s#` has the designator for an earlier title.

    What to do: Change the code or the designator, so that both point the same way.
    """
    signs = context.link_signs
    for field in context.fields("4244"):
        wording = signs.wording(field)
        code = field.get("b")
        known = designator(wording)
        if known and code in _EARLIER_OR_LATER and known.code != code:
            typed = signs.format_direction(code)
            fitting = signs.format_direction(known.code)
            advice = f'change {typed} to {fitting}, or the designator to "{known.counterpart}"'
            yield Violation(field, advice, typed + wording)


@rule("warning", FOR_DNB)
def link_order(context: CheckContext) -> Iterator[Violation]:
    """A 4244 with `f#` comes after one with `s#` or `z#`.

    What to do: Put the predecessors first.
    """
    has_later = False
    for field in context.without_twins("4244"):
        if has_later and field.get("b") == "f":
            yield Violation(field, "move this field before those with s# and z#", "f#")
        if field.get("b") in ("s", "z"):
            has_later = True


@rule("warning", FOR_BOTH)
def link_repeated(context: CheckContext) -> Iterator[Violation]:
    """A record has the same link twice.

    What to do: Remove one of the two fields, or correct its IDN.
    """
    seen = set()
    for field in context.without_twins(f"{SERIES} {RELATED}"):
        # What has only an ISBN or the like comes from a publisher, and the handbook leaves it unchecked.
        if not (field.link or "t" in field or "r" in field):
            continue
        # The series fields differ in their PICA3 tags, and share the one of PICA+.
        content = field.tag, field_content(field)
        if content in seen:
            yield Violation(field, "an earlier field says the same; remove this one", field.get("9"))
        seen.add(content)


@rule("warning", FOR_DNB)
def group_title_missing(context: CheckContext) -> Iterator[Violation]:
    """A field group for an earlier, later or parallel title (`ft-`, `st-`, `pa-`) has no title.

    What to do: Add the title to the group, or remove the group.
    """
    for group in title_groups(context.record):
        if not group.title:
            advice = f"add the title in {group.head.pica3[:3]}9, or remove the group"
            yield Violation(group.head, advice, group.head.get("a"))


@rule("error", FOR_DNB)
def link_and_text(context: CheckContext) -> Iterator[Violation]:
    """A link has both an IDN and a description as text: `{...}`, or `$l $t $d $e $f $h`. In 4243, `$d` is a DOI.

    What to do: Keep the IDN, and remove the description.
    """
    for field in context.links(RELATED):
        if description := _description_values(field):
            yield Violation(field, "keep either the IDN or the text", description[0])


def _description_values(link: Field) -> list[str]:
    """Returns the values by which a link describes its target as text."""
    codes = _DESCRIPTION_CODES - {"d"} if link.pica3 == "4243" else _DESCRIPTION_CODES
    return [value for code, value in link if code in codes and value]


@rule("warning", FOR_BOTH, also_in=MAPPING)
def link_unresolved(context: CheckContext) -> Iterator[Violation]:
    """pica3marc cannot tell which record or title a link means.

    One of the two `!` around the IDN is missing, or the link has neither an IDN nor a title. Or the link has no
    expansion, and the linked record is in neither the input nor `--context`. Or the authority record with this IDN has
    another GND number than the link.

    What to do: Correct the link, or give the record that it leads to with `--context`.
    """
    # The conversion finds the other cases, as it is the one that needs the title.
    for field in context.fields(TITLE_LINKS):
        if field.link:
            continue
        text = " ".join(value for _, value in field)
        if half_link := _HALF_A_LINK.search(text):
            idn = half_link[0].strip("!")
            yield Violation(field, f"type the link as !{idn}!; otherwise it is read as text", half_link[0])


@rule("error", FOR_DNB)
def link_not_allowed(context: CheckContext) -> Iterator[Violation]:
    """A volume with a dependent title (*f) has a 4244. This is allowed only in old data.

    What to do: Move the link to the set.
    """
    if context.level == "f" and not is_old_data(context.type):
        for field in context.fields("4244"):
            yield Violation(field, "move the title change to the record of the set or serial", "4244")


@rule("warning", FOR_DNB)
def note_not_allowed(context: CheckContext) -> Iterator[Violation]:
    """4244 has `$n` in a ZDB journal or series (*b*z, *d*z).

    What to do: Remove `$n`, and put its text in a note if it is needed.
    """
    if context.level in ("b", "d") and is_zdb(context.type):
        for field in context.fields("4244"):
            if field.get("n"):
                yield Violation(field, "remove $n; the ZDB does not use it here", f"$n{field.get('n')}")


@rule("warning", FOR_DNB)
def text_link_not_allowed(context: CheckContext) -> Iterator[Violation]:
    """A monograph has `{...}` in 4243 or 4244. This is allowed only in old data.

    What to do: Link to the record with `!IDN!`, or describe it with `$l $t $d $e $f $h`.
    """
    if not is_serial(context.type) and not is_old_data(context.type):
        for field in context.fields("4243 4244"):
            if text := field.get("r"):
                yield Violation(field, "link by IDN, or give the title in $t or in a field group", "{" + text + "}")
