"""Runs `fetch` against Zebra, a real SRU server, which parses the CQL and does the paging itself."""

import socket
import subprocess
import time
from pathlib import Path

import pytest

from sru_support import as_xml, journal, numbers_in
from support import idn, needs, run

pytestmark = needs("zebraidx", "zebrasrv")

XSL = '<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"'
FILES = {
    "zebra.cfg": "profilePath: .:/usr/share/idzebra-2.0/tab\nrecordType: dom.dom.xml\nstoreData: 1\n",
    "dom.xml": """<dom xmlns="http://indexdata.com/zebra-2.0">
        <input><xmlreader level="1"/></input>
        <extract><xslt stylesheet="index.xsl"/></extract>
        <retrieve name="picaxml"/><retrieve name="PicaPlus-xml"/>
    </dom>""",
    "index.xsl": XSL
    + """ xmlns:z="http://indexdata.com/zebra-2.0" xmlns:p="info:srw/schema/5/picaXML-v1.0">
        <xsl:template match="/p:record"><z:record>
            <z:index name="ppn:w"><xsl:value-of select="*[@tag='003@']"/></z:index>
            <z:index name="zdb:w"><xsl:value-of select="*[@tag='006Z']"/></z:index>
            <z:index name="title:w"><xsl:value-of select="*[@tag='021A']"/></z:index>
        </z:record></xsl:template>
    </xsl:stylesheet>""",
    "cql.properties": """set.pica = info:example/pica
set.dnb = info:example/dnb
set = info:example/dnb
index.pica.ppn = 1=ppn
index.pica.zdb = 1=zdb
index.pica.tit = 1=title
index.dnb.idn = 1=ppn
index.dnb.zdbid = 1=zdb
relation.eq = 2=3
position.any = 3=3
structure.* = 4=1
""",
    "server.xml": "<yazgfs><server><config>zebra.cfg</config><cql2rpn>cql.properties</cql2rpn></server></yazgfs>",
}


@pytest.fixture(scope="module")
def zebra(tmp_path_factory):
    """The address of a database of 230 journals, in which the first three are a history."""
    folder = tmp_path_factory.mktemp("zebra")
    records = [journal(0, "039E $bs$9<1>"), journal(1, "006Z $012-4", "039E $bf$9<0>", "039E $bs$9<2>")]
    records += map(journal, range(2, 230))
    for name, text in {**FILES, "records.xml": f"<collection>{''.join(map(as_xml, records))}</collection>"}.items():
        Path(folder, name).write_text(text)
    subprocess.run(["zebraidx", "update", "records.xml"], cwd=folder, check=True, capture_output=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    with subprocess.Popen(
        ["zebrasrv", "-S", "-l", "log", "-f", "server.xml", f"tcp:127.0.0.1:{port}"], cwd=folder
    ) as server:
        try:
            while not is_listening(port):
                assert server.poll() is None, Path(folder, "log").read_text()
                time.sleep(0.02)
            yield f"http://127.0.0.1:{port}/Default"
        finally:
            server.kill()


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def test_all_pages_of_a_query_arrive(zebra):
    done = run("fetch", "k10plus", "--query", "pica.tit=Blatt", "--url", zebra)
    assert numbers_in(done.stdout) == list(range(230))


@pytest.mark.parametrize("catalogue", ["k10plus", "zdb"])
def test_the_queries_for_numbers_are_accepted(zebra, catalogue):
    numbers = [*map(idn, range(100, 160)), "12-4", idn(999)]
    done = run("fetch", catalogue, *numbers, "--history", "--url", zebra, exits=1)
    assert sorted(numbers_in(done.stdout)) == [0, 1, 2, *range(100, 160)]
    assert done.said.count("[idn-not-found]") == 1


def test_no_hit_is_no_fault_and_a_diagnostic_is_one(zebra):
    assert run("fetch", "k10plus", "--query", "pica.tit=Nichts", "--url", zebra).stdout == b""
    assert "Unsupported index" in run("fetch", "k10plus", "--query", "pica.xyz=1", "--url", zebra, exits=2).said
