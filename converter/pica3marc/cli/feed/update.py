"""The commands `pica3marc feed update` and `pica3marc feed rebuild`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from pica3marc.cli.common import options
from pica3marc.cli.common.run import open_run
from pica3marc.dialects.site_mapping import Site
from pica3marc.feed.connections import open_for_writing
from pica3marc.feed.settings import apply_options, refuse_other_dialect, stored_settings
from pica3marc.feed.store import Store
from pica3marc.feed.updating import Update
from pica3marc.pica.opening.inputs import STANDARD_INPUT, Input
from pica3marc.reporting.findings import Finding

from .sending import confirm_and_exit, send_delta
from .shared import FeedFormatOption, StorePath, choose_feed_format, store_files

# These have no default, since the store's own setting counts unless the option is given.
FeedProfileOption = Annotated[options.ProfileName | None, Option(help=options.PROFILE_HELP)]
FeedIsilOption = Annotated[str | None, Option(metavar="CODE", help=options.ISIL_HELP)]
FeedNoDefaultsOption = Annotated[
    bool | None, Option("--no-defaults/--defaults", help=options.NO_DEFAULTS_HELP, show_default=False)
]
FeedHoldingsOption = Annotated[
    bool | None, Option("--holdings/--no-holdings", help=options.HOLDINGS_HELP, show_default=False)
]

DeletedOutOption = Annotated[Path | None, Option(metavar="FILE", help="List the deleted IDNs here, one on each line.")]


def update(
    path: StorePath,
    files: options.FilesArgument = None,
    full: Annotated[
        bool, Option("--full", help="The export is the whole catalogue: delete the records that are not in it.")
    ] = False,
    force: Annotated[
        bool, Option("--force", help="Allow a full export that is empty or deletes over 10% of the store.")
    ] = False,
    output: options.OutputOption = None,
    to: FeedFormatOption = None,
    deleted_out: DeletedOutOption = None,
    context: options.ContextOption = None,
    input_format: options.FromOption = None,
    encoding: options.EncodingOption = None,
    dialect: options.DialectOption = None,
    profile: FeedProfileOption = None,
    unicode: options.UnicodeOption = None,
    mapping: options.MappingOption = None,
    isil: FeedIsilOption = None,
    no_defaults: FeedNoDefaultsOption = None,
    holdings: FeedHoldingsOption = None,
    library: options.LibraryOption = None,
    report: options.ReportOption = None,
    ledger: options.LedgerOption = None,
    rejects: options.RejectsOption = None,
    strict: options.StrictOption = False,
    fail_on: options.FailOnOption = None,
    ignore: options.IgnoreOption = None,
    jobs: options.JobsOption = None,
    quiet: options.QuietOption = False,
) -> None:
    """Take an export into the store, and write the records that are new, changed or deleted.

    The first update makes the store and sets its dialect, profile and mapping. Later ones run that mapping,
    which is a Python program.
    """
    files = files or [STANDARD_INPUT]
    context = context or []
    output_format = choose_feed_format(to, output, quiet=quiet)
    libraries = tuple(library) if library else None
    given = {
        "profile": profile,
        "unicode": unicode,
        "isil": isil,
        "holdings": holdings,
        "library": libraries,
        "no_defaults": no_defaults,
    }
    inputs = [*store_files(path), *files, *context, mapping]
    with open_run(
        inputs, output, report=report, ledger=ledger, rejects=rejects, quiet=quiet, pipe_may_close=False
    ) as run:
        deleted_idns = run.open(deleted_out) if deleted_out else None
        with open_for_writing(path, create=True) as store:
            export = Input(files, input_format, encoding, dialect)
            stored = _stored_site(store)
            dialect_name = export.dialect_name(stored.base)
            refuse_other_dialect(store, stored.base, dialect_name)
            site = _choose_site(stored, dialect_name, mapping)
            run.start("feed update", fail_on, ignore, site, _notice_of_stored_mapping(site, mapping, path))
            settings = apply_options(store, {**given, "site": site}, may_change=False)
            store_update = Update(store, settings, run, jobs)
            store_update.apply_export(
                export, Input(context, encoding=encoding, dialect=dialect), full=full, force=force
            )
            counts = send_delta(store_update, run, output_format, deleted_idns)
    confirm_and_exit(store_update, run, counts, strict=strict)


def rebuild(
    path: StorePath,
    output: options.OutputOption = None,
    to: FeedFormatOption = None,
    deleted_out: DeletedOutOption = None,
    profile: FeedProfileOption = None,
    unicode: options.UnicodeOption = None,
    mapping: options.MappingOption = None,
    no_mapping: Annotated[bool, Option("--no-mapping", help="Drop the store's own mapping.")] = False,
    isil: FeedIsilOption = None,
    no_defaults: FeedNoDefaultsOption = None,
    holdings: FeedHoldingsOption = None,
    library: options.LibraryOption = None,
    all_libraries: Annotated[bool, Option("--all-libraries", help="Drop the store's --library.")] = False,
    report: options.ReportOption = None,
    ledger: options.LedgerOption = None,
    strict: options.StrictOption = False,
    fail_on: options.FailOnOption = None,
    ignore: options.IgnoreOption = None,
    jobs: options.JobsOption = None,
    quiet: options.QuietOption = False,
) -> None:
    """Convert all records again, with new settings if any, and write those that differ."""
    output_format = choose_feed_format(to, output, quiet=quiet)
    libraries = tuple(library) if library else None
    if all_libraries and not libraries:
        libraries = ()
    given = {
        "profile": profile,
        "unicode": unicode,
        "isil": isil,
        "holdings": holdings,
        "library": libraries,
        "no_defaults": no_defaults,
    }
    inputs = [*store_files(path), mapping]
    with open_run(inputs, output, report=report, ledger=ledger, quiet=quiet, pipe_may_close=False) as run:
        deleted_idns = run.open(deleted_out) if deleted_out else None
        with open_for_writing(path, create=False) as store:
            stored = _stored_site(store)
            site = _choose_site(Site() if no_mapping else stored, stored.base, mapping)
            run.start("feed rebuild", fail_on, ignore, site, _notice_of_stored_mapping(site, mapping, path))
            settings = apply_options(store, {**given, "site": site}, may_change=True)
            store_update = Update(store, settings, run, jobs)
            store_update.rebuild()
            counts = send_delta(store_update, run, output_format, deleted_idns)
    confirm_and_exit(store_update, run, counts, strict=strict)


def _stored_site(store: Store) -> Site:
    settings = stored_settings(store)
    return settings.site if settings else Site()


def _choose_site(stored: Site, dialect_name: str, mapping: Path | None) -> Site:
    """Returns the site of `--mapping`, or else the store's."""
    site = Site.read(mapping, dialect_name)
    if mapping or not stored.file:
        return site
    return stored._replace(base=dialect_name)


def _notice_of_stored_mapping(site: Site, mapping: Path | None, store: Path) -> Finding | None:
    """Returns the finding that the store's own mapping is run, if it is, since the user may not know of it."""
    if mapping or not site.file:
        return None
    message = f"running the store's mapping, a Python program taken from {site.file}; `pica3marc feed show` prints it"
    return Finding("store-mapping", "info", str(store), 0, "", "", message)
