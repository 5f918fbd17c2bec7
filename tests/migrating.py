"""Short ways to run a migration on a few records and to read what it gives."""

from typing import NamedTuple

from pica3marc import migrate
from support import idn, parsed, pica3, with_idns, written

WHOLE = "0100 <1> ¶ 0500 Ac ¶ 4000 Mühlen"
LEVEL = "4006 *Abt. 2*Wind"
DEPENDENT = "0500 Af ¶ 4000 #11#!<2>! ¶ 4004 *Bd. 1*"
INDEPENDENT = "0500 AF ¶ 4000 Flügel ¶ 4160 !<2>! ; 3"
LATIN, CYRILLIC = "$T01$ULatn%%", "$T01$UCyrl%%"
LATIN_2, CYRILLIC_2 = "$T02$ULatn%%", "$T02$UCyrl%%"


class MigrationResult(NamedTuple):
    """The records that a migration gave, and its findings."""

    lines: dict[int, list[str]]
    """The PICA3 lines of each record, by the number that stands for its IDN."""
    findings: list

    def assert_has(self, number, expected):
        """Asserts that a record has exactly these lines, of all that have one of their tags. A bare tag means none."""
        wanted = pica3(expected).strip().split("\n")
        tags = {line[:4] for line in wanted}
        found = [line for line in self.lines[number] if line[:4] in tags]
        assert found == [line for line in wanted if len(line) > 4], found

    def assert_reports(self, rule, expected, level="warning"):
        """Asserts that the findings of this rule and level end in exactly these lines."""
        wanted = pica3(expected).strip().split("\n") if expected else []
        found = [finding.message for finding in self.findings if (finding.rule, finding.level) == (rule, level)]
        assert len(found) == len(wanted), found
        assert all(message.endswith(f": {line}") for message, line in zip(found, wanted, strict=True)), found

    @property
    def warnings(self):
        """Each warning as rule, number of the record and tag, such as `link-broken 3 4000`."""
        return self.on_level("warning")

    def on_level(self, level):
        return [
            f"{each.rule} {number_of(each.idn)} {each.tag}".strip() for each in self.findings if each.level == level
        ]


def number_of(some_idn):
    """Returns the small number that stands for an IDN in the tests."""
    return int(some_idn[:8]) - int(idn(0)[:8])


def joined(*lines):
    return " ¶ ".join(filter(None, lines))


def records(*texts):
    return " ¶¶ ".join(texts)


def migrated(step, text, **options):
    findings = []
    given, complaints = parsed(pica3(text))
    assert not complaints, complaints
    results = list(step(given, on_finding=findings.append, **options))
    assert given == parsed(pica3(text))[0], "the migration has changed the records that it was given"
    lines = {}
    for record in results:
        output, complaints = written([record], "pica3")
        assert not [finding for finding in complaints if finding.level != "info"], complaints
        lines[number_of(record.idn)] = output.strip().split("\n")[1:]
    return MigrationResult(lines, findings)


def hierarchy(department=LEVEL, volume=DEPENDENT, whole=WHOLE):
    """Returns the set 1, its department 2 and a volume 3."""
    return records(whole, f"0100 <2> ¶ 0500 Ae ¶ 4000 #12#!<1>! ¶ {department}", f"0100 <3> ¶ {volume}")


def dissolved(*texts, **options):
    return migrated(migrate.dissolve, records(*texts), **options)


def merged(*texts, groups=""):
    return migrated(migrate.merge, records(*texts), groups=[with_idns(groups).split()] if groups else [])


def old_set(number, lines="", type_="Acn"):
    return joined(f"0100 <{number}>", f"0500 {type_}", "" if "4000 " in lines else "4000 Mühlen", lines)


def department_of(whole, number, lines=""):
    return joined(f"0100 <{number}> ¶ 0500 Ae ¶ 4000 !<{whole}>! ¶ 4006 *Abt. {number}*", lines)


def volume_of(whole, number, lines="4004 *Bd. 1*"):
    return f"0100 <{number}> ¶ 0500 Af ¶ 4000 !<{whole}>! ¶ {lines}"


def numbered_volume_of(whole, number):
    """Returns a volume whose numbering no other volume has."""
    return volume_of(whole, number, f"4004 *Bd. {number}*")
