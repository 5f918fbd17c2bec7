"""Short ways to check a few records, and to read what `check` says."""

import io
import re

import pytest

from pica3marc.checks.checker import check_batches
from pica3marc.dialects.site_mapping import Site
from pica3marc.pica.opening.inputs import Input
from support import idn, pica3, title

NUMBERS = {idn(number): f"<{number}>" for number in range(100)}


def other(type_, lines="", number=1):
    """Returns a further record, called Flut unless the lines give it a title."""
    return (
        f" ¶¶ 0100 <{number}> ¶ 0500 {type_}{'' if '4000 ' in lines else ' ¶ 4000 Flut'}{' ¶ ' if lines else ''}{lines}"
    )


def with_numbers(text):
    """Replaces each IDN by its small number, such as `<1>`. This undoes `with_idns`."""
    return re.sub(r"\d{8}[\dX]", lambda match: NUMBERS.get(match[0], match[0]), text)


def faults_in(text, context="", ignore=()):
    contexts = [io.StringIO(pica3(context))] if context else []
    batches = check_batches(Input([io.StringIO(text)], dialect="dnb"), contexts, Site(), ignore)
    return [fault for batch in batches for fault in batch.faults]


def messages_of(rule, lines, type_="Aa", context=""):
    """Returns what a rule says about a record, each as `<0> 4244 [the marked part of the line] message`."""
    faults = [fault for fault in faults_in(title(lines, type_), context) if fault.finding.rule == rule]
    assert [fault for fault in faults if fault.mark not in fault.text] == []
    return [with_numbers(f"{found.idn} {found.tag} [{mark}] {found.message}") for found, _, mark, _ in faults]


def cases(table):
    """Parametrizes a test with `type_`, `lines` and `expected`, from a table whose keys say what each case shows."""
    rows = [pytest.param(type_, lines, list(expected), id=name) for name, (type_, lines, *expected) in table.items()]
    return pytest.mark.parametrize(("type_", "lines", "expected"), rows)
