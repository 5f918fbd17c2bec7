"""What a harvest or a damaged export may delete."""

import gzip
from pathlib import Path

import pytest

from feeding import exported, feed, statuses, update
from support import idn, iso_records

pytestmark = pytest.mark.usefixtures("folder")


def pica_xml(number, title="Siel"):
    fields = (("002@", "0", "Aa"), ("003@", "0", idn(number)), ("021A", "a", title))
    content = "".join(f'<datafield tag="{t}"><subfield code="{c}">{v}</subfield></datafield>' for t, c, v in fields)
    return f'<record xmlns="info:srw/schema/5/picaXML-v1.0">{content}</record>'


def live(number, title="Siel"):
    header = f"<header><identifier>oai:example.org:{idn(number)}</identifier></header>"
    return f"<record>{header}<metadata>{pica_xml(number, title)}</metadata></record>\n"


def deleted(number):
    return (
        f'<record><header status="deleted"><identifier>oai:example.org:{idn(number)}</identifier></header></record>\n'
    )


def oai(*parts, verb="ListRecords"):
    content = f"<{verb}>{''.join(parts)}</{verb}>" if verb else "".join(parts)
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">{content}</OAI-PMH>\n'


def sru(*records, after=""):
    content = "".join(f"<record><recordData>{record}</recordData></record>" for record in records)
    return f'<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/"><records>{content}</records>{after}</searchRetrieveResponse>'


def plus(number, title="Siel"):
    return f"002@ \x1f0Aa\x1e003@ \x1f0{idn(number)}\x1e021A \x1fa{title}\x1e\n"


TOKEN = "<resumptionToken>next</resumptionToken>"
DIAGNOSTIC = (
    '<diagnostic xmlns="http://www.loc.gov/zing/srw/diagnostic/"><uri>info:srw/diagnostic/1/64</uri></diagnostic>'
)
NO_RECORDS = oai('<error code="noRecordsMatch">None</error>', verb="")
INCOMPLETE = {
    "open token": oai(live(1, "Neu"), TOKEN),
    "next position": sru(pica_xml(1, "Neu"), after="<nextRecordPosition>2</nextRecordPosition>"),
    "diagnostic": sru(pica_xml(1, "Neu"), DIAGNOSTIC),
    "no next position": sru(pica_xml(1, "Neu"), after="<numberOfRecords>3</numberOfRecords>"),
    "cut in the first tag": f"0100 {idn(1)}\n0500 Aa\n4000 Neu\n\n01",
    "a quoted record": f"0100 {idn(1)}\n0500 Aa\n4000 Neu\n\n> 0100 {idn(2)}\n> 0500 Aa\n> 4000 Siel\n",
    "cut in a value": plus(1, "Neu") + plus(2)[:-4],
    "cut after a field": plus(1, "Neu") + plus(2)[:-1],
}


@pytest.fixture(autouse=True)
def three_records(folder):
    update(oai(live(1), live(2), live(3)))


def test_a_deleted_header_deletes_once_and_is_no_warning():
    assert statuses(update(oai(live(1), deleted(2)), "--strict", "--deleted-out", "deleted")) == "d2"
    assert Path("deleted").read_text() == f"{idn(2)}\n"
    assert update(oai(deleted(2), deleted(9)), "--strict") == []
    assert statuses(update(oai(live(2)))) == "n2"


def test_of_a_record_and_its_deleted_header_the_later_counts():
    assert statuses(update(oai(live(1), deleted(1), deleted(2), live(2)), "--strict")) == "d1"


@pytest.mark.parametrize("export", INCOMPLETE.values(), ids=INCOMPLETE)
def test_an_incomplete_full_export_sends_its_changes_and_deletes_nothing(export):
    done = feed("update", "store", "--full", "--force", stdin=export, exits=None)
    assert (statuses(iso_records(done.stdout)), "deletions-withheld" in done.said) == ("c1", True)
    assert statuses(exported()) == "n2 n3 c1"


def test_an_incomplete_harvest_still_deletes_what_its_headers_say():
    assert statuses(update(oai(live(1), deleted(2), TOKEN), "--full")) == "d2"


def test_a_harvest_with_all_its_pages_deletes_what_it_lacks():
    Path("pages").mkdir()
    Path("pages/1.xml").write_text(oai(live(1), TOKEN))
    Path("pages/2.xml").write_text(oai(live(2), "<resumptionToken/>"))
    assert statuses(update("", "pages", "--full", "--strict")) == "d3"


@pytest.mark.parametrize(
    "export", [oai(live(1), live(2))[:-60], gzip.compress((plus(1) + plus(2)).encode())[:-12]], ids=["xml", "gzip"]
)
def test_a_file_that_breaks_off_deletes_nothing(export):
    assert feed("update", "store", "--full", stdin=export, exits=None).returncode in (1, 2)
    assert statuses(exported()) == "n1 n2 n3"


def test_an_empty_answer_is_no_error_but_as_a_full_export_it_needs_force():
    assert update(NO_RECORDS, "--strict") == []
    assert "--force" in feed("update", "store", "--full", stdin=NO_RECORDS, exits=2).said


@pytest.mark.parametrize("name", ["0.pp", "2.pp"], ids=["first", "last"])
@pytest.mark.parametrize("nothing", [b"", b"\n", gzip.compress(b"")], ids=["no byte", "a line end", "gzip"])
def test_an_empty_file_among_others_withholds_deletions(name, nothing):
    Path("export").mkdir()
    Path("export/1.pp").write_text(plus(1, "Neu"))
    Path("export", name).write_bytes(nothing)
    done = feed("update", "store", "export", "--full")
    assert statuses(iso_records(done.stdout)) == "c1"
    assert [name in line for line in done.said.splitlines() if "none is deleted" in line] == [True]


def test_an_export_that_is_one_empty_file_deletes_all_but_only_by_force():
    assert "--force" in feed("update", "store", "--full", exits=2).said
    assert statuses(update("", "--full", "--force")) == "d1 d2 d3"
