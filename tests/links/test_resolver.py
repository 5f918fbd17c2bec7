import pytest

from pica3marc.links.captions import LONGEST_TITLE, caption
from pica3marc.links.catalogue import Catalogue
from pica3marc.links.resolver import MOST_REDIRECTS, FoundHeading, Resolver
from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.model.headings import Heading
from support import assert_maps, idn, parsed, pica3, title

IN_CYRILLIC = "$T01$UCyrl%%"
IN_LATIN = "$T01$ULatn%%"
BOTH_TITLES = f"4000 {IN_LATIN}Majak ¶ 4000 {IN_CYRILLIC}Маяк"


class SmallCatalogue(Catalogue):
    """Has the titles with the IDNs <1>, <2> ..., and headings by their number."""

    def __init__(self, *titles, headings=()):
        self._titles = {idn(n): record_of(lines) for n, lines in enumerate(titles, start=1)}
        self._headings = {idn(n): heading for n, heading in dict(headings).items()}

    def get(self, idn):
        return self._titles.get(idn)

    def authority(self, idn):
        return self._headings.get(idn)


def record_of(lines):
    (record,), _ = parsed(title(lines))
    return record


def field_of(line):
    return record_of(line)[line[:4]]


def target_of(link, *titles, **options):
    """Returns the fields of the link's target, as `4000 Majak`."""
    target = Resolver(DNB, SmallCatalogue(*titles)).title(field_of(link), **options)
    return [f"{field.pica3} {field.get('a') or field.get('p')}" for field in target if field.pica3 >= "1"]


class TestTitles:
    def test_a_latin_filing_title_stays_out_of_the_cyrillic_880(self):
        assert_maps(
            f"4249 {IN_LATIN}!<1>! ¶ 4249 {IN_CYRILLIC}!<1>! ¶¶ 0100 <1> ¶ 0500 Aa ¶ 3220 Majak Omsk ¶ {BOTH_TITLES}",
            "787 08 $6880-01/Latn$tMajak Omsk$w(DE-101)<1> ¶ 880 08 $6787-01/Cyrl$tМаяк$w(DE-101)<1>",
        )

    def test_a_target_comes_in_the_script_of_the_link_as_far_as_it_can(self):
        target = f"{BOTH_TITLES} ¶ 4020 {IN_CYRILLIC}2-е ¶ 4030 Omsk"
        assert target_of("4249 !<1>!", target) == ["4000 Majak", "4020 2-е", "4030 Omsk"]
        assert target_of(f"4249 {IN_CYRILLIC}!<1>!", target) == ["4000 Маяк", "4020 2-е", "4030 Omsk"]
        assert target_of("4249 !<1>!", target, twins=True) == ["4000 Majak", "4000 Маяк", "4020 2-е", "4030 Omsk"]

    def test_the_expansion_gives_creator_and_title_in_a_script_that_the_target_lacks(self):
        target = f"3000 Alt, Adele ¶ 4000 Majak ¶ 4030 {IN_LATIN}Omsk ¶ 4030 {IN_CYRILLIC}Омск"
        assert target_of(f"4249 {IN_CYRILLIC}!<1>!--Aa--: Маяк", target) == ["4000 Маяк", "4030 Omsk"]
        assert target_of(f"4249 {IN_CYRILLIC}!<1>!", target) == ["3000 Alt", "4000 Majak", "4030 Omsk"]

    def test_a_dependent_part_gets_the_title_of_its_set_or_else_of_the_link(self):
        volume = "0500 Af ¶ 4000 !<2>!Werke ¶ 4030 Husum"
        assert target_of("4249 !<1>!--Af--: Briefe", volume) == ["4000 Werke", "4030 Husum"]
        assert target_of("4249 !<1>!--Af--: Briefe", volume.replace("Werke", "")) == ["4000 Briefe", "4030 Husum"]

    def test_a_target_that_is_not_at_hand_is_known_from_the_expansion_or_not_at_all(self):
        assert target_of("4249 !<1>!--Aa--: Briefe") == ["4000 Briefe"]
        assert Resolver(DNB, Catalogue()).title(field_of("4249 !<1>!")) is None

    def test_a_target_keeps_its_file_and_line(self):
        catalogue = SmallCatalogue("4000 Eins")
        target, record = Resolver(DNB, catalogue).title(field_of("4249 !<1>!")), catalogue.get(idn(1))
        assert (target.file, target.line) == (record.file, record.line)

    def test_a_link_is_at_hand_if_the_catalogue_has_its_target(self):
        resolver = Resolver(DNB, SmallCatalogue("4000 Eins"))
        assert [resolver.is_at_hand(field_of(f"4249 !<{n}>!--Aa--: Titel")) for n in (1, 2)] == [True, False]

    def test_targets_are_not_confused_if_the_catalogue_makes_a_new_record_each_time(self):
        originals = {idn(n): record_of(f"4000 {n}") for n in range(20)}
        used_ids = set()

        def copy_with_a_used_id_if_possible(idn):
            copies = [originals[idn].with_fields(originals[idn]) for _ in range(100)]
            chosen = max(copies, key=lambda copy: id(copy) in used_ids)
            used_ids.add(id(chosen))
            return chosen

        catalogue = Catalogue()
        catalogue.get = copy_with_a_used_id_if_possible
        resolver = Resolver(DNB, catalogue)
        links = [field_of(f"4249 !<{n}>!") for n in range(20)]
        assert [resolver.title(link).value("4000", "a") for link in links] == [str(n) for n in range(20)]

    def test_one_resolver_keeps_many_targets_apart(self, monkeypatch):
        monkeypatch.setattr("pica3marc.links.resolver.KEPT_TARGETS", 2)
        resolver = Resolver(DNB, SmallCatalogue("4000 1", "4000 2", "4000 3"))
        titles = [resolver.title(field_of(f"4249 !<{n}>!")).value("4000", "a") for n in "121323"]
        assert titles == list("121323")


def person(number, name="Alt", **more):
    return Heading("p", (("a", name),) if name else (), idn=idn(number), gnd=f"{number}-1", **more)


def heading_of(headings, link="3000 !<1>!"):
    return Resolver(DNB, SmallCatalogue(headings=headings)).authority(field_of(link))


class TestHeadings:
    def test_a_typed_heading_is_of_the_kind_that_is_asked_for(self):
        heading = Resolver(DNB, Catalogue()).own_heading(field_of("3100 Deichamt"), "b")
        assert heading == Heading("b", (("a", "Deichamt"),))

    def test_redirects_are_followed_to_their_end(self):
        assert heading_of({1: person(2), 2: person(3), 3: person(3, "Neu")}) == FoundHeading(person(3, "Neu"), True)

    def test_the_last_redirect_stands_in_for_a_record_that_is_not_at_hand(self):
        assert heading_of({1: person(2), 2: person(3, "Neu")}) == FoundHeading(person(3, "Neu"), False)

    def test_a_circle_or_a_very_long_chain_of_redirects_leads_nowhere(self):
        assert heading_of({1: person(2), 2: person(1)}) is None
        assert heading_of({n: person(n + 1) for n in range(1, MOST_REDIRECTS + 2)}) is None

    def test_an_original_script_link_does_not_take_the_latin_heading(self):
        assert heading_of({1: person(1)}, f"3000 {IN_CYRILLIC}!<1>!") is None

    def test_a_work_takes_the_name_and_dates_from_the_record_of_its_creator(self):
        work = person(1, work=(("t", "Fluten"),), creator_idn=idn(2))
        found = heading_of({1: work, 2: person(2, "Altmann", dates="1901-")})
        assert found == FoundHeading(person(1, "Altmann", work=work.work, dates="1901-"))

    @pytest.mark.parametrize("creators", [{}, {2: person(3, "Altmann")}, {2: person(2, "")}])
    def test_a_work_stays_as_it_is_if_the_name_of_its_creator_is_not_at_hand(self, creators):
        work = person(1, work=(("t", "Fluten"),), creator_idn=idn(2))
        assert heading_of({1: work} | creators) == FoundHeading(work)


@pytest.mark.parametrize(
    ("lines", "others", "expected"),
    [
        ("4000 Die @Mu\u0308hle : Roman", [], "Die Mühle"),
        (f"4000 {IN_CYRILLIC}Маяк ¶ 4000 {IN_LATIN}Majak", [], "Majak"),
        (f"4000 Werke ¶ 4004 {IN_LATIN}*Tom 4*Junost ¶ 4004 {IN_CYRILLIC}*Том 4*Юность", [], "Werke : Tom 4 Junost"),
        ("4000 !<1>! ¶ 4004 *2*", ["4000 !<2>!", "4000 Werke"], "Werke : 2"),
        ("4000 !<1>! ¶ 4004 *2*", ["4000 !<2>!", "4000 !<3>!", "4000 !<4>!", "4000 Werke"], "Werke : 2"),
        ("4000 !<1>! ¶ 4004 *2*", [], "2"),
        ("4000 !<1>! ¶ 4004 *2*", ["4000 !<1>!"], "2"),
        (f"4000 {'x' * 2 * LONGEST_TITLE}", [], "x" * LONGEST_TITLE + "…"),
    ],
    ids=["title proper", "Latin first", "volume", "title of the set", "far up", "no set", "circle", "long"],
)
def test_the_caption_of_a_record(lines, others, expected):
    assert caption(record_of(lines), Resolver(DNB, SmallCatalogue(*others))) == expected


def test_a_record_with_no_title_has_an_empty_caption():
    (record,), _ = parsed(pica3("0100 <1> ¶ 0500 Aa"))
    assert caption(record, Resolver(DNB, Catalogue())) == ""
