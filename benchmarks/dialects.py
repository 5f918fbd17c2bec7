"""CPU time for each subfield, to hold one dialect against another: python benchmarks/dialects.py FILE...

Each file is converted to ISO 2709 in this process, with its links resolved, and the best of several passes counts.
What the tables remember of expansions is forgotten before each pass, so that no pass profits from the one before.
"""

import sys
import time
from functools import partial

from pica3marc.dialects.site_mapping import Site
from pica3marc.pica.opening.inputs import Input
from pica3marc.pipeline.record_steps import step_to_bytes
from pica3marc.pipeline.settings import Settings
from pica3marc.pipeline.stages import convert_batches
from pica3marc.reporting.findings import ignore_finding

PASSES = 5
REMEMBERED = {
    "pica3marc_mappings.dnb.expansions": "_from_text",
    "pica3marc_mappings.k10plus.expansions": "_fields_from_text",
    "pica3marc_mappings.k10plus.authorities": "from_text",
}


def one_pass(path: str) -> tuple[str, int, float]:
    for module, function in REMEMBERED.items():
        if module in sys.modules:
            getattr(sys.modules[module], function).cache_clear()
    start = time.process_time()
    main = Input([path])
    site = Site.read(None, main.dialect_name())
    subfields = sum(
        batch.ledger.counts.total()
        for batch in convert_batches(
            main, Settings(site=site), partial(step_to_bytes, output_format="marc"), ignore_finding
        )
    )
    return site.base, subfields, time.process_time() - start


if __name__ == "__main__":
    passes = [[one_pass(path) for path in sys.argv[1:]] for _ in range(PASSES)]
    for path, results in zip(sys.argv[1:], zip(*passes, strict=True), strict=True):
        dialect, subfields, seconds = min(results)
        print(f"{path}: {dialect}, {subfields:,} subfields, {seconds / subfields * 1e6:.1f} µs each")
