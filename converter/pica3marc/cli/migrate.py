"""The command `pica3marc migrate split|merge|dissolve`."""

import codecs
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
from pica3marc.migrate.hierarchy_conflicts import ConflictWatcher
from pica3marc.migrate.merging import Merger
from pica3marc.migrate.migration import Migration
from pica3marc.migrate.splitting import Splitter
from pica3marc.parallel.batches import Batch, process_batch
from pica3marc.pica.frames import NOTICE
from pica3marc.pica.opening.inputs import STANDARD_INPUT, Input
from pica3marc.pica.writing.writer import FORMATS, PicaWriter
from pica3marc.pipeline.formats import SUFFIXES, RecordStream, suffix_of
from pica3marc.reporting.findings import Error, escape_controls, ignore_finding
from pica3marc_mappings.model.record import Record
from pica3marc_mappings.model.record_facts import is_authority

from .common import options
from .common.run import mention_unknown_suffix, open_run

# In a file of groups, blanks, commas, semicolons and quotation marks stand between the IDNs, so CSV will do.
_IDN_IN_GROUPS = re.compile(r'[^\s,;"]+')


class MigrationKind(StrEnum):
    SPLIT = "split"
    MERGE = "merge"
    DISSOLVE = "dissolve"


def migrate(
    kind: Annotated[MigrationKind, Argument(metavar="split|merge|dissolve", show_default=False)],
    files: options.FilesArgument = None,
    output: options.OutputOption = None,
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
        Option(metavar="FILE", help="merge: more sets to merge. Each line has the IDNs of one work; the first stays."),
    ] = None,
    context: options.ContextOption = None,
    input_format: options.FromOption = None,
    encoding: options.EncodingOption = None,
    dialect: options.DialectOption = None,
    mapping: options.MappingOption = None,
    report: options.ReportOption = None,
    rejects: options.RejectsOption = None,
    strict: options.StrictOption = False,
    fail_on: options.FailOnOption = None,
    ignore: options.IgnoreOption = None,
    quiet: options.QuietOption = False,
) -> None:
    """Move old multipart works into today's structure.

    Run the steps that your data needs, in this order:

    \b
    split     makes a set (*c) and a department (*e) of a set that still has 4006
    merge     makes one record of the several old sets of a work
    dissolve  moves each department into its volumes
    """
    make_migration = _choose_migration(kind, first_idn, groups, has_context=bool(context))
    notation = to or SUFFIXES.get(suffix_of(output))
    if notation not in (None, *FORMATS):
        raise Error(
            f"migrate writes {', '.join(FORMATS)}, not {notation}; `convert` makes MARC, and also dissolves departments"
        )
    if not (notation or dry_run):
        mention_unknown_suffix(output, "PICA in the notation of the input", "--to", quiet=quiet)
    files = files or [STANDARD_INPUT]
    context = context or []
    main = Input(files, input_format, encoding, dialect)
    dialect_name = main.dialect_name()
    refuse_dialect_without_departments(dialect_name)
    site = Site.read(mapping, dialect_name)
    inputs = [*files, *context, groups, mapping]
    with open_run(inputs, None if dry_run else output, report=report, rejects=rejects, quiet=quiet) as run:
        run.start("migrate", fail_on, ignore, site)
        with (
            build_index(main, context, site, run.report, None, run.show_indexing_progress) as index,
            closing(ConflictWatcher(make_migration(index), index)) as migration,
        ):
            run.stage = "Migrating"
            notation = notation or _notation_of_input(index)
            step = _MigrationStep(migration, PicaWriter(site.dialect), notation, dry_run=dry_run)
            stream = RecordStream(run.sink, "diff" if dry_run else notation)
            for positions in index.batches():
                batch = process_batch(index.frames(positions), index.parser, step)
                run.add_batch(batch)
                stream.write([text.encode() for text in batch.results])
            stream.close()
    summary = f"{step.changed:,} would change" if dry_run else f"{step.changed:,} changed, {step.written:,} written"
    run.print_summary_and_exit(summary, strict=strict)


def _choose_migration(
    kind: MigrationKind, first_idn: str | None, groups: Path | None, *, has_context: bool
) -> Callable[[Index], Migration]:
    """Returns a function that makes the migration from an index. Raises `Error` for an option of another migration."""
    if first_idn and kind != MigrationKind.SPLIT:
        raise Error("--first-idn is an option of `migrate split`")
    if groups and kind != MigrationKind.MERGE:
        raise Error("--groups is an option of `migrate merge`")
    if kind == MigrationKind.MERGE:
        if has_context:
            raise Error("`migrate merge` takes no --context: every record that links to a set must be in the input")
        given_groups = _read_groups(groups) if groups else []
        return lambda index: ConflictWatcher(Merger(index, given_groups), index)
    if kind == MigrationKind.SPLIT:
        return lambda index: Splitter(index, first_idn)
    return lambda index: ConflictWatcher(Dissolver(index), index)


def _read_groups(path: Path) -> list[list[str]]:
    """Returns the IDNs on each line of the file that `--groups` names."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise Error(f"{path}: cannot be read: {error.strerror}") from None
    is_utf_16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if is_utf_16 else "utf-8-sig", "replace")
    groups = []
    for line in text.splitlines():
        without_comment, _, _ = line.partition("#")
        if idns := _IDN_IN_GROUPS.findall(without_comment):
            groups.append(idns)
    return groups


def _notation_of_input(index: Index) -> str:
    """Returns the notation of the first record, or normalized PICA+ for a notation that cannot be written."""
    first = next((frame for frame in index.frames() if frame.notation != NOTICE), None)
    return first.notation if first and first.notation in FORMATS else "plus"


class _MigrationStep:
    """Migrates one record at a time, and counts the records that are changed and written."""

    def __init__(self, migration: Migration, writer: PicaWriter, notation: str, *, dry_run: bool) -> None:
        self._migration = migration
        self._writer = writer
        self._notation = notation
        self._dry_run = dry_run
        self.changed = 0
        self.written = 0

    def __call__(self, record: Record, batch: Batch[str]) -> str:
        """Returns the records that replace this one as text, or in a dry run the diff."""
        results = [record] if is_authority(record.type) else self._migration.apply(record, batch.report)
        is_changed = results != [record]
        if is_changed:
            self.changed += 1
        if self._dry_run:
            return self._diff(record, results) if is_changed else ""
        text = "".join(self._writer.write(result, self._notation, batch.report) for result in results)
        self.written += len(results)
        return text

    def _diff(self, record: Record, results: list[Record]) -> str:
        """Returns a unified diff of the PICA3 lines, in which each IDN stands for a file."""
        before = {record.idn: self._writer.pica3_lines(record, ignore_finding)}
        after = {result.idn: self._writer.pica3_lines(result, ignore_finding) for result in results}
        lines: list[str] = []
        for idn in before | after:
            old_name = idn if idn in before else "/dev/null"
            new_name = idn if idn in after else "/dev/null"
            lines += difflib.unified_diff(before.get(idn, []), after.get(idn, []), old_name, new_name, n=1, lineterm="")
        return "".join(f"{escape_controls(line)}\n" for line in lines)
