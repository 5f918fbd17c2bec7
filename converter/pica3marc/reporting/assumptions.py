"""Makes the finding `value-assumed`, and counts the records for each kind of assumption."""

from collections import Counter
from functools import lru_cache

from pica3marc_mappings.model.record import Field, Record
from pica3marc_mappings.shared.assumptions import ASSUMPTIONS
from pica3marc_mappings.tables.assumptions import Assumption

from .findings import Finding, excerpt, finding_about

VALUE_ASSUMED = "value-assumed"
_OPENING = "the record has "
_BEFORE_VALUE = ": "
_BY_WORDING = {str(assumption): assumption for assumption in ASSUMPTIONS}


def assumption_finding(assumption: Assumption, record: Record, field: Field | None, value: str) -> Finding:
    """Returns the finding for an assumption about a field, or about the whole record."""
    return finding_about(record, field, VALUE_ASSUMED, "info", _message_for(assumption, excerpt(value)))


# Most records have the same few assumptions, so this function and the next keep their results.
@lru_cache(maxsize=256)
def _message_for(assumption: Assumption, value: str) -> str:
    message = f"{_OPENING}{assumption}"
    if value:
        message += _BEFORE_VALUE + value
    return message


@lru_cache(maxsize=256)
def _assumption_in_message(message: str) -> Assumption | None:
    """Returns the assumption from which `_message_for` has made a message."""
    wording, _, _ = message.removeprefix(_OPENING).partition(_BEFORE_VALUE)
    return _BY_WORDING.get(wording)


def assumption_in(finding: Finding) -> Assumption | None:
    """Returns the assumption that a finding reports, or None for any other finding."""
    return _assumption_in_message(finding.message) if finding.rule == VALUE_ASSUMED else None


class AssumptionCounts:
    """The number of records for each kind of assumption. The findings of one record must come together."""

    def __init__(self) -> None:
        self._records: Counter[Assumption] = Counter()
        self._last_finding: dict[Assumption, Finding] = {}

    def add(self, finding: Finding) -> None:
        """Counts the record of a finding, if that reports an assumption."""
        assumption = assumption_in(finding)
        if assumption is None:
            return
        last = self._last_finding.get(assumption)
        if last is None or not _are_of_one_record(last, finding):
            self._records[assumption] += 1
        self._last_finding[assumption] = finding

    def lines(self) -> list[str]:
        """Returns one sentence for each kind, the most frequent first."""
        return [f"{_records_have(count)} {assumption}" for assumption, count in self._records.most_common()]


def _records_have(count: int) -> str:
    """Returns the words before an assumption in a summary: `1 record has`, `1,157 records have`."""
    return "1 record has" if count == 1 else f"{count:,} records have"


def _are_of_one_record(first: Finding, second: Finding) -> bool:
    """Returns whether two findings of one kind are about fields of the same record, as far as the IDN tells."""
    return bool(second.tag and second.idn) and first.idn == second.idn
