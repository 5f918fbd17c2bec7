"""Splits a set that still holds a department into two records: section 8.1 of the handbook."""

import re
import sqlite3
from collections.abc import Iterator

from pica3marc.links.catalogue import parse_title
from pica3marc.links.index import Index
from pica3marc.reporting.findings import Error, Reporter, finding_about
from pica3marc_mappings.dnb.record_types import is_deletion
from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.check_digits import looks_like_idn, with_check_digit

from .blocks import FIELD_GROUPS, blocks_of, group_type, is_group_head
from .comparing import comparable_text, is_name
from .department_data import with_explicit_urls
from .migration import Migration, is_set
from .relinking import expansion_of
from .script_pairs import pairs_of

SUBJECT_FIELDS = "5100-5599"
STATUS = "0599"
COPIED_TO_DEPARTMENT = "0100 0200 0500 5050"
LOWEST_IDN = "100000000"
# An IDN is a stem of eight or nine digits, and a check digit. A stem of eight digits is accepted by itself.
_IDN_OR_STEM = re.compile(r"\d{8}(?:\d?[\dXx])?", re.ASCII)
_SHORTEST_STEM = 8
_HIGHEST_STEM = 999_999_999


class Splitter(Migration):
    """Makes a set and a department of each set with 4006. The department keeps the IDN, and so the volumes."""

    def __init__(self, index: Index, first_idn: str | None) -> None:
        if first_idn is not None and not _IDN_OR_STEM.fullmatch(first_idn):
            raise Error(f"{first_idn!r} is no IDN: it has nine or ten characters, or eight without its check digit")
        # An empty name gives a database on disk that goes away when it is closed.
        self._in_use = sqlite3.connect("")
        self._in_use.execute("CREATE TABLE idns (idn TEXT PRIMARY KEY) WITHOUT ROWID")
        rows = ((idn,) for idn in _idns_in_use(index) if looks_like_idn(idn))
        self._in_use.executemany("INSERT OR IGNORE INTO idns VALUES (?)", rows)
        start = first_idn or self._highest_idn_in_use() or LOWEST_IDN
        self._new_idns = self._free_idns(start.upper())

    def close(self) -> None:
        self._in_use.close()

    def apply(self, record: Record, report: Reporter) -> list[Record]:
        if not is_set(record.type) or not record.first("4006"):
            return [record]
        if obstacle := _obstacle_to_splitting(record):
            message = f"{obstacle}, so it is not split"
            report(finding_about(record, record.first("4006"), "not-split", "warning", message))
            return [record]
        whole = _make_set(record, next(self._new_idns))
        department = _make_department(record, whole)
        message = f"{record.type} is now the department {department.type}; the set is {whole.idn}"
        report(finding_about(record, None, "set-split", "info", message))
        return [whole, department]

    def _highest_idn_in_use(self) -> str:
        row = self._in_use.execute("SELECT idn FROM idns ORDER BY length(idn) DESC, idn DESC LIMIT 1").fetchone()
        return row[0] if row else ""

    def _free_idns(self, first: str) -> Iterator[str]:
        """Yields the IDNs that are not in use, from `first` upward."""
        first_stem = first[:-1] if len(first) > _SHORTEST_STEM else first
        for stem in range(int(first_stem), _HIGHEST_STEM + 1):
            idn = with_check_digit(str(stem).zfill(_SHORTEST_STEM))
            is_taken = self._in_use.execute("SELECT 1 FROM idns WHERE idn = ?", (idn,)).fetchone()
            # A longer IDN is the higher one.
            is_below_first = (len(idn), idn) < (len(first), first)
            if not is_taken and not is_below_first:
                yield idn
        raise Error(f"no IDN is free from {first} upward; choose a lower --first-idn")


def _obstacle_to_splitting(old_set: Record) -> str:
    """Returns why a set cannot be split, or the empty string if it can."""
    if not old_set.idn or not old_set.first("4000"):
        return "the set has no IDN or no title"
    if is_deletion(old_set):
        return "the set is marked as deleted"
    return ""


def _fields_of_department(old_set: Record) -> list[Field]:
    """Returns the fields that leave an old set: those about the department, and those that stay with the IDN."""
    fields = old_set.fields("4006", SUBJECT_FIELDS, STATUS)
    fields += (number for number in old_set.fields("2115 2240") if number.get("0").upper() == old_set.idn)
    titles = {comparable_text(value) for level in old_set.fields("4006") for code, value in level if code in "adf"}
    for group in blocks_of(old_set, FIELD_GROUPS):
        if group_type(group) == "nk+" and _has_only_these_titles(titles, group):
            fields += group
    return fields


def _has_only_these_titles(titles: set[str], group: list[Field]) -> bool:
    """Returns whether a field group has a title, and each of its titles is one of these."""
    members = [pair.regular for pair in pairs_of(group) if not is_group_head(pair.regular)]
    own_titles = {comparable_text(field.get("a")) for field in members if not is_name(field)}
    return bool(own_titles) and own_titles <= titles


def _make_set(old_set: Record, idn: str) -> Record:
    """Returns a copy of an old set with a new IDN, and without the fields and the sort key of its department."""
    remainder = old_set.copy()
    remainder.remove(*_fields_of_department(remainder))
    whole = remainder.with_fields(with_explicit_urls(remainder, old_set))
    whole["0100"]["0"] = idn
    for title in whole.fields("4000"):
        del title["x"]
    return whole


def _make_department(old_set: Record, whole: Record) -> Record:
    """Returns the department (*e) that an old set holds, with a link to the new set."""
    department = old_set.with_fields(field.copy() for field in old_set.fields(COPIED_TO_DEPARTMENT))
    department["0500"]["0"] = f"{old_set.type[0]}e{old_set.type[2:]}"
    sort_keys = [("x", value) for title in old_set.fields("4000") for value in title.values("x")]
    link = department.add("4000", *sort_keys[:1], ("9", whole.idn))
    if expansion := expansion_of(whole):
        link["8"] = expansion
    for field in _fields_of_department(old_set):
        department.insert(field.copy())
    return department


def _idns_in_use(index: Index) -> Iterator[str]:
    """Yields each IDN that a record has, had (2115), or links to."""
    yield from index.idns()
    for frame in index.frames():
        if record := parse_title(frame, index.parser):
            yield from (field.link for field in record)
            yield from (field.get("0").upper() for field in record.fields("2115"))
