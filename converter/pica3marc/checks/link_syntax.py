"""Rules on how a link in 4241-4245 is typed."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from pica3marc_mappings.dnb.codes.designators import designator
from pica3marc_mappings.dnb.codes.scripts import is_script
from pica3marc_mappings.dnb.record_types import is_music, is_old_data, is_serial, is_zdb
from pica3marc_mappings.script_prefix import prefix_length

from ..model import Field
from .rule import RELATED, Breach, Subject, rule

MOST_CONCORDANCES = 15


@rule("error")
def link_code_missing(subject: Subject) -> Iterator[Breach]:
    """4244 does not start with `f#`, `s#` or `z#`."""
    for field in subject.fields("4244"):
        if field.get("b") not in ("f", "s", "z"):
            known = designator(field.get("a"))
            advice = (
                f"{known.code}#" if known else "f# for an earlier title, s# for a later one or z# for one in between"
            )
            yield Breach(field, f"start the field with {advice}", field.get("b") or field.get("a"))


@rule("warning")
def link_spacing(subject: Subject) -> Iterator[Breach]:
    """A blank follows the code of 4244, or stands between a lead-in and `!IDN!`."""
    for field in subject.fields(RELATED):
        if field.get("b") and field.get("a").startswith((" ", "\xa0")):
            yield Breach(field, f"remove the blank after {field.get('b')}#", f"# {field.get('a')[1:2]}")
        for (code, text), (following, _) in pairwise(field.subfields):
            if following == "9" and code in "an" and text.strip() and text.endswith((" ", "\xa0")):
                yield Breach(field, "remove the blank between the lead-in and !IDN!", f"{text[-2:]}!")


@rule("warning")
def designator_missing(subject: Subject) -> Iterator[Breach]:
    """4244 of an RDA record, or 4243, has no designator or lead-in. The music archive uses none in 4243."""
    is_rda = any("rda" in rules.values("e") for rules in subject.fields("1505"))
    for field in subject.fields("4243 4244"):
        needs_one = is_rda or (field.pica3 == "4243" and not is_music(subject.type))
        if needs_one and not field.get("a").strip() and not field.get("r"):
            example = {"f": "Fortsetzung von", "s": "Fortgesetzt durch"}.get(field.get("b"), "Erscheint auch als")
            yield Breach(field, f'say how the titles are related, for example "{example}"', field.get("9"))


@rule("error")
def designator_direction(subject: Subject) -> Iterator[Breach]:
    """A successor's designator follows `f#`, or a predecessor's follows `s#`."""
    for field in subject.fields("4244"):
        known, code = designator(field.get("a")), field.get("b")
        if known and code in ("f", "s") and known.code != code:
            advice = f'change {code}# to {known.code}#, or the designator to "{known.counterpart}"'
            yield Breach(field, advice, f"{code}#{field.get('a')}")


@rule("warning")
def link_order(subject: Subject) -> Iterator[Breach]:
    """A 4244 with `f#` comes after one with `s#` or `z#`."""
    has_later = False
    for field in subject.latin("4244"):
        if has_later and field.get("b") == "f":
            yield Breach(field, "move this field before those with s# and z#", "f#")
        has_later = has_later or field.get("b") in ("s", "z")


@rule("error")
def link_and_text(subject: Subject) -> Iterator[Breach]:
    """A link has both an IDN and a title as text."""
    for field in subject.links(RELATED):
        if text := field.get("t") or field.get("r") or field.get("l"):
            yield Breach(field, "keep either the IDN or the text", text)


@rule("error")
def link_not_allowed(subject: Subject) -> Iterator[Breach]:
    """4244 stands in a dependent volume (*f) that is not old data."""
    if subject.type[1] == "f" and not is_old_data(subject.type):
        for field in subject.fields("4244"):
            yield Breach(field, "move the title change to the record of the set or serial", "4244")


@rule("warning")
def note_not_allowed(subject: Subject) -> Iterator[Breach]:
    """4244 has `$n` in a ZDB journal or series (*b*z, *d*z)."""
    if subject.type[1] in "bd" and is_zdb(subject.type):
        for field in subject.fields("4244"):
            if field.get("n"):
                yield Breach(field, "remove $n; the ZDB does not use it here", f"$n{field.get('n')}")


@rule("warning")
def text_link_not_allowed(subject: Subject) -> Iterator[Breach]:
    """`{...}` stands in 4243 or 4244 of a monograph that is not old data."""
    if not is_serial(subject.type) and not is_old_data(subject.type):
        for field in subject.fields("4243 4244"):
            if field.get("r"):
                yield Breach(field, "link by IDN, or give the title in $t or in a field group", f"{{{field.get('r')}}}")


@rule("error")
def script_pair(subject: Subject) -> Iterator[Breach]:
    """An original-script field lacks `$T`, `$U` or its partner, or `$U` is no ISO 15924 code."""
    marked = [field for field in subject.record if _has_script_marks(field, subject)]
    pairs = Counter((field.pica3, field.get("T")) for field in marked)
    scripts = Counter((field.pica3, field.get("T"), field.get("U")) for field in marked)
    for field in marked:
        number, script = field.get("T"), field.get("U")
        if not number or not script:
            yield Breach(field, "start the field like $T01$ULatn%%", f"$T{number}" if number else "$U")
        elif not is_script(script):
            yield Breach(field, f"replace {script} by an ISO 15924 code, such as Latn, Cyrl or Hant", script)
        elif pairs[field.pica3, number] == scripts[field.pica3, number, script]:
            yield Breach(field, f"add a {field.pica3} with $T{number} in the other script", f"$T{number}")


def _has_script_marks(field: Field, subject: Subject) -> bool:
    return bool(field.subfields) and (prefix_length(field.subfields) > 0 or field.subfields[0][1].startswith("$U"))


@rule("error")
def concordance_limit(subject: Subject) -> Iterator[Breach]:
    """A record has more than 15 concordances (4245)."""
    concordances = subject.latin("4245")
    if len(concordances) > MOST_CONCORDANCES:
        advice = f'{len(concordances)} concordances: remove them all here, and put "Keine 4245 ff." into 4701'
        yield Breach(concordances[MOST_CONCORDANCES], advice, "4245")


@rule("warning")
def concordance_lead_in(subject: Subject) -> Iterator[Breach]:
    """The lead-in of 4245 before an IDN does not end in "von"."""
    for field in subject.links("4245"):
        lead_in = field.get("a").strip()
        if lead_in and lead_in.removesuffix(":").rpartition(" ")[2] != "von":
            yield Breach(field, 'end the lead-in with "von"', lead_in)


RULES = (
    link_code_missing,
    link_spacing,
    designator_missing,
    designator_direction,
    link_order,
    link_and_text,
    link_not_allowed,
    note_not_allowed,
    text_link_not_allowed,
    script_pair,
    concordance_limit,
    concordance_lead_in,
)
