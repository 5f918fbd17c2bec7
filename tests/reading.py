"""Three invented records, functions that write them in each notation of PICA+, and a short way to read any bytes."""

import io
import json
from xml.sax.saxutils import escape

import pica3marc
from support import idn, lines_of, without_assumptions


def fields(number, title):
    return [
        ("002@", [("0", "Abvz")]),
        ("003@", [("0", idn(number))]),
        ("010@", [("a", "ger")]),
        ("011@", [("a", "1990")]),
        ("021A", [("a", title), ("d", "Blätter für Lotsen")]),
        ("037A", [("a", "Mit Karten")]),
        ("039E", [("b", "s"), ("a", "Fortgesetzt durch"), ("9", idn(9)), ("8", "--Abvz--: Möwe")]),
    ]


FIRST, SECOND, THIRD = fields(1, "Der @Fährmann"), fields(2, "Flut"), fields(3, "Ebbe")


def format_record(record, field, subfield, between=""):
    """Returns the text of a record. `field` and `subfield` are format strings, and `between` separates subfields."""
    return "".join(
        field.format(tag=tag, subfields=between.join(subfield.format(*pair) for pair in subfields))
        for tag, subfields in record
    )


def plain(record):
    return format_record(record, "{tag} {subfields}\n", "${}{}")


def normalized(record):
    return format_record(record, "{tag} {subfields}\x1e", "\x1f{}{}")


def as_json(record):
    arrays = [[tag, None, *(part for pair in subfields for part in pair)] for tag, subfields in record]
    return json.dumps(arrays, ensure_ascii=False)


def xml(record):
    safe = [(tag, [(code, escape(value)) for code, value in subfields]) for tag, subfields in record]
    body = format_record(safe, '<datafield tag="{tag}">{subfields}</datafield>\n', '<subfield code="{}">{}</subfield>')
    return f'<record xmlns="info:srw/schema/5/picaXML-v1.0">\n{body}</record>\n'


def read(*files, **options):
    """Converts texts or bytes, each as one file. Returns the MARC records as lines, and the findings."""
    findings = []
    streams = [io.BytesIO(data.encode() if isinstance(data, str) else data) for data in files]
    records = pica3marc.convert(streams, on_finding=findings.append, **options)
    return [lines_of(record) for record in records], without_assumptions(findings)


def marc_of(*records):
    """Returns the MARC that these records give when they are read from clean PICA Plain."""
    return read("\n".join(map(plain, records)))[0]


def summarize(findings):
    """Returns the rule, level and IDN of each finding."""
    return [(finding.rule, finding.level, finding.idn) for finding in findings]
