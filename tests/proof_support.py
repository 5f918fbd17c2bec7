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
from pica3marc.proof.examples import ProofSettings, open_example_maker
from pica3marc.proof.tracing.marc_diff import TAG_AND_INDICATORS
from pica3marc.reporting.findings import ignore_finding
from support import pica3, run


@contextmanager
def example_maker(text, context="", resolve=True, **options):
    """Yields an `ExampleMaker` for the text, and the positions of its records."""
    dialect = Input([io.StringIO(text)]).dialect_name()
    main = Input([io.StringIO(text)], dialect=dialect)  # So no notice of a guess takes the first position.
    settings = Settings(unicode="nfc", **{"site": Site(base=main.dialect_name()), **options})
    contexts = [io.StringIO(pica3(context))] if context else []
    with (
        build_index(main, contexts, settings.site, ignore_finding) as index,
        open_example_maker(ProofSettings(index.path, settings, "marcxml", resolve)) as maker,
    ):
        yield maker, range(1, index.input_count + 1)


def examples(text, **options):
    with example_maker(text, **options) as (maker, positions):
        return [maker.make_example(position) for position in positions]


def as_text(parts, marc):
    """Returns a text like `245 $aFlut $cEva Mast` for each field that has any of these parts."""
    texts = {}
    for field_index, subfield_index in sorted(parts):
        field = marc[field_index]
        texts.setdefault(field_index, field.tag)
        if subfield_index == TAG_AND_INDICATORS:
            continue
        code, value = field.subfields[subfield_index]
        if field.indicators:
            texts[field_index] += f" ${code}{value}"
        else:
            texts[field_index] += f" {code}:{value}" if code else f" {value}"
    return [with_numbers(unicodedata.normalize("NFC", text)) for text in texts.values()]


def became(example, tag):
    """Returns, for each line with this tag, the MARC that it became."""
    lines = [line for line in example.own_lines() if line.field.pica3 == tag]
    return [as_text(line.marc_parts, example.trace.marc) for line in lines]


def from_linked_records(example):
    """Returns the MARC that comes from each linked record (`<1>`), or from the expansion of its link (`<1> expanded`)."""
    parts_by_source = {}
    for part, sources in example.trace.linked_sources.items():
        for idn, is_resolved in sources:
            name = with_numbers(idn) if is_resolved else f"{with_numbers(idn)} expanded"
            parts_by_source.setdefault(name, []).append(part)
    return {name: as_text(parts, example.trace.marc) for name, parts in parts_by_source.items()}


def sheet(text, *options, exits=0):
    """Returns the parsed page and what the command said. The page stays in `proof.html`."""
    done = run("proof", "-o", "proof.html", *options, stdin=text, exits=exits)
    return html.fromstring(Path("proof.html").read_bytes()), done.said


def texts(root, path):
    """Returns the text of each node that an XPath finds."""
    return [with_numbers(" ".join(node.text_content().split())) for node in root.xpath(path)]


def shown_idns(page):
    return texts(page, "//article/header/p/bdi[1]")
