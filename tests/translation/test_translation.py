"""The language holds where it was asked for, and nowhere else."""

import multiprocessing
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from functools import partial
from html import unescape
from string import Template

import pytest

from pica3marc.parallel.workers import map_in_order
from pica3marc.reporting import html
from pica3marc.reporting.html import element, format_html, read_template
from pica3marc.reporting.translation import format_number, gettext, ngettext, npgettext, use_language
from support import sweep


@pytest.mark.parametrize(
    ("language", "expected"),
    [
        ("en", ["1,500", "1,500 x", "1 y", "warning", "warnings"]),
        ("de", ["1.500", "1.500 x", "1 y", "Warnung", "Warnungen"]),
    ],
)
def test_numbers_and_words_follow_the_language(language, expected):
    with use_language(language):
        counts = [ngettext("{count} y", "{count} x", count) for count in (1500, 1)]
        words = [gettext("warning"), npgettext("count", "warning", "warnings", 2)]
        assert [format_number(1500), *counts, *words] == expected


def test_a_text_without_a_translation_stays():
    with use_language("de"):
        assert [gettext(""), gettext("our own {field")] == ["", "our own {field"]


def test_the_language_ends_with_its_block_and_reaches_no_other_thread():
    with ThreadPoolExecutor(1) as threads:
        threads.submit(int).result()
        with pytest.raises(KeyError), use_language("de"):
            assert threads.submit(gettext, "error").result() == "error"
            raise KeyError
    assert gettext("error") == "error"


@pytest.mark.parametrize("start_method", [None, pytest.param("spawn", marks=sweep)])
def test_workers_take_over_the_language(start_method):
    usual_method = multiprocessing.get_start_method()
    multiprocessing.set_start_method(start_method, force=True)
    try:
        with use_language("de"):
            results = dict(map_in_order(partial(nullcontext, gettext), ["error", "info"], jobs=2))
    finally:
        multiprocessing.set_start_method(usual_method, force=True)
    assert results == {"error": "Fehler", "info": "Hinweis"}


def test_only_markup_stays_markup_in_a_placeholder():
    filled = format_html("<{link}> {title}", link=element("b", "x"), title="<i>{link}")
    assert filled == "&lt;<b>x</b>&gt; &lt;i&gt;{link}"


def test_a_subfield_code_in_a_text_of_a_template_is_no_placeholder(monkeypatch):
    monkeypatch.setattr(html, "read_asset", lambda package, name: "{{See $a and $0.}} $count")
    page = Template(read_template("any", "any.html")).substitute(count=3)
    assert unescape(page) == "See $a and $0. 3"
