"""The mapping references can be entered by PICA3 tag, by German name and by MARC tag."""

import re

import pytest

from support import ROOT


@pytest.mark.parametrize("name", ["mapping.md", "k10plus-mapping.md"])
def test_the_contents_and_the_index_lead_to_the_entries(name):
    page = (ROOT / "docs" / name).read_text(encoding="utf-8")
    contents, index, _, entries = re.split("^## (?:Contents|Index by|Designators|Fields)", page, flags=re.MULTILINE)[1:]
    headings = re.findall("^### (.*)", entries, re.MULTILINE)
    anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
    assert re.findall(r"^\| \[.*?\]\(#(.*?)\)", contents, re.MULTILINE) == anchors
    assert len(set(anchors)) == len(anchors)
    assert set(re.findall(r"\]\(#(.*?)\)", index)) <= set(anchors)
    assert "| Titelkonkordanzen |" in contents
    assert "| 008/35-37 | [1500](#1500-languages) |" in index
    assert re.search(r"^\| 040 \\\$e \| \[1505\]", index, re.MULTILINE)
