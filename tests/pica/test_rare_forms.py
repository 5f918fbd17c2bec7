"""For input in a form that is not read, the message says what it is and what to do."""

import gzip
import io
import quopri
import subprocess
import tarfile

import pytest

import pica3marc
from pica3marc.pica.opening import library_codecs
from reading import read
from support import needs, numbered_titles, title

TEXT = title("4000 Blätter für große Häfen")


def tar():
    stream = io.BytesIO()
    with tarfile.open(fileobj=stream, mode="w:gz") as archive:
        member = tarfile.TarInfo("export.pica3")
        member.size = len(TEXT.encode())
        archive.addfile(member, io.BytesIO(TEXT.encode()))
    return stream.getvalue()


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (tar(), "a tar archive; unpack it"),
        (b"PK\x03\x04\x14\x00", "ZIP .* unpack it"),
        (gzip.compress(gzip.compress(TEXT.encode())), "gzip twice"),
        ("Hallo,\n> " + TEXT.replace("\n", "\n> "), "quoted mail; remove the >"),
        ("- 003@ $01\n+ 003@ $02\n", "a patch; apply it"),
        ("--- a/export\n+++ b/export\n@@ -1 +1 @@\n 0500 Aa\n-4000 Alt\n+4000 Neu\n", "a patch"),
        ("0100: 1, 2\n4000: Flut, Ebbe\n", "no PICA3 .* first line is: 0100: 1, 2$"),
        ('\n```json\n[["003@", null, "0", "1"]]\n```\n', "first line is: ```json$"),
        ('{"error": "quota"}', 'the server answered with an error: {"error": "quota"}$'),
        ("Flut\u200b / Ada Alt. - Ulm\n", r"first line is: Flut\\u200b / Ada"),
    ],
    ids=range(10),
)
def test_a_file_is_refused_by_name_or_with_its_first_line(data, named):
    with pytest.raises(pica3marc.Error, match=named):
        read(data)


def test_a_quoted_record_among_others_is_named():
    records, (finding,) = read(numbered_titles(1, 1) + "> " + TEXT.replace("\n", "\n> "))
    assert (len(records), "quoted mail" in finding.message) == (1, True)


def with_title(words):
    return title("4000 …").encode().replace("…".encode(), words)


@pytest.mark.parametrize(
    ("data", "named"),
    [
        (TEXT.encode("cp850"), "CP850"),
        (TEXT.encode("mac-roman"), "Mac Roman"),
        (with_title(b"Bl\xc9atter f\xc9ur gro\xfbe H\xc9afen"), "ISO 5426"),
        (with_title(b"Bl\xe8atter f\xe8ur gro\xc7e H\xe8afen"), "ANSEL"),
    ],
    ids=range(4),
)
def test_another_character_set_is_named_and_the_advice_works(data, named, monkeypatch):
    records, (finding,) = read(data)
    assert (records, finding.level, finding.line, named in finding.message) == ([], "error", 3, True)
    monkeypatch.setattr("pica3marc.pica.opening.files.HEAD_SIZE", 30)
    monkeypatch.setattr("pica3marc.pica.opening.files.CHUNK", 1)
    assert read(data, encoding=finding.message.rpartition("--encoding ")[2]) == read(TEXT)


@needs("yaz-iconv")
def test_iso_5426_is_read_as_yaz_reads_it():
    data = b" ".join(bytes([byte]) + b"a" for byte in range(0x80, 0x100) if byte not in b"\xde\xdf")
    data += b" \xddn\xdfg"  # A second half means nothing alone.
    theirs = subprocess.run(["yaz-iconv", "-f", "iso5426", "-t", "utf8"], input=data, capture_output=True, check=True)
    ours = "".join(library_codecs.decode([data], "iso5426"))
    assert sorted(ours.encode("utf-8", "ignore")) == sorted(theirs.stdout)


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (b"\xddi\xdeu\xddi\xdea", "i\u0361ui\u0361a"),
        (b"\xddn\xdfg", "n\u0360g"),
        (b"\xc2\xddt\xc7\xdes \xc9a", "t\u0301\u0361s\u0307 a\u0308"),
        (b"a\xdeb", "ab\ufe21"),
    ],
)
def test_two_halves_in_iso_5426_give_one_mark_wherever_a_chunk_ends(data, text):
    for cut in range(len(data)):
        assert "".join(library_codecs.decode([data[:cut], data[cut:]], "iso5426")) == text


@pytest.mark.parametrize("encoding", ["ansel", "iso5426"])
@pytest.mark.parametrize("words", [b"H\x1bb2\x1bsO", b"\x1b(NwOJNA\x1b(B", b"\x1b$1!0!\x1b(B", b"\x1b)Q\xc0"])
def test_a_record_that_switches_its_character_set_is_rejected(words, encoding):
    records, (finding,) = read(with_title(words) + b"\n" + numbered_titles(1, 1).encode(), encoding=encoding)
    assert (len(records), finding.rule, finding.level, finding.line) == (1, "encoding", "error", 3)
    assert "escape sequence" in finding.message


def after_the_advice(finding, data):
    return subprocess.run(finding.message.split("`")[1].split(), input=data, capture_output=True, check=True).stdout


@needs("iconv", "python3")
@pytest.mark.parametrize(
    ("data", "named"),
    [(TEXT.encode().decode("cp1252").encode(), "twice"), (quopri.encodestring(TEXT.encode()), "quoted-printable")],
)
def test_text_that_was_encoded_again_is_named_and_the_advice_works(data, named):
    _, (finding,) = read(data)
    assert (finding.level, finding.line, named in finding.message) == ("warning", 3, True)
    assert read(after_the_advice(finding, data)) == read(TEXT)


@pytest.mark.parametrize("words", ["Ha\u0308fen", "„Flut“", "Маяк", "Łódź"])
def test_double_encoding_is_seen_beyond_umlauts(words):
    (finding, *_) = read(title(f"4000 {words}").encode().decode("latin-1"))[1]
    assert "twice" in finding.message


@pytest.mark.parametrize("words", ["SÃO PAULO", "L'Été à Genève", "„Äpfel“ – Œuvres ™", "Škoda in Košice"])
def test_sound_text_raises_no_suspicion(words):
    text = title(f"4000 {words}")
    assert read(text)[1] == []
    assert read(text.encode("cp1252"))[0] == read(text)[0]


def test_a_character_that_was_lost_earlier_is_reported():
    (finding,) = read(title("4000 H\ufffdfen"))[1]
    assert "H\ufffdfen lost a character" in finding.message


def test_a_key_in_a_web_address_is_not_taken_for_quoted_printable():
    assert read(title("4201 Siehe https://example.org/books?id=DFaQ7"))[1] == []
