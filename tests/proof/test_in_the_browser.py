import re
from pathlib import Path

import pytest

from browser import chromium, in_browser
from proof_support import sheet
from support import idn, needs, sweep, title

pytestmark = [pytest.mark.usefixtures("folder"), needs("chromium")]

TWO_RECORDS = title(
    "4000 Die @Mühle ¶ 4060 230 S. ¶ 4062 22 cm ¶ 4249 !<1>! ¶¶ 0100 <1> ¶ 0500 Oa ¶ 4000 Ebbe 4060 ¶ 9999 x"
)
HELPERS = """
    const row = tag => document.querySelector(`article .row[data-tags~="${tag}"]`);
    const marks = () => [texts('main .marked'), all('main .touched').map(node => node.dataset.tags.slice(0, 4))];
    const point = node => node.dispatchEvent(new MouseEvent('mouseover', {bubbles: true}));
    const press = key => document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));
    const visible = () => texts('article:not([hidden]) h3');
    const choose = (id, value) => {
        byId(id).value = value;
        byId(id).dispatchEvent(new Event('input', {bubbles: true}));
        return visible();
    };
"""


def result_of(script, text=TWO_RECORDS):
    sheet(text)
    return in_browser("proof.html", HELPERS + script)


def test_pointing_marks_what_a_line_became_and_the_reverse():
    spots = "[row('4062'), row('300'), row('300').querySelector('code [data-from]'), document.body]"
    assert result_of(f"return {spots}.map(spot => (point(spot), marks()))") == [
        [["$c22 cm"], ["4062", "300"]],
        [["$a230 S.", "$c22 cm"], ["4060", "4062", "300"]],
        [["$a230 S."], ["4060", "300"]],
        [[], []],
    ]


@sweep
def test_the_keyboard_reaches_every_row_and_crosses_to_the_other_side():
    script = """
        row('4060').focus();
        const keys = ['ArrowDown', 'ArrowRight', 'ArrowLeft'].map(key => (press(key), document.activeElement.dataset.tags));
        row('4060').dispatchEvent(new FocusEvent('focusin', {bubbles: true}));
        return [keys.map(tags => tags.slice(0, 4)), marks()[0], all('.row').every(node => node.tabIndex === 0)]"""
    assert result_of(script) == [["4062", "300", "4060"], ["$a230 S."], True]


@sweep
def test_the_other_side_is_repeated_when_it_is_out_of_sight():
    text = title(" ¶ ".join(["4060 230 S.", *(f"4201 Note {n}" for n in range(99)), "2115 <5>"]))
    script = "row('2115').scrollIntoView(); point(row('4060')); return texts('#peek .marked')"
    assert result_of(script, text) == ["$a230 S."]


@sweep
def test_the_filter_takes_a_tag_an_idn_or_text_and_a_link_lifts_it():
    words = ["4060", "034D", "787", idn(0), "die muhle", "ebbe 9999", "nirgends"]
    script = f"""
        const found = {words}.map(word => choose('search', word));
        choose('search', '');
        found.push(choose('kind', 'unmapped'), choose('kind', ''), choose('search', '4062'));
        row('4249').querySelector('a').click();
        return [...found, visible()]"""
    first, second, both = ["Die Mühle"], ["Ebbe 4060"], ["Die Mühle", "Ebbe 4060"]
    assert result_of(script) == [first, first, first, first, first, second, [], second, both, first, both]


def test_catalogue_text_stays_text():
    hostile = """</script><img src=x onerror=alert(1)>"'&amp;${script}"""
    text = title(f"0500 A<i> ¶ 4000 {hostile} ¶ 9999 {hostile} ¶ 4249 !<b>!{hostile} ¶ {hostile}")
    assert result_of("return [texts('h3'), all('img, i').length, document.scripts.length]", text) == [[hostile], 0, 2]


@sweep
def test_a_right_to_left_phrase_is_read_from_the_right_and_signs_with_a_letter_keep_their_order():
    script = """
        const goesRight = tag => {
            const starts = all('code bdi', row(tag)).map(value => value.getBoundingClientRect().left);
            return starts.slice(1).map((start, place) => start > starts[place]);
        };
        return [...['3010', '4030', '264'].map(goesRight), row('264').querySelector('bdi').matches(':dir(rtl)')]"""
    text = title("3010 כהן, חוה$Bעורכת ¶ 4030 חיפה ; עכו : הנמל")
    assert result_of(script, text) == [[False, True], [False, False], [True, True], True]


@sweep
def test_a_saved_copy_has_the_marks_and_all_records():
    script = """
        all('[value=query]')[1].click();
        all('[value=accepted]')[0].click();
        all('.remark')[1].textContent = 'Bitte <prüfen>';
        choose('kind', 'query');
        return withMarks()"""
    Path("saved.html").write_text(
        re.sub("<script>document.body.*</script>", "", result_of(script), flags=re.S), "utf-8"
    )
    script = "return [texts('#tally'), texts('.remark'), visible().length, all('#signing :checked')[0].value]"
    assert in_browser("saved.html", HELPERS + script) == [
        ["Of 2 records shown: 0 right, 1 queried, 1 not marked."],
        ["", "Bitte <prüfen>"],
        2,
        "accepted",
    ]


@sweep
def test_the_print_has_the_whole_ledger():
    def pages(count):
        sheet(title(" ¶ ".join(f"{9900 + n} x" for n in range(count))) + "\n" + title("0100 <1>"), "--only", "list")
        chromium("proof.html", "--print-to-pdf=proof.pdf")
        return len(re.findall(rb"/Type /Page\b", Path("proof.pdf").read_bytes()))

    Path("list").write_text(idn(1))
    assert pages(99) >= pages(1) + 2
