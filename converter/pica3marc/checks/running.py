"""Runs every rule on every record."""

from collections.abc import Generator, Iterable
from contextlib import closing
from functools import partial
from typing import NamedTuple

from ..findings import Error, Finding, about, excerpt
from ..links.building import Progress, indexed
from ..links.index import Index
from ..links.resolver import Resolver
from ..migrate.duplicate_sets import Groups
from ..model import Record
from ..pica.batches import Batch, process
from ..pica.frames import Frame
from ..pica.parser import refuse_authority
from ..pica.sources import Input, Source
from ..pica.writer import PicaWriter
from ..sites import Site
from . import hierarchy, identifiers, link_syntax, link_targets
from .rule import Subject

RULES = (*link_syntax.RULES, *link_targets.RULES, *hierarchy.RULES, *identifiers.RULES)
READING_RULES = (
    "authority-record",
    "bad-line",
    "context-unused",
    "download-warning",
    "encoding",
    "field-syntax",
    "idn-missing",
    "input-too-long",
    "other-dialect",
    "record-boundary",
    "unknown-tag",
)


class Fault(NamedTuple):
    finding: Finding
    text: str = ""
    """The line at fault, in PICA3."""
    mark: str = ""


class Checked(NamedTuple):
    records: int
    faults: list[Fault]


def checked(
    main: Input,
    context: Iterable[Source | Record],
    site: Site,
    ignore: Iterable[str],
    progress: Progress | None = None,
) -> Generator[Checked, None, None]:
    ignored = frozenset([ignore] if isinstance(ignore, str) else ignore)
    if unknown := ignored - {rule.name for rule in RULES} - set(READING_RULES):
        raise Error(
            f"there is no rule {', '.join(sorted(unknown))}; the rules are {', '.join(rule.name for rule in RULES)}"
        )
    on_context: list[Finding] = []
    with (
        indexed(main, context, site, on_context.append, 1, progress) as index,
        closing(Groups()) as duplicate_sets,
    ):
        yield Checked(0, [Fault(finding) for finding in on_context if finding.rule not in ignored])
        duplicate_sets.add_duplicates(index)
        checker = _Checker(index, duplicate_sets, site, ignored)
        for positions in index.batches():
            results = [checker.check(*pair) for pair in zip(positions, index.frames(positions), strict=True)]
            yield Checked(
                sum(result.records for result in results),
                [fault for result in results for fault in result.faults],
            )


class _Checker:
    def __init__(self, index: Index, duplicate_sets: Groups, site: Site, ignored: frozenset[str]) -> None:
        self._index = index
        self._subject = partial(
            Subject, index=index, resolver=Resolver(site.dialect, index), duplicate_sets=duplicate_sets
        )
        self._writer = PicaWriter(site.dialect)
        self._rules = [rule for rule in RULES if rule.name not in ignored]
        self._ignored = ignored

    def check(self, position: int, frame: Frame) -> Checked:
        batch = process([frame], self._index.parser, partial(self._apply_rules, position))
        lines = frame.text.split("\n") if batch.findings and frame.notation in ("pica3", "plain") else []
        faults = [
            Fault(finding, excerpt(lines[finding.line - frame.line]) if lines else "")
            for finding in batch.findings
            if finding.rule not in self._ignored
        ]
        faults += (fault for result in batch.results for fault in result)
        return Checked(batch.read, sorted(faults, key=lambda fault: fault.finding.line))

    def _apply_rules(self, position: int, record: Record, batch: Batch[list[Fault]]) -> list[Fault]:
        refuse_authority(record)
        if not record.idn:
            batch.report(
                about(record, None, "idn-missing", "warning", "add 0100; without an IDN nothing can link here")
            )
        subject = self._subject(record, record.type.ljust(4), position)
        return [
            Fault(
                about(record, field, rule.name, rule.level, excerpt(message)),
                excerpt(self._writer.line(field)) if field else "",
                excerpt(mark),
            )
            for rule in self._rules
            for field, message, mark in rule.test(subject)
        ]
