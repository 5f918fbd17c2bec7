"""What a rule gets when it asks for the target of a link, and what the findings and the ledger then say."""

from datetime import date

import pytest

from pica3marc.links.catalogue import Catalogue
from pica3marc.links.resolver import Resolver
from pica3marc.marc.context import RecordContext
from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.model.headings import Heading
from support import idn, parsed, title

NEW_HEADING = Heading("b", (("a", "Neu"),), idn=idn(2), gnd="2-2")
REDIRECT = f"the GND redirects {idn(1)} to {idn(2)}"
UNRESOLVED = f"the link to {idn(1)} has no expansion, and the linked record is neither in the input nor in --context"


def context_and_link(line, titles=(), headings=()):
    """Returns the context of a record with this line, and its field. Titles and headings are given by their IDN."""
    catalogue = Catalogue()
    catalogue.get = dict(titles).get
    catalogue.authority = dict(headings).get
    (record,), _ = parsed(title(line))
    context = RecordContext(record, Resolver(DNB, catalogue), "DE-101", date(2026, 1, 1), False, DNB)
    return context, record[line[:4]]


def findings_of(context):
    return [(finding.rule, finding.level, finding.tag, finding.message) for finding in context.findings]


def test_a_title_at_hand_is_noted_for_the_ledger():
    (target,), _ = parsed(title("4000 Neu"))
    context, link = context_and_link("4249 !<1>!--Aa--: Alt", titles={idn(1): target})
    assert context.target(link).value("4000", "a") == "Neu"
    assert (context.idns_at_hand, findings_of(context)) == ({idn(1)}, [])


def test_a_title_that_is_not_at_hand_comes_from_the_expansion():
    context, link = context_and_link("4249 !<1>!--Aa--: Alt")
    assert context.target(link).value("4000", "a") == "Alt"
    assert (context.idns_at_hand, findings_of(context)) == (set(), [])


def test_a_link_that_leads_nowhere_is_reported_once():
    context, link = context_and_link("4249 !<1>!")
    assert (context.target(link), context.target(link)) == (None, None)
    assert findings_of(context) == [("link-unresolved", "warning", "4249", UNRESOLVED)]


def test_a_heading_at_hand_is_noted_for_the_ledger():
    context, link = context_and_link("3100 !<2>!Alt", headings={idn(2): NEW_HEADING})
    assert context.heading(link) == NEW_HEADING
    assert (context.idns_at_hand, context.superseded, findings_of(context)) == ({idn(2)}, {}, [])


@pytest.mark.parametrize(
    ("line", "expected"), [("3100 !<1>!", [("link-unresolved", "warning", "3100", UNRESOLVED)]), ("3100 !<1>!Alt", [])]
)
def test_a_heading_is_unresolved_only_if_its_link_shows_no_name(line, expected):
    context, link = context_and_link(line)
    heading = context.heading(link)
    assert (heading.idn, findings_of(context)) == (idn(1), expected)


def test_a_typed_heading_has_no_kind_unless_the_rule_gives_one():
    context, field = context_and_link("3100 Deichamt")
    assert (context.heading(field).kind, context.heading(field, "b").kind) == ("", "b")


def test_a_redirect_supersedes_the_whole_field():
    context, link = context_and_link("3100 !<1>!Alt", headings={idn(1): NEW_HEADING, idn(2): NEW_HEADING})
    assert context.heading(link) == NEW_HEADING
    assert findings_of(context) == [("link-redirected", "info", "3100", REDIRECT)]
    reason = "the GND has redirected this link, and the record that it leads to is used instead"
    assert context.superseded == {id(link): reason}


@pytest.mark.parametrize(("expansion", "name", "source"), [("Alt", "Alt", "the link"), ("", "Neu", "the redirect")])
def test_a_redirect_to_a_record_that_is_not_at_hand_gives_the_new_numbers(expansion, name, source):
    context, link = context_and_link(f"3100 !<1>!{expansion}", headings={idn(1): NEW_HEADING})
    assert context.heading(link, "b") == NEW_HEADING._replace(name=(("a", name),))
    message = f"{REDIRECT}; that record is not in --context, so the name is taken from {source}"
    assert findings_of(context) == [("link-redirected", "warning", "3100", message)]
