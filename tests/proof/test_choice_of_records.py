"""Which records the sheet shows by default, and what it says of the rest."""

import re
import shlex
from itertools import product

import pytest

from proof_support import sheet, shown_idns, texts
from support import idn, numbered_titles, sweep

pytestmark = pytest.mark.usefixtures("folder")

AS_DNB = ("--dialect", "dnb")
TYPES = ["".join(letters) for letters in product("ABCEGKMOSVZ", "aFlp")]


def export(*records):
    """Returns a record for each pair of a type and further lines."""
    return "".join(f"0100 {idn(n)}\n0500 {kind}\n4000 Titel\n{lines}\n\n" for n, (kind, lines) in enumerate(records))


def not_shown(page, kind):
    return texts(page, f"//*[@id='gaps']//dd[@data-kind='{kind}']/code")


def test_a_record_type_is_its_first_two_letters():
    page, said = sheet(export(("Aa", ""), ("Aau", ""), ("Aaxz", ""), ("Oaf", "")))
    assert texts(page, "//ul[@class='types']/li") == ["Aa 3", "Oa 1"]
    assert (page.xpath("//*[@id='gaps']"), "no room" in said) == ([], False)
    assert "It has an example of every record type" in page.text_content()


def test_findings_and_losses_come_before_types_and_common_types_before_rare_ones():
    records = [*((kind, "") for kind in TYPES), (TYPES[-1], ""), ("Aa", "x"), ("Aa", "9999 x"), ("Aa", "4060 3 S.")]
    page, said = sheet(export(*records), *AS_DNB)
    assert len(shown_idns(page)) == 40
    assert {"<43>", "<45>", "<46>"} <= set(shown_idns(page))
    assert (not_shown(page, "finding"), not_shown(page, "unmapped")) == ([], [])
    assert (len(not_shown(page, "type")), not_shown(page, "tag")) == (5, ["4060"])
    assert "39 of 44 shown" in texts(page, "//*[@id='gaps']//dt")[2]
    assert "no room for 5 record types, 1 tag" in said


def test_the_commonest_tags_fill_the_last_places():
    records = [(kind, "") for kind in TYPES[:38]]
    records += [
        ("Aa", "4060 3 S."),
        *[("Aa", "4062 8°")] * 3,
        *[("Aa", "4020 2. Aufl.")] * 2,
        *[("Aa", "4061 Ill.")] * 4,
    ]
    page, _ = sheet(export(*records), *AS_DNB)
    assert texts(page, "//*[@id='gaps']//dd[@data-kind='tag']") == ["Not shown: 4060 (1)"]


def test_an_error_is_shown_even_if_losses_could_fill_the_sheet():
    records = [*(("Aa", f"{9900 + n} x") for n in range(42)), ("Aa", "9941 x"), ("Aa", "0500 Ab")]
    page, said = sheet(export(*records), *AS_DNB, exits=1)
    assert (len(shown_idns(page)), shown_idns(page)[-2:]) == (40, ["<41>", "<43>"])
    assert not_shown(page, "unmapped") == ["9938", "9939", "9940"]
    assert "no room for 3 tags with unmapped data" in said


def test_one_record_shows_both_a_loss_and_a_rare_type():
    records = [("Aa", "9998 x\n4060 3 S."), ("Aa", "9999 x\n4060 3 S."), ("Oa", "9999 x"), ("Oa", "4060 3 S.")]
    assert shown_idns(sheet(export(*records), *AS_DNB)[0]) == ["<0>", "<2>"]


def test_the_targets_of_links_count_among_the_forty():
    records = [*((kind, f"4249 !{idn(41)}!") for kind in TYPES[:40]), ("Aa", ""), ("Aa", "")]
    page, _ = sheet(export(*records), *AS_DNB)
    assert (len(shown_idns(page)), not_shown(page, "type")) == (40, [])


def test_the_page_gives_the_option_that_shows_the_rest_and_limit_passes_forty():
    text = export(*((kind, "") for kind in TYPES))
    first, _ = sheet(text, *AS_DNB)
    second, said = sheet(text, *AS_DNB, *shlex.split(first.get_element_by_id("further").text))
    assert sorted(texts(second, "//ul[@class='types']//a")) == sorted(not_shown(first, "type"))
    assert (len(shown_idns(second)), "no room" in said) == (4, False)
    assert shown_idns(sheet(text, "--limit", 43)[0]) == [f"<{n}>" for n in range(43)]


def test_a_damaged_idn_stays_out_of_the_option():
    page, _ = sheet(numbered_titles(1) + "0100 $(x)\n0500 Oa\n4000 Titel\n\n" + export(("Ba", "")), "--limit", 1)
    assert re.fullmatch(r'--only "[0-9X,]+"', page.get_element_by_id("further").text)


@sweep
def test_a_full_sheet_is_the_same_for_any_number_of_jobs():
    text = export(*((TYPES[n % 44], f"{9900 + n % 7} x" if n % 50 == 0 else "") for n in range(900)))
    one, three = (shown_idns(sheet(text, "--jobs", jobs)[0]) for jobs in (1, 3))
    assert (len(one), one) == (40, three)
