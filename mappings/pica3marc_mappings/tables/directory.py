"""The types of a field directory: how each field is typed in PICA3 and stored in PICA+."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from pyparsing import ParserElement

from pica3marc_mappings.model.tags import EXPANSION, ITEM_START, LINK, Subfield, expand_tags, item_number

from .source_line import line_of_entry

# The first digit of a PICA+ tag is its level. Level 0 is the title.
_LIBRARY_LEVEL = "1"
_COPY_LEVEL = "2"


class Sign:
    """One PICA+ subfield and the control characters that mark it in PICA3.

    In `form`, `…` or `...` stands for the value: `" : …"`, `"$n…"`, `" [[…]]"`. A leading `^` means that
    the sign can only open the field, in the order listed. A bare `…` is the text with no sign.
    """

    def __init__(
        self,
        code: str,
        form: str,
        label: str = "",
        *,
        repeat: bool = False,
        old: bool = False,
        then: str | None = None,
        follows: str | None = None,
        pattern: str | None = None,
        verbatim: bool = False,
        flag: bool = False,
        firm: bool = False,
        blank_after: bool = False,
        values: Mapping[str, str] | None = None,
        targets_signs: str | None = None,
    ) -> None:
        code = code.removeprefix("$") or code
        if "…" not in form:
            form = form.replace("...", "…")
        if len(code) != 1 or form.count("…") != 1:
            raise ValueError(f"a sign needs a one-character code and one … in its form: {form!r}")
        self.code = code
        self.label = label
        self.values = values or {}
        """The codes that the subfield may hold, with their meanings."""
        self.opens = form.startswith("^")
        """Whether the sign can only stand at the start of the field."""
        self.before, _, self.after = form.removeprefix("^").partition("…")
        """The control characters before and after the value: its opening and its closing mark."""
        self.is_unsigned = form == "…"
        """Whether the value is typed with no control character."""
        self.is_dollar = self.before.startswith("$") and self.before != "$"
        """Whether the value is typed after `$` and a code."""
        self.repeat = repeat
        """Whether the subfield may stand more than once. If not, a second mark is part of the text."""
        self.old = old
        """Whether this is an older form, which is read but never written."""
        self.then = then
        """The only codes whose signs end this value. Any other sign is part of the text."""
        self.follows = follows
        """The codes that must come just before. It tells apart two signs with one form."""
        self.pattern = pattern
        """A regular expression for the value. If there is no closing mark, it is for the start of the value."""
        self.verbatim = verbatim
        """Whether blanks around the value are kept."""
        self.flag = flag
        """Whether the mark gives a subfield even if no value follows."""
        self.firm = firm
        """Whether the mark is always a sign and never text, even where its subfield may not stand again."""
        self.blank_after = blank_after
        """Whether it is customary to type a blank between this sign and the text that follows."""
        self.targets_signs = targets_signs
        """For an expansion, a regular expression for the stretches whose `$` signs belong to the linked record."""

    def may_follow(self, previous_code: str, allowed_codes: str | None) -> bool:
        """Tells whether this sign may come after a subfield. `allowed_codes` is the `then` of that subfield's sign."""
        if allowed_codes is not None and self.code not in allowed_codes:
            return False
        return self.follows is None or previous_code in self.follows

    def __repr__(self) -> str:
        return f"<Sign ${self.code} {self.before}…{self.after}>"


def codes_of(*signs: Sign) -> str:
    """Returns the subfield codes of the signs as one string, each code once."""
    return "".join(dict.fromkeys(sign.code for sign in signs))


class Entry:
    """One field of the directory, with its PICA3 tag, its PICA+ tag and its signs."""

    __slots__ = (
        "counter",
        "german",
        "grammar",
        "is_copy_level",
        "is_item",
        "label",
        "occurrence",
        "pica3",
        "repeat",
        "shows_type",
        "signs",
        "tag",
        "written_at",
    )

    def __init__(
        self,
        pica3: str,
        plus: str,
        label: str | Sign,
        *signs: Sign,
        repeat: bool = False,
        german: str = "",
        counter: str = "",
        shows_type: bool = False,
        grammar: "Grammar | None" = None,
    ) -> None:
        if isinstance(label, Sign):  # The label was left out.
            signs = (label, *signs)
            label = ""
        if not all(isinstance(sign, Sign) for sign in signs):
            raise ValueError(f'the entry for {pica3} needs a label and then its signs, as "Donor", Sign("a", "…")')
        self.written_at = line_of_entry()
        self.pica3 = str(pica3)
        self.tag, _, occurrence = plus.partition("/")
        self.occurrence = _unless_zero(occurrence)
        self.is_item = self.tag >= _LIBRARY_LEVEL and not self.tag.isdigit()
        """Whether the field belongs to one library: to its data on the title (level 1), or to a copy (level 2)."""
        self.is_copy_level = self.is_item and self.tag >= _COPY_LEVEL
        """Whether the field is on level 2, where the occurrence numbers the item."""
        self.label = label
        self.german = str(german or "")
        """The German name of a site's own field. Those of the shipped fields are in each `german_names.py`."""
        self.signs = signs
        self.repeat = repeat
        self.counter = counter
        """The value of `$x` that tells this field from the other item fields with its PICA+ tag."""
        self.shows_type = shows_type
        """Whether the expansion of its link opens with the target's record type: `--Abvz--`."""
        self.grammar = grammar
        """Builds the composed grammar. Without one, or where it does not match, the signs alone cut the field."""

    def __repr__(self) -> str:
        return f"<Entry {self.pica3} {self.plus}>"

    @property
    def plus(self) -> str:
        """The PICA+ tag with its occurrence, if it has one: `028C/01`."""
        return f"{self.tag}/{self.occurrence}" if self.occurrence else self.tag

    @property
    def opening_signs(self) -> list[Sign]:
        """The signs that can only stand at the start of the field, in their order."""
        return [sign for sign in self.signs if sign.opens]

    @property
    def inner_signs(self) -> list[Sign]:
        """The signs whose marks may stand anywhere in the text."""
        return [sign for sign in self.signs if not sign.opens and not sign.is_unsigned]

    def punctuation_within(self, dollar_sign: Sign) -> list[Sign]:
        """Returns the signs without `$` whose marks are text in the value of a `$` sign.

        These are the signs that the entry lists before it, and the older forms of `$` signs. So in `610$Hie-sg+pa`,
        `+` starts no subject group. A link is never text, nor is a sign that needs no value.
        """
        listed_before = self.signs[: self.signs.index(dollar_sign)]
        dollar_codes = {sign.code for sign in self.signs if sign.is_dollar}
        return [
            sign
            for sign in self.inner_signs
            if not (sign.is_dollar or sign.flag or sign.code == LINK)
            and (sign in listed_before or (sign.old and sign.code in dollar_codes))
        ]

    @property
    def expansion_sign(self) -> Sign | None:
        """The sign of the text that the system shows after a link."""
        return next((sign for sign in self.signs if sign.code == EXPANSION), None)

    @property
    def unsigned_sign(self) -> Sign | None:
        """The sign of the field's own text that is typed with no control character."""
        expansion = self.expansion_sign
        return next((sign for sign in self.signs if sign.is_unsigned and sign is not expansion), None)

    @property
    def codes_after_link(self) -> str:
        """The codes of the field's own subfields that may follow a link and the data of its target."""
        if expansion := self.expansion_sign:
            return expansion.then or ""
        return "".join(sign.code for sign in self.signs)


Grammar = Callable[[Entry], ParserElement]
"""A function that composes the grammar of a field from its entry."""


def _unless_zero(occurrence: str) -> str:
    """Returns an occurrence, or "" for `00`, which means the same as none."""
    return occurrence if occurrence.strip("0") else ""


def numbered_entries(
    tags: str, plus: str, label: str, *signs: Sign, repeat: bool = False, grammar: Grammar | None = None
) -> Iterator[Entry]:
    """Yields an entry for each of a run of tags with one syntax.

    The occurrence, or for items the counter, rises with the tag: `4180-4182` and `036F` give 036F, 036F/01 and 036F/02.
    """
    tag, _, first_number = plus.partition("/")
    for number, pica3 in enumerate(expand_tags(tags), int(first_number or 0)):
        if tag >= _COPY_LEVEL:
            yield Entry(pica3, tag, label, *signs, repeat=repeat, counter=f"{number:02}")
        else:
            yield Entry(pica3, f"{tag}/{number:02}", label, *signs, repeat=repeat, grammar=grammar)


class Directory:
    """All fields of a dialect, by either tag. A later entry replaces an earlier one."""

    def __init__(
        self,
        entries: Iterable[Entry],
        former_tags: Mapping[str, str] | None = None,
        dialect: str = "",
        *,
        expansion_length: Callable[[Entry, Sequence[Subfield]], int] | None = None,
    ) -> None:
        self.dialect = dialect
        """The name of the dialect, by which a record in memory tells where it comes from."""
        self.expansion_length = expansion_length
        """Returns how many of the subfields after a dump's `$9` are the target's. If it is None, DNB's codes decide.
        In a dialect that has this function, the expansion may also follow the number within `$9`."""
        self.by_pica3 = {entry.pica3: entry for entry in entries}
        self.former_tags = former_tags or {}
        """The current PICA3 tag for each tag that a field had in the past."""
        self.tags_of_links = frozenset(
            entry.tag for entry in self if not entry.is_item and any(sign.code == LINK for sign in entry.signs)
        )
        """The PICA+ tags of the title's fields that may hold an IDN of another record."""
        self._by_plus = {(entry.tag, entry.counter or entry.occurrence): entry for entry in self}

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.by_pica3.values())

    def for_pica3(self, tag: str) -> Entry | None:
        """Returns the entry for a PICA3 tag, current or former. All tags that open an item share one entry."""
        entry = self.by_pica3.get(self.former_tags.get(tag, tag))
        if entry is None and item_number(tag):
            return self.by_pica3.get(ITEM_START)
        return entry

    def for_any_tag(self, tag: str) -> Entry | None:
        """Returns the entry for a PICA3 tag, or else for a PICA+ tag such as `021A` or `028C/01`."""
        plus, _, occurrence = tag.partition("/")
        return self.for_pica3(tag) or self.for_plus(plus, occurrence)

    def for_plus(self, tag: str, occurrence: str = "", subfields: Iterable[Subfield] = ()) -> Entry | None:
        """Returns the entry for a PICA+ field. For a copy's field, the last `$x` counts in place of the occurrence."""
        if tag < _COPY_LEVEL:
            return self._by_plus.get((tag, _unless_zero(occurrence)))
        if entry := self._by_plus.get((tag, "")):
            return entry
        counters = [value for code, value in subfields if code == "x"]
        counter = counters[-1].zfill(2) if counters else "00"
        return self._by_plus.get((tag, counter))
