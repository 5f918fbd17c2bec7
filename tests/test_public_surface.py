"""What the releases have promised to programs and to sites' mappings. A release may add to it, but never take away."""

import inspect

import pytest

import pica3marc
import pica3marc_mappings as tables
from pica3marc.checks.rules import meanings
from pica3marc.dialects.site_mapping import SETTINGS
from pica3marc.feed import wsgi_app
from support import parsed, run, title

MARC_OPTIONS = "profile unicode mapping isil holdings library on_finding"
INPUT_OPTIONS = "format encoding dialect"
ARGUMENTS = {
    pica3marc.read: f"source * {INPUT_OPTIONS} unicode mapping on_finding",
    pica3marc.parse: "text * format dialect unicode mapping on_finding",
    pica3marc.convert: f"sources * context resolve latest ledger holdings_out items_out only limit {INPUT_OPTIONS} {MARC_OPTIONS}",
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
    tables.Entry: "pica3 plus label signs * repeat counter shows_type grammar german",
    tables.Sign: "code form label * repeat old then follows pattern verbatim flag firm blank_after values",
    tables.Rule: "source target indicators * subfields prepend append when",
    tables.To: "code convert * form join",
    tables.Internal: "source reason codes * when parts values",
    tables.Remove: "source *",
    tables.MarcField: "tag indicators subfields *",
    tables.builds: "targets * reads",
}

READING = "--from --encoding --dialect"
MAKING_MARC = "--profile --unicode --mapping --isil --holdings --library"
WRITING = "--output -o --to --quiet -q"
CONVERTING = f"""{READING} {MAKING_MARC} {WRITING} --context --no-resolve --holdings-out --items-out --only --limit
    --latest --report --ledger --rejects --strict --jobs"""
FLAGS = {
    "convert": CONVERTING,
    "proof": CONVERTING,
    "check": f"{READING} --output -o --format --context --ignore --mapping --strict --jobs --quiet -q",
    "explain": "--type --profile --dialect --mapping",
    "history": f"{READING} --output -o --format",
    "migrate": f"{READING} {WRITING} --dry-run --first-idn --groups --context --mapping --report --rejects --strict",
    "fetch": f"{WRITING} --query --links-of --history --url --only --limit --report",
    "feed update": f"{READING} {MAKING_MARC} {WRITING} --full --force --deleted-out --context --report --ledger --rejects --strict --jobs",
    "feed rebuild": f"{MAKING_MARC} {WRITING} --deleted-out --no-mapping --all-libraries --report --ledger --jobs",
    "feed export": f"{WRITING} --since",
    "feed show": "--help",
    "feed serve": "--host --port --name --admin-email --namespace --base-url --page-size",
}

FINDINGS = """
    authority-record bad-line bad-record cell-escaped code-unlisted concordance-lead-in concordance-limit
    concordance-title context-unused control-character cut-off deleted-header deletions-withheld department-dissolved
    department-kept department-record department-unclear designator-direction designator-missing download-warning
    duplicate-idn duplicate-set duplicate-zdb-number encoding field-repeated field-syntax hierarchy-type idn-changed
    idn-check-digit idn-missing idn-not-found input-incomplete input-too-long isbn-check-digit issn-check-digit
    item-boundary item-owner-unknown item-repeated left-out library-not-found link-ambiguous link-and-text link-broken
    link-code-missing link-cycle link-not-allowed link-not-reciprocal link-order link-redirected link-spacing
    link-target-missing link-to-self link-unresolved not-moved not-split not-writable note-not-allowed other-dialect
    record-boundary rule-failed script-pair series-link set-split sets-merged special-numbering stale-expansion
    store-mapping store-release superseded text-link-not-allowed title-missing too-long type-missing unknown-tag
    unmapped value-invalid value-repaired value-too-long wrapped-line zdb-check-digit
    mapping-ignored mapping-invalid text-decomposed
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
        "    yield MarcField('590', '  ', [('a', '|'.join(known))])\n"
        "RULES = [Rule('4249', note)]\n"
    )
    (record,), _ = parsed(title("4249 !<1>!--Aa--: Ebbe"))
    assert pica3marc.to_marc(record, mapping="site.py")["590"]["a"] == f"Aa|Aa  |DE-101|Titel|1|Ebbe|{record.idn}"


@pytest.mark.parametrize("command", FLAGS)
def test_a_released_command_keeps_its_flags(command):
    shown = run(*command.split(), "--help").stdout.decode().replace(",", " ").split()
    assert set(FLAGS[command].split()) <= set(shown)


def test_the_released_findings_keep_their_names():
    assert set(FINDINGS) <= set(meanings())
