"""Checks the names of findings that a user gives, so that a mistyped one does not pass in silence."""

import difflib
import re
from collections.abc import Iterable

from pica3marc.dialects.site_mapping import Site
from pica3marc.reporting.findings import Error
from pica3marc.reporting.policy import FindingPolicy
from pica3marc.reporting.registry import FINDING_KINDS, FindingKind

# The name in `context.warn("shelf-mark-missing", ...)`.
_NAME_IN_A_WARNING = re.compile(r"""\bwarn\(\s*["']([^"']+)["']""")
# A name that is this similar to a known one, on difflib's scale from 0 to 1, counts as mistyped.
_SIMILARITY_OF_A_TYPO = 0.8


def finding_policy(fail_on: Iterable[str] | None, ignore: Iterable[str] | None, site: Site) -> FindingPolicy:
    """Returns the policy for these names. Raises `Error` for a name that is no finding, or that stands in both."""
    policy = FindingPolicy(_as_set(fail_on), _as_set(ignore))
    if in_both := policy.fail_on & policy.ignore:
        raise Error(f"a run cannot both ignore {min(in_both)} and fail on it")
    validate_finding_names(policy.fail_on | policy.ignore, site)
    return policy


def _as_set(names: Iterable[str] | None) -> frozenset[str]:
    return frozenset([names] if isinstance(names, str) else names or ())


def validate_finding_names(names: frozenset[str], site: Site) -> None:
    """Raises `Error` for a name that is no finding, and suggests the one that may be meant.

    The functions of a site's mapping may warn under names of their own, which they may compute or import. So with a
    mapping, an unknown name is refused only if it looks like a mistyped one, and the file does not have it.
    """
    if not names:
        return
    from .rules import all_finding_kinds  # The rules take long to load, and most runs name no finding.

    known = {*all_finding_kinds(), *_NAME_IN_A_WARNING.findall(site.source)}
    unknown = sorted(name for name in names - known if not _is_quoted_in(name, site.source))
    for name in unknown:
        if similar := difflib.get_close_matches(name.lower(), known, n=1, cutoff=_SIMILARITY_OF_A_TYPO):
            raise Error(f"there is no rule {name}; did you mean {similar[0]}?")
    if unknown and not site.file:
        raise Error(f"there is no rule {', '.join(unknown)}; the rules are {', '.join(sorted(known))}")


def kinds_not_reported_by(command: str, names: frozenset[str]) -> list[FindingKind]:
    """Returns the kinds of finding with these names that a command does not report."""
    kinds = (FINDING_KINDS[name] for name in sorted(names) if name in FINDING_KINDS)
    return [kind for kind in kinds if command not in kind.commands]


def _is_quoted_in(name: str, source: str) -> bool:
    return f'"{name}"' in source or f"'{name}'" in source
