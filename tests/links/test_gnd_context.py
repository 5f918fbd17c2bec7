import gzip
import io
import tracemalloc

import pymarc
import pytest

import pica3marc
from pica3marc.links.gnd import context_frames
from pica3marc.pica.opening.inputs import Input
from pica3marc_mappings.dnb import DNB
from support import converted, idn, lines_of, pica3, rules_of, title, with_idns


def authority(number, *lines, catalogue="DE-101", changed="20250101120000.0"):
    record = pymarc.Record(leader="00000nz  a2200000nc 4500", force_utf8=True)
    for tag, data in (("001", idn(number)), ("003", catalogue), ("005", changed)):
        record.add_field(pymarc.Field(tag, data=data))
    for line in (f"035 ## $a(DE-588){number}-1", *lines):
        text = with_idns(line).replace("‹", "\x98").replace("›", "\x9c")
        subfields = [pymarc.Subfield(part[0], part[1:]) for part in text[7:].split("$")[1:]]
        record.add_field(pymarc.Field(text[:3], pymarc.Indicators(*text[4:6].replace("#", " ")), subfields))
    return record


def as_iso(*records):
    return b"".join(record.as_marc() for record in records)


def as_xml(*records):
    return (
        b"<collection>"
        + b"".join(pymarc.record_to_xml(record, namespace=True) for record in records)
        + b"</collection>"
    )


def as_harvest(*records):
    wrapped = (b"<record><metadata>%s</metadata></record>" % pymarc.record_to_xml(record) for record in records)
    return gzip.compress(b"\xef\xbb\xbf<OAI-PMH>" + b"".join(wrapped) + b"</OAI-PMH>")


def heading(link, *contexts):
    """Returns the field that the link gives, with its GND number but no other identifier, and the findings."""
    (record,), findings = converted(title(link), context=list(map(io.BytesIO, contexts)))
    field = record.get_fields("100", "110", "111", "600", "610", "630", "650", "651")[0]
    field.subfields = [part for part in field.subfields if part.code not in "0249" or "DE-588" in part.value]
    return lines_of(record, field.tag)[0].replace("$0(DE-588)", ""), [f for f in findings if "unmapped" not in f.rule]


@pytest.mark.parametrize("encode", [as_iso, as_xml, as_harvest])
@pytest.mark.parametrize(
    ("link", "given", "expected"),
    [
        ("3000", "100 1# $aAlt, Adele ‹von›$d1901-1980", "100 1# 1-1$aAlt, Adele ‹von›$d1901-1980"),
        ("3000", "100 0# $aOkko$bII.$cHäuptling$dca. 1400", "100 0# 1-1$aOkko$bII.$cHäuptling$dca. 1400"),
        ("3000", "100 3# $aAlt$cFamilie", "100 3# 1-1$aAlt$cFamilie"),
        ("3100", "110 1# $aSielort$bDeichamt$9g:Nord$9v:Notiz", "110 1# 1-1$aSielort$bDeichamt$gNord"),
        ("3100", "111 2# $aDeichtag$eJugend$n5.$d1999$cUlm", "111 2# 1-1$aDeichtag$eJugend$n5.$d1999$cUlm"),
        ("5100", "150 ## $aSiel$gWasserbau", "650 #7 1-1$aSiel$gWasserbau"),
        ("5100", "151 ## $aSielort$zRegion", "651 #7 1-1$aSielort$zRegion"),
        ("5100", "130 #0 $a‹Die› Flut$gSage", "630 07 1-1$a‹Die› Flut$gSage"),
        ("5100", "100 1# $aAlt, Adele$d1901-$t‹Die› Flut$n2", "600 17 1-1$aAlt, Adele$d1901-$t‹Die› Flut$n2"),
        ("5100", "110 1# $aSielort$tDeichordnung", "610 17 1-1$aSielort$tDeichordnung"),
    ],
)
def test_a_heading_from_marc(link, given, expected, encode):
    assert heading(f"{link} !<1>!", encode(authority(2, "150 ## $aEbbe"), authority(1, given))) == (expected, [])


def download(number, lines):
    head = f"SET: S1 [2] TTL: 1  PPN: <{number}>\n\nEingabe: 1250:27-09-12 Änderung: 9999:03-10-12 00:53:48 Status: 1250:27-09-12\n"
    return pica3(f"{head}\n{lines} ¶ 035 gnd/{number}-1\n").encode() + b"\n"


PERSON = download(2, "005 Tp1 ¶ 100 Alt, Adele$cvon ¶ 400 Alt, A. ¶ 548 $c1950$4datw ¶ 548 1901$b1980$4datl")
WORK = download(1, "005 Tu1 ¶ 130 Die @Flut$n2 ¶ 500 !<3>!Neu, Bo$4uebe ¶ 500 !<2>!Alt, Adele$cvon$4aut1")


def test_a_heading_from_pica3_and_a_works_creator_from_its_own_record():
    assert heading("3000 !<2>!", WORK + PERSON) == ("100 1# 2-1$aAlt, Adele ‹von›$d1901-1980", [])
    assert heading("5100 !<1>!", WORK)[0] == "600 17 1-1$aAlt, Adele ‹von›$t‹Die› Flut$n2"
    assert heading("5100 !<1>!", WORK, PERSON)[0] == "600 17 1-1$aAlt, Adele ‹von›$d1901-1980$t‹Die› Flut$n2"


def redirect(old, new):
    return authority(old, "079 ## $ag$bp", f"682 ## $iUmlenkung$0(DE-101)<{new}>$0(DE-588){new}-1$aAdele, Alt")


@pytest.mark.parametrize(
    "first",
    [
        as_iso(redirect(1, 3)),
        download(1, "005 Tp1 ¶ 010 u ¶ 100 Alt, A. ¶ 682 !<3>!Alt, Ada"),
        pica3("002@ $0Tp1 ¶ 003@ $0<1> ¶ 008@ $azu ¶ 039I $9<3>").encode(),
    ],
)
def test_redirects_are_followed(first):
    line, (finding,) = heading("3000 !<1>!", first, as_xml(redirect(3, 2)), PERSON)
    assert (line, finding.rule, finding.level) == ("100 1# 2-1$aAlt, Adele ‹von›$d1901-1980", "link-redirected", "info")


@pytest.mark.parametrize(("expansion", "name"), [("", "0# 2-1$aAdele, Alt"), ("Alt, A. [Tp1]", "1# 2-1$aAlt, A.")])
def test_a_redirect_whose_target_is_not_at_hand_is_a_warning(expansion, name):
    line, (finding,) = heading(f"3000 !<1>!{expansion}", as_iso(redirect(1, 2)))
    assert (line, finding.rule, finding.level) == (f"100 {name}", "link-redirected", "warning")


def test_redirects_in_a_circle_resolve_nothing():
    assert rules_of(heading("3000 !<1>!", as_iso(redirect(1, 2), redirect(2, 1)))[1]) == ["link-unresolved"]


def test_the_newer_version_counts_in_any_order():
    old, new = authority(1, "100 1# $aZander, A.", changed="19990101120000.0"), authority(1, "100 1# $aAlt, A.")
    assert (
        heading("3000 !<1>!", as_iso(old, new))
        == heading("3000 !<1>!", as_iso(new, old))
        == ("100 1# 1-1$aAlt, A.", [])
    )


@pytest.mark.parametrize(
    "second",
    [
        as_iso(authority(1, "100 1# $aAlt, A.", catalogue="DE-627")),
        as_iso(authority(1, "100 1# $aAlt, A."))[:-9],
        as_iso(authority(1, "100 1# $aAlt, A.")).replace(b"Alt", b"\xc4lt"),
        as_iso(authority(1, "100 1# $aAlt, A.")).replace(b"nz ", b"nam"),
    ],
    ids=["another catalogue's", "cut off", "not UTF-8", "a title"],
)
def test_a_record_that_cannot_be_used_is_reported(second):
    _, findings = heading("3000 !<1>!", as_iso(authority(2, "150 ## $aEbbe")) + second)
    assert rules_of(findings) == ["context-unused", "link-unresolved"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (as_xml(authority(1, "150 ## $aEbbe"))[:-30], "cut off or damaged"),
        (b'<!DOCTYPE c [<!ENTITY a "b">]>' + as_xml(authority(1)), "declares no entities"),
        (as_iso(authority(1)).replace(b"nz ", b"nam"), "this is MARC"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused(content, message):
    with pytest.raises(pica3marc.Error, match=message):
        heading("3000 !<1>!", content)


@pytest.mark.parametrize("encode", [as_iso, as_xml])
def test_memory_does_not_grow_with_the_file(encode):
    def peak(count):
        stream = io.BytesIO(encode(*[authority(1, "150 ## $aEbbe", f"670 ## $a{'x' * 3000}")] * count))
        tracemalloc.start()
        assert sum(1 for _ in context_frames(Input([stream], dialect="dnb"), DNB)) == count
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(1500) < 1.5 * peak(300)
