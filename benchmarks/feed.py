"""Measures a small update and a late page of a harvest, in a store of 10,000 records and in one of 100,000.

usage: python benchmarks/feed.py [FILE.pica3[.gz]]

The records are those of FILE, or else the samples, repeated with fresh IDNs.
"""

import argparse
import io
import re
import statistics
import tempfile
import time
from pathlib import Path

import pica3marc
from common import PICA3MARC, count_records, measure, source_text, write_copies
from pica3marc.feed import wsgi_app

SIZES = (10_000, 100_000)
CHANGED, RUNS = 100, 7


def update_seconds(store: Path, export: Path) -> float:
    records = [record for record, _ in zip(pica3marc.read(export), range(CHANGED), strict=False)]
    changes, seconds = export.with_name("changes.pica3"), []
    for run in range(RUNS):
        for record in records:
            record.add("4201", a=f"Change {run}")
        pica3marc.write(records, changes)
        seconds.append(measure(*PICA3MARC, "feed", "update", store, changes, "--quiet").wall)
    return statistics.median(seconds)


def page_seconds(store: Path) -> list[float]:
    """For each page of a whole harvest."""
    application, query, seconds = wsgi_app(store), "metadataPrefix=marc21", []
    while query:
        request = {"REQUEST_METHOD": "GET", "PATH_INFO": "/oai", "QUERY_STRING": f"verb=ListRecords&{query}"}
        request |= {"HTTP_HOST": "localhost", "wsgi.url_scheme": "http"}
        start = time.perf_counter()
        page = b"".join(application(request, lambda *status_and_headers: io.BytesIO().write)).decode()
        seconds.append(time.perf_counter() - start)
        token = re.search("<resumptionToken>(.+?)<", page)
        query = f"resumptionToken={token[1]}" if token else ""
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", nargs="?", type=Path)
    text = source_text(parser.parse_args().file)
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            store, export = Path(folder, "store"), Path(folder, "export.pica3")
            count = write_copies(text, max(1, round(size / count_records(text))), export)
            first = measure(*PICA3MARC, "feed", "update", store, export, "--quiet").wall
            late_page = statistics.median(page_seconds(store)[-21:-1])
            print(
                f"{count:>7,} records, {store.stat().st_size / 2**20:.0f} MB: first update {first:.1f} s, "
                f"{CHANGED} changes {update_seconds(store, export):.2f} s, a late page {1000 * late_page:.0f} ms"
            )


if __name__ == "__main__":
    main()
