"""Rules that hold a link against its target."""

import re
from collections.abc import Iterator

from pica3marc_mappings.dnb import authorities
from pica3marc_mappings.dnb.codes.designators import PART_OF, designator, folded
from pica3marc_mappings.dnb.record_types import is_serial

from ..migrate.changes import comparable
from ..model import Field, Record
from .rule import TITLE_LINKS, Breach, Subject, rule

COUNTERPART_TAGS = {"4241": "4242", "4242": "4241", "4243": "4243", "4244": "4244", "4245": "4245"}
COUNTERPART_CODES = {"f": "s", "s": "f", "z": "z"}
COUNTERPART_LEAD_INS = {
    "supplement zu": "Supplement",
    "supplement": "Supplement zu",
    "online-ausg.": "Druckausg.",
    "druckausg.": "Online-Ausg.",
    "erscheint auch als": "Erscheint auch als",
    "erscheint mit": "Erscheint mit",
}
_EQUATIONS = re.compile(r"[^=;]+=[^=;]+(?:; [^=;]+=[^=;]+)* von")


@rule("error")
def link_to_self(subject: Subject) -> Iterator[Breach]:
    """A record links to itself."""
    for field in subject.links(TITLE_LINKS):
        if field.link == subject.record.idn:
            yield Breach(field, "link to the other record, not to this one", field.get("9"))


@rule("warning")
def link_not_reciprocal(subject: Subject) -> Iterator[Breach]:
    """A link in 4241-4245 between serials or loose-leaf works has no fitting counterpart in its target.

    Exempt are monographs, a target with "Keine 4245 ff.", and a subseries' concordance with its own
    main series.
    """
    record = subject.record
    for link in subject.latin("4241-4245") if record.idn and _links_both_ways(record) else ():
        target = subject.index.get(link.link)
        if (
            target is None
            or link.link == record.idn
            or not _links_both_ways(target)
            or _is_exempt(link, record, target)
        ):
            continue
        if not any(
            _answers(link, other) for other in target.fields(COUNTERPART_TAGS[link.pica3]) if other.link == record.idn
        ):
            yield Breach(link, f"add to {target.idn}: {_counterpart(link, record.idn)}", link.get("9"))


def _links_both_ways(record: Record) -> bool:
    return is_serial(record.type) or any("lo" in codes.values("a") for codes in record.fields("0600"))


def _is_exempt(link: Field, record: Record, target: Record) -> bool:
    if link.pica3 == "4241":
        return folded(link.get("a")) in PART_OF
    if link.pica3 != "4245":
        return False
    main_series = comparable(target.value("3220", "a") or target.value("4000", "a"))
    is_subseries = comparable(record.value("3220", "a")).startswith(f"{main_series} / ") or (
        len(record.fields("4005")) > len(target.fields("4005"))
        and comparable(record.value("4000", "a")) == comparable(target.value("4000", "a"))
    )
    return is_subseries or any(
        "keine 4245" in comparable(value) for remark in target.fields("4701") for _, value in remark
    )


def _answers(link: Field, other: Field) -> bool:
    """Two titles cannot both be the earlier one, or both the later one."""
    return link.pica3 != "4244" or link.get("b") != other.get("b") or link.get("b") not in ("f", "s")


def _counterpart(link: Field, idn: str) -> str:
    lead_in = link.get("a").strip()
    if link.pica3 == "4244":
        known = designator(lead_in)
        code = link.get("b") or (known.code if known else "f")
        opening = f"{COUNTERPART_CODES.get(code, 's')}#{known.counterpart if known and known.code == code else ''}"
    elif (
        link.pica3 == "4245"
        and len(lead_in) < 1000
        and _EQUATIONS.fullmatch(lead_in)
        and not lead_in.endswith(("usw. von", "u.a. von"))
    ):
        opening = (
            "; ".join("=".join(pair.split("=")[::-1]) for pair in lead_in.removesuffix(" von").split("; ")) + " von"
        )
    else:
        defaults = {"4243": "Parallelausg.", "4245": "Einzelne Bd. zugl. Bd. von"}
        opening = COUNTERPART_LEAD_INS.get(folded(lead_in), defaults.get(link.pica3, ""))
    return f"{COUNTERPART_TAGS[link.pica3]} {opening}!{idn}!"


@rule("info")
def link_target_missing(subject: Subject) -> Iterator[Breach]:
    """The title that a link leads to is in neither the input nor the context."""
    for field in subject.links(TITLE_LINKS):
        if subject.index.get(field.link) is None:
            yield Breach(
                field,
                f"{field.link} is not at hand; add its file with --context to check this link",
                field.get("9"),
            )


@rule("warning")
def stale_expansion(subject: Subject) -> Iterator[Breach]:
    """The expansion of a link names another title than its target has."""
    for link in subject.latin(TITLE_LINKS):
        target = subject.index.get(link.link)
        expanded = subject.resolver.expanded(link) if target else None
        if target is None or expanded is None or not (titles := _titles(target)) or not (shown := _titles(expanded)):
            continue
        # With no type mark, a creator cannot be told from the start of a title.
        whole = _bare(link.get("8"))
        if not any(title in shown or whole.endswith(f": {title}") or whole == title for title in titles):
            name = target.value("3220", "a") or target.value("4000", "a")
            advice = f'{target.idn} is called "{name}"; correct the IDN, or renew the expansion'
            yield Breach(link, advice, expanded.value("4000", "a"))


def _titles(record: Record) -> list[str]:
    """A uniform title is shown without its qualifiers."""
    works = (authorities.heading_of(field, "u").work for field in record.fields("3210"))
    titles = [field.get("a") for field in record.fields("3220 4000")] + [work[0][1] for work in works if work]
    return [form for title in titles if title for form in (_bare(title), _bare(title.partition(" <")[0]))]


def _bare(title: str) -> str:
    return comparable(title.replace("[", "").replace("]", ""))


RULES = (link_to_self, link_not_reciprocal, link_target_missing, stale_expansion)
