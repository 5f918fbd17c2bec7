"""What the three migrations share: their interface, and ways to carry fields from record to record."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from pica3marc_mappings.dnb import DNB
from pica3marc_mappings.filing import plain
from pica3marc_mappings.syntax import EXPANSION, LINK, expand

from ..findings import Level, Report, about, excerpt
from ..model import Field, Record
from ..pica.writer import PicaWriter

Slot = Sequence[str]

# Fields that belong together, and the places that such a block can take in a record.
FIELD_GROUPS: list[Slot] = [expand(f"{group}X") for group in range(450, 470)]
SERIES: list[Slot] = [(f"417{n}", f"418{n}") for n in range(3)]
SECONDARY_SERIES: list[Slot] = [(f"411{n}", f"412{n}") for n in range(3)]
SUBJECT_CHAINS: list[Slot] = [expand(f"51{n}X") for n in range(10)]
DDC_NUMBERS: list[Slot] = [expand(f"54{n}X") for n in range(5)]

# The tags that a name may come from, and the run of tags in which it goes last.
NAME_RUNS = {
    "3000-3019": "3010-3019",
    "3050-3069": "3050-3069",
    "3100-3119": "3110-3119",
    "3150-3169": "3150-3169",
}
NAMES = " ".join(NAME_RUNS)
BOOKKEEPING = "0100 0200 0210 0230 0500 001@ 001Q 001U 001X"


class Migration:
    def apply(self, record: Record, report: Report) -> list[Record]:
        """What takes the place of a record. A record that stays as it is comes back itself."""
        raise NotImplementedError

    def close(self) -> None:
        """Release what the migration holds on disk."""


@cache
def _writer() -> PicaWriter:
    return PicaWriter(DNB)


def line_of(field: Field) -> str:
    return _writer().line(field)


def not_moved(record: Record, field: Field, reason: str, report: Report, level: Level = "warning") -> None:
    report(about(record, field, "not-moved", level, f"{reason}: {excerpt(line_of(field))}"))


def comparable(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", plain(text)).casefold().split())


def content(field: Field) -> tuple[tuple[str, str], ...]:
    """What a field says, whatever its tag, Unicode form or expansion."""
    return tuple(sorted((code, comparable(value)) for code, value in field if code != EXPANSION))


def says_the_same(fields: Iterable[Field], field: Field) -> bool:
    """One of the fields holds every value of this one."""
    values = [value for _, value in content(field)]
    return any(all(any(value in held for _, held in content(other)) for value in values) for other in fields)


def taken(field: Field, record: Record, tag: str = "") -> Field:
    """Put a copy of a field into a record, under another tag if one is given."""
    entry = record.directory.for_pica3(tag) if tag and tag != field.pica3 else None
    copy = field.retagged(entry.pica3, entry.plus) if entry else field.copy()
    copy.line = 0
    record.insert(copy)
    return copy


def name_key(field: Field) -> str:
    name = ", ".join(value for code, value in sorted(field, key=lambda pair: pair[0]) if code in "5abcdlx")
    return field.link or comparable(name)


def add_name(field: Field, record: Record, run: str = "") -> None:
    """Put a person or body after those that the record has, under a tag that keeps this order."""
    tags = expand(run or next(run for source, run in NAME_RUNS.items() if field.pica3 in expand(source)))
    last = max((tags.index(other.pica3) for other in record.fields(*tags)), default=-1)
    entry = record.directory.for_pica3(tags[max(last, 0)])
    taken(field, record, tags[last] if last >= 0 and entry and entry.repeat else tags[last + 1])


def blocks(record: Record, slots: Sequence[Slot]) -> Iterator[list[Field]]:
    return filter(None, (record.fields(*slot) for slot in slots))


def block_content(block: Sequence[Field]) -> tuple[object, ...]:
    return tuple(content(field) for field in sorted(block, key=lambda field: field.pica3))


def add_block(block: Sequence[Field], record: Record, slots: Sequence[Slot]) -> bool:
    """Put fields that belong together into the first free place. False if there is none."""
    source = next(slot for slot in slots if block[0].pica3 in slot)
    free = next((slot for slot in slots if not record.first(" ".join(slot))), None)
    for field in block if free else ():
        taken(field, record, (free or source)[source.index(field.pica3)])
    return free is not None


def group_type(group: Sequence[Field]) -> str:
    return next((field.get("a") for field in group if field.pica3.endswith("0")), "")


def add_remark(record: Record, remark: str) -> None:
    if not any(remark in value for field in record.fields("4700") for _, value in field):
        record.add("4700", c=remark)


def add_former_idn(record: Record, idn: str) -> None:
    if idn not in (field.get("0").upper() for field in record.fields("2115")):
        record.add("2115", ("0", idn))


def relink(field: Field, idn: str, text: str, expansion: tuple[tuple[str, str], ...] = ()) -> None:
    """Point a link at another record, with that record's expansion as text or in full."""
    link = [(LINK, idn), (EXPANSION, text)] if text else [(LINK, idn)]
    field.subfields = tuple(
        pair for old in field.subfields if old[0] != EXPANSION for pair in (link if old[0] == LINK else [old])
    )
    field.expansion = expansion
