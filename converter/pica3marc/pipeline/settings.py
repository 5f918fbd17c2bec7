"""The settings of a conversion: all that decides what MARC a record becomes."""

import re
from dataclasses import dataclass, field
from datetime import date

from pica3marc.dialects.site_mapping import Site
from pica3marc.items.exporter import NATIVE_ITEM_TAG, ItemFiles
from pica3marc.items.site_codes import SiteCodes
from pica3marc.marc.packed_record import UnicodeForm
from pica3marc.marc.text_form import UNICODE_FORMS
from pica3marc.reporting.findings import Error
from pica3marc_mappings.tables.items import Owner

from . import clock

PROFILES = {"native": NATIVE_ITEM_TAG, "dnb": NATIVE_ITEM_TAG, "standard": "852", "koha": "952", "folio": "852"}
"""The profiles, each with its MARC tag for items. `dnb` means `native`; `koha` and `folio` build on `standard`."""


def unicode_form_named(name: str | None) -> UnicodeForm | None:
    """Returns the form that `--unicode` or `unicode=` names, or None if it is not given."""
    if name is None:
        return None
    if name not in UNICODE_FORMS:
        raise Error(f"unknown Unicode form {name!r}; choose from {', '.join(UNICODE_FORMS)}")
    return UNICODE_FORMS[name]


@dataclass(frozen=True, slots=True)
class Settings:
    """The options that shape the MARC. Wrong ones raise `Error`."""

    profile: str = "native"
    unicode: str | None = None
    isil: str | None = None
    """The ISIL to write in place of the dialect's own."""
    holdings: bool = False
    site: Site = field(default_factory=Site)
    today: date = field(default_factory=lambda: clock.now().date())
    library: tuple[str, ...] = ()
    """The codes of the libraries whose items are wanted. If there is none, all are."""
    item_files: ItemFiles = field(default_factory=ItemFiles)
    no_defaults: bool = False
    """Whether MARC says "unknown", or nothing, where the record lacks a fact."""
    wanted_owners: frozenset[Owner] | None = None
    """The owners of items that the whole input ties to `library`. None if it is not read beforehand."""

    def __post_init__(self) -> None:
        if self.profile not in PROFILES:
            raise Error(f"unknown profile {self.profile!r}; choose from {', '.join(PROFILES)}")
        unicode_form_named(self.unicode)  # An unknown name raises `Error`.
        if self.isil is not None and not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9/:-]{0,15}", self.isil):
            raise Error(f"{self.isil!r} is no ISIL; one looks like DE-101")
        for code in self.library:
            if not code.strip(" 0") or not code.isprintable():
                raise Error(f"{code!r} names no library; give an ISIL such as DE-101, or an ILN such as 11")
        if self.profile == "koha" or any(self.item_files):
            SiteCodes(self.site)  # A faulty table ends the run before the input is read.

    @property
    def is_standard(self) -> bool:
        """Whether the profile is `standard`, or builds on it."""
        return PROFILES[self.profile] != NATIVE_ITEM_TAG

    @property
    def unicode_form(self) -> UnicodeForm:
        """The form that was asked for, or else that of the profile."""
        if self.unicode:
            return UNICODE_FORMS[self.unicode]
        return "NFC" if self.is_standard else self.site.dialect.unicode_form

    @property
    def item_tag(self) -> str:
        """The MARC tag of the items in their title, or "" if they are not written there."""
        return PROFILES[self.profile] if self.holdings else ""

    @property
    def exports_items(self) -> bool:
        return self.holdings or any(self.item_files)
