"""4200-4985: notes, online addresses, licences and rights."""

from pica3marc_mappings.shared.signs import flag
from pica3marc_mappings.tables.directory import Entry, Sign

from .common_signs import (
    ADDRESS,
    EXCHANGE_FLAG,
    LICENCE_YEARS,
    PROVISIONAL_LINK,
    SOURCE,
    TEXT,
    dollars,
    in_brackets,
    lead_in,
    link,
    link_or,
    signs,
)

SOURCED_TEXT = (*TEXT, *SOURCE)
TITLE = (lead_in(), *signs("a title"))
CONTENTS = (
    Sign("i", "^…&&", "lead-in", pattern=r"[^$]*?"),
    *signs(
        "a title, d+ other title information, f+ parallel title, h responsibility, g+ genre of a film, "
        "l+ its country, p+ its year, r text of old data, u contents as one text"
    ),
)
PRESERVATION = dollars(
    "3 holdings, a action, c date, f+ context, h responsible body, i method, k+ agent, l+ damage, u URL, "
    "x+ internal note, z note, 5 institution"
)
# What a copy shows of its history, such as a bookplate or a stamp.
MARK_TERM = dollars("b+ term")
MARK_DETAILS = dollars("c date, d date as text, k text, u URL")
MARK_IN_A_COPY = (*MARK_TERM, *MARK_DETAILS)
NUMBER_OF_A_MARK = dollars("C kind of number, 6 number")
HISTORY_OF_A_COPY = (
    *signs("5 library, 2 number of the copy, 3 shelf mark, a name"),
    Sign("S", "|…|", "kind", pattern="[a-z]{1,4}"),
    Sign("S", "$S…", "kind", old=True),
    PROVISIONAL_LINK,
    *link(*MARK_DETAILS, *NUMBER_OF_A_MARK, *MARK_TERM, opens=False),
    *MARK_IN_A_COPY,
    *NUMBER_OF_A_MARK,
)
ORIGIN = in_brackets("b", "who states it")
TERMS_OF_A_RIGHT = dollars("r holder, t territory, y start of the term, z period, v remark")

ENTRIES = (
    Entry("4200", "047C", "Further words to search by", *SOURCED_TEXT, repeat=True),
    Entry("4201", "037A", "Note", *SOURCED_TEXT, repeat=True),
    Entry("037I", "037I", "Note in data up to 2020", *TEXT, repeat=True),
    Entry("4202", "037B", "Place and date of recording", *TEXT, repeat=True),
    Entry("4203", "047P", "Cumulative index", *TEXT, repeat=True),
    Entry("4204", "037C", "Thesis", *signs("a text, d kind, e institution, f year, g other"), *SOURCE, repeat=True),
    Entry("4205", "037F", "Film", *signs("a+ genre, l+ country, p+ year"), repeat=True),
    Entry("4206", "046U", "Age rating", *TEXT, repeat=True),
    Entry("4207", "047I", "Summary", *TEXT, repeat=True),
    Entry("4208", "020F", "Long summary", *TEXT, repeat=True),
    Entry("4209", "046V", "Credits", *TEXT, repeat=True),
    Entry("4210", "046A", "Uniform title of an added work", *TITLE, repeat=True),
    Entry("4212", "046C", "Variant title", *TITLE, repeat=True),
    Entry("4213", "046D", "Earlier title", *TITLE, *dollars("z e for the earliest"), repeat=True),
    Entry("4214", "046E", "Source of the description", *TEXT, repeat=True),
    Entry("4216", "046G", "Note on the edition", *TEXT),
    Entry("4217", "046H", "Note on the imprint", *SOURCED_TEXT, repeat=True),
    Entry("4220", "046K", "Expected date of publication", *TEXT),
    Entry("4221", "046L", "Language and script", *TEXT, repeat=True),
    Entry("4222", "046M", "Contents", *CONTENTS, repeat=True),
    Entry("046Q", "046Q", "Contents in data up to 2020", *CONTENTS, repeat=True),
    Entry("4223", "046N", "Performers", *TEXT, repeat=True),
    Entry("4225", "046P", "Note on the numbering", *TEXT, repeat=True),
    Entry("4229", "046T", "Note on parallel editions", *TEXT),
    Entry("4233", "046X", "Preservation", flag("kind"), *PRESERVATION, Sign("C", " *…*", "code"), *SOURCE, repeat=True),
    Entry("4237", "037G", "Note on the reproduction", *TEXT, repeat=True),
    Entry("4239", "037H", "Technical details of a digital copy", *SOURCED_TEXT, repeat=True),
    Entry("4251", "048H", "System requirements", *TEXT, repeat=True),
    Entry("4270", "037K", "Incipit", *TEXT, repeat=True),
    Entry("4271", "037L", "Uniform incipit", *TEXT),
    Entry("4272", "037M", "Explicit", *TEXT),
    Entry(
        "4275",
        "037N",
        "Outward form of a manuscript",
        *signs("a material, b binding, c watermark, d condition, e restoration"),
    ),
    Entry("4276", "037O", "Publications on a manuscript", *signs("a text, b further text, c further text")),
    Entry("4277", "037P", "More on a manuscript", *dollars("e+ copy, m+ marks, p+ provenance, s+ other details")),
    Entry("4278", "037Q", "Binding", *HISTORY_OF_A_COPY, repeat=True),
    Entry(
        "4279", "037R", "Ornament", flag("kind"), *link_or(signs("a ornament"), *MARK_IN_A_COPY, *SOURCE), repeat=True
    ),
    Entry("4700", "047A", "Remark between cataloguers", *TEXT, repeat=True),
    Entry("4701", "047B", "Remark from imported data", *TEXT),
    Entry("4950", "017C", "Full text", *ADDRESS, repeat=True),
    Entry("4951", "017D", "Online version of a printed work", *ADDRESS, repeat=True),
    Entry(
        "4958",
        "017E",
        "Key pages in VD17",
        EXCHANGE_FLAG,
        *dollars("w+ address of the script, q format, 3 part concerned, 5 code of the part"),
        repeat=True,
    ),
    Entry("4959", "017F", "Address that no longer works", *ADDRESS, repeat=True),
    Entry("4960", "017G", "Enrichment", *ADDRESS, repeat=True),
    Entry("4961", "017H", "Other address", *ADDRESS, repeat=True),
    Entry("4970", "017K", "Product: the whole package", *signs(f"a code, {LICENCE_YEARS}"), repeat=True),
    Entry("4971", "017L", "Product: a part, or another", *signs(f"a code, {LICENCE_YEARS}"), repeat=True),
    Entry(
        "4980",
        "017M",
        "Rights",
        ORIGIN,
        *signs("a name of the right, c code, g legal basis, u URL"),
        PROVISIONAL_LINK,
        *link(*TERMS_OF_A_RIGHT, opens=False),
        *TERMS_OF_A_RIGHT,
        repeat=True,
    ),
    Entry(
        "4981",
        "017N",
        "Licensing of a work that is out of print",
        *signs("a project, b file number, c status, D its date, h+ earlier status, H+ its date, k editor, v text"),
    ),
    Entry(
        "4985",
        "017R",
        "Access status",
        ORIGIN,
        *signs("a status, f standard term, g vocabulary, u URL, y start of the term, z period, 2 source of the term"),
        repeat=True,
    ),
)
