"""The rule on fields that stand twice: in Latin script and in the original one."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterator

from pica3marc.checks.rule import FOR_ALL, RELATED, TITLE_LINKS, CheckContext, Violation, rule
from pica3marc.checks.spelling import Spelling
from pica3marc.links.resolver import script_of
from pica3marc_mappings.grammar.script_prefix import prefix_length
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.shared.codes.designators import designator
from pica3marc_mappings.shared.codes.scripts import is_script

EXAMPLE = "$T01$ULatn%%"


@rule("error", FOR_ALL, level_elsewhere="warning")
def script_pair(subject: CheckContext) -> Iterator[Violation]:
    """An original-script field lacks `$T`, `$U` or its partner, or `$U` is no ISO 15924 code.

    Or two pairs share a `$T`, or the fields of a pair differ in code, designator or IDN.
    """
    pairs: dict[tuple[str, str, str], list[Field]] = defaultdict(list)
    for field in filter(_has_script_marks, subject.record):
        number, script = field.get("T"), field.get("U")
        if not number or not script:
            yield Violation(field, f"start the field like {EXAMPLE}", f"$T{number}" if number else "$U")
            continue
        if not is_script(script):
            yield Violation(field, f"replace {script} by an ISO 15924 code, such as Latn, Cyrl or Hant", script)
        pairs[field.plus, field.pica3, number].append(field)
    if pairs:
        title_links = {field.pica3 for field in subject.fields(TITLE_LINKS)}
        for fields in pairs.values():
            yield from _unsound_pair(fields, subject.spelling, links_to_titles=fields[0].pica3 in title_links)
    yield from _unmarked_twins(subject)


def _has_script_marks(field: Field) -> bool:
    """`$L` alone gives the language of a field, and asks for no partner."""
    prefix = field.subfields[: prefix_length(field.subfields)]
    return any(code in "TU" for code, _ in prefix) or any(value.startswith("$U") for _, value in field.subfields[:1])


def _unsound_pair(fields: list[Field], spelling: Spelling, *, links_to_titles: bool) -> Iterator[Violation]:
    tag, mark = fields[0].pica3 or fields[0].plus, f"$T{fields[0].get('T')}"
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
            if difference := _difference(latin, twin, spelling, links_to_titles=links_to_titles):
                yield Violation(twin, f"the fields with {mark} differ in {difference}; make them say the same", mark)


def _difference(latin: Field, twin: Field, spelling: Spelling, *, links_to_titles: bool) -> str:
    # The GND has a name in Latin script, so the twin of a linked name is often plain text.
    if latin.link != twin.link and (links_to_titles or (latin.link and twin.link)):
        return "their IDN"
    if latin.pica3 != "4244":
        return ""
    if latin.get("b") != twin.get("b"):
        return "their code"
    designators = {designator(spelling.wording(field)) for field in (latin, twin)} - {None}
    return "their designator" if len(designators) > 1 else ""


def _unmarked_twins(subject: CheckContext) -> Iterator[Violation]:
    """Two notes or subjects in two scripts are no pair. Two equal links are, and two fields where one is allowed."""
    alike: dict[tuple[str, ...], list[Field]] = defaultdict(list)
    related = {field.pica3 for field in subject.fields(RELATED)}
    for field in subject.record:
        if field.is_item or field.get("U"):
            continue
        entry = subject.record.directory.for_pica3(field.pica3)
        if field.pica3 in related:
            alike[field.pica3, field.link, field.get("b")].append(field)
        elif entry and (field.link or not entry.repeat):
            alike[field.pica3, field.link].append(field)
    for fields in alike.values():
        originals = [field for field in fields if _has_other_script(field)] if len(fields) > 1 else []
        for field in originals if len(originals) < len(fields) else ():
            if not _has_script_marks(field):
                advice = f"this repeats a field in another script; start both like {EXAMPLE}, each with its script"
                yield Violation(field, advice, field.pica3)


def _has_other_script(field: Field) -> bool:
    """One letter is a symbol, as in "α-Strahlen"."""
    letters = (letter for _, value in field.in_full if not value.isascii() for letter in value if letter.isalpha())
    names = (unicodedata.name(letter, "") for letter in letters)
    return sum(not name.startswith(("LATIN", "MODIFIER", "MASCULINE", "FEMININE")) for name in names) > 1
