"""8900-9699: messages between libraries, provenance, and the data of approval plans."""

from pica3marc_mappings.shared.signs import text
from pica3marc_mappings.tables.directory import Entry, Sign

from .common_signs import TEXT, dollars, link, signs
from .notes_42xx_49xx import HISTORY_OF_A_COPY

ENTRIES = (
    Entry("8900", "089A", "Record that a message is about", *link(), repeat=True),
    Entry("8901", "089B", "Date and recipients", text("a", "date"), Sign("b", "; …", "recipient", repeat=True)),
    Entry("8902", "089C", "Message", *TEXT),
    Entry("8910", "047F", "Log of imports and corrections", *dollars("a+ recipient or code, b text"), repeat=True),
    Entry("9100", "092B", "Provenance of a copy", *HISTORY_OF_A_COPY, repeat=True),
    Entry("9600", "091O", "Approval plan: library", *TEXT, repeat=True),
    Entry("9604", "091O/04", "Approval plan: origin", *signs("a origin, b+ week, d+ series"), repeat=True),
    Entry(
        "9605",
        "091O/05",
        "Approval plan: order",
        *signs("a selector or copy, b+ list or library, d+ time stamp, k+ budget, t comment"),
        repeat=True,
    ),
    Entry("9628", "091O/28", "Approval plan: price", *signs("a in euros, f currency, p in that currency"), repeat=True),
    Entry("9699", "091O/99", "Approval plan: display", Sign("y", "^[…] ", "link text"), *signs("a PPN"), repeat=True),
)
