"""What the releases have promised to programs and to sites' mappings. A release may add to it, but never take away."""

import inspect
import re

import pytest

import pica3marc
import pica3marc_mappings as tables
from pica3marc.checks.rules import all_finding_kinds
from pica3marc.dialects.site_mapping import SETTINGS
from pica3marc.feed import wsgi_app
from support import idn, parsed, run, title

MARC_OPTIONS = "profile unicode mapping isil no_defaults holdings library fail_on ignore on_finding"
INPUT_OPTIONS = "format encoding dialect"
ARGUMENTS = {
    pica3marc.read: f"source * {INPUT_OPTIONS} unicode mapping on_finding",
    pica3marc.parse: "text * format dialect unicode mapping on_finding",
    pica3marc.convert: f"""sources * {INPUT_OPTIONS} {MARC_OPTIONS} context resolve latest where only limit
        ledger holdings_out items_out folio_project""",
    pica3marc.to_marc: f"record * {MARC_OPTIONS}",
    pica3marc.to_pica3: "record field * mapping on_finding",
    pica3marc.write: "records target * format mapping on_finding",
    pica3marc.check: f"sources * context ignore mapping {INPUT_OPTIONS}",
    pica3marc.fetch: "catalogue numbers * only query links_of history limit url on_finding",
    pica3marc.migrate.dissolve: "records * context on_finding",
    pica3marc.migrate.split: "records * first_idn context on_finding",
    pica3marc.migrate.merge: "records * groups on_finding",
    pica3marc.Field: "tag occurrence pica3 subfields line expansion typed *",
    pica3marc.Record: "fields directory file line *",
    pica3marc.Finding: "rule level file line idn tag message *",
    wsgi_app: "store * name admin_email namespace base_url page_size",
    tables.Entry: "pica3 plus label signs * repeat german counter shows_type grammar",
    tables.Sign: "code form label * repeat old then follows pattern verbatim flag firm blank_after values",
    tables.Rule: "source target indicators * subfields prepend append when",
    tables.To: "code convert * form join",
    tables.Internal: "source reason codes * when parts values",
    tables.Remove: "source *",
    tables.MarcField: "tag indicators subfields *",
    tables.builds: "targets * reads",
}

READING = "--from --encoding --dialect"
CHOOSING = "--where --only --limit --latest"
MAKING_MARC = "--profile --unicode --mapping --isil --no-defaults --holdings --library"
WRITING = "--output -o --to --quiet -q"
FAILING = "--strict --fail-on --ignore"
CONVERTING = f"""{READING} {CHOOSING} {MAKING_MARC} {WRITING} {FAILING} --context --no-resolve --holdings-out
    --items-out --report --ledger --rejects --jobs"""
SENDING = f"{MAKING_MARC} {WRITING} {FAILING} --defaults --no-holdings --deleted-out --report --ledger --jobs"
FLAGS = {
    "convert": f"{CONVERTING} --folio-project",
    "proof": f"{CONVERTING} --lang",
    "check": f"{READING} {FAILING} --output -o --format --context --mapping --jobs --quiet -q --lang",
    "explain": "--type --profile --dialect --mapping --no-defaults --lang",
    "history": f"{READING} --output -o --format",
    "migrate": f"{READING} {WRITING} {FAILING} --dry-run --first-idn --groups --context --mapping --report --rejects",
    "select": f"{READING} {CHOOSING} {WRITING} {FAILING} --mapping --report --rejects --jobs",
    "fetch": f"{WRITING} --query --links-of --history --url --only --limit --report",
    "feed update": f"{READING} {SENDING} --full --force --context --rejects",
    "feed rebuild": f"{SENDING} --no-mapping --all-libraries",
    "feed export": f"{WRITING} --since",
    "feed show": "--help",
    "feed serve": "--host --port --name --admin-email --namespace --base-url --page-size",
}

CHOICES = {
    "convert --from": "pica3 plus plain xml json",
    "convert --to": "marc marcxml json jsonl mrk pica3 plus plain picaxml",
    "convert --dialect": "dnb k10plus",
    "convert --profile": "native dnb standard koha folio",
    "convert --unicode": "nfc nfd",
    "proof --lang": "en de",
}

FINDINGS = """
    authority-record bad-line bad-record cell-escaped code-invalid code-unlisted concordance-caption
    concordance-lead-in concordance-limit concordance-mismatch concordance-missing concordance-title context-unused
    control-character cut-off deleted-header deletions-withheld department-dissolved department-kept department-record
    department-unclear designator-direction designator-mismatch designator-missing dialect-assumed download-warning
    duplicate-idn duplicate-set duplicate-zdb-number encoding field-repeated field-syntax group-title-missing
    hierarchy-conflict hierarchy-type idn-changed idn-check-digit idn-missing idn-not-found input-incomplete
    input-too-long isbn-check-digit issn-check-digit item-boundary item-owner-unknown item-pieces-unknown
    item-repeated items-left-out left-out library-not-found link-ambiguous link-and-text link-broken link-code-missing
    link-cycle link-not-allowed link-not-reciprocal link-order link-redirected link-repeated link-spacing
    link-target-missing link-to-authority link-to-self link-unresolved mapping-ignored mapping-invalid not-moved
    not-split not-writable note-not-allowed older-version other-dialect printed-form-astray record-boundary
    rule-failed script-pair script-swapped series-link set-split sets-apart sets-differ sets-merged special-numbering
    stale-expansion store-mapping store-release subfield-unlisted subseries-note-missing superseded text-decomposed
    text-link-not-allowed title-missing too-long type-missing type-term-mismatch unknown-tag unmapped value-assumed
    value-invalid value-repaired value-too-long value-unmapped volume-numbering volume-under-series wrapped-line
    zdb-check-digit
""".split()


@pytest.mark.parametrize("function", ARGUMENTS, ids=lambda function: function.__name__)
def test_a_released_function_keeps_its_arguments(function):
    positional, keywords = map(str.split, ARGUMENTS[function].split("*"))
    parameters = list(inspect.signature(function).parameters)
    assert parameters[: len(positional)] == positional
    assert set(keywords) <= set(parameters)


def test_the_released_names_stay():
    library = "Error Field Finding Record check convert fetch migrate parse read to_marc to_pica3 write"
    assert set(library.split()) <= set(pica3marc.__all__)
    assert set("Context Entry Internal MarcField Remove Rule Sign To builds".split()) <= set(tables.__all__)


def test_the_released_settings_of_a_mapping_stay():
    codes = "BRANCHES LOCATIONS ITEM_TYPES LOAN_CODES ITEM_STATES STATE_CODES"
    assert set(f"ENTRIES RULES MARC_STEPS TEXT_FORM {codes}".split()) <= set(SETTINGS)


def test_the_released_members_stay():
    (record,), _ = parsed(title("4060 3 S."))
    assert set("idn type file line fields first value add remove copy".split()) <= set(dir(record))
    assert set("pica3 tag occurrence line subfields get values link".split()) <= set(dir(record["4060"]))


def test_the_function_of_a_site_keeps_its_context(folder):
    (folder / "site.py").write_text(
        "from pica3marc_mappings import MarcField, Rule, builds\n"
        "@builds('590', reads='9')\n"
        "def note(field, context):\n"
        "    known = [context.record.type, context.type, context.isil, context.value('4000', 'a'),\n"
        "             str(len(context.fields('4249'))), context.target(field).value('4000', 'a'), context.idn]\n"
        "    known += context.values('4249', '9')\n"
        "    yield MarcField('590', '  ', [('a', '|'.join(known))])\n"
        "RULES = [Rule('4249', note)]\n"
    )
    (record,), _ = parsed(title("4249 !<1>!--Aa--: Ebbe"))
    note = pica3marc.to_marc(record, mapping="site.py")["590"]["a"]
    assert note == f"Aa|Aa  |DE-101|Titel|1|Ebbe|{record.idn}|{idn(1)}"


@pytest.mark.parametrize("command", FLAGS)
def test_a_released_command_keeps_its_flags(command):
    shown = run(*command.split(), "--help").stdout.decode().replace(",", " ").split()
    assert set(FLAGS[command].split()) <= set(shown)


@pytest.mark.parametrize("flag", CHOICES)
def test_a_released_flag_keeps_its_choices(flag):
    refusal = run(*flag.split(), "?", exits=2).said
    assert set(CHOICES[flag].split()) <= set(re.findall(r"\w+", refusal))


def test_the_released_findings_keep_their_names():
    assert set(FINDINGS) <= set(all_finding_kinds())
