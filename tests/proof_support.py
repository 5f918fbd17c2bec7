"""Short ways to trace a record, and to read a proof sheet."""

import io
import unicodedata
from contextlib import contextmanager
from pathlib import Path

from lxml import html

from check_support import with_numbers
from pica3marc.dialects.site_mapping import Site
from pica3marc.links.indexing import build_index
from pica3marc.pica.opening.inputs import Input
from pica3marc.pipeline.settings import Settings
from pica3marc.proof.cells import HEAD
from pica3marc.proof.examples import Job, examiner
from pica3marc.reporting.findings import ignore_finding
from support import pica3, run


@contextmanager
def examining(text, context="", resolve=True, **options):
    main = Input([io.StringIO(text)])
    settings = Settings(unicode="nfc", **{"site": Site(base=main.dialect_name()), **options})
    contexts = [io.StringIO(pica3(context))] if context else []
    with (
        build_index(main, contexts, settings.site, ignore_finding) as index,
        examiner(Job(index.path, settings, "marcxml", resolve)) as records,
    ):
        yield records, range(1, index.input_count + 1)


def examples(text, **options):
    with examining(text, **options) as (records, positions):
        return [records.example(position) for position in positions]


def spelled(cells, marc):
    """As `245 $aFlut $cEva Mast`, one text for each field."""
    texts = {}
    for place, part in sorted(cells):
        field = marc[place]
        texts.setdefault(place, field.tag)
        if part != HEAD:
            code, value = field.subfields[part]
            texts[place] += f" ${code}{value}" if field.indicators else f" {code}:{value}" if code else f" {value}"
    return [with_numbers(unicodedata.normalize("NFC", text)) for text in texts.values()]


def became(example, tag):
    """For each line with this tag."""
    lines = [line for group in (example.lines, *example.items) for line in group if line.field.pica3 == tag]
    return [spelled(line.cells, example.trace.marc) for line in lines]


def borrowed(example):
    lent = {}
    for cell, lenders in example.trace.borrowed.items():
        for idn, is_at_hand in lenders:
            lent.setdefault(with_numbers(idn) + ("" if is_at_hand else " expanded"), []).append(cell)
    return {lender: spelled(cells, example.trace.marc) for lender, cells in lent.items()}


def sheet(text, *options, exits=0):
    """The page, with what the command said. It stays in `proof.html`."""
    done = run("proof", "-o", "proof.html", *options, stdin=text, exits=exits)
    return html.fromstring(Path("proof.html").read_bytes()), done.said


def texts(root, path):
    return [with_numbers(" ".join(node.text_content().split())) for node in root.xpath(path)]


def shown_idns(page):
    return texts(page, "//article/header/p/bdi[1]")
