"""Describes in words what the tables do with a field, for `pica3marc explain` and the mapping reference.

All texts are in the current language.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from pica3marc.reporting.translation import gettext, gettext_noop, pgettext
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Entry, Sign
from pica3marc_mappings.tables.rules import Internal, Superseded

from .plans import TagPlan
from .targets import NOT_NATIVE, Target, Targets

_WITH_CODED_HOLDINGS = gettext_noop("With --holdings-out, a holdings record has it if the item has coded holdings.")
NOTES_ON_MARC_TAGS = {
    "003": gettext_noop("It has the ISIL of the catalogue, or that of --isil. A record without 0100 gets no 003."),
    "004": gettext_noop("With --holdings-out, each holdings record has the IDN of its title here."),
    "040": gettext_noop("Where no field is named for them, $a and $c have the ISIL of the catalogue, and $b is ger."),
    "072": gettext_noop("The profiles standard, koha and folio make it from the Thema codes that DNB has in 926."),
    "580": gettext_noop("The profiles standard, koha and folio make one for a merger or a split in 4244."),
    "740": gettext_noop("The profiles standard, koha and folio make one for each further work that native has in 249."),
    "852": gettext_noop("With --holdings, the profiles standard and folio make one for each item."),
    "853": _WITH_CODED_HOLDINGS,
    "863": _WITH_CODED_HOLDINGS,
    "866": gettext_noop("With --holdings, the profiles standard and folio make one for each holdings statement."),
    "880": gettext_noop("A field in original script gives one. Such a field starts with $T…$U…%%."),
    "942": gettext_noop("The profile koha makes one, with an item type that follows from 0500."),
    "952": gettext_noop("With --holdings, the profile koha makes one for each item."),
}
"""A note for each MARC tag that gets data from elsewhere than a rule, such as from a profile or an option."""
# Many PICA fields go to these MARC tags, so a summary adds the positions or the subfields.
_TAGS_SHOWN_WITH_PLACE = ("LDR", "008", "040")


class SignRow(NamedTuple):
    """One row in the table of a field's subfields."""

    form: str
    """The subfield as it is typed in PICA3, such as `␣:␣…`."""
    code: str
    """The PICA+ code, such as `$d`."""
    meaning: str
    marc: str
    """The MARC fields and subfields that it goes to, or the reason why it goes to none."""


def sorted_entries(dialect: Dialect) -> list[Entry]:
    """Returns all fields of a dialect in the order of their PICA3 tags."""
    return sorted(dialect.directory, key=lambda entry: entry.pica3)


def sign_rows(entry: Entry, targets: Targets) -> list[SignRow]:
    """Returns one row for each subfield that can be typed in a field."""
    plan = targets.plans[entry.pica3]
    targets_by_code = targets.by_code(entry)
    rows = []
    for sign in entry.signs:
        marc = _describe_targets(targets_by_code.get(sign.code, [])) or _reason_for_subfield(sign.code, plan)
        rows.append(SignRow(_typed_form(sign), f"${sign.code}", _meaning(sign), marc))
    return rows


def subfield_name(sign: Sign) -> str:
    """Returns the name of a subfield. A site's own label has no translation, and stays as it is."""
    return pgettext("subfield", sign.label)


def marc_summary(entry: Entry, targets: Targets) -> str:
    """Returns the MARC fields that a PICA field can go to, as in `005, 040 $d`, or the reason why it goes to none."""
    listed = []
    for tag in targets.marc_tags(entry):
        place = place_in(tag, targets.of_field(entry)) if tag in _TAGS_SHOWN_WITH_PLACE else ""
        listed.append(_with_place(tag, place))
    if other_tags := targets.marc_tags(entry, is_native=False):
        listed.append(f"{'/'.join(other_tags)} {NOT_NATIVE}")
    if listed:
        return ", ".join(listed)
    declarations = _declarations(targets.plans[entry.pica3])
    return _reason([declaration for declaration in declarations if declaration.is_whole_field])


def place_in(marc_tag: str, targets: Iterable[Target]) -> str:
    """Returns the positions (`/06-14,29`) or the subfields (`$a $d`) that these targets have in one MARC field.

    The text is empty if the rules name neither.
    """
    positions: set[int] = set()
    codes: list[str] = []
    for target in targets:
        if marc_tag in target.tags:
            positions.update(target.position_numbers())
            codes += [word for word in target.detail.split() if word.startswith("$")]
    return f"/{_as_spans(positions)}" if positions else " ".join(dict.fromkeys(codes))


def tag_ranges(tags: Sequence[str]) -> list[str]:
    """Returns sorted PICA3 tags with a range such as `3010-3019` in place of three or more in a row."""
    runs: list[list[str]] = []
    for tag in tags:
        previous = runs[-1][-1] if runs else ""
        if tag.isdecimal() and previous.isdecimal() and int(tag) == int(previous) + 1:
            runs[-1].append(tag)
        else:
            runs.append([tag])
    listed = []
    for run in runs:
        listed += [f"{run[0]}-{run[-1]}"] if len(run) > 2 else run
    return listed


def _with_place(tag: str, place: str) -> str:
    """Returns a tag with what `place_in` gives for it: `008/06-14`, `040 $a`, or the tag alone."""
    return f"{tag}{place}" if place.startswith("/") else f"{tag} {place}".rstrip()


def _as_spans(positions: set[int]) -> str:
    """Returns `06,11-13` for the positions 6, 11, 12 and 13."""
    firsts = sorted(position for position in positions if position - 1 not in positions)
    lasts = sorted(position for position in positions if position + 1 not in positions)
    spans = zip(firsts, lasts, strict=True)
    return ",".join(f"{first:02}" if first == last else f"{first:02}-{last:02}" for first, last in spans)


def _typed_form(sign: Sign) -> str:
    """Returns the signs around a value, with `␣` for each blank, since blanks at the ends would not show."""
    return f"{sign.before}…{sign.after}".replace(" ", "␣")


def _meaning(sign: Sign) -> str:
    parts = [subfield_name(sign)]
    if sign.repeat:
        parts.append(gettext("repeatable"))
    if sign.old:
        parts.append(gettext("older syntax"))
    return ", ".join(filter(None, parts))


def _describe_targets(targets: Sequence[Target]) -> str:
    """Returns where in MARC a subfield goes. The other profiles are named only if they use another MARC field."""
    native_tags = {tag for target in targets if target.is_native for tag in target.tags}
    shown = [target for target in targets if target.is_native or not native_tags.issuperset(target.tags)]
    return "; ".join(dict.fromkeys(map(_describe_target, shown)))


def _describe_target(target: Target) -> str:
    """Returns `500 ## $a` for the target of a table, and `780/785 $t` or `008/00-05` for that of a function."""
    parts = [
        "/".join(filter(None, (*target.tags, target.positions))),
        target.indicators.replace(" ", "#"),
        gettext(target.detail),
        "" if target.is_native else NOT_NATIVE,
    ]
    return " ".join(filter(None, parts))


def _reason_for_subfield(code: str, plan: TagPlan) -> str:
    """Returns why a subfield goes to no MARC field."""
    declarations = [
        declaration
        for declaration in _declarations(plan)
        if declaration.is_whole_field or code in (declaration.codes or "")
    ]
    return _reason(declarations)


def _declarations(plan: TagPlan) -> Sequence[Internal]:
    """Returns the declarations that keep a field or some of its subfields out of MARC."""
    if plan.entry and plan.entry.is_item:
        # An item's field is described as it is with --holdings, so the condition that leaves all items out is skipped.
        return [declaration for declaration in plan.internal if not (declaration.when and declaration.is_whole_field)]
    return plan.internal


def _reason(declarations: Sequence[Internal]) -> str:
    """Returns the fate and the reason that the first declaration gives, or `unmapped` if there is none."""
    if not declarations:
        return gettext("unmapped")
    first = declarations[0]
    fate = gettext("superseded") if isinstance(first, Superseded) else gettext("internal")
    return f"{fate}: {gettext(first.reason)}"
