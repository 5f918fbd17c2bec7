"""The command `pica3marc check`."""

from contextlib import closing
from enum import StrEnum
from typing import Annotated

from typer import Exit, Option

from pica3marc.dialects.shipped import title_of
from pica3marc.dialects.site_mapping import Site
from pica3marc.pica.opening.files import name_of
from pica3marc.pica.opening.inputs import STANDARD_INPUT, Input
from pica3marc.reporting.translation import use_language

from .common import options
from .common.console import format_count, say
from .common.run import Run, choose_report_format, open_run
from .common.terminal import terminal_width, wrap


class CheckFormat(StrEnum):
    text = "text"
    jsonl = "jsonl"
    csv = "csv"
    html = "html"


def check(
    files: options.FilesArgument = None,
    output: options.OutputOption = None,
    format: Annotated[CheckFormat | None, Option(help="Default: by the suffix of OUT, else text.")] = None,
    language: options.LanguageOption = options.Language.en,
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
    """Find broken links, wrong numbers and what convert warns about.

    It exits with 1 if it finds an error. `pica3marc explain RULE` says what a rule means.
    """
    from pica3marc.checks.checker import CheckScope, check_batches
    from pica3marc.checks.reports import MISSING_TARGET, report_format

    files = files or [STANDARD_INPUT]
    context = context or []
    format_name = choose_report_format(format, output, CheckFormat, quiet=quiet)
    if language != options.Language.en and format_name in (CheckFormat.csv, CheckFormat.jsonl):
        say(f"--lang {language} has no effect on {format_name}, which is always English; use the format html or text")
    main = Input(files, input_format, encoding, dialect)
    site = Site.read(mapping, main.dialect_name())
    with use_language(language), open_run([*files, *context, mapping], output, quiet=quiet) as run:
        report = report_format(format_name, summarizes_missing_targets=MISSING_TARGET not in (fail_on or ()))
        run.start("check", fail_on, ignore, site)
        run.stage = "Checking"
        # The head waits for the first batch, so that nothing is written if the input cannot be read.
        head = report.head
        with closing(check_batches(main, context, site, ignore or (), run.show_indexing_progress, jobs)) as batches:
            for batch in batches:
                run.advance(batch.record_count)
                for fault in batch.faults:
                    run.console.count(fault.finding)
                entries = "".join(map(report.entry, batch.faults))
                _write(head + entries, format_name, run)
                head = ""
        scope = CheckScope([name_of(file) for file in files], run.read, site, run.policy.ignore)
        _write(report.tail(scope), format_name, run)
    run.console.note(f"dialect: {title_of(site.base)}")
    run.console.summary(
        f"{format_count(run.read, 'record')} checked, {format_count(run.console.counts.total(), 'finding')}"
    )
    has_failures = run.console.report_failures(run.policy.fail_on)
    if run.console.has("error") or has_failures or (strict and run.console.has("warning")):
        raise Exit(1)


def _write(text: str, format_name: str, run: Run) -> None:
    """Writes a part of the report. Only the format `text` is wrapped, and only for a terminal."""
    if format_name == CheckFormat.text:
        text = wrap(text, terminal_width(run.sink.stream))
    if text and run.sink.is_pipe():  # A reader such as `grep` or `less` would print the findings onto the bar.
        run.console.stop_showing_progress()
    run.sink.write(text.encode(errors="backslashreplace"))
