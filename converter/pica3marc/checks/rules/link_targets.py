"""Rules that hold a link against its target."""

from collections.abc import Iterator

from pica3marc.checks.rule import FOR_BOTH, FOR_DNB, TITLE_LINKS, CheckContext, Violation, rule
from pica3marc.links.resolver import script_of
from pica3marc.migrate.comparing import comparable_text
from pica3marc_mappings.dnb import authorities
from pica3marc_mappings.model.record import Record


@rule("error", FOR_BOTH)
def link_to_self(subject: CheckContext) -> Iterator[Violation]:
    """A record links to itself."""
    for field in subject.links(TITLE_LINKS):
        if field.link == subject.record.idn:
            yield Violation(field, "link to the other record, not to this one", field.get("9"))


@rule("info", FOR_BOTH)
def link_target_missing(subject: CheckContext) -> Iterator[Violation]:
    """The title that a link leads to is in neither the input nor the context."""
    for field in subject.links(TITLE_LINKS):
        if subject.index.get(field.link) is None:
            yield Violation(
                field,
                f"{field.link} is not at hand; add its file with --context to check this link",
                field.get("9"),
            )


@rule("warning", FOR_DNB)
def stale_expansion(subject: CheckContext) -> Iterator[Violation]:
    """The expansion of a link names another title than its target has."""
    for link in subject.links(TITLE_LINKS):
        # The target need not have its title in the script of a twin.
        target = None if script_of(link) else subject.index.get(link.link)
        expanded = subject.resolver.expanded(link) if target else None
        if target is None or expanded is None or not (titles := _titles(target)) or not (shown := _titles(expanded)):
            continue
        # With no type mark, a creator cannot be told from the start of a title.
        whole = _bare(link.get("8"))
        if not any(title in shown or whole.endswith(f": {title}") or whole == title for title in titles):
            name = target.value("3220", "a") or target.value("4000", "a")
            advice = f'{target.idn} is called "{name}"; correct the IDN, or renew the expansion'
            yield Violation(link, advice, expanded.value("4000", "a"))


def _titles(record: Record) -> list[str]:
    """A uniform title is shown without its qualifiers."""
    works = (authorities.heading_of(field, "u").work for field in record.fields("3210"))
    titles = [field.get("a") for field in record.fields("3220 4000")] + [work[0][1] for work in works if work]
    return [form for title in titles if title for form in (_bare(title), _bare(title.partition(" <")[0]))]


def _bare(title: str) -> str:
    return comparable_text(title.replace("[", "").replace("]", ""))
