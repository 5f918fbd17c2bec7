"""Measures what the updates of a feed cost, in CPU seconds, and a late page of a harvest.

usage: python benchmarks/feed.py [FILE...] [--records N]

Each FILE is measured by itself. With no file, the input is made from the samples, as a PICA+ dump and as PICA3.
"""

import io
import re
import statistics
import tempfile
import time
from itertools import islice
from pathlib import Path

import pica3marc
from inputs import InputFiles, argument_parser, make_inputs
from measuring import PICA3MARC, Measure, measure
from pica3marc.feed import wsgi_app
from pica3marc_mappings.shared.check_digits import with_check_digit

CHANGED = 100
RUNS = 3
LATE_PAGES = 21
VOLUMES = (2_500, 10_000)


def update(store: Path, export: Path, *options: str) -> Measure:
    return measure([*PICA3MARC, "feed", "update", store, export, "--quiet", *options])


def small_update_seconds(store: Path, export: Path) -> float:
    """Returns the CPU time of an update that changes a few records."""
    records = list(islice(pica3marc.read(export), CHANGED))
    changes = store.with_name("changes.pica3")
    seconds = []
    for run in range(RUNS):
        for record in records:
            record.add("4201", a=f"Change {run}")
        pica3marc.write(records, changes)
        seconds.append(update(store, changes).cpu)
    return statistics.median(seconds)


def page_seconds(store: Path) -> list[float]:
    """Returns the CPU time for each page of a whole harvest."""
    application = wsgi_app(store)
    query = "metadataPrefix=marc21"
    seconds = []
    while query:
        request = {"REQUEST_METHOD": "GET", "PATH_INFO": "/oai", "QUERY_STRING": f"verb=ListRecords&{query}"}
        request |= {"HTTP_HOST": "localhost", "wsgi.url_scheme": "http"}
        start = time.process_time()
        page = b"".join(application(request, lambda *status_and_headers: io.BytesIO().write)).decode()
        seconds.append(time.process_time() - start)
        token = re.search("<resumptionToken>(.+?)<", page)
        query = f"resumptionToken={token[1]}" if token else ""
    return seconds


def measure_catalogue(files: InputFiles, store: Path) -> None:
    export = files.normal
    first = update(store, export, "--full")
    unchanged = statistics.median(update(store, export, "--full").cpu for _ in range(RUNS))
    late_page = statistics.median(page_seconds(store)[-LATE_PAGES:])
    print(
        f"{files.name}, {files.record_count:,} records, store {store.stat().st_size / 2**20:.0f} MB: "
        f"first update {first.cpu:.1f} s ({first.wall:.1f} s on the clock, {first.megabytes:.0f} MB of memory), "
        f"unchanged full export {unchanged:.1f} s ({unchanged / first.cpu:.1%}), "
        f"{CHANGED} changes {small_update_seconds(store, export):.1f} s, a late page {1000 * late_page:.0f} ms"
    )


def measure_department(volumes: int, folder: Path) -> None:
    whole, department, *parts = (with_check_digit(str(500_000_000 + number)) for number in range(volumes + 2))
    records = [f"0100 {whole}\n0500 Ac\n4000 Werke", f"0100 {department}\n0500 Ae\n4000 !{whole}!\n4006 *Abt. 1*"]
    records += (f"0100 {idn}\n0500 Af\n4000 !{department}!\n4004 *Bd. {n}*" for n, idn in enumerate(parts, 1))
    export = folder / "export.pica3"
    export.write_text("\n\n".join(records) + "\n", encoding="utf-8")
    print(f"one department with {volumes:,} volumes: first update {update(folder / 'store', export).cpu:.1f} s")


def main() -> None:
    arguments = argument_parser(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for number, files in enumerate(make_inputs(arguments.files, arguments.records, Path(folder))):
            measure_catalogue(files, Path(folder, f"store{number}"))
    for volumes in VOLUMES:
        with tempfile.TemporaryDirectory() as folder:
            measure_department(volumes, Path(folder))


if __name__ == "__main__":
    main()
