"""A small conversion must not wait for code that it does not use."""

import subprocess
import sys
from importlib.util import find_spec

import pytest

RECORDS = {
    "pica3": "0100 900000007\n0500 Aa\n1100 2020\n1500 /1ger\n4000 Ein @Titel\n4030 Ort : Verlag\n",
    "dump": "002@ \x1f0Aa\x1e003@ \x1f0900000007\x1e010@ \x1fager\x1e011@ \x1fa2020\x1e021A \x1faEin @Titel\x1e\n",
}
NOT_NEEDED = (
    "babel",
    "multiprocessing",
    "pycountry",
    "pymarc",
    "requests",
    "rich",
    "stdnum",
    "xml",
    "pica3marc.api",
    "pica3marc.checks.rules",
    "pica3marc.cli.common.help",
    "pica3marc.cli.explain",
    "pica3marc.dialects.field_names",
    "pica3marc.feed",
    "pica3marc.links.gnd",
    "pica3marc.marc.standard",
    "pica3marc.migrate.merging",
    "pica3marc.migrate.splitting",
    "pica3marc.pica.framing.pica_json",
    "pica3marc.pica.framing.pica_xml",
    "pica3marc.pipeline.idn_lists",
    "pica3marc.pipeline.query",
    "pica3marc.proof",
    "pica3marc.sru",
    "pica3marc_mappings.dnb.directory.german_names",
    "pica3marc_mappings.k10plus",
)
RUN_AND_LIST_MODULES = """
import atexit, sys
from pica3marc.cli import main
atexit.register(lambda: print(*sys.modules))
main()
"""


@pytest.mark.parametrize("notation", RECORDS)
def test_a_plain_conversion_imports_nothing_heavy_that_it_does_not_need(notation, tmp_path):
    source = tmp_path / "one"
    source.write_bytes(RECORDS[notation].encode())
    command = [sys.executable, "-c", RUN_AND_LIST_MODULES, "convert", source, "-o", tmp_path / "one.mrc"]

    imported = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())

    assert "pica3marc.marc.engine" in imported
    assert imported.intersection(NOT_NEEDED) == set()


def test_each_module_that_must_not_be_imported_exists():
    """A module that was renamed would pass the test above, whether it is imported or not."""
    assert [name for name in NOT_NEEDED if find_spec(name) is None] == []
