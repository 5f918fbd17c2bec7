"""Finds the record that stands for an IDN today, after records have been merged."""

from pica3marc.links.index import Index
from pica3marc.links.resolver import MOST_REDIRECTS
from pica3marc.migrate.department_data import DISSOLVED_REMARK
from pica3marc_mappings.model.record import Record

from .number_table import NumberTable

REDIRECTED = "zu"
"""The code in 0599 of a record that has gone into the one that it links to."""
REDIRECT_TAGS = ("0599", "1698")
"""The field of a redirect in DNB's data, and in that of K10plus."""


def redirect_of(record: Record) -> str:
    """Returns the IDN that a record is redirected to, or the empty string."""
    if record.directory.dialect == "k10plus":
        # With a status or a similarity, the field is the work of a program that looks for duplicates.
        return next((field.link for field in record.fields("1698") if not (field.get("b") or field.get("x"))), "")
    redirects = (status.link for status in record.fields("0599") if status.get("b") == REDIRECTED)
    return next(redirects, "")


class FormerIdns(NumberTable):
    """Follows the two marks of a merger: a redirect in the old record, and a former IDN (2115) in the new."""

    def __init__(self, index: Index) -> None:
        super().__init__(index, "2115")

    def current(self, idn: str) -> str:
        """Returns the IDN of the title at hand that has taken the place of this one, or else the same IDN."""
        chain = [idn]
        while len(chain) <= MOST_REDIRECTS and (successor := self._successor(chain[-1])):
            if successor in chain:  # All IDNs of a circle must give the same answer.
                return min(chain[chain.index(successor) :])
            chain.append(successor)
        return chain[-1]

    def _successor(self, idn: str) -> str:
        """Returns the IDN of the record that this one was merged into, or the empty string."""
        if not idn:
            return ""
        record = self._index.get(idn)
        if record is None:
            return self._only_heir(idn)
        redirect = redirect_of(record)
        if self._index.get(redirect):
            return redirect
        return self._only_heir(redirect) if redirect else ""

    def _only_heir(self, idn: str) -> str:
        """Returns the IDN of the only title that has this IDN in 2115, or the empty string.

        The volumes of a dissolved department have its IDN too, but none of them stands for it.
        """
        heirs = self.idns_with(idn)
        heir = self._index.get(next(heirs, ""))
        if heir is None or next(heirs, None):
            return ""
        remarks = (text for remark in heir.fields("4700") for _, text in remark)
        return "" if any(DISSOLVED_REMARK in text for text in remarks) else heir.idn
