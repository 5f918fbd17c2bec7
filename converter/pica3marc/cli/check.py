"""The command `pica3marc check`."""

from contextlib import closing
from enum import StrEnum
from typing import Annotated

from typer import Exit, Option

from pica3marc.dialects.shipped import title_of
from pica3marc.dialects.site_mapping import Site
from pica3marc.pica.opening.files import name_of
from pica3marc.pica.opening.inputs import STANDARD_INPUT, Input

from .common import options
from .common.console import format_count
from .common.run import choose_report_format, open_run


class CheckFormat(StrEnum):
    text = "text"
    jsonl = "jsonl"
    csv = "csv"
    html = "html"


def check(
    files: options.FilesArgument = None,
    output: options.OutputOption = None,
    format: Annotated[CheckFormat | None, Option(help="Default: by the suffix of OUT, else text.")] = None,
    context: options.ContextOption = None,
    input_format: options.FromOption = None,
    encoding: options.EncodingOption = None,
    dialect: options.DialectOption = None,
    mapping: options.MappingOption = None,
    strict: options.StrictOption = False,
    fail_on: options.FailOnOption = None,
    ignore: options.IgnoreOption = None,
    jobs: options.JobsOption = None,
    quiet: Annotated[bool, Option("--quiet", "-q", help="Show no progress and no summary.")] = False,
) -> None:
    """Find broken links, wrong numbers and all that convert warns of.

    It exits with 1 if it finds an error. `pica3marc explain RULE` says what a rule means.
    """
    from pica3marc.checks.checker import check_batches
    from pica3marc.checks.reports import MISSING_TARGET, CheckScope, report_format

    files = files or [STANDARD_INPUT]
    context = context or []
    format_name = choose_report_format(format, output, CheckFormat, quiet=quiet)
    report = report_format(format_name, summarizes_missing_targets=MISSING_TARGET not in (fail_on or ()))
    main = Input(files, input_format, encoding, dialect)
    site = Site.read(mapping, main.dialect_name())
    with open_run([*files, *context, mapping], output, quiet=quiet) as run:
        run.set_policy("check", fail_on, ignore, site)
        run.stage = "Checking"
        # The head waits for the first batch, so that nothing is written if the input cannot be read.
        head = report.head
        with closing(check_batches(main, context, site, ignore or (), run.show_indexing_progress, jobs)) as batches:
            for batch in batches:
                run.advance(batch.record_count)
                for fault in batch.faults:
                    run.console.count(fault.finding)
                entries = "".join(map(report.entry, batch.faults))
                run.sink.write((head + entries).encode(errors="backslashreplace"))
                head = ""
        scope = CheckScope([name_of(file) for file in files], run.read, site.base)
        run.sink.write(report.tail(scope).encode(errors="backslashreplace"))
    run.console.note(f"dialect: {title_of(site.base)}")
    run.console.summary(
        f"{format_count(run.read, 'record')} checked, {format_count(run.console.counts.total(), 'finding')}"
    )
    has_failures = run.console.report_failures(run.policy.fail_on)
    if run.console.has("error") or has_failures or (strict and run.console.has("warning")):
        raise Exit(1)
