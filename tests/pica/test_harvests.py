"""OAI-PMH and SRU responses as scripts save them."""

from xml.sax.saxutils import escape

import pytest

import pica3marc
from reading import FIRST, SECOND, THIRD, marc_of, read, summarize, xml
from support import idn, run

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'


def oai(body, asked=""):
    request = f'resumptionToken="{asked}"' if asked else ""
    return f'{DECLARATION}<OAI-PMH xmlns="x"><request verb="ListRecords" {request}>a?b&c</request>\n{body}</OAI-PMH>\n'


def oai_page(*entries, token="", asked=""):
    return oai(f"<ListRecords>{''.join(entries)}<resumptionToken>{token}</resumptionToken></ListRecords>", asked)


def entry(record):
    return f"<record><header><identifier>oai:x</identifier></header><metadata>{xml(record)}</metadata></record>\n"


def deleted(number, metadata=""):
    return f'<record><header status="deleted"><identifier>oai:x.org/a1/{idn(number)}</identifier></header>{metadata}</record>'


def sru(*data, total=None, first=1, rest=""):
    records = "".join(
        f"<s:record><s:recordData>{text}</s:recordData><s:recordPosition>{position}</s:recordPosition></s:record>"
        for position, text in enumerate(data, first)
    )
    count = f"<s:numberOfRecords>{len(data) if total is None else total}</s:numberOfRecords>"
    return f"{DECLARATION}<s:searchRetrieveResponse>{count}<s:records>{records}</s:records>{rest}</s:searchRetrieveResponse>"


def diagnostic(number, message):
    return f"<d:diagnostic><d:uri>info:srw/diagnostic/1/{number}</d:uri><d:message>{message}</d:message></d:diagnostic>"


def next_at(position):
    return f"<s:nextRecordPosition>{position}</s:nextRecordPosition>"


ONE, TWO = oai_page(entry(FIRST), token="p2"), oai_page(entry(SECOND), asked="p2")
NOTHING = oai('<error code="noRecordsMatch"/>')
COMPLETE = {
    "a file for each page": (ONE, TWO),
    "appended pages": (ONE + TWO,),
    "appended pages with byte order marks": (f"\ufeff{ONE}\ufeff{TWO}",),
    "appended pages with no declarations": ((ONE + TWO).replace(DECLARATION, ""),),
    "pages that do not echo their token": (ONE, oai_page(entry(SECOND))),
    "an empty answer among them": (NOTHING, ONE + TWO + NOTHING, sru(), "<collection/>", "[]"),
    "each record saved alone": (entry(FIRST), entry(SECOND)),
    "SRU pages": (sru(xml(FIRST), total=2, rest=next_at(2)), sru(xml(SECOND), total=2, first=2, rest=next_at(3))),
    "SRU asked past its end": (sru(xml(FIRST), xml(SECOND)), sru(total=2, rest=diagnostic(61, "Out of range"))),
    "SRU pages with no positions": tuple(sru(xml(r), total=2).replace("recordPosition", "x") for r in (FIRST, SECOND)),
    "pages in an element of the script's own": (f"<all>{ONE}{TWO}</all>".replace(DECLARATION, ""),),
    "one token for all pages": (ONE, oai_page(token="p2", asked="p2"), TWO),
    "packed as strings": (sru(escape(DECLARATION + xml(FIRST)), escape(xml(SECOND), {'"': "&#34;"})),),
    "packed as CDATA": (sru(*(f"<![CDATA[{DECLARATION}{xml(record)}]]>" for record in (FIRST, SECOND))),),
}


@pytest.mark.parametrize("name", COMPLETE)
def test_a_complete_harvest_gives_its_records_and_no_finding(name):
    assert read(*COMPLETE[name]) == (marc_of(FIRST, SECOND), [])


def test_pages_may_come_in_any_order():
    assert read(TWO, ONE) == (marc_of(SECOND, FIRST), [])


def test_sru_pages_may_overlap():
    pages = sru(xml(FIRST), xml(SECOND), total=3, rest=next_at(3)), sru(xml(SECOND), xml(THIRD), total=3, first=2)
    assert summarize(read(*pages)[1]) == [("duplicate-idn", "warning", idn(2))]


def test_a_quiet_night_is_no_failure():
    assert "0 records read" in run("convert", stdin=NOTHING).said


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (oai('<error code="badArgument">from &gt; until</error>'), ":3: .* badArgument: from > until"),
        (ONE + oai('<error code="badResumptionToken"/>'), "badResumptionToken"),
        (sru(rest=diagnostic(10, "Query syntax error")), "diagnostic/1/10; Query syntax error"),
        (oai("<Identify><repositoryName>Ulm</repositoryName></Identify>"), "no PICA3 or PICA\\+ record"),
        (oai_page("<record><header/><metadata><dc>Flut</dc></metadata></record>"), "no PICA3 or PICA\\+ record"),
    ],
)
def test_an_answer_that_is_no_harvest_stops_the_run_in_the_words_of_the_server(answer, words):
    with pytest.raises(pica3marc.Error, match=words):
        read(answer)


@pytest.mark.parametrize("metadata", ["", f"<metadata>{xml(SECOND)}</metadata>"], ids=["bare", "with old data"])
def test_a_deleted_header_is_reported_with_its_idn(metadata):
    records, findings = read(oai_page(entry(FIRST), deleted(2, metadata), entry(THIRD)))
    assert (records, summarize(findings)) == (marc_of(FIRST, THIRD), [("deleted-header", "warning", idn(2))])


def test_a_page_may_hold_only_deletions():
    assert [finding.idn for finding in read(oai_page(deleted(1), deleted(2)))[1]] == [idn(1), idn(2)]


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ((ONE,), "at p2, is missing"),
        ((ONE, oai_page(asked="p3")), "at p2, is missing"),
        ((sru(xml(FIRST), total=9, rest=next_at(2)),), "at 2, is missing"),
        ((sru(xml(FIRST), total=9),), "at 2, is missing"),
        ((sru(xml(FIRST), total=9, first=9),), "before this one, which starts at 9"),
        ((oai_page(entry(FIRST), asked="p2"),), "before this one, which starts at p2"),
        ((ONE, oai_page(token="p2", asked="p2")), "at p2, is missing"),
        ((ONE, NOTHING.replace("<request", '<request metadataPrefix="pica"')), "at p2, is missing"),
        ((sru(xml(FIRST)) + "<!DOCTYPE html><html><title>502</title><hr></html>",), "a web page"),
        ((sru(xml(FIRST), diagnostic(64, "Try later")),), "Try later"),
        ((sru(xml(FIRST), escape(diagnostic(64, "Try later"))),), "Try later"),
        ((sru(xml(FIRST), rest=diagnostic(59, "Partial results")),), "Partial results"),
        ((sru(xml(FIRST), ""),), "holds no PICA data"),
        ((sru(total=7), xml(FIRST)), "found 7 records"),
    ],
)
def test_what_a_harvest_lacks_is_a_finding(files, words):
    records, findings = read(*files)
    assert (records, summarize(findings)) == (marc_of(FIRST), [("input-incomplete", "warning", "")])
    assert words in findings[0].message


def test_a_page_that_broke_off_does_not_hide_the_next():
    broken = oai_page(entry(FIRST), entry(SECOND)).partition("Flut")[0]
    records, findings = read(broken + oai_page(entry(THIRD)))
    assert (records, summarize(findings)) == (marc_of(FIRST, THIRD), [("cut-off", "error", idn(2))])


def test_text_between_pages_is_reported():
    records, findings = read(f"{ONE}502 Bad Gateway\n{TWO}")
    assert (len(records), [finding.message[-15:] for finding in findings]) == (2, ["502 Bad Gateway"])


def test_a_folder_stands_for_its_files_in_natural_order(folder):
    (folder / "pages/later").mkdir(parents=True)
    for name, record in {"later/1.xml": THIRD, "2.xml": FIRST, "10.xml": SECOND, ".hidden": FIRST}.items():
        (folder / "pages" / name).write_text(xml(record), encoding="utf-8")
    assert [record["001"].data for record in pica3marc.convert("pages")] == [idn(1), idn(2), idn(3)]
