"""What `convert` and `proof` both make of their options, and both say of items."""

from pathlib import Path

from pica3marc.dialects.site_mapping import Site
from pica3marc.items.site_codes import UnlistedCodes
from pica3marc.pica.opening.inputs import STANDARD_INPUT, Input
from pica3marc.pipeline.formats import SUFFIXES, suffix_of
from pica3marc.pipeline.item_files import item_files
from pica3marc.pipeline.selection import Selection
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Error

from .console import counted
from .run import Run, mention_unknown_suffix


class Reading:
    """All that a conversion reads."""

    def __init__(
        self,
        files: list[str] | None,
        input_format: str | None,
        encoding: str | None,
        dialect: str | None,
        context: list[str] | None,
        no_resolve: bool,
        mapping: Path | None,
        only: Path | None,
        limit: int | None,
    ) -> None:
        if context and no_resolve:
            raise Error("--context has no use with --no-resolve")
        self.files = files or [STANDARD_INPUT]
        self.context = context or []
        self.resolves = not no_resolve
        self.main = Input(self.files, input_format, encoding, dialect)
        self.selection = Selection.read(only, limit)
        self.site = Site.read(mapping, self.main.dialect_name())
        self.paths = [*self.files, *self.context, mapping, only]
        """No output may take the place of one of these."""

    def settings(
        self,
        profile: str,
        unicode: str | None,
        isil: str | None,
        holdings: bool,
        library: list[str] | None,
        holdings_out: Path | None,
        items_out: Path | None,
    ) -> Settings:
        beside = item_files(holdings_out, items_out)
        return Settings(profile, unicode, isil, holdings, self.site, library=tuple(library or ()), item_files=beside)


def mention_format_of_holdings(holdings_out: Path | None, *, quiet: bool) -> None:
    if suffix_of(holdings_out) not in SUFFIXES:
        mention_unknown_suffix(holdings_out, "ISO 2709", "a suffix such as .xml", quiet=quiet)


def tell_of_items(run: Run, settings: Settings, count: int, unlisted: UnlistedCodes) -> None:
    for line in unlisted.as_python():
        run.console.note(line)
    if any(settings.item_files):
        run.console.note(f"{counted(count, 'item')} written beside the titles")
    elif settings.profile == "folio" and settings.holdings:
        run.console.note("FOLIO takes no items from the titles; it needs --holdings-out and --items-out")


def item_options(settings: Settings) -> str:
    """What would export the items that were left out."""
    return "--holdings-out with --items-out" if settings.profile == "folio" else "--holdings"
