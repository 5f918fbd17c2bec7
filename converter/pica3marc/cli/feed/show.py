"""`pica3marc feed show`"""

from collections.abc import Iterator
from datetime import UTC, datetime

from pica3marc.cli.common.run import running
from pica3marc.feed.connections import reading
from pica3marc.feed.release import release
from pica3marc.feed.schema import version_of
from pica3marc.feed.settings import OPTIONS, isil_of, stored_settings
from pica3marc.feed.store import DELETED, Store
from pica3marc.reporting.findings import escape_controls

from .shared import StorePath, files_of


def show(path: StorePath) -> None:
    """Show a store's settings, counts and mapping. The mapping is not run."""
    with running(files_of(path), None) as run, reading(path) as store:
        lines = [f"{name + ':':<14}{value}" for name, value in (*_counts(store), *_settings(store))]
        if source := store.settings().get("mapping_source"):
            lines += ["", *source.expandtabs().removesuffix("\n").split("\n")]
        run.sink.write("".join(f"{escape_controls(line)}\n" for line in lines).encode())


def _counts(store: Store) -> Iterator[tuple[str, str]]:
    yield "records", f"{store.number('SELECT count(*) FROM published WHERE status != ?', DELETED):,}"
    yield "deleted", f"{store.number('SELECT count(*) FROM published WHERE status = ?', DELETED):,}"
    yield "context", f"{store.number('SELECT count(*) FROM sources WHERE is_context'):,}"
    if version_of(store.database, store.path) > 1:
        yield "unsent", f"{store.number('SELECT count(*) FROM unsent JOIN published USING (idn)'):,}"
    if seconds := store.number("SELECT max(time) FROM updates"):
        yield "last change", f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%SZ}"


def _settings(store: Store) -> Iterator[tuple[str, object]]:
    if (settings := stored_settings(store)) is None:
        return
    made_by = store.settings().get("release", "1.0.0")
    yield "release", made_by if made_by == release() else f"{made_by} (the next update converts all records again)"
    yield "dialect", settings.site.base
    for name in OPTIONS:
        value = isil_of(settings) if name == "isil" else getattr(settings, name)
        if isinstance(value, bool):
            yield name, "yes" if value else "no"
        else:
            yield name, (" ".join(value) if isinstance(value, tuple) else value) or "default"
    yield "mapping", settings.site.file or "none"
