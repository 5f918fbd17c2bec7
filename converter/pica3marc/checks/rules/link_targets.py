"""Rules that compare a link with its target."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from pica3marc.checks.rule import FOR_BOTH, FOR_DNB, TITLE_LINKS, CheckContext, Violation, rule
from pica3marc.links.captions import full_title
from pica3marc.links.resolver import Resolver, script_of
from pica3marc.migrate.comparing import comparable_text
from pica3marc_mappings.dnb import authorities
from pica3marc_mappings.model.headings import one_line
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.model.record_facts import is_authority


@rule("error", FOR_BOTH)
def link_to_self(context: CheckContext) -> Iterator[Violation]:
    """A record links to itself.

    What to do: Put in the IDN of the record that is meant, or remove the link.
    """
    for field in context.links(TITLE_LINKS):
        if field.link == context.record.idn:
            yield Violation(field, "link to the other record, not to this one", field.get("9"))


@rule("error", FOR_BOTH)
def link_to_authority(context: CheckContext) -> Iterator[Violation]:
    """A link in 4241-4245 leads to an authority record, and not to a title.

    What to do: Put in the IDN of the title that is meant, or give the title as text.
    """
    for field in context.links("4241-4245"):
        if is_authority(context.type_of_target(field)) or context.index.authority(field.link):
            yield Violation(field, f"{field.link} is an authority record; link to a title", field.get("9"))


@rule("info", FOR_BOTH)
def link_target_missing(context: CheckContext) -> Iterator[Violation]:
    """The title that a link leads to is in neither the input nor `--context`, so the link cannot be checked.

    What to do: Give the linked records with `--context`. If the catalogue lacks the record too, correct the link.
    """
    for field in context.links(TITLE_LINKS):
        if context.index.get(field.link) is None and context.index.authority(field.link) is None:
            advice = (
                f"{field.link} is neither in the input nor in --context; add its file with --context to check this link"
            )
            yield Violation(field, advice, field.get("9"))


@rule("warning", FOR_DNB)
def stale_expansion(context: CheckContext) -> Iterator[Violation]:
    """The expansion of a link shows another title or creator than the linked record has.

    What to do: Check that the IDN is the right one. If it is, download the record again.
    """
    for link in context.links(TITLE_LINKS):
        if script_of(link):  # The target need not have its title in the script of a twin.
            continue
        target = context.index.get(link.link)
        # A dependent part has the title and the creator of its set, and no rule says how an expansion shows them.
        if target is None or not _comparable_titles(target):
            continue
        expanded = context.resolver.expanded(link)
        if expanded is None:
            continue
        if _shows_another_title(link, expanded, target) or _shows_another_subseries(expanded, target):
            name = full_title(target, context.resolver)
            advice = f'{target.idn} is called "{name}"; correct the IDN, or download this record again'
            yield Violation(link, advice, expanded.value("4000", "a"))
        elif names := _other_creator(expanded, target, context.resolver):
            advice = f'{target.idn} is by "{names.of_target}"; correct the IDN, or download this record again'
            yield Violation(link, advice, names.shown if names.shown in link.get("8") else "")


class _Creators(NamedTuple):
    shown: str
    of_target: str


def _other_creator(expanded: Record, target: Record, resolver: Resolver) -> _Creators | None:
    """Returns the two names if both the expansion and the target have a creator, and it is not the same one."""
    shown_names = _creator_names(expanded, resolver) or _name_before_title(expanded, target)
    target_names = _creator_names(target, resolver)
    if not shown_names or not target_names or _share_a_creator_idn(expanded, target):
        return None
    shown_words = _words(shown_names[0])
    # One of the two may have a qualifier or a prefix that the other lacks.
    if any(shown_words <= words or words <= shown_words for words in map(_words, target_names)):
        return None
    return _Creators(shown_names[0], target_names[0])


def _creator_names(record: Record, resolver: Resolver) -> list[str]:
    """Returns the names in 3000 and 3100. A name that is only a link to a record not at hand is left out."""
    names = []
    for field in record.fields("3000 3100"):
        own_heading = resolver.own_heading(field, "p" if field.pica3 == "3000" else "b")
        found = resolver.authority(field)
        headings = [own_heading, found.heading] if found else [own_heading]
        names += [one_line(heading._replace(dates="")) for heading in headings if heading.name]
    return names


def _name_before_title(expanded: Record, target: Record) -> list[str]:
    """Returns the name in `Sielacht: Berichte`, where no type mark has set it apart from the title."""
    text = expanded.value("4000", "a")
    name, _, title = text.partition(": ")
    target_titles = _comparable_titles(target)
    is_name = _comparable_title(title) in target_titles and _comparable_title(text) not in target_titles
    return [name] if is_name else []


def _share_a_creator_idn(first: Record, second: Record) -> bool:
    first_idns = {field.link for field in first.fields("3000 3100") if field.link}
    return any(field.link in first_idns for field in second.fields("3000 3100"))


def _words(text: str) -> set[str]:
    return set(re.findall(r"\w+", comparable_text(text)))


def _shows_another_title(link: Field, expanded: Record, target: Record) -> bool:
    """Returns whether the expansion of a link shows a title that its target does not have."""
    target_titles = _comparable_titles(target)
    shown_titles = _comparable_titles(expanded)
    if not shown_titles or _adds_only_the_subseries(expanded.value("4000", "a"), target):
        return False
    # With no type mark, a creator cannot be told from the start of a title. So the whole text is compared, too.
    expansion = _comparable_title(link.get("8"))
    return not any(
        title in shown_titles or expansion == title or expansion.endswith(f": {title}") for title in target_titles
    )


def _adds_only_the_subseries(shown_title: str, target: Record) -> bool:
    """Returns whether a title is that of the target with words of its subseries: `Deichblatt. Ausgabe Nord`."""
    title_words = _words(target.value("4000", "a"))
    subseries_words = _subseries_words(target)
    return bool(subseries_words) and title_words <= _words(shown_title) <= title_words | subseries_words


def _shows_another_subseries(expanded: Record, target: Record) -> bool:
    """Returns whether the expansion in a dump and the target each have a word in 4005 that the other lacks."""
    shown = _subseries_words(expanded)
    own = _subseries_words(target)
    return bool(shown - own and own - shown)


def _subseries_words(record: Record) -> set[str]:
    return {word for field in record.fields("4005") for code, text in field if code in "lar" for word in _words(text)}


def _comparable_titles(record: Record) -> list[str]:
    """Returns the titles that an expansion may show for a record, each with and without a qualifier in `<...>`."""
    titles = [field.get("a") for field in record.fields("3220 4000")]
    for field in record.fields("3210"):
        # A uniform title is shown without its further parts.
        if work := authorities.heading_of(field, "u").work:
            _, uniform_title = work[0]
            titles.append(uniform_title)
    forms = []
    for title in filter(None, titles):
        without_qualifier, _, _ = title.partition(" <")
        forms += [_comparable_title(title), _comparable_title(without_qualifier)]
    return forms


def _comparable_title(title: str) -> str:
    return comparable_text(title.replace("[", "").replace("]", ""))
