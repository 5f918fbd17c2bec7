import gzip
import io
import unicodedata

import pytest

import pica3marc
from pica3marc.pica import frames
from support import idn, lines_of, numbered_titles, pica3, rules_of, run, without_assumptions

ONE = pica3("0100 <1> ¶ 0500 Abvz ¶ 4000 Der @Fährmann : „Blätter“ für Lotsen / Süß ¶ 4030 Köln : Kran")
TWO = pica3("0100 <2> ¶ 0500 Aa ¶ 4000 Zwölf Häfen")
CLEAN = f"{ONE}\n{TWO}"
ITEM = "[ILN: 1 ELN: 0101] Ulm\nE001 01-02-20 : z\n7100 A 1\n"


def download(*texts):
    return "".join(
        f"SET: S1 [2] TTL: 1   PPN: {text[5:14]}   SEITE1 .\n\nWarnung: Feld fehlt\n{text[15:]}\n\n" for text in texts
    )


def read(data, **options):
    findings = []
    records = pica3marc.convert(io.BytesIO(data), on_finding=findings.append, **options)
    return [lines_of(record) for record in records], without_assumptions(findings)


SAME = {
    "CR LF": CLEAN.replace("\n", "\r\n").encode(),
    "CR CR LF": CLEAN.replace("\n", "\r\r\n").encode(),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "no line end, DOS end mark": CLEAN.rstrip().encode() + b"\x1a",
    "UTF-8 with BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no BOM": CLEAN.encode("utf-16-be"),
    "Windows-1252": CLEAN.encode("cp1252"),
    "NFD": unicodedata.normalize("NFD", CLEAN).encode(),
    "joined gzip files": gzip.compress(ONE.encode()) + gzip.compress(TWO.encode()),
    "joined with BOMs": ONE.encode("utf-8-sig") + TWO.encode("utf-8-sig"),
    "joined encodings": ONE.encode("cp1252") + TWO.encode(),
    "a download, then a typed file": (download(ONE) + TWO).encode(),
    "tab after the tag": CLEAN.replace("4000 ", "4000\t").encode(),
    "no-break space after the tag": CLEAN.replace("0100 ", "0100\xa0").replace("4000 ", "4000\xa0").encode(),
    "indented": "".join(f"\t{line}\n" for line in CLEAN.split("\n")).encode(),
    "indented but for the first line": CLEAN.replace("\n", "\n  ").encode(),
    "wrapped": CLEAN.replace(" für ", "\n   für\n ").encode(),
    "a caption": f"2026 Export\n\n{CLEAN}".encode(),
    "a caption with no gap": f"Export vom März\n{CLEAN}".encode(),
    "items after an empty line": f"{ONE}\n{ITEM}\n{TWO}".encode(),
    "download with items": download(f"{ONE}\n{ITEM}", TWO).encode(),
}


@pytest.mark.parametrize("chunk", [1 << 18, 97])
@pytest.mark.parametrize("name", SAME)
def test_a_file_as_people_save_it_gives_the_marc_of_the_clean_one(name, chunk, monkeypatch):
    monkeypatch.setattr("pica3marc.pica.opening.files.CHUNK", chunk)
    records, findings = read(SAME[name])
    assert records == read(CLEAN.encode())[0]
    assert [finding for finding in findings if finding.level == "error"] == []


@pytest.mark.parametrize(("name", "said"), [("UTF-16", "utf-16-le"), ("Windows-1252", "Windows-1252")])
def test_an_encoding_other_than_utf_8_is_named_once(name, said):
    (finding,) = read(SAME[name])[1]
    assert finding.rule == "encoding"
    assert said in finding.message


@pytest.mark.parametrize(("encoding", "options"), [("utf-16", []), ("cp850", ["--encoding", "cp850"])])
def test_the_rejects_of_a_file_with_another_encoding_are_in_utf_8(encoding, options, tmp_path):
    with_two_types = f"{TWO}0500 Ab\n"
    (tmp_path / "in").write_bytes(with_two_types.encode(encoding))
    run("convert", tmp_path / "in", "--rejects", tmp_path / "rejects", *options, exits=1)
    assert (tmp_path / "rejects").read_bytes() == f"{with_two_types}\n".encode()


def test_the_encoding_can_be_given():
    assert read(TWO.encode("cp850"), encoding="cp850") == read(TWO.encode())


@pytest.mark.parametrize(
    ("bad", "rule", "line"),
    [
        (ONE.encode().replace("ö".encode(), b"\xf6"), "encoding", 8),
        (pica3("0100 <1> ¶ 0500 Tp1").encode(), "authority-record", 5),
        (b"005 Tp1\n100 Alt, Ada\n", "authority-record", 5),
        (pica3("0100 <1> ¶ 0500 Aau ¶ 4000 Flut$hAda Alt").encode(), "other-dialect", 5),
        (b"0500 Aa\n4000 Eins\n0500 Aa\n4000 Zwei\n", "record-boundary", 7),
        (b"1100 1999\n4030 Ulm : Kran\n", "record-boundary", 5),
        (ONE.encode() + b"4201 " + b"x" * frames.FIELD_LIMIT + b"\n", "input-too-long", 9),
        (ONE.encode() + (b"4201 " + b"x" * 900_000 + b"\n") * 18, "input-too-long", 5),
    ],
    ids=range(8),
)
def test_a_bad_record_is_rejected_by_name_and_the_others_convert(bad, rule, line):
    records, findings = read(TWO.encode() + b"\n" + bad + b"\n" + numbered_titles(1, 7).encode())
    assert [record[1] for record in records] == [f"001 {idn(2)}", f"001 {idn(7)}"]
    assert [(f.rule, f.level, f.line) for f in findings] == [(rule, "error", line)]


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (pica3("0100 <1> ¶ 0500 Aau ¶ 1700 XA-DE ; XD-US ¶ 4000 Flut$dRoman").encode(), "GBV"),
        (pica3("002@ $0Aau ¶ 003@ $0<1> ¶ 007G $2BSZ$01").encode(), "SWB"),
        (b"00050nam a2200037 c 4500001000200000\x1e1\x1e\x1d", "MARC"),
        (b'<record xmlns="http://www.loc.gov/MARC21/slim"><leader>x</leader></record>', "MARCXML"),
        (b'[{"leader": "x", "fields": []}]', "MARC-in-JSON"),
        (b"=LDR  00000nam\n=245  00$aX\n", "MARC"),
        (b"%PDF-1.7\n", "PDF"),
        (b"PK\x03\x04\x14\x00", "spreadsheet"),
        (b"IDN;Titel\n1;Flut\n", "spreadsheet"),
        (b"0100\t0500\t4000\n1\tAa\tFlut\n", "spreadsheet"),
        (b"Liebe Kollegin,\n\n2026 war gut.\n", "no PICA3 or PICA\\+ record"),
        (b"<letter>\n</letter>", "no PICA3 or PICA\\+ record"),
        (gzip.compress(CLEAN.encode() * 50)[:-9], "cut off"),
    ],
    ids=range(13),
)
def test_input_of_another_kind_is_refused_by_name(data, named):
    with pytest.raises(pica3marc.Error, match=named):
        read(data)


@pytest.mark.parametrize("data", [b"", b"\n \r\n", b"\xef\xbb\xbf", gzip.compress(b"", mtime=0)])
def test_an_empty_file_is_no_error(data):
    assert read(data) == ([], [])


@pytest.mark.parametrize(("other", "rule"), [("0500 Aa", "idn-missing"), (f"0100 {idn(1)}", "type-missing")])
def test_a_record_without_idn_or_type_converts_with_a_warning(other, rule):
    (record,), findings = read(f"{other}\n4000 Flut\n".encode())
    assert "245 00 $aFlut" in record
    assert rules_of(findings) == [rule]


def test_reading_streams():
    stream = io.BytesIO(numbered_titles(30_000).encode())
    next(pica3marc.read(stream))
    assert stream.tell() < len(stream.getvalue()) / 3
