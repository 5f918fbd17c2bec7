"""The types of a field directory: how each field is typed in PICA3 and stored in PICA+."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from pyparsing import ParserElement

from pica3marc_mappings.model.tags import EXPANSION, ITEM_START, LINK, Subfield, expand_tags, item_number


class Sign:
    """One PICA+ subfield and the control characters that mark it in PICA3.

    In `form`, `…` stands for the value: `" : …"`, `"$n…"`, `" [[…]]"`. A leading `^` means that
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
    ) -> None:
        if len(code) != 1 or form.count("…") != 1:
            raise ValueError(f"a sign needs a one-character code and one … in its form: {form!r}")
        self.code = code
        self.label = label
        self.values = values or {}
        """The codes that it may hold, with their meanings."""
        self.opens = form.startswith("^")
        self.before, _, self.after = form.removeprefix("^").partition("…")
        self.bare = form == "…"
        self.repeat = repeat
        self.old = old
        """Read, but never written."""
        self.then = then
        """The only codes whose signs end this value. Any other sign is part of the text."""
        self.follows = follows
        """The codes that must come just before. It tells apart two signs with one form."""
        self.pattern = pattern
        """A regular expression for the value. Where the form does not close the value, for its start."""
        self.verbatim = verbatim
        """Blanks around the value mean something."""
        self.flag = flag
        """The subfield is there even with no value."""
        self.firm = firm
        """It is never text, not even where its subfield may not stand again."""
        self.blank_after = blank_after
        """By custom a blank is typed between this sign and the text that follows."""

    def may_follow(self, code: str, enders: str | None) -> bool:
        """Whether this sign can end a value with that code, which only `enders` can end if they are given."""
        return (enders is None or self.code in enders) and (self.follows is None or code in self.follows)

    def __repr__(self) -> str:
        return f"<Sign ${self.code} {self.before}…{self.after}>"


def codes_of(*signs: Sign) -> str:
    return "".join(dict.fromkeys(sign.code for sign in signs))


class Entry:
    """One field: its two tags and its signs."""

    __slots__ = (
        "counter",
        "grammar",
        "is_item",
        "is_of_a_copy",
        "label",
        "occurrence",
        "pica3",
        "repeat",
        "shows_type",
        "signs",
        "tag",
    )

    def __init__(
        self,
        pica3: str,
        plus: str,
        label: str,
        *signs: Sign,
        repeat: bool = False,
        counter: str = "",
        shows_type: bool = False,
        grammar: "Grammar | None" = None,
    ) -> None:
        self.pica3 = pica3
        self.tag, _, occurrence = plus.partition("/")
        self.occurrence = occurrence if occurrence.strip("0") else ""
        self.is_item = self.tag >= "1" and not self.tag.isdigit()
        self.is_of_a_copy = self.is_item and self.tag >= "2"
        """It is on level 2, where the occurrence numbers the item. Level 1 is one library's data on the title."""
        self.label = label
        self.signs = signs
        self.repeat = repeat
        self.counter = counter
        """Item fields that share a PICA+ tag differ in this value of `$x`."""
        self.shows_type = shows_type
        """The expansion of its link opens with the target's record type: `--Abvz--`."""
        self.grammar = grammar
        """A composed grammar. Without one, or where it does not match, the signs alone cut the field."""

    def __repr__(self) -> str:
        return f"<Entry {self.pica3} {self.plus}>"

    @property
    def plus(self) -> str:
        return f"{self.tag}/{self.occurrence}" if self.occurrence else self.tag

    @property
    def inner_signs(self) -> list[Sign]:
        return [sign for sign in self.signs if not sign.opens and not sign.bare]

    @property
    def codes_after_link(self) -> str:
        """The field's own subfields that may follow a link and the data of its target."""
        for sign in self.signs:
            if sign.code == EXPANSION:
                return sign.then or ""
        return "".join(sign.code for sign in self.signs)


Grammar = Callable[[Entry], ParserElement]


def numbered_entries(
    tags: str, plus: str, label: str, *signs: Sign, repeat: bool = False, grammar: Grammar | None = None
) -> Iterator[Entry]:
    """A run of tags with one syntax. The occurrence, or for items the counter, rises with the tag."""
    tag, _, start = plus.partition("/")
    for number, pica3 in enumerate(expand_tags(tags), int(start or 0)):
        if tag >= "2":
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
        """Its name, by which a record in memory tells where it comes from."""
        self.expansion_length = expansion_length
        """How many of the subfields after a dump's `$9` are the target's. A dialect that has it may also glue the
        expansion to the number. Without it, DNB's codes tell."""
        self.by_pica3 = {entry.pica3: entry for entry in entries}
        self.former_tags = former_tags or {}
        self.tags_of_links = frozenset(
            entry.tag for entry in self if not entry.is_item and any(sign.code == LINK for sign in entry.signs)
        )
        """The PICA+ tags of the title's fields that may hold an IDN of another record."""
        self._by_plus = {(entry.tag, entry.counter or entry.occurrence): entry for entry in self}

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.by_pica3.values())

    def for_pica3(self, tag: str) -> Entry | None:
        entry = self.by_pica3.get(self.former_tags.get(tag, tag))
        if entry is None and item_number(tag):
            return self.by_pica3.get(ITEM_START)
        return entry

    def for_plus(self, tag: str, occurrence: str = "", subfields: Iterable[Subfield] = ()) -> Entry | None:
        if tag < "2":
            return self._by_plus.get((tag, occurrence if occurrence.strip("0") else ""))
        counters = [value for code, value in subfields if code == "x"]
        return self._by_plus.get((tag, "")) or self._by_plus.get((tag, counters[-1].zfill(2) if counters else "00"))
