"""4200-4260 notes, 4500-4699 field groups, 4700-4730 remarks and enrichment."""

from collections.abc import Iterator

from pica3marc_mappings.tables.directory import Entry, Sign, codes_of

from .common_signs import (
    BODY,
    ENRICHMENT,
    ENTRY_FLAG,
    OLD_ROLE,
    PERSON,
    RIGHTS,
    TITLE,
    dollars,
    flag,
    link,
    link_or,
    text,
)
from .names_3xxx import COLLECTIVE_TITLE, OLD_LANGUAGE

NOTE = text()
# " : " belongs to the title. Only a colon that follows its word closes a lead-in.
LEAD_IN = Sign("b", "^…: ", "lead-in", pattern=r"[^:%]*[^:% ]")
AFTER_A_REMARK = (Sign("f", "****…", "former places"), *dollars("g workflow code, h workflow text"))
REMARK = (
    flag("department"),
    text("a", "initials"),
    Sign("d", "#…", "collection mark"),
    Sign("e", "++…", "reason for the mark"),
    Sign("c", "*…", "remark", then=codes_of(*AFTER_A_REMARK)),
)
PRESERVATION_DETAILS = dollars(
    "3 holdings, a action, c date, f+ context, h responsible body, i method, k agent, l damage, z note, 5 institution"
)
OUT_OF_PRINT = (text("a", "status"), *dollars("0 trade number, d date, z ZVDD number"))
UNIFORM_TITLE = (ENTRY_FLAG, text("a", "title"), *dollars("r language or date"), OLD_LANGUAGE)

# The last digit of a tag is the role of the field within its group.
GROUP_MEMBERS = (
    ("head", (Sign("a", "^|…|", "group type, then + or - for an added entry"), text("c", "lead-in"))),
    ("author", (*link(), *PERSON)),
    ("other person", link_or(PERSON, *dollars("B+ role"), OLD_ROLE)),
    ("creating body", (*link(), *BODY)),
    ("other body", (*link(), *BODY)),
    ("collective title", COLLECTIVE_TITLE),
    ("uniform title as main entry", UNIFORM_TITLE),
    ("uniform title", UNIFORM_TITLE),
    ("filing title", (ENTRY_FLAG, text("a", "title"))),
    ("title", (ENTRY_FLAG, *TITLE)),
)


UNREPEATABLE_MEMBERS = ("head", "collective title")


def field_groups(prefix: str, *, letters: str) -> Iterator[Entry]:
    """Yields the entries of the ten groups whose tags start with `prefix`. `letters` end the members' PICA+ tags."""
    for group in range(10):
        for role, (label, signs) in enumerate(GROUP_MEMBERS):
            pica3 = f"{prefix}{group}{role}"
            plus = f"07{group}{letters[role]}"
            yield Entry(pica3, plus, f"Field group: {label}", *signs, repeat=label not in UNREPEATABLE_MEMBERS)


ENTRIES = (
    Entry("4200", "047C", "Further search words", NOTE, Sign("b", "**…", "words to index"), repeat=True),
    Entry("4201", "037A", "General note", NOTE, repeat=True),
    Entry("4202", "046N", "Title in German; for music, the recording", text()),
    Entry("4203", "047P", "Cumulative indexes", NOTE),
    Entry(
        "4204", "037C", "Thesis note", text(), *dollars("d kind, e institution, f year, g+ other details"), repeat=True
    ),
    Entry(
        "4206",
        "046U",
        "Age rating",
        text("a", "FSK rating"),
        *dollars("b+ other rating, c text"),
        repeat=True,
    ),
    Entry(
        "4207",
        "046E",
        "Content of an electronic resource",
        NOTE,
        Sign("p", "{…}", "kind of publication", repeat=True),
    ),
    # ZDB's dumps have this field, but no format document gives it a PICA3 tag.
    Entry("046E/01", "046E/01", "Further note on the content of an electronic resource", text()),
    Entry("4208", "020F", "Expected date", text("a", "YY.MM.DD")),
    Entry("4209", "046V", "Credits", text(), repeat=True),
    Entry("4212", "046C", "Variant title", LEAD_IN, text("a", "title"), repeat=True),
    Entry(
        "4213",
        "046D",
        "Earlier title",
        LEAD_IN,
        text("a", "title"),
        *dollars("z e for the earliest"),
        Sign("p", "%…", "remark"),
        repeat=True,
    ),
    Entry("4214", "037B", "Note on musical form", text()),
    Entry("4215", "046F", "Note on responsibility", NOTE),
    Entry("4216", "046G", "Note on a reproduction; for films, the age rating", NOTE),
    Entry("4217", "046H", "Note on publication", text()),
    Entry("4218", "046I", "Note on the physical description", text()),
    Entry("4219", "046J", "Note on the imprint", text()),
    Entry("4220", "046K", "Volume entry as a reference", text()),
    Entry("4221", "046L", "Note on language and script", NOTE),
    Entry("4222", "046M", "Contents", NOTE, *dollars("t+ title, h+ responsibility"), repeat=True),
    Entry("4223", "046S", "Note on performers", text(), repeat=True),
    Entry("4224", "046O", "Note on subdivision", NOTE),
    Entry("4225", "046P", "Note on numbering", NOTE),
    Entry("4226", "046Q", "Note on contained works", NOTE),
    Entry("4227", "046R", "Note on provenance", text()),
    Entry("4229", "046T", "Note on parallel editions", text()),
    Entry("4232", "046W", "Editorial remark", text()),
    Entry(
        "4233",
        "046X",
        "Preservation",
        Sign("0", "^*…*", "archiving status"),
        Sign("a", "…", "measure", old=True),
        *PRESERVATION_DETAILS,
        Sign("h", " : …", "details", old=True, follows="0a"),
        repeat=True,
    ),
    Entry("4234", "046Y", "General reference", text(), repeat=True),
    Entry(
        "4237",
        "037G",
        "Note on the secondary edition",
        text("a", "lead-in"),
        Sign("b", " # …", "text"),
    ),
    Entry(
        "4251",
        "048H/01",
        "System requirements",
        NOTE,
        Sign("c", "=1 …", "processor and memory"),
        Sign("d", "=2 …", "software"),
        Sign("e", "=3 …", "hardware"),
        repeat=True,
    ),
    Entry(
        "4260",
        "048G",
        "Planned preservation",
        flag("measure"),
        text("a", "library"),
        Sign("f", "$…$", "date"),
        repeat=True,
    ),
    *field_groups("45", letters="ABCDEFGHJK"),
    *field_groups("46", letters="MNOPQRSTUV"),
    Entry(
        "4700",
        "047A",
        "Internal remark",
        *REMARK,
        *AFTER_A_REMARK,
        repeat=True,
    ),
    Entry("4701", "047B", "Remark on acquisition; in the ZDB, on the record", *REMARK),
    Entry(
        "4702",
        "047D",
        "Related shelf mark",
        flag("kind"),
        text("0", "shelf mark"),
        Sign("p", "%…", "remark"),
        repeat=True,
    ),
    Entry("4703", "047E", "Query from a conversion", text("a", "code"), Sign("c", "*…", "text"), repeat=True),
    Entry("4704", "047J", "State of cataloguing", text()),
    Entry("4705", "047K", "Abstract", text(), repeat=True),
    Entry("4710", "047S", "Number of copies", text(), repeat=True),
    Entry("4711", "047R", "Copyright status", *dollars("j start, s status, k code, f text")),
    Entry("4712", "047T", "Rights check", *dollars("D date, n initials, f text"), repeat=True),
    Entry("4713", "047V", "Licence and rights", *RIGHTS, repeat=True),
    Entry("4715", "047I", "Link to a description of the content", *ENRICHMENT, repeat=True),
    Entry(
        "4720",
        "047N",
        "Leftover from an import",
        flag("format"),
        Sign("2", "^[…]", "field"),
        text("a", "content"),
        repeat=True,
    ),
    Entry("4725", "047U", "Out of print", *OUT_OF_PRINT),
    Entry("4726", "047W", "Out of print, earlier status", *OUT_OF_PRINT, repeat=True),
    Entry("4730", "047Z", "Enrichment", *dollars("c project, e result, z action, D date, K comment")),
)
