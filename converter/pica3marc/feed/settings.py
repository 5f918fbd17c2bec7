"""The dialect, the profile and the mapping belong to the store, so that every update gives the same MARC."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from pica3marc.dialects.shipped import SHIPPED, title_of
from pica3marc.dialects.site_mapping import Site
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Error

from .store import Store

OPTIONS: dict[str, Callable[[str], object]] = {
    "profile": str,
    "unicode": lambda text: text or None,
    "isil": lambda text: text or None,
    "holdings": lambda text: text == "1",
    "library": lambda text: tuple(text.splitlines()),
}
"""The fields of `Settings` that a store keeps beside the site, each with what reads its text."""

_DIALECT_OF_VERSION_1 = "dnb"


def _as_text(value: object) -> str:
    if isinstance(value, bool):
        return f"{value:d}"
    return "\n".join(value) if isinstance(value, tuple) else str(value or "")


def stored_settings(store: Store) -> Settings | None:
    """None before the first update. The mapping is not run."""
    if not (texts := store.settings()):
        return None
    plain = Site.read(None, texts.get("dialect", _DIALECT_OF_VERSION_1))
    options: dict[str, Any] = {name: read(texts[name]) for name, read in OPTIONS.items() if name in texts}
    return Settings(site=plain._replace(file=texts["mapping_file"], source=texts["mapping_source"]), **options)


def settle(store: Store, wishes: Mapping[str, Any], *, may_change: bool) -> Settings:
    """The store's settings with the wishes that are not None. The first update sets them."""
    stored = stored_settings(store)
    wanted = replace(stored or Settings(), **{name: value for name, value in wishes.items() if value is not None})
    if stored and not may_change:
        stored = replace(stored, site=stored.site._replace(base=wanted.site.base))
        old, new = _effects(stored), _effects(wanted)
        if option := next((name for name in old if old[name] != new[name]), None):
            raise Error(f"{store.path}: the store has another --{option}; `pica3marc feed rebuild` changes it")
        wanted = stored
    for name in OPTIONS:
        store.set(name, _as_text(getattr(wanted, name)))
    store.set("dialect", wanted.site.base)
    store.set("mapping_file", wanted.site.file.encode(errors="backslashreplace").decode())
    store.set("mapping_source", wanted.site.source)
    return wanted


def isil_of(settings: Settings) -> str:
    return settings.isil or SHIPPED[settings.site.base].isil


def _effects(settings: Settings) -> dict[str, object]:
    """By option, the same for two ways of saying one thing."""
    return {name: getattr(settings, name) for name in OPTIONS} | {
        "profile": "native" if settings.profile == "dnb" else settings.profile,
        "isil": isil_of(settings),
        "library": set(settings.library),
        "mapping": settings.site.source,
    }


def refuse_other_dialect(store: Store, stored: str, dialect: str) -> None:
    """A store that has no record yet takes any."""
    if dialect != stored and store.number("SELECT 1 FROM sources LIMIT 1"):
        raise Error(
            f"{store.path}: the store holds {title_of(stored)} records, and the input is {title_of(dialect)} data, "
            "which needs a store of its own"
        )
