from pathlib import Path

import pymarc
import pytest

from feeding import feed, update
from support import ROOT, idn, pica3, run

pytestmark = pytest.mark.usefixtures("folder")

ITEMS = (ROOT / "samples/items.pp").read_text(encoding="utf-8")
KOHA = ["--profile", "koha", "--holdings", "--library", "Sielort, Stadtbibliothek"]


def test_the_store_keeps_the_library_until_a_rebuild_drops_it():
    first = run("feed", "update", "store", *KOHA, stdin=ITEMS)
    assert first.stdout == run("convert", *KOHA, stdin=ITEMS).stdout
    assert '"DE-Si1": "DE-Si1"' in first.said
    later = run("feed", "update", "store", stdin=ITEMS.replace("KA 9", "KA 10").split("\n\n")[0])
    assert (later.stdout, "library-not-found" in later.said) == (b"", False)
    assert "another --library" in run("feed", "update", "store", "--library", "12", stdin=ITEMS, exits=2).said
    assert b"KA 10" in feed("rebuild", "store", "--all-libraries").stdout


def test_a_library_with_no_item_and_a_repeated_barcode_are_warnings():
    assert "library-not-found" in run("feed", "update", "one", "--holdings", "--library", "DE-Si9", stdin=ITEMS).said
    text = pica3(" ¶¶ ".join(f"0100 <{n}> ¶ 0500 Aau ¶ 4000 Flut ¶ E001 x ¶ 7100 $B21$aA ¶ 8200 42" for n in (1, 2)))
    said = run("feed", "update", "two", "--dialect", "k10plus", *KOHA[:3], stdin=text).said
    assert f"<stdin>:11: warning: {idn(2)} E001: the barcode 42 repeats" in said


def gnd_file(number, tag, catalogue="DE-101", **subfields):
    record = pymarc.Record(leader="00000nz  a2200000nc 4500", force_utf8=True)
    parts = [pymarc.Subfield(code[-1], value) for code, value in subfields.items()]
    record.add_field(pymarc.Field("001", data=idn(number)), pymarc.Field("003", data=catalogue))
    record.add_field(pymarc.Field(tag, pymarc.Indicators("1", " "), parts))
    Path("gnd.mrc").write_bytes(record.as_marc())
    return "--context", "gnd.mrc"


def test_a_title_is_sent_again_when_the_gnd_redirects_its_link_and_when_the_target_arrives():
    (record,) = update(pica3("0100 <1> ¶ 0500 Aa ¶ 3000 !<2>! ¶ 4000 Flut"), *gnd_file(2, "100", a="Alt, A."))
    assert record["100"]["a"] == "Alt, A."
    (record,) = update("", *gnd_file(2, "682", i="Umlenkung", _0=f"(DE-101){idn(3)}", a="Adele, Alt"))
    assert record["100"]["0"] == f"(DE-101){idn(3)}"
    (record,) = update("", *gnd_file(3, "100", a="Alt, Adele"))
    assert record["100"]["a"] == "Alt, Adele"
    assert "context-unused" in run("feed", "update", "store", *gnd_file(3, "100", "DE-627", a="Neu, Bo")).said
