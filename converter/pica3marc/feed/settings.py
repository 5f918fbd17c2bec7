"""The profile and the mapping belong to the store, so that every update gives the same MARC."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ..findings import Error
from ..pipeline import Settings
from ..sites import Site
from .store import Store

_OPTIONS = {"site": "--mapping"}


def settings_of(store: Store, wishes: Mapping[str, Any], *, may_change: bool) -> Settings:
    """The store's settings with the wishes that are not None. The first update sets them."""
    stored = store.settings()
    current = Settings()
    if stored:
        site = Site(stored["mapping_file"], stored["mapping_source"])
        current = Settings(
            stored["profile"], stored["unicode"] or None, stored["isil"], stored["holdings"] == "1", site
        )
    wanted = replace(current, **{name: value for name, value in wishes.items() if value is not None})
    if stored and not may_change:
        for name in wishes:
            differs = (
                wanted.site.source != current.site.source
                if name == "site"
                else getattr(wanted, name) != getattr(current, name)
            )
            if differs:
                option = _OPTIONS.get(name, f"--{name}")
                raise Error(f"{store.path}: the store has another {option}; `pica3marc feed rebuild` changes it")
        return current
    values = {
        "profile": wanted.profile,
        "unicode": wanted.unicode or "",
        "isil": wanted.isil or wanted.site.dialect.isil,
        "holdings": f"{wanted.holdings:d}",
        "mapping_file": wanted.site.file,
        "mapping_source": wanted.site.source,
    }
    store.database.executemany(
        "INSERT OR REPLACE INTO settings VALUES (?, ?)",
        [(name, str(value)) for name, value in values.items()],
    )
    return wanted
