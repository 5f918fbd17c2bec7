"""Runs each command of the installed pica3marc on a Windows Python, and tries what differs there.

`.ci/windows-smoke` starts it under Wine. On Windows itself, call `py .ci\\windows_smoke.py`. It needs the extra `feed`,
and `SMOKE_SHARE` may name a folder on a network share.
"""

import ctypes
import http.server
import os
import shutil
import socket
import stat
import subprocess
import sys
import tempfile
import threading
import time
import unittest
import urllib.request
from contextlib import closing
from pathlib import Path
from unittest import mock

from pica3marc.reporting.databases import open_database
from pica3marc.reporting.output_files import Outputs
from pica3marc_mappings.shared.check_digits import with_check_digit

SAMPLES = Path(__file__).resolve().parent.parent / "samples"
COMMAND = [sys.executable, "-m", "pica3marc"]
SHARE = os.environ.get("SMOKE_SHARE")
SECONDS_ALLOWED = 300
END_OF_A_RECORD = b"\x1d"
SRU_RESPONSE = """<?xml version="1.0" encoding="UTF-8"?>
<searchRetrieveResponse xmlns="http://www.loc.gov/zing/srw/"><numberOfRecords>1</numberOfRecords>
<records><record><recordData><record xmlns="info:srw/schema/5/picaXML-v1.0">
<datafield tag="002@"><subfield code="0">Aau</subfield></datafield>
<datafield tag="003@"><subfield code="0">777001039</subfield></datafield>
<datafield tag="021A"><subfield code="a">Küste und Kanal</subfield></datafield>
</record></recordData><recordPosition>1</recordPosition></record></records></searchRetrieveResponse>"""


def write_titles(name, count, title="Mühle"):
    records = (f"0100 {with_check_digit(str(88800000 + n))}\n0500 Aa\n4000 {title} {n}\n\n" for n in range(count))
    Path(name).write_text("".join(records), encoding="utf-8")


def count_records(name):
    return Path(name).read_bytes().count(END_OF_A_RECORD)


class Catalogue(http.server.BaseHTTPRequestHandler):
    """An SRU server that answers every request with one invented record."""

    def do_GET(self):
        self.send_response(200)
        self.send_header("Content-Type", "text/xml")
        self.end_headers()
        self.wfile.write(SRU_RESPONSE.encode())

    def log_message(self, *arguments):
        """Logs nothing."""


class SmokeTest(unittest.TestCase):
    """Gives each test a folder with the samples. No test may leave a temporary file behind."""

    def setUp(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="Bücherei #1 ")))
        self.temp = folder / "temp"
        self.temp.mkdir()
        shutil.copytree(SAMPLES, folder / "work")
        self.addCleanup(os.chdir, Path.cwd())
        os.chdir(folder / "work")

    def tearDown(self):
        self.assertEqual([*self.temp.iterdir(), *Path().rglob("*.tmp")], [])

    def environment(self):
        temp = str(self.temp)
        folders = {"TMPDIR": temp, "TEMP": temp, "TMP": temp}
        return {**os.environ, **folders, "SOURCE_DATE_EPOCH": "1767225600", "NO_PROXY": "127.0.0.1"}

    def start(self, *arguments, program=COMMAND):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = self.enterContext(subprocess.Popen([*program, *arguments], env=self.environment(), **pipes))
        self.addCleanup(process.kill)
        return process

    def call(self, *arguments, exits=0, stdin=b"", program=COMMAND):
        """Runs the command. Returns its output as bytes, and its messages, which must be UTF-8."""
        process = self.start(*arguments, program=program)
        output, messages = process.communicate(stdin, SECONDS_ALLOWED)
        said = messages.decode()
        self.assertEqual(process.returncode, exits, said)
        self.assertNotIn("Traceback", said)
        return output, said

    def assert_file_has(self, name, text):
        self.assertIn(text, Path(name).read_text(encoding="utf-8"))


class Commands(SmokeTest):
    def test_convert_gives_the_same_bytes_through_pipes(self):
        records = Path("original-script.pica3").read_bytes().replace(b"\n", b"\r\n")
        output, said = self.call("convert", "--to", "mrk", stdin=records)
        self.assertEqual(output, Path("original-script.mrk").read_bytes())
        self.assertIn("the > and | of PowerShell", said)
        self.assertIn("the | of PowerShell can turn letters such as ü", said)

    def test_convert_with_workers(self):
        write_titles("export.pica3", 600)
        _, said = self.call("convert", "export.pica3", "--jobs", "2", "-o", "Bücher.mrc")
        self.assertEqual(count_records("Bücher.mrc"), 600)
        self.assertNotIn("PowerShell", said)

    def test_convert_for_folio(self):
        self.call("convert", "items.pp", "--library", "DE-Si1", "--folio-project", "project")
        self.assert_file_has("project/mapping_files/config.json", "migrationTasks")

    def test_select(self):
        self.call("select", "0100, 4000.a", "title-*.pica3", "--where", "0500 =^ 'Ab'", "-o", "titles.csv")
        self.assert_file_has("titles.csv", "Sielnachrichten")

    def test_fetch(self):
        server = self.enterContext(http.server.HTTPServer(("127.0.0.1", 0), Catalogue))
        threading.Thread(target=server.serve_forever).start()
        self.addCleanup(server.shutdown)
        self.call("fetch", "k10plus", "777001039", "--url", f"http://127.0.0.1:{server.server_port}/", "-o", "out.pp")
        self.assert_file_has("out.pp", "021A $aKüste und Kanal")

    def test_check(self):
        self.call("check", "departments.pica3", "-o", "report.html")
        self.assert_file_has("report.html", "department-record")

    def test_proof(self):
        self.call("proof", "departments.pica3", "-o", "proof.html")
        self.assert_file_has("proof.html", "Bockwindm")

    def test_history(self):
        output, _ = self.call("history", "777001039", "title-changes.pica3")
        self.assertIn(b"Sielnachrichten", output)

    def test_explain_takes_a_line_as_it_is(self):
        output, _ = self.call("explain", "4000 $T01$UCyrl%%Война * %TEMP%")
        self.assertIn("Война * %TEMP%", output.decode())

    def test_migrate(self):
        self.call("migrate", "split", "migration/old-sets.pica3", "-o", "split.pica3")
        self.call("migrate", "merge", "split.pica3", "-o", "merged.pica3")
        self.call("migrate", "dissolve", "merged.pica3", "-o", "dissolved.pica3")
        self.assert_file_has("dissolved.pica3", "Ac bereinigt")

    def test_feed(self):
        write_titles("export.pica3", 300)
        self.call("feed", "update", "feed.sqlite", "export.pica3", "--jobs", "2", "-o", "first.mrc")
        self.call("feed", "rebuild", "feed.sqlite", "--isil", "DE-Si1", "-o", "second.mrc")
        self.call("feed", "export", "feed.sqlite", "-o", "all.mrc")
        self.assertEqual([count_records(name) for name in ("first.mrc", "second.mrc", "all.mrc")], [300] * 3)
        self.assertIn(b"DE-Si1", self.call("feed", "show", "feed.sqlite")[0])
        self.assertIn(b"Identify", self.ask_server("verb=Identify"))

    def ask_server(self, query):
        """Starts `feed serve` on a free port of this machine, and returns its answer."""
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        server = self.start("feed", "serve", "feed.sqlite", "--port", str(port))
        without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + SECONDS_ALLOWED
        while server.poll() is None and time.monotonic() < deadline:
            try:
                with without_proxy.open(f"http://127.0.0.1:{port}/oai?{query}", timeout=SECONDS_ALLOWED) as response:
                    return response.read()
            except urllib.error.URLError:
                time.sleep(0.2)
        server.kill()
        raise AssertionError(f"the server does not answer: {server.stderr.read().decode()}")


class Files(SmokeTest):
    def test_a_limit_leaves_no_index_behind(self):
        self.call("convert", "title-changes.pica3", "--limit", "1", "-o", "out.mrc")
        self.assertEqual(count_records("out.mrc"), 1)

    def test_a_script_that_stops_early_leaves_no_index_behind(self):
        script = (
            "import pica3marc\n"
            "records = pica3marc.convert('title-changes.pica3', unicode='nfc')\n"
            "print(next(records)['001'])"
        )
        output, said = self.call("-X", "utf8", "-c", script, program=[sys.executable])
        self.assertIn(b"7770", output)
        self.assertEqual(said, "")

    def test_a_reader_that_stops_early_is_no_error(self):
        write_titles("export.pica3", 2000)
        process = self.start("convert", "export.pica3", "--quiet")
        process.stdout.read(1)
        process.stdout.close()
        self.assertEqual((process.stderr.read(), process.wait(SECONDS_ALLOWED)), (b"", 0))

    def test_nul_is_not_the_pipe(self):
        output, _ = self.call("convert", "departments.pica3", "-o", "NUL", "--report", "nul")
        self.assertEqual(output, b"")

    def test_a_reserved_name_is_refused(self):
        _, said = self.call("convert", "departments.pica3", "-o", "nul.mrc", exits=2)
        self.assertIn("Windows keeps the name NUL", said)

    def test_brackets_are_no_wildcards(self):
        write_titles("list1.pica3", 1)
        write_titles("list[1].pica3", 2)
        Path("out1.mrc").touch()
        self.call("convert", "list[1].pica3", "-o", "out[1].mrc")
        self.assertEqual((count_records("out[1].mrc"), count_records("out1.mrc")), (2, 0))

    def test_a_folder_and_a_wildcard_leave_out_hidden_files(self):
        for name in ("one", "two"):
            Path(name).mkdir()
            write_titles(f"{name}/export.pica3", 1)
            Path(name, "desktop.ini").write_text("[.ShellClassInfo]\n")
            attributes = stat.FILE_ATTRIBUTE_HIDDEN | stat.FILE_ATTRIBUTE_SYSTEM
            self.assertTrue(ctypes.windll.kernel32.SetFileAttributesW(f"{name}/desktop.ini", attributes))
        self.call("convert", "one", r"two\*", "-o", "out.mrc")
        self.assertEqual(count_records("out.mrc"), 2)

    def test_an_output_that_another_program_holds_is_named(self):
        Path("items.tsv").write_text("old")
        with Path("items.tsv").open():
            _, said = self.call("convert", "items.pp", "-o", "out.mrc", "--items-out", "items.tsv", exits=2)
        self.assertIn("items.tsv: cannot be written: another program has it open, such as Excel", said)
        self.assertEqual(Path("items.tsv").read_text(), "old")
        self.assertFalse(Path("out.mrc").exists())

    def test_a_scanner_may_hold_a_new_file_for_a_moment(self):
        with Outputs() as outputs:
            outputs.open(Path("out.mrc")).write(b"new")
            (temporary,) = Path().glob("*.tmp")
            threading.Timer(0.3, temporary.open().close).start()
        self.assertEqual(Path("out.mrc").read_bytes(), b"new")

    @unittest.skipUnless(SHARE, "SMOKE_SHARE names no network share")
    def test_the_store_and_the_temporary_folder_may_lie_on_a_share(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory(dir=SHARE)))
        self.temp = folder / "temp"
        self.temp.mkdir()
        store = folder / "feed.sqlite"
        self.call("convert", "departments.pica3", "-o", "out.mrc")
        self.call("feed", "update", str(store), "departments.pica3", "-o", "delta.mrc")
        self.assertEqual(count_records("delta.mrc"), count_records("out.mrc"))
        # Wine resolves a share to a drive, and Windows does not.
        self.enterContext(mock.patch.object(Path, "resolve", lambda path: path))
        with closing(open_database(store, "mode=ro")) as database:
            (count,) = database.execute("SELECT count(*) FROM published").fetchone()
        self.assertEqual(count, count_records("out.mrc"))


if __name__ == "__main__":
    if os.name != "nt":
        sys.exit("This needs a Windows Python. .ci/windows-smoke sets one up under Wine.")
    unittest.main(verbosity=2)
