"""`pica3marc feed update` and `rebuild`"""

from pathlib import Path
from typing import Annotated

from typer import Option

from pica3marc.cli.common import options
from pica3marc.cli.common.run import Run, running
from pica3marc.dialects.site_mapping import Site
from pica3marc.feed.connections import writing
from pica3marc.feed.settings import refuse_other_dialect, settle, stored_settings
from pica3marc.feed.store import Store
from pica3marc.feed.updating import Update
from pica3marc.pica.opening.inputs import STANDARD_INPUT, Input
from pica3marc.reporting.findings import Finding

from .sending import conclude, send
from .shared import StorePath, To, feed_format, files_of

Profile = Annotated[options.Profile | None, Option(help=options.PROFILE_HELP)]
Isil = Annotated[str | None, Option(metavar="CODE", help=options.ISIL_HELP)]
Holdings = Annotated[bool | None, Option("--holdings/--no-holdings", help=options.HOLDINGS_HELP, show_default=False)]
DeletedOut = Annotated[Path | None, Option(metavar="FILE", help="List the deleted IDNs here, one a line.")]


def update(
    path: StorePath,
    files: options.Files = None,
    full: Annotated[
        bool, Option("--full", help="The export is the whole catalogue: what it lacks is deleted.")
    ] = False,
    force: Annotated[
        bool, Option("--force", help="Let a full export be empty, or delete over 10% of the store.")
    ] = False,
    output: options.Output = None,
    to: To = None,
    deleted_out: DeletedOut = None,
    context: options.Context = None,
    input_format: options.From = None,
    encoding: options.Encoding = None,
    dialect: options.Dialect = None,
    profile: Profile = None,
    unicode: options.Unicode = None,
    mapping: options.Mapping = None,
    isil: Isil = None,
    holdings: Holdings = None,
    library: options.Library = None,
    report: options.Report = None,
    ledger: options.LedgerFile = None,
    rejects: options.Rejects = None,
    strict: options.Strict = False,
    jobs: options.Jobs = None,
    quiet: options.Quiet = False,
) -> None:
    """Take an export into the store, and write the records that are new, changed or deleted.

    The first update makes the store and sets its dialect, profile and mapping. Later ones run that mapping,
    which is a Python program.
    """
    files, context, output_format = files or [STANDARD_INPUT], context or [], feed_format(to, output, quiet=quiet)
    wishes = {"profile": profile, "unicode": unicode, "isil": isil, "holdings": holdings, "library": _codes(library)}
    inputs = [*files_of(path), *files, *context, mapping]
    with running(
        inputs, output, report=report, ledger=ledger, rejects=rejects, quiet=quiet, pipe_may_close=False
    ) as run:
        deleted = run.open(deleted_out) if deleted_out else None
        with writing(path, create=True) as store:
            main, stored = Input(files, input_format, encoding, dialect), _stored_site(store)
            base = main.dialect_name(stored.base)
            refuse_other_dialect(store, stored.base, base)
            site = _site(stored, base, mapping, path, run)
            step = Update(store, settle(store, {**wishes, "site": site}, may_change=False), run, jobs)
            step.take(main, Input(context, encoding=encoding, dialect=dialect), full=full, force=force)
            outcome = send(step, run, output_format, deleted)
    conclude(step, run, outcome, strict=strict)


def rebuild(
    path: StorePath,
    output: options.Output = None,
    to: To = None,
    deleted_out: DeletedOut = None,
    profile: Profile = None,
    unicode: options.Unicode = None,
    mapping: options.Mapping = None,
    no_mapping: Annotated[bool, Option("--no-mapping", help="Drop the store's own mapping.")] = False,
    isil: Isil = None,
    holdings: Holdings = None,
    library: options.Library = None,
    all_libraries: Annotated[bool, Option("--all-libraries", help="Drop the store's --library.")] = False,
    report: options.Report = None,
    ledger: options.LedgerFile = None,
    jobs: options.Jobs = None,
    quiet: options.Quiet = False,
) -> None:
    """Convert all records again, with new settings if any, and write those that differ."""
    output_format, codes = feed_format(to, output, quiet=quiet), _codes(library) or (() if all_libraries else None)
    wishes = {"profile": profile, "unicode": unicode, "isil": isil, "holdings": holdings, "library": codes}
    inputs = [*files_of(path), mapping]
    with running(inputs, output, report=report, ledger=ledger, quiet=quiet, pipe_may_close=False) as run:
        deleted = run.open(deleted_out) if deleted_out else None
        with writing(path, create=False) as store:
            stored = _stored_site(store)
            site = _site(Site() if no_mapping else stored, stored.base, mapping, path, run)
            step = Update(store, settle(store, {**wishes, "site": site}, may_change=True), run, jobs)
            step.rebuild()
            outcome = send(step, run, output_format, deleted)
    conclude(step, run, outcome)


def _codes(library: list[str] | None) -> tuple[str, ...] | None:
    return tuple(library) if library else None


def _stored_site(store: Store) -> Site:
    settings = stored_settings(store)
    return settings.site if settings else Site()


def _site(stored: Site, base: str, mapping: Path | None, store: Path, run: Run) -> Site:
    """The mapping that is named, or else the store's, which the user may not know of."""
    site = Site.read(mapping, base)
    if mapping or not stored.file:
        return site
    message = f"running the store's mapping, a Python program taken from {stored.file}; `pica3marc feed show` prints it"
    run.report(Finding("store-mapping", "info", str(store), 0, "", "", message))
    return stored._replace(base=base)
