"""Keeps the dialect, the profile and the mapping in the store, so that every update gives the same MARC."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from pica3marc.dialects.shipped import SHIPPED, title_of
from pica3marc.dialects.site_mapping import Site
from pica3marc.pipeline.settings import Settings
from pica3marc.reporting.findings import Error

from .store import Store, storable_file_name

STORED_OPTIONS: dict[str, Callable[[str], object]] = {
    "profile": str,
    "unicode": lambda text: text or None,
    "isil": lambda text: text or None,
    "no_defaults": lambda text: text == "1",
    "holdings": lambda text: text == "1",
    "library": lambda text: tuple(text.splitlines()),
}
"""The fields of `Settings` that a store keeps beside the site, each with the function that reads its stored text."""

_DIALECT_OF_VERSION_1 = "dnb"


def stored_settings(store: Store) -> Settings | None:
    """Returns the settings of a store, or None before its first update. The mapping is not run."""
    texts = store.settings()
    if not texts:
        return None
    without_mapping = Site.read(None, texts.get("dialect", _DIALECT_OF_VERSION_1))
    site = without_mapping._replace(file=texts["mapping_file"], source=texts["mapping_source"])
    options: dict[str, Any] = {name: read(texts[name]) for name, read in STORED_OPTIONS.items() if name in texts}
    return Settings(site=site, **options)


def apply_options(store: Store, options: Mapping[str, Any], *, may_change: bool) -> Settings:
    """Saves and returns the store's settings, with those of the options in them that are not None.

    The first update may set any option. Later, one that differs from the store's raises `Error`, unless `may_change`.
    """
    stored = stored_settings(store)
    given = {name: value for name, value in options.items() if value is not None}
    settings = replace(stored or Settings(), **given)
    if stored and not may_change:
        # The dialect is not compared here: see `refuse_other_dialect`.
        stored = replace(stored, site=stored.site._replace(base=settings.site.base))
        _refuse_differences(store, stored, settings)
        settings = stored
    _save(store, settings)
    return settings


def _refuse_differences(store: Store, stored: Settings, wanted: Settings) -> None:
    wanted_values = _effective_values(wanted)
    for name, value in _effective_values(stored).items():
        if value != wanted_values[name]:
            option = name.replace("_", "-")
            raise Error(f"{store.path}: the store has another --{option}; `pica3marc feed rebuild` changes it")


def _effective_values(settings: Settings) -> dict[str, object]:
    """Returns the value of each option, in a form in which two ways of saying the same thing are equal."""
    return {name: getattr(settings, name) for name in STORED_OPTIONS} | {
        "profile": "native" if settings.profile == "dnb" else settings.profile,
        "isil": isil_of(settings),
        "library": set(settings.library),
        "mapping": settings.site.source,
    }


def _save(store: Store, settings: Settings) -> None:
    for name in STORED_OPTIONS:
        store.save_setting(name, _as_text(getattr(settings, name)))
    store.save_setting("dialect", settings.site.base)
    store.save_setting("mapping_file", storable_file_name(settings.site.file))
    store.save_setting("mapping_source", settings.site.source)


def _as_text(value: object) -> str:
    """Returns the value of an option as the store keeps it."""
    if isinstance(value, bool):
        return "1" if value else "0"
    if isinstance(value, tuple):
        return "\n".join(value)
    return str(value or "")


def isil_of(settings: Settings) -> str:
    """Returns the ISIL for 003: the one that was given, or else the dialect's."""
    return settings.isil or SHIPPED[settings.site.base].isil


def refuse_other_dialect(store: Store, stored_dialect: str, input_dialect: str) -> None:
    """Raises `Error` if the input is not in the store's dialect. A store that has no record yet takes any."""
    if input_dialect != stored_dialect and store.has_row("SELECT 1 FROM sources"):
        raise Error(
            f"{store.path}: the store holds {title_of(stored_dialect)} records, "
            f"and the input is {title_of(input_dialect)} data, which needs a store of its own"
        )
