"""Rules that compare a link with its target."""

from collections.abc import Iterator

from pica3marc.checks.rule import FOR_BOTH, FOR_DNB, TITLE_LINKS, CheckContext, Violation, rule
from pica3marc.links.resolver import script_of
from pica3marc.migrate.comparing import comparable_text
from pica3marc_mappings.dnb import authorities
from pica3marc_mappings.model.record import Field, Record


@rule("error", FOR_BOTH)
def link_to_self(context: CheckContext) -> Iterator[Violation]:
    """A record links to itself.

    To mend it: Put in the IDN of the record that is meant, or remove the link.
    """
    for field in context.links(TITLE_LINKS):
        if field.link == context.record.idn:
            yield Violation(field, "link to the other record, not to this one", field.get("9"))


@rule("info", FOR_BOTH)
def link_target_missing(context: CheckContext) -> Iterator[Violation]:
    """The title that a link leads to is in neither the input nor the context.

    To mend it: Give the linked records with `--context`. If the catalogue lacks the record too, correct the link.
    """
    for field in context.links(TITLE_LINKS):
        if context.index.get(field.link) is None:
            advice = f"{field.link} is not at hand; add its file with --context to check this link"
            yield Violation(field, advice, field.get("9"))


@rule("warning", FOR_DNB)
def stale_expansion(context: CheckContext) -> Iterator[Violation]:
    """The expansion of a link names another title than its target has.

    To mend it: Check that the IDN is the right one. If it is, download the record again.
    """
    for link in context.links(TITLE_LINKS):
        if script_of(link):  # The target need not have its title in the script of a twin.
            continue
        target = context.index.get(link.link)
        if target is None:
            continue
        expanded = context.resolver.expanded(link)
        if expanded and _shows_another_title(link, expanded, target):
            name = target.value("3220", "a") or target.value("4000", "a")
            advice = f'{target.idn} is called "{name}"; correct the IDN, or renew the expansion'
            yield Violation(link, advice, expanded.value("4000", "a"))


def _shows_another_title(link: Field, expanded: Record, target: Record) -> bool:
    """Returns whether both the expansion of a link and its target have titles, and share none."""
    target_titles = _comparable_titles(target)
    shown_titles = _comparable_titles(expanded)
    if not target_titles or not shown_titles:
        return False
    # With no type mark, a creator cannot be told from the start of a title. So the whole text is compared, too.
    expansion = _comparable_title(link.get("8"))
    return not any(
        title in shown_titles or expansion == title or expansion.endswith(f": {title}") for title in target_titles
    )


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
