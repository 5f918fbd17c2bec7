"""A dialect is only tables: every stage works with one that it has never seen."""

import io
from functools import partial

import pytest

from pica3marc.checks.checker import check_batches
from pica3marc.dialects import shipped
from pica3marc.dialects.site_mapping import Site
from pica3marc.pica.opening.inputs import Input
from pica3marc.pipeline.record_steps import step_to_bytes
from pica3marc.pipeline.settings import Settings
from pica3marc.pipeline.stages import convert_batches
from pica3marc_mappings import Entry, MarcField, Rule, Sign, builds
from pica3marc_mappings.tables.dialect import Dialect
from pica3marc_mappings.tables.directory import Directory
from support import idn, pica3, rules_of

FIELDS = [
    Entry("0100", "003@", "Number", Sign("0", "…")),
    Entry("0500", "002@", "Type", Sign("0", "…")),
    Entry("4000", "021A", "Title", Sign("a", "…"), Sign("d", " -- …")),
    Entry("4999", "039Q", "See also", Sign("9", "^>…<")),
]
SEE_ALSO = builds("787", reads="9")(
    lambda link, context: [MarcField("787", "08", [("t", context.target(link).value("4000", "a")), ("w", link.link)])]
)
RULES = [
    Rule("0100", "035", subfields={"0": "a"}),
    Rule("0500", "590", subfields={"0": "a"}),
    Rule("4000", "245", "00", subfields={"a": "a", "d": "b"}),
    Rule("4999", SEE_ALSO),
]
HARBOUR = Dialect("harbour", "XX-1", Directory(FIELDS), RULES)

RECORDS = pica3("0100 <1> ¶ 0500 Ae ¶ 4000 Flut : Ebbe -- Roman ¶ 4999 ><2>< ¶¶ 0100 <2> ¶ 0500 Af ¶ 4000 Sturm")


@pytest.fixture
def site(monkeypatch):
    monkeypatch.setitem(shipped.LOADERS, HARBOUR.name, lambda: HARBOUR)
    return Site(base=HARBOUR.name)


def output(site, text, output_format, profile="dnb"):
    batches = list(
        convert_batches(
            Input([io.StringIO(text)]),
            Settings(profile, site=site),
            partial(step_to_bytes, output_format=output_format),
            pytest.fail,
        )
    )
    assert [finding for batch in batches for finding in batch.findings] == []
    return b"".join(result for batch in batches for result in batch.results).decode()


def test_a_new_dialect_is_read_linked_and_mapped(site):
    assert f"=245  00$aFlut : Ebbe$bRoman\n=590  \\\\$aAe\n=787  08$tSturm$w{idn(2)}\n" in output(site, RECORDS, "mrk")
    assert "=245  00$aFlut : Ebbe :$bRoman.\n" in output(site, RECORDS, "mrk", "standard")


def test_a_new_dialect_goes_through_pica_plus_and_back(site):
    assert output(site, output(site, RECORDS, "plus"), "pica3") == RECORDS + "\n"


def test_only_the_rules_that_hold_for_all_dialects_check_a_new_one(site):
    results = check_batches(Input([io.StringIO(f"{RECORDS}\n{RECORDS}")]), (), site, ())
    assert rules_of(fault.finding for result in results for fault in result.faults) == ["duplicate-idn"] * 2
