"""The command `pica3marc feed show`."""

from collections.abc import Iterator

from pica3marc.cli.common.run import open_run
from pica3marc.feed.connections import open_for_reading
from pica3marc.feed.oai.repository import format_datestamp
from pica3marc.feed.release import current_release
from pica3marc.feed.schema import version_of
from pica3marc.feed.settings import STORED_OPTIONS, isil_of, stored_settings
from pica3marc.feed.store import DELETED, Store
from pica3marc.reporting.findings import escape_controls

from .shared import StorePath, store_files

_LABEL_WIDTH = 14


def show(path: StorePath) -> None:
    """Show a store's settings, counts and mapping. The mapping is not run."""
    with open_run(store_files(path), None) as run, open_for_reading(path) as store:
        lines = [f"{name + ':':<{_LABEL_WIDTH}}{value}" for name, value in (*_counts(store), *_settings(store))]
        if source := store.settings().get("mapping_source"):
            lines += ["", *source.expandtabs().removesuffix("\n").split("\n")]
        run.sink.write("".join(f"{escape_controls(line)}\n" for line in lines).encode())


def _counts(store: Store) -> Iterator[tuple[str, str]]:
    """Yields the label and the text of each count, and of the time of the last change."""

    def count(rows: str, *parameters: object) -> str:
        number = store.query_number(f"SELECT count(*) FROM {rows}", *parameters)
        return f"{number:,}"

    version = version_of(store.database, store.path)
    yield "records", count("published WHERE status != ?", DELETED)
    yield "deleted", count("published WHERE status = ?", DELETED)
    context = "SELECT 1 FROM sources WHERE is_context"
    if version > 2:
        context += " UNION ALL SELECT 1 FROM hidden_context"
    yield "context", count(f"({context})")
    if version > 1:
        yield "unsent", count("unsent JOIN published USING (idn)")
    if seconds := store.query_number("SELECT max(time) FROM updates"):
        yield "last change", format_datestamp(seconds)


def _settings(store: Store) -> Iterator[tuple[str, str]]:
    """Yields the label and the text of each setting."""
    settings = stored_settings(store)
    if settings is None:
        return
    release = store.settings().get("release", "1.0.0")
    if release != current_release():
        release += " (the next update converts all records again)"
    yield "release", release
    yield "dialect", settings.site.base
    for name in STORED_OPTIONS:
        value = isil_of(settings) if name == "isil" else getattr(settings, name)
        yield name.replace("_", " "), _describe(value)
    yield "mapping", settings.site.file or "none"


def _describe(value: bool | tuple[str, ...] | str | None) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    text = " ".join(value) if isinstance(value, tuple) else value
    return text or "default"
