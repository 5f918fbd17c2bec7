"""Short ways to make records, to run the product and to read what it writes."""

import io
import json
import os
import re
import shutil
import sys
import textwrap
import unicodedata
from pathlib import Path

import hypothesis
import pymarc
import pytest

import pica3marc
from forking import run_in_a_copy
from pica3marc_mappings.shared.check_digits import with_check_digit

ROOT = Path(__file__).resolve().parent.parent
SAMPLES = sorted((ROOT / "samples").glob("*.pica3"))
COMMAND = [sys.executable, "-m", "pica3marc"]


def idn(number):
    return with_check_digit(f"{88800000 + number}")


def with_idns(text):
    """`<1>` stands for a valid IDN."""
    return re.sub(r"<(\d{1,5})>", lambda match: idn(int(match[1])), text)


def pica3(text):
    """Records from a text in which ` ¶ ` ends a line too, and ` ¶¶ ` a record."""
    return with_idns(textwrap.dedent(text).strip("\n").replace(" ¶¶ ", "\n\n").replace(" ¶ ", "\n")) + "\n"


def title(lines, type_="Aa"):
    """A record with these lines, and with an IDN, type and title unless they are among them."""
    text = pica3(lines)
    first = text.split("\n\n")[0]
    basics = (f"0100 {idn(0)}", f"0500 {type_}", "4000 Titel")
    return "".join(f"{line}\n" for line in basics if not re.search(f"^{line[:4]} ", first, re.MULTILINE)) + text


def numbered_titles(count, start=0):
    return "".join(f"0100 {idn(n)}\n0500 Aa\n4000 Titel {n}\n\n" for n in range(start, start + count))


def lines_of(record, tags=""):
    """Fields as `245 10 $a‹Die› Zeit`, in NFC, with `#` for a blank and `‹ ›` for the non-sort characters."""
    lines = [f"LDR {str(record.leader).replace(' ', '#')}"]
    for field in record.fields:
        if field.control_field:
            lines.append(f"{field.tag} {field.data.replace(' ', '#')}")
        else:
            subfields = "".join(f"${code}{value}" for code, value in field.subfields)
            lines.append(f"{field.tag} {''.join(field.indicators).replace(' ', '#')} {subfields}")
    shown = (unicodedata.normalize("NFC", line).replace("\x98", "‹").replace("\x9c", "›") for line in lines)
    return [line for line in shown if not tags or line[:3] in tags.split()]


def without_assumptions(findings):
    """Nearly every short record lacks something that is assumed, and only the tests of assumptions care."""
    return [finding for finding in findings if finding.rule not in ("value-assumed", "dialect-assumed")]


def converted_with_assumptions(text, **options):
    findings = []
    return list(pica3marc.convert(io.StringIO(text), on_finding=findings.append, **options)), findings


def converted(text, **options):
    records, findings = converted_with_assumptions(text, **options)
    return records, without_assumptions(findings)


def assert_maps(lines, expected, type_="Aa", **options):
    """The first record gives exactly these fields, of all that have one of their tags."""
    wanted = pica3(expected).strip().split("\n")
    records, _ = converted(title(lines, type_), **options)
    assert lines_of(records[0], " ".join(line[:3] for line in wanted)) == [line for line in wanted if len(line) > 3]


def parsed(text, **options):
    findings = []
    records = list(pica3marc.parse(text, on_finding=findings.append, **options))
    return records, without_assumptions(findings)


def written(records, format):
    findings, stream = [], io.BytesIO()
    pica3marc.write(records, stream, format=format, on_finding=findings.append)
    return stream.getvalue().decode(), without_assumptions(findings)


def rules_of(findings):
    return [finding.rule for finding in without_assumptions(findings)]


def run(*arguments, stdin=b"", exits=0, prepare=None):
    """Runs the command. With exit code 0 and --quiet, standard error must be silent.

    `prepare` runs in the command's process first, and `exits=None` allows any exit code.
    """
    done = run_in_a_copy([*map(str, arguments)], stdin.encode() if isinstance(stdin, str) else stdin, prepare)
    assert "Traceback" not in done.said, done.said
    assert exits in (None, done.returncode), done.said
    assert not (done.returncode == 0 and "-q" in arguments and done.said)
    return done


def iso_records(data):
    records = list(pymarc.MARCReader(data))
    assert None not in records
    return records


def json_lines(data, with_assumptions=False):
    objects = [json.loads(line) for line in data.splitlines()]
    return [each for each in objects if with_assumptions or each.get("rule") != "value-assumed"]


def examples(count):
    """Gives a property test this many examples in `make test-all`, and a tenth of them in `make test`."""
    return hypothesis.settings(max_examples=count if os.environ.get("ALL_TESTS") else count // 10)


def needs(*programs):
    """Skips a test whose outside program is missing, except in CI, which installs them all."""
    missing = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(bool(missing) and not os.environ.get("CI"), reason=f"needs {', '.join(missing)}")


posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals or limits")
sweep = pytest.mark.skipif(not os.environ.get("ALL_TESTS"), reason="a long sweep, which `make test-all` runs")
