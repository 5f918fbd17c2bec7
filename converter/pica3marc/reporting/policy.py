"""Holds what `--fail-on` and `--ignore` say: which findings make a run fail, and which are dropped."""

from collections import Counter
from typing import NamedTuple

from .findings import MAPPING_IGNORED, TEXT_DECOMPOSED, Error, Finding, Reporter


class FindingPolicy(NamedTuple):
    """The names of the findings that make a run fail, and of those that it drops."""

    fail_on: frozenset[str] = frozenset()
    ignore: frozenset[str] = frozenset()

    def drops(self, finding: Finding) -> bool:
        """Returns whether a finding is ignored. An error never is, since it tells of a rejected record."""
        return finding.rule in self.ignore and finding.level != "error"


NO_POLICY = FindingPolicy()


class RepeatFilter:
    """Knows the findings that are about a site's mapping, and not about a record. Each is worth telling once."""

    def __init__(self) -> None:
        self._told_messages: set[str] = set()

    def is_repeat(self, finding: Finding) -> bool:
        """Returns whether this is such a finding, and has been seen here before."""
        if finding.idn or finding.rule not in (TEXT_DECOMPOSED, MAPPING_IGNORED):
            return False
        is_known = finding.message in self._told_messages
        self._told_messages.add(finding.message)
        return is_known


class PolicyReporter:
    """A reporter for the library. It passes on what is not ignored, and counts what makes the call fail."""

    def __init__(self, policy: FindingPolicy, report: Reporter, repeats: RepeatFilter | None = None) -> None:
        self._policy = policy
        self._repeats = repeats or RepeatFilter()
        self._report = report
        self._failures: Counter[str] = Counter()
        self._first_failure: Finding | None = None

    def __call__(self, finding: Finding) -> None:
        if finding.rule in self._policy.fail_on:
            self._failures[finding.rule] += 1
            self._first_failure = self._first_failure or finding
        if not self._policy.drops(finding) and not self._repeats.is_repeat(finding):
            self._report(finding)

    def raise_if_failed(self) -> None:
        """Raises `Error` if a finding that `fail_on=` names has been reported."""
        if self._failures:
            raise Error(
                f"failed because of fail_on=: {list_counts(self._failures)}; the first is {self._first_failure}"
            )


def list_counts(counts_by_rule: Counter[str]) -> str:
    """Returns a text such as `value-unmapped (23), unknown-tag (1)`."""
    return ", ".join(f"{rule} ({count:,})" for rule, count in counts_by_rule.most_common())
