"""What `convert`, `proof` and `select` share: inputs and settings made from their options, and notes on items."""

import os
from pathlib import Path

from pica3marc.dialects.site_mapping import Site
from pica3marc.items.summary import ItemSummary
from pica3marc.pica.opening.inputs import STANDARD_INPUT, Input
from pica3marc.pipeline.formats import SUFFIXES, suffix_of
from pica3marc.pipeline.item_files import item_files, profile_for
from pica3marc.pipeline.selection import Selection
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Error

from .console import format_count
from .run import Run, mention_unknown_suffix


class ConversionInputs:
    """The inputs of a conversion: the records, the context files, the choice of records and the site's mapping."""

    def __init__(
        self,
        files: list[str] | None,
        input_format: str | None,
        encoding: str | None,
        dialect: str | None,
        context: list[str] | None,
        no_resolve: bool,
        mapping: Path | None,
        only: list[str] | None,
        limit: int | None,
        where: list[str] | None,
    ) -> None:
        if context and no_resolve:
            raise Error("--context cannot be used with --no-resolve")
        if where and len(where) > 1:
            raise Error("give --where once, and join the tests with && or ||")
        if only and len(only) > 1 and any(map(os.path.exists, only)):
            raise Error("--only takes one file; only numbers can be given several times")
        self.files = files or [STANDARD_INPUT]
        self.context = context or []
        self.resolves_links = not no_resolve
        """Whether the targets of links are looked up."""
        self.input = Input(self.files, input_format, encoding, dialect)
        """The records to convert, as opposed to those of the context files."""
        self.selection = Selection.read(",".join(only) if only else None, limit, where[0] if where else None)
        self.site = Site.read(mapping, self.input.dialect_name())
        self.selection.condition(self.site.dialect)  # A mistake in it is told before any output is opened.
        self.paths = [*self.files, *self.context, mapping, self.selection.file]
        """All files that are read, so that no output overwrites one."""

    def settings(
        self,
        profile: str,
        unicode: str | None,
        isil: str | None,
        holdings: bool,
        library: list[str] | None,
        holdings_out: Path | None,
        items_out: Path | None,
        no_defaults: bool,
        folio_project: Path | None = None,
    ) -> Settings:
        """Returns the settings that these options give together with the site's mapping."""
        libraries = tuple(library or ())
        files = item_files(holdings_out, items_out, folio_project)
        profile = profile_for(profile, files)
        return Settings(
            profile, unicode, isil, holdings, self.site, library=libraries, item_files=files, no_defaults=no_defaults
        )


def mention_format_of_holdings(holdings_out: Path | None, *, quiet: bool) -> None:
    """Tells the user if the suffix of `--holdings-out` names no format."""
    if suffix_of(holdings_out) not in SUFFIXES:
        mention_unknown_suffix(holdings_out, "ISO 2709", "a suffix such as .xml", quiet=quiet)


def print_item_summary(run: Run, settings: Settings, count: int, item_summary: ItemSummary) -> None:
    """Prints the codes that the site's tables lack, whose items were kept, and how many went to files of their own."""
    # A FOLIO project has the codes in its maps.
    code_lines = () if settings.item_files.project else item_summary.unlisted.as_python()
    for line in (*code_lines, *item_summary.lines_on_libraries()):
        run.console.note(line)
    if any(settings.item_files):
        run.console.note(f"{format_count(count, 'item')} written beside the titles")
    elif settings.profile == "folio" and settings.holdings:
        run.console.note("FOLIO takes no items from the titles; it needs --folio-project")


def options_that_export_items(settings: Settings) -> str:
    """Returns the options that export items in this profile, for the hint on items that were left out."""
    return "--folio-project" if settings.profile == "folio" else "--holdings"
