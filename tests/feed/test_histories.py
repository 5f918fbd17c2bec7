"""After any history of a feed, a receiver that has applied every delta holds what a fresh `convert` gives."""

import io
import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from feeding import here
from pica3marc.feed import updating
from support import converted, examples, lines_of, pica3

SETS, DEPARTMENTS, VOLUMES, JOURNALS, SUBSERIES, BOOKS = (0, 1), (2, 3), (4, 5, 6), (7, 8), (9,), (10,)
PERSONS = (20, 21, 22)
# For each kind of title its numbers, its lines, and the records that `link` may stand for.
KINDS = [
    (SETS, "0500 Ac ¶ 3000 !<{person}>! ¶ 4000 {word} ¶ 4180 !<{link}>! ; 1", JOURNALS),
    (DEPARTMENTS, "0500 Ae ¶ 4000 !<{link}>! ¶ 4006 *Abt. 1*{word} ¶ 4060 300 S. ¶ 4201 {word}", (0, 0, 1, 2)),
    (VOLUMES, "0500 Af ¶ 4000 !<{link}>! ¶ 4004 *Bd. 1*{word}", (2, 3, 0)),
    (JOURNALS, "0500 Abvz ¶ 4000 {word} ¶ 4244 s#Fortgesetzt durch!<{link}>!", JOURNALS + SUBSERIES),
    (SUBSERIES, "0500 Advz ¶ 4000 !<{link}>! ¶ 4005 *Reihe A*{word}", JOURNALS),
    (BOOKS, "0500 Aa ¶ 3000 !<{person}>! ¶ 4000 {word} ¶ 4180 !<9>! ; 2 ¶ 4243 Auch als!<{link}>!", (2, 4, 7)),
]
KIND_BY_NUMBER = {number: (lines, links) for numbers, lines, links in KINDS for number in numbers}

words = st.sampled_from(["Ebbe", "Flut", "Watt"])
years = st.sampled_from([10, 20])
title_numbers = st.sampled_from(sorted(KIND_BY_NUMBER))


@st.composite
def titles(draw, numbers=title_numbers):
    """Gives a version of a title: its number, the year of its last change, and its text."""
    number, year = draw(numbers), draw(years)
    lines, links = KIND_BY_NUMBER[number]
    lines = lines.format(word=draw(words), link=draw(st.sampled_from(links)), person=draw(st.sampled_from(PERSONS)))
    return number, year, pica3(f"0100 <{number}> ¶ 0210 1240:01-01-{year} ¶ {lines}")


@st.composite
def persons(draw):
    """Gives a GND record. It may be redirected, also in a chain or a circle."""
    number, leads_to, year = draw(st.sampled_from(PERSONS)), draw(st.sampled_from(PERSONS)), draw(years)
    name = f"028A $a{draw(words)}" if leads_to == number or draw(st.booleans()) else f"039I $9<{leads_to}>"
    return number, year, pica3(f"003@ $0<{number}> ¶ 001B $01240:01-01-{year} ¶ 002@ $0Tp1 ¶ {name}")


def grouped(versions, key):
    """Returns the texts of these versions under their keys."""
    groups = {}
    for number, year, text in versions:
        groups.setdefault(key(number, year), []).append(text)
    return groups


def joined(groups):
    return "\n".join(text for texts in groups.values() for text in texts)


def content_of(record):
    """Returns the lines of a record, with the leader less its lengths and status."""
    return [record.leader[6:12], record.leader[17:], *lines_of(record)[1:]]


class Feed(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        os.chdir(tempfile.mkdtemp(dir=".."))
        self.catalogue = {}
        """For each title, its versions in the last export that had it."""
        self.context = {}
        """For each context record and date, its versions in the last update that had any."""
        self.first_context = []
        self.profile = "native"
        self.receiver = {}

    def send(self, *arguments, export=None):
        for record in here(*arguments, export=export):
            idn, status = record["001"].data, record.leader[5]
            if status == "d":
                self.receiver.pop(idn, None)
            else:
                assert status == ("c" if idn in self.receiver else "n")
                assert content_of(record) != self.receiver.get(idn), "a record is sent although it has not changed"
                self.receiver[idn] = content_of(record)

    def update(self, versions=(), context=(), *, full=False):
        changes = grouped(versions, lambda number, year: number)
        self.catalogue |= changes
        self.context |= grouped(context, lambda number, year: (number, year))
        options = ["--full", "--force"] if full else []
        for position, (_, _, text) in enumerate(context):
            Path(f"context{position}").write_text(text)
            options += ["--context", f"context{position}"]
        self.send("update", "--dialect", "dnb", *options, export=joined(self.catalogue if full else changes))

    @initialize(
        versions=st.tuples(*(titles(st.just(number)) for number in KIND_BY_NUMBER)),
        context=st.lists(titles() | persons(), min_size=6, max_size=12),
    )
    def first_update(self, versions, context):
        self.first_context = context
        self.update(versions, context)

    @rule(versions=st.lists(titles(), min_size=1, max_size=3), full=st.booleans())
    def change_titles(self, versions, full):
        self.update(versions, full=full)

    @rule(context=st.lists(titles() | persons(), min_size=1, max_size=4), versions=st.lists(titles(), max_size=1))
    def change_context(self, context, versions):
        self.update(versions, context)

    @rule()
    def give_the_first_context_again(self):
        self.update(context=self.first_context, full=True)

    @rule(numbers=st.sets(title_numbers, min_size=1, max_size=3))
    def leave_out_of_a_full_export(self, numbers):
        for number in numbers:
            self.catalogue.pop(number, None)
        self.update(full=True)

    @rule(version=titles())
    def delete_by_code(self, version):
        number, _, text = version
        self.catalogue.pop(number, None)
        self.send("update", export=f"{text}0599 26-01-02 : zd\n")

    @rule(profile=st.sampled_from(["native", "standard"]))
    def rebuild(self, profile):
        self.profile = profile
        self.send("rebuild", "--profile", profile)

    @invariant()
    def the_receiver_has_what_convert_gives(self):
        context = [io.StringIO("\n".join(texts)) for texts in self.context.values()]
        records, _ = converted(
            joined(self.catalogue), context=context, profile=self.profile, dialect="dnb", latest=True
        )
        assert self.receiver == {record["001"].data: content_of(record) for record in records}


@pytest.mark.usefixtures("folder")
def test_after_any_history_the_receiver_has_what_convert_gives(monkeypatch):
    monkeypatch.setattr(updating, "current_release", lambda: "1")  # It would read all files of the program each time.
    # A history is short, and shrinking one would take minutes.
    run_state_machine_as_test(Feed, settings=settings(examples(40), stateful_step_count=10, phases=[Phase.generate]))
