"""Keeps the numbers that are still to be fetched, and those that have come. They are on disk, to save memory."""

import json
import sqlite3
from enum import IntEnum
from typing import NamedTuple


class Purpose(IntEnum):
    """Why a record is wanted."""

    REQUESTED = 1
    """The user has named it, or it belongs to a history."""
    LINKED_TITLE = 2
    LINKED_AUTHORITY = 3


class WantedNumber(NamedTuple):
    """An IDN or a ZDB number, and the place that names it."""

    number: str
    purpose: Purpose
    file: str = ""
    line: int = 0
    linked_from: str = ""
    """The IDN and the tag of the link that leads to it, if one does."""


class WantedNumbers:
    """A queue that takes each number once. It skips records that have come already, or that the user has."""

    def __init__(self) -> None:
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.executescript("""
            CREATE TABLE wanted (position INTEGER PRIMARY KEY, number TEXT UNIQUE, is_link, details TEXT);
            CREATE TABLE link_targets (number TEXT PRIMARY KEY) WITHOUT ROWID;
            CREATE TABLE held (number TEXT PRIMARY KEY) WITHOUT ROWID;
            CREATE TABLE found (number TEXT PRIMARY KEY) WITHOUT ROWID;
            CREATE TABLE fetched (key TEXT PRIMARY KEY) WITHOUT ROWID;
        """)
        self._last_taken = 0

    def close(self) -> None:
        self._database.close()

    def add(self, wanted: WantedNumber) -> None:
        """Puts a number at the end of the queue, unless it has been there before."""
        row = (_storable(wanted.number), bool(wanted.linked_from), json.dumps(wanted))
        self._database.execute("INSERT OR IGNORE INTO wanted (number, is_link, details) VALUES (?, ?, ?)", row)
        if wanted.purpose != Purpose.REQUESTED:
            self._database.execute("INSERT OR IGNORE INTO link_targets VALUES (?)", (_storable(wanted.number),))

    def is_link_target(self, number: str) -> bool:
        """Returns whether a number is wanted to fill a link, even if it is also wanted for another reason."""
        query = "SELECT 1 FROM link_targets WHERE number = ?"
        return bool(self._database.execute(query, (_storable(number),)).fetchone())

    def take(self, most: int) -> list[WantedNumber]:
        """Returns the next numbers of the queue, or none at its end."""
        query = """
            SELECT position, details FROM wanted
            WHERE position > ? AND number NOT IN found AND NOT (is_link AND number IN held)
            ORDER BY position LIMIT ?
        """
        taken = []
        for position, details in self._database.execute(query, (self._last_taken, most)).fetchall():
            number, purpose, *place = json.loads(details)
            taken.append(WantedNumber(number, Purpose(purpose), *place))
            self._last_taken = position
        return taken

    def progress(self) -> tuple[int, int]:
        """Returns how many numbers have left the queue, and how many have entered it."""
        (entered,) = self._database.execute("SELECT max(position) FROM wanted").fetchone()
        return self._last_taken, entered or 0

    def note_held(self, idn: str) -> None:
        """Notes a record that the user has, so that no link to it is followed."""
        self._database.execute("INSERT OR IGNORE INTO held VALUES (?)", (_storable(idn),))

    def note_found(self, number: str) -> None:
        """Notes one of the numbers of a record that the server has sent."""
        self._database.execute("INSERT OR IGNORE INTO found VALUES (?)", (_storable(number),))

    def is_found(self, number: str) -> bool:
        return bool(self._database.execute("SELECT 1 FROM found WHERE number = ?", (_storable(number),)).fetchone())

    def note_fetched(self, key: str) -> bool:
        """Notes that the server has sent a record. Returns whether this is the first time."""
        return bool(self._database.execute("INSERT OR IGNORE INTO fetched VALUES (?)", (_storable(key),)).rowcount)


def _storable(text: str) -> str:
    """Returns the text without the surrogates that stand for undecodable bytes, which SQLite refuses."""
    return text.encode(errors="backslashreplace").decode()
