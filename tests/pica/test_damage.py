"""Seeded property tests: damaged input gives the result of the clean one, or a finding that is no mere info."""

import contextlib
import re

from hypothesis import given
from hypothesis import strategies as st

import pica3marc
from pica3marc_mappings.shared.characters import INVISIBLE, OTHER_BLANKS, OTHER_DASHES, with_plain_characters
from reading import FIRST, SECOND, THIRD, as_json, normalized, read, xml
from reading import plain as as_plain
from support import SAMPLES, examples

RECORDS = (FIRST, SECOND, THIRD)
TYPED = [sample.read_text(encoding="utf-8") for sample in SAMPLES] + ["\n".join(map(as_plain, RECORDS))]
WITH_END_MARKS = [
    "".join(f"{normalized(record)}\n" for record in RECORDS),
    "".join(f"{normalized(record)}\x1d" for record in RECORDS),
    f"[{', '.join(map(as_json, RECORDS))}]",
    f"<collection>{''.join(map(xml, RECORDS))}</collection>",
]


def replacing(pattern, replacements):
    """Returns a function that damages a text at one place where the pattern matches."""

    def damage(text, data):
        if not (places := list(re.finditer(pattern, text, re.MULTILINE))):
            return text
        place = data.draw(st.sampled_from(places))
        return text[: place.start()] + place.expand(data.draw(st.sampled_from(replacements))) + text[place.end() :]

    return damage


def encoded_as(encode):
    def damage(text, data):
        with contextlib.suppress(UnicodeError):
            return encode(text)
        return text

    return damage


DAMAGES = [
    replacing(r"(?=.)", INVISIBLE),
    replacing(" ", OTHER_BLANKS),
    replacing("--?", OTHER_DASHES),
    replacing(r"(?<=.....) (?=[^ ])", ["\n", "\n  "]),
    replacing(r"\n(?=.)", ["\n\n"]),
    replacing(r"\n\n", ["\n"]),
    replacing(r"^(?=.)", ["> ", "+ ", "- ", "  ", "\t"]),
    replacing(r"^(\d)\d", [r"\1o", r"\1"]),
    replacing(r"(?<=[ !])\d{8}[\dX]\b", ["7,77E+08"]),
    replacing(r"(?<=/1)ger", ["deu", "deutsch", "DE"]),
    lambda text, data: text.replace("\n", "\n\n"),
    lambda text, data: text + "\n" + text,
    encoded_as(lambda text: text.encode("cp850")),
    encoded_as(lambda text: text.encode().decode("latin-1")),
]


def comparable(records):
    """Returns the records in plain characters, since text keeps what was pasted, and one dash may stand for two."""
    return [[with_plain_characters(line).replace("--", "-") for line in record] for record in records]


def assert_right_or_says_so(damaged, clean):
    expected, usual = read(clean)
    with contextlib.suppress(pica3marc.Error):
        records, findings = read(damaged)
        if comparable(records) != comparable(expected):
            assert sum(f.level != "info" for f in findings) > sum(f.level != "info" for f in usual)


@examples(300)
@given(st.sampled_from(TYPED), st.sampled_from(DAMAGES), st.data())
def test_damaged_text_gives_the_clean_result_or_a_finding(text, damage, data):
    assert_right_or_says_so(damage(text, data), text)


@examples(100)
@given(st.sampled_from(WITH_END_MARKS), st.data())
def test_a_cut_or_a_control_character_gives_the_clean_result_or_a_finding(text, data):
    # Between two records of a dump, or in the first where no others show the end marks, a cut leaves no trace.
    places = [place for place in range(len(text) // 2, len(text)) if text[place - 1] not in "\n\x1d"]
    place = data.draw(st.sampled_from(places))
    rest = data.draw(st.sampled_from(["", f"\x00{text[place:]}", f"\x1b{text[place:]}"]))
    assert_right_or_says_so(text[:place] + rest, text)
