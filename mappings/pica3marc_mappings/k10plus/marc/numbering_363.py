"""363: the numbering of a serial for machines.

Two subfields of 4024 have no value: the gap between two runs, and the mark of a run that goes on. Some exports leave
out all empty subfields, so these two are put back here first.
"""

from collections.abc import Iterable, Sequence

from pica3marc_mappings.model.record import Field
from pica3marc_mappings.model.tags import Subfield
from pica3marc_mappings.shared import assumptions
from pica3marc_mappings.shared.description import numbering_runs
from pica3marc_mappings.shared.signs import GAP, STILL_RUNNING
from pica3marc_mappings.tables.rules import Context, MarcField, builds

# Volume, issue, day, month and year, in the order that they have in one run.
_START = "debcj"
_END = "nolmk"
_RUN = _START + _END

_RUNS = numbering_runs(with_field_links=False)


@builds(_RUNS.targets, reads=_RUNS.reads)
def numbering(field: Field, context: Context) -> Iterable[MarcField]:
    """Returns a 363 for the start of each run, and one for its end."""
    subfields = list(field.subfields)
    if _lacks_gaps(field):
        context.assume(assumptions.GAP_IN_NUMBERING, field)
        subfields = _with_gaps(subfields)
    if _is_still_running(field, context):
        subfields.append((STILL_RUNNING, ""))
    return _RUNS.function(field.with_subfields(subfields), context)


def _lacks_gaps(field: Field) -> bool:
    """Returns whether the field has no gap, although it has a subfield twice that one run can have only once."""
    codes = [code for code, _ in field if code in _RUN]
    return GAP not in field and len(set(codes)) < len(codes)


def _with_gaps(subfields: Sequence[Subfield]) -> list[Subfield]:
    """Returns the subfields with a gap before each one that cannot continue its run."""
    result = []
    codes_in_run: set[str] = set()
    for code, value in subfields:
        is_start_after_end = code in _START and not codes_in_run.isdisjoint(_END)
        is_volume_after_year = code == "d" and "j" in codes_in_run
        if code in codes_in_run or is_start_after_end or is_volume_after_year:
            result.append((GAP, ""))
            codes_in_run.clear()
        if code in _RUN:
            codes_in_run.add(code)
        result.append((code, value))
    return result


def _is_still_running(field: Field, context: Context) -> bool:
    """Returns whether the last run has no end, and the numbering as text (4025) ends with a hyphen too."""
    codes = [code for code, _ in field if code in _RUN]
    has_no_end = bool(codes) and codes[-1] in _START
    return has_no_end and context.value("4025", "a").rstrip().endswith("-")
