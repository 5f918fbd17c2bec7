"""`pica3marc migrate split|merge|dissolve`"""

import difflib
import re
from collections.abc import Callable
from contextlib import closing
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.index import Index
from pica3marc.links.indexing import build_index
from pica3marc.migrate import refuse_dialect_without_departments
from pica3marc.migrate.departments import Dissolver
from pica3marc.migrate.merging import Merger
from pica3marc.migrate.migration import Migration
from pica3marc.migrate.splitting import Splitter
from pica3marc.parallel.batches import Batch, process_batch
from pica3marc.pica.opening.inputs import STANDARD_INPUT, Input
from pica3marc.pica.writing.writer import FORMATS, PicaWriter
from pica3marc.pipeline.formats import SUFFIXES, suffix_of
from pica3marc.reporting.findings import Error, escape_controls, ignore_finding
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.model.record_facts import is_authority

from .common import options
from .common.run import mention_unknown_suffix, running


class Kind(StrEnum):
    SPLIT = "split"
    MERGE = "merge"
    DISSOLVE = "dissolve"


def migrate(
    kind: Annotated[Kind, Argument(metavar="split|merge|dissolve", show_default=False)],
    files: options.Files = None,
    output: options.Output = None,
    to: Annotated[
        str | None,
        Option(
            "--to",
            metavar="|".join(FORMATS),
            help="Output format. Default: by the suffix of OUT, else the input's.",
            autocompletion=lambda: list(FORMATS),
        ),
    ] = None,
    dry_run: Annotated[
        bool,
        Option("--dry-run", help="Print a diff for each record that would change, and write no records."),
    ] = False,
    first_idn: Annotated[
        str | None, Option(metavar="IDN", help="split: the first new IDN. Default: above the highest in use.")
    ] = None,
    groups: Annotated[
        Path | None,
        Option(
            metavar="FILE", help="merge: further sets to merge, a line of IDNs for each work, the one that stays first."
        ),
    ] = None,
    context: options.Context = None,
    input_format: options.From = None,
    encoding: options.Encoding = None,
    dialect: options.Dialect = None,
    mapping: options.Mapping = None,
    report: options.Report = None,
    rejects: options.Rejects = None,
    strict: options.Strict = False,
    quiet: options.Quiet = False,
) -> None:
    """Move old multipart works into today's structure.

    Run the steps that your data needs, in this order:

    \b
    split     makes a set (*c) and a department (*e) of a set that still has 4006
    merge     makes one record of the several old sets of a work
    dissolve  moves each department into its volumes
    """
    start = _migration(kind, first_idn, groups, has_context=bool(context))
    notation = to or SUFFIXES.get(suffix_of(output))
    if notation not in (None, *FORMATS):
        raise Error(
            f"migrate writes {', '.join(FORMATS)}, not {notation}; `convert` makes MARC, and dissolves as it does"
        )
    if not (notation or dry_run):
        mention_unknown_suffix(output, "PICA in the notation of the input", "--to", quiet=quiet)
    files, context = files or [STANDARD_INPUT], context or []
    main = Input(files, input_format, encoding, dialect)
    refuse_dialect_without_departments(base := main.dialect_name())
    site = Site.read(mapping, base)
    with (
        running(
            [*files, *context, groups, mapping],
            None if dry_run else output,
            report=report,
            rejects=rejects,
            quiet=quiet,
        ) as run,
        build_index(main, context, site, run.report, None, run.indexing) as index,
        closing(start(index)) as migration,
    ):
        run.stage = "Migrating"
        step = _Step(migration, PicaWriter(site.dialect), None if dry_run else notation or _notation_of(index))
        for positions in index.batches():
            batch = process_batch(index.frames(positions), index.parser, step)
            run.take(batch)
            run.sink.write("".join(batch.results).encode())
    outcome = f"{step.changed:,} would change" if dry_run else f"{step.changed:,} changed, {step.written:,} written"
    run.conclude(outcome, strict=strict)


def _migration(
    kind: Kind, first_idn: str | None, groups: Path | None, *, has_context: bool
) -> Callable[[Index], Migration]:
    if first_idn and kind != Kind.SPLIT:
        raise Error("--first-idn is an option of `migrate split`")
    if groups and kind != Kind.MERGE:
        raise Error("--groups is an option of `migrate merge`")
    if kind == Kind.MERGE:
        if has_context:
            raise Error("`migrate merge` takes no --context: every record that links to a set must be in the input")
        named = _read_groups(groups) if groups else []
        return lambda index: Merger(index, named)
    return Dissolver if kind == Kind.DISSOLVE else lambda index: Splitter(index, first_idn)


def _read_groups(path: Path) -> list[list[str]]:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise Error(f"{path}: cannot be read: {error.strerror}") from None
    text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
    lines = (re.findall(r'[^\s,;"]+', line.partition("#")[0]) for line in text.splitlines())
    return [idns for idns in lines if idns]


def _notation_of(index: Index) -> str:
    """PICA XML and PICA/JSON are only read, so they come out as normalized PICA+."""
    first = next(index.frames(range(1, 2)), None)
    return first.notation if first and first.notation in FORMATS else "plus"


class _Step:
    """Migrates one record, and gives what takes its place, or without a notation the diff."""

    def __init__(self, migration: Migration, writer: PicaWriter, notation: str | None) -> None:
        self._migration = migration
        self._writer = writer
        self._notation = notation
        self.changed = self.written = 0

    def __call__(self, record: Record, batch: Batch[str]) -> str:
        results = [record] if is_authority(record.type) else self._migration.apply(record, batch.report)
        is_changed = results != [record]
        self.changed += is_changed
        if self._notation is None:
            return self._diff(record, results) if is_changed else ""
        text = "".join(self._writer.write(result, self._notation, batch.report) for result in results)
        self.written += len(results)
        return text

    def _diff(self, record: Record, results: list[Record]) -> str:
        before = {record.idn: self._writer.pica3_lines(record, ignore_finding)}
        after = {result.idn: self._writer.pica3_lines(result, ignore_finding) for result in results}
        lines: list[str] = []
        for idn in before | after:
            old, new = (idn if idn in side else "/dev/null" for side in (before, after))
            lines += difflib.unified_diff(before.get(idn, []), after.get(idn, []), old, new, n=1, lineterm="")
        return "".join(f"{escape_controls(line)}\n" for line in lines)
