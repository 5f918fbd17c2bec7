"""Rules on how a link in 4241-4245 is typed."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import pairwise

from pica3marc.checks.rule import FOR_BOTH, FOR_DNB, RELATED, TITLE_LINKS, CheckContext, Violation, rule
from pica3marc_mappings.dnb.record_types import is_music, is_old_data, is_serial, is_zdb
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.shared.codes.designators import DESIGNATORS, designator

# Creator, title, place, publisher, date, extent, and the text in braces.
_DESCRIPTION = frozenset(("l", "t", "d", "e", "f", "h", "r"))
_HALF_A_LINK = re.compile(r"!\d{8,9}[\dXx]\b(?! ?!)|(?<![!\d-])(?<!! )\d{8,9}[\dXx]!")
_LONGEST_MISTYPED_DESIGNATOR = 100


@rule("error", FOR_BOTH, level_elsewhere="warning")
def link_code_missing(subject: CheckContext) -> Iterator[Violation]:
    """4244 does not start with `f#`, `s#` or `z#`, which are `|f|`, `|s|` and `|z|` in K10plus."""
    typed = subject.spelling.direction
    for field in subject.fields("4244"):
        if field.get("b") not in ("f", "s", "z"):
            wording = subject.spelling.wording(field)
            known = designator(wording)
            choice = (
                f"{typed('f')} for an earlier title, {typed('s')} for a later one or {typed('z')} for one in between"
            )
            yield Violation(
                field, f"start the field with {typed(known.code) if known else choice}", field.get("b") or wording
            )


@rule("warning", FOR_DNB)
def link_spacing(subject: CheckContext) -> Iterator[Violation]:
    """A blank follows the code of 4244, or stands between a lead-in and `!IDN!`."""
    for field in subject.fields(RELATED):
        if field.get("b") and field.get("a").startswith((" ", "\xa0")):
            yield Violation(field, f"remove the blank after {field.get('b')}#", f"#{field.get('a')[:2]}")
        for (code, text), (following, _) in pairwise(field.subfields):
            if following == "9" and code in "an" and text.strip() and text.endswith((" ", "\xa0")):
                yield Violation(field, "remove the blank between the lead-in and !IDN!", f"{text[-2:]}!")


@rule("warning", FOR_DNB)
def designator_missing(subject: CheckContext) -> Iterator[Violation]:
    """4243 has no lead-in, or 4244 of an RDA record has no designator from the list.

    The music archive uses none in 4243, and after `z#` any wording will do.
    """
    is_rda = any("rda" in rules.values("e") for rules in subject.fields("1505"))
    for field in subject.fields("4243 4244"):
        wording, code = field.get("a").strip(), field.get("b")
        needs_one = is_rda or (field.pica3 == "4243" and not is_music(subject.type))
        if not needs_one or field.get("r"):
            continue
        if not wording:
            example = {"f": "Fortsetzung von", "s": "Fortgesetzt durch"}.get(code, "Erscheint auch als")
            yield Violation(field, f'say how the titles are related, for example "{example}"', field.get("9"))
        elif code in ("f", "s") and not designator(wording):
            advice = f'use a designator from the list, such as "{_nearest_designator(wording, code)}"'
            yield Violation(field, advice, wording)


def _nearest_designator(wording: str, code: str) -> str:
    listed = [known.wording for known in DESIGNATORS if known.code == code]
    return (get_close_matches(wording[:_LONGEST_MISTYPED_DESIGNATOR], listed, n=1) or listed)[0]


@rule("error", FOR_BOTH)
def designator_direction(subject: CheckContext) -> Iterator[Violation]:
    """A successor's designator follows `f#`, or a predecessor's follows `s#`."""
    typed = subject.spelling.direction
    for field in subject.fields("4244"):
        wording, code = subject.spelling.wording(field), field.get("b")
        if (known := designator(wording)) and code in ("f", "s") and known.code != code:
            advice = f'change {typed(code)} to {typed(known.code)}, or the designator to "{known.counterpart}"'
            yield Violation(field, advice, typed(code) + wording)


@rule("warning", FOR_DNB)
def link_order(subject: CheckContext) -> Iterator[Violation]:
    """A 4244 with `f#` comes after one with `s#` or `z#`."""
    has_later = False
    for field in subject.without_twins("4244"):
        if has_later and field.get("b") == "f":
            yield Violation(field, "move this field before those with s# and z#", "f#")
        has_later = has_later or field.get("b") in ("s", "z")


@rule("error", FOR_DNB)
def link_and_text(subject: CheckContext) -> Iterator[Violation]:
    """A link has both an IDN and a description as text: `{...}`, or `$l $t $d $e $f $h`. In 4243, `$d` is a DOI."""
    for field in subject.links(RELATED):
        if description := _description(field):
            yield Violation(field, "keep either the IDN or the text", description[0])


def _description(link: Field) -> list[str]:
    codes = _DESCRIPTION - {"d"} if link.pica3 == "4243" else _DESCRIPTION
    return [value for code, value in link if code in codes and value]


@rule("warning", FOR_BOTH)
def link_unresolved(subject: CheckContext) -> Iterator[Violation]:
    """An IDN lacks one of its two `!`, or a link names neither a record nor a title.

    Or it has no expansion, and its target is not at hand.
    """
    # The conversion finds the other cases, as it is the one that needs the title.
    for field in subject.fields(TITLE_LINKS):
        if not field.link and (half := _HALF_A_LINK.search(" ".join(value for _, value in field))):
            yield Violation(
                field, f"type the link as !{half[0].strip('!')}!; as it stands, it is read as text", half[0]
            )


@rule("error", FOR_DNB)
def link_not_allowed(subject: CheckContext) -> Iterator[Violation]:
    """4244 stands in a dependent volume (*f) that is not old data."""
    if subject.type[1] == "f" and not is_old_data(subject.type):
        for field in subject.fields("4244"):
            yield Violation(field, "move the title change to the record of the set or serial", "4244")


@rule("warning", FOR_DNB)
def note_not_allowed(subject: CheckContext) -> Iterator[Violation]:
    """4244 has `$n` in a ZDB journal or series (*b*z, *d*z)."""
    if subject.type[1] in "bd" and is_zdb(subject.type):
        for field in subject.fields("4244"):
            if field.get("n"):
                yield Violation(field, "remove $n; the ZDB does not use it here", f"$n{field.get('n')}")


@rule("warning", FOR_DNB)
def text_link_not_allowed(subject: CheckContext) -> Iterator[Violation]:
    """`{...}` stands in 4243 or 4244 of a monograph that is not old data."""
    if not is_serial(subject.type) and not is_old_data(subject.type):
        for field in subject.fields("4243 4244"):
            if field.get("r"):
                yield Violation(
                    field, "link by IDN, or give the title in $t or in a field group", f"{{{field.get('r')}}}"
                )
