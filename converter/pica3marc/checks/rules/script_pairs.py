"""The rule on fields that stand twice: in Latin script and in the original one."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator

from pica3marc.checks.link_fields import LinkSigns
from pica3marc.checks.rule import FOR_ALL, RELATED, TITLE_LINKS, CheckContext, Violation, rule
from pica3marc.links.resolver import script_of
from pica3marc.reporting.registry import MAPPING
from pica3marc_mappings.grammar.script_prefix import prefix_length
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.shared.codes.designators import designator
from pica3marc_mappings.shared.codes.scripts import is_script

EXAMPLE = "$T01$ULatn%%"
# The Unicode names of the letters in Latin text start so. The last two are for º and ª.
_LATIN_LETTER_NAMES = ("LATIN", "MODIFIER", "MASCULINE", "FEMININE")


@rule("error", FOR_ALL, level_elsewhere="warning", also_in=MAPPING)
def script_pair(context: CheckContext) -> Iterator[Violation]:
    """A field in original script and its field in Latin script do not form a correct pair.

    `$T`, `$U` or one of the two fields is missing, or `$U` is not an ISO 15924 code. Or two pairs have the same `$T`.
    Or the two fields differ in code, designator or IDN.

    What to do: Give both fields of a pair the same `$T`, and give each field the code of its script in `$U`.
    """
    pairs: dict[tuple[str, str, str], list[Field]] = defaultdict(list)
    for field in filter(_has_script_marks, context.record):
        number = field.get("T")
        script = field.get("U")
        if not number or not script:
            yield Violation(field, f"start the field like {EXAMPLE}", f"$T{number}" if number else "$U")
            continue
        if not is_script(script):
            yield Violation(field, f"replace {script} by an ISO 15924 code, such as Latn, Cyrl or Hant", script)
        pairs[field.plus, field.pica3, number].append(field)
    if pairs:
        title_link_tags = {field.pica3 for field in context.fields(TITLE_LINKS)}
        for fields in pairs.values():
            yield from _check_pair(fields, context.link_signs, links_to_titles=fields[0].pica3 in title_link_tags)
    yield from _check_for_unmarked_twins(context)


def _has_script_marks(field: Field) -> bool:
    """Returns whether a field starts with `$T` or `$U`, even if the `$U` was read as text.

    `$L` alone gives the language of a field, and asks for no partner.
    """
    prefix = field.subfields[: prefix_length(field.subfields)]
    if any(code in "TU" for code, _ in prefix):
        return True
    return any(value.startswith("$U") for _, value in field.subfields[:1])


def _check_pair(fields: list[Field], signs: LinkSigns, *, links_to_titles: bool) -> Iterator[Violation]:
    """Yields the violations among the fields that share a tag and a pair number."""
    tag = fields[0].pica3 or fields[0].plus
    mark = f"$T{fields[0].get('T')}"
    scripts: set[str] = set()
    for field in fields:
        if field.get("U") in scripts:
            yield Violation(field, f"another {tag} has {mark}$U{field.get('U')}; give each pair a $T of its own", mark)
        scripts.add(field.get("U"))
    if len(fields) == 1:
        yield Violation(fields[0], f"add a {tag} with {mark} in the other script", mark)
    elif len(scripts) == len(fields):
        latin, *twins = sorted(fields, key=script_of)
        for twin in twins:
            if difference := _describe_difference(latin, twin, signs, links_to_titles=links_to_titles):
                yield Violation(twin, f"the fields with {mark} differ in {difference}; make them say the same", mark)


def _describe_difference(latin: Field, twin: Field, signs: LinkSigns, *, links_to_titles: bool) -> str:
    """Returns what the two fields of a pair differ in, for the message. It is empty if they agree."""
    # The GND has a name in Latin script, so the twin of a linked name is often plain text.
    if latin.link != twin.link and (links_to_titles or (latin.link and twin.link)):
        return "their IDN"
    if latin.pica3 != "4244":
        return ""
    if latin.get("b") != twin.get("b"):
        return "their code"
    designators = {designator(signs.wording(field)) for field in (latin, twin)} - {None}
    return "their designator" if len(designators) > 1 else ""


def _check_for_unmarked_twins(context: CheckContext) -> Iterator[Violation]:
    """Yields a violation for each field that repeats a Latin one in another script, and has no `$T` or `$U`."""
    for fields in _possible_pairs(context):
        originals = [field for field in fields if _has_other_script(field)]
        if len(originals) == len(fields):  # There is no Latin field that they could repeat.
            continue
        for field in originals:
            if not _has_script_marks(field):
                advice = f"this repeats a field in another script; start both like {EXAMPLE}, each with its script"
                yield Violation(field, advice, field.pica3)


def _possible_pairs(context: CheckContext) -> list[list[Field]]:
    """Returns the groups of fields without `$U` that seem to say one thing.

    Such are two equal links, and two fields where one is allowed. Two notes or subjects are no pair.
    """
    groups: dict[tuple[str, ...], list[Field]] = defaultdict(list)
    related_tags = {field.pica3 for field in context.fields(RELATED)}
    for field in context.record:
        if field.is_item or field.get("U"):
            continue
        entry = context.record.directory.for_pica3(field.pica3)
        if field.pica3 in related_tags:
            groups[field.pica3, field.link, field.get("b")].append(field)
        elif entry and (field.link or not entry.repeat):
            groups[field.pica3, field.link].append(field)
    return [fields for fields in groups.values() if len(fields) > 1]


@rule("warning", FOR_ALL)
def script_swapped(context: CheckContext) -> Iterator[Violation]:
    """In a pair, the field with `$ULatn` holds the original script, and the other field is in Latin script.

    What to do: Swap the two codes in `$U`.
    """
    pairs: dict[tuple[str, str], list[Field]] = defaultdict(list)
    for field in context.record:
        if field.get("U"):
            pairs[field.plus, field.get("T")].append(field)
    for fields in pairs.values():
        if len(fields) != 2:  # Among more fields, it is not clear which two to swap.
            continue
        latin, twin = sorted(fields, key=script_of)
        is_marked_as_pair = script_of(twin) and not script_of(latin)
        if is_marked_as_pair and _has_other_script(latin) and not _other_letters(twin):
            mark = f"$U{latin.get('U')}"
            yield Violation(latin, f"type $U{twin.get('U')} here, and {mark} in the other field of the pair", mark)


def _has_other_script(field: Field) -> bool:
    """Returns whether a field has two or more letters that are not Latin. One is a symbol, as in "α-Strahlen"."""
    return len(_other_letters(field)) > 1


def _other_letters(field: Field) -> list[str]:
    """Returns the Unicode names of the letters in a field that are not Latin."""
    text = "".join(value for _, value in field.in_full)
    letter_names = [unicodedata.name(character, "") for character in text if character.isalpha()]
    return [name for name in letter_names if not name.startswith(_LATIN_LETTER_NAMES)]
