"""Moves old multipart works into today's structure: `split`, then `merge`, then `dissolve`.

Each function takes records and yields records, and changes none that it is given. The records wait on
disk in between, so memory stays flat.

Read `migration.py` first. Then each step has a main module, and others that serve it:

    split      splitting
    merge      merging, with duplicate_sets, set_differences and volume_numberings to find the sets,
               and merged_set, set_titles and departments_in_sets to unite them
    dissolve   departments, with department_levels, department_data and department_notes

All steps group fields with `script_pairs` and `blocks`, compare them with `comparing`, and change records with
`placing` and `relinking`. `hierarchy_conflicts` looks at what `merge` and `dissolve` give.

In names, `whole` stands for the record of a set (*c), since `set` is a type of Python.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from itertools import chain

from pica3marc.dialects.shipped import DEFAULT, title_of
from pica3marc.dialects.site_mapping import Site
from pica3marc.links.index import Index
from pica3marc.links.indexing import build_index
from pica3marc.parallel.batches import process_batch
from pica3marc.pica.opening.inputs import Input, Source
from pica3marc.reporting.arguments import as_iterable, iterate_records, validate_keywords
from pica3marc.reporting.findings import Error, Reporter, log_finding
from pica3marc_mappings.model.record import Record

from .departments import Dissolver
from .hierarchy_conflicts import ConflictWatcher
from .migration import Migration

__all__ = ["dissolve", "merge", "split"]

DIALECTS_WITH_DEPARTMENTS = ("dnb",)
"""The migrations implement the handbook of DNB, and hold for no other dialect."""


def refuse_dialect_without_departments(name: str) -> None:
    """Raises `Error` unless the migrations hold for this dialect."""
    if name not in DIALECTS_WITH_DEPARTMENTS:
        raise Error(f"{title_of(name)} has no departments and no old sets, so there is nothing to migrate")


@validate_keywords
def dissolve(
    records: Iterable[Record], *, context: Iterable[Source | Record] = (), on_finding: Reporter = log_finding
) -> Iterator[Record]:
    """Moves the data of each department record (*e) into its volumes, and drops the department."""
    return _run_migration(records, context, lambda index: ConflictWatcher(Dissolver(index), index), on_finding)


@validate_keywords
def split(
    records: Iterable[Record],
    *,
    first_idn: str | None = None,
    context: Iterable[Source | Record] = (),
    on_finding: Reporter = log_finding,
) -> Iterator[Record]:
    """Makes a set (*c) and a department (*e) of each set that still carries field 4006.

    The sets get new IDNs from `first_idn` upward, by default above the highest one in use.
    """
    from .splitting import Splitter  # `convert` needs this package too, but only to dissolve.

    return _run_migration(records, context, lambda index: Splitter(index, first_idn), on_finding)


@validate_keywords
def merge(
    records: Iterable[Record], *, groups: Iterable[Sequence[str]] = (), on_finding: Reporter = log_finding
) -> Iterator[Record]:
    """Makes one record of the several old sets (*c) of a work.

    Each of `groups` lists the IDNs of further sets to merge, with the one that stays first.
    """
    from .merging import Merger

    return _run_migration(records, (), lambda index: ConflictWatcher(Merger(index, groups), index), on_finding)


def _run_migration(
    records: Iterable[Record],
    context: Iterable[Source | Record],
    make_migration: Callable[[Index], Migration],
    report: Reporter,
) -> Iterator[Record]:
    """Puts all records into an index, and then yields what the migration makes of each."""
    remaining: Iterator[Record] = iterate_records(records, "a migration")
    first = next(remaining, None)
    if first is None:
        return
    refuse_dialect_without_departments(first.directory.dialect or DEFAULT.name)
    with (
        build_index(Input(chain([first], remaining)), as_iterable(context), Site(), report) as index,
        closing(make_migration(index)) as migration,
    ):
        for frame in index.frames():
            batch = process_batch([frame], index.parser, lambda record, batch: migration.apply(record, batch.report))
            for finding in batch.findings:
                report(finding)
            for record in chain.from_iterable(batch.results):
                record.directory = first.directory
                yield record
