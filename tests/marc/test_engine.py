"""The engine, run on a few rules that each test writes itself, with DNB's field directory."""

import inspect
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from pica3marc.dialects.site_mapping import Site
from pica3marc.links.catalogue import Catalogue
from pica3marc.marc.engine import Engine
from pica3marc.marc.plans import TagPlans
from pica3marc.reporting.findings import Rejected
from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.model.record import Field
from pica3marc_mappings.tables.dialect import LinkageStyle
from pica3marc_mappings.tables.rules import MarcField, RecordRule, Rule, To, builds, control_field, record_rule
from support import converted, idn, parsed, title

TODAY = date(2026, 1, 1)
NOTE = Rule("4201", "500", subfields={"a": "a"})
NOTE_IN_TWO_SCRIPTS = "4201 $T01$ULatn%%Odin ¶ 4201 $T01$UCyrl%%Один"


def record_of(lines):
    (record,), _ = parsed(title(lines))
    return record


def map_record(record, *rules, **dialect_changes):
    """Returns the MARC fields after the leader, and the findings."""
    dialect = replace(DNB, rules=rules, **dialect_changes)
    findings = []
    marc, _ = Engine(dialect, Catalogue(), "DE-X", False, None).map(record, TODAY, findings.append)
    return marc[1:], findings


def mapped(lines, *rules, **dialect_changes):
    """Returns the MARC fields after the leader, as `500 $aText`."""
    marc, _ = map_record(record_of(lines), *rules, **dialect_changes)
    return [f"{field.tag} " + "".join(f"${code}{value}" for code, value in field.subfields) for field in marc]


def this_line():
    return inspect.currentframe().f_back.f_lineno


@record_rule("520", reads={"4201": "a"})
def all_notes(context):
    return [MarcField("520", "  ", [("a", "+".join(context.values("4201", "a")))])]


def list_nothing(context):
    return []


def test_a_plan_says_which_rule_takes_a_subfield_where():
    table = Rule("4030", "264", subfields={"p": "a"})
    function = Rule("4030", builds("260 264", reads={"pn": "$b"})(list_nothing))
    whole_record = RecordRule(list_nothing, "008", {"4030": "p", "4000": "a"})
    other_record = RecordRule(list_nothing, "044", {"4030": {"n": "$c"}})
    plan = TagPlans(replace(DNB, rules=[table, function, whole_record, other_record]))["4030"]
    compiled_table, compiled_function = plan.field_rules
    assert plan.uses == {
        "p": [
            (whole_record, "008", "", False),
            (compiled_table, "264", "$a", True),
            (compiled_function, "260 264", "$b", False),
        ],
        "n": [(other_record, "044", "$c", False), (compiled_function, "260 264", "$b", False)],
    }


class TestTablesOfSubfields:
    def test_join_appends_to_the_last_subfield_with_that_code(self):
        rule = Rule("4030", "264", subfields={"p": "a", "n": To("a", join=" / ")})
        assert mapped("4030 Husum ; Tönning : Kran", rule) == ["264 $aHusum$aTönning / Kran"]

    def test_join_passes_over_subfields_with_another_code(self):
        rule = Rule("4000", "245", subfields={"a": "a", "d": "b", "h": To("a", join="")})
        assert mapped("4000 Ebbe : und / Flut", rule) == ["245 $aEbbeFlut$bund"]

    def test_join_starts_a_subfield_if_there_is_none_to_append_to(self):
        rule = Rule("4030", "264", subfields={"p": "a", "n": To("b", join=" / ")})
        assert mapped("4030 Husum : Kran", rule) == ["264 $aHusum$bKran"]

    def test_a_value_is_converted_and_then_put_into_its_form(self):
        to = To("b", str.upper, form="von … an")
        rule = Rule("4201", "500", subfields={"a": to}, prepend={"i": "vorn"}, append={"5": "hinten"})
        assert mapped("4201 hier", rule) == ["500 $ivorn$bvon HIER an$5hinten"]

    def test_only_the_first_ellipsis_of_a_form_stands_for_the_value(self):
        assert mapped("4201 Ebbe", Rule("4201", "500", subfields={"a": To("a", form="… und …")})) == [
            "500 $aEbbe und …"
        ]

    def test_a_field_with_none_of_the_subfields_gives_nothing(self):
        assert mapped("4030 Husum", Rule("4030", "264", subfields={"n": "b"}, append={"5": "DE-X"})) == []


class TestOriginOfMarcFields:
    def test_a_marc_field_knows_its_pica_field_and_its_rule(self):
        record = record_of("4201 gleich ¶ 4201 gleich")
        marc, _ = map_record(record, NOTE)
        assert [(id(field.source), field.rule) for field in marc] == [
            (id(note), NOTE) for note in record.fields("4201")
        ]

    def test_a_field_from_a_record_rule_knows_only_its_rule(self):
        (field,), _ = map_record(record_of("4201 Eins"), all_notes)
        assert (field.source, field.rule) == (None, all_notes)

    def test_an_880_knows_its_own_pica_field(self):
        record = record_of(f"{NOTE_IN_TWO_SCRIPTS} ¶ 4201 $T02$UGrek%%δύο")
        latin, cyrillic, lone = record.fields("4201")
        marc, _ = map_record(record, NOTE, all_notes)
        assert [(field.tag, field.get("6"), field.source, field.rule) for field in marc] == [
            ("500", "880-01/Latn", latin, NOTE),
            ("520", "880-02/Latn", None, all_notes),
            ("880", "500-01/Cyrl", cyrillic, NOTE),
            ("880", "520-02/Cyrl", None, all_notes),
            ("880", "520-02/Grek", None, all_notes),
            ("880", "500-00/Grek", lone, NOTE),
        ]

    def test_a_marc_field_unpacks_as_three_values_and_its_origin_is_not_compared(self):
        (field,), _ = map_record(record_of("4201 Eins"), NOTE)
        tag, indicators, subfields = field
        assert (tag, indicators, subfields) == ("500", "  ", [("a", "Eins")])
        assert field == MarcField(tag, indicators, subfields)

    def test_a_changed_copy_keeps_the_origin(self):
        record = record_of("4201 Eins")
        (field,), _ = map_record(record, NOTE)
        copy = field._replace(tag="590")
        assert (copy.tag, copy.source, copy.rule) == ("590", record["4201"], NOTE)


SITE = """\
from pica3marc_mappings import Remove, Rule, To
RULES = [
    Remove("4201"),
    Rule("4201", "590", subfields={"a": To("a", int)}),
]
"""


class TestPlaceOfRules:
    def test_a_rule_knows_its_file_and_line(self):
        rule, line = Rule("4201", "500", subfields={"a": "a"}), this_line()
        assert rule.written_at == (__file__, line)

    def test_a_record_rule_knows_its_file_and_line(self):
        rule, line = RecordRule(list, "500", {}), this_line()
        assert rule.written_at == (__file__, line)

    def test_a_decorated_record_rule_has_the_line_of_its_decorator(self):
        file, line = all_notes.written_at
        assert Path(file).read_text(encoding="utf-8").split("\n")[line - 1].startswith('@record_rule("520"')

    def test_rules_keep_their_places_when_a_site_amends_the_dialect(self):
        def places(dialect):
            return [str(rule.written_at) for rule in dialect.rules if isinstance(rule, Rule | RecordRule)]

        assert places(Site("site.py", SITE).dialect) == [*places(DNB), "site.py:4"]
        assert {Path(place).parts[:2] for place in places(DNB)} == {
            ("pica3marc_mappings", "dnb"),
            ("pica3marc_mappings", "shared"),
        }

    def test_a_failure_of_a_sites_rule_names_its_line_and_the_next_record_goes_on(self, folder):
        Path("site.py").write_text(SITE)
        records, findings = converted(title("4201 Eins ¶¶ 0100 <1> ¶ 0500 Aa ¶ 4000 Zwei"), mapping="site.py")
        assert [record.title for record in records] == ["Zwei"]
        assert [(finding.rule, finding.tag, finding.line) for finding in findings] == [("rule-failed", "4201", 4)]
        assert findings[0].message.endswith(" (site.py:4)")


def fail(*arguments):
    raise KeyError("Flut")


def failure_of(*rules, **dialect_changes):
    with pytest.raises(Rejected) as rejection:
        map_record(record_of("4201 Eins"), *rules, **dialect_changes)
    return rejection.value.finding


class TestFailingRules:
    @pytest.mark.parametrize(
        ("rule", "tag"),
        [
            (Rule("4201", builds("500", reads="a")(fail)), "4201"),
            (Rule("4201", "500", subfields={"a": "a"}, when=fail), "4201"),
            (RecordRule(fail, "500", {"4201": "a"}), "4201"),
            (RecordRule(fail, "500", {}, always=True), ""),
        ],
    )
    def test_the_finding_names_the_rule_and_the_field(self, rule, tag):
        finding = failure_of(Rule("4000", "245", subfields={"a": "a"}), rule)
        assert (finding.rule, finding.level, finding.tag) == ("rule-failed", "error", tag)
        assert finding.message == f"a mapping rule failed with KeyError: 'Flut' ({__file__}:{rule.written_at.line})"

    def test_a_failure_outside_the_rules_names_none(self):
        finding = failure_of(NOTE, linking=DNB.linking._replace(inherit=fail))
        assert finding.message == "a mapping rule failed with KeyError: 'Flut'"


class TestWhichRulesRun:
    def test_a_record_rule_runs_once_and_only_for_a_record_with_one_of_its_fields(self):
        assert mapped("4201 Eins ¶ 4201 Zwei", all_notes) == ["520 $aEins+Zwei"]
        assert mapped("", all_notes) == []
        assert mapped("", replace(all_notes, always=True)) == ["520 $a"]

    @pytest.mark.parametrize("rule", [NOTE, all_notes])
    def test_a_rule_runs_only_if_its_condition_holds(self, rule):
        rule = replace(rule, when=lambda context: context.has("4020"))
        assert (len(mapped("4201 Eins ¶ 4020 2. Aufl.", rule)), len(mapped("4201 Eins", rule))) == (1, 0)

    def test_a_record_rule_does_not_see_a_tag_that_a_site_has_removed(self):
        assert mapped("4201 Eins", all_notes, hidden=frozenset({"4201"})) == []
        assert mapped("4201 Eins", replace(all_notes, always=True), hidden=frozenset({"4201"})) == ["520 $a"]

    def test_fields_are_mapped_in_the_order_of_their_plus_tags_unless_the_dialect_puts_them_last(self):
        lines = "4201 037A ¶ 4020 032@ ¶ 4000 021A"
        rule = Rule("4000 4020 4201", "500", subfields={"a": "a"})
        assert mapped(lines, rule) == ["500 $a021A", "500 $a032@", "500 $a037A"]
        assert mapped(lines, rule, mapped_last=["4020", "4000"]) == ["500 $a037A", "500 $a032@", "500 $a021A"]

    def test_a_field_is_mapped_only_if_it_or_its_expansion_has_a_value(self):
        record = record_of("")
        record.insert(Field("037A", "", "4201", (("a", ""),), line=1))
        record.insert(Field("037A", "", "4201", (("9", ""),), line=2, expansion=(("a", "Text"),)))
        record.insert(Field("037A", "", "4201", (), line=3, expansion=(("a", "Text"),)))
        always = builds("500", reads="a")(lambda field, context: [MarcField("500", "  ", [("a", "x")])])
        marc, _ = map_record(record, Rule("4201", always))
        assert [field.source.line for field in marc] == [2]

    def test_a_field_that_the_directory_lacks_is_passed_over(self):
        assert mapped("4999 fremd ¶ 4201 Eins", NOTE) == ["500 $aEins"]

    @pytest.mark.parametrize(
        "rule", [Rule("4060", "300", subfields={"a": "a"}), RecordRule(list_nothing, "", {"4060": "a"})]
    )
    def test_a_repeat_of_a_field_that_may_stand_once_is_a_warning_if_any_rule_reads_it(self, rule):
        record = record_of("4060 1 S. ¶ 4060 2 S.")
        _, findings = map_record(record, rule)
        assert [(finding.rule, finding.line, finding.message) for finding in findings] == [
            ("field-repeated", 5, "this field is not repeatable")
        ]
        assert map_record(record, NOTE) == ([], [])

    def test_the_leader_comes_first_and_is_that_of_a_book_if_no_rule_makes_one(self):
        leader = RecordRule(lambda context: [control_field("LDR", "eigen")], "LDR", {}, always=True)
        for rules, expected in (([NOTE, leader], "eigen"), ([NOTE], "00000nam a2200000 c 4500")):
            engine = Engine(replace(DNB, rules=rules), Catalogue(), "DE-X", False, None)
            marc, rows = engine.map(record_of("4201 Eins"), TODAY, print)
            assert (marc, rows) == ([control_field("LDR", expected), MarcField("500", "  ", [("a", "Eins")])], [])


def context_of(lines):
    contexts = []
    mapped(lines, RecordRule(lambda context: contexts.append(context) or [], "", {}, always=True))
    return contexts[0]


class TestContext:
    def test_it_describes_the_record_and_the_run(self):
        context = context_of("0600 ra;rb")
        assert (context.type, context.codes, context.isil, context.today) == ("Aa  ", ("ra", "rb"), "DE-X", TODAY)
        assert (context.idn, context.holdings, context.is_native) == (idn(0), False, True)
        assert context_of("").codes == ()

    def test_it_gives_fields_and_values(self):
        context = context_of("4030 Husum ; Tönning ¶ 4030 Heide : Kran")
        assert context.fields("4030") == context.record.fields("4030")
        assert context.first("4030") is context.record["4030"]
        assert (context.value("4030", "p"), context.value("4030", "n")) == ("Husum", "")
        assert context.values("4030", "p") == ("Husum", "Tönning", "Heide")

    def test_a_missing_field_gives_empty_answers(self):
        context = context_of("")
        assert (context.fields("4030"), context.first("4030"), context.has("4030")) == ((), None, False)
        assert (context.value("4030", "p"), context.values("4030", "p")) == ("", ())

    def test_link_numbers_count_from_one(self):
        context = context_of("")
        assert [context.link_number() for _ in range(3)] == [1, 2, 3]


@pytest.mark.parametrize(
    ("is_native", "expected"),
    [
        (True, ["880-01", "880-01", "880-02", "250-01/Cyrl", "500-01/Cyrl", "500-02/Cyrl"]),
        (False, ["880-01/Latn", "880-02/Latn", "880-03/Latn", "250-01/Cyrl", "500-02/Cyrl", "500-03/Cyrl"]),
    ],
)
def test_only_the_native_profile_writes_subfield_6_in_the_style_of_the_dialect(is_native, expected):
    pairs = (
        NOTE_IN_TWO_SCRIPTS,
        NOTE_IN_TWO_SCRIPTS.replace("T01", "T02"),
        NOTE_IN_TWO_SCRIPTS.replace("4201", "4020"),
    )
    rules = (NOTE, Rule("4020", "250", subfields={"a": "a"}))
    style = LinkageStyle(counts_by_tag=True, names_both_scripts=False)
    marc, _ = map_record(record_of(" ¶ ".join(pairs)), *rules, linkage=style, is_native=is_native)
    assert [field.get("6") for field in marc] == expected


def notes(*subfields_of_each):
    """Returns a rule that makes the same 500s of any 4201, with the next link number in `$8`."""

    @builds("500", reads="a")
    def build(field, context):
        return [MarcField("500", "  ", [("8", str(context.link_number())), pair]) for pair in subfields_of_each]

    return Rule("4201", build)


class TestTwinsThatReadTheSame:
    SAME = "4201 $T01$ULatf%%1990 ¶ 4201 $T01$UCyrl%%1990"

    def test_the_only_field_of_a_rule_gets_its_880(self):
        assert mapped(self.SAME, NOTE) == ["500 $6880-01/Latf$a1990", "880 $6500-01/Cyrl$a1990"]

    def test_the_only_field_of_a_record_rule_gets_its_880_and_then_no_other_rule_needs_one(self):
        assert mapped(self.SAME, NOTE, all_notes) == [
            "500 $a1990",
            "520 $6880-01/Latn$a1990",
            "880 $6520-01/Cyrl$a1990",
        ]

    def test_several_fields_get_none_even_if_their_link_numbers_differ(self):
        assert mapped(self.SAME, notes(("a", "x"), ("a", "y"))) == ["500 $81$ax", "500 $82$ay"]


def test_a_script_counts_only_at_the_start_of_a_field():
    record = record_of(NOTE_IN_TWO_SCRIPTS)
    record.add("4201", a="Zwei", U="Grek")
    record.add("4201", T="01", a="Drei")
    marc, findings = map_record(record, NOTE)
    assert [(field.tag, field.get("a")) for field in marc] == [
        ("500", "Odin"),
        ("500", "Zwei"),
        ("500", "Drei"),
        ("880", "Один"),
    ]
    assert findings == []


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("4000 $T01$UCyrl%%Маяк ¶ 4000 $T02$UGrek%%Φαρος", ["245 $aМаяк", "880 $6245-00/Grek$aΦαρος"]),
        ("4201 $T01$UCyrl%%Один ¶ 4000 $T01$UCyrl%%Маяк", ["245 $aМаяк", "880 $6500-00/Cyrl$aОдин"]),
    ],
)
def test_an_original_script_field_with_no_partner_is_a_regular_field_only_if_245_needs_it(lines, expected):
    assert mapped(lines, Rule("4000", "245", subfields={"a": "a"}), NOTE) == expected
